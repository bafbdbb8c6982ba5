"""From a specification to a filter that meets it."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._spec import Spec, centred_limits, spec_argument
from dsplab.design.iir._analog import MAX_ORDER, AnalogFilter, frequency
from dsplab.design.iir._bilinear import is_stable, mapped
from dsplab.design.iir._measure import grid, sections_db
from dsplab.design.iir._prototypes import FAMILIES, epsilon_of, lowpass, order_for, rise_of

_ORDER_SLACK = 1e-10  # an order of 5.00000000000001 is 5
_SLACK_DB = 1e-7
_WIDEST_RATIO = 1e30
_MATCHES = ("between", "passband", "stopband")
_TOO_FINE = (
    "spec needs poles nearer the unit circle than double precision can place them; widen the "
    "narrowest band or transition, or lower fs so that the edges are further from 0 and fs/2"
)


def _centring_gain(epsilon: float) -> float:
    """The factor that moves the middle of a passband with this ε up to unit gain."""
    return 2 / (1 + 1 / math.hypot(1, epsilon))


@dataclass(frozen=True)
class Plan:
    """The lowpass problem behind a specification. `plan` and `analog_plan` make one.

    Attributes
    ----------
    family, kind
        The prototype's family, and the band type that it is transformed to.
    edges
        The one or two analog frequencies to which the prototype's 1 rad/s is sent. For a digital
        specification, analog frequencies are ``tan(πf/fs)``.
    ratio
        Where the prototype's stopband starts, in rad/s.
    ripple_db, atten_db, centred
        The tolerances, as in `Spec`.
    exact_order, order
        The prototype's order, before and after rounding up. A bandpass or bandstop has twice it.
    match
        How the slack is spent, as for `meet`.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.design import iir
    >>> plan = iir.plan(Spec.bandpass((2, 4), (1, 5), 1, 20, fs=20), "chebyshev1")
    >>> plan.prototype().order, plan.analog().order
    (3, 6)
    >>> gain, stages = plan.stages()
    >>> [len(a) - 1 for b, a in stages]
    [2, 4]
    """

    family: str
    kind: str
    edges: tuple[float, ...]
    ratio: float
    ripple_db: float
    atten_db: float
    exact_order: float
    order: int
    match: str
    centred: bool = False
    _warped: bool = field(default=False, repr=False, compare=False)

    @property
    def _filter_order(self) -> int:
        """The order of the finished filter: twice `order` for a bandpass or bandstop."""
        return self.order * len(self.edges)

    def prototype(self) -> AnalogFilter:
        """The analog lowpass whose passband ends at 1 rad/s.

        Returns
        -------
        AnalogFilter
            It has `order` poles.
        """
        if self._filter_order > MAX_ORDER:
            other = "" if self.family == "elliptic" else ", or use the method 'elliptic'"
            raise ValueError(
                f"spec needs a {self.family} filter of order {self._filter_order}, and the limit "
                f"is {MAX_ORDER}; widen the narrowest transition band, raise ripple_db, lower "
                f"atten_db{other}"
            )
        check.integer("order", self.order, 1)
        loosest = epsilon_of("ripple_db", self.ripple_db)
        rise = rise_of(self.family, self.order, self.ratio)
        tightest = epsilon_of("atten_db", self.atten_db) / rise
        # Centring lifts the stopband too, by an amount that depends on ε. Every round is a safe ε.
        if self.centred:
            tightest = loosest
            for _ in range(40):
                lift_db = 20 * math.log10(_centring_gain(tightest))
                tightest = epsilon_of("atten_db", self.atten_db + lift_db) / rise
        # A Butterworth cutoff is ε^(-1/order), so this puts it midway between its two limits.
        between = (
            (loosest ** (-1 / self.order) + tightest ** (-1 / self.order)) / 2
        ) ** -self.order
        epsilon = {"passband": loosest, "stopband": tightest, "between": between}[self.match]
        analog = lowpass(self.family, self.order, epsilon, self.ratio)
        if not self.centred:
            return analog
        first, *rest = analog._sections
        return AnalogFilter._of([first._replace(gain=first.gain * _centring_gain(epsilon)), *rest])

    def analog(self) -> AnalogFilter:
        """The prototype, transformed to the band type.

        Returns
        -------
        AnalogFilter
            Its passband ends at `edges`. For a digital specification these are ``tan(πf/fs)``, not
            2πf; `meet` gives the digital filter.
        """
        analog = self._transformed(self.prototype())
        analog._edges, analog._warped = self.edges, self._warped
        return analog

    def _transformed(self, analog: AnalogFilter) -> AnalogFilter:
        transformed: AnalogFilter = getattr(analog, f"to_{self.kind}")(*self.edges)
        return transformed

    def stages(self) -> tuple[float, list[tuple[Array, Array]]]:
        """The digital filter as Orfanidis tabulates it. To filter, use `meet`'s result instead.

        A stage is the image of one section of the prototype, scaled to unit gain at the image of 0
        rad/s, so a band filter has fourth-order stages. An odd order's short stage comes first,
        then the most resonant.

        Returns
        -------
        tuple
            A gain, and a list of each stage's ``b, a``.
        """
        sections = sorted(
            self.prototype()._sections,
            key=lambda s: (len(s.poles), -s.poles[0].real / abs(s.poles[0])),
        )
        gain, stages = 1.0, []
        for section in sections:
            gain *= (level := section.at(0).real)
            unit = AnalogFilter._of([section._replace(gain=section.gain / level)])
            b, a = np.ones(1), np.ones(1)
            for row in mapped(self._transformed(unit), 1):
                b, a = np.convolve(b, row[:3]), np.convolve(a, row[3:])
            size = unit.order * len(self.edges) + 1
            stages.append((b[:size], a[:size]))
        return gain, stages


def _kind(passes: list[float], stops: list[float]) -> str:
    if len(passes) == len(stops) == 1 and passes != stops:
        return "lowpass" if passes < stops else "highpass"
    if len(passes) == len(stops) == 2:
        if stops[0] < passes[0] < passes[1] < stops[1]:
            return "bandpass"
        if passes[0] < stops[0] < stops[1] < passes[1]:
            return "bandstop"
    raise ValueError(
        "omega_pass and omega_stop must be two different numbers, or two (low, high) pairs with "
        f"one strictly inside the other, not {passes} and {stops}"
    )


def _band(kind: str, passes: list[float], stops: list[float], centre: str) -> tuple[float, ...]:
    """The prototype's two edges, then its ratio."""
    if centre == "best":
        centre = "passband" if kind == "bandpass" else "stopband"
    square = math.prod(passes if centre == "passband" else stops)
    # The substitution treats Ω and square/Ω alike, so each edge defines a band of this width.
    pass_widths, stop_widths = ([abs(w - square / w) for w in band] for band in (passes, stops))
    if kind == "bandpass":
        width = max(pass_widths)
        ratio = min(stop_widths) / width if width else 1
    else:
        width = min(pass_widths)
        ratio = width / max(stop_widths) if max(stop_widths) else 1
    high = width / 2 + math.hypot(width / 2, math.sqrt(square))
    return square / high, high, ratio


