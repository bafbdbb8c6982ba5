"""The standard pictures of signals and filters, one call each, drawn with matplotlib.

Each function draws on `ax`, or on a new figure, and returns the axes. Curves drawn on the same axes
take different colours. In a notebook a new figure follows the page's theme and width.

A filter `h` is any of these:

- a `Filter`, or a `Realization` or `FixedFilter`, which shows the coefficients in use;
- an FIR filter's taps: an array, a one-channel `Signal` or a `Sequence`;
- a `Transform` or an `Exponential`;
- a linear effect, such as a `Comb`;
- an `AnalogFilter`, whose frequencies are in rad/s.

Digital frequencies are in the units of ``fs`` and include the Nyquist frequency. The picture of an
unstable filter says so.

Every function takes `title`, `xlim` and `ylim`. A curve takes a `label` for the legend, a `role`
for its colour ("input", "output", "error", "spec", "filter", "samples", "guide" or a number), and
any property of a matplotlib line, such as `color` or `linestyle`.
"""

from dsplab.plot._filters import delay, impulse, magnitude, phase, pole_zero, step
from dsplab.plot._signals import density, spectrogram, spectrum, waveform

__all__ = [
    "delay",
    "density",
    "impulse",
    "magnitude",
    "phase",
    "pole_zero",
    "spectrogram",
    "spectrum",
    "step",
    "waveform",
]
