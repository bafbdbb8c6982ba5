"""Quantizers, converters, dither, and what oversampling is worth in bits.

`full_range` is the whole span R, so that the step is ``Q = R / 2**bits``. Its default of 2 suits
audio between -1 and 1. Errors are output minus input, and words are strings, top bit first.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like

__all__ = [
    "Trial",
    "adc",
    "bits_for_error",
    "dac",
    "dither",
    "negate",
    "oversampling_for",
    "quantize",
    "shaping_gain_bits",
    "shaping_response",
    "snr_db",
    "step_size",
    "successive_approximation",
]

_MAX_BITS = 52  # every level is then exact in a float
_MAX_ORDER = 16
_CODES = ("natural", "offset", "twos")
ROUNDINGS = ("half_up", "half_even", "half_away", "floor", "toward_zero")


@overload
def to_whole(value: Fraction, rounding: str) -> int: ...
@overload
def to_whole(value: Array, rounding: str) -> Array: ...
def to_whole(value: Any, rounding: str) -> int | Array:
    """Exact fractions, or floats up to ``2**52``, made whole in one of the `ROUNDINGS`."""
    below = value // 1 if isinstance(value, Fraction) else np.floor(value)
    if check.one_of("rounding", rounding, ROUNDINGS) == "floor":
        return below
    if rounding == "toward_zero":
        return below + ((value < 0) & (value != below))
    # Comparing is exact, where floor(value + 0.5) would round 0.49999999999999994 up.
    past_middle, tie = 2 * value > 2 * below + 1, 2 * value == 2 * below + 1
    if rounding == "half_even":
        tie &= below % 2 == 1
    elif rounding == "half_away":
        tie &= value > 0
    return below + (past_middle | tie)


def step_size(bits: int, full_range: float = 2) -> float:
    """The distance Q between neighbouring levels; `bits` is 1 to 52."""
    span = check.number("full_range", check.positive("full_range", full_range), 1e-100, 1e100)
    return span / 2 ** check.integer("bits", bits, 1, _MAX_BITS)


def _level_numbers(x: Array, bits: int, full_range: float, rounding: str, bipolar: bool) -> Array:
    """Which multiple of Q each value becomes, saturating at both ends."""
    step = step_size(bits, full_range)
    lowest = -(2 ** (int(bits) - 1)) if bipolar else 0
    whole = to_whole(np.clip(x, -full_range, full_range) / step, rounding)
    return np.clip(whole, lowest, lowest + 2 ** int(bits) - 1) + 0.0


@overload
def quantize(
    x: Signal, bits: int, *, full_range: float = ..., rounding: str = ..., bipolar: bool = ...
) -> Signal: ...
@overload
def quantize(
    x: ArrayLike, bits: int, *, full_range: float = ..., rounding: str = ..., bipolar: bool = ...
) -> Array: ...
def quantize(
    x: ArrayLike | Signal,
    bits: int,
    *,
    full_range: float = 2,
    rounding: str = "half_up",
    bipolar: bool = True,
) -> Array | Signal:
    """Replace each value by one of ``2**bits`` levels, saturating beyond them.

    Bipolar levels run from -R/2 to R/2 - Q, and unipolar ones from 0 to R - Q. `rounding` is
    "half_up" (nearest, ties upwards), "half_even" (nearest, as ``np.round``) or "floor"
    (truncation).
    """
    numbers = _level_numbers(check.array("x", x), bits, full_range, rounding, bipolar)
    return like(x, numbers * step_size(bits, full_range))


def snr_db(clean: ArrayLike | Signal, noisy: ArrayLike | Signal) -> float:
    """The power of `clean` over that of ``noisy - clean``, in dB; infinite if they are equal."""
    rates = [x.fs for x in (clean, noisy) if isinstance(x, Signal)]
    if len(rates) == 2 and not check.same_rate(*rates):
        raise ValueError("clean has fs={} but noisy has fs={}".format(*check.distinct(*rates)))
    wanted, got = check.array("clean", clean), check.array("noisy", noisy)
    if wanted.shape != got.shape:
        raise ValueError(f"clean has shape {wanted.shape} but noisy has shape {got.shape}")
    if not wanted.any():
        raise ValueError("clean is all zeros, so there is no signal to compare the noise with")
    scale = max(np.abs(wanted).max(), np.abs(got).max())
    power, error = np.sum((wanted / scale) ** 2), np.sum((got / scale - wanted / scale) ** 2)
    with np.errstate(divide="ignore"):
        return float(10 * np.log10(power / error))


def bits_for_error(rms: float, full_range: float = 2) -> float:
    """The word length at which the rms error ``Q/√12`` equals `rms`. Round it up."""
    span = check.positive("full_range", full_range)
    return math.log2(span) - math.log2(check.positive("rms", rms) * math.sqrt(12))


def _checked_word(word: str) -> str:
    if not (isinstance(word, str) and 1 <= len(word) <= _MAX_BITS and set(word) <= {"0", "1"}):
        raise ValueError(
            f'word must be a string of 1 to {_MAX_BITS} bits like "0110", not {word!r}'
        )
    return word


def _word(count: int, bits: int, code: str) -> str:
    """The word for the level that is `count` steps above the lowest."""
    return f"{count ^ (2 ** (bits - 1) if code == 'twos' else 0):0{bits}b}"


def dac(word: str, *, full_range: float = 2, code: str = "twos") -> float:
    """The level of a word in "natural" binary, "offset" binary or "twos" complement."""
    bits, count = len(_checked_word(word)), int(word, 2)
    if check.one_of("code", code, _CODES) == "twos":
        count ^= 2 ** (bits - 1)
    return (count - (0 if code == "natural" else 2 ** (bits - 1))) * step_size(bits, full_range)


def negate(word: str) -> str:
    """The two's complement: flip every bit and add one. The most negative word comes back as is."""
    bits = len(_checked_word(word))
    return f"{-int(word, 2) % 2**bits:0{bits}b}"


