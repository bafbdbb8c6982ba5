"""The window method: cut an ideal response short, and taper it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._spec import Spec
from dsplab.design.fir._formulas import kaiser_parameters, narrowest, tighter_db, too_long
from dsplab.design.fir._linear_phase import MOST_TAPS, null_error, offsets

Window = str | tuple[str, float]

GAINS = {"lowpass": (1, 0), "highpass": (0, 1), "bandpass": (0, 1, 0), "bandstop": (1, 0, 1)}
_FIXED: dict[str, Any] = {
    "rectangular": np.ones,
    "bartlett": np.bartlett,
    "hann": np.hanning,
    "hamming": np.hamming,
    "blackman": np.blackman,
}
_MOST_CUTOFFS = 200


def taper(window: Window, taps: int) -> Array:
    """The symmetric window of this name, or ``("kaiser", beta)``."""
    if isinstance(window, str) and window in _FIXED:
        return _FIXED[window](taps)
    if isinstance(window, tuple | list) and len(window) == 2 and window[0] == "kaiser":
        return np.kaiser(taps, check.number("the window's beta", window[1], 0, 100))
    names = ", ".join(map(repr, _FIXED))
    raise ValueError(f"window must be one of {names} or ('kaiser', beta), not {window!r:.60}")


def ideal(cutoffs: Array, gains: ArrayLike, k: Array) -> Array:
    """The staircase's impulse response at `k`: one lowpass a step. Cutoffs are the last axis."""
    levels = np.asarray(gains)
    width = 2 * cutoffs[..., None]
    return levels[-1] * (k == 0) - np.diff(levels) @ (width * np.sinc(width * k))


def _cutoffs(name: str, value: ArrayLike, fs: float) -> Array:
    edges = check.vector(name, value)
    if len(edges) > _MOST_CUTOFFS or (np.diff(np.r_[0, edges, fs / 2]) <= 0).any():
        raise ValueError(
            f"{name} must be at most {_MOST_CUTOFFS} ascending frequencies strictly between "
            f"0 and fs/2 = {fs / 2:g}, not {value!r:.60}"
        )
    return edges / fs


def multiband(
    taps: int, cutoffs: ArrayLike, gains: ArrayLike, *, window: Window = "hamming", fs: float = 1
) -> Filter:
    """A windowed staircase: one of `gains` (linear) for each band that `cutoffs` mark off.

    The result is linear in `gains`, and equal gains give a pure delay, so bands designed one at
    a time add up exactly. For `window`, see `windowed`.
    """
    count = check.integer("taps", taps, 1, MOST_TAPS)
    edges, levels = (
        _cutoffs("cutoffs", cutoffs, check.positive("fs", fs)),
        check.vector("gains", gains),
    )
    if len(levels) != len(edges) + 1 or np.abs(levels).max() > 1e100:
        raise ValueError(f"gains must be {len(edges) + 1} values within ±1e100, one for each band")
    if count % 2 == 0 and levels[-1]:
        raise null_error(count, False, 0.5)
    return Filter.from_ba(ideal(edges, levels, offsets(count)) * taper(window, count), fs=fs)


def windowed(
    kind: str,
    taps: int,
    cutoff: ArrayLike | None = None,
    *,
    window: Window = "hamming",
    fs: float = 1,
) -> Filter:
    """An ideal response cut to `taps` samples, tapered by `window` and not rescaled.

    `kind` is ``"lowpass"`` or ``"highpass"`` with one `cutoff`, where the gain is about a half;
    ``"bandpass"`` or ``"bandstop"`` with a pair; or ``"differentiator"`` (gain jω, so per sample)
    or ``"hilbert"`` (gain -j), which work up to `cutoff`, by default ``fs / 2``.

    `window` is ``"rectangular"``, ``"bartlett"``, ``"hann"``, ``"hamming"``, ``"blackman"`` or
    ``("kaiser", beta)``. Bartlett, Hann and Blackman windows keep their zero end points.
    """
    count, fs = check.integer("taps", taps, 1, MOST_TAPS), check.positive("fs", fs)
    if check.one_of("kind", kind, [*GAINS, "differentiator", "hilbert"]) in GAINS:
        needed = len(GAINS[kind]) - 1
        if cutoff is None or len(_cutoffs("cutoff", cutoff, fs)) != needed:
            wanted = "one frequency" if needed == 1 else "a (low, high) pair"
            raise ValueError(f"cutoff of a {kind} must be {wanted}, not {cutoff!r}")
        return multiband(count, cutoff, GAINS[kind], window=window, fs=fs)
    top = np.pi if cutoff is None else 2 * np.pi * check.number("cutoff", cutoff, 0, fs / 2) / fs
    k = offsets(check.integer("taps", count, 2))
    if kind == "hilbert":
        numerator = 1 - np.cos(top * k)
    else:
        numerator = top * (np.cos(top * k) - np.sinc(top * k / np.pi))
    values = numerator / (np.pi * np.where(k == 0, 1, k))
    return Filter.from_ba(values * taper(window, count), fs=fs)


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
    if taps > MOST_TAPS:
        raise too_long(taps, MOST_TAPS, "windowed")
    return windowed(spec.kind, taps, cutoffs, window=("kaiser", beta), fs=spec.fs)
