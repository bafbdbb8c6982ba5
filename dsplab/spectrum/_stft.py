"""The short-time Fourier transform, and its inverse by weighted overlap-add."""

import dataclasses
import math
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like, rate_of
from dsplab._windows import Window
from dsplab.spectrum._dtft import bounded, check_room
from dsplab.spectrum._segments import centred_segments, frequencies, transform
from dsplab.spectrum._windows import LONGEST_SEGMENT, analysis_window

Samples = TypeVar("Samples", Signal, Array)

_LEAST_WEIGHT = 1e-10  # dividing by less would magnify round-off over 100,000 times


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class ShortTimeSpectrum(Generic[Samples]):
    """What `stft` returns: the spectra of a signal's segments, and all that `istft` needs.

    It never changes. NumPy reads it as its `values`.

    Attributes
    ----------
    values
        Complex and read-only, shaped ``(len(f), len(t))`` or ``(len(f), len(t), channels)``.
    window
        The values that tapered each segment.
    hop
        Samples from one segment to the next.
    length
        Frames in the signal.
    fs
        The sampling rate.
    first_frame
        The start of the signal, which tells `istft` to give a Signal or an array, real or complex.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.spectrum import istft, stft
    >>> spectrum = stft(np.ones(8), fs=8000, size=4, hop=2)
    >>> spectrum
    ShortTimeSpectrum(3 frequencies, 5 times, size=4, hop=2, fs=8000)
    >>> spectrum.f.tolist()
    [0.0, 2000.0, 4000.0]
    >>> istft(spectrum.with_values(spectrum.values / 2)).round(9).tolist()
    [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]
    """

    values: Array
    window: Array
    hop: int
    length: int
    fs: float
    first_frame: Samples

    def __post_init__(self) -> None:
        self.values.flags.writeable = self.window.flags.writeable = False

    @property
    def f(self) -> Array:
        """The frequency of each row, in the units of `fs`."""
        return frequencies(np.asarray(self.first_frame), len(self.window), self.fs)

    @property
    def t(self) -> Array:
        """The time at the centre of each column's segment, in seconds if `fs` is in hertz."""
        return np.arange(self.values.shape[1]) * self.hop / self.fs

    def with_values(self, values: ArrayLike) -> "ShortTimeSpectrum[Samples]":
        """Other values at these frequencies and times.

        Parameters
        ----------
        values
            Real or complex, in the shape of the present ones.

        Returns
        -------
        ShortTimeSpectrum
            A new one, ready for `istft`.
        """
        changed = check.array("values", values, allow_complex=True)
        if changed.shape != self.values.shape:
            raise ValueError(f"values must have shape {self.values.shape}, not {changed.shape}")
        return dataclasses.replace(self, values=changed.astype(complex))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), tuple(vars(self).values())  # so that copies are read-only too

    def __repr__(self) -> str:
        rows, columns, *channels = self.values.shape
        shape = f"{rows} frequencies, {columns} times" + "".join(f", {n} ch." for n in channels)
        return (
            f"ShortTimeSpectrum({shape}, size={len(self.window)}, hop={self.hop}, fs={self.fs:g})"
        )


