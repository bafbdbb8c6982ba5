"""Spectra scaled for reading: a sinusoid shows its own amplitude."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import rate_of
from dsplab.spectrum._dtft import MAX_VALUES, bounded, check_room
from dsplab.spectrum._windows import named_window

_FLOOR_DB = -200


def _amplitudes(frames: Array, taper: Array, size: int) -> Array:
    """One-sided amplitudes along the last axis. DC and fs/2 have no mirror image to add."""
    from scipy import fft

    amplitude = np.abs(fft.rfft(frames * (taper / taper.sum()), size))
    amplitude[..., 1 : (size + 1) // 2] *= 2
    return amplitude


def amplitude_spectrum(
    x: ArrayLike, *, fs: float | None = None, window: str = "hann", size: int | None = None
) -> tuple[Array, Array]:
    """Frequencies from 0 to ``fs/2``, and the amplitude of the real signal `x` at each.

    A unit sine that falls on a bin reads 1, and so does a constant 1. Between bins a tone reads
    low, by up to 1.4 dB with the Hann window; a `size` above ``len(x)`` pads with zeros and so
    fills the gaps. `window` is a name that `window` knows, used in its periodic form. `fs`
    defaults to the rate of a Signal, or to 1. Each channel gives a column.
    """
    fs = rate_of(x, fs)
    samples = bounded(x, fs=fs)
    size = len(samples) if size is None else check.integer("size", size, len(samples), MAX_VALUES)
    check_room(size * samples[0].size, "use a smaller size, or an excerpt of x")
    taper = named_window("window", window, len(samples), periodic=True)
    return np.arange(size // 2 + 1) / size * fs, _amplitudes(samples.T, taper, size).T


def spectrogram(
    x: ArrayLike,
    *,
    fs: float | None = None,
    size: int = 512,
    hop: int | None = None,
    window: str = "hann",
) -> tuple[Array, Array, Array]:
    """Times, frequencies and levels in dB, shaped ``(len(f), len(t))``, of the real signal `x`.

    Each column is the `amplitude_spectrum` of `size` samples centred on its time, so a unit sine
    reads 0 dB; silence reads -200 dB. Columns start at time 0 and are `hop` samples apart, a
    quarter of `size` by default. Samples outside `x` count as zero. The powers of several
    channels are averaged. `fs` defaults to the rate of a Signal, or to 1.
    """
    fs = rate_of(x, fs)
    samples = bounded(x, fs=fs)
    size = check.integer("size", size, 2, 1 << 20)
    hop = max(1, size // 4) if hop is None else check.integer("hop", hop, 1, MAX_VALUES)
    taper = named_window("window", window, size, periodic=True)
    centres, bins = np.arange(0, len(samples), hop), np.arange(size // 2 + 1)
    check_room(len(centres) * len(bins), "use a larger hop, or an excerpt of x")

    channels = samples.reshape(len(samples), -1).T
    power = np.zeros((len(centres), len(bins)))
    step = max(1, (1 << 17) // size)
    for channel in channels:
        frames = sliding_window_view(np.pad(channel, (size // 2, (size - 1) // 2)), size)[::hop]
        for start in range(0, len(frames), step):
            some = slice(start, start + step)
            power[some] += _amplitudes(frames[some], taper, size) ** 2
    level = 10 * np.log10(np.maximum(power.T / len(channels), 10 ** (_FLOOR_DB / 10)))
    return centres / fs, bins / size * fs, level
