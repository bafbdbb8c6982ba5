"""The four classical lowpass families.

Each has ``|H|² = 1/(1 + ε²·R(Ω)²)``, where R is at most 1 up to Ω = 1, and at least some large
value from Ω = ratio on. The families differ in how large, for a given order.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.design.iir import _elliptic as jacobi
from dsplab.design.iir._analog import MAX_ORDER, AnalogFilter, frequency
from dsplab.design.iir._sections import Section, interleaved, pair

FAMILIES = ("butterworth", "chebyshev1", "chebyshev2", "elliptic")
_POWER_DB = 10 / math.log(10)
_LEAST_DB, _MOST_DB = 1e-12, 1000
_NARROWEST = 1e-12  # relative transition width that a float can still place


def convert_loss(value: ArrayLike, source: str, target: str) -> Array:
    """Convert among the ways of stating a loss from unit gain.

    Parameters
    ----------
    value
        One loss or many, amounting to 0 to 1000 dB.
    source, target
        "dB" (positive); "gain"; "A", its reciprocal; "epsilon", with ``gain² = 1/(1 + epsilon²)``;
        or "delta", the passband ripple of a filter that swings between ``1 + delta`` and
        ``1 - delta``, so that ``gain = (1 - delta)/(1 + delta)``.

    Returns
    -------
    Array
        The same losses as `target`, shaped like `value`.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> iir.convert_loss([1, 3.0103], "dB", "epsilon").round(4).tolist()
    [0.5088, 1.0]
    """
    nepers: dict[str, tuple[Any, Any, str]] = {
        "dB": (lambda x: x / (2 * _POWER_DB), lambda n: n * 2 * _POWER_DB, "0 to 1000"),
        "gain": (lambda x: -np.log(x), lambda n: np.exp(-n), "1e-50 to 1"),
        "A": (np.log, np.exp, "1 to 1e50"),
        "epsilon": (
            lambda x: np.sign(x) * np.log1p(x * x) / 2,
            lambda n: np.sqrt(np.expm1(2 * n)),
            "0 to 1e50",
        ),
        "delta": (lambda x: 2 * np.arctanh(x), lambda n: np.tanh(n / 2), "0 to below 1"),
    }
    inward, _, valid = nepers[check.one_of("source", source, nepers)]
    outward = nepers[check.one_of("target", target, nepers)][1]
    with np.errstate(all="ignore"):
        loss = inward(check.array("value", value))
    if not np.all((loss >= 0) & (loss <= (_MOST_DB + 1e-9) / (2 * _POWER_DB))):
        raise ValueError(f"value must be from {valid} when source is {source!r}")
    return (outward(loss) + 0.0)[()]


def epsilon_of(name: str, loss_db: Any) -> float:
    """The ε of a checked loss."""
    return math.sqrt(math.expm1(check.number(name, loss_db, _LEAST_DB, _MOST_DB) / _POWER_DB))


def order_for(family: str, ratio: float, rise: float) -> float:
    """The fractional order at which R reaches `rise` at `ratio`."""
    if rise <= 1:
        return 0.0
    if family == "butterworth":
        return math.log(rise) / math.log(ratio)
    if family == "elliptic":
        wanted, given = (jacobi.period_ratio(jacobi.modulus(x)) for x in (rise, ratio))
        return wanted / given
    return math.acosh(rise) / math.acosh(ratio)


def rise_of(family: str, order: int, ratio: float) -> float:
    """The least value of R from `ratio` on: the inverse of `order_for`."""
    if family == "butterworth":
        return float(ratio**order)
    if family == "elliptic":
        return 1 / jacobi.modulus_with(order * jacobi.period_ratio(jacobi.modulus(ratio)))[0]
    return math.cosh(order * math.acosh(ratio))


def exact_order(family: str, ratio: float, *, ripple_db: float, atten_db: float) -> float:
    """The order that a lowpass needs, before it is rounded up.

    Parameters
    ----------
    family
        "butterworth", "chebyshev1", "chebyshev2" or "elliptic".
    ratio
        The analog stopband edge divided by the passband edge; above 1. Prewarp digital edges first.
    ripple_db, atten_db
        The most loss in the passband and the least in the stopband, from 1e-12 to 1000 dB.

    Returns
    -------
    float
        The order, by exact formulas, not estimates. It is 0 if `atten_db` is no more than
        `ripple_db`.

    See Also
    --------
    scipy.signal.buttord : Takes the edges, and rounds up; so do cheb1ord, cheb2ord and ellipord.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> round(iir.exact_order("butterworth", 2, ripple_db=1, atten_db=40), 2)
    7.62
    >>> round(iir.exact_order("elliptic", 2, ripple_db=1, atten_db=40), 2)
    3.32
    """
    rise = epsilon_of("atten_db", atten_db) / epsilon_of("ripple_db", ripple_db)
    family = check.one_of("family", family, FAMILIES)
    return order_for(family, check.between("ratio", ratio, 1, 1e60), rise)


def _positions(order: int) -> Array:
    """One number in [0, 1) for each section, from the least resonant to the most."""
    return np.arange(1 - order % 2, order, 2) / order


def _cascade(order: int, poles: Array, nulls: Array | None, dc_gain: float) -> AnalogFilter:
    """From one pole and one null frequency for each of `_positions`."""
    sections = []
    for index, pole in enumerate(poles.tolist()):
        if index == 0 and order % 2:
            section = Section((), (complex(pole.real),), 1)
        else:
            section = Section(() if nulls is None else pair(1j * nulls[index]), pair(pole), 1)
        wanted = dc_gain if index == 0 else 1
        sections.append(section._replace(gain=wanted / section.at(0).real))
    return AnalogFilter._of(interleaved(sections))


def _circle(order: int, epsilon: float) -> Array:
    """Butterworth's poles, one of each pair: evenly spaced on the left half of a circle."""
    angle = np.pi / 2 * _positions(order)  # from the negative real axis
    radius = epsilon ** (-1 / order)
    return radius * (-np.cos(angle) + 1j * np.sin(angle))


