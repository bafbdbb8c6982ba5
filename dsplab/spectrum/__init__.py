"""Spectra of finite records."""

from dsplab.spectrum._analysis import amplitude_spectrum, spectrogram
from dsplab.spectrum._dtft import dtft
from dsplab.spectrum._windows import Lobes, lobes, record_length, window

__all__ = ["Lobes", "amplitude_spectrum", "dtft", "lobes", "record_length", "spectrogram", "window"]
