import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Signal
from dsplab.multirate import band_snr_db, delta_sigma, mash, predicted_snr_db, requantize
from dsplab.quantization import quantize

F = 0.00123
TONE = 0.5 * np.sin(2 * np.pi * F * np.arange(2**16))


def differences(x, order):
    return np.diff(x, order, axis=0, prepend=np.zeros((order, *x.shape[1:])))


@pytest.mark.parametrize(
    ("x", "state", "y"),
    [
        (0.4, [0, -0.6, 0.8, 0.2, -0.4, 1, 0.4, -0.2, 1.2, 0.6], [1, -1, 1, 1, -1, 1, 1, -1, 1, 1]),
        (-0.2, [0, -1.2, -0.4, 0.4, -0.8] * 2, [1, -1, -1, 1, -1] * 2),
    ],
)
def test_ten_steps(x, state, y):  # Orfanidis, example 12.7.1
    result = delta_sigma(np.full(10, x))
    assert_array_equal(result.output, y)
    assert_allclose(result.state, state, atol=1e-9)
    assert result.output.mean() == pytest.approx(x)


@pytest.mark.parametrize("dither", ["none", "triangular"])
@pytest.mark.parametrize(("order", "bits"), [(1, 1), (2, 1), (3, 4), (4, 6)])
def test_output_is_delayed_input_plus_shaped_error(order, bits, dither):
    x = np.random.default_rng(order).uniform(-0.4, 0.4, (300, 2))
    y, state = delta_sigma(x, order, bits=bits, dither=dither)
    assert_allclose((y - differences(y - state, order))[1:], x[:-1], atol=1e-9)
    assert np.isin(y.round(9), np.linspace(-1, 1, 2**bits).round(9)).all()

    y, state = mash(x, order, bits=bits, dither=dither)
    error = signal.lfilter([1], np.poly([1] * order), y - np.pad(x, [(order, 0), (0, 0)])[:300], 0)
    assert np.abs(error).max() < (3 if dither == "triangular" else 1.001) / (2**bits - 1) + 1e-5
    last = (error + state) * (2**bits - 1)  # the last loop's output, in half steps
    assert_allclose(last, 2 * np.floor(last / 2) + 1, atol=1e-3)


@pytest.mark.parametrize("modulator", [delta_sigma, mash])
@pytest.mark.parametrize("order", [1, 2, 3])
def test_multibit_loops_follow_the_theory(modulator, order):
    y = modulator(TONE, order, bits=8).output
    theory = predicted_snr_db(0.5, 32, order, bits=8)
    assert band_snr_db(y, F, 32) == pytest.approx(theory, abs=1)


def test_one_bit_loops():
    y = delta_sigma(TONE, 2).output
    assert (band_snr_db(y, F, 128) - band_snr_db(y, F, 32)) / 2 == pytest.approx(15, abs=1.5)
    assert np.abs(delta_sigma(TONE, 3).state).max() > 1e3
    assert np.isfinite(delta_sigma(TONE, 8).state).all()
    chain = mash(TONE, 3).output
    assert band_snr_db(chain, F, 64) == pytest.approx(predicted_snr_db(0.5, 64, 3), abs=1.5)
    assert set(chain[3:]) <= set(range(-7, 8, 2))


def test_prediction_is_the_usual_formula():
    usual = 10 * np.log10(1.5 * 5 * 256**5 / np.pi**4)
    assert predicted_snr_db(1, 256, 2) == pytest.approx(usual, abs=0.001)


def test_band_snr_counts_only_the_band():
    t = np.arange(8000) / 8000
    wanted, inside, outside = (np.cos(2 * np.pi * f * t + 1) for f in (100.3, 411.7, 600.2))
    y = Signal(3 * wanted + 3e-5 * inside + 10 * outside, 8000)
    assert_allclose(band_snr_db(y, 100.3, [8, 4]), [100, 20 * np.log10(0.3)], atol=0.001)
    assert band_snr_db(wanted + 0.1, 100.3, 1, fs=8000) == pytest.approx(16.99, abs=0.01)


@pytest.mark.parametrize(
    ("shaping", "taps"), [(1, [1, -1]), (2, [1, -2, 1]), ([1, 0.5, -0.3], [1, 0.5, -0.3])]
)
@pytest.mark.parametrize(("dither", "power"), [("none", 1 / 12), ("triangular", 3 / 12)])
def test_requantizer_filters_a_white_error(shaping, taps, dither, power):
    x = np.random.default_rng(1).uniform(-0.5, 0.5, 20_000)
    y = requantize(x, 6, shaping=shaping, dither=dither)
    assert_array_equal(y, quantize(y, 6))
    error = signal.lfilter([1], taps, y - x) * 32
    assert np.mean(error**2) == pytest.approx(power, rel=0.04)
    assert abs(np.corrcoef(error[1:], error[:-1])[0, 1]) < 0.03


def test_no_shaping_is_plain_rounding():
    x = np.r_[np.linspace(-5, 5, 321), 1e308]
    assert_array_equal(requantize(x, 4, shaping=0, full_range=8), quantize(x, 4, full_range=8))


def test_requantizer_recovers_from_overload():
    x = np.r_[np.full(500, 3.0), np.full(500, 0.1)]
    assert np.abs(requantize(x, 8, shaping=3)[500:] - 0.1).max() <= 4 / 128


def test_signals_and_seeds():
    x = Signal(TONE[:500], 48_000)
    assert delta_sigma(x).output.fs == mash(x).state.fs == requantize(x, 8).fs == 48_000
    a, b, c = (delta_sigma(x, dither="rectangular", seed=s).output.samples for s in (1, 1, 2))
    assert (a == b).all() and (a != c).any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: delta_sigma([1.01]), "within ±1"),
        (lambda: mash([0.1], 0), "order"),
        (lambda: delta_sigma([0.1], 9), "order"),
        (lambda: delta_sigma([0.1], bits=0), "bits"),
        (lambda: mash([0.1], dither=True), "dither"),
        (lambda: requantize([0.1], 8, shaping=[2, -1]), "shaping"),
        (lambda: requantize([0.1], 8, shaping=1.5), "shaping"),
        (lambda: requantize([np.inf], 8), "x"),
        (lambda: band_snr_db(TONE, 0.1, 64), "f must"),
        (lambda: band_snr_db(TONE[:100], F, 2), "four cycles"),
        (lambda: band_snr_db(TONE, F, [2, 0.5]), "ratio"),
        (lambda: band_snr_db(0 * TONE, F, 2), "all zeros"),
        (lambda: band_snr_db(np.ones((99, 2)), 0.1, 2), "y must"),
        (lambda: predicted_snr_db(2, 64, 1), "amplitude"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
