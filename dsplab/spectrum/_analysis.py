"""Spectra scaled for reading: a sinusoid shows its own amplitude."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import rate_of
from dsplab._windows import Window
from dsplab.spectrum._dtft import MAX_VALUES, bounded, check_room
from dsplab.spectrum._segments import batches, centred_segments, frequencies, sides, transform
from dsplab.spectrum._windows import LONGEST_SEGMENT, analysis_window

_FLOOR_DB = -200


def _amplitudes(pieces: Array, taper: Array, size: int) -> Array:
    if abs(taper.sum()) <= 1e-12 * np.abs(taper).sum():
        raise ValueError("window must not sum to 0, since amplitudes are divided by its sum")
    return np.abs(transform(pieces * (taper / taper.sum()), size)) * sides(pieces, size)


def amplitude_spectrum(
    x: ArrayLike, *, fs: float | None = None, window: Window = "hann", size: int | None = None
) -> tuple[Array, Array]:
    """The amplitude of `x` at each frequency: a unit sine on a bin reads 1, as does a constant 1.

    Between bins a tone reads low, by up to 1.4 dB with the Hann window. Padding fills the gaps.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal.
    fs
        The sampling rate: by default a Signal's own, or 1.
    window
        Any that `window` knows, such as ``("kaiser", beta)``, in its periodic form; or ``len(x)``
        values.
    size
        The points of the DFT, ``len(x)`` by default. More pads `x` with zeros.

    Returns
    -------
    f
        Frequencies from 0 to ``fs/2``. For complex `x` they ascend from ``-fs/2``, and a unit
        complex exponential reads 1.
    amplitude
        In the units of `x`, with a column for each channel.

    See Also
    --------
    scipy.signal.periodogram : With ``scaling="spectrum"``, power: a unit sine reads 0.5.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.spectrum import amplitude_spectrum
    >>> t = np.arange(80) / 8000
    >>> f, amplitude = amplitude_spectrum(3 * np.exp(-2j * np.pi * 1000 * t), fs=8000)
    >>> print(f[amplitude.argmax()], amplitude.max().round(9))
    -1000.0 3.0
    """
    fs = rate_of(x, fs)
    samples = bounded(x, fs=fs, allow_complex=True)
    size = len(samples) if size is None else check.integer("size", size, len(samples), MAX_VALUES)
    check_room(size * samples[0].size, "use a smaller size, or an excerpt of x")
    taper = analysis_window(window, len(samples))
    return frequencies(samples, size, fs), _amplitudes(samples.T, taper, size).T


def spectrogram(
    x: ArrayLike,
    *,
    fs: float | None = None,
    size: int = 512,
    hop: int | None = None,
    window: Window = "hann",
) -> tuple[Array, Array, Array]:
    """The level of `x` in dB against time and frequency, for drawing.

    Each column is the `amplitude_spectrum` of the segment centred on its time, so a unit sine reads
    0 dB; silence reads -200 dB. Samples outside `x` count as zero. To keep the phases, use `stft`.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal. The powers of several channels are averaged.
    fs
        The sampling rate: by default a Signal's own, or 1.
    size
        Samples in a segment, from 2 to ``2**20``.
    hop
        Samples from one segment to the next, a quarter of `size` by default.
    window
        Any that `window` knows, in its periodic form; or `size` values.

    Returns
    -------
    t
        Times from 0, in seconds if `fs` is in hertz.
    f
        Frequencies from 0 to ``fs/2``, or for complex `x` ascending from ``-fs/2``.
    level
        In dB, shaped ``(len(f), len(t))``.

    See Also
    --------
    scipy.signal.spectrogram : Returns `f` first, and a power density instead of dB.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.spectrum import spectrogram
    >>> x = 0.1 * np.sin(2 * np.pi * 1000 * np.arange(800) / 8000)
    >>> t, f, level = spectrogram(x, fs=8000, size=64)
    >>> print(t[10], f[level[:, 10].argmax()], level[:, 10].max().round(6))
    0.02 1000.0 -20.0
    """
    fs = rate_of(x, fs)
    samples = bounded(x, fs=fs, allow_complex=True)
    size = check.integer("size", size, 2, LONGEST_SEGMENT)
    hop = max(1, size // 4) if hop is None else check.integer("hop", hop, 1, MAX_VALUES)
    taper = analysis_window(window, size)
    t, f = np.arange(0, len(samples), hop) / fs, frequencies(samples, size, fs)
    check_room(len(t) * len(f), "use a larger hop, or an excerpt of x")

    channels = samples.reshape(len(samples), -1).T
    power = np.zeros((len(t), len(f)))
    for channel in channels:
        pieces = centred_segments(channel, size, hop, len(t))
        for some in batches(pieces):
            power[some] += _amplitudes(pieces[some], taper, size) ** 2
    return t, f, 10 * np.log10(np.maximum(power.T / len(channels), 10 ** (_FLOOR_DB / 10)))