def adc(
    x: float, bits: int, *, full_range: float = 2, code: str = "twos", rounding: str = "half_up"
) -> str:
    """The word for the value `x`. See `dac` for `code`, and `quantize` for `rounding`."""
    bipolar = check.one_of("code", code, _CODES) != "natural"
    number = _level_numbers(np.array(check.number("x", x)), bits, full_range, rounding, bipolar)
    return _word(int(number) + bipolar * 2 ** (int(bits) - 1), int(bits), code)


class Trial(NamedTuple):
    """One comparison: the `word` tried, its `level`, and whether the input reached it (`kept`)."""

    word: str
    level: float
    kept: bool


def successive_approximation(
    x: float, bits: int, *, full_range: float = 2, code: str = "twos", rounding: str = "half_up"
) -> list[Trial]:
    """The comparisons by which a converter finds the word of `adc`, one per bit.

    The search itself truncates ("floor"); "half_up" adds Q/2 to the input first.
    """
    half_step = step_size(bits, full_range) / 2
    rounds = check.one_of("rounding", rounding, ("half_up", "floor")) == "half_up"
    target, count, trials = check.number("x", x) + rounds * half_step, 0, []
    for place in reversed(range(int(bits))):
        word = _word(count + 2**place, int(bits), code)
        level = dac(word, full_range=full_range, code=code)
        trials.append(Trial(word, level, target >= level))
        count += trials[-1].kept * 2**place
    return trials


def dither(
    shape: int | tuple[int, ...], step: float, *, kind: str = "triangular", seed: int = 0
) -> Array:
    """White noise to add before a quantizer whose step is `step`.

    `kind` is "rectangular" (one step wide), "triangular" (two steps wide), "gaussian" (half a
    step rms) or "none".
    """
    size = [check.integer("shape", n, 1) for n in (shape if isinstance(shape, tuple) else [shape])]
    check.integer("the number of values in shape", math.prod(size), high=2**28)
    step, random = check.positive("step", step), check.generator(seed)
    draws = {
        "none": lambda: np.zeros(size),
        "rectangular": lambda: random.uniform(-0.5, 0.5, size),
        "triangular": lambda: random.triangular(-1, 0, 1, size),
        "gaussian": lambda: random.normal(0, 0.5, size),
    }
    return step * draws[check.one_of("kind", kind, draws)]()


def shaping_response(f: ArrayLike, order: int, *, fs: float = 1) -> Array:
    """The gain ``|2 sin(πf/fs)|**order`` that a noise shaper running at `fs` gives the error."""
    angle = np.pi * check.array("f", f) / check.positive("fs", fs)
    return (np.abs(2 * np.sin(angle)) ** check.integer("order", order, 0, _MAX_ORDER))[()]


def shaping_gain_bits(ratio: float, order: int, *, exact: bool = False) -> float:
    """The bits gained by oversampling `ratio` times with noise shaping of this `order`.

    By default this is the usual small-angle formula; `exact` integrates `shaping_response`.
    """
    ratio = check.number("ratio", ratio, 1, 2.0**64)
    order = check.integer("order", order, 0, _MAX_ORDER)
    bits = (order + 0.5) * math.log2(ratio) - math.log2(math.pi**order / math.sqrt(2 * order + 1))
    if exact:
        # The true in-band power over the formula's, with u running across the band from 0 to 1.
        nodes, weights = np.polynomial.legendre.leggauss(48)
        u = (nodes + 1) / 2
        share = (2 * order + 1) * weights @ (u * np.sinc(u / (2 * ratio))) ** (2 * order) / 2
        bits -= math.log2(share) / 2
    return bits


def oversampling_for(gain_bits: float, order: int) -> float:
    """The ratio at which the small-angle formula gains `gain_bits` with this `order` of shaping."""
    gain = check.number("gain_bits", gain_bits, 0, 64)
    return float(2 ** ((gain - shaping_gain_bits(1, order)) / (order + 0.5)))
