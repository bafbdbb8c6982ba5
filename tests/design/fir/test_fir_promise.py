"""design_filter's FIR methods, measured without Spec.check."""

import numpy as np
import pytest
from scipy import optimize, signal

from dsplab import Spec, design_filter
from dsplab.design import fir

KINDS = ["lowpass", "highpass", "bandpass", "bandstop"]


def spec_from(kind, edges, ripple_db, atten_db):
    inner, outer = (edges[1:3], edges[::3]) if len(edges) == 4 else edges
    f_pass, f_stop = (inner, outer) if kind in ("lowpass", "bandpass") else (outer, inner)
    return Spec(kind, f_pass, f_stop, ripple_db, atten_db)


def random_spec(seed):
    """Every kind, with bands down to slivers and transitions up to 25 times unequal."""
    rng = np.random.default_rng(seed)
    gaps = np.exp(rng.uniform(np.log(0.016), np.log(0.12), 1))
    if seed % 4 > 1:
        gaps = rng.permutation([gaps[0], rng.uniform(gaps[0], 0.46 - gaps[0])])
    bands = (0.5 - gaps.sum()) * rng.dirichlet(np.full(len(gaps) + 1, 0.7))
    edges = np.cumsum(np.column_stack([bands[:-1], gaps]))
    ripple_db = rng.choice([0.02, 2, 0.02 * 100 ** rng.random()], p=[0.15, 0.15, 0.7])
    atten_db = rng.choice([25, 100, rng.uniform(25, 100)], p=[0.15, 0.15, 0.7])
    return spec_from(KINDS[seed % 4], edges, ripple_db, atten_db)


def meets(spec, taps):
    size = 1 << int(np.log2(len(taps)) + 9)
    f = np.r_[np.fft.rfftfreq(size, 1 / spec.fs), spec.edges]
    at_edges = signal.freqz(taps, worN=np.array(spec.edges), fs=spec.fs)[1]
    gain = np.abs(np.r_[np.fft.rfft(taps, size), at_edges])
    passed, stopped = (
        np.concatenate([gain[(f >= low) & (f <= high)] for low, high in bands])
        for bands in (spec.passbands, spec.stopbands)
    )
    span = max(gain.max(), 1) / min(passed.min(), 1)
    excess = span / 10 ** (spec.ripple_db / 20), stopped.max() * 10 ** (spec.atten_db / 20)
    return max(excess) < 1 + 2e-7


def can_be_met(spec, length):
    """Whether any symmetric filter of this length fits the mask, by linear programming."""
    limits = [(band, 10 ** (-spec.ripple_db / 20), 1) for band in spec.passbands]
    limits += [(band, *10 ** (-spec.atten_db / 20) * np.array([-1, 1])) for band in spec.stopbands]
    limits += [(band, -1, 1) for band in spec.transitions]
    k = np.arange(length // 2, length) - (length - 1) / 2
    rows, bounds = [], []
    for (low, high), floor, roof in limits:
        f = np.linspace(low, high, 40 + int(40 * length * (high - low)))
        cosines = np.cos(2 * np.pi * np.outer(f, k)) / (roof - floor)
        rows += [cosines, -cosines]
        bounds += [np.full(len(f), limit / (roof - floor)) for limit in (roof, -floor)]
    matrix = np.vstack(rows)
    matrix = np.column_stack([matrix, -np.ones(len(matrix))])
    cost = np.eye(len(k) + 1)[-1]
    return optimize.linprog(cost, matrix, np.concatenate(bounds), bounds=(None, None)).fun < -1e-3


@pytest.mark.parametrize("seed", range(40))
def test_the_promise(seed):
    spec = random_spec(seed)
    kaiser, best = (design_filter(spec, method).ba[0] for method in ("kaiser", "equiripple"))
    for taps in (kaiser, best):
        assert meets(spec, taps)
        np.testing.assert_allclose(taps, taps[::-1], atol=1e-15)
    assert len(best) <= len(kaiser)


@pytest.mark.parametrize("method", ["kaiser", "equiripple"])
@pytest.mark.parametrize(
    "spec",
    [
        Spec.bandpass((0.13, 0.2), (0.1, 0.34), 0.5, 30),
        Spec.bandpass((0.24612, 0.24627), (3e-5, 0.4945), 0.02, 55),
        Spec.bandstop((0.005, 0.49), (0.015, 0.016), 0.02, 100),
        Spec.lowpass(0.02, 0.12, 0.1, 70),
        Spec.lowpass(1e-6, 0.499999, 2, 25),
        Spec.highpass(0.499, 0.001, 0.02, 100),
        Spec.lowpass(20_000, 20_200, 0.05, 100, fs=48_000),
        Spec.lowpass(0.2, 0.25, 0.001, 160),
        Spec.lowpass(0.1, 0.1005, 3, 4),
    ],
)
def test_awkward_specifications(spec, method):
    h = design_filter(spec, method)
    assert h.fs == spec.fs
    assert meets(spec, h.ba[0])


@pytest.mark.parametrize("seed", range(100, 112))
def test_no_symmetric_filter_is_shorter_than_the_equiripple_one(seed):
    edges = np.array(random_spec(seed).edges)
    spec = spec_from(KINDS[seed % 4], edges, 1, 35)
    length = len(design_filter(spec, "equiripple").ba[0])
    assert can_be_met(spec, length + 2)
    assert not can_be_met(spec, length - 1)
    assert not can_be_met(spec, length - 2)


@pytest.mark.parametrize(
    ("spec", "method", "known"),
    [
        (Spec.lowpass(0.02, 0.12, 0.1, 70), "kaiser", 49),
        (Spec.lowpass(4000, 5000, 0.1, 80, fs=20_000), "kaiser", 103),
        (Spec.lowpass(4000, 5000, 0.1, 80, fs=20_000), "equiripple", 71),
        (Spec.bandpass((0.5, 0.8), (0.4, 0.9), 0.1, 78, fs=2), "kaiser", 104),
        (Spec.lowpass(0.45, 0.55, 0.1, 44, fs=2), "kaiser", 52),
        (Spec.bandstop((0.4, 0.7), (0.45, 0.65), 0.1, 74, fs=2), "kaiser", 195),
        (Spec.lowpass(0.45, 0.55, 0.2, 60, fs=2), "equiripple", 53),
        (Spec.bandpass((0.45, 0.65), (0.4, 0.7), 0.2, 60, fs=2), "equiripple", 109),
    ],
)
def test_no_longer_than_the_textbooks_searches(spec, method, known):
    assert len(design_filter(spec, method).ba[0]) <= known


def test_even_lengths_are_used():
    spec = Spec.lowpass(0.001, 0.49, 1, 25)
    assert len(design_filter(spec, "equiripple").ba[0]) == 2
    assert len(design_filter(spec, "kaiser").ba[0]) <= 4


@pytest.mark.parametrize("method", ["kaiser", "equiripple"])
@pytest.mark.parametrize("f_stop", [0.1001, np.nextafter(0.1, 1)])
def test_too_long_is_refused_with_advice(method, f_stop):
    with pytest.raises(ValueError, match="taps.*widen the narrowest transition"):
        design_filter(Spec.lowpass(0.1, f_stop, 0.1, 80), method)


def test_too_deep_is_refused():
    with pytest.raises(ValueError, match="atten_db of at most 180"):
        design_filter(Spec.lowpass(0.1, 0.2, 0.1, 240), "equiripple")


def test_the_measurement_here_can_fail():
    spec = Spec.lowpass(4000, 5000, 0.1, 80, fs=20_000)
    assert not meets(spec, fir.kaiser_by_formula(spec).ba[0])
