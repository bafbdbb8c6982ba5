"""Samples that know their time index."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array

_FARTHEST = 10**15  # indices stay exact as floats
_LONGEST_SPAN = 10**7


def _span(first: int, last: int, what: str) -> Array:
    if last - first >= _LONGEST_SPAN:
        raise ValueError(
            f"{what} must span at most {_LONGEST_SPAN} samples, not n = {first} to {last}"
        )
    return np.arange(first, last + 1)


class Sequence:
    """Real or complex `values`, of which the first stands at time ``n = start``.

    The sequence is zero at every other time. ``x[n]`` is the sample at time n, for a whole number
    or an array of them, so ``x[-1]`` is the sample before time 0 and not the last one. Sequences
    can be added, subtracted and scaled, and are equal when they agree at every n. None ever
    changes: the methods return new ones.

    Parameters
    ----------
    values
        One channel of samples.
    start
        The time of the first, in samples.

    Examples
    --------
    >>> from dsplab.convolution import Sequence
    >>> x = Sequence([1, 2, 3], start=-1)
    >>> print(x[-1], x[5])
    1.0 0.0
    >>> x.reversed().delayed(2)
    Sequence([3, 2, 1], start=1)
    >>> x.between(0, 3)
    Sequence([2, 3, 0, 0], start=0)
    """

    __array_ufunc__ = None  # or NumPy would do the arithmetic itself, and lose the origin

    def __init__(self, values: ArrayLike, start: int = 0) -> None:
        if isinstance(values, Sequence):
            raise ValueError("values is already a Sequence; move it with values.delayed(delay)")
        self._values = check.vector("values", values, allow_complex=True).copy()
        self._values.flags.writeable = False
        self._start = check.integer("start", start, -_FARTHEST, _FARTHEST)

    @property
    def values(self) -> Array:
        """The stored samples, read-only."""
        return self._values

    @property
    def start(self) -> int:
        """The time of the first stored sample."""
        return self._start

    @property
    def end(self) -> int:
        """The time of the last stored sample."""
        return self._start + len(self) - 1

    @property
    def n(self) -> Array:
        """The time of each stored sample."""
        return np.arange(self._start, self.end + 1)

    @property
    def causality(self) -> str:
        """One of "causal" (zero before n = 0), "anticausal" (zero from it on) and "mixed"."""
        occupied = self.n[self._values != 0]
        if (occupied >= 0).all():
            return "causal"
        return "anticausal" if (occupied < 0).all() else "mixed"

    def delayed(self, delay: int) -> "Sequence":
        """The same values, later.

        Parameters
        ----------
        delay
            A whole number of samples. A negative one is an advance.

        Returns
        -------
        Sequence
            ``x[n - delay]``.
        """
        delay = check.integer("delay", delay, -_FARTHEST - self._start, _FARTHEST - self._start)
        return Sequence(self._values, self._start + delay)

    def reversed(self) -> "Sequence":
        """The mirror image about n = 0.

        Returns
        -------
        Sequence
            ``x[-n]``.
        """
        return Sequence(self._values[::-1], -self.end)

    def between(self, first: int, last: int) -> "Sequence":
        """A stretch of time, clipped or padded with zeros.

        Parameters
        ----------
        first, last
            Times in samples, less than ten million apart. Both are included.

        Returns
        -------
        Sequence
            ``last - first + 1`` values, starting at `first`.
        """
        first = check.integer("first", first, -_FARTHEST, _FARTHEST)
        last = check.integer("last", last, first)
        return Sequence(self[_span(first, last, "first and last")], first)

    def __getitem__(self, n: ArrayLike) -> Array:
        if isinstance(n, slice):
            raise ValueError("n must be whole numbers, not a slice; use x.between(first, last)")
        times = check.array("n", n, allow_empty=True)
        if (times != np.rint(times)).any():
            raise ValueError(f"n must be whole numbers, not {n!r:.60}")
        inside = (times >= self._start) & (times <= self.end)
        places = np.where(inside, times - self._start, 0).astype(int)
        return np.where(inside, self._values[places], 0)[()]

    def __len__(self) -> int:
        return len(self._values)

    # Without these two, Python would iterate by indexing, which here never runs out.
    def __iter__(self) -> Iterator[complex]:
        return iter(self._values)

    def __reversed__(self) -> Iterator[complex]:
        return iter(self._values[::-1])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._values, dtype=dtype, copy=copy)

    def __add__(self, other: "Sequence") -> "Sequence":
        if not isinstance(other, Sequence):
            return NotImplemented
        n = _span(min(self._start, other.start), max(self.end, other.end), "the two sequences")
        with np.errstate(over="ignore"):
            return Sequence(self[n] + other[n], n[0])

    def __sub__(self, other: "Sequence") -> "Sequence":
        return self + -other if isinstance(other, Sequence) else NotImplemented

    def __neg__(self) -> "Sequence":
        return self * -1

    def __mul__(self, factor: complex) -> "Sequence":
        if isinstance(factor, Sequence) or np.ndim(factor) != 0:
            raise ValueError("the factor must be one number; for convolution use convolve(h, x)")
        scale = check.array("the factor", factor, allow_complex=True)
        with np.errstate(over="ignore", invalid="ignore"):
            return Sequence(self._values * scale + 0.0, self._start)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        n = np.append(self.n, other.n)
        return bool((self[n] == other[n]).all())

    def __reduce__(self) -> tuple[type, tuple[Array, int]]:
        return type(self), (self._values, self._start)  # so that copies are read-only too

    def __repr__(self) -> str:
        def texts(values: Array) -> list[str]:
            return [f"{value + 0:.6g}" for value in values]

        values = self._values
        shown = texts(values) if len(self) <= 16 else [*texts(values[:6]), "…", *texts(values[-3:])]
        return f"Sequence([{', '.join(shown)}], start={self._start})"
