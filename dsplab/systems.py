"""Discrete-time systems: examples, probes of linearity and time invariance, and recursions.

To the probes, a system is any function from an array of samples to an array of samples. Both
arrays start at n = 0, and the input is taken to be zero outside its array.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._signal import Signal, like, samples_of
from dsplab.convolution import Sequence

__all__ = [
    "Exponential",
    "Probe",
    "System",
    "examples",
    "impulse_response",
    "recursion",
    "shift_probe",
    "state_space",
    "superposition_probe",
]

_LONGEST = 10**6
_HIGHEST_STATE_ORDER = 1000
_MARGIN = 16  # zeros after a probe's input, so that the end of the array is not what is tested
_ROUND_OFF = 1e-9

_Function = Callable[[Array], ArrayLike]


@dataclass(frozen=True)
class System:
    """A system written as on paper: ``System(lambda x, n: x[n] - x[n - 1])``.

    Calling it on real samples gives as many outputs, channel by channel; a Signal gives a Signal.

    Parameters
    ----------
    rule
        A function of the input, as a `~dsplab.convolution.Sequence`, and an array of the times
        wanted. It returns the output at those times.
    formula
        A caption.

    Examples
    --------
    >>> from dsplab.systems import System
    >>> difference = System(lambda x, n: x[n] - x[n - 1])
    >>> difference([1, 4, 9]).tolist()
    [1.0, 3.0, 5.0]
    """

    rule: Callable[[Sequence, Array], ArrayLike]
    formula: str = ""

    def __post_init__(self) -> None:
        if not callable(self.rule):
            raise ValueError(f"rule must be a function of x and n, not {self.rule!r:.60}")

    def __repr__(self) -> str:
        return f"System({self.formula or getattr(self.rule, '__name__', self.rule)})"

    @overload
    def __call__(self, x: Signal) -> Signal: ...
    @overload
    def __call__(self, x: ArrayLike) -> Array: ...
    def __call__(self, x: ArrayLike | Signal) -> Array | Signal:
        samples = samples_of(_from_zero("x", x))
        n = np.arange(len(samples))

        def one(channel: Array) -> Array:
            with np.errstate(all="ignore"):
                y = check.vector("the output of rule", self.rule(Sequence(channel), n))
            if len(y) != len(n):
                raise ValueError(
                    f"rule must give one value for each of {len(n)} times, not {len(y)}"
                )
            return y

        return like(x, np.apply_along_axis(one, 0, samples))


def _from_zero(name: str, x: ArrayLike) -> ArrayLike:
    if isinstance(x, Sequence) and x.start != 0:
        raise ValueError(f"{name} must start at n = 0; use {name}.between(0, last) or delay it")
    return x


def _recursive(x: Sequence, n: Array) -> Array:
    from scipy.signal import lfilter

    return lfilter([2, 3], [1, -0.5], x[n])


def examples() -> dict[str, System]:
    """Twelve small systems by name: four LTI, four nonlinear and four time-varying.

    The running mean has nothing to average at n = 0, and gives 0 there.

    Returns
    -------
    dict
        A new dictionary of `System` objects, each with its formula.

    Examples
    --------
    >>> from dsplab.systems import examples
    >>> examples()["squarer"]
    System(x[n]²)
    >>> examples()["downsampler"]([1, 2, 3, 4]).tolist()
    [1.0, 3.0, 0.0, 0.0]
    """
    return {
        "gain": System(lambda x, n: 2 * x[n], "2x[n]"),
        "three taps": System(
            lambda x, n: 2 * x[n] + 3 * x[n - 1] + 4 * x[n - 2], "2x[n] + 3x[n−1] + 4x[n−2]"
        ),
        "recursion": System(_recursive, "0.5y[n−1] + 2x[n] + 3x[n−1]"),
        "smoother": System(
            lambda x, n: sum(x[n + k] for k in range(-2, 3)) / 5, "mean of x[n−2] … x[n+2]"
        ),
        "offset": System(lambda x, n: 2 * x[n] + 3, "2x[n] + 3"),
        "squarer": System(lambda x, n: x[n] ** 2, "x[n]²"),
        "product": System(
            lambda x, n: 2 * x[n] + 3 * x[n - 1] + x[n] * x[n - 1], "2x[n] + 3x[n−1] + x[n]x[n−1]"
        ),
        "median": System(
            lambda x, n: np.median([x[n - 1], x[n], x[n + 1]], axis=0), "median of x[n−1] … x[n+1]"
        ),
        "ramp": System(lambda x, n: n * x[n], "n·x[n]"),
        "running mean": System(
            lambda x, n: np.cumsum(x[n - 1]) / np.maximum(n, 1), "mean of x[0] … x[n−1]"
        ),
        "downsampler": System(lambda x, n: x[2 * n], "x[2n]"),
        "upsampler": System(lambda x, n: np.where(n % 2, 0, x[n // 2]), "x[n/2], or 0 for odd n"),
    }


def _output(system: _Function, x: Array) -> Array:
    if not callable(system):
        raise ValueError(
            f"system must be a function of the samples, such as h.apply: {system!r:.60}"
        )
    y = system(x.copy())
    # Copied, in case the system hands back the same buffer every time.
    return check.vector(
        "the output of system", _from_zero("the output", y), allow_complex=True
    ).copy()


def _padded(x: Array, length: int) -> Array:
    return np.pad(x, (0, length - len(x)))


def impulse_response(system: _Function, n: int) -> Array:
    """The first `n` outputs of `system` for a unit impulse at time 0.

    It describes the system only if that is linear and time-invariant.

    Parameters
    ----------
    system
        A function from an array of samples to another, such as a `System` or ``h.apply``.
    n
        The number of samples, from 1 to a million.

    Returns
    -------
    Array
        `n` samples.

    See Also
    --------
    scipy.signal.dimpulse : For a system given by its coefficients.

    Examples
    --------
    >>> from dsplab.systems import examples, impulse_response
    >>> impulse_response(examples()["recursion"], 4).tolist()
    [2.0, 4.0, 2.0, 1.0]
    """
    n = check.integer("n", n, 1, _LONGEST)
    return _padded(_output(system, _padded(np.ones(1), n + _MARGIN))[:n], n)


class Probe(NamedTuple):
    """Two outputs to compare: with an operation done before a system, and after it.

    One disagreement refutes a property; no number of agreements proves it.

    Attributes
    ----------
    n
        The times, in samples.
    before, after
        The two outputs at those times.
    agrees
        Whether they are equal to within round-off, taken as 1e-9 of their size.

    Examples
    --------
    >>> from dsplab.systems import examples, superposition_probe
    >>> probe = superposition_probe(examples()["offset"], [1], [2])
    >>> probe.agrees, probe.difference[:2].tolist()
    (False, [-3.0, -3.0])
    """

    n: Array
    before: Array
    after: Array
    agrees: bool

    @property
    def difference(self) -> Array:
        """`before` minus `after`."""
        return self.before - self.after


def _probe(start: int, before: Array, after: Array, scale: float) -> Probe:
    agrees = bool(np.abs(before - after).max() <= _ROUND_OFF * scale)
    return Probe(start + np.arange(len(before)), before, after, agrees)


def superposition_probe(
    system: _Function, x1: ArrayLike, x2: ArrayLike, *, weights: ArrayLike = (1, 1)
) -> Probe:
    """Test linearity: mix two inputs with `weights` before `system`, and mix the outputs after.

    The inputs are followed by at least 16 zeros. `system` must start from rest at every call.

    Parameters
    ----------
    system
        A function from an array of samples to another, such as a `System` or ``h.apply``.
    x1, x2
        Real inputs of one channel, from n = 0. Their lengths may differ.
    weights
        The two real factors of the mix.

    Returns
    -------
    Probe
        The output for the mix, and the mix of the outputs.

    Examples
    --------
    >>> from dsplab.systems import examples, superposition_probe
    >>> probe = superposition_probe(examples()["squarer"], [1], [2])
    >>> float(probe.before[0]), float(probe.after[0])
    (9.0, 5.0)
    """
    if isinstance(x1, Signal) and isinstance(x2, Signal) and not check.same_rate(x1.fs, x2.fs):
        rates = " and ".join(check.distinct(x1.fs, x2.fs))
        check.warn(f"x1 and x2 have the rates {rates}, which are ignored; resample one of them")
    inputs = [check.vector(name, _from_zero(name, x)) for name, x in (("x1", x1), ("x2", x2))]
    gains = check.vector("weights", weights)
    if len(gains) != 2:
        raise ValueError(f"weights must be two numbers, not {len(gains)}")
    first, second = (_padded(x, max(map(len, inputs)) + _MARGIN) for x in inputs)
    with np.errstate(over="ignore", invalid="ignore"):
        mix = check.vector("the mix of x1 and x2", gains[0] * first + gains[1] * second)
    outputs = [_output(system, x) for x in (mix, first, second)]
    mixed, y1, y2 = (_padded(y, max(map(len, outputs))) for y in outputs)
    with np.errstate(over="ignore", invalid="ignore"):
        parts = check.array(
            "the weighted outputs", [gains[0] * y1, gains[1] * y2], allow_complex=True
        )
    # Round-off follows the size of the parts, even where their sum cancels.
    return _probe(0, mixed, parts.sum(axis=0), np.abs(parts).max())


def shift_probe(system: _Function, x: ArrayLike, *, delay: int = 1) -> Probe:
    """Test time invariance: delay `x` before `system`, and delay the output after it.

    The comparison starts at ``n = delay``, since earlier times would need outputs from before
    n = 0. The input is followed by 16 zeros. `system` must start from rest at every call.

    Parameters
    ----------
    system
        A function from an array of samples to another, such as a `System` or ``h.apply``.
    x
        A real input of one channel, from n = 0.
    delay
        In samples, from 0 to a million.

    Returns
    -------
    Probe
        The output for the delayed input, and the delayed output.

    Examples
    --------
    >>> from dsplab.systems import examples, shift_probe
    >>> [shift_probe(examples()[name], [1, 2, 3]).agrees for name in ("squarer", "ramp")]
    [True, False]
    """
    samples = np.pad(check.vector("x", _from_zero("x", x)), (0, _MARGIN))
    delay = check.integer("delay", delay, 0, _LONGEST)
    early = _output(system, samples)
    late = _output(system, np.pad(samples, (delay, 0)))[delay:]
    length = max(len(early), len(late))
    return _probe(delay, _padded(late, length), _padded(early, length), np.abs(early).max())


def recursion(h: ArrayLike | Filter, *, ratio: float, period: int = 1) -> tuple[Array, Array]:
    """The ``b, a`` whose impulse response begins with `h` and then repeats itself.

    After the given samples, ``h[n] = ratio * h[n - period]``.

    Parameters
    ----------
    h
        The first samples, from n = 0: real numbers, or an FIR Filter.
    ratio
        The factor from one period to the next.
    period
        In samples, from 1 to a million.

    Returns
    -------
    b, a : Array
        With SciPy's signs, so that ``a`` ends in ``-ratio``.

    See Also
    --------
    scipy.signal.invresz : For a sum of several exponentials.

    Examples
    --------
    >>> from dsplab.systems import recursion
    >>> b, a = recursion([2, 4], ratio=0.5)  # 2, 4, 2, 1, ...
    >>> b.tolist(), a.tolist()
    ([2.0, 3.0], [1.0, -0.5])
    """
    head = taps_of(h if isinstance(h, Filter) else _from_zero("h", h))
    period = check.integer("period", period, 1, _LONGEST)
    a = _padded(np.ones(1), period + 1)
    a[-1] -= check.number("ratio", ratio)
    with np.errstate(over="ignore"):
        b = head + a[-1] * np.pad(head, (period, 0))[: len(head)]
    return check.vector("h times ratio", b), a


def state_space(b: ArrayLike | Filter, a: ArrayLike = 1) -> tuple[Array, Array, Array, Array]:
    """The matrices of ``s[n+1] = A s[n] + B x[n]`` and ``y[n] = C s[n] + D x[n]``.

    The state is the delay line of the canonical form, newest first: for an FIR filter, its past
    inputs.

    Parameters
    ----------
    b, a
        Real coefficients of delays, up to order 1000. `b` may be an FIR Filter.

    Returns
    -------
    A, B, C, D : Array
        Shaped ``(order, order)``, ``(order, 1)``, ``(1, order)`` and ``(1, 1)``.

    See Also
    --------
    scipy.signal.tf2ss : Takes powers of z, so it agrees only if `b` and `a` are equally long.

    Examples
    --------
    >>> from dsplab.systems import state_space
    >>> [matrix.tolist() for matrix in state_space([2, 3], [1, -0.5])]
    [[[0.5]], [[1.0]], [[4.0]], [[2.0]]]
    """
    forward, back = taps_of(b, "b"), check.vector("a", a)
    if back[0] == 0:
        raise ValueError("a[0] must not be 0: it multiplies the present output")
    order = max(len(forward), len(back)) - 1
    check.integer("the order of b and a", order, 0, _HIGHEST_STATE_ORDER)
    with np.errstate(over="ignore", invalid="ignore"):
        forward, back = (_padded(c, order + 1) / back[0] for c in (forward, back))
        readout = forward[1:] - forward[0] * back[1:]
    check.vector("b and a divided by a[0]", np.concatenate([forward, back, readout]))
    update = np.eye(order, k=-1)
    update[:1] -= back[1:]
    return update, np.eye(order, 1), readout[None, :], forward[None, :1]


@dataclass(frozen=True)
class Exponential:
    """The unending response ``gain * base**n`` for n ≥ 0 or, if `anticausal`, for n ≤ −1.

    Parameters
    ----------
    base
        The real ratio of each sample to the one before.
    gain
        The real factor in front.
    anticausal
        Whether the response lies before n = 0. If so, `base` must not be 0.

    Examples
    --------
    >>> from dsplab.systems import Exponential
    >>> h = Exponential(2, anticausal=True)
    >>> h.is_stable, h.abs_sum
    (True, 1.0)
    >>> h.clipped(3), h.clip_error(3)
    (Sequence([0.125, 0.25, 0.5], start=-3), 0.125)
    """

    base: float
    gain: float = 1
    anticausal: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        check.number("base", self.base)
        check.number("gain", self.gain)
        check.one_of("anticausal", self.anticausal, (False, True))
        if self.anticausal and self.base == 0:
            raise ValueError("base must not be 0 in an anticausal response, which divides by it")

    @property
    def is_stable(self) -> bool:
        """Whether the response dies away from n = 0, so that its absolute sum is finite."""
        return bool(
            self.gain == 0 or (abs(self.base) > 1 if self.anticausal else abs(self.base) < 1)
        )

    @property
    def abs_sum(self) -> float:
        """The sum of ``|h[n]|`` over all time; ``inf`` if it diverges."""
        return self.clip_error(0)

    def clipped(self, taps: int) -> Sequence:
        """The `taps` samples nearest to n = 0. If anticausal, a delay of `taps` makes it causal.

        Parameters
        ----------
        taps
            The number of samples to keep, from 1 to a million.

        Returns
        -------
        Sequence
            Starting at n = 0, or at ``-taps`` if anticausal.
        """
        taps = check.integer("taps", taps, 1, _LONGEST)
        start = -taps if self.anticausal else 0
        with np.errstate(over="ignore", invalid="ignore"):
            values = self.gain * float(self.base if self.gain else 1) ** (start + np.arange(taps))
        if not np.isfinite(values).all():
            raise ValueError(f"taps must be fewer than {taps}: the response overflows")
        return Sequence(values, start)

    def clip_error(self, taps: int) -> float:
        """The absolute sum that `clipped` leaves out: its worst error for inputs within ±1.

        Parameters
        ----------
        taps
            The number of samples kept, from 0 to ``10**15``.

        Returns
        -------
        float
            ``inf`` if the response is unstable.
        """
        taps, size = check.integer("taps", taps, 0, 10**15), abs(float(self.base))
        if self.gain == 0:
            return 0.0
        if not self.is_stable:
            return math.inf
        return abs(self.gain) * size ** (-taps if self.anticausal else taps) / abs(1 - size)
