"""Filter design: `design_filter` meets a specification; `fir` and `iir` hold the methods."""

import importlib

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab._spec import Spec

__all__ = ["design_filter"]

_FAMILIES = {
    "kaiser": "fir",
    "equiripple": "fir",
    "butterworth": "iir",
    "chebyshev1": "iir",
    "chebyshev2": "iir",
    "elliptic": "iir",
}


def design_filter(spec: Spec, method: str) -> Filter:
    """A filter that meets `spec`, as short or as low in order as `method` can make it.

    `method` is ``"kaiser"`` or ``"equiripple"`` for a linear-phase FIR filter, or
    ``"butterworth"``, ``"chebyshev1"``, ``"chebyshev2"`` or ``"elliptic"`` for an IIR one.
    Every result has passed ``spec.check``. A specification that cannot be met within the
    method's limits raises a ValueError that says what to relax.

    FIR limits apply to `fir.estimate_taps`: 16,384 for Kaiser and 4,096 for equiripple designs,
    which take seconds there. An equiripple design uses all the room that `spec` gives: where one
    transition is much the wider, it may hold lobes as high as the passband, though never higher.
    Narrow that transition for a clean slope.
    """
    if not isinstance(spec, Spec):
        raise ValueError(f"spec must be a Spec, such as Spec.lowpass(...), not {spec!r:.60}")
    family = _FAMILIES[check.one_of("method", method, _FAMILIES)]
    h = importlib.import_module(f"dsplab.design.{family}").meet(spec, method)
    report = spec.check(h)
    if not report.ok:
        raise ValueError(
            f"the {method} design misses spec in double precision ({'. '.join(report.problems)}): "
            "widen the transition, raise ripple_db or lower atten_db"
        )
    return h
