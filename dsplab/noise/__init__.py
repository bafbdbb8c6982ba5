"""Random signals: correlation, power spectra, filtered noise and noise generators.

Power spectra are two-sided and do not depend on the sampling rate: white noise of variance σ² has
height σ², and the mean of a spectrum over the Nyquist interval is the signal's power.

A generator's `seed` is a whole number or a NumPy generator. Pass a `Congruential` instead to draw
from its stream.
"""

from dsplab.noise._coloured import PinkNoise, SlowNoise, pink_filter
from dsplab.noise._congruential import Congruential
from dsplab.noise._estimates import correlation, output_variance, periodogram

__all__ = [
    "Congruential",
    "PinkNoise",
    "SlowNoise",
    "correlation",
    "output_variance",
    "periodogram",
    "pink_filter",
]
