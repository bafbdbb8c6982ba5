"""First- and second-order designs in closed form, and their periodic versions.

All are one filter, ``(G0·s + G·β)/(s + β)``, under different substitutions for s. It has the gain
G at s = 0 and G0 at infinity, and β decides where it passes from one to the other.
"""

import math
from typing import NamedTuple

import numpy as np

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab._units import below_nyquist, warn_if_fraction

_HALF_POWER_DB = -10 * math.log10(2)
_LOUDEST_DB = 200
_LONGEST_COMB = 100_000
# The squared gain at the edge is a mean of G² and G0²; β then carries (G0/G) to this power.
_MEANS = {"arithmetic": 0.0, "geometric": 0.5, "harmonic": 1.0}
_CLOSEST_POLE = 1e-11  # to the unit circle, for rounding to leave the design recognisable


class _Levels(NamedTuple):
    inside: float
    outside: float
    stretch: float  # β divided by the prewarped edge


def _unit_levels(edge_db: float, *, passes: bool) -> _Levels:
    loss = -check.between("edge_db", edge_db, -_LOUDEST_DB, 0)
    epsilon = math.sqrt(math.expm1(max(loss, 1e-300) * math.log(10) / 10))
    return _Levels(1, 0, 1 / epsilon) if passes else _Levels(0, 1, epsilon)


def _equalizer_levels(gain_db: float, reference_db: float, edge_db: float | str) -> _Levels:
    gain_db = check.number("gain_db", gain_db, -_LOUDEST_DB, _LOUDEST_DB)
    reference_db = check.number("reference_db", reference_db, -_LOUDEST_DB, _LOUDEST_DB)
    inside, outside = 10 ** (gain_db / 20), 10 ** (reference_db / 20)
    if isinstance(edge_db, str):
        power = _MEANS[check.one_of("edge_db", edge_db, _MEANS)]
        return _Levels(inside, outside, (outside / inside) ** power)
    edge_db = check.number("edge_db", edge_db)
    if inside == outside:  # flat whatever β is; a gain slider has to pass through here
        return _Levels(inside, outside, 1)
    if not min(gain_db, reference_db) < edge_db < max(gain_db, reference_db):
        raise ValueError(
            f"edge_db must lie strictly between reference_db ({reference_db:g}) and gain_db "
            f"({gain_db:g}), not {edge_db:g}: the response never reaches that level. "
            "'geometric' suits any gain"
        )
    above, below = (math.expm1((x - edge_db) * math.log(10) / 10) for x in (gain_db, reference_db))
    return _Levels(inside, outside, math.sqrt(-below / above) if above else math.inf)


def _angle(name: str, f: float, fs: float) -> float:
    """Half the digital frequency of `f`, whose tangent is the prewarped frequency."""
    return math.pi * (below_nyquist(name, f, fs) / fs)


def _coefficients(
    name: str, levels: _Levels, edge: float, delay: int = 1
) -> tuple[float, float, float]:
    """The b, c and a of ``(b - c·w)/(1 - a·w)``, where w stands for the delay."""
    beta = levels.stretch * edge
    if not _CLOSEST_POLE * delay < beta < 1 / (_CLOSEST_POLE * delay):
        raise ValueError(
            f"{name} and edge_db put a pole within rounding error of the unit circle; "
            f"move {name}, or edge_db, further from the ends of its range"
        )
    share, scale = levels.inside * beta, 1 + beta
    return (levels.outside + share) / scale, (levels.outside - share) / scale, (1 - beta) / scale


def _first_order(low: bool, cutoff: float, levels: _Levels, fs: float) -> Filter:
    edge = math.tan(_angle("cutoff", cutoff, fs))
    b, c, a = _coefficients("cutoff", levels, edge if low else 1 / max(edge, 1e-300))
    sign = -1 if low else 1
    return Filter.from_sos([[b, sign * c, 0, 1, sign * a, 0]], fs=fs)


