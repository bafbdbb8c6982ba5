"""From s to z, and Prony's method. Case ids are Isen's example numbers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, Signal, db
from dsplab.design import iir
from dsplab.design.iir import AnalogFilter, bilinear, impulse_invariant, prewarp, prony, prototype

ONE_POLE = AnalogFilter([], [-1])
FAMILIES = ["butterworth", "chebyshev1", "chebyshev2", "elliptic"]


def test_bilinear_3_29_to_3_31():
    assert_allclose(np.r_[bilinear(ONE_POLE, 1).ba], [1 / 3, 1 / 3, 1, -1 / 3])
    assert_allclose(edge := prewarp(0.2, 1), 1.45308506)
    expected = [0.42080778, 0.42080778, 1, -0.15838444]
    assert_allclose(np.r_[bilinear(ONE_POLE.to_lowpass(edge), 1).ba], expected)
    assert_allclose(np.r_[bilinear(ONE_POLE.to_lowpass(0.4 * np.pi), 1, f_match=0.2).ba], expected)
    h = bilinear(prototype("chebyshev1", 3, ripple_db=1), 5)
    assert_allclose(h.ba[0], [0.00044194, 0.00132581, 0.00132581, 0.00044194], atol=1e-7)
    assert_allclose(h.ba[1], [1, -2.77498398, 2.59982995, -0.82131047], atol=1e-7)
    assert_allclose(iir.crossings(h, -1) / 2.5, [0.06345103], atol=1e-7)


def test_band_designs_3_33_to_3_35():
    edges = prewarp([0.3, 0.5], 2)
    h = bilinear(prototype("elliptic", 7, ripple_db=0.5, atten_db=50).to_bandpass(*edges), 2)
    losses = -db(h.response([0.2, 0.3, 0.4, 0.5, 0.6]))
    assert_allclose(losses, [52.78430367, 0.5, 0.03320028, 0.5, 66.51729731], atol=1e-5)
    assert_allclose([h.order, abs(h.poles).max()], [14, 0.99375311])

    h = bilinear(prototype("chebyshev1", 7, ripple_db=0.25).to_bandstop(*edges), 2)
    assert_allclose(iir.crossings(h, -50), [0.3364914, 0.45671873], atol=1e-7)
    assert_allclose(db(h.response([0.3, 0.5])), -0.25)

    edges = prewarp([0.33, 0.5], 2)
    h = bilinear(prototype("elliptic", 6, ripple_db=0.25, atten_db=50).to_bandstop(*edges), 2)
    assert_allclose([h.order, h.zpk[2], abs(h.poles).max()], [12, 0.38483414, 0.98759767], 1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_bilinear_only_warps_the_axis(family):
    analog = prototype(family, 7, ripple_db=1, atten_db=50).to_bandstop(3000, 9000)
    f = np.linspace(0, 3990, 100)
    assert_allclose(bilinear(analog, 8000).response(f), analog.response(prewarp(f, 8000)), 0, 1e-11)


@pytest.mark.parametrize(
    ("family", "stop", "order", "ripple", "atten"),
    [
        pytest.param("butterworth", 0.7, 17, 0.4709895, 40.27397005, id="3.25a"),
        pytest.param("butterworth", 0.65, 22, 0.44828007, 40.49918064, id="3.25b"),
        pytest.param("butterworth", 0.62, 27, 0.43317112, 40.65522101, id="3.25c"),
        pytest.param("chebyshev1", 0.7, 8, 0.50003082, 45.08853052, id="3.26a"),
        pytest.param("chebyshev1", 0.525, 21, 0.5, 42.28736269, id="3.26b"),
        pytest.param("elliptic", 0.7, 5, 0.96669261, 26.14848284, id="3.28"),
    ],
)
def test_invariant_designs(family, stop, order, ripple, atten):
    limits = {"ripple_db": 0.5, "atten_db": 40}
    plan = iir.analog_plan(family, np.pi / 2, np.pi * stop, **limits)
    by_order = prototype(family, plan.order, edge=np.pi / 2, **limits)
    h = impulse_invariant(plan.analog() if family == "butterworth" else by_order, 1)
    assert h.order == order
    measured = iir.gain_range(h, 0, 0.25)[0], iir.gain_range(h, stop / 2, 0.5)[1]
    assert_allclose(measured, [-ripple, -atten], atol=1e-3)


def test_a_fourfold_pole_at_a_high_rate_keeps_its_numerator():
    step = 1e-4
    b, _ = impulse_invariant(AnalogFilter([], [-1] * 4), 1 / step).ba
    p = np.exp(-step)
    assert_allclose(b / step**4, np.array([0, p, 4 * p**2, p**3]) / 6, rtol=1e-13)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("order", "edges"),
    [(1, [9]), (2, [10]), (8, [0.01]), (8, [400]), (25, [14]), (5, [10, 10.1]), (8, [0.1, 0.2])],
)
def test_invariance_samples_the_impulse_response(family, order, edges):
    low = prototype(family, order, ripple_db=0.5, atten_db=70)
    analog = low.to_bandpass(*edges) if len(edges) == 2 else low.to_lowpass(*edges)
    expected = analog.impulse_response(1500, 0.1) / 10
    expected[0] += analog.gain if len(analog.zeros) == analog.order else 0
    actual = impulse_invariant(analog, 10).impulse_response(1500)
    assert_allclose(actual, expected, atol=1e-9 * abs(expected).max())


def test_invariance_agrees_with_scipy_where_scipy_is_sound():
    b, a = [2, 1], [1, 3, 7]
    top, bottom, _ = signal.cont2discrete((b, a), 0.25, method="impulse")
    ours = impulse_invariant(AnalogFilter.from_ba(b, a), 4).impulse_response(30)
    assert_allclose(ours, Filter.from_ba(top[0], bottom).impulse_response(30), atol=1e-12)
    assert_allclose(impulse_invariant(AnalogFilter([], [0, 0]), 1).impulse_response(4), range(4))


def test_prony_cases():
    b, a = prony([1, 2.2, 2.05, 0.883, -0.5126], zeros=1, poles=2).ba
    assert_allclose([*b, *a], [1, 0.9, 1, -1.3, 0.81], atol=1e-6)
    b, a = prony(0.9 ** np.arange(51), zeros=1, poles=1).ba
    assert_allclose([*b, *a], [1, 0, 1, -0.9], atol=1e-8)


def test_prony_continues_the_squares_of_section_3_11():
    h = prony(np.arange(1, 7) ** 2, zeros=1, poles=3)
    assert_allclose(h.ba[1], [1, -3, 3, -1], atol=1e-9)
    fit = np.polynomial.polynomial.polyfit(np.arange(1, 21), h.impulse_response(20), 2)
    assert_allclose(fit, [0, 0, 1], atol=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_prony_recovers_a_filter(seed):
    rng = np.random.default_rng(seed)
    poles = rng.uniform(0.5, 0.98, 3) * np.exp(1j * rng.uniform(0.2, 3, 3))
    b, a = rng.normal(size=rng.integers(1, 9)), np.poly(np.r_[poles, poles.conj()])
    h = Signal(signal.lfilter(b, a, np.arange(80) == 0), 8000)
    fitted = prony(h, zeros=len(b) - 1, poles=6)
    assert fitted.fs == 8000
    assert_allclose(np.r_[fitted.ba], np.r_[b, a], atol=1e-8)
    assert_allclose(prony(h, zeros=10, poles=10).impulse_response(80), h.samples, atol=1e-7)


def test_prony_degenerate_fits():
    assert not prony(np.zeros(9), zeros=1, poles=2).impulse_response(9).any()
    assert_allclose(prony([3, 2, 1], zeros=2, poles=0).ba[0], [3, 2, 1])
    assert not prony(1.1 ** np.arange(9), zeros=0, poles=1).is_stable


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: prewarp(0.5, 1), "below fs/2"),
        (lambda: bilinear(([1], [1, 1]), 1), "analog must be"),
        (lambda: bilinear(ONE_POLE, 0), "fs"),
        (lambda: bilinear(ONE_POLE, 1, f_match=0.5), "f_match"),
        (lambda: bilinear(ONE_POLE, 1e20), "unit circle"),
        (lambda: bilinear(AnalogFilter([], [2]), 1), "infinity"),
        (lambda: impulse_invariant(prototype("butterworth", 41), 1), "at most 40"),
        (lambda: impulse_invariant(ONE_POLE, 1e-9), "too low"),
        (lambda: impulse_invariant(ONE_POLE, 1e20), "unit circle"),
        (lambda: impulse_invariant(prototype("butterworth", 30), 1e9), "range of a float"),
        (lambda: prony([1, 2, 3], zeros=1, poles=2), "from 4 to"),
        (lambda: prony(np.ones((9, 2)), zeros=1, poles=2), "one channel"),
        (lambda: prony([1, np.nan], zeros=0, poles=1), "finite"),
        (lambda: prony(np.ones(9), zeros=-1, poles=2), "zeros"),
        (lambda: prony(Signal(np.ones(9), 2), zeros=1, poles=2, fs=3), "fs"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
