"""Recursive filter design: analog prototypes, maps from s to z, equalizers and fitting.

For a given order and cutoff, call `butterworth`, `chebyshev1`, `chebyshev2` or `elliptic`. To meet
a specification, use `dsplab.design_filter`, or `meet` for more say in how.

Digital frequencies are in the units of `fs`, and analog ones in rad/s. `ripple_db` and `atten_db`
are positive losses; `gain_db` and `edge_db` are signed gains.
"""

from dsplab.design.iir._analog import AnalogFilter, substitute
from dsplab.design.iir._bilinear import bilinear, prewarp
from dsplab.design.iir._classical import butterworth, chebyshev1, chebyshev2, elliptic
from dsplab.design.iir._equalizers import (
    Band,
    band_edges,
    comb,
    comb_equalizer,
    first_order,
    notch,
    parametric,
    peak,
    shelf,
)
from dsplab.design.iir._invariance import impulse_invariant
from dsplab.design.iir._measure import crossings, gain_range
from dsplab.design.iir._plan import Plan, analog_plan, meet, plan
from dsplab.design.iir._prony import prony
from dsplab.design.iir._prototypes import convert_loss, exact_order, prototype

__all__ = [
    "AnalogFilter",
    "Band",
    "Plan",
    "analog_plan",
    "band_edges",
    "bilinear",
    "butterworth",
    "chebyshev1",
    "chebyshev2",
    "comb",
    "comb_equalizer",
    "convert_loss",
    "crossings",
    "elliptic",
    "exact_order",
    "first_order",
    "gain_range",
    "impulse_invariant",
    "meet",
    "notch",
    "parametric",
    "peak",
    "plan",
    "prewarp",
    "prony",
    "prototype",
    "shelf",
    "substitute",
]