def _second_order(centre: float, width: float, levels: _Levels, fs: float) -> Filter:
    cosine = math.cos(2 * _angle("centre", centre, fs))
    b, c, a = _coefficients("width", levels, math.tan(_angle("width", width, fs)))
    if (1 + a) * (1 - abs(cosine)) < max(_CLOSEST_POLE * (1 - a), 1e-14):
        raise ValueError(
            f"centre ({centre:g}) is so near 0 or fs/2 that rounding puts a pole on the unit "
            "circle; move it inwards, or use a first-order design"
        )
    warn_if_fraction("centre", centre, fs)
    return Filter.from_sos([[b, -(b + c) * cosine, c, 1, -(1 + a) * cosine, a]], fs=fs)


def _periodic(delay: int, width: float, levels: _Levels, shifted: bool, fs: float) -> Filter:
    delay = check.integer("delay (in samples)", delay, 1, _LONGEST_COMB)
    spacing = check.positive("fs", fs) / delay
    width = check.between(f"width (with teeth fs/delay = {fs:g}/{delay} apart)", width, 0, spacing)
    edge = math.tan(math.pi / 2 * width / spacing)
    b, c, a = _coefficients("width", levels, edge, delay)
    sign, gap = 1 if shifted else -1, np.zeros(delay - 1)
    return Filter.from_ba(np.r_[b, gap, sign * c], np.r_[1, gap, sign * a], fs=fs)


def first_order(
    kind: str, cutoff: float, *, fs: float = 1, edge_db: float = _HALF_POWER_DB
) -> Filter:
    """A one-pole lowpass or highpass, with unit gain at one end and none at the other.

    Parameters
    ----------
    kind
        "lowpass" or "highpass".
    cutoff
        Where the gain is `edge_db`, in the units of `fs` and strictly between 0 and ``fs/2``.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        The gain that counts as the edge, between -200 and 0 dB; by default half power (-3.0103).

    Returns
    -------
    Filter
        One section.

    See Also
    --------
    scipy.signal.butter : The same at order 1 and half power.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> b, a = iir.first_order("lowpass", 1000, fs=8000).ba
    >>> b.round(4).tolist(), a.round(4).tolist()
    ([0.2929, 0.2929], [1.0, -0.4142])
    """
    low = check.one_of("kind", kind, ("lowpass", "highpass")) == "lowpass"
    return _first_order(low, cutoff, _unit_levels(edge_db, passes=True), fs)


def notch(centre: float, width: float, *, fs: float = 1, edge_db: float = _HALF_POWER_DB) -> Filter:
    """A second-order notch: no gain at `centre`, and unit gain at 0 and ``fs/2``.

    Parameters
    ----------
    centre
        In the units of `fs`, strictly between 0 and ``fs/2``.
    width
        The exact distance between the two frequencies at which the gain is `edge_db`, in the same
        units and range; not a Q. `band_edges` says where they are.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        The gain that counts as the edge, between -200 and 0 dB; by default half power (-3.0103).

    Returns
    -------
    Filter
        One section.

    See Also
    --------
    scipy.signal.iirnotch : Takes ``Q = centre/width``, always at half power.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> hum = iir.notch(50, 2, fs=400)
    >>> abs(hum.response([0, 49, 50])).round(2).tolist()
    [1.0, 0.71, 0.0]
    """
    return _second_order(centre, width, _unit_levels(edge_db, passes=False), fs)


def peak(centre: float, width: float, *, fs: float = 1, edge_db: float = _HALF_POWER_DB) -> Filter:
    """A second-order resonator: unit gain at `centre`, and none at 0 and ``fs/2``.

    At half power, the peak and the `notch` add up to 1.

    Parameters
    ----------
    centre
        In the units of `fs`, strictly between 0 and ``fs/2``.
    width
        The exact distance between the two frequencies at which the gain is `edge_db`, in the same
        units and range; not a Q. `band_edges` says where they are.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        The gain that counts as the edge, between -200 and 0 dB; by default half power (-3.0103).

    Returns
    -------
    Filter
        One section.

    See Also
    --------
    scipy.signal.iirpeak : Takes ``Q = centre/width``, always at half power.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> abs(iir.peak(50, 2, fs=400).response([0, 49, 50])).round(2).tolist()
    [0.0, 0.7, 1.0]
    """
    return _second_order(centre, width, _unit_levels(edge_db, passes=True), fs)


