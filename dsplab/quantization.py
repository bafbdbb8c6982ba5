"""Quantizers, converters, dither, and what oversampling is worth in bits.

`full_range` is the whole span R, so that the step is ``Q = R / 2**bits``. Its default of 2 suits
audio between -1 and 1. Errors are output minus input, and words are strings, top bit first.
"""

import math
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._rounding import looks_like_words, to_whole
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


def step_size(bits: int, full_range: float = 2) -> float:
    """The distance Q between neighbouring levels.

    Parameters
    ----------
    bits
        The word length, 1 to 52.
    full_range
        The whole span R, in the units of the signal.

    Returns
    -------
    float
        ``R / 2**bits``, in the units of `full_range`.

    Examples
    --------
    >>> from dsplab.quantization import step_size
    >>> step_size(4, full_range=10)
    0.625
    """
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

    Parameters
    ----------
    x
        Real values, of any shape.
    bits
        The word length, 1 to 52.
    full_range
        The whole span R, in the units of the signal.
    rounding
        To the nearest level, with ties going upwards ("half_up"), to the even level ("half_even")
        or away from zero ("half_away"); or by truncation, downwards ("floor") or "toward_zero".
    bipolar
        Levels run from -R/2 to R/2 - Q. If false, from 0 to R - Q.

    Returns
    -------
    Array or Signal
        The levels, in the units and the shape of `x`. A Signal gives a Signal.

    See Also
    --------
    numpy.round : Rounds as "half_even" does, to decimal places, and never saturates.

    Examples
    --------
    >>> from dsplab.quantization import quantize
    >>> quantize([0.3, -0.3, 0.125, 1.0], 3).tolist()
    [0.25, -0.25, 0.25, 0.75]
    """
    values = check.array("x", x)
    numbers = _level_numbers(values, bits, full_range, rounding, bipolar)
    if looks_like_words(values, full_range):
        check.warn(
            f"x holds whole numbers far beyond full_range={full_range:g}, so they saturate; for "
            "16-bit words, divide x by 32768 or give full_range=65536"
        )
    return like(x, numbers * step_size(bits, full_range))


def snr_db(clean: ArrayLike | Signal, noisy: ArrayLike | Signal) -> float:
    """The power of `clean` over that of ``noisy - clean``, in dB; infinite if they are equal.

    Parameters
    ----------
    clean
        The signal alone; not all zeros.
    noisy
        The signal with its error, in the same shape and at the same rate.

    Returns
    -------
    float
        The ratio in dB, over all channels.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.quantization import quantize, snr_db
    >>> x = 0.99 * np.sin(np.arange(100_000))
    >>> [round(snr_db(x, quantize(x, bits))) for bits in (8, 9, 10)]
    [50, 56, 62]
    """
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
    """The word length at which the rms error ``Q/√12`` equals `rms`. Round it up.

    Parameters
    ----------
    rms
        The rms error allowed, above 0, in the units of `full_range`.
    full_range
        The whole span R, in the units of the signal.

    Returns
    -------
    float
        The number of bits, with its fraction.

    Examples
    --------
    >>> from dsplab.quantization import bits_for_error
    >>> round(bits_for_error(0.001, full_range=5), 2)
    10.5
    """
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
    """The level that a word stands for.

    Parameters
    ----------
    word
        1 to 52 bits as text, top bit first.
    full_range
        The whole span R, in the units of the signal.
    code
        "natural" binary, whose levels start at 0; "offset" binary; or "twos" complement.

    Returns
    -------
    float
        The level, in the units of `full_range`.

    Examples
    --------
    >>> from dsplab.quantization import dac
    >>> [dac("110", code=code) for code in ("natural", "offset", "twos")]
    [1.5, 0.5, -0.5]
    """
    bits, count = len(_checked_word(word)), int(word, 2)
    if check.one_of("code", code, _CODES) == "twos":
        count ^= 2 ** (bits - 1)
    return (count - (0 if code == "natural" else 2 ** (bits - 1))) * step_size(bits, full_range)


def negate(word: str) -> str:
    """The two's complement: flip every bit and add one. The most negative word comes back as is.

    Parameters
    ----------
    word
        1 to 52 bits as text, top bit first.

    Returns
    -------
    str
        A word of the same length.

    Examples
    --------
    >>> from dsplab.quantization import negate
    >>> negate("0011"), negate("1000")
    ('1101', '1000')
    """
    bits = len(_checked_word(word))
    return f"{-int(word, 2) % 2**bits:0{bits}b}"


def adc(
    x: float, bits: int, *, full_range: float = 2, code: str = "twos", rounding: str = "half_up"
) -> str:
    """The word for a value, which saturates beyond the range.

    Parameters
    ----------
    x
        One value, in the units of `full_range`.
    bits
        The word length, 1 to 52.
    full_range
        The whole span R, in the units of the signal.
    code
        "natural" binary, whose levels start at 0; "offset" binary; or "twos" complement.
    rounding
        As in `quantize`.

    Returns
    -------
    str
        The bits, top bit first.

    See Also
    --------
    numpy.binary_repr : The two's complement of a number that is whole already.

    Examples
    --------
    >>> from dsplab.quantization import adc
    >>> adc(-0.3, 4), adc(-0.3, 4, code="offset")
    ('1110', '0110')
    """
    bipolar = check.one_of("code", code, _CODES) != "natural"
    number = _level_numbers(np.array(check.number("x", x)), bits, full_range, rounding, bipolar)
    return _word(int(number) + bipolar * 2 ** (int(bits) - 1), int(bits), code)


class Trial(NamedTuple):
    """One comparison of `successive_approximation`.

    Attributes
    ----------
    word
        The bits tried.
    level
        The level that they stand for.
    kept
        Whether the input reached that level, so that the bit under test stays.

    Examples
    --------
    >>> from dsplab.quantization import successive_approximation
    >>> successive_approximation(0.3, 3)[1]
    Trial(word='010', level=0.5, kept=False)
    """

    word: str
    level: float
    kept: bool


def successive_approximation(
    x: float, bits: int, *, full_range: float = 2, code: str = "twos", rounding: str = "half_up"
) -> list[Trial]:
    """The comparisons by which a converter finds the word of `adc`, one per bit.

    The search itself truncates ("floor"); "half_up" adds Q/2 to the input first.

    Parameters
    ----------
    x
        One value, in the units of `full_range`.
    bits
        The word length, 1 to 52.
    full_range
        The whole span R, in the units of the signal.
    code
        "natural" binary, whose levels start at 0; "offset" binary; or "twos" complement.
    rounding
        "half_up" or "floor".

    Returns
    -------
    list of Trial
        From the top bit down.

    Examples
    --------
    >>> from dsplab.quantization import successive_approximation
    >>> [(trial.level, trial.kept) for trial in successive_approximation(0.3, 3)]
    [(0.0, True), (0.5, False), (0.25, True)]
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
    """White noise to add before a quantizer.

    Parameters
    ----------
    shape
        The number of samples, or ``(frames, channels)``; up to ``2**28`` values.
    step
        The step Q of the quantizer, in the units of the signal: see `step_size`.
    kind
        "rectangular" (one step wide), "triangular" (two steps wide), "gaussian" (half a step rms)
        or "none".
    seed
        The same seed gives the same noise.

    Returns
    -------
    Array
        The noise, in the units of `step`.

    Examples
    --------
    A level below half a step is lost, but with dither it survives in the mean.

    >>> from dsplab.quantization import dither, quantize, step_size
    >>> float(quantize(0.1, 3))
    0.0
    >>> print(quantize(0.1 + dither(100_000, step_size(3)), 3).mean().round(2))
    0.1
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
    """The gain ``|2 sin(πf/fs)|**order`` that a noise shaper running at `fs` gives the error.

    Parameters
    ----------
    f
        Frequencies, in the units of `fs`.
    order
        The order of the noise shaper, 0 (none) to 16.
    fs
        The rate after oversampling.

    Returns
    -------
    Array
        Gains as ratios, in the shape of `f`.

    Examples
    --------
    >>> from dsplab.quantization import shaping_response
    >>> shaping_response([0, 8000, 24000], 2, fs=48000).round(6).tolist()
    [0.0, 1.0, 4.0]
    """
    fs = check.positive("fs", fs)
    angle = np.pi * check.frequencies(f, fs) / fs
    return (np.abs(2 * np.sin(angle)) ** check.integer("order", order, 0, _MAX_ORDER))[()]


def shaping_gain_bits(ratio: float, order: int, *, exact: bool = False) -> float:
    """The bits gained by oversampling with noise shaping.

    Parameters
    ----------
    ratio
        The fast rate over the rate that the signal needs; at least 1, and not in hertz.
    order
        The order of the noise shaper, 0 (none) to 16.
    exact
        Integrate `shaping_response` over the band, instead of using the small-angle formula.

    Returns
    -------
    float
        Bits; negative where shaping adds more noise than oversampling removes.

    Examples
    --------
    >>> from dsplab.quantization import shaping_gain_bits
    >>> [round(shaping_gain_bits(64, order), 1) for order in (0, 1, 2)]
    [3.0, 8.1, 12.9]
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
    """The ratio at which the small-angle formula gains `gain_bits` with this `order` of shaping.

    Parameters
    ----------
    gain_bits
        The bits to gain, 0 to 64.
    order
        The order of the noise shaper, 0 (none) to 16.

    Returns
    -------
    float
        The oversampling ratio.

    Examples
    --------
    >>> from dsplab.quantization import oversampling_for
    >>> [round(oversampling_for(8, order)) for order in (0, 1, 2)]
    [65536, 60, 17]
    """
    gain = check.number("gain_bits", gain_bits, 0, 64)
    return float(2 ** ((gain - shaping_gain_bits(1, order)) / (order + 0.5)))
