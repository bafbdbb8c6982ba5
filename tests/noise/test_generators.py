"""Case ids are the section and equation numbers of Orfanidis's appendix B."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

from dsplab.noise import Congruential, PinkNoise, SlowNoise, periodogram, pink_filter

SMOOTH = 5 * signal.firwin(43, 1 / 5)
GENERATORS = {
    "hold": lambda seed: SlowNoise(5, seed=seed, random_start=True),
    "linear": lambda seed: SlowNoise(5, seed=seed, kernel="linear"),
    "taps": lambda seed: SlowNoise(5, seed=seed, kernel=SMOOTH, random_start=True),
    "pink": lambda seed: PinkNoise(5, seed=seed),
}


def test_uniform_stream():  # B.1
    states = [2074924992, 277396911, 22885540, 237697967, 670147949]
    assert Congruential(123456).integers(5).tolist() == states
    expected = [0.966212243292, 0.129173002732, 0.010656910022, 0.110686741355, 0.312061956763]
    assert_allclose(Congruential(123456).uniform(5), expected)
    assert Congruential(1).integers(10_000)[-1] == 1043618065


def test_schrage_gives_the_same_states():  # B.6
    states = Congruential(7).integers(1000)
    step = 16807 * (states[:-1] % 127773) - 2836 * (states[:-1] // 127773)
    assert (np.where(step < 0, step + 2147483647, step) == states[1:]).all()


@given(st.sampled_from([2, 251, 2**31, 2**32 - 5, 2**32]), st.data())
def test_states_follow_the_recurrence(m, data):
    seed, a, c = (m - data.draw(st.integers(1, m - 1)) for _ in range(3))
    generator = Congruential(seed, multiplier=a, modulus=m, increment=c)
    for count in (0, 1, 13, 32):
        for state in generator.integers(count):
            seed = (a * seed + c) % m
            assert state == seed
        assert generator.state == seed


def test_gaussian_stream():  # B.1
    expected = [-0.419927909235, -0.50882292842, 0.413581304445, -0.691856799969, -0.400620581303]
    assert_allclose(Congruential(123456).gaussian(5), expected)


@pytest.mark.parametrize("terms", [1, 2, 12])
def test_moments(terms):  # B.13
    u = Congruential(99).uniform(50_000 * terms).reshape(-1, terms).sum(axis=1)
    assert_allclose([u.mean(), u.var()], [terms / 2, terms / 12], rtol=0.02)
    x = Congruential(99).gaussian(50_000, mean=3, std=2, terms=terms)
    assert_allclose([x.mean(), x.std()], [3, 2], rtol=0.01)


def test_slow_streams():  # B.2
    corners = [-0.379042239803, 0.437075624679, -0.069976023664]
    assert_allclose(SlowNoise(5, seed=Congruential(654321)).take(12), np.repeat(corners, 5)[:12])
    linear = SlowNoise(5, seed=Congruential(654321), kernel="linear").take(12)
    assert_allclose(linear, [*np.interp(range(11), [0, 5, 10], corners), -0.073386762279])


def test_slow_variances():  # B.2
    found = [SlowNoise(d, seed=0, kernel=k).variance for k in ("hold", "linear") for d in (5, 10)]
    assert_allclose(found, [1 / 12, 1 / 12, 0.056666666667, 0.055833333333])


def test_any_kernel_filters_the_spaced_out_numbers():
    numbers = np.random.default_rng(3).random(30) - 0.5
    expected = signal.upfirdn(SMOOTH, numbers, up=5)[40:140]
    assert_allclose(SlowNoise(5, seed=3, kernel=SMOOTH).take(100), expected, atol=1e-12)


def test_a_random_start_moves_the_first_change():
    starts = [SlowNoise(4, seed=seed, random_start=True).take(5) for seed in range(40)]
    assert {np.flatnonzero(np.diff(y))[0] for y in starts} == {0, 1, 2, 3}
    changes = np.diff(PinkNoise(3, seed=0, random_start=False).take_rows(9), axis=0) != 0
    assert np.flatnonzero(changes[:, 2]).tolist() == [3, 7]


def test_voss_stream():  # B.3
    expected = [
        [0.057267621419, -0.130015698206, 0.082710297817, 0.074504408322],
        [-0.026999410254, 0.106148366633, 0.10088663681, -0.106601441445],
        [-0.215966133851, -0.026987148694, -0.219365485231, -0.123852181539],
    ]
    assert_allclose(PinkNoise(4, seed=Congruential(123456)).take(12), np.ravel(expected))


def test_voss_theory():  # B.24
    pink = PinkNoise(8, seed=0)
    assert pink.variance == pytest.approx(0.010416666667)
    expected = [0.33203125, 0.214734106491, 0.012359915527, 0.002604166667, 0.33203125]
    assert_allclose(pink.spectrum([0, 1, 16, 64, 256], fs=256), expected)


@pytest.mark.parametrize("make", GENERATORS.values(), ids=GENERATORS)
def test_streams_ignore_how_they_are_split(make):
    generator = make(Congruential(5))
    pieces = [generator.take(n) for n in (0, 1, 3, 0, 16, 20_000, 7)]
    assert_allclose(np.concatenate(pieces), make(Congruential(5)).take(20_027), atol=1e-12)


@pytest.mark.parametrize("make", GENERATORS.values(), ids=GENERATORS)
def test_measurements_match_theory(make):
    generator = make(0)
    y = generator.take(2**18)
    f, power = periodogram(y, size=256)
    theory = generator.spectrum(f)
    assert_allclose(power, theory, rtol=0.15, atol=0.03 * theory.max())
    assert y.var() == pytest.approx(generator.variance, rel=0.02)
    assert generator.spectrum(np.arange(256) / 256).mean() == pytest.approx(generator.variance)


def test_pink_filter():  # B.29
    h = pink_filter(fs=2)
    assert h.zpk[2] == pytest.approx(0.57534, abs=1e-5)
    assert (h.impulse_response(5000) ** 2).sum() == pytest.approx(1)
    assert math.ceil(math.log(0.05) / math.log(np.abs(h.poles).max())) == 702
    power = np.abs(h.response([0, 0.0014, 0.0016])) ** 2
    assert power[1] > power[0] / 2 > power[2]


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: Congruential(0), "seed"),
        (lambda: Congruential(2**31 - 1), "seed"),
        (lambda: Congruential(1, modulus=251), "multiplier"),
        (lambda: Congruential(1, modulus=2**33), "modulus"),
        (lambda: Congruential(1).uniform(10**12), "n must"),
        (lambda: Congruential(1).gaussian(1, std=-1), "std"),
        (lambda: SlowNoise(0, seed=1), "period"),
        (lambda: SlowNoise(2, seed=None), "seed"),
        (lambda: SlowNoise(2, seed=1, kernel="cubic"), "kernel"),
        (lambda: SlowNoise(2, seed=1, kernel=[]), "kernel"),
        (lambda: SlowNoise(2, seed=1).take(-1), "n must"),
        (lambda: PinkNoise(33, seed=1), "rows"),
        (lambda: PinkNoise(3, seed=1).spectrum(1, fs=0), "fs"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()