def parametric(
    centre: float,
    width: float,
    gain_db: float,
    *,
    fs: float = 1,
    edge_db: float | str = "geometric",
    reference_db: float = 0,
) -> Filter:
    """A second-order boost or cut. Equal gains give a flat response.

    Parameters
    ----------
    centre
        In the units of `fs`, strictly between 0 and ``fs/2``.
    width
        The exact distance between the two frequencies at which the gain is `edge_db`, in the same
        units and range; not a Q. `band_edges` says where they are.
    gain_db
        The gain at `centre`, within ±200 dB.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        The level at which `width` is measured: a number strictly between the two gains, or the
        "geometric", "arithmetic" or "harmonic" mean of their squares. The geometric mean is halfway
        in decibels, and makes a cut undo the equal boost.
    reference_db
        The gain at 0 and ``fs/2``, within ±200 dB.

    Returns
    -------
    Filter
        One section.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.design import iir
    >>> boost, cut = (iir.parametric(1000, 400, gain_db, fs=8000) for gain_db in (6, -6))
    >>> round(float(db(boost.response(1000))), 6)
    6.0
    >>> abs((boost * cut).response([800, 1000])).round(9).tolist()
    [1.0, 1.0]
    """
    return _second_order(centre, width, _equalizer_levels(gain_db, reference_db, edge_db), fs)


def shelf(
    side: str,
    cutoff: float,
    gain_db: float,
    *,
    fs: float = 1,
    edge_db: float | str = "geometric",
    reference_db: float = 0,
) -> Filter:
    """A first-order shelf: one gain at 0 Hz and another at ``fs/2``.

    Parameters
    ----------
    side
        "low" or "high": the end that has `gain_db`.
    cutoff
        Where the gain is `edge_db`, in the units of `fs` and strictly between 0 and ``fs/2``.
    gain_db, reference_db
        The gains at that end and at the other, within ±200 dB.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        As for `parametric`; by default halfway in decibels.

    Returns
    -------
    Filter
        One section.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.design import iir
    >>> bass = iir.shelf("low", 200, 12, fs=48_000)
    >>> db(bass.response([0, 200])).round(6).tolist()
    [12.0, 6.0]
    """
    low = check.one_of("side", side, ("low", "high")) == "low"
    return _first_order(low, cutoff, _equalizer_levels(gain_db, reference_db, edge_db), fs)


def comb(
    kind: str,
    delay: int,
    width: float,
    *,
    fs: float = 1,
    edge_db: float = _HALF_POWER_DB,
    shifted: bool = False,
) -> Filter:
    """A notch or a peak at every multiple of ``fs/delay``, 0 included. Gains run from 0 to 1.

    Parameters
    ----------
    kind
        "notch" or "peak".
    delay
        A whole number of samples, from 1 to 100,000, whatever `fs` is. For teeth f apart, it is
        ``fs/f``.
    width
        The full width of a tooth at `edge_db`, in the units of `fs`, strictly between 0 and
        ``fs/delay``.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        The gain that counts as the edge, between -200 and 0 dB; by default half power (-3.0103).
    shifted
        Move the teeth by half their spacing.

    Returns
    -------
    Filter
        ``(b - c·z^-delay)/(1 - a·z^-delay)``, with plus signs if `shifted`.

    See Also
    --------
    scipy.signal.iircomb : Takes the spacing ``fs/delay`` and ``Q = spacing/width``, always at half
        power. Its peaks are shifted unless `pass_zero` is set.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> hum = iir.comb("notch", 400 // 50, 2, fs=400)
    >>> abs(hum.response([50, 51, 75, 100])).round(3).tolist()
    [0.0, 0.707, 1.0, 0.0]
    """
    passes = check.one_of("kind", kind, ("notch", "peak")) == "peak"
    return _periodic(delay, width, _unit_levels(edge_db, passes=passes), shifted, fs)


