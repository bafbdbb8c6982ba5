"""Case ids are Orfanidis's example numbers."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from dsplab import Signal
from dsplab import quantization as q
from dsplab.sampling import fold


def test_word_lengths():  # 2.1.1, 2.1.2
    assert q.bits_for_error(5e-5, 10) == pytest.approx(15.82, abs=0.005)
    assert q.step_size(16, 10) / math.sqrt(12) == pytest.approx(44e-6, abs=5e-7)
    assert q.step_size(8, 10) / math.sqrt(12) == pytest.approx(11e-3, abs=5e-4)


def test_full_scale_saturates_and_never_wraps():
    assert_array_equal(q.quantize([1, 1e308, -1, -1e308], 16) * 32768, [32767] * 2 + [-32768] * 2)
    assert_array_equal(q.quantize(np.int16([200, -200]), 4, full_range=16), [7, -8])
    assert_array_equal(q.quantize([-1, 9, 99], 4, full_range=16, bipolar=False), [0, 9, 15])


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [("half_up", [3, -2, 0, 0]), ("half_even", [2, -2, 0, 0]), ("floor", [2, -3, 0, -1])],
)
def test_rounding_modes(rounding, expected):
    x = [2.5, -2.5, 0.49999999999999994, -0.1]
    assert_array_equal(q.quantize(x, 4, full_range=16, rounding=rounding), expected)


@given(st.floats(-1.5, 1.5), st.integers(1, 52))
def test_quantize_matches_exact_arithmetic(x, bits):
    half = 2 ** (bits - 1)
    level = min(max(math.floor(Fraction(x) * half + Fraction(1, 2)), -half), half - 1)
    assert q.quantize(x, bits) == level / half


def test_signal_in_signal_out():
    y = q.quantize(Signal([[0.3, -0.3]], 8000), 2)
    assert (y.fs, y.samples.tolist()) == (8000, [[0.5, -0.5]])


def test_a_full_scale_sine_gets_six_db_a_bit():
    x = 0.999 * np.sin(0.1234567 * np.arange(100_000))
    assert q.snr_db(x, q.quantize(x, 12)) == pytest.approx(6.02 * 12 + 1.76, abs=0.1)
    assert q.snr_db(x, x) == math.inf


def test_error_of_a_tone_in_noise():  # 2.4.6
    random = np.random.default_rng(0)
    x = 256 * np.cos(0.08 * np.pi * np.arange(1000)) + random.uniform(-256, 256, 1000)
    assert np.std(q.quantize(x, 10, full_range=1024) - x) == pytest.approx(0.289, abs=0.012)


def test_code_table():  # Table 2.3.2
    words = [f"{n:04b}" for n in range(15, -1, -1)]
    natural = np.linspace(9.375, 0, 16)
    assert_allclose([q.dac(w, full_range=10, code="natural") for w in words], natural)
    assert_allclose([q.dac(w, full_range=10, code="offset") for w in words], natural - 5)
    assert [q.adc(level, 4, full_range=10) for level in natural - 5] == words[8:] + words[:8]


def test_negation():  # 2.3.1
    assert [q.negate(word) for word in ("0011", "0000", "1000")] == ["1101", "0000", "1000"]
    assert (q.dac("0011", full_range=10), q.dac("1101", full_range=10)) == (1.875, -1.875)


@pytest.mark.parametrize(
    ("x", "rounding", "levels", "word"),
    [
        pytest.param(3.5, "floor", [0, 2.5, 3.75, 3.125], "1101", id="2.4.1a"),
        pytest.param(-1.5, "floor", [0, -2.5, -1.25, -1.875], "0101", id="2.4.1b"),
        pytest.param(3.5, "half_up", [0, 2.5, 3.75, 4.375], "1110", id="2.4.2a"),
        pytest.param(-1.5, "half_up", [0, -2.5, -1.25, -0.625], "0110", id="2.4.2b"),
    ],
)
def test_successive_approximation(x, rounding, levels, word):
    options = {"full_range": 10, "code": "offset", "rounding": rounding}
    trials = q.successive_approximation(x, 4, **options)
    assert [trial.level for trial in trials] == levels
    assert "".join(str(int(trial.kept)) for trial in trials) == q.adc(x, 4, **options) == word


def test_twos_complement_conversion():  # 2.4.3, 2.4.4
    assert [q.adc(x, 4, full_range=10) for x in (3.5, -1.5)] == ["0110", "1110"]
    x = 3 * np.cos(2 * np.pi * 0.04 * np.arange(10))
    words = " ".join(q.adc(value, 4, full_range=10) for value in x)
    assert words == "0101 0101 0100 0011 0011 0001 0000 1111 1110 1101"
    levels = [3.125, 3.125, 2.5, 1.875, 1.875, 0.625, 0, -0.625, -1.25, -1.875]
    assert_array_equal(q.quantize(x, 4, full_range=10), levels)


@given(st.integers(-9000, 9000), st.integers(1, 12), st.sampled_from(["natural", "offset", "twos"]))
def test_the_search_ends_on_the_quantized_level(count, bits, code):
    x = count / 4096
    kept = [trial.level for trial in q.successive_approximation(x, bits, code=code) if trial.kept]
    expected = q.quantize(x, bits, bipolar=code != "natural")
    assert max(kept, default=0 if code == "natural" else -1) == expected
    assert q.dac(q.adc(x, bits, code=code), code=code) == expected


@pytest.mark.parametrize(
    ("kind", "power"), [("none", 1), ("rectangular", 2), ("triangular", 3), ("gaussian", 4)]
)
def test_total_error_power_with_dither(kind, power):  # Eq. 2.5.8
    x, step = np.random.default_rng(5).uniform(-0.5, 0.5, 200_000), q.step_size(8)
    error = q.quantize(x + q.dither(len(x), step, kind=kind), 8) - x
    assert np.mean(error**2) / (step**2 / 12) == pytest.approx(power, rel=0.01)


@pytest.mark.parametrize("level", [0, 0.25, 0.5])
def test_triangular_dither_frees_the_error_from_the_input(level):
    error = q.quantize(level + q.dither(200_000, 1), 4, full_range=16) - level
    assert_allclose([error.mean(), error.var()], [0, 0.25], atol=0.004)


def test_folded_harmonics():  # 2.5.1
    landed = abs(fold(0.03 * np.array([33, 35, 31, 29, 39, 27, 41, 25]), 1))
    assert_allclose(landed, [0.01, 0.05, 0.07, 0.13, 0.17, 0.19, 0.23, 0.25])


@pytest.mark.parametrize(
    ("order", "at_4", "at_128", "offset"),
    [
        (0, 1, 3.5, 0),
        (1, 2.141, 9.641, 0.86),
        (2, 2.858, 15.358, 2.14),
        (3, 3.449, 20.949, 3.55),
        (4, 3.979, 26.479, 5.02),
        (5, 4.472, 31.972, 6.53),
    ],
)
def test_bits_gained(order, at_4, at_128, offset):  # Table 2.2.1
    gains = [q.shaping_gain_bits(2**k, order) for k in range(2, 8)]
    assert_allclose(gains, np.linspace(at_4, at_128, 6), atol=1e-3)
    assert q.shaping_gain_bits(1, order) == pytest.approx(-offset, abs=0.005)
    assert q.oversampling_for(gains[-1], order) == pytest.approx(128)


def test_fifteen_bits_without_shaping():
    assert q.oversampling_for(15, 0) == 2**30


@pytest.mark.parametrize(("ratio", "order"), [(1, 1), (4, 5), (1.5, 16), (1000, 2)])
def test_exact_gain_is_the_integral(ratio, order):
    def density(u):
        return (2 * ratio * mpmath.sin(mpmath.pi * u / (2 * ratio))) ** (2 * order)

    power = mpmath.quad(density, [0, 1]) / mpmath.mpf(ratio) ** (2 * order + 1)
    exact = q.shaping_gain_bits(ratio, order, exact=True)
    assert exact == pytest.approx(float(-mpmath.log(power, 4)), abs=1e-9)


def test_shaping_response_is_a_repeated_difference():
    f = np.linspace(0, 4, 9)
    assert_allclose(q.shaping_response(f, 2, fs=8), abs(1 - np.exp(-2j * np.pi * f / 8)) ** 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: q.quantize([0], 0), "bits must be a whole number from 1 to 52"),
        (lambda: q.quantize([0], 2.5), "bits must be a whole number"),
        (lambda: q.quantize([np.nan], 8), "x must be finite"),
        (lambda: q.quantize([0], 8, rounding="up"), "rounding must be one of"),
        (lambda: q.dac("012"), "word must be a string"),
        (lambda: q.dither(10**12, 1), "shape"),
        (lambda: q.snr_db([0, 0], [0, 0]), "all zeros"),
        (lambda: q.snr_db([1, 2], [1]), "shape"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_other_two_roundings():
    x = [-2.5, -0.49999999999999994, -1.7, 1.7, 2.5]
    for rounding, expected in [
        ("half_away", [-3, 0, -2, 2, 3]),
        ("toward_zero", [-2, 0, -1, 1, 2]),
    ]:
        assert_array_equal(q.quantize(x, 4, full_range=16, rounding=rounding), expected)


def test_doubtful_calls_say_what_to_write():
    with pytest.warns(UserWarning, match="full_range=65536"):
        q.quantize(np.array([1200, -31000], np.int16), 8)
    with pytest.warns(UserWarning, match="fs"):
        q.shaping_response([1000, 2000], 1)
