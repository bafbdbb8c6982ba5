"""Case ids are Orfanidis's example numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate

from dsplab import Signal, db, sampling
from dsplab.sampling import Tones, fold

SIX_TONES = [5, 15, 25, 30, 45, 62.5]
ODD = [1, 3, 5, 7, 9, 11, 13, 15]


@pytest.mark.parametrize(
    ("f", "fs", "expected"),
    [
        pytest.param(10, 12, -2, id="1.4.1-slow"),
        pytest.param(10, 22, 10, id="1.4.1-fast"),
        pytest.param([-7, -3, 1, 5, 9], 4, [1] * 5, id="1.4.3"),
        pytest.param([0, 0.5, 1, 1.5], 1.5, [0, 0.5, -0.5, 0], id="1.4.4"),
        pytest.param(ODD, 4, [1, -1] * 4, id="1.4.6a-4"),
        pytest.param(ODD, 8, [1, 3, -3, -1] * 2, id="1.4.6a-8"),
        pytest.param(SIX_TONES, 40, [5, 15, -15, -10, 5, -17.5], id="1.4.7a"),
        pytest.param(SIX_TONES, 80, [5, 15, 25, 30, -35, -17.5], id="1.4.8"),
        pytest.param([1, 5, 9, -3], 4, [1] * 4, id="1.4.10"),
        pytest.param([1.5, 2.5, 4], 4, [1.5, -1.5, 0], id="1.4.11"),
        pytest.param([2, -2, 1e-20, 2.0**60], 4, [-2, -2, 1e-20, 0], id="edges"),
    ],
)
def test_fold(f, fs, expected):
    assert_allclose(fold(f, fs), expected, rtol=1e-12)


def test_units():
    omega = sampling.convert_frequency([1.5, 2.5, 4], "Hz", "rad/sample", fs=4)
    assert_allclose(omega, [2.356194490192, 3.926990816987, 6.28318530718])
    assert sampling.convert_frequency(0.5, "cycles/sample", "rad/s", fs=8) == 8 * np.pi


def test_replicas():
    assert_allclose(sampling.replicas(10, 12), [-26, -14, -2, 10, 22, 34, 46])


def test_aliases_share_their_samples():  # 1.4.3
    for f in [-7, -3, 1, 5, 9]:
        assert_allclose(Tones(f, sin=1)(np.arange(5) / 4), [0, 1, 0, -1, 0], atol=1e-12)


def test_cosines_merge():  # 1.4.4
    x = Tones([0, 0.5, 1, 1.5], cos=[4, 3, 2, 1])
    assert x.nyquist_rate == 3
    assert_allclose([x.aliased(1.5).f, x.aliased(1.5).cos], [[0, 0.5], [5, 5]])


def test_products_expand_and_sines_subtract():  # 1.4.5
    x = Tones(0.5, sin=1) + 4 * Tones(1.5, sin=1) * Tones(1, cos=1)
    assert_allclose([x.f, x.sin], [[0.5, 2.5], [3, 2]])
    assert repr(x.aliased(3)) == "1 sin(2π·0.5t)"


@pytest.mark.parametrize(("fs", "expected"), [(4, [1]), (8, [1.207106781187, 0.2071067811865])])
def test_square_wave_harmonics_pile_up(fs, expected):  # 1.4.6b
    odd = np.arange(1, 400_000, 2)
    assert_allclose(Tones(odd, sin=4 / (np.pi * odd)).aliased(fs).sin, expected, atol=1e-5)


def test_a_sine_at_half_the_rate_vanishes():
    assert repr(Tones(0.1 * 3, sin=1).aliased(0.2).aliased(1)) == "0"
    assert repr(Tones(0.1 * 3, cos=2).aliased(0.1)) == "2"


@given(st.lists(st.tuples(*[st.floats(-50, 50)] * 3), min_size=1, max_size=5), st.floats(0.5, 20))
def test_aliased_tones_have_the_same_samples(rows, fs):
    f, cos, sin = np.transpose(rows)
    t = np.arange(12) / fs
    angle = 2 * np.pi * np.outer(t, f)
    alias = Tones(f, cos=cos, sin=sin).aliased(fs)
    assert_allclose(alias(t), np.cos(angle) @ cos + np.sin(angle) @ sin, atol=1e-5)
    assert alias.nyquist_rate <= fs


def test_a_delay_is_a_filter():
    x, t = Tones([1, 3], cos=[1, 2], sin=[3, -1]), np.linspace(0, 1, 9)
    assert_allclose(x.filtered(lambda f: np.exp(-2j * np.pi * f * 0.1))(t), x(t - 0.1))


@pytest.mark.parametrize(
    ("f", "slope", "expected"),
    [
        pytest.param(SIX_TONES, 1, [0, 0, 0.322, 0.585, 1.17, 1.644], id="1.4.7b"),
        pytest.param(SIX_TONES[2:], 60, [19.316, 35.098, 70.196, 98.631], id="1.4.7c"),
        pytest.param(SIX_TONES[2:], 30, [9.658, 17.549, 35.098, 49.316], id="1.4.7d"),
        pytest.param([60, 62.5, 100], 30, [47.549, 49.316, 69.658], id="1.4.9"),
    ],
)
def test_rolloff(f, slope, expected):
    assert_allclose(sampling.rolloff_db(f, 20, slope), expected, atol=1e-3)


def test_spectra_of_a_decaying_pulse():  # 1.5.2
    f, x = [0, 0.25, 0.5, 1], np.exp(-0.1 * np.arange(400))
    whole = [5.254165972, 0.334061454 - 0.593414723j, 0.274916999 - 0.248755187j, 0.262489594]
    cut = [3.321266331, 0.552366531 - 0.470520382j, 0.37605331 - 0.340267107j, 0.165925069]
    assert_allclose(sampling.sampled_spectrum(x, f, fs=2), whole, atol=1e-8)
    assert_allclose(sampling.sampled_spectrum(x[:10], f, fs=2), cut, atol=1e-8)
    total = np.sum([1 / (0.2 + 2j * np.pi * sampling.replicas(at, 2, count=5000)) for at in f], 1)
    summed = [10.00833194, 0.16812291 - 1.18682945j, 0.04983400 - 0.49751037j, 0.02497919]
    assert_allclose(2 * total, summed, atol=1e-4)


def test_filter_budgets():  # 1.5.3, 1.5.4, 1.6.1
    assert sampling.prefilter_need(4, 50, fs=12, signal_db_per_octave=15) == (8, 15, 35)
    assert sampling.lowest_rate(4, 50, 15 + 35) == 12
    assert_allclose(sampling.postfilter_need(2, 80, fs=12), [10, 14.4, 65.6], atol=0.05)


def test_staircase_response_and_images():  # 1.6.3
    gain = sampling.hold_response([0.125, 0.25, 0.5], fs=1)
    assert_allclose(abs(gain), [0.9744953584044, 0.9003163161571, 0.6366197723676])
    assert_allclose(np.angle(gain), [-np.pi / 8, -np.pi / 4, -np.pi / 2])
    assert db(gain[-1]) == pytest.approx(-3.9, abs=0.05)
    f, amplitudes = sampling.hold_images(0.125, fs=1, count=2, equalized=True)
    assert_allclose(f, [-1.875, -0.875, 0.125, 1.125, 2.125])
    assert_allclose(amplitudes, [-1 / 15, -1 / 7, 1, 1 / 9, 1 / 17])


def test_flat_top_pulse_matches_its_integral():
    pulse = integrate.quad(lambda t: np.exp(-2j * np.pi * 3 * t), 0, 0.1, complex_func=True)[0]
    assert sampling.hold_response(3, fs=2, duty=0.2) == pytest.approx(2 * pulse)


def test_reconstruction_kernels():
    x, t = np.cos(0.7 * np.arange(4000)), np.array([199.97, 200.0, 200.04])
    assert_allclose(sampling.reconstruct(x, t, fs=10), np.cos(7 * t), atol=1e-3)
    linear = sampling.reconstruct(x, t, fs=10, kernel="linear")
    assert_allclose(linear, np.interp(t * 10, np.arange(4000), x))
    held = sampling.reconstruct(x[:50], np.arange(150) / 3 / 49, fs=49, kernel="hold")
    assert_allclose(held, np.repeat(x[:50], 3))


@pytest.mark.parametrize("fs", [3000, 4410, 7777.7])
def test_sample_aliases_unless_prefiltered(fs):
    def tone(f, t):
        return np.sin(2 * np.pi * f * t) * np.sin(np.pi * t) ** 4

    t = np.arange(44_100) / 44_100
    x = Signal(np.c_[tone(500, t), tone(15_000, t)], 44_100)
    bare, filtered = sampling.sample(x, fs), sampling.sample(x, fs, prefilter=True)
    assert bare.fs == fs
    assert_allclose(bare, np.c_[tone(500, bare.times), tone(15_000, bare.times)], atol=1e-5)
    assert_allclose(filtered, np.c_[tone(500, bare.times), 0 * bare.times], atol=1e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fold(1, 0), "fs must be a finite number above 0"),
        (lambda: fold([1, np.nan], 8), "f must be finite, but has nan at index 1"),
        (lambda: fold("7", 8), "f must be an array of numbers"),
        (lambda: Tones([1, 2, 3], cos=[1, 2]), "one per frequency"),
        (lambda: sampling.prefilter_need(5, 60, fs=8), "f_pass .* at most 4"),
        (lambda: sampling.reconstruct([], 0, fs=1), "x is empty"),
        (lambda: sampling.reconstruct([1], 0, fs=1, kernel="cubic"), "kernel must be one of"),
        (lambda: sampling.sample(Signal([1, 2], 8), 16), "fs .* at most 8"),
        (lambda: sampling.sample([1, 2], 16), "must be a Signal"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_sample_numbers_given_as_times_are_pointed_out():
    with pytest.warns(UserWarning, match="t / fs"):
        sampling.reconstruct(np.ones(50), np.arange(50), fs=8000)


def test_a_response_must_be_a_function_with_one_gain_per_tone():
    with pytest.raises(ValueError, match="such as h.response"):
        Tones(1, cos=1).filtered([1, 2])
    with pytest.raises(ValueError, match="must give 2 gains, not 3"):
        Tones([1, 2], cos=1).filtered(lambda f: [1, 2, 3])
