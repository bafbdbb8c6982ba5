"""The Remez exchange at its plainest, for reading. `_exchange.py` is its tuned twin.

A symmetric filter of 2M + 1 taps has the amplitude ``A(f) = Σ c[m]·cos(2πfm)``, m from 0 to M.
It is the best one exactly when its weighted error reaches its greatest size at M + 2 frequencies,
with alternating signs.
"""

import numpy as np

from dsplab._checks import Array


def plain_remez(taps: int, f: Array, wanted: Array, weight: Array) -> Array:
    """The odd number of `taps` whose amplitude is nearest to `wanted` on the grid `f`.

    `f` ascends through the bands, in cycles per sample. `wanted` and `weight` are as long as it.
    """
    count = taps // 2 + 2
    cosines = np.cos(2 * np.pi * np.outer(f, np.arange(count - 1)))
    signs = (-1) ** np.arange(count)
    extremals = np.linspace(0, len(f) - 1, count).astype(int)  # a first guess, as indices into f
    for _ in range(100):
        # Level: find the c and δ that make the error δ, -δ, δ, … at the extremals.
        equations = np.column_stack([cosines[extremals], signs / weight[extremals]])
        *c, delta = np.linalg.solve(equations, wanted[extremals])
        error = weight * (wanted - cosines @ c)
        if np.abs(error).max() <= abs(delta) * (1 + 1e-6):
            side = np.array(c[1:]) / 2  # each cosine is a pair of taps
            return np.concatenate([side[::-1], [c[0]], side])
        # Exchange: move the extremals to where the error is worst.
        extremals = _alternating_peaks(error, abs(delta), count)
    raise ValueError("the exchange does not settle; use fewer taps or a finer grid")


def _alternating_peaks(error: Array, least: float, count: int) -> Array:
    """The indices of `count` peaks that alternate in sign, each about `least` or more in size."""
    peaks: list[int] = []
    for index in np.flatnonzero(np.abs(error) >= 0.99 * least).tolist():
        if not peaks or error[index] * error[peaks[-1]] < 0:
            peaks.append(index)
        elif abs(error[index]) > abs(error[peaks[-1]]):
            peaks[-1] = index
    while len(peaks) > count:  # dropping an end keeps the alternation
        peaks.pop(0 if abs(error[peaks[0]]) < abs(error[peaks[-1]]) else -1)
    return np.array(peaks)
