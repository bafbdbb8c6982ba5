"""The window method: cut an ideal response short, and taper it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._spec import Spec
from dsplab._units import rate_hint
from dsplab._windows import Window, window_values
from dsplab.design.fir._formulas import kaiser_parameters, narrowest, tighter_db, too_long
from dsplab.design.fir._linear_phase import (
    MOST_FORMULA_TAPS,
    null_error,
    offsets,
    warn_if_unresolved,
)

GAINS = {"lowpass": (1, 0), "highpass": (0, 1), "bandpass": (0, 1, 0), "bandstop": (1, 0, 1)}
_MOST_CUTOFFS = 200


def ideal_lowpass(cutoff: float | Array, k: Array) -> Array:
    """The impulse response, `k` samples from its peak, of a gain of 1 up to `cutoff`, then 0."""
    return 2 * cutoff * np.sinc(2 * cutoff * k)


def ideal(cutoffs: Array, gains: Sequence[float], k: Array) -> Array:
    """The same for a staircase of `gains`. Each row of `cutoffs` gives a row of the result."""
    response = gains[-1] * (k == 0)  # an impulse has the last gain everywhere
    for step in range(len(gains) - 1):
        drop = gains[step] - gains[step + 1]
        response = response + drop * ideal_lowpass(cutoffs[..., step, None], k)
    return response


def symmetric_window(window: Window, taps: int) -> Array:
    """The values of a window that keeps the phase linear."""
    values = window_values(window, taps)
    if np.abs(values - values[::-1]).max() > 1e-9 * np.abs(values).max():
        raise ValueError(
            "window must be symmetric, or the phase is not linear: give its name, or pass "
            "fftbins=False to scipy.signal.get_window"
        )
    return values


def _cutoffs(name: str, value: ArrayLike, fs: float) -> Array:
    edges = check.vector(name, value)
    if len(edges) > _MOST_CUTOFFS or (np.diff(np.r_[0, edges, fs / 2]) <= 0).any():
        raise ValueError(
            f"{name} must be at most {_MOST_CUTOFFS} ascending frequencies strictly between "
            f"0 and fs/2 = {fs / 2:g}, not {value!r:.60}{rate_hint(fs)}"
        )
    return edges / fs


def multiband(
    taps: int, cutoffs: ArrayLike, gains: ArrayLike, *, window: Window = "hamming", fs: float = 1
) -> Filter:
    """A windowed staircase: one gain for each band that `cutoffs` mark off.

    The result is linear in `gains`, so bands designed one at a time add up exactly. With an odd
    length and a window that peaks at 1, equal gains give a pure delay.

    Parameters
    ----------
    taps
        The length, up to 100,001. It must be odd unless the last gain is 0.
    cutoffs
        Up to 200 ascending frequencies, in the units of `fs` and strictly between 0 and ``fs/2``.
    gains
        Linear gains, not dB: one more than there are cutoffs.
    window
        As for `windowed`.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Linear phase; the taps are ``h.ba[0]``.

    See Also
    --------
    scipy.signal.firwin : Takes many cutoffs, but only gains of 0 and 1 in turn.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> h = fir.multiband(101, [1000, 2500], [2, 1, 0.5], fs=8000)
    >>> abs(h.response([500, 1750, 3250])).round(2).tolist()
    [2.0, 1.0, 0.5]
    """
    count = check.integer("taps", taps, 1, MOST_FORMULA_TAPS)
    edges, levels = (
        _cutoffs("cutoffs", cutoffs, check.positive("fs", fs)),
        check.vector("gains", gains),
    )
    if len(levels) != len(edges) + 1 or np.abs(levels).max() > 1e100:
        raise ValueError(f"gains must be {len(edges) + 1} values within ±1e100, one for each band")
    if count % 2 == 0 and levels[-1]:
        raise null_error(count, False, 0.5)
    warn_if_unresolved("each cutoff", edges[-1] * fs, count, fs)
    cut_short = ideal(edges, levels.tolist(), offsets(count))
    return Filter.from_ba(cut_short * symmetric_window(window, count), fs=fs)


def _with_unit_gain(h: Filter, kind: str, cutoffs: Array) -> Filter:
    """Scaled at the point of the first passband that is furthest from any cutoff."""
    at = {"lowpass": 0, "bandstop": 0, "highpass": 0.5, "bandpass": cutoffs.mean()}[kind]
    taps = h.ba[0]
    gain = taps @ np.cos(2 * np.pi * at * offsets(len(taps)))
    if abs(gain) <= 1e-12 * np.abs(taps).sum():
        raise ValueError("unit_gain has no passband gain to scale; use more taps or another window")
    return Filter.from_ba(taps / gain, fs=h.fs)


def windowed(
    kind: str,
    taps: int,
    cutoff: ArrayLike | None = None,
    *,
    window: Window = "hamming",
    fs: float = 1,
    unit_gain: bool = False,
) -> Filter:
    """The window method: an ideal response, cut to `taps` samples and tapered.

    `ideal_lowpass` and `ideal`, in this function's file, are the method in a few lines.

    Parameters
    ----------
    kind
        "lowpass", "highpass", "bandpass", "bandstop", "differentiator" (gain jω, so per sample) or
        "hilbert" (gain -j).
    taps
        The length, which is the order plus 1, up to 100,001. A highpass or bandstop needs an odd
        one.
    cutoff
        Where the gain is about a half (-6 dB), in the units of `fs`: one frequency, or a (low,
        high) pair for a bandpass or bandstop. A differentiator or Hilbert transformer works up to
        it, by default to ``fs/2``.
    window
        A name or tuple of ``scipy.signal.get_window``, such as "hann", "bartlett" or
        ``("kaiser", beta)``; "rectangular"; or `taps` symmetric values. Any zero end points are
        kept.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    unit_gain
        Scale the taps for a gain of exactly 1 at 0 Hz (lowpass, bandstop), at ``fs/2`` (highpass)
        or midway between the cutoffs (bandpass). Textbooks do not.

    Returns
    -------
    Filter
        Linear phase; the taps are ``h.ba[0]``.

    See Also
    --------
    scipy.signal.firwin : The same taps. Its `scale` is `unit_gain`, but on by default, and its `fs`
        defaults to 2.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> h = fir.windowed("lowpass", 11, 500, fs=8000)
    >>> round(float(h.ba[0].sum()), 3)  # so short a filter falls well short of 1 at 0 Hz
    0.615
    >>> h = fir.windowed("lowpass", 11, 500, fs=8000, unit_gain=True)
    >>> round(float(h.ba[0].sum()), 3)
    1.0
    """
    count, fs = check.integer("taps", taps, 1, MOST_FORMULA_TAPS), check.positive("fs", fs)
    check.one_of("unit_gain", unit_gain, (False, True))
    if check.one_of("kind", kind, [*GAINS, "differentiator", "hilbert"]) in GAINS:
        needed = len(GAINS[kind]) - 1
        if cutoff is None or len(_cutoffs("cutoff", cutoff, fs)) != needed:
            wanted = "one frequency" if needed == 1 else "a (low, high) pair"
            raise ValueError(f"cutoff of a {kind} must be {wanted}, not {cutoff!r}")
        h = multiband(count, cutoff, GAINS[kind], window=window, fs=fs)
        return _with_unit_gain(h, kind, _cutoffs("cutoff", cutoff, fs)) if unit_gain else h
    if unit_gain:
        raise ValueError(f"unit_gain is for the four band types, not for kind={kind!r}")
    label = f"cutoff (with fs={fs:g})"
    top = np.pi if cutoff is None else 2 * np.pi * check.number(label, cutoff, 0, fs / 2) / fs
    k = offsets(check.integer("taps", count, 2))
    if kind == "hilbert":
        numerator = 1 - np.cos(top * k)
    else:
        numerator = top * (np.cos(top * k) - np.sinc(top * k / np.pi))
    values = numerator / (np.pi * np.where(k == 0, 1, k))
    return Filter.from_ba(values * symmetric_window(window, count), fs=fs)


def anchored_cutoffs(spec: Spec, anchor: str) -> Array:
    """Cutoffs half the narrowest transition from the edges of one kind, in the units of fs."""
    half = narrowest(spec) * spec.fs / 2
    edges = np.atleast_1d(spec.f_pass if anchor == "passband" else spec.f_stop)
    return edges + half * np.diff(GAINS[spec.kind]) * (-1 if anchor == "passband" else 1)


def kaiser_by_formula(spec: Spec, *, anchor: str = "passband") -> Filter:
    """The textbook Kaiser design: odd length and beta from `kaiser_parameters`, never measured.

    The formula aims at a passband of 1 ± δ, whether or not `spec` is centred, and may miss by a
    little. ``design_filter(spec, "kaiser")`` does not miss.

    Parameters
    ----------
    spec
        The specification, needing up to 100,001 taps. All transitions get the width of the
        narrowest.
    anchor
        A wider transition starts at its "passband" edge, or ends at its "stopband" edge.

    Returns
    -------
    Filter
        Linear phase; the taps are ``h.ba[0]``.

    See Also
    --------
    scipy.signal.kaiserord : The length and beta alone.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.design import fir
    >>> h = fir.kaiser_by_formula(Spec.lowpass(4000, 5000, 0.1, 80, fs=20_000))
    >>> len(h.ba[0])
    103
    """
    cutoffs = anchored_cutoffs(spec, check.one_of("anchor", anchor, ("passband", "stopband")))
    taps, beta = kaiser_parameters(tighter_db(spec), narrowest(spec))
    if taps > MOST_FORMULA_TAPS:
        raise too_long(taps, MOST_FORMULA_TAPS, "windowed")
    return windowed(spec.kind, taps, cutoffs, window=("kaiser", beta), fs=spec.fs)
