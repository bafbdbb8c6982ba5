"""Discrete-time systems: examples, probes of linearity and time invariance, and recursions.

To the probes, a system is any function from an array of samples to an array of samples. Both
arrays start at n = 0, and the input is taken to be zero outside its array.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import like, samples_of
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

    `rule` receives the input as a `~dsplab.convolution.Sequence` and an array of the times
    wanted. Calling the system on samples gives as many outputs, channel by channel. `formula` is
    a caption.
    """

    rule: Callable[[Sequence, Array], ArrayLike]
    formula: str = ""

    def __post_init__(self) -> None:
        if not callable(self.rule):
            raise ValueError(f"rule must be a function of x and n, not {self.rule!r:.60}")

    def __call__(self, x: ArrayLike) -> Any:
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


def _from_zero(name: str, x: Any) -> Any:
    if isinstance(x, Sequence) and x.start != 0:
        raise ValueError(f"{name} must start at n = 0; use {name}.between(0, last) or delay it")
    return x


def _recursive(x: Sequence, n: Array) -> Array:
    from scipy.signal import lfilter

    return lfilter([2, 3], [1, -0.5], x[n])


def examples() -> dict[str, System]:
    """Twelve small systems by name: four LTI, four nonlinear and four time-varying.

    The running mean has nothing to average at n = 0, and gives 0 there.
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
    """
    n = check.integer("n", n, 1, _LONGEST)
    return _padded(_output(system, _padded(np.ones(1), n + _MARGIN))[:n], n)


class Probe(NamedTuple):
    """Two outputs at the times `n`: with an operation done `before` the system, and `after` it.

    `agrees` says whether they are equal to within round-off. One disagreement refutes a property;
    no number of agreements proves it.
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
    """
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
    """
    samples = np.pad(check.vector("x", _from_zero("x", x)), (0, _MARGIN))
    delay = check.integer("delay", delay, 0, _LONGEST)
    early = _output(system, samples)
    late = _output(system, np.pad(samples, (delay, 0)))[delay:]
    length = max(len(early), len(late))
    return _probe(delay, _padded(late, length), _padded(early, length), np.abs(early).max())


def recursion(h: ArrayLike, *, ratio: float, period: int = 1) -> tuple[Array, Array]:
    """The ``b, a`` whose impulse response begins with `h` and then repeats itself.

    After the given samples, ``h[n] = ratio * h[n - period]``. The signs are SciPy's, so ``a``
    ends in ``-ratio``. For a sum of several exponentials, use ``scipy.signal.invresz``.
    """
    head = check.vector("h", _from_zero("h", h))
    period = check.integer("period", period, 1, _LONGEST)
    a = _padded(np.ones(1), period + 1)
    a[-1] -= check.number("ratio", ratio)
    with np.errstate(over="ignore"):
        b = head + a[-1] * np.pad(head, (period, 0))[: len(head)]
    return check.vector("h times ratio", b), a


def state_space(b: ArrayLike, a: ArrayLike = 1) -> tuple[Array, Array, Array, Array]:
    """The matrices of ``s[n+1] = A s[n] + B x[n]`` and ``y[n] = C s[n] + D x[n]``.

    The state is the delay line of the canonical form, newest first: for an FIR filter, its past
    inputs. Unlike in ``scipy.signal.tf2ss``, `b` and `a` are coefficients of delays, and may
    differ in length. The order may be up to 1000.
    """
    forward, back = check.vector("b", b), check.vector("a", a)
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
    """The unending response ``gain * base**n`` for n ≥ 0 or, if `anticausal`, for n ≤ −1."""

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
        """The `taps` samples nearest to n = 0. If anticausal, a delay of `taps` makes it causal."""
        taps = check.integer("taps", taps, 1, _LONGEST)
        start = -taps if self.anticausal else 0
        with np.errstate(over="ignore", invalid="ignore"):
            values = self.gain * float(self.base if self.gain else 1) ** (start + np.arange(taps))
        if not np.isfinite(values).all():
            raise ValueError(f"taps must be fewer than {taps}: the response overflows")
        return Sequence(values, start)

    def clip_error(self, taps: int) -> float:
        """The absolute sum that `clipped` leaves out: its worst error for inputs within ±1."""
        taps, size = check.integer("taps", taps, 0, 10**15), abs(float(self.base))
        if self.gain == 0:
            return 0.0
        if not self.is_stable:
            return math.inf
        return abs(self.gain) * size ** (-taps if self.anticausal else taps) / abs(1 - size)
