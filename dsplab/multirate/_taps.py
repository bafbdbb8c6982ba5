"""Filters for changing the rate."""

import functools
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.design.fir import kaiser_parameters

MAX_FACTOR = 2**20
MAX_TAPS = 2**23
_MAX_EQUALIZED = 2**27  # taps times the frequencies summed for each
_MEASURED_TAPS = 2**16
_GRID = 32  # frequencies measured per tap
_GRID_MARGIN_DB = 0.2  # what the narrowest lobe can hide between two of them


def factor(name: str, value: int) -> int:
    """A checked `up` or `down`."""
    return check.integer(name, value, 1, MAX_FACTOR)


def check_length(length: float, advice: str) -> None:
    """Refuse a filter that would not fit in memory."""
    if length > MAX_TAPS:
        raise ValueError(f"the filter would have {length:.3g} taps, over 2**23; {advice}")


def kaiser_beta(atten_db: float) -> float:
    """Kaiser's β, which is the same for every transition width."""
    return kaiser_parameters(atten_db, 0.25)[1]


def kaiser_span(atten_db: float) -> float:
    """Kaiser's order times the transition width, unrounded: our lengths round differently."""
    return (atten_db - 7.95) / 14.36


def _kaiser(half: int, beta: float) -> Array:
    """The right half of a Kaiser window, centre included."""
    from scipy.special import i0

    return i0(beta * np.sqrt(1 - (np.arange(half + 1) / half) ** 2)) / i0(beta)


def _mirrored(right: Array) -> Array:
    return np.concatenate([right[:0:-1], right])


def polyphase(taps: ArrayLike, up: int) -> Array:
    """The matrix whose row i is the subfilter ``taps[i::up]``, padded with zeros at the end.

    Column 0 multiplies the newest input. ``2*up*reach + 1`` taps give ``2*reach + 1`` columns; the
    last column is zero for a plain sinc, but not for an equalizer or a down-converter.
    """
    h, up = check.vector("taps", taps), factor("up", up)
    return np.pad(h, (0, -len(h) % up)).reshape(-1, up).T.copy()