@overload
def stft(
    x: Signal,
    *,
    fs: float | None = ...,
    size: int = ...,
    hop: int | None = ...,
    window: Window = ...,
) -> ShortTimeSpectrum[Signal]: ...
@overload
def stft(
    x: ArrayLike,
    *,
    fs: float | None = ...,
    size: int = ...,
    hop: int | None = ...,
    window: Window = ...,
) -> ShortTimeSpectrum[Array]: ...
def stft(
    x: ArrayLike,
    *,
    fs: float | None = None,
    size: int = 512,
    hop: int | None = None,
    window: Window = "hann",
) -> ShortTimeSpectrum[Signal] | ShortTimeSpectrum[Array]:
    """The short-time Fourier transform: the DFT of each tapered segment of `x`.

    Segment m is centred on sample ``m*hop``, and the segments run on until one is centred at or
    past the end. Samples outside `x` count as zero. Each DFT is unscaled, and counts time from the
    first sample of its own segment.

    Parameters
    ----------
    x
        Real or complex samples of any length, or a Signal.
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
    ShortTimeSpectrum
        Its `values` have a row for each frequency in `f` and a column for each time in `t`. `f`
        runs from 0 to ``fs/2``, or for complex `x` ascends from ``-fs/2``.

    See Also
    --------
    scipy.signal.stft : The same values, divided by the sum of the window.
    scipy.signal.ShortTimeFFT : The same with ``phase_shift=None``, from its slice 0 on.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.spectrum import stft
    >>> t = np.arange(800) / 8000
    >>> spectrum = stft(np.sin(2 * np.pi * np.where(t < 0.05, 500, 2000) * t), fs=8000, size=64)
    >>> spectrum.f[np.abs(spectrum.values).argmax(axis=0)][[10, 40]].tolist()
    [500.0, 2000.0]
    """
    fs = rate_of(x, fs)
    samples = bounded(x, fs=fs, allow_complex=True)
    size = check.integer("size", size, 2, LONGEST_SEGMENT)
    hop = max(1, size // 4) if hop is None else check.integer("hop", hop, 1, LONGEST_SEGMENT)
    count = math.ceil((len(samples) - size % 2) / hop) + 1  # the last centre is at or past the end
    check_room(count * size * samples[0].size // 2, "use a larger hop, or an excerpt of x")

    taper = analysis_window(window, size)
    spectra = transform(centred_segments(samples, size, hop, count) * taper, size)
    values = np.moveaxis(spectra, -1, 0)
    return ShortTimeSpectrum(values, taper, hop, len(samples), fs, like(x, samples[:1].copy()))


def istft(spectrum: ShortTimeSpectrum[Samples]) -> Samples:
    """The signal that has this `stft`, or for changed values the nearest in least squares.

    Each segment is transformed back, tapered again and added in at its place. Dividing by the sum
    of the squared windows then undoes both tapers, so the windows need not add up to a constant. A
    window and hop that leave some sample with no weight raise a ValueError.

    Parameters
    ----------
    spectrum
        What `stft` returned, perhaps changed by its `with_values`.

    Returns
    -------
    Signal or Array
        Of the kind, shape and rate that `stft` was given.

    See Also
    --------
    scipy.signal.istft : Needs the window and overlap again, and leaves padding at the end.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab import Signal
    >>> from dsplab.spectrum import istft, stft
    >>> x = Signal(np.random.default_rng(0).normal(size=(1001, 2)), 8000)
    >>> y = istft(stft(x))
    >>> y.fs, np.allclose(y.samples, x.samples)
    (8000.0, True)
    """
    if not isinstance(spectrum, ShortTimeSpectrum):
        raise ValueError(
            "spectrum must be what stft returns; to invert changed values, write "
            "istft(spectrum.with_values(values))"
        )
    taper, hop, size = spectrum.window, spectrum.hop, len(spectrum.window)
    spectra = np.moveaxis(spectrum.values, 0, -1)
    with np.errstate(over="ignore", invalid="ignore"):
        if np.iscomplexobj(spectrum.first_frame):
            pieces: Array = np.fft.ifft(np.fft.ifftshift(spectra, axes=-1))
        else:
            pieces = np.fft.irfft(spectra, size)

        # Tapering again fades out any edges that a change to the values has left.
        end = (len(pieces) - 1) * hop + size
        total, weight = np.zeros((*pieces.shape[1:-1], end), pieces.dtype), np.zeros(end)
        for m, piece in enumerate(pieces):
            total[..., m * hop : m * hop + size] += taper * piece
            weight[m * hop : m * hop + size] += taper**2

        kept = slice(size // 2, size // 2 + spectrum.length)
        if weight[kept].min() <= _LEAST_WEIGHT * weight.max():
            raise ValueError(
                f"this window of {size} samples cannot be inverted at hop={hop}, because some "
                f"samples get next to no weight; give stft a smaller hop or another window"
            )
        samples = (total[..., kept] / weight[kept]).T
    return like(spectrum.first_frame, check.finite(samples, "the values overflow; scale them down"))
