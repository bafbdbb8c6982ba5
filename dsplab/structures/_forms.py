"""From a transfer function to the blocks of each structure."""

import functools

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._sections import greedy_order
from dsplab.structures._layout import SECTION_FORMS, Block, Layout, block

GENERAL = (*SECTION_FORMS, "cascade", "parallel")
LINEAR_PHASE = ("linear_phase", "linear_phase_cascade")
STRUCTURES = (*GENERAL, "direct", *LINEAR_PHASE, "frequency_sampling")
HIGHEST_ORDER, HIGHEST_FACTORED_ORDER = 65_535, 512
_FACTORED = ("cascade", "parallel", "linear_phase_cascade", "frequency_sampling")
_NEGLIGIBLE = 1e-12
_ACCURACY = 1e-6


def obstacle(h: Filter, structure: str) -> str:
    """Why `h` cannot have this structure; empty if it can."""
    if not h.is_real:
        return "h has complex coefficients, and structures are built for real ones"
    limit = HIGHEST_FACTORED_ORDER if structure in _FACTORED else HIGHEST_ORDER
    if h.order > limit:
        return f"h has order {h.order}, but the structure {structure!r} is limited to {limit}"
    if structure not in GENERAL and not h.is_fir:
        return f"h has feedback, so structure must be one of {GENERAL}, not {structure!r}"
    if structure in LINEAR_PHASE and _mirrored(h.ba[0]) is None:
        return f"the structure {structure!r} needs the taps of h to be symmetric or antisymmetric"
    return ""


def lay_out(h: Filter, structure: str, section: str, radius: float) -> Layout:
    """The blocks of `h` in a structure, with the arguments of `realize` checked."""
    check.one_of("structure", structure, STRUCTURES)
    check.one_of("section", section, SECTION_FORMS)
    radius = check.number("radius", check.positive("radius", radius), 0, 1)
    if radius != 1 and structure != "frequency_sampling":
        raise ValueError(f"radius belongs to 'frequency_sampling'; leave it at 1 for {structure!r}")
    if reason := obstacle(h, structure):
        raise ValueError(reason)
    if structure == "cascade":
        return Layout(tuple(block(section, _cleaned(row[:3], 0), row[3:]) for row in h.sos))
    if structure == "parallel":
        return _verified(Layout((), _fractions(h, section)), h, structure)
    b, a = (check.vector("h multiplied out", side) for side in h.ba)
    if structure == "frequency_sampling":
        return _comb_and_resonators(b, section, radius)
    if structure in LINEAR_PHASE:
        taps = _mirrored(b)
        assert taps is not None
        if structure == "linear_phase":
            return Layout((block("folded", taps),))
        return _verified(Layout(_mirrored_factors(taps)), h, structure)
    return Layout((block("tapped" if structure == "direct" else structure, b, a),))


def _verified(layout: Layout, h: Filter, structure: str) -> Layout:
    """`layout`, unless its parts are so large that round-off swamps what they add up to."""
    from scipy.signal import lfilter

    radius = 0 if h.is_fir else abs(h.poles).max()
    length = h.order + 1 + (int(min(5 / (1 - radius), 20_000)) if 0 < radius < 1 else 0)
    wanted, got = h.impulse_response(length), np.eye(1, length)[0]
    for each in layout.series:
        got = lfilter(each.b, each.a, got)
    if layout.branches:
        got = np.sum([lfilter(each.b, each.a, got) for each in layout.branches], axis=0)
    if not abs(got - wanted).max() <= _ACCURACY * abs(wanted).max():
        instead = "direct" if h.is_fir else "cascade"
        raise ValueError(
            f"h is lost in round-off in the structure {structure!r}, even with 64-bit floats; "
            f"use {instead!r}"
        )
    return layout


def _product(factors: list[Array]) -> Array:
    return functools.reduce(np.convolve, factors, np.ones(1))


