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
    """A digital Butterworth filter of a given order: as flat as can be, with no ripple.

    Parameters
    ----------
    order
        The order of the lowpass prototype, from 1 to 4,000. As in SciPy, a bandpass or bandstop has
        twice that order, so its limit is 2,000.
    cutoff
        Where the gain is at half power (-3.01 dB). It is in the units of `fs`, strictly between 0
        and ``fs/2``, and is a (low, high) pair for a bandpass or bandstop.
    kind
        "lowpass", "highpass", "bandpass" or "bandstop".
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Second-order sections, whose greatest gain is 1.

    See Also
    --------
    scipy.signal.butter : The same filter, given `fs`. Without it, SciPy's cutoff is a fraction of
        Nyquist, which is ``fs=2`` here.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.design import iir
    >>> h = iir.butterworth(4, 1000, fs=48_000)
    >>> db(h.response([1000, 2000])).round(1).tolist()
    [-3.0, -24.2]
    >>> iir.butterworth(4, (300, 3400), "bandpass", fs=48_000).order
    8
    """
    return _digital(prototype("butterworth", order), cutoff, kind, fs)


def chebyshev1(
    order: int, cutoff: ArrayLike, kind: str = "lowpass", *, ripple_db: float, fs: float = 1
) -> Filter:
    """A digital Chebyshev filter of type 1 and a given order: ripples in the passband only.

    Parameters
    ----------
    order
        The order of the lowpass prototype, from 1 to 4,000. As in SciPy, a bandpass or bandstop has
        twice that order, so its limit is 2,000.
    cutoff
        The end of the passband, where the gain leaves the ripple at ``-ripple_db``; not the
        half-power point. It is in the units of `fs`, strictly between 0 and ``fs/2``, and is a
        (low, high) pair for a bandpass or bandstop.
    kind
        "lowpass", "highpass", "bandpass" or "bandstop".
    ripple_db
        The passband's range in dB, from 1e-12 to 1000. The gain swings between ``-ripple_db`` and 0
        dB.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Second-order sections, whose greatest gain is 1.

    See Also
    --------
    scipy.signal.cheby1 : The same filter, given `fs`. Without it, SciPy's cutoff is a fraction of
        Nyquist, which is ``fs=2`` here.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.design import iir
    >>> h = iir.chebyshev1(4, 1000, ripple_db=1, fs=48_000)
    >>> db(h.response([1000, 2000])).round(1).tolist()
    [-1.0, -34.0]
    """
    return _digital(prototype("chebyshev1", order, ripple_db=ripple_db), cutoff, kind, fs)


def chebyshev2(
    order: int, cutoff: ArrayLike, kind: str = "lowpass", *, atten_db: float, fs: float = 1
) -> Filter:
    """A digital Chebyshev filter of type 2 and a given order: ripples in the stopband only.

    Parameters
    ----------
    order
        The order of the lowpass prototype, from 1 to 4,000. As in SciPy, a bandpass or bandstop has
        twice that order, so its limit is 2,000.
    cutoff
        The start of the *stopband*, where the gain first reaches ``-atten_db``; the passband ends
        well short of it. It is in the units of `fs`, strictly between 0 and ``fs/2``, and is a
        (low, high) pair for a bandpass or bandstop.
    kind
        "lowpass", "highpass", "bandpass" or "bandstop".
    atten_db
        How far the stopband lies below unit gain, in positive dB, up to 1000.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Second-order sections, whose greatest gain is 1.

    See Also
    --------
    scipy.signal.cheby2 : The same filter, given `fs`. Without it, SciPy's cutoff is a fraction of
        Nyquist, which is ``fs=2`` here.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.design import iir
    >>> h = iir.chebyshev2(4, 1000, "highpass", atten_db=40, fs=48_000)
    >>> db(h.response([1000, 2000])).round(1).tolist()
    [-40.0, -3.1]
    """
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
    """A digital elliptic filter of a given order: ripples in both bands, and the steepest edge.

    Parameters
    ----------
    order
        The order of the lowpass prototype, from 1 to 4,000. As in SciPy, a bandpass or bandstop has
        twice that order, so its limit is 2,000.
    cutoff
        The end of the passband, where the gain leaves the ripple at ``-ripple_db``; not the
        half-power point. It is in the units of `fs`, strictly between 0 and ``fs/2``, and is a
        (low, high) pair for a bandpass or bandstop.
    kind
        "lowpass", "highpass", "bandpass" or "bandstop".
    ripple_db
        The passband's range in dB, from 1e-12 to 1000. The gain swings between ``-ripple_db`` and 0
        dB.
    atten_db
        How far the stopband lies below unit gain, in positive dB, up to 1000.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Second-order sections, whose greatest gain is 1.

    See Also
    --------
    scipy.signal.ellip : The same filter, given `fs`. Without it, SciPy's cutoff is a fraction of
        Nyquist, which is ``fs=2`` here.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> h = iir.elliptic(4, 1000, ripple_db=1, atten_db=40, fs=48_000)
    >>> round(float(iir.crossings(h, -40)[0]))  # where the stopband starts
    1513
    """
    unit = prototype("elliptic", order, ripple_db=ripple_db, atten_db=atten_db)
    warn_if_linear(atten_db)
    return _digital(unit, cutoff, kind, fs)