def _ellipse(order: int, epsilon: float) -> Array:
    """Chebyshev's poles: the same angles, with the circle squeezed into an ellipse."""
    angle = np.pi / 2 * _positions(order)
    a = math.asinh(1 / epsilon) / order
    return -math.sinh(a) * np.cos(angle) + 1j * math.cosh(a) * np.sin(angle)


def _inverse_chebyshev(order: int, stop_epsilon: float, edge: float) -> AnalogFilter:
    """Chebyshev's turned inside out: s becomes edge/s, and its ripples' peaks become nulls."""
    u = _positions(order)
    nulls = edge / np.sin(np.pi / 2 * np.where(u, u, 1))  # a real pole, at u = 0, has no null
    return _cascade(order, edge / _ellipse(order, 1 / stop_epsilon).conj(), nulls, 1)


def _elliptic_roots(order: int, epsilon: float, ratio: float) -> tuple[Array, Array]:
    """Poles and nulls by Chebyshev's formulas, with Jacobi's sn in place of the sine."""
    u, k = _positions(order), jacobi.modulus(ratio)
    shift = jacobi.imaginary_arcsn(1 / epsilon, jacobi.modulus_with(order * jacobi.period_ratio(k)))
    return 1j * jacobi.sn(u + 1j * shift / order, k), ratio / jacobi.sn(np.where(u, u, 1), k)


def lowpass(family: str, order: int, epsilon: float, ratio: float) -> AnalogFilter:
    """The filter with that ε at 1 rad/s. Any stopband ripples start at `ratio`."""
    if family == "butterworth":
        return _cascade(order, _circle(order, epsilon), None, 1)
    if family == "chebyshev2":
        return _inverse_chebyshev(order, epsilon * rise_of(family, order, ratio), ratio)
    dc_gain = 1 if order % 2 else 1 / math.hypot(1, epsilon)  # even orders start in a trough
    if family == "chebyshev1":
        return _cascade(order, _ellipse(order, epsilon), None, dc_gain)
    return _cascade(order, *_elliptic_roots(order, epsilon, ratio), dc_gain)


def prototype(
    family: str,
    order: int,
    *,
    ripple_db: float | None = None,
    atten_db: float | None = None,
    edge: float = 1,
) -> AnalogFilter:
    """An *analog* lowpass of a given order, whose greatest gain is 1.

    For a digital filter with its cutoff in hertz, call `butterworth`, `chebyshev1`, `chebyshev2` or
    `elliptic` instead. `_circle` and `_ellipse`, in this function's file, place the poles.

    - "butterworth" loses `ripple_db` at `edge`; without it, half its power.
    - "chebyshev1" ripples by `ripple_db` up to `edge`.
    - "chebyshev2" stays at least `atten_db` down from `edge` on.
    - "elliptic" ripples by `ripple_db` up to `edge`, and reaches `atten_db` as soon as it can.

    Parameters
    ----------
    family
        "butterworth", "chebyshev1", "chebyshev2" or "elliptic".
    order
        The number of poles, from 1 to 4,000.
    ripple_db, atten_db
        Positive losses, from 1e-12 to 1000 dB. A family ignores one that it has no use for.
    edge
        In rad/s, not hertz: ``edge=1000`` is 159 Hz. For f Hz, pass 2πf, or ``prewarp(f, fs)``
        ahead of `bilinear`.

    Returns
    -------
    AnalogFilter
        The lowpass. At an even order, "chebyshev1" and "elliptic" start from ``-ripple_db`` at 0
        rad/s.

    See Also
    --------
    scipy.signal.buttap : The same roots for ``edge=1``; so are those of cheb1ap, cheb2ap and
        ellipap.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> iir.prototype("butterworth", 3).ba[1].round(9).tolist()
    [1.0, 2.0, 2.0, 1.0]
    """
    family = check.one_of("family", family, FAMILIES)
    order, edge = check.integer("order", order, 1, MAX_ORDER), frequency("edge", edge)
    analog = _from_losses(family, order, ripple_db, atten_db, edge)
    analog._edges = (edge,)
    return analog


def _from_losses(
    family: str, order: int, ripple_db: float | None, atten_db: float | None, edge: float
) -> AnalogFilter:
    if family == "chebyshev2":
        return _inverse_chebyshev(order, epsilon_of("atten_db", atten_db), edge)
    half_power = family == "butterworth" and ripple_db is None
    epsilon, ratio = 1 if half_power else epsilon_of("ripple_db", ripple_db), math.inf
    if family == "elliptic":
        rise = epsilon_of("atten_db", atten_db) / epsilon
        if rise <= 1:
            raise ValueError(f"atten_db must be above ripple_db ({ripple_db}), not {atten_db}")
        ratio = 1 / jacobi.modulus_with(jacobi.period_ratio(jacobi.modulus(rise)) / order)[0]
        if ratio < 1 + _NARROWEST:
            raise ValueError(
                f"order {order} makes the transition narrower than rounding error; "
                "lower it, or raise atten_db"
            )
    return lowpass(family, order, epsilon, ratio).to_lowpass(edge)
