"""SciPy's discrete-time systems, whose polynomials descend in z where ours ascend in 1/z."""

from typing import TYPE_CHECKING

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import _precise
from dsplab._filter._polynomial import trimmed

if TYPE_CHECKING:
    from scipy.signal import StateSpace, dlti

_HIGHEST_ORDER = 256
_HIGHEST_PRECISE_ORDER = 32
_PROBLEM = "this state-space system cannot be converted accurately; give its zeros and poles"


def rate(system: object) -> float:
    """The sampling rate of `system`, which is checked to be a discrete one with one output."""
    from scipy.signal import dlti, lti

    if isinstance(system, lti):
        raise ValueError(
            "system is analog, and a Filter is digital; sample it first, as in "
            'system.to_discrete(1 / fs, method="bilinear")'
        )
    if not isinstance(system, dlti):
        raise ValueError(f"system must be a scipy.signal.dlti, not {system!r:.60}")
    several = np.ndim(getattr(system, "num", 0)) > 1 or np.size(getattr(system, "D", 0)) > 1
    if several:
        raise ValueError("system must have one input and one output")
    dt = 1 if system.dt is True else check.positive("system.dt", system.dt)
    short = float(f"{1 / dt:.15g}")  # 1/(1/49) is not 49
    return short if 1 / short == dt else 1 / dt


def from_powers_of_z(num: Array, den: Array) -> tuple[Array, Array]:
    """``b, a``: a numerator of lower degree is a delay."""
    num = trimmed(num[::-1])[::-1]
    if len(num) > len(den):
        raise ValueError("system is not causal: its numerator has the higher degree")
    return trimmed(np.pad(num, (len(den) - len(num), 0))), trimmed(den)


def transfer_function(b: Array, a: Array, dt: float) -> "dlti":
    """The system with these coefficients of delays."""
    from scipy.signal import dlti

    b, a = (np.pad(c, (0, max(len(b), len(a)) - len(c))) for c in (b, a))
    system = dlti([1.0], a, dt=dt)
    # Set afterwards, because the constructor drops leading coefficients under 1e-14.
    system.num = trimmed(b[::-1])[::-1]
    return system


def matrices(system: "StateSpace") -> list[Array]:
    """A, B, C and D, checked."""
    check.integer("the order of a state-space system", len(system.A), 0, _HIGHEST_ORDER)
    return [
        check.array(f"system.{name}", getattr(system, name), allow_complex=True, allow_empty=True)
        for name in "ABCD"
    ]


def state_coefficients(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, Array]:
    """``b, a`` by the Faddeev-LeVerrier recursion, in the arithmetic of the matrices.

    Unlike ``scipy.signal.ss2tf`` it keeps a delay exact, and a small gain accurate.
    """
    identity = np.eye(len(A), dtype=int)
    b, a, adjugate = [D.item()], [1], identity
    for k in range(1, len(A) + 1):
        stepped = A @ adjugate
        a.append(-np.trace(stepped) / k)
        b.append((C @ adjugate @ B + D * a[k]).item())
        adjugate = stepped + identity * a[k]
    return np.array(b), np.array(a)


def state_response(z: Array, A: Array, B: Array, C: Array, D: Array) -> Array:
    """``C (zI - A)⁻¹ B + D`` at each of the points `z`."""
    return np.array([(C @ np.linalg.solve(at * np.eye(len(A)) - A, B) + D).item() for at in z])


def state_roots(A: Array, B: Array, C: Array, D: Array) -> _precise.Zpk:
    """Zeros, poles and gain, by way of coefficients in long numbers."""
    import mpmath

    if len(A) > _HIGHEST_PRECISE_ORDER:
        raise ValueError(_PROBLEM)
    with mpmath.workprec(_precise.bits_for(2 * len(A))):
        b, a = state_coefficients(*map(_precise.long_numbers, (A, B, C, D)))
        zeros, gain, delay = _precise.roots_and_gain(b, _PROBLEM)
        return _precise.padded(zeros, _precise.roots_and_gain(a, _PROBLEM)[0], gain, delay)
