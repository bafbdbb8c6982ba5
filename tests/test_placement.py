"""Case ids are Orfanidis's example numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from dsplab import Filter, placement
from dsplab.placement import pole_zero_pairs, resonance, resonator, settling_time, tone_response

RUNNING = Filter.from_ba([5, 2], [1, -0.8])


def test_steady_and_transient_parts_of_example_6_3_1():
    steady, transient = tone_response(RUNNING, 1 / 8, 8)
    n = np.arange(8)
    assert_allclose(steady, (3.90419313802706 - 8.3413242954566j) * np.exp(0.25j * np.pi * n))
    assert_allclose(transient, (1.09580686197294 + 8.3413242954566j) * 0.8**n)
    expected = [5, 9.53553390593274 + 3.53553390593274j, -2.90771817521252 - 6.90958592346784j]
    assert_allclose((steady + transient)[[0, 1, 7]], expected)


def test_the_tone_burst_of_examples_6_3_2_and_6_3_3():
    bare = Filter.from_ba([1], [1, -0.97])
    h = bare * (1 / abs(bare.response(0.05)))
    gain = h.response(0.05)
    assert_allclose(
        [h.ba[0][0], gain, np.angle(gain)], [0.3096, 0.2502 - 0.9682j, -1.3179], atol=7e-5
    )
    n = np.arange(450)
    y = h.apply(np.sin(0.1 * np.pi * n) * (n < 300))
    expected = [0, 0.095670762344262, 1.0816564332597, 1.17930957854565, 0.978222120729604]
    expected += [-0.998018960997603, -0.968078392167675, -0.939036040402645]
    expected += [-0.211104377953759, -0.010349012995602]
    assert_allclose(y[[0, 1, 5, 50, 150, 299, 300, 301, 350, 449]], expected)
    assert_allclose(sum(tone_response(h, 0.05, 300)).imag, y[:300], atol=1e-12)


@pytest.mark.parametrize(
    ("h", "expected", "slack"),
    [
        pytest.param(Filter.from_ba([1], [1, -0.97]), 151.2, 0.05, id="6.3.2"),
        pytest.param(RUNNING, 20.6, 0.05, id="6.3.4"),
        pytest.param(resonator(0.05, 0.99), 458, 0.5, id="6.4.1"),
        pytest.param(Filter.from_ba([1, 2, 3]), 2, 0, id="fir"),
        pytest.param(Filter.from_ba([1], [1, -1, 1]), np.inf, 0, id="marginal"),
    ],
)
def test_settling_time(h, expected, slack):
    assert settling_time(h) == pytest.approx(expected, abs=slack)


def test_first_order_design():
    assert placement.radius_for_settling(20) == pytest.approx(0.7943282347)
    for ratio, zero in [(1 / 21, 0.4), (1 / 9, 0), (0, 1)]:
        h = placement.first_order(0.8, ratio)
        assert h.ba[0][1] / h.ba[0][0] == pytest.approx(zero)
        assert_allclose(h.response([0, 0.5]), [1, ratio], atol=1e-12)


def test_resonators_of_example_6_4_1():
    assert_allclose(
        np.concatenate(resonator(0.05, 0.99).ba), [0.0062, 1, -1.8831, 0.9801], atol=5e-5
    )
    radius = placement.radius_for_width(32, fs=10_000)
    h = resonator(500, radius, fs=10_000)
    assert_allclose([radius, *h.ba[1]], [0.9899469035, 1, -1.8829909067, 0.9799948718])
    assert settling_time(h) == pytest.approx(455.8, abs=0.05)


@given(st.floats(0, 0.5), st.floats(0.05, 0.99))
def test_resonance_matches_a_search(f, radius):
    h, grid = resonator(f, radius), np.linspace(0, 0.5, 20001)
    gain = abs(h.response(grid))
    peak = resonance(f, radius)
    assert abs(h.response(f)) == pytest.approx(1)
    assert peak.frequency == pytest.approx(grid[gain.argmax()], abs=5e-5)
    assert peak.gain == pytest.approx(gain.max(), rel=1e-4)
    assert peak.width == pytest.approx(np.mean(gain > gain.max() / 2**0.5) / 2, abs=1e-4)


@pytest.mark.parametrize(
    ("radius", "b"),
    [(0.965, [1, -0.5964, 0.9312]), (0.995, [1, -0.6149, 0.99]), (1, [1, -0.618, 1])],
)
def test_equalizers_of_example_6_4_2(radius, b):
    h = pole_zero_pairs(0.2, pole_radius=0.98, zero_radius=radius)
    assert_allclose(h.ba, [b, [1, -0.6057, 0.9604]], atol=5e-5)


@pytest.mark.parametrize(("fs", "radius"), [(600, 0.998), (1200, 0.999), (24000, 0.99995)])
def test_notch_combs_of_examples_6_4_3_and_6_4_4(fs, radius):
    delay = fs // 60
    h = pole_zero_pairs(np.arange(0, fs / 2 + 1, 60), pole_radius=0.98 ** (1 / delay), fs=fs)
    gap = [0] * (delay - 1)
    assert_allclose(abs(h.poles), radius, atol=5e-5)
    assert_allclose(h.ba, [[1, *gap, -1], [1, *gap, -0.98]], atol=1e-10)
    assert_allclose(h.impulse_response(delay + 2), [1, *gap, -0.02, 0], atol=1e-9)
    assert abs(h.response(30)) == pytest.approx(2 / 1.98)


def test_a_comb_that_spares_dc_and_nyquist():
    b, a = pole_zero_pairs(60 * np.arange(1, 10), pole_radius=0.99899037464911, fs=1200).ba
    assert_allclose(b, np.arange(1, 20) % 2, atol=1e-12)
    assert_allclose(
        a[[2, 4, 10, 18]],
        [0.99798176864157, 0.995967610540955, 0.989949493661167, 0.981981866596575],
    )
    assert_allclose(a[1::2], 0, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: settling_time(RUNNING, level=40), "level must"),
        (lambda: settling_time([1, 2]), "h must be a Filter"),
        (lambda: placement.radius_for_settling(0), "samples must"),
        (lambda: placement.radius_for_width(0.4), "width must"),
        (lambda: placement.first_order(1, 0.5), "pole must"),
        (lambda: resonator(500, 0.9), "f must"),
        (lambda: resonator(0.1, 1), "radius must"),
        (lambda: pole_zero_pairs([0.1, 0.6], pole_radius=0.9), "f must"),
        (lambda: pole_zero_pairs([], pole_radius=0.9), "f is empty"),
        (lambda: pole_zero_pairs(0.1, pole_radius=-1), "pole_radius must"),
        (lambda: tone_response(Filter.from_ba([1], [1, 0, 1]), 0.25, 9), "no steady part"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
