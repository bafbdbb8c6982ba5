"""Case ids are Orfanidis's section numbers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, signal

from dsplab import db
from dsplab.multirate import (
    Stages,
    conversion_taps,
    hold_taps,
    interpolation_taps,
    plan_stages,
    polyphase,
    postfilter_cutoff,
    postfilter_response,
)
from dsplab.sampling import hold_response
from dsplab.spectrum import dtft


def gain(taps, f, fs):
    return np.abs(signal.freqz(taps, worN=np.atleast_1d(f).astype(float), fs=fs)[1])


def test_linear_weights():  # 12.1, 12.3
    assert_allclose(
        polyphase(hold_taps(4, 2), 4)[:3, ::-1], [[0.75, 0.25], [0.5, 0.5], [0.25, 0.75]]
    )
    assert_allclose(polyphase(np.r_[0, hold_taps(8, 2)], 8)[:, 0], np.arange(8) / 8)


@pytest.mark.parametrize(("up", "order"), [(1, 3), (5, 1), (10, 2), (7, 3), (64, 16)])
def test_holds_are_repeated_convolutions(up, order):
    expected = np.array([float(up)])
    for _ in range(order):
        expected = np.convolve(expected, np.ones(up) / up)
    assert_allclose(hold_taps(up, order), expected, rtol=1e-11)


def test_sinc_weights():  # 12.1, and problem 12.2
    weights = [
        [0.1, -0.18, 0.9, 0.3, -0.13, 0.08],
        [0.13, -0.21, 0.64, 0.64, -0.21, 0.13],
        [0.08, -0.13, 0.3, 0.9, -0.18, 0.1],
    ]
    assert_allclose(polyphase(interpolation_taps(4, 3), 4)[1:, 5::-1], weights, atol=0.005)
    matrix = [[0, 0, 1, 0, 0], [-0.21, 0.64, 0.64, -0.21, 0]]
    assert_allclose(polyphase(interpolation_taps(2, 2), 2), matrix, atol=0.005)


@pytest.mark.parametrize(
    ("window", "rising", "phases"),
    [
        (
            "rectangular",
            [0, -0.13, -0.21, -0.18, 0, 0.3, 0.64, 0.9],
            [[-0.13, 0.3, 0.9, -0.18], [-0.21, 0.64, 0.64, -0.21], [-0.18, 0.9, 0.3, -0.13]],
        ),
        (
            "hamming",
            [0, -0.0148, -0.05, -0.07, 0, 0.2149, 0.55, 0.87],
            [
                [-0.0148, 0.2149, 0.87, -0.07],
                [-0.05, 0.55, 0.55, -0.05],
                [-0.07, 0.87, 0.2149, -0.0148],
            ],
        ),
    ],
)
def test_seventeen_taps(window, rising, phases):  # 12.4.1
    h = interpolation_taps(4, 2, window=window)
    assert_allclose(h, [*rising, 1, *rising[::-1]], atol=0.005)
    assert_allclose(polyphase(h, 4)[1:, :4], phases, atol=0.005)
    assert_array_equal(polyphase(h, 4)[0], [0, 0, 1, 0, 0])


def test_kaiser_taps_agree_with_firwin():
    expected = 3 * signal.firwin(31, 1 / 3, window=("kaiser", 6.5), scale=False)
    assert_allclose(interpolation_taps(3, 5, window=("kaiser", 6.5)), expected, atol=1e-15)


@pytest.mark.parametrize(
    ("factors", "ratio"), [([2, 2], 0.7), ([2, 2, 2], 29 / 60), ([2, 4], 0.45), ([4, 2], 19 / 30)]
)
def test_cost_before_rounding(factors, ratio):  # 12.2.5
    several, one = (Stages(f, width=0.1, atten_db=70) for f in (factors, [np.prod(factors)]))
    rates = np.cumprod([1, *factors[:-1]])
    assert rates @ several.estimates / one.estimates[0] == pytest.approx(ratio)


def test_two_stages_against_one():  # 12.4.2
    two, one = plan_stages(4, width=5000, atten_db=80, fs=40_000)
    assert (two.factors, two.lengths, one.lengths) == ((2, 2), (85, 25), (169,))
    assert_allclose(two.estimates + one.estimates, [80.27, 20.07, 160.56], atol=0.01)
    assert two.cost / one.cost == pytest.approx(0.8, abs=0.01)
    assert np.dot(two.estimates, [1, 2]) / one.estimates[0] == pytest.approx(0.75)
    assert_allclose(two.taps[0], interpolation_taps(2, 21, window=("kaiser", 7.857)), atol=1e-4)
    assert_allclose([two.measured_db(), one.measured_db()], [79.516, 80.013], atol=0.02)
    first = abs(dtft(two.taps[0], np.linspace(22_500, 40_000, 4001), fs=80_000)).max() / 2
    second = abs(dtft(two.taps[1], np.linspace(60_000, 80_000, 1001), fs=160_000)).max() / 2
    assert_allclose(-db([first, second]), [79.683, 79.343], atol=0.02)


def test_decimator_lengths():  # example 12.7.2
    stage = Stages([10], width=4410, atten_db=35, fs=44_100)
    assert stage.lengths == (201,)
    assert stage.estimates[0] / 100 == pytest.approx(1.88, abs=0.005)
    assert_allclose(stage.taps[0], interpolation_taps(10, 10, window=("kaiser", 2.78)), atol=2e-4)
    assert stage.measured_db() == pytest.approx(35.36, abs=0.02)
    for taps, delay in [(stage.taps[0], 100), (hold_taps(10), 4.5)]:
        assert np.average(np.arange(len(taps)), weights=taps) == pytest.approx(delay)
    assert Stages([64], width=0.1, atten_db=100).estimates[0] == pytest.approx(4100, abs=5)


def test_every_split_is_planned():
    plans = plan_stages(8, width=0.1, atten_db=80)
    assert [plan.factors for plan in plans] == [(2, 4), (2, 2, 2), (4, 2), (8,)]
    assert [plan.factors for plan in plan_stages(7, width=0.1, atten_db=80)] == [(7,)]


def test_stages_interpolate_and_decimate():
    stages = Stages([2, 3], width=0.2, atten_db=90)
    slow, fast = (np.sin(2 * np.pi * 0.3 * np.arange(50 * L) / L) for L in (1, 6))
    assert_allclose(stages.interpolate(slow, edges="wrap"), fast, atol=1e-4)
    intruder = np.cos(2 * np.pi * 1.7 * np.arange(300) / 6)
    assert_allclose(stages.decimate(fast + intruder, edges="wrap"), slow, atol=2e-4)


@pytest.mark.parametrize(
    ("up", "atten_db", "length", "sampled", "integral"),
    [(2, 80, 85, 65.19, 78.8), (2, 90, 93, 75.52, 88.9), (4, 60, 121, 46.77, 59.3)],
)
def test_dac_equalizers(up, atten_db, length, sampled, integral):  # 12.4.3
    assert Stages([up], width=5, atten_db=atten_db, fs=40).lengths == (length,)

    def dac(f):
        return hold_response(f, fs=40 * up)

    options = {"window": ("kaiser", 0.1102 * (atten_db - 8.7)), "equalize": dac, "fs": 40}
    coarse = interpolation_taps(up, length // (2 * up), method="sampled", **options) / up
    assert -db(gain(coarse, 22.5, 40 * up)) == pytest.approx(sampled, abs=0.02)
    exact = interpolation_taps(up, length // (2 * up), **options) / up
    stop, band = np.linspace(22.5, 20 * up, 8001), np.linspace(0, 17.5, 200)
    assert -db(gain(exact, stop, 40 * up).max()) == pytest.approx(integral, abs=0.06)
    assert_allclose(db(gain(exact, band, 40 * up) * dac(band)), 0, atol=0.02)


def test_the_integral_is_the_inverse_transform():
    taps = interpolation_taps(3, 4, equalize=lambda f: 1 / (1 + f**2), fs=2)
    for k in range(13):
        value = integrate.quad(lambda f: 1 + f**2, 0, 1, weight="cos", wvar=np.pi * k / 3)[0]
        assert taps[12 + k] == pytest.approx(value, abs=1e-12)
    flat = interpolation_taps(2, 300, equalize=lambda f: 1)
    assert_allclose(flat, interpolation_taps(2, 300), atol=1e-11)


def test_butterworth_postfilter():  # 12.4.4
    assert postfilter_cutoff(3, 140, 42) == pytest.approx(28, abs=0.1)
    assert -db(hold_response(140, fs=160)) == pytest.approx(17.13, abs=0.005)
    losses = -db([postfilter_response(20, 3, 28), hold_response(20, fs=160)])
    assert_allclose([*losses, losses.sum()], [0.54, 0.22, 0.76], atol=0.01)
    s = 1j * np.array([0, 0.5, 4])
    assert_allclose(postfilter_response(28 * s.imag, 3, 28), 1 / np.polyval([1, 2, 2, 1], s))


def test_bessel_postfilter():  # 12.4.4
    delay = -np.angle(postfilter_response(1e-6, 3, 1, family="bessel")) / 1e-6
    assert delay == pytest.approx(1.75, abs=0.01)
    response = postfilter_response([20, 140], 3, 16 * delay, family="bessel")
    assert_allclose(response, 15 / np.polyval([1, 6, 15, 15], 1j * np.array([20, 140]) / 16))
    assert -db(response[0]) == pytest.approx(1.44, abs=0.01)
    assert -db(response[1]) == pytest.approx(33, abs=0.5)
    assert Stages([4], width=5, atten_db=51, fs=40).lengths == (97,)


def test_loss_budget():  # 12.4.5 and its table
    f = np.array([20, 140, 620])
    linear = -db(gain(hold_taps(4, 2) / 4, f, 640))
    dac, post = -db(hold_response(f, fs=640)), -db(postfilter_response(f, 3, 50))
    table = [[0.421, 32.863, 0.421], [0.014, 0.695, 29.841], [0.018, 26.838, 65.605]]
    assert_allclose([linear, dac, post], table, atol=0.001)
    assert_allclose(linear + dac + post, [0.453, 60.396, 95.867], atol=0.001)
    assert np.diff(linear + dac + post)[0] == pytest.approx(59.943, abs=0.002)
    free = np.diff(linear + dac)[0]
    assert free == pytest.approx(33.123, abs=0.002)
    cutoffs = [postfilter_cutoff(order, 140, 60 - free, equalized_at=20) for order in (2, 3)]
    assert_allclose(cutoffs, [28.17121, 49.89166], atol=0.001)
    with pytest.raises(ValueError, match="order must exceed 1.59"):
        postfilter_cutoff(1, 140, 60 - free, equalized_at=20)


def conversions():
    random = np.random.default_rng(12)
    for _ in range(25):
        yield *random.integers(2, 12, 2), random.uniform(21, 180), random.uniform(0.05, 0.9)
    yield from [(1, 6, 80, 0.1), (6, 1, 80, 0.1), (147, 160, 80, 0.1), (2, 1, 21, 0.9)]
    yield from [(1, 2, 180, 0.01), (1001, 1000, 60, 0.1)]


@pytest.mark.parametrize(("up", "down", "atten_db", "width"), list(conversions()))
def test_conversion_taps_reach_their_attenuation(up, down, atten_db, width):
    taps = conversion_taps(up, down, atten_db=atten_db, width=width)
    size, edge = min(100 * len(taps), 2**21), 0.5 / max(up, down)
    f, gains = np.fft.rfftfreq(size), np.abs(np.fft.rfft(taps / up, size))
    assert -db(gains[f >= edge].max()) >= atten_db
    assert np.abs(gains[f <= edge * (1 - width)] - 1).max() < 4 * 10 ** (-atten_db / 20)
    assert_allclose(polyphase(taps, up).sum(axis=1), 1, rtol=1e-12)
    assert_allclose(taps, taps[::-1], atol=1e-14)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: interpolation_taps(0, 2), "up"),
        (lambda: interpolation_taps(4, 1.5), "reach"),
        (lambda: interpolation_taps(2**20, 2**20), "taps"),
        (lambda: interpolation_taps(4, 2, window="hanning"), "window"),
        (lambda: interpolation_taps(4, 2, window=7), "window"),
        (lambda: interpolation_taps(4, 2, window=("kaiser", -1)), "window"),
        (lambda: interpolation_taps(4, 2, method="exact"), "method"),
        (lambda: interpolation_taps(4, 2, equalize=3), "equalize"),
        (lambda: interpolation_taps(4, 2, equalize=lambda f: 0 * f), "equalize"),
        (lambda: interpolation_taps(4, 10**5, equalize=np.cos), "reach"),
        (lambda: hold_taps(4, 0), "order"),
        (lambda: polyphase([], 2), "taps"),
        (lambda: conversion_taps(2, 3, atten_db=500), "atten_db"),
        (lambda: conversion_taps(2, 3, width=0), "width"),
        (lambda: conversion_taps(10**6, 10**6 + 1), "smaller up and down"),
        (lambda: Stages([], width=0.1, atten_db=60), "factors"),
        (lambda: Stages([2, 1], width=0.1, atten_db=60), "factors"),
        (lambda: Stages([64, 64], width=0.1, atten_db=60), "factors"),
        (lambda: Stages([2], width=5000, atten_db=60), "width"),
        (lambda: Stages([64], width=1e-5, atten_db=60), "width"),
        (lambda: plan_stages(1, width=0.1, atten_db=60), "up"),
        (lambda: postfilter_response(1, 0, 1), "order"),
        (lambda: postfilter_response(1, 2, 1, family="elliptic"), "family"),
        (lambda: postfilter_cutoff(3, 10, 40, equalized_at=10), "equalized_at"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
