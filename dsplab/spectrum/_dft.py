"""The DFT as evenly spaced samples of the DTFT, whatever the length of the record."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import like
from dsplab.spectrum._dtft import MAX_VALUES, bounded, check_room


def wrapped(samples: Array, size: int) -> Array:
    """`wrap` for checked samples."""
    size = check.integer("size", size, 1, MAX_VALUES)
    check_room(size * samples[0].size, "use a smaller size")
    blocks = np.zeros((-(-len(samples) // size) * size, *samples.shape[1:]), samples.dtype)
    blocks[: len(samples)] = samples
    return blocks.reshape(-1, size, *samples.shape[1:]).sum(axis=0)


def wrap(x: ArrayLike, size: int) -> Any:
    """Cut `x` into blocks of `size` samples and add them up; a short `x` is padded with zeros."""
    return like(x, wrapped(bounded(x, allow_complex=True), size))


def dft(x: ArrayLike, size: int | None = None) -> Array:
    """The DTFT of all of `x` at the `size` frequencies ``k·fs/size``; by default ``len(x)``.

    A record longer than `size` is wrapped, where ``numpy.fft.fft(x, size)`` would cut it short.
    ``numpy.fft.ifft`` inverts this, and returns ``wrap(x, size)``. Each channel gives a column.
    """
    samples = bounded(x, allow_complex=True)
    return np.fft.fft(wrapped(samples, len(samples) if size is None else size), axis=0)


def twiddles(size: int) -> Array:
    """The powers 0 to ``size - 1`` of ``W = exp(-2πj/size)``, with 1, -j, -1 and j exact."""
    quarters, rest = np.divmod(4 * np.arange(size), size)
    return np.array([1, -1j, -1, 1j])[quarters] * np.exp(-0.5j * np.pi * rest / size) + 0.0


def dft_matrix(size: int, length: int | None = None) -> Array:
    """The matrix A, shaped ``(size, length)``, for which ``A @ x`` is ``dft(x, size)``.

    Its entries are ``W**(k*n)`` with ``W = exp(-2πj/size)``. It is square by default.
    """
    size = check.integer("size", size, 1, MAX_VALUES)
    length = size if length is None else check.integer("length", length, 1, MAX_VALUES)
    check_room(size * length, "use a smaller size or length, or dft itself")
    return twiddles(size)[np.outer(np.arange(size), np.arange(length)) % size]


def bin_index(f: ArrayLike, size: int, *, fs: float = 1) -> Any:
    """Where `f` falls among the bins of a DFT: a fractional index from 0 up to, not at, `size`.

    Negative frequencies land in the upper half. ``numpy.fft.fftfreq`` goes the other way.
    """
    size, fs = check.integer("size", size, 1, 2**53), check.positive("fs", fs)
    index = np.mod(check.array("f", f), fs) / fs * size
    return np.where(index < size, index, 0)[()]


class FourierSeries(NamedTuple):
    """The amplitudes of the cosine and of the sine at harmonics 0, 1, … up to half the period."""

    cos: Array
    sin: Array


def fourier_series(period: ArrayLike) -> FourierSeries:
    """The sinusoids that add up to a real periodic signal, given the N samples of one `period`.

    Sample n is the sum over m of ``cos[m]·cos(2πmn/N) + sin[m]·sin(2πmn/N)``. If the samples came
    from an analog wave, each amplitude includes every harmonic that aliases to m.
    """
    samples = bounded(period, "period")
    phasors = np.fft.rfft(samples, axis=0) / len(samples)
    phasors[1 : (len(samples) + 1) // 2] *= 2
    return FourierSeries(phasors.real + 0.0, 0.0 - phasors.imag)
