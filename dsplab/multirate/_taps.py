"""Filters for changing the rate."""

import functools
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._windows import Window, kaiser_at, window_values
from dsplab.design.fir import kaiser_parameters

MAX_FACTOR = 2**20
MOST_STORED_TAPS = 2**23
_MAX_EQUALIZED = 2**27  # taps times the frequencies summed for each
_MEASURED_TAPS = 2**16
_GRID = 32  # frequencies measured per tap
_GRID_MARGIN_DB = 0.2  # what the narrowest lobe can hide between two of them


def factor(name: str, value: int) -> int:
    """A checked `up` or `down`."""
    return check.integer(name, value, 1, MAX_FACTOR)


def check_length(length: float, advice: str) -> None:
    """Refuse a filter that would not fit in memory."""
    if length > MOST_STORED_TAPS:
        raise ValueError(f"the filter would have {length:.3g} taps, over 2**23; {advice}")


def kaiser_beta(atten_db: float) -> float:
    """Kaiser's β, which is the same for every transition width."""
    return kaiser_parameters(atten_db, 0.25)[1]


def kaiser_span(atten_db: float) -> float:
    """Kaiser's order times the transition width, unrounded: our lengths round differently."""
    return (atten_db - 7.95) / 14.36


def _mirrored(right: Array) -> Array:
    return np.concatenate([right[:0:-1], right])


def polyphase(taps: ArrayLike | Filter, up: int) -> Array:
    """The matrix whose row i is the subfilter ``taps[i::up]``, padded with zeros at the end.

    Column 0 multiplies the newest input. ``2*up*reach + 1`` taps give ``2*reach + 1`` columns; the
    last column is zero for a plain sinc, but not for an equalizer or a down-converter.

    Parameters
    ----------
    taps
        Real taps, or an FIR Filter.
    up
        The number of subfilters.

    Returns
    -------
    Array
        Shaped ``(up, ceil(len(taps)/up))``.

    Examples
    --------
    >>> from dsplab.multirate import polyphase
    >>> polyphase([1, 2, 3, 4, 5], 2).tolist()
    [[1.0, 3.0, 5.0], [2.0, 4.0, 0.0]]
    """
    h, up = taps_of(taps, "taps"), factor("up", up)
    return np.pad(h, (0, -len(h) % up)).reshape(-1, up).T.copy()