def comb_equalizer(
    delay: int,
    width: float,
    gain_db: float,
    *,
    fs: float = 1,
    edge_db: float | str = "geometric",
    reference_db: float = 0,
    shifted: bool = False,
) -> Filter:
    """A `comb` that boosts or cuts at every multiple of ``fs/delay``.

    Parameters
    ----------
    delay
        A whole number of samples, from 1 to 100,000, whatever `fs` is. For teeth f apart, it is
        ``fs/f``.
    width
        The full width of a tooth at `edge_db`, in the units of `fs`, strictly between 0 and
        ``fs/delay``.
    gain_db, reference_db
        The gains on the teeth and midway between them, within ±200 dB.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    edge_db
        As for `parametric`; by default halfway in decibels.
    shifted
        Move the teeth by half their spacing.

    Returns
    -------
    Filter
        ``(b - c·z^-delay)/(1 - a·z^-delay)``, with plus signs if `shifted`.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.design import iir
    >>> h = iir.comb_equalizer(8, 10, 12, fs=400)
    >>> db(h.response([50, 55, 100])).round(6).tolist()
    [12.0, 6.0, 12.0]
    """
    return _periodic(delay, width, _equalizer_levels(gain_db, reference_db, edge_db), shifted, fs)


class Band(NamedTuple):
    """The band of a second-order notch, peak, boost or cut. `band_edges` makes one.

    Attributes
    ----------
    low, centre, high
        The lower edge, the centre and the upper edge, in the units of ``fs``.
    width
        ``high - low``.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> band = iir.band_edges(low=1000, high=3000, fs=8000)
    >>> round(band.centre), round(band.width)
    (2000, 2000)
    """

    low: float
    centre: float
    high: float
    width: float


def band_edges(
    *,
    low: float | None = None,
    centre: float | None = None,
    high: float | None = None,
    width: float | None = None,
    fs: float = 1,
) -> Band:
    """Complete a `Band` from any two of its four numbers.

    The centre is not midway: with ``W = tan(πf/fs)``, it obeys ``W_centre² = W_low·W_high``.

    Parameters
    ----------
    low, centre, high, width
        Exactly two of these, in the units of `fs` and strictly between 0 and ``fs/2``.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Band
        All four.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> [round(f) for f in iir.band_edges(centre=200, width=300, fs=48_000)]
    [100, 200, 400, 300]
    """
    named = {"low": low, "centre": centre, "high": high, "width": width}
    given = {name: _angle(name, f, fs) for name, f in named.items() if f is not None}
    if len(given) != 2:
        raise ValueError(f"give exactly two of low, centre, high and width, not {len(given)}")

    def mirror(edge: float) -> float:
        return math.atan2(math.tan(given["centre"]) ** 2, math.tan(edge))

    if "low" in given and "high" in given:
        left, right = given["low"], given["high"]
    elif "low" in given:
        left = given["low"]
        right = left + given["width"] if "width" in given else mirror(left)
    elif "high" in given:
        right = given["high"]
        left = right - given["width"] if "width" in given else mirror(right)
    else:
        # cos(left + right) = cos(2·centre)·cos(width), in a form that keeps small angles accurate
        half, across = given["width"] / 2, math.cos(given["width"])
        middle = math.asin(math.sqrt(math.sin(half) ** 2 + across * math.sin(given["centre"]) ** 2))
        left = mirror(right := middle + half)
    if not 0 < left < right < math.pi / 2:
        raise ValueError(f"{' and '.join(given)} must leave 0 < low < centre < high < fs/2")
    middle = math.atan(math.sqrt(math.tan(left) * math.tan(right)))
    return Band(*(angle * fs / math.pi for angle in (left, middle, right, right - left)))
