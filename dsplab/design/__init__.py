"""Filter design: `design_filter` meets a specification; `fir` and `iir` hold the methods."""

from types import ModuleType

from dsplab import _checks as check
from dsplab import _lazy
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

    To choose the order and cutoff yourself, as in "a fourth-order Butterworth lowpass at 1 kHz",
    call ``iir.butterworth(4, 1000, fs=8000)`` from `dsplab.design`, or likewise `iir.chebyshev1`,
    `iir.chebyshev2`, `iir.elliptic` or `fir.windowed`.

    An equiripple design uses all the room that `spec` gives: where one transition is much the
    wider, it may hold lobes as high as the passband, though never higher. Narrow that transition
    for a clean slope.

    Parameters
    ----------
    spec
        The specification. If it cannot be met within the method's limits, a ValueError says what to
        relax.
    method
        For linear-phase FIR filters, "kaiser" or "equiripple", with `fir.estimate_taps` up to
        16,384 and 4,096, which take seconds. For IIR filters of order up to 4,000, "butterworth",
        "chebyshev1", "chebyshev2" or "elliptic".

    Returns
    -------
    Filter
        Taps or second-order sections at ``spec.fs``. It has passed ``spec.check``.

    See Also
    --------
    scipy.signal.iirdesign : The IIR families, with no measurement of the result.
    scipy.signal.kaiserord : An estimate of the length, which may fall short.

    Examples
    --------
    >>> from dsplab import Spec, design_filter
    >>> spec = Spec.lowpass(1000, 1500, ripple_db=1, atten_db=40, fs=8000)
    >>> [design_filter(spec, method).order for method in ("butterworth", "chebyshev1", "elliptic")]
    [12, 6, 4]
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


def __getattr__(name: str) -> ModuleType:
    return _lazy.submodule(__name__, name)
