"""Spectra of finite records: windows, the DTFT, DFT, FFT and STFT, and fast convolution.

Frequencies are in the units of `fs`. A record starts at n = 0, and channels are columns. The
forward transforms carry no scale factor, as in NumPy. A result holds at most ``2**26`` values.
"""

from dsplab.spectrum._analysis import amplitude_spectrum, spectrogram
from dsplab.spectrum._convolution import (
    OverlapSave,
    best_block_size,
    block_cost,
    circular_convolve,
    estimate_response,
)
from dsplab.spectrum._dft import FourierSeries, bin_index, dft, dft_matrix, fourier_series, wrap
from dsplab.spectrum._dtft import dtft
from dsplab.spectrum._fft import Butterflies, bit_reversed, butterflies, fft_cost, fft_stages
from dsplab.spectrum._stft import ShortTimeSpectrum, istft, stft
from dsplab.spectrum._welch import welch
from dsplab.spectrum._windows import Lobes, lobes, record_length, window

__all__ = [
    "Butterflies",
    "FourierSeries",
    "Lobes",
    "OverlapSave",
    "ShortTimeSpectrum",
    "amplitude_spectrum",
    "best_block_size",
    "bin_index",
    "bit_reversed",
    "block_cost",
    "butterflies",
    "circular_convolve",
    "dft",
    "dft_matrix",
    "dtft",
    "estimate_response",
    "fft_cost",
    "fft_stages",
    "fourier_series",
    "istft",
    "lobes",
    "record_length",
    "spectrogram",
    "stft",
    "welch",
    "window",
    "wrap",
]