def hold_taps(up: int, order: int = 1) -> Array:
    """`order` runs of `up` ones, convolved together and scaled to a DC gain of `up`.

    Divided by `up`, these are the averaging and comb decimators.

    Parameters
    ----------
    up
        The whole factor by which the rate rises.
    order
        From 1 to 16. Order 1 holds each sample, and order 2 joins the samples with straight lines.

    Returns
    -------
    Array
        ``order*(up - 1) + 1`` taps.

    Examples
    --------
    >>> from dsplab.multirate import hold_taps
    >>> hold_taps(4, 2).tolist()
    [0.25, 0.5, 0.75, 1.0, 0.75, 0.5, 0.25]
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
    window: Window = "rectangular",
    equalize: Callable[[Array], ArrayLike] | None = None,
    method: str = "integral",
    fs: float = 1,
) -> Array:
    """A windowed sinc with gain `up` and its cutoff at ``fs/2``. The old samples pass unchanged.

    Parameters
    ----------
    up
        The whole factor by which the rate rises.
    reach
        The inputs on either side from which each new sample is made.
    window
        Any that `dsplab.spectrum.window` knows, such as "hann" or ``("kaiser", beta)``.
    equalize
        A function that gives the gain of whatever follows, such as a DAC and postfilter, at
        frequencies in the units of `fs`. The passband then takes the inverse of its magnitude, and
        the old samples do change.
    method
        "integral" integrates the ideal response. "sampled" sums it over the filter's own DFT
        frequencies, which can cost over 10 dB at the stopband edge.
    fs
        The input rate.

    Returns
    -------
    Array
        ``2*up*reach + 1`` taps, at most ``2**23``.

    See Also
    --------
    scipy.signal.firwin : The same divided by `up`, with ``cutoff=1/up, scale=False``.

    Examples
    --------
    >>> from dsplab.multirate import interpolation_taps
    >>> interpolation_taps(2, 2, window="bartlett")[4:].round(3).tolist()  # from the centre on
    [1.0, 0.477, 0.0, -0.053, 0.0]
    """
    up, reach = factor("up", up), check.integer("reach", reach, 1, MOST_STORED_TAPS)
    fs, half = check.positive("fs", fs), up * reach
    check.one_of("method", method, ("integral", "sampled"))
    check_length(2 * half + 1, "lower up or reach")
    k = np.arange(half + 1)
    taper = window_values(window, 2 * half + 1)
    if equalize is None and method == "integral":
        return _mirrored(np.where(k % up, np.sinc(k / up), k == 0)) * taper + 0.0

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
    return _mirrored(np.asarray(ideal)) * taper


def _magnitudes(equalize: Callable[[Array], ArrayLike], f: Array) -> Array:
    if not callable(equalize):
        raise ValueError(f"equalize must be a function of frequency, not {equalize!r:.60}")
    gains = np.abs(check.vector("equalize(f)", equalize(f), allow_complex=True))
    if len(gains) not in (1, len(f)) or gains.min() < 1e-12:
        raise ValueError("equalize(f) must give one gain per frequency, and none zero below fs/2")
    return gains


def conversion_taps(up: int, down: int, *, atten_db: float = 80, width: float = 0.1) -> Array:
    """The lowpass that `resample` uses: neither aliases nor images come through it.

    The stopband starts *at* the lower of the two Nyquist frequencies. A Kaiser design is
    strengthened until its measured stopband meets `atten_db`. Beyond 65,536 taps, the measurement
    is made on the same pulse more coarsely sampled, with a decibel to spare.

    Parameters
    ----------
    up, down
        The whole factors.
    atten_db
        How far the stopband lies under the gain `up`, from 21 to 180 dB.
    width
        The fraction of the lower Nyquist frequency that the passband gives up, from 0.001 to 0.9.

    Returns
    -------
    Array
        An odd number of taps, at most ``2**23``. Each subfilter sums to 1, so a constant stays
        constant.

    Examples
    --------
    >>> from dsplab.multirate import conversion_taps, polyphase
    >>> taps = conversion_taps(3, 2)
    >>> len(taps), polyphase(taps, 3).sum(axis=1).round(9).tolist()
    (305, [1.0, 1.0, 1.0])
    """
    up, down = factor("up", up), factor("down", down)
    atten_db = check.number("atten_db", atten_db, 21, 180)
    width = check.number("width", width, 0.001, 0.9)
    if up == down == 1:
        return np.ones(1)
    return _lowpass(up, down, _design_db(up, down, atten_db, width), width)


def default_taps_fit(up: int, down: int) -> bool:
    """Whether ``conversion_taps(up, down)`` is short enough to store."""

    def fits(design_db: float) -> bool:
        return 2 * _half_length(max(up, down), design_db, 0.1) < MOST_STORED_TAPS

    return fits(80) and (fits(90) or fits(_design_db(up, down, 80.0, 0.1)))


def _half_length(slowest: int, design_db: float, width: float) -> int:
    return math.ceil(kaiser_span(design_db) * slowest / width)


def _lowpass(up: int, down: int, design_db: float, width: float) -> Array:
    half = _half_length(max(up, down), design_db, width)
    check_length(2 * half + 1, "use smaller up and down, a larger width or a lower atten_db")
    k = np.arange(half + 1)
    pulse = np.sinc(k * (1 - width / 2) / max(up, down))
    taps = _mirrored(pulse * kaiser_at(k / half, kaiser_beta(design_db)))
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
        reached = _assured_db(taps / up, 0.5 / max(up, down))
        if reached >= atten_db:
            return design_db
        design_db += min(max(atten_db - reached, 0.25), 3)


def _assured_db(taps: Array, f_stop: float) -> float:
    """A lower bound on the attenuation from `f_stop` up, for the price of one FFT."""
    from scipy import fft

    size = fft.next_fast_len(max(_GRID * len(taps), 2**14), real=True)
    inside = np.abs(fft.rfft(taps, size)[math.ceil(f_stop * size) :])
    at_edge = abs(taps @ np.exp(-2j * np.pi * f_stop * np.arange(len(taps))))
    return -20 * math.log10(inside.max(initial=max(at_edge, 1e-20))) - _GRID_MARGIN_DB
