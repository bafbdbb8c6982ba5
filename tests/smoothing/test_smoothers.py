"""Case ids are Orfanidis's example or section numbers."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from dsplab import Filter, Signal, db
from dsplab.design import iir
from dsplab.io import recording
from dsplab.placement import resonator, settling_time
from dsplab.smoothing import (
    average_sweeps,
    complement,
    heartbeat,
    moving_average,
    notches,
    one_pole,
    stretch,
)


@pytest.mark.parametrize(
    ("pole", "kind", "a1", "inverse_nrr", "gain_db", "settling"),
    [
        pytest.param(0.9, "lowpass", -0.9, 19, 12.8, 44, id="8.3.1a"),
        pytest.param(0.98, "lowpass", -0.98, 99, 20, 228, id="8.3.1b"),
        pytest.param(0.99, "highpass", 0.99, 199, 23, 458, id="8.3.2"),
    ],
)
def test_one_pole(pole, kind, a1, inverse_nrr, gain_db, settling):
    h = one_pole(pole, kind=kind)
    assert_allclose(np.concatenate(h.ba), [1 - pole, 1, a1])
    assert_allclose(1 / h.noise_gain(), inverse_nrr)
    assert_allclose(-10 * np.log10(h.noise_gain()), gain_db, atol=0.05)
    assert round(settling_time(h)) == settling


def test_smoother_with_a_zero_8_3_3():
    h = iir.first_order("lowpass", 0.105166123221883 / math.tau)
    assert_allclose(h.sos, [[0.05, 0.05, 0, 1, -0.9, 0]])
    assert_allclose(h.noise_gain(), 0.05)


def test_averager_8_3_4():
    assert_allclose(moving_average(4).ba[0], [0.25] * 4)
    assert_allclose(moving_average(4).noise_gain(), 0.25)
    assert_allclose(moving_average(99).noise_gain(), one_pole(0.98).noise_gain())
    rival = one_pole(9999 / 10_001)
    ratios = [settling_time(rival, level=e) / 10_000 for e in (0.1, 0.05, 0.01, 0.001)]
    assert_allclose(ratios, [1.15, 1.5, 2.3, 3.45], atol=0.005)
    assert_allclose(db(moving_average(16).response(1 / 32)), -3.9, atol=0.05)


@pytest.mark.parametrize("recursive", [False, True])
def test_leaky_and_highpass_averagers(recursive):
    h = moving_average(8, leak=0.9, recursive=recursive)  # 8.3.5
    expected = np.r_[0.175582515626537 * 0.9 ** np.arange(8), np.zeros(4)]
    assert_allclose(h.impulse_response(12), expected, atol=1e-12)
    assert_allclose(h.response(0), 1)
    h = moving_average(5, kind="highpass", recursive=recursive)  # 8.3.6
    assert_allclose(h.impulse_response(7), [0.2, -0.2, 0.2, -0.2, 0.2, 0, 0], atol=1e-12)
    assert (h.noise_gain(), settling_time(h)) == pytest.approx(
        (math.inf, math.inf) if recursive else (0.2, 4)
    )


def test_resonator_8_3_7():
    h = resonator(0.05, radius=0.99)
    assert_allclose(h.ba[0][0], 0.0061502, atol=5e-8)
    assert_allclose(1 / h.noise_gain(), 99.6, atol=0.05)
    assert_allclose(h.phase_delay(0.05), 3.95, atol=0.005)


def test_mains_notch_8_3_8():
    h = notches(60, 1, fs=1000)
    b, a = h.ba
    assert_allclose([b[0], *b / b[0]], [0.99687, 1, -1.85955, 1], atol=5e-6)
    assert_allclose([*a, abs(h.poles[0])], [1, -1.85373, 0.99374, 0.99686], atol=5e-6)
    assert_allclose(settling_time(h), 1465.8615526814)


@pytest.mark.parametrize(
    ("delay", "width", "a", "b_notch", "b_peak"),
    [
        pytest.param(10, 0.05, 0, 0.5, 0.5, id="8.3.9-11-wide"),
        pytest.param(10, 0.025, 0.4142, 0.7071, 0.2929, id="8.3.9-11-middle"),
        pytest.param(10, 0.00625, 0.8207, 0.9103, 0.0897, id="8.3.9-11-narrow"),
        pytest.param(10, 0.75 / 600, 0.9615, 0.9807, 1 - 0.9807, id="8.3.10a"),
        pytest.param(50, 0.0004, 0.9391, 1 - 0.0305, 0.0305, id="8.3.12a"),
    ],
)
def test_combs_are_stretched_first_order_filters(delay, width, a, b_notch, b_peak):
    peaks = stretch(iir.first_order("lowpass", width * delay / 2), delay)
    for kind, h, b in [
        ("peak", peaks, [b_peak] * 2),
        ("notch", complement(peaks), [b_notch, -b_notch]),
    ]:
        assert_allclose([side[::delay] for side in h.ba], [b, [1, -a]], atol=5e-5)
        assert_allclose(h.ba, iir.comb(kind, delay, width).ba, atol=1e-12)
    assert_allclose(peaks.noise_gain(), b_peak, atol=5e-5)


def test_gain_of_the_peaking_comb_8_3_12b():
    nrr = iir.comb("peak", 50, 1 / 50 / 50).noise_gain()
    assert_allclose([-10 * np.log10(nrr), nrr**-0.5], [15.16, 5.7], atol=0.05)


def test_separate_notches_8_3_10b():
    rows = notches([0, 60, 180, 300], 0.75, fs=600).sos
    assert_allclose(rows[:, 0], 0.99609, atol=5e-6)
    zeros = [[1, -1, 0], [1, -1.61803, 1], [1, 0.61803, 1], [1, 1, 0]]
    poles = [[1, -0.99218, 0], [1, -1.6117, 0.99218], [1, 0.61562, 0.99218], [1, 0.99218, 0]]
    assert_allclose(rows[:, :3] / rows[:, :1], zeros, atol=5e-6)
    assert_allclose(rows[:, 3:], poles, atol=5e-6)


def test_notches_remove_hum_from_a_real_ecg():
    ecg = recording("ecg").excerpt(0, 10)
    hum = np.sin(2 * np.pi * 50 * ecg.times) + np.cos(2 * np.pi * 150 * ecg.times)
    y = notches([50, 150], 1, fs=360).apply(ecg.samples + hum)
    assert np.std((y - ecg.samples)[1080:]) < 0.01


@pytest.mark.parametrize(
    ("scale", "lowpass", "bandpass"),
    [
        (4, [1, 0, 2], [-1, 0, 2]),
        (16, [-1, 0, 4, 0, 10], [1, 0, -4, 0, 6]),
        (32, [-3, 0, 8, 0, 22], [3, 0, -8, 0, 10]),
        (64, [1, 0, 0, 0, -5, 0, 0, 0, 20, 0, 32], [-1, 0, 0, 0, 5, 0, 0, 0, -20, 0, 32]),
    ],
)
def test_detail_filters_8_3_3(scale, lowpass, bandpass):
    h = Filter.from_ba(np.r_[lowpass, lowpass[-2::-1]] / scale)
    assert_allclose(h.response(0), 1)
    partner = complement(h, delay=len(lowpass) - 1)
    assert_allclose(scale * partner.ba[0], np.r_[bandpass, bandpass[-2::-1]])


@given(st.integers(1, 9), st.integers(0, 9))
def test_responses_of_stretched_and_complementary_filters(factor, delay):
    h, f = Filter.from_ba([1, 0.3j], [1, -0.5, 0.2], fs=8), np.linspace(-4, 4, 23)
    assert_allclose(stretch(h, factor).response(f), h.response(factor * f))
    total = h.response(f) + complement(h, delay=delay).response(f)
    assert_allclose(total, np.exp(-2j * np.pi * f * delay / 8))


def test_averaging_is_a_comb_table_8_3_1():
    x = [2, -1, 5] * 4
    y = stretch(moving_average(4), 3).apply(x)
    assert_allclose(y, [0.5, -0.25, 1.25, 1, -0.5, 2.5, 1.5, -0.75, 3.75, 2, -1, 5])
    assert_allclose(4 * y[:-5:-1], [20, -4, 8, 15])  # the accumulating delay line at the end
    assert_allclose(average_sweeps(x, 3), [2, -1, 5])


def test_sweeps_with_channels_a_remainder_and_triggers():
    x = Signal(np.arange(14).reshape(7, 2), 8)
    assert_allclose(average_sweeps(x, 3).samples, [[3, 4], [5, 6], [7, 8]])
    assert_allclose(average_sweeps(x, 2, starts=[0, 1, 5]).samples, [[4, 5], [6, 7]])


def test_heartbeat():
    beat = heartbeat(440)
    assert_allclose(
        118 * beat[[0, 59, 141, 152, 163, 185, 307, 439]], [0, 40, -34, 42, 118, -99, 21, 0]
    )
    rounded = np.convolve(beat, np.ones(9), "valid")
    assert_allclose(heartbeat(440, smooth=9)[4:-4], rounded / rounded.max(), atol=1e-12)
    for length in (44, 45, 500):
        assert_allclose([len(heartbeat(length)), heartbeat(length).min()], [length, -99 / 118])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: one_pole(1), "pole must"),
        (lambda: one_pole(0.5, kind="band"), "kind must be one of"),
        (lambda: moving_average(0), "length must"),
        (lambda: moving_average(4, leak=1.1), "leak must"),
        (lambda: stretch([1, 2], 2), "h must be a Filter"),
        (lambda: stretch(moving_average(1000), 10**5), "factor must"),
        (lambda: complement(one_pole(0.5), delay=-1), "delay must"),
        (lambda: notches([60, 200], 1, fs=360), "each of f must .* 0 to 180"),
        (lambda: notches(60, 0, fs=360), "width must"),
        (lambda: average_sweeps([1, 2], 3), "length must .* 1 to 2"),
        (lambda: average_sweeps([1, 2, 3], 2, starts=[2]), "each of starts must .* 0 to 1"),
        (lambda: heartbeat(10), "length must"),
        (lambda: heartbeat(100, smooth=4), "smooth must be odd"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
