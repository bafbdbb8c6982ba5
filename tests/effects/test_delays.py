"""Case ids are Orfanidis's section and table numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, effects
from dsplab.effects import Allpass, Comb, Echo, MultiDelay, Multitap

G = Filter.from_ba([0.3, 0.15], [1, -0.5])
X = np.random.default_rng(0).standard_normal(400)
taps = st.lists(st.tuples(st.integers(1, 12), st.integers(-9, 9)), min_size=1, max_size=4)


def dense(delays, gains, first=0):
    polynomial = np.bincount(delays, gains)
    polynomial[0] = first
    return polynomial


def test_echo_heights():  # 8.2.3
    plain, allpass = np.zeros((2, 81))
    plain[::20] = [1.0, 0.75, 0.5625, 0.421875, 0.31640625]
    allpass[::20] = [-0.75, 0.4375, 0.328125, 0.24609375, 0.1845703125]
    assert_allclose(Comb(20, 0.75).impulse_response(81), plain)
    assert_allclose(Allpass(20, 0.75).impulse_response(81), allpass)
    assert_allclose(Echo(20, 0.75, repeats=4).impulse_response(200), np.pad(plain, (0, 119)))
    assert_allclose(np.abs(Allpass(20, 0.75).response(X)), 1)


def test_a_long_echo_lands_on_its_sample():
    assert np.flatnonzero(Echo(10, 0.5, fs=44_100).impulse_response(500_000)).tolist() == [0, 441e3]


@given(taps)
def test_multitap_against_dense_coefficients(pairs):
    delays, tenths = np.transpose(pairs)
    effect = Multitap(delays, 0.5, feedback=tenths / 10, direct=0.3)
    a = dense(delays, -tenths / 10, 1)
    expected = 0.3 * X[:60] + signal.lfilter(dense(delays, 0.5 + 0 * delays), a, X[:60])
    assert_allclose(effect.apply(X[:60]), expected, rtol=1e-8, atol=1e-9)
    assert effect.is_stable == (np.abs(np.roots(a)).max(initial=0) < 1 - 1e-7)


def test_multitap_stability():  # 8.2.4
    assert Multitap([30, 70], [0.8, 0.6], feedback=[0.2, 0.75]).is_stable
    assert not Multitap([30, 70], [0.8, 0.6], feedback=[0.3, 0.75]).is_stable
    assert Multitap([100_000, 200_000], 1, feedback=[1.2, -0.75]).is_stable


@pytest.mark.parametrize("loop", [G, Filter.from_sos(signal.butter(5, 0.3, output="sos"))])
def test_lowpass_comb_against_dense_coefficients(loop):
    b, a = loop.ba
    denominator = np.polynomial.polynomial.polysub(a, np.pad(b, (7, 0)))
    assert_allclose(Comb(7, loop).apply(X), signal.lfilter(a, denominator, X), atol=1e-9)


def test_a_delay_in_the_loop_filter_is_kept():
    assert_allclose(Comb(4, Filter.from_ba([0, 0, 0, 0.5])).apply(X), Comb(7, 0.5).apply(X))


def test_poles_and_their_decay_times():  # Table 8.2.1
    poles = Comb(8, G).poles
    upper = poles[poles.imag >= 0]
    printed = [0.9888, 0.7282 + 0.6026j, 0.1128 + 0.8651j, -0.4866 + 0.6303j, -0.6801, -0.5174]
    assert len(poles) == 9
    assert_allclose(upper, printed, atol=7e-5)
    assert_allclose(np.abs(upper), [0.9888, 0.9452, 0.8724, 0.7962, 0.6801, 0.5174], atol=5e-5)
    f = np.abs(np.angle(upper)) / (2 * np.pi)
    assert_allclose(2 * f, [0, 0.2201, 0.4587, 0.7093, 1, 1], atol=5e-5)
    estimate = np.abs(G.response(f)) ** (1 / 8)
    assert_allclose(estimate, [0.9869, 0.9412, 0.8715, 0.8047, 0.7499, 0.7499], atol=5e-5)
    times = [76.594, 15.314, 6.326, 3.789, 2.24, 1.31]
    assert_allclose(effects.decay_time(upper) / 8, times, atol=5e-4)


def test_ringing_delays_in_series():
    first = signal.lfilter(dense([30], [1]), dense([30], [-0.75], 1), X)
    second = signal.lfilter(
        dense([40, 41], [1, -0.5]), dense([1, 40, 41], [-0.5, -0.3, -0.15], 1), first
    )
    effect = MultiDelay([30, 40], [0.8, 0.6], feedback=[0.75, G])
    assert_allclose(effect.apply(X), X + 0.8 * first + 0.6 * second, atol=1e-12)
    shared = MultiDelay([30, 40], 1, feedback=G).apply(X)
    assert_allclose(shared, MultiDelay([30, 40], 1, feedback=[G, G]).apply(X))


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("delay", lambda: Echo(0.25, 0.5)),
        ("delay", lambda: Comb(1000, 0.5, fs=48_000)),
        ("delay", lambda: Comb(5000, 0.5).poles),
        ("repeats", lambda: Echo(5, 0.5, repeats=100)),
        ("gain", lambda: Allpass(5, 1)),
        ("feedback", lambda: Comb(5, 1.01)),
        ("feedback", lambda: Comb(5, Filter.from_ba([1, 1]))),
        ("feedback", lambda: Comb(5, Filter.from_ba([0.1], [1, -2]))),
        ("feedback", lambda: Comb(5, Filter.from_ba([0.5], fs=8))),
        ("feedback", lambda: MultiDelay([3, 4], 1, feedback=[0.5] * 3)),
        ("gains", lambda: Multitap([3, 4], [1, 2, 3])),
        ("delays", lambda: Multitap([0, 4], 1)),
        ("delays", lambda: Multitap([3, 100_001], 1, feedback=[0.6, -0.6]).is_stable),
    ],
)
def test_refusals(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
