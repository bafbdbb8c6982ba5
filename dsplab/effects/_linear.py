"""Effects that are linear and time-invariant, and so are filters."""

import abc
import functools
import operator

import numpy as np
from numpy.typing import ArrayLike

from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab.effects._effect import ChannelEffect

Ratio = tuple[Array, Array]  # b and a, ascending in 1/z


def polynomial(powers: ArrayLike, values: ArrayLike) -> Array:
    """The coefficients of ``Σ values[k]·z**-powers[k]``."""
    return np.bincount(np.asarray(powers), np.asarray(values, float))


def plus(p: Array, q: Array) -> Array:
    """The sum of two polynomials."""
    return np.polynomial.polynomial.polyadd(p, q)


def times(p: Array, sparse: Array) -> Array:
    """The product of two polynomials, at the cost of one copy of `p` per term of `sparse`."""
    product = np.zeros(len(p) + len(sparse) - 1)
    for power in np.flatnonzero(sparse):
        product[power : power + len(p)] += sparse[power] * p
    return product


class LinearEffect(ChannelEffect):
    """An effect with a transfer function."""

    @abc.abstractmethod
    def _response(self, f: Array) -> Array:
        """The complex gain, from the effect's own structure."""

    @abc.abstractmethod
    def _ratios(self) -> list[Ratio]:
        """The factors of the transfer function."""

    def response(self, f: ArrayLike) -> Array:
        """The complex gain at `f`. Its cost does not depend on the delays.

        Parameters
        ----------
        f
            Frequencies, in the units of `fs`.

        Returns
        -------
        Array
            Complex gains, shaped like `f`. At a pole on the unit circle they are huge but finite.

        Examples
        --------
        >>> from dsplab.effects import Echo
        >>> abs(Echo(0.001, 0.5, fs=8000).response([0, 500, 1000])).round(6).tolist()
        [1.5, 0.5, 1.5]
        """
        return self._response(self._frequencies(f))

    def to_filter(self) -> Filter:
        """The same system as a `Filter`, whose order is about the sum of the delays in samples.

        No roots are found. Many ringing loops cannot be brought over one denominator without
        losing the response to round-off, and then this raises ``ValueError``.

        Returns
        -------
        Filter
            At the effect's `fs`. The effect itself is the quicker way to run long delays.

        Examples
        --------
        >>> from dsplab.effects import Comb
        >>> b, a = Comb(3, 0.5).to_filter().ba
        >>> b.tolist(), a.tolist()
        ([1.0], [1.0, 0.0, 0.0, -0.5])
        """
        factors = [Filter.from_ba(b, a, fs=self._fs) for b, a in self._ratios()]
        h = functools.reduce(operator.mul, factors)
        # Just beside 0 and its neighbours: the loops resonate together there, perhaps for ever.
        f = (np.linspace(0, 0.5, 129) + 0.003 / (h.order + 1)) * self._fs
        wanted = self._response(f)
        if not np.allclose(h.response(f), wanted, rtol=1e-6, atol=1e-6 * np.abs(wanted).mean()):
            raise ValueError(
                f"this {type(self).__name__} would lose its response to round-off as one Filter; "
                "use its own response(f), impulse_response(n) and apply(x)"
            )
        return h