def analog_plan(
    family: str,
    omega_pass: ArrayLike,
    omega_stop: ArrayLike,
    *,
    ripple_db: float,
    atten_db: float,
    match: str = "between",
    centre: str = "best",
    centred: bool = False,
) -> Plan:
    """The `Plan` for an analog specification.

    Parameters
    ----------
    family
        "butterworth", "chebyshev1", "chebyshev2" or "elliptic".
    omega_pass, omega_stop
        The band edges in rad/s, not hertz: two numbers, or two (low, high) pairs. Their order
        decides the band type.
    ripple_db, atten_db
        The most loss in the passband and the least in the stopband, from 1e-12 to 1000 dB.
    match, centre
        As for `meet`.
    centred
        Put the passband within 1 ± δ, as in `Spec`, and not under unit gain.

    Returns
    -------
    Plan
        Its `analog` method gives the filter.

    See Also
    --------
    scipy.signal.iirdesign : Gives the filter at once, with ``analog=True``.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> plan = iir.analog_plan("butterworth", 3, 1, ripple_db=1, atten_db=40)
    >>> plan.kind, plan.order
    ('highpass', 5)
    """
    family = check.one_of("family", family, FAMILIES)
    match = check.one_of("match", match, _MATCHES)
    centre = check.one_of("centre", centre, ("best", "passband", "stopband"))
    passes, stops = (
        [frequency(name, edge) for edge in check.vector(name, edges).tolist()]
        for name, edges in (("omega_pass", omega_pass), ("omega_stop", omega_stop))
    )
    kind = _kind(passes, stops)
    if len(passes) == 1:
        edges, ratio = passes, max(stops[0] / passes[0], passes[0] / stops[0])
    else:
        *edges, ratio = _band(kind, passes, stops, centre)
    if ratio <= 1:
        raise ValueError("the passband and stopband edges differ only by rounding; move them apart")
    ratio = min(ratio, _WIDEST_RATIO)
    loosest, needed = epsilon_of("ripple_db", ripple_db), epsilon_of("atten_db", atten_db)
    if centred := bool(check.one_of("centred", centred, (False, True))):
        needed = epsilon_of("atten_db", atten_db + centred_limits(ripple_db)[1])
    rise = needed / loosest
    exact = order_for(family, ratio, rise)
    order = max(1, math.ceil(exact - _ORDER_SLACK))
    return Plan(
        family, kind, tuple(edges), ratio, ripple_db, atten_db, exact, order, match, centred
    )


