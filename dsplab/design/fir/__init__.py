"""Linear-phase FIR design: windows, frequency sampling and the Remez exchange.

Designs come back as a `Filter`, whose taps are ``h.ba[0]``. To meet a specification without
choosing a length, use `dsplab.design_filter`.
"""

from dsplab.design.fir._equiripple import RemezStep, equiripple, remez_steps
from dsplab.design.fir._formulas import (
    decibels,
    deviations,
    estimate_taps,
    kaiser_for_spectrum,
    kaiser_parameters,
)
from dsplab.design.fir._linear_phase import amplitude, comb, complete_zeros, linear_phase_type
from dsplab.design.fir._sampling import frequency_sampling, sample_frequencies, tune_transition
from dsplab.design.fir._window_search import shortest_windowed
from dsplab.design.fir._windows import kaiser_by_formula, multiband, windowed

__all__ = [
    "RemezStep",
    "amplitude",
    "comb",
    "complete_zeros",
    "decibels",
    "deviations",
    "equiripple",
    "estimate_taps",
    "frequency_sampling",
    "kaiser_by_formula",
    "kaiser_for_spectrum",
    "kaiser_parameters",
    "linear_phase_type",
    "multiband",
    "remez_steps",
    "sample_frequencies",
    "shortest_windowed",
    "tune_transition",
    "windowed",
]
