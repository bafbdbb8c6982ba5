"""Frequency sampling: the filter whose amplitude passes through given values."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._extremes import band_grid, centred_response
from dsplab._filter import Filter
from dsplab._windows import Window
from dsplab.design.fir._linear_phase import MOST_FORMULA_TAPS, forced_nulls, null_error
from dsplab.design.fir._windows import symmetric_window

_MOST_FREE = 16
_MOST_TUNED_TAPS = 1024


def sample_frequencies(taps: int, *, half_bin: bool = False, fs: float = 1) -> Array:
    """The frequencies at which `frequency_sampling` sets the amplitude.

    Parameters
    ----------
    taps
        The filter's length, from 2 to 100,001.
    half_bin
        Sample at ``(k + 1/2)·fs/taps``, not at ``k·fs/taps``.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Array
        The frequencies up to ``fs/2``, ascending, in the units of `fs`.

    See Also
    --------
    numpy.fft.rfftfreq : The same without `half_bin`, given ``1/fs``.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> fir.sample_frequencies(8, fs=8000).tolist()
    [0.0, 1000.0, 2000.0, 3000.0, 4000.0]
    """
    count = check.integer("taps", taps, 2, MOST_FORMULA_TAPS)
    return np.arange(bool(half_bin), count + 1, 2) / (2 * count) * check.positive("fs", fs)


def _samples(taps: int, amplitudes: ArrayLike, antisymmetric: bool, half_bin: bool) -> Array:
    f = sample_frequencies(taps, half_bin=half_bin)
    values = check.vector("amplitudes", amplitudes)
    if len(values) != len(f) or np.abs(values).max() > 1e100:
        raise ValueError(
            f"amplitudes must be {len(f)} values within ±1e100, one for each of "
            f"sample_frequencies({taps}, half_bin={half_bin}); there are {len(values)}"
        )
    for null in forced_nulls(taps, antisymmetric):
        if (np.abs(values[f == null]) > 1e-12 * np.abs(values).max()).any():
            raise null_error(taps, antisymmetric, null)
    return values


def _taps(count: int, values: Array, antisymmetric: bool, half_bin: bool) -> Array:
    """The method itself: give each sample its linear phase, and take the inverse DFT."""
    f = sample_frequencies(count, half_bin=half_bin)
    # Each sample also stands for its mirror image at -f, except those that are their own.
    mirrored = np.where((f == 0) | (f == 0.5), 1, 2) * values
    delay = (count - 1) / 2
    spectrum = mirrored * np.exp(-2j * np.pi * f * delay)
    # The inverse DFT takes the first sample to be at 0 Hz, so shift it up to f[0].
    summed = np.fft.ifft(spectrum, count) * np.exp(2j * np.pi * f[0] * np.arange(count))
    taps = (1j * summed if antisymmetric else summed).real
    return (taps + (-1 if antisymmetric else 1) * taps[::-1]) / 2  # symmetric to the last bit


def frequency_sampling(
    taps: int,
    amplitudes: ArrayLike,
    *,
    antisymmetric: bool = False,
    half_bin: bool = False,
    window: Window = "rectangular",
    fs: float = 1,
) -> Filter:
    """The linear-phase filter whose `amplitude` is `amplitudes` at the `sample_frequencies`.

    `_taps`, in this function's file, is the method in a few lines.

    Parameters
    ----------
    taps
        The length, from 2 to 100,001.
    amplitudes
        A signed linear gain for each of the `sample_frequencies`. Those at which the symmetry
        forces a null are listed too, and must be 0.
    antisymmetric
        Give a positive sample the gain +j, so that a Hilbert transformer takes negative ones.
    half_bin
        Sample at ``(k + 1/2)·fs/taps``, not at ``k·fs/taps``.
    window
        As for `windowed`. Any but "rectangular" smooths the response, which then misses the
        samples.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Linear phase; the taps are ``h.ba[0]``.

    See Also
    --------
    scipy.signal.firwin2 : Samples a curve far more finely, then windows, so it meets no sample
        exactly.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> h = fir.frequency_sampling(9, [1, 1, 0.4, 0, 0], fs=9000)
    >>> fir.amplitude(h, [1000, 2000, 3500]).round(3).tolist()  # the last is between samples
    [1.0, 0.4, 0.002]
    """
    count = check.integer("taps", taps, 2, MOST_FORMULA_TAPS)
    values = _samples(count, amplitudes, bool(antisymmetric), half_bin)
    return Filter.from_ba(
        _taps(count, values, antisymmetric, half_bin) * symmetric_window(window, count), fs=fs
    )


def tune_transition(
    taps: int,
    amplitudes: ArrayLike,
    free: ArrayLike,
    *,
    antisymmetric: bool = False,
    half_bin: bool = False,
) -> Array:
    """A copy of `amplitudes`, with those at the indices `free` chosen for the deepest stopband.

    A stopband is a run of two or more zero samples that are not free, with all that lies between
    them. The amplitude is linear in the samples, so linear programming finds the true optimum.

    Parameters
    ----------
    taps
        The length, from 2 to 1,024.
    amplitudes, antisymmetric, half_bin
        As for `frequency_sampling`.
    free
        Up to 16 indices into `amplitudes`; not frequencies.

    Returns
    -------
    Array
        The amplitudes to give to `frequency_sampling`.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> tuned = fir.tune_transition(15, [1, 1, 1, 0, 0, 0, 0, 0], free=[3])
    >>> tuned.round(2).tolist()
    [1.0, 1.0, 1.0, 0.41, 0.0, 0.0, 0.0, 0.0]
    """
    from scipy.optimize import linprog

    count = check.integer("taps", taps, 2, _MOST_TUNED_TAPS)
    values = _samples(count, amplitudes, bool(antisymmetric), half_bin).copy()
    f = sample_frequencies(count, half_bin=half_bin)
    listed = check.vector("free", free).tolist()
    chosen = sorted({check.integer("each of free", k, 0, len(values) - 1) for k in listed})
    if len(chosen) > _MOST_FREE or np.isin(f[chosen], forced_nulls(count, antisymmetric)).any():
        raise ValueError(f"free must be at most {_MOST_FREE} indices, none at a forced null")
    stopped = values == 0
    stopped[chosen], values[chosen] = False, 0
    runs = np.flatnonzero(np.diff(np.r_[False, stopped, False])).reshape(-1, 2)
    reach = np.r_[0, f[1:-1], 0.5]  # the outermost samples stand for the ends of the axis
    grids = [band_grid((reach[a], reach[b - 1]), count, density=24) for a, b in runs if b - a > 1]
    if not grids or not values.any():
        raise ValueError("amplitudes needs a fixed sample that is not 0, and two zeros in a row")

    def leak(samples: Array) -> Array:
        own = _taps(count, samples, antisymmetric, half_bin)
        response = centred_response(own)(np.concatenate(grids))
        return response.imag if antisymmetric else response.real

    # With orthonormal columns and the least-squares part removed, every number is near 1, so the
    # solver's tolerance does not limit the depth.
    basis, triangle = np.linalg.qr(np.column_stack([leak(np.eye(len(f))[k]) for k in chosen]))
    fixed = leak(values)
    start = -basis.T @ fixed
    rest = fixed + basis @ start
    size = max(np.abs(rest).max(), 1e-300)
    rows = np.column_stack([np.vstack([basis, -basis]), -np.ones(2 * len(rest))])
    cost = np.r_[np.zeros(len(chosen)), 1]
    result = linprog(cost, A_ub=rows, b_ub=np.r_[-rest, rest] / size, bounds=(None, None))
    if not result.success:
        raise ValueError("free has too many samples for so small a stopband; list fewer")
    values[chosen] = np.linalg.lstsq(triangle, start + size * result.x[:-1])[0]
    return values