def _warped_edges(spec: Spec) -> list[list[float]]:
    """The passband edges and the stopband edges, leaving out 0 and fs/2."""
    return [
        [math.tan(math.pi * (f / spec.fs)) for band in bands for f in band if 0 < f < spec.fs / 2]
        for bands in (spec.passbands, spec.stopbands)
    ]


def plan(spec: Spec, method: str, *, match: str = "between", centre: str = "best") -> Plan:
    """The `Plan` that `meet` follows. It gives the order at once, even beyond the limit.

    Parameters
    ----------
    spec, method, match, centre
        As for `meet`.

    Returns
    -------
    Plan
        The lowpass problem, after prewarping.

    See Also
    --------
    scipy.signal.buttord : The order and the cutoff; so do cheb1ord, cheb2ord and ellipord.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.design import iir
    >>> plan = iir.plan(Spec.lowpass(1000, 1500, 1, 40, fs=8000), "butterworth")
    >>> round(plan.exact_order, 2), plan.order
    (11.04, 12)
    """
    spec_argument(spec)
    method = check.one_of("method", method, FAMILIES)
    passes, stops = _warped_edges(spec)
    edges = passes + stops
    if min(edges) < 1e-30 or len(set(edges)) < len(edges):
        raise ValueError(_TOO_FINE)
    tolerances = {"ripple_db": spec.ripple_db, "atten_db": spec.atten_db}
    made = analog_plan(
        method, passes, stops, **tolerances, match=match, centre=centre, centred=spec.centred
    )
    return replace(made, _warped=True)


def _holds(spec: Spec, analog: AnalogFilter, sos: Array) -> bool:
    """Whether the sections still meet `spec` now that their coefficients are rounded."""
    if not is_stable(sos):
        return False
    passes, stops = _warped_edges(spec)
    warped = grid(np.r_[analog.zeros, analog.poles], passes + stops)
    gains = sections_db(sos, warped)

    def within(bands: list[tuple[float, float]]) -> Array:
        limits = [[math.tan(math.pi * (f / spec.fs)) for f in band] for band in bands]
        return np.concatenate([gains[(low <= warped) & (warped <= high)] for low, high in limits])

    # Rounding matters at the poles, which can lie in a transition band: count its peak as ripple.
    top, bottom = gains.max(), within(spec.passbands).min()
    if spec.centred:
        floor, ceiling = centred_limits(spec.ripple_db)
        excess = max(top - ceiling, floor - bottom)
    else:
        excess = max(top, 0) - min(bottom, 0) - spec.ripple_db
    return bool(max(excess, within(spec.stopbands).max() + spec.atten_db) <= _SLACK_DB)


def meet(spec: Spec, method: str, *, match: str = "between", centre: str = "best") -> Filter:
    """The lowest-order filter of a family that meets `spec`.

    Orfanidis centres on the "passband", and matches the "passband" except for "chebyshev2". Isen
    does too, but with "between" for "butterworth".

    The rounded coefficients are measured. In the rare case that rounding has used up the margin, as
    it can with edges within ``fs/100000`` of 0 or ``fs/2``, the order goes up by a step. A
    ValueError says what to relax if that fails too, or if the order would be above 4,000.

    Parameters
    ----------
    spec
        The specification.
    method
        "butterworth", "chebyshev1", "chebyshev2" or "elliptic".
    match
        Rounding the order up leaves something to spare. "passband" meets `ripple_db` exactly and
        spends it on attenuation, "stopband" does the reverse, and "between" leaves a margin in
        both.
    centre
        The pair of edges, "passband" or "stopband", about which a bandpass or bandstop is
        symmetric. "best" takes the inner pair, which gives the lowest order.

    Returns
    -------
    Filter
        Second-order sections. The greatest gain is 1; for a centred `spec`, the passband reaches as
        far above 1 as below.

    See Also
    --------
    scipy.signal.iirdesign : Always matches the passband, and does not measure the result.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.design import iir
    >>> spec = Spec.lowpass(1000, 1500, 1, 40, fs=8000)
    >>> spec.check(iir.meet(spec, "chebyshev1", match="passband"))
    passes: ripple 1 dB (1 allowed), attenuation 43.2 dB (40 needed)
    """
    chosen = plan(spec, method, match=match, centre=centre)
    # An edge met exactly has no margin for rounding, at any order; sharing the slack gives it one.
    shared = replace(chosen, match="between")
    for attempt in dict.fromkeys([chosen, shared, replace(shared, order=chosen.order + 1)]):
        analog = attempt.analog()
        sos = mapped(analog, 1)
        if _holds(spec, analog, sos):
            return Filter.from_sos(sos, fs=spec.fs)
    raise ValueError(_TOO_FINE)
