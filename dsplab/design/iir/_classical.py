"""The four classical families by order and cutoff: prewarp, transform the prototype, map to z."""

import math

from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab._levels import db
from dsplab._units import below_nyquist, warn_if_fraction, warn_if_linear
from dsplab.design.iir._analog import AnalogFilter
from dsplab.design.iir._bilinear import is_stable, mapped
from dsplab.design.iir._prototypes import prototype

_EDGE_COUNTS = {"lowpass": 1, "highpass": 1, "bandpass": 2, "bandstop": 2}
_WORST_SLIP_DB = 0.01  # that rounding may cause at a cutoff
_TOO_FINE = (
    "the poles lie nearer the unit circle than double precision can place them; move cutoff "
    "further from 0 and fs/2, widen the band, or lower the order"
)


def _digital(unit: AnalogFilter, cutoff: ArrayLike, kind: str, fs: float) -> Filter:
    """The digital filter that does at `cutoff` what the lowpass `unit` does at 1 rad/s."""
    cutoffs = _cutoffs(cutoff, kind, fs)
    warped = [math.tan(math.pi * f / fs) for f in cutoffs]
    if warped[0] < 1e-30 or len(set(warped)) < len(warped):
        raise ValueError(_TOO_FINE)
    analog = getattr(unit, f"to_{kind}")(*warped)
    sos = mapped(analog, 1)
    if not is_stable(sos):
        raise ValueError(_TOO_FINE)
    h = Filter.from_sos(sos, fs=fs)
    if abs(db(h.response(cutoffs) / unit.response(1))).max() > _WORST_SLIP_DB:
        raise ValueError(_TOO_FINE)
    if kind != "highpass":  # which may well be meant to block only 0 Hz
        warn_if_fraction("cutoff", cutoffs[-1], fs)
    return h


def _cutoffs(cutoff: ArrayLike, kind: str, fs: float) -> list[float]:
    needed = _EDGE_COUNTS[check.one_of("kind", kind, _EDGE_COUNTS)]
    given = check.vector("cutoff", cutoff).tolist()
    if len(given) != needed or given != sorted(set(given)):
        single = "one frequency (for a pair, give kind='bandpass' or 'bandstop')"
        wanted = single if needed == 1 else "an ascending (low, high) pair"
        raise ValueError(f"cutoff of a {kind} must be {wanted}, not {cutoff!r:.60}")
    return [below_nyquist("cutoff", f, fs) for f in given]


def butterworth(order: int, cutoff: ArrayLike, kind: str = "lowpass", *, fs: float = 1) -> Filter:
    """."""
    return _digital(prototype("butterworth", order), cutoff, kind, fs)


def chebyshev1(
    order: int, cutoff: ArrayLike, kind: str = "lowpass", *, ripple_db: float, fs: float = 1
) -> Filter:
    """."""
    return _digital(prototype("chebyshev1", order, ripple_db=ripple_db), cutoff, kind, fs)


def chebyshev2(
    order: int, cutoff: ArrayLike, kind: str = "lowpass", *, atten_db: float, fs: float = 1
) -> Filter:
    """."""
    unit = prototype("chebyshev2", order, atten_db=atten_db)
    warn_if_linear(atten_db)
    return _digital(unit, cutoff, kind, fs)


def elliptic(
    order: int,
    cutoff: ArrayLike,
    kind: str = "lowpass",
    *,
    ripple_db: float,
    atten_db: float,
    fs: float = 1,
) -> Filter:
    """."""
    unit = prototype("elliptic", order, ripple_db=ripple_db, atten_db=atten_db)
    warn_if_linear(atten_db)
    return _digital(unit, cutoff, kind, fs)
