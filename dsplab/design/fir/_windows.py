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
    """A windowed staircase: one of `gains` (linear) for each band that `cutoffs` mark off.

    The result is linear in `gains`, and equal gains give a pure delay, so bands designed one at
    a time add up exactly. For `window`, see `windowed`.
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
    """An ideal response cut to `taps` samples, tapered by `window` and not rescaled.

    `kind` is ``"lowpass"`` or ``"highpass"`` with one `cutoff`, where the gain is about a half;
    ``"bandpass"`` or ``"bandstop"`` with a pair; or ``"differentiator"`` (gain jω, so per sample)
    or ``"hilbert"`` (gain -j), which work up to `cutoff`, by default ``fs / 2``.

    `window` is ``"rectangular"``, ``"bartlett"``, ``"hann"``, ``"hamming"``, ``"blackman"`` or
    ``("kaiser", beta)``. Bartlett, Hann and Blackman windows keep their zero end points.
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

    All transitions get the width of the narrowest. A wider one starts at its passband edge, or
    with ``anchor="stopband"`` ends at its stopband edge.
    """
    cutoffs = anchored_cutoffs(spec, check.one_of("anchor", anchor, ("passband", "stopband")))
    taps, beta = kaiser_parameters(tighter_db(spec), narrowest(spec))
    if taps > MOST_FORMULA_TAPS:
        raise too_long(taps, MOST_FORMULA_TAPS, "windowed")
    return windowed(spec.kind, taps, cutoffs, window=("kaiser", beta), fs=spec.fs)