def _fractions(h: Filter, section: str) -> tuple[Block, ...]:
    """A real branch for each pole with its conjugate and its repeats, and one for the rest."""
    terms, direct = h.partial_fractions()
    branches = [block("tapped", direct.real)] if direct.any() else []
    for pole in dict.fromkeys(term.pole for term in terms if term.pole.imag >= 0):
        own = [term for term in terms if term.pole == pole]
        factor, repeats = np.array([1, -pole]), len(own)
        b, a = np.zeros(repeats, complex), _product([factor] * repeats)
        for term in own:
            b[: repeats - term.power + 1] += term.residue * _product(
                [factor] * (repeats - term.power)
            )
        if pole.imag:
            b, a = 2 * np.convolve(b, a.conj()), np.convolve(a, a.conj())
        branches.append(block(section, _cleaned(b.real, 0), _cleaned(a.real, 1)))
    return tuple(branches) or (block("tapped", [0]),)


def _comb_and_resonators(taps: Array, section: str, radius: float) -> Layout:
    count = len(taps)
    samples = np.fft.rfft(taps)
    branches = []
    for k in np.flatnonzero(abs(samples) > _NEGLIGIBLE * abs(samples).max()):
        sample, pole = samples[k], radius * np.exp(2j * np.pi * k / count)
        if 2 * k % count:
            b = 2 * np.array([sample.real, -(sample * pole.conjugate()).real])
            a = np.array([1, -2 * pole.real, radius**2])
        else:
            b, a = np.array([sample.real]), np.array([1, -pole.real])
        branches.append(block(section, _cleaned(b, abs(sample)), _cleaned(a, 1)))
    comb = np.concatenate([[1], np.zeros(count - 1), [-(radius**count)]]) / count
    return Layout((block("tapped", comb),), tuple(branches) or (block("tapped", [0]),))


def _cleaned(values: Array, scale: float) -> Array:
    """Without the round-off that would make a multiplier of cos(π/2) or 2·cos(π/3)."""
    values = np.where(abs(values) < 1e-14 * scale, 0, values)
    return np.where(abs(abs(values) - 1) < 1e-14, np.sign(values), values)


def _mirrored(b: Array) -> Array | None:
    """The taps made exactly symmetric or antisymmetric, if they are so within round-off."""
    peak = abs(b).max()
    if not peak:
        return b
    present = np.flatnonzero(abs(b) > _NEGLIGIBLE * peak)
    core = b[present[0] : present[-1] + 1]
    for sign in (1, -1):
        if abs(core - sign * core[::-1]).max() <= 1e-9 * peak:
            taps = np.pad((core + sign * core[::-1]) / 2, (present[0], 0))
            return np.where(abs(taps) < 1e-15 * peak, 0, taps)
    return None


def _mirrored_factors(taps: Array) -> tuple[Block, ...]:
    """Sections of order 1, 2 and 4, each with mirrored taps.

    Roots are found in c = (z + 1/z)/2, where a zero and its reciprocal are one root. The sections
    are then exactly symmetric however inaccurate the roots.
    """
    from scipy.signal import lfilter

    core = np.trim_zeros(taps)
    if len(core) < 2:
        return (block("folded", taps),)
    delay, factors = np.flatnonzero(taps)[0], []
    if core[0] != core[-1]:
        factors.append(np.array([1.0, -1]))
        core = lfilter([1], factors[-1], core)[:-1]
    if len(core) % 2 == 0:
        factors.append(np.array([1.0, 1]))
        core = lfilter([1], factors[-1], core)[:-1]
    series = core[len(core) // 2 :: -1].copy()
    series[1:] *= 2
    for c in np.polynomial.chebyshev.chebroots(series):
        if c.imag == 0:
            factors.append(np.array([1, -2 * c.real, 1]))
        elif c.imag > 0:
            factors.append(np.array([1, -4 * c.real, 2 + 4 * abs(c) ** 2, -4 * c.real, 1]))
    factors = _interleaved(factors)
    whole = _product([core[:1], *factors])
    gain = core[0] * (whole @ np.trim_zeros(taps)) / (whole @ whole)
    factors[0] = np.pad(gain * factors[0], (delay, 0))
    return tuple(block("folded", _cleaned(factor, 0)) for factor in factors)


def _interleaved(factors: list[Array]) -> list[Array]:
    """In an order in which no early part boosts what a later part must undo."""
    count = 4 * len(factors) + 16
    z = np.exp(1j * np.pi * (np.arange(count) + 0.382) / count)
    levels = np.log([abs(np.polyval(factor, z)) + 1e-300 for factor in factors])
    return [factors[k] for k in greedy_order(levels)]
