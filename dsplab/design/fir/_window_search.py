"""The shortest windowed filter that meets a specification.

Attenuation is not monotonic in length, because the ripples of the cutoffs and of their images
add or cancel. So a first success is only a start, and shorter lengths are tried beyond a failure.
"""

import math

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._spec import Spec, delta_of
from dsplab._windows import Window, window_values
from dsplab.design.fir._formulas import (
    estimate_taps,
    kaiser_parameters,
    narrowest,
    tighter_db,
    too_long,
    window_width,
)
from dsplab.design.fir._linear_phase import offsets
from dsplab.design.fir._windows import GAINS, anchored_cutoffs, ideal, symmetric_window, windowed

_MOST_KAISER_TAPS = 16_384
_MOST_SCANNED_TAPS = 2048
_PATIENCE = 6  # failed lengths in a row before the search stops
_HOPELESS_DB = 1.5  # a miss beyond this after the first rounds is not worth polishing


def _stride(spec: Spec) -> int:
    """2 where the gain at fs/2 rules out even lengths."""
    return 1 + GAINS[spec.kind][-1]


class _Probes:
    """A quick judge of many filters of one length, at the frequencies where they are worst.

    A window's ripples die away from each cutoff, so a few lobes beside each edge decide.
    """

    def __init__(self, spec: Spec, taps: int, extra: list[float]) -> None:
        self._spec = spec
        near = spec.fs * 3 / taps * np.linspace(0, 1, 48) ** 1.7
        points = [np.array([0, spec.fs / 2, *extra])]
        for low, high in spec.transitions:
            points += [low - near, high + near, np.linspace(low, high, 24)]
        f = np.unique(np.clip(np.concatenate(points), 0, spec.fs / 2))
        passing, stopping = (
            np.any([(f >= low) & (f <= high) for low, high in bands], axis=0)
            for bands in (spec.passbands, spec.stopbands)
        )
        f = np.r_[f[passing], f[~passing & ~stopping], f[stopping]]
        self._passing, self._stopping = passing.sum(), stopping.sum()
        self.k = offsets(taps)[taps // 2 :]
        self._cosines = np.cos(np.outer(self.k, 2 * np.pi * f / spec.fs))
        self._cosines[self.k > 0] *= 2

    def miss_db(self, halves: Array) -> Array:
        """By how much the worse band misses, for each row of taps from the middle outwards."""
        gain = np.abs(halves @ self._cosines)
        top = gain[:, : -self._stopping].max(axis=1, initial=1)
        bottom = np.maximum(gain[:, : self._passing].min(axis=1, initial=1), 1e-15)
        if self._spec.centred:
            ripple = np.maximum(top - 1, 1 - bottom) / delta_of(self._spec.ripple_db)
        else:
            ripple = 20 * np.log10(top / bottom) / self._spec.ripple_db
        leak = gain[:, -self._stopping :].max(axis=1) * 10 ** (self._spec.atten_db / 20)
        return 20 * np.log10(np.maximum(np.maximum(ripple, leak), 1e-15))


class _KaiserSearch:
    """Tunes beta and the cutoffs at one length after another."""

    def __init__(self, spec: Spec) -> None:
        self._spec, self._gains = spec, GAINS[spec.kind]
        self._width = narrowest(spec)
        self._gaps = np.array(spec.transitions) / spec.fs
        self._outwards = -np.diff(self._gains)
        self._beta = kaiser_parameters(tighter_db(spec), self._width)[1]
        self._cutoffs = self._gaps.mean(axis=1)
        self._least_miss = math.inf

    def _tune(self, probes: _Probes) -> tuple[float, float, Array]:
        """Zoom in on the best of a grid of betas and cutoffs, round after round."""
        from scipy.special import i0

        arch = np.sqrt(1 - (probes.k / probes.k[-1]) ** 2)
        beta, cutoffs, miss = self._beta, self._cutoffs, math.inf

        def choose(betas: Array, shifts: Array) -> None:
            nonlocal beta, cutoffs, miss
            betas = np.abs(betas)[:, None]
            tried = np.clip(cutoffs + shifts, *self._gaps.T)
            halves = (i0(betas * arch) / i0(betas))[:, None] * ideal(tried, self._gains, probes.k)
            misses = probes.miss_db(halves.reshape(-1, len(arch)))
            row, column = divmod(int(misses.argmin()), len(tried))
            beta, cutoffs, miss = float(betas[row, 0]), tried[column], float(misses.min())

        steps = np.linspace(-1, 1, 9)
        pairs = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        spare = np.minimum(np.diff(self._gaps)[:, 0] - self._width, 4 * self._width) / 2
        for round_, zoom in enumerate(0.45 ** np.arange(7)):
            reach = 0.12 * self._width * zoom
            choose(beta + 0.9 * zoom * steps, np.outer(reach * steps, self._outwards))
            if len(cutoffs) == 2:
                choose(np.array([beta]), pairs * (reach / 2 + spare * zoom**1.5))
            if miss < -_HOPELESS_DB or (round_ >= 2 and not -0.1 < miss < _HOPELESS_DB):
                break
        return miss, beta, cutoffs

    def attempt(self, taps: int) -> tuple[float, Filter | None]:
        """The best miss in dB at this length, and the filter if it passes the full check."""
        spec, extra = self._spec, list[float]()
        for _ in range(4):
            miss, beta, cutoffs = self._tune(_Probes(spec, taps, extra))
            if miss < max(self._least_miss, 0):
                self._least_miss, self._beta, self._cutoffs = miss, beta, cutoffs
            if miss > 0:
                return miss, None
            values = ideal(cutoffs, self._gains, offsets(taps)) * window_values(
                ("kaiser", beta), taps
            )
            h = Filter.from_ba(values, fs=spec.fs)
            report = spec.check(h)
            if report.ok:
                return miss, h
            extra += [report.ripple_at, report.atten_at, report.peak_at]
        return 0.1, None


def shortest_kaiser(spec: Spec) -> Filter:
    """The shortest Kaiser design found with beta and every cutoff free."""
    estimate = estimate_taps(spec, "kaiser")
    if estimate > _MOST_KAISER_TAPS:
        raise too_long(estimate, _MOST_KAISER_TAPS, "kaiser")
    search, stride = _KaiserSearch(spec), _stride(spec)
    results: dict[int, tuple[float, Filter | None]] = {}

    def passes(taps: int) -> bool:
        if taps not in results:
            results[taps] = search.attempt(taps)
        return results[taps][1] is not None

    def allowed(taps: float) -> int:
        return max(round(taps), 2) | (stride - 1)

    low, high, growth = 1, allowed(estimate), 0.04
    while not passes(high):
        if high > 2 * estimate + 50:
            raise ValueError("no Kaiser window meets spec: raise ripple_db or lower atten_db")
        low, high, growth = high, allowed(high * (1 + growth) + stride), 1.5 * growth
    while high - low > stride:
        middle = max((low + high) / 2, 0.88 * high)
        middle = min(allowed(middle), high - stride)
        low, high = (low, middle) if passes(middle) else (middle, high)
    step = stride * (1 + high // 1000)
    taps = high - step
    while taps >= max(2, high - _PATIENCE * step):
        if passes(taps):
            high = taps
        taps -= step
    best = results[high][1]
    assert best is not None
    return best


def shortest_windowed(spec: Spec, window: Window) -> Filter:
    """The shortest filter with this `window` that meets `spec`, trying every length in turn.

    The cutoffs are those of `kaiser_by_formula`. Lengths are tried up to about twice the window's
    usual need, and at most 2,048; beyond that a ValueError says that the window is the wrong one.

    Parameters
    ----------
    spec
        The specification.
    window
        A name or a tuple, as for `windowed`.

    Returns
    -------
    Filter
        The taps, at ``spec.fs``. It has passed ``spec.check``.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.design import fir
    >>> spec = Spec.lowpass(1000, 1500, 0.5, 50, fs=8000)
    >>> [len(fir.shortest_windowed(spec, window).ba[0]) for window in ("hamming", "blackman")]
    [54, 75]
    """
    usual = math.ceil(window_width(window) / narrowest(spec))
    if usual > _MOST_SCANNED_TAPS:
        raise too_long(usual, _MOST_SCANNED_TAPS, "fixed-window")
    cutoffs, stride = anchored_cutoffs(spec, "passband"), _stride(spec)
    longest = min(2 * usual + 10, _MOST_SCANNED_TAPS)
    for taps in range(1 + stride, longest + 1, stride):
        probes = _Probes(spec, taps, [])
        taper = symmetric_window(window, taps)[taps // 2 :]
        half = ideal(cutoffs / spec.fs, GAINS[spec.kind], probes.k) * taper
        if probes.miss_db(half[None])[0] <= 0:
            h = windowed(spec.kind, taps, cutoffs, window=window, fs=spec.fs)
            if spec.check(h).ok:
                return h
    raise ValueError(
        f"window={window!r} does not meet spec with up to {longest} taps: "
        "use a window with lower sidelobes, or design_filter(spec, 'kaiser')"
    )
