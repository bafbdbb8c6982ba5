"""The DFT as evenly spaced samples of the DTFT, whatever the length of the record."""

from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._signal import Signal, like
from dsplab.spectrum._dtft import MAX_VALUES, check_room, record, warn_if_fs_is_missing


def wrapped(samples: Array, size: int) -> Array:
    """`wrap` for checked samples."""
    size = check.integer("size", size, 1, MAX_VALUES)
    check_room(size * samples[0].size, "use a smaller size")
    blocks = np.zeros((-(-len(samples) // size) * size, *samples.shape[1:]), samples.dtype)
    blocks[: len(samples)] = samples
    return blocks.reshape(-1, size, *samples.shape[1:]).sum(axis=0)


@overload
def wrap(x: Signal, size: int) -> Signal: ...
@overload
def wrap(x: ArrayLike, size: int) -> Array: ...
def wrap(x: ArrayLike, size: int) -> Array | Signal:
    """Cut `x` into blocks of `size` samples and add them up; a short `x` is padded with zeros.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal.
    size
        Samples in a block, from 1 to ``2**26``.

    Returns
    -------
    Signal or Array
        `size` frames, with the same `size`-point DFT as `x`. A Signal gives a Signal.

    Examples
    --------
    >>> from dsplab.spectrum import wrap
    >>> wrap([1, 2, 3, 10, 20], 3).tolist()
    [11.0, 22.0, 3.0]
    """
    return like(x, wrapped(record(x), size))


def dft(x: ArrayLike | Filter, size: int | None = None) -> Array:
    """The DTFT of all of `x` at the `size` frequencies ``k·fs/size``.

    ``numpy.fft.ifft`` inverts this, and returns ``wrap(x, size)``.

    Parameters
    ----------
    x
        Real or complex samples, a Signal or an FIR Filter.
    size
        The number of bins, from 1 to ``2**26``; by default ``len(x)``.

    Returns
    -------
    Array
        `size` complex values, with a column for each channel.

    See Also
    --------
    numpy.fft.fft : Cuts a record longer than `size` short, where this wraps it.

    Examples
    --------
    >>> from dsplab.spectrum import dft
    >>> dft([1, 2, 3, 4], 2).real.tolist()
    [10.0, -2.0]
    """
    samples = record(x)
    return np.fft.fft(wrapped(samples, len(samples) if size is None else size), axis=0)


def twiddles(size: int) -> Array:
    """The powers 0 to ``size - 1`` of ``W = exp(-2πj/size)``, with 1, -j, -1 and j exact."""
    quarters, rest = np.divmod(4 * np.arange(size), size)
    return np.array([1, -1j, -1, 1j])[quarters] * np.exp(-0.5j * np.pi * rest / size) + 0.0


def dft_matrix(size: int, length: int | None = None) -> Array:
    """The matrix A for which ``A @ x`` is ``dft(x, size)``.

    Parameters
    ----------
    size
        The number of bins.
    length
        The number of samples, `size` by default. Their product is at most ``2**26``.

    Returns
    -------
    Array
        The entries ``W**(k*n)`` with ``W = exp(-2πj/size)``, shaped ``(size, length)``.

    See Also
    --------
    scipy.linalg.dft : The square matrix.

    Examples
    --------
    >>> from dsplab.spectrum import dft_matrix
    >>> dft_matrix(2, 3).real.tolist()
    [[1.0, 1.0, 1.0], [1.0, -1.0, 1.0]]
    """
    size = check.integer("size", size, 1, MAX_VALUES)
    length = size if length is None else check.integer("length", length, 1, MAX_VALUES)
    check_room(size * length, "use a smaller size or length, or dft itself")
    return twiddles(size)[np.outer(np.arange(size), np.arange(length)) % size]


def bin_index(f: ArrayLike, size: int, *, fs: float = 1) -> Array:
    """Where `f` falls among the bins of a DFT. Negative frequencies land in the upper half.

    Parameters
    ----------
    f
        One frequency or an array of them, in the units of `fs`.
    size
        The number of bins.
    fs
        The sampling rate.

    Returns
    -------
    Array
        Fractional indices from 0 up to, not at, `size`, in the shape of `f`.

    See Also
    --------
    numpy.fft.fftfreq : From bins to frequencies.

    Examples
    --------
    >>> from dsplab.spectrum import bin_index
    >>> bin_index([1000, 1250, -1000], 16, fs=8000).tolist()
    [2.0, 2.5, 14.0]
    """
    size, fs = check.integer("size", size, 1, 2**53), check.positive("fs", fs)
    points = check.array("f", f)
    warn_if_fs_is_missing(points, fs)
    index = np.mod(points, fs) / fs * size
    return np.where(index < size, index, 0)[()]


class FourierSeries(NamedTuple):
    """The sinusoids at harmonics 0, 1, … up to half the period.

    Attributes
    ----------
    cos
        The amplitude of the cosine at each harmonic. The first is the mean.
    sin
        The amplitude of the sine at each harmonic.

    Examples
    --------
    >>> from dsplab.spectrum import fourier_series
    >>> fourier_series([3, 2, 1, 2]).cos.tolist()
    [2.0, 1.0, 0.0]
    """

    cos: Array
    sin: Array


def fourier_series(period: ArrayLike) -> FourierSeries:
    """The sinusoids that add up to a real periodic signal, given the N samples of one `period`.

    Sample n is the sum over m of ``cos[m]·cos(2πmn/N) + sin[m]·sin(2πmn/N)``. If the samples came
    from an analog wave, each amplitude includes every harmonic that aliases to m.

    Parameters
    ----------
    period
        N real samples, or a Signal.

    Returns
    -------
    FourierSeries
        ``N//2 + 1`` amplitudes of each kind, with a column for each channel.

    See Also
    --------
    numpy.fft.rfft : The same information, unscaled, as complex numbers.

    Examples
    --------
    >>> from dsplab.spectrum import fourier_series
    >>> fourier_series([0, 5, 0, -5]).sin.tolist()
    [0.0, 5.0, 0.0]
    """
    samples = record(period, "period", allow_complex=False)
    phasors = np.fft.rfft(samples, axis=0) / len(samples)
    phasors[1 : (len(samples) + 1) // 2] *= 2
    return FourierSeries(phasors.real + 0.0, 0.0 - phasors.imag)
