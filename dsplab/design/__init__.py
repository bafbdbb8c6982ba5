"""Filter design: `design_filter` meets a specification; `fir` and `iir` hold the methods."""

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab._spec import Spec

__all__ = ["design_filter"]

_METHODS = ("kaiser", "equiripple", "butterworth", "chebyshev1", "chebyshev2", "elliptic")


def _designed(spec: Spec, method: str) -> Filter:
    """Imports only the half of the package that `method` needs."""
    if method == "kaiser":
        from dsplab.design.fir._window_search import shortest_kaiser

        return shortest_kaiser(spec)
    if method == "equiripple":
        from dsplab.design.fir._equiripple_search import shortest_equiripple

        return shortest_equiripple(spec)
    from dsplab.design.iir import meet

    return meet(spec, method)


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
        raise ValueError(
            f"spec must be a Spec, such as Spec.lowpass(...), not {spec!r:.60}; for a given order "
            "and cutoff, use dsplab.design.iir.butterworth(4, 1000, fs=8000) or fir.windowed"
        )
    h = _designed(spec, check.one_of("method", method, _METHODS))
    report = spec.check(h)
    if not report.ok:
        raise ValueError(
            f"the {method} design misses spec in double precision ({'. '.join(report.problems)}): "
            "widen the transition, raise ripple_db or lower atten_db"
        )
    return h