def hold_taps(up: int, order: int = 1) -> Array:
    """`order` runs of `up` ones, convolved together and scaled to a DC gain of `up`.

    Order 1 holds each sample and order 2 joins the samples with straight lines. Divided by `up`,
    these are the averaging and comb decimators. `order` is at most 16.
    """
    up, order = factor("up", up), check.integer("order", order, 1, 16)
    check_length(order * (up - 1) + 1, "lower up or order")
    taps = np.ones(up)
    for _ in range(order - 1):
        sums = np.cumsum(np.pad(taps, (up, up - 1)))
        taps = (sums[up:] - sums[:-up]) / up
        # The falling half is a difference of large sums, so copy the accurate rising half.
        taps[::-1][: len(taps) // 2] = taps[: len(taps) // 2]
    return taps


def interpolation_taps(
    up: int,
    reach: int,
    *,
    window: str | tuple[str, float] = "rectangular",
    equalize: Callable[[Array], ArrayLike] | None = None,
    method: str = "integral",
    fs: float = 1,
) -> Array:
    """A windowed sinc of ``2*up*reach + 1`` taps, with gain `up` and its cutoff at ``fs/2``.

    Each new sample is made from `reach` inputs on either side, and the old ones pass unchanged.
    `window` is "rectangular", "hamming", or ``("kaiser", beta)``.

    ``equalize(f)`` is the gain of whatever follows, such as a DAC and postfilter, at frequencies
    in the units of the input rate `fs`. The passband then takes the inverse of its magnitude, and
    the old samples do change. `method` "integral" integrates that ideal response; "sampled" sums
    it over the filter's own DFT frequencies, which can cost over 10 dB at the stopband edge.
    """
    up, reach = factor("up", up), check.integer("reach", reach, 1, MAX_TAPS)
    fs, half = check.positive("fs", fs), up * reach
    check.one_of("method", method, ("integral", "sampled"))
    check_length(2 * half + 1, "lower up or reach")
    k = np.arange(half + 1)
    match window:
        case ("kaiser", beta):
            taper = _kaiser(half, check.number("the window's beta", beta, 0, 50))
        case str("hamming"):
            taper = 0.54 + 0.46 * np.cos(np.pi * k / half)
        case str("rectangular"):
            taper = np.ones(half + 1)
        case _:
            choices = '"rectangular", "hamming" or ("kaiser", beta)'
            raise ValueError(f"window must be {choices}, not {window!r}")
    if equalize is None and method == "integral":
        return _mirrored(np.where(k % up, np.sinc(k / up) * taper, k == 0))

    if 2 * half * (reach + 32) > _MAX_EQUALIZED:
        raise ValueError("up*reach*(reach + 32) must be at most 2**26 to equalize; lower reach")
    if method == "integral":
        from scipy.special import roots_legendre

        nodes, weights = roots_legendre(2 * reach + 32)
        f, weights = (nodes + 1) / 4, weights / 2
    else:
        f = np.arange(reach + 1) * up / (2 * half + 1)
        weights = np.where(f > 0, 2, 1) * up / (2 * half + 1)
    if equalize is not None:
        weights = weights / _magnitudes(equalize, f * fs)
    ideal = sum(w * np.cos(2 * np.pi * at * k / up) for at, w in zip(f, weights, strict=True))
    return _mirrored(ideal * taper)


def _magnitudes(equalize: Callable[[Array], ArrayLike], f: Array) -> Array:
    if not callable(equalize):
        raise ValueError(f"equalize must be a function of frequency, not {equalize!r:.60}")
    gains = np.abs(check.vector("equalize(f)", equalize(f), allow_complex=True))
    if len(gains) not in (1, len(f)) or gains.min() < 1e-12:
        raise ValueError("equalize(f) must give one gain per frequency, and none zero below fs/2")
    return gains


def conversion_taps(up: int, down: int, *, atten_db: float = 80, width: float = 0.1) -> Array:
    """The lowpass that `resample` uses: neither aliases nor images come through it.

    The stopband starts *at* the lower of the two Nyquist frequencies, and the passband ends a
    fraction `width` (0.001 to 0.9) below that. A Kaiser design is strengthened until its measured
    stopband is `atten_db` (21 to 180) under the gain `up`. Each subfilter sums to 1, so a
    constant stays constant. Beyond 65,536 taps, the measurement is made on the same pulse more
    coarsely sampled, with a decibel to spare.
    """
    up, down = factor("up", up), factor("down", down)
    atten_db = check.number("atten_db", atten_db, 21, 180)
    width = check.number("width", width, 0.001, 0.9)
    if up == down == 1:
        return np.ones(1)
    return _lowpass(up, down, _design_db(up, down, atten_db, width), width)


def _half_length(slowest: int, design_db: float, width: float) -> int:
    half = math.ceil(kaiser_span(design_db) * slowest / width)
    check_length(2 * half + 1, "use smaller up and down, a larger width or a lower atten_db")
    return half


def _lowpass(up: int, down: int, design_db: float, width: float) -> Array:
    half = _half_length(max(up, down), design_db, width)
    pulse = np.sinc(np.arange(half + 1) * (1 - width / 2) / max(up, down))
    taps = _mirrored(pulse * _kaiser(half, kaiser_beta(design_db)))
    return taps / np.resize(polyphase(taps, up).sum(axis=1), len(taps))


@functools.lru_cache(maxsize=256)
def _design_db(up: int, down: int, atten_db: float, width: float) -> float:
    """What to ask of Kaiser's formulas so that the filter really reaches `atten_db`."""
    length = 2 * _half_length(max(up, down), atten_db, width)
    if length > _MEASURED_TAPS and max(up, down) > 16:
        shrink = max(_MEASURED_TAPS / length, 16 / max(up, down))
        up, down, atten_db = math.ceil(up * shrink), math.ceil(down * shrink), atten_db + 1
    design_db = atten_db
    while True:  # ends at the latest when the filter grows too long
        taps = _lowpass(up, down, design_db, width)
        reached = stopband_db(taps / up, 0.5 / max(up, down)) - _GRID_MARGIN_DB
        if reached >= atten_db:
            return design_db
        design_db += min(max(atten_db - reached, 0.25), 3)


def stopband_db(taps: Array, f_stop: float) -> float:
    """The least attenuation from `f_stop`, in cycles per sample, up to half the rate."""
    from scipy import fft

    size = fft.next_fast_len(max(_GRID * len(taps), 2**14), real=True)
    inside = np.abs(fft.rfft(taps, size)[math.ceil(f_stop * size) :])
    at_edge = abs(taps @ np.exp(-2j * np.pi * f_stop * np.arange(len(taps))))
    return -20 * math.log10(inside.max(initial=max(at_edge, 1e-20)))
