"""Arithmetic on filters, their streams, zero phase, and the way to and from SciPy."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter, Signal

F = np.concatenate([np.linspace(-0.5, 0.5, 101), np.geomspace(1e-6, 0.1, 200)])
X = np.random.default_rng(0).normal(size=(3000, 2))
FILTERS = {
    "gain": Filter.from_ba(2),
    "fir": Filter.from_ba(signal.firwin(31, 0.2)),
    "ba": Filter.from_ba([0, 0, 1, 0.3], [1, -0.9, 0.5]),
    "long ba": Filter.from_ba(*signal.butter(5, 0.3)),
    "narrow sos": Filter.from_sos(signal.ellip(10, 0.5, 80, 0.002, output="sos")),
    "narrow zpk": Filter.from_zpk(*signal.butter(16, 0.001, output="zpk")),
    "narrow band": Filter.from_zpk(*signal.cheby1(6, 1, [0.01, 0.011], "band", output="zpk")),
    "complex": Filter.from_zpk([1j], [0.5j, 0.9], 1 + 1j),
    "product": Filter.from_zpk([], [0.999] * 3, 1e-9) * Filter.from_ba([1, 2, 3, 4], [1, 0.5]),
}
every_filter = pytest.mark.parametrize("h", FILTERS.values(), ids=FILTERS)


def assert_near(found, expected, tolerance=1e-8):
    assert np.abs(found - expected).max() <= tolerance * max(np.abs(expected).max(), 1)


@every_filter
def test_a_sum_has_the_sum_of_the_responses_and_outputs(h):
    for g in FILTERS.values():
        total = h - 0.5 * g
        assert_near(total.response(F), h.response(F) - 0.5 * g.response(F))
        assert_near(total.apply(X), h.apply(X) - 0.5 * g.apply(X))
        assert total.is_stable and total.is_real == (h.is_real and g.is_real)


@every_filter
def test_numbers_are_gains(h):
    H = h.response(F)
    made = [1 - h, h - 1, np.float64(2) + h, -h, h / 4, h**3, h**0, h - h, 1 - (1 - h), sum([h, h])]
    expected = [1 - H, H - 1, 2 + H, -H, H / 4, H**3, 1, 0, H, 2 * H]
    for g, G in zip(made, expected, strict=True):
        assert_near(g.response(F), G)
    assert (h + h).order == (1 - h).order == h.order


def test_plain_sums_keep_their_coefficients():
    h, g = Filter.from_ba(1, [1, -0.5], fs=8), Filter.from_ba(1, [1, 0.5], fs=8)
    assert h + g == Filter.from_ba(2, [1, 0, -0.25], fs=8)
    assert 1 - h == Filter.from_ba([0, -0.5], [1, -0.5], fs=8)
    assert 1 + Filter.from_ba(1, [1, -1]) == Filter.from_ba([2, -1], [1, -1])
    echo = Filter.from_ba(np.arange(5001) == 5000, fs=8)
    assert_near((h + echo).response(F), h.response(F) + echo.response(F))


@pytest.mark.parametrize("order", [2, 4, 8])
def test_a_linkwitz_riley_crossover_sums_to_an_allpass(order):
    low, high = (
        Filter.from_sos(signal.butter(order, 40, band, fs=48000, output="sos"), fs=48000)
        for band in ("low", "high")
    )
    assert_near(abs((low**2 + high**2).response(F * 48000)), 1)


@every_filter
def test_copies_are_equal_and_hash_alike(h):
    h.apply(X)
    clones = {h, copy.deepcopy(h), pickle.loads(pickle.dumps(h))}
    assert len(clones) == 1 and h != 2 * h and h != "h"
    assert sum(h == g for g in FILTERS.values()) == 1


def test_equality_is_of_form_coefficients_and_rate():
    h = Filter.from_ba([1, 0.0, 1], [1, -0.5])
    assert {h} == {Filter.from_ba([2, -0.0, 2], [2, -1])}
    assert h not in (Filter.from_ba(*h.ba, fs=2), Filter.from_sos(h.sos), Filter.from_zpk(*h.zpk))
    assert h * h == Filter.from_sos((h * h).sos)
    assert Filter.from_zpk([], [0.1, 0.2]) == Filter.from_zpk([], [0.2, 0.1])
    assert Filter.from_zpk([], [0.5]) != Filter.from_zpk([0], [0.5])


@every_filter
@pytest.mark.parametrize("x", [X, X[:, 0], X @ [1, 1j]], ids=["stereo", "mono", "complex"])
def test_blocks_join_up_and_a_copy_goes_its_own_way(h, x):
    stream, whole = h.stream(), h.apply(x)
    start = [stream.process(block) for block in np.split(x[:100], [0, 1, 3, 3, 40])]
    for each in (
        copy.copy(stream),
        copy.deepcopy(stream),
        pickle.loads(pickle.dumps(stream)),
        stream,
    ):
        assert_near(np.concatenate([*start, each.process(x[100:])]), whole, 1e-12)
    with pytest.raises(ValueError, match="same channels"):
        stream.process(np.ones((5, 3)))
    stream.reset()
    assert "at rest" in repr(stream)
    assert_near(stream.process(x), whole, 1e-12)


def test_a_signal_stays_one():
    h, x = Filter.from_ba([1, 1], fs=8), Signal(X, 8)
    assert h.stream().process(x[:1]).fs == h.zero_phase(x).fs == 8


@pytest.mark.parametrize("name", ["fir", "ba", "long ba", "narrow sos", "narrow band"])
@pytest.mark.parametrize("pad", [None, 0, 500])
def test_zero_phase_is_scipys(name, pad):
    h, x = FILTERS[name], X + 3
    if h.form == "ba":
        expected = signal.filtfilt(*h.ba, x, axis=0, padlen=pad)
    else:
        expected = signal.sosfiltfilt(h.sos, x, axis=0, padlen=pad)
    assert_near(h.zero_phase(x, pad=pad), expected)


def test_a_complex_filter_has_zero_phase_too():
    h, tone = FILTERS["complex"], np.exp(0.2j * np.pi * np.arange(1000))
    assert_near(h.zero_phase(tone)[400:600], abs(h.response(0.1)) ** 2 * tone[400:600])


@every_filter
def test_a_filter_survives_the_trip_through_scipy(h):
    back = Filter.from_dlti(h.to_dlti())
    assert_near(back.response(F), h.response(F))
    assert back == h or h.form == "sos"


@pytest.mark.parametrize("form", ["to_tf", "to_zpk", "to_ss"])
@pytest.mark.parametrize(("num", "den"), [([2, 1], [2, -1, 0.5, 0.1]), ([1, 2, 3], [1, 0, 0])])
def test_scipys_three_forms_keep_delay_and_rate(form, num, den):
    system = signal.dlti(num, den, dt=1 / 49)
    expected = signal.dimpulse(system, n=20)[1][0].ravel()
    h = Filter.from_dlti(getattr(system, form)())
    assert (h.fs, h.to_dlti().dt) == (49, system.dt)
    assert_allclose(h.impulse_response(20), expected, atol=1e-14)
    assert_allclose(signal.dimpulse(h.to_dlti(), n=20)[1][0].ravel(), expected, atol=1e-14)


def test_tiny_coefficients_reach_scipy():
    assert_array_equal(Filter.from_ba([1e-16, 2e-16], [1, 0.5]).to_dlti().num, [1e-16, 2e-16])


def test_a_narrow_cascade_in_state_space_stays_accurate():
    sos = signal.ellip(8, 1, 60, 0.002, output="sos")
    parts = [signal.dlti(row[:3], row[3:]).to_ss() for row in sos]
    h = Filter.from_dlti(parts[0] * parts[1] * parts[2] * parts[3])
    assert_near(h.response(F), Filter.from_sos(sos).response(F))


def test_phase_is_followed_across_a_coarse_grid():
    h = Filter.from_zpk([], [0] * 9 + [0.5], fs=10)
    omega = np.array([0, 0.6 * np.pi, np.pi])
    assert_allclose(h.phase([0, 3, 5]), -10 * omega - np.angle(1 - 0.5 * np.exp(-1j * omega)))


@pytest.mark.parametrize("method", ["response", "group_delay"])
def test_a_forgotten_rate_warns(method):
    call = getattr(FILTERS["ba"], method)
    with pytest.warns(UserWarning, match="give fs"):
        assert call(1000) == call(0)
    assert len(call([-4, -0.5, 1, 2 * np.pi])) == 4


def test_taps_that_have_a_rate_do_not_lose_it_in_silence():
    for taps in (Signal([1, 2], 8), Filter.from_ba([1, 2], fs=8)):
        with pytest.warns(UserWarning, match="fs=b.fs"):
            assert Filter.from_ba(taps) == Filter.from_ba([1, 2])
        assert Filter.from_ba(taps, fs=8).fs == 8


ONE = Filter.from_ba([1, 1], fs=10000)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ONE + Filter.from_ba(1, fs=10000.0003), "fs=10000 and fs=10000.0003"),
        (lambda: ONE * Filter.from_ba(1, fs=10000.0003), "fs=10000 and fs=10000.0003"),
        (lambda: ONE / 0, "divided by 0"),
        (lambda: ONE**0.5, "whole number"),
        (lambda: ONE**-1, "whole number"),
        (lambda: FILTERS["narrow zpk"] + Filter.from_ba(np.ones(900)), "add their outputs"),
        (lambda: FILTERS["ba"].phase(1000), "give the filter its fs"),
        (lambda: ONE.zero_phase([1, 2, 3]), "pass pad=2"),
        (lambda: Filter.from_ba(1, [1, -1]).zero_phase(X), "unstable"),
        (lambda: Filter.from_ba(1, [1, -2]).stream().process(X), "overflows"),
        (lambda: ONE.stream().process(Signal(X, 8)), "fs=8"),
        (lambda: Filter.from_dlti(signal.lti([1], [1, 1])), "analog"),
        (lambda: Filter.from_dlti(([1], [1, 1])), "must be a scipy"),
        (lambda: Filter.from_dlti(signal.dlti([1, 2, 3], [1, 1])), "not causal"),
        (lambda: Filter.from_dlti(signal.dlti([[1], [2]], [1, 1])), "one output"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
