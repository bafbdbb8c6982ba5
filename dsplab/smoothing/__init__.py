"""Noise reduction: smoothers, notches and combs, signal averaging and polynomial fits.

The noise reduction ratio of any filter is `Filter.noise_gain`, and its price in time is
`dsplab.placement.settling_time`. Notches and combs of a given width are `dsplab.design.iir.notch`
and `dsplab.design.iir.comb`.
"""

from dsplab.smoothing._averaging import average_sweeps, heartbeat
from dsplab.smoothing._filters import complement, moving_average, notches, one_pole, stretch
from dsplab.smoothing._savgol import SavgolMatrices, savgol, savgol_matrices, savgol_weights
from dsplab.smoothing._video import Raster

__all__ = [
    "Raster",
    "SavgolMatrices",
    "average_sweeps",
    "complement",
    "heartbeat",
    "moving_average",
    "notches",
    "one_pole",
    "savgol",
    "savgol_matrices",
    "savgol_weights",
    "stretch",
]
