import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsplab import Filter
from dsplab.design import fir
from dsplab.smoothing import moving_average
from dsplab.structures import realize

NYQUISTS = np.array([0, 0.25, 0.5, 0.75, 1, 1.5, 2])


def nulls(h):
    angles = np.angle(np.roots(h.ba[0]))
    return np.unique((np.abs(angles) * h.fs / (2 * np.pi)).round(6))


@pytest.mark.parametrize(
    ("taps", "kind", "delay", "expected"),
    [
        ([1, 0, 1], 1, 1, [2, 1.41421356, 0, -1.41421356, -2, 0, 2]),
        ([1, 1, 1, 1], 2, 1.5, [4, 2.61312593, 0, -1.0823922, 0, 0, -4]),
        ([1, 0, -1], 3, 1, [0, 1.41421356, 2, 1.41421356, 0, -2, 0]),
        ([1, 1, -1, -1], 4, 1.5, [0, 2.61312593, 2.82842712, 1.0823922, 0, 2.82842712, 0]),
    ],
)
def test_isen_examples_1_6_to_1_9(taps, kind, delay, expected):
    h = Filter.from_ba(taps, fs=2)
    assert fir.linear_phase_type(h) == kind
    assert h.group_delay(0.1) == pytest.approx(delay)
    assert_allclose(fir.amplitude(h, NYQUISTS), expected, atol=1e-7)


@pytest.mark.parametrize("length", [2, 3, 10, 11, 500])
@pytest.mark.parametrize("sign", [1, -1])
def test_amplitude_against_the_sum(length, sign):
    rng = np.random.default_rng(length)
    taps, f = rng.normal(size=length), rng.uniform(-3, 3, (5, 4))
    taps += sign * taps[::-1]
    centred = np.exp(-2j * np.pi * f[..., None] * (np.arange(length) - (length - 1) / 2)) @ taps
    assert_allclose(fir.amplitude(taps, f) * (1 if sign > 0 else 1j), centred, atol=1e-9)


def test_delay_and_round_off_do_not_hide_symmetry():
    assert fir.linear_phase_type([0, 0, 1, 2, 1 + 1e-12]) == 1
    assert fir.amplitude([0, 0, 1, 2, 1], 0.25) == pytest.approx(2)
    assert fir.linear_phase_type([1, 2, 1.001]) == 0


def test_isen_examples_1_2_to_1_4():
    taps = np.poly(fir.complete_zeros(np.roots([1, 0, -0.81])))
    assert_allclose(taps, [1, 0, -2.0446, 0, 1], atol=1e-4)
    assert np.abs(fir.amplitude(taps, NYQUISTS[:5] / 2)).argmax() == 2
    zeros = fir.complete_zeros([0.9j, 0.70710678 + 0.70710678j, -1])
    expected = [-1.11j, -0.9j, 0.707 - 0.707j, -1, 0.707 + 0.707j, 0.9j, 1.11j]
    assert_allclose(zeros[zeros.imag.argsort()], expected, atol=0.002)
    half = [1, -0.41421356, 1.63035434, 0.15311225]
    assert_allclose(np.poly(zeros), half + half[::-1], atol=1e-6)
    assert fir.linear_phase_type(np.poly(zeros)) == 2


def test_completion_keeps_repeats_and_adds_none():
    zeros = fir.complete_zeros([-1, -1, 0.5 + 0.5j, 1 - 1j, 2])
    assert len(zeros) == len(fir.complete_zeros(zeros)) == 8


def test_nulls_of_combs_and_averages():
    assert_allclose(nulls(fir.comb(5, fs=2)), [0.2, 0.6, 1])
    assert_allclose(nulls(fir.comb(5, gain=-1, fs=2)), [0, 0.4, 0.8])
    assert_allclose(nulls(fir.comb(25, fs=3000))[:2], [60, 180])
    assert_allclose(nulls(moving_average(3, fs=2)), [0.6667], atol=1e-4)
    assert_allclose(nulls(moving_average(7, fs=2)), [0.2857, 0.5714, 0.8571], atol=1e-4)
    assert_allclose(nulls(moving_average(20, fs=20)), np.arange(1, 11))
    assert moving_average(20).noise_gain() ** -0.5 == pytest.approx(4.47213595)


def test_isen_example_1_1_a_delay_lags_in_proportion():
    delay, f = Filter.from_ba(np.eye(11)[10], fs=1000), np.array([100, 200])
    assert_allclose(2 * np.pi * f / 1000 * delay.phase_delay(f), [6.28318531, 12.56637061])


def test_isen_example_1_12():
    h, impulse = Filter.from_ba([0.5, 1, 1, 0.5]), np.eye(7)[0]
    assert_allclose(h.response(np.arange(4) / 4), [3, -0.5 - 0.5j, 0, -0.5 + 0.5j], atol=1e-12)
    for radius, taps in [(1, [0.5, 1, 1, 0.5]), (0.99, [0.5, 0.99, 0.9801, 0.4851495])]:
        structure = realize(h, "frequency_sampling", radius=radius)
        assert_allclose(structure.apply(impulse), [*taps, 0, 0, 0], atol=1e-7)
    assert_allclose(realize(h, "frequency_sampling").branches[1][1], [1, 0, 1], atol=1e-12)


def test_isen_example_1_11():
    taps = fir.windowed("lowpass", 7, 0.5, fs=2).ba[0]
    taps /= taps.sum()
    assert_allclose(taps[:4], [-0.00872183, 0, 0.25184279, 0.51375808], atol=1e-7)
    expected = [-3.99030391, -1.50138122, -0.66605336, -0.25060748, 0.16004347, 6.24830249]
    assert_allclose(np.sort(Filter.from_ba(taps).zeros.real), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fir.amplitude([1, 2], 0.1), "symmetric"),
        (lambda: fir.amplitude([1, 1], np.nan), "f must"),
        (lambda: fir.linear_phase_type(Filter.from_ba([1], [1, 0.5])), "FIR"),
        (lambda: fir.linear_phase_type(Filter.from_ba([1, 1j])), "real"),
        (lambda: fir.complete_zeros([0]), "zeros"),
        (lambda: fir.comb(0), "delay"),
        (lambda: fir.comb(10**12), "delay"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
