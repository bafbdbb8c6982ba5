"""Case ids are Orfanidis's section numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab.effects import Chorus, Flanger, Phaser, fractional_delay

N = np.arange(2000)
X = np.random.default_rng(0).standard_normal(len(N))


def late(delay):
    return np.interp(N - delay, np.r_[-1, N], np.r_[0, X])


@given(st.floats(0, 70))
def test_fractional_delay(longest):
    delay = np.random.default_rng(1).uniform(0, longest, len(N))
    assert_allclose(fractional_delay(X, delay), late(delay), atol=1e-11)
    assert_allclose(fractional_delay(X, longest), late(longest), atol=1e-11)
    assert_allclose(fractional_delay(X, delay, interpolation="nearest"), late(np.rint(delay)))


def test_flanger_sweeps_through_zero_delay():  # 8.2.2
    delay = 10 * (1 - np.cos(2 * np.pi * 0.01 * N))
    flanger = Flanger(fs=1, delay=(0, 20), rate=0.01)
    assert_allclose(flanger.delay_at(N), delay, atol=1e-12)
    assert_allclose(flanger.apply(X), (X + late(delay)) / 2, atol=1e-9)


@pytest.mark.parametrize(
    ("interpolation", "taps"), [("linear", [0, 0, 0.25, 0.75]), ("nearest", [0, 0, 0, 1])]
)
def test_a_still_flanger_is_a_comb(interpolation, taps):
    options = {"mix": 0.4, "feedback": -0.8, "interpolation": interpolation}
    flanger = Flanger(fs=1, delay=(2.75, 9), rate=0, **options)
    a = np.r_[1, 0.8 * np.array(taps[1:])]
    assert_allclose(flanger.apply(X), 0.6 * X + 0.4 * signal.lfilter(taps, a, X), atol=1e-12)
    f, response = signal.freqz(taps, a, 20, fs=1)
    assert_allclose(flanger.response_at(0, f), 0.6 + 0.4 * response)


def test_chorus_voices_follow_their_own_paths():
    chorus = Chorus(fs=1000, voices=3, delay=(0.01, 0.03), rate=10, mix=0.6)
    paths = 1000 * chorus.delays(len(N))
    assert 10 <= paths.min() < 12 and 28 < paths.max() <= 30
    assert np.abs(np.diff(paths, axis=0)).max() <= 20 / 100
    assert_allclose(chorus.apply(X), 0.4 * X + 0.2 * sum(map(late, paths.T)), atol=1e-10)
    assert len(set(paths[0])) == 3
    assert not np.allclose(*chorus.apply(np.column_stack([X, X])).T)


def test_chorus_gains_tremble_as_the_seed_says():
    first, same, other = (
        Chorus(fs=1000, voices=1, rate=50, mix=1, tremble=0.2, seed=seed).apply(N * 0 + 1)[30:]
        for seed in (1, 1, 2)
    )
    assert 0.8 <= first.min() < 0.85 and 1.15 < first.max() <= 1.2
    assert_array_equal(first, same)
    assert not np.allclose(first, other)


@pytest.mark.parametrize(
    ("q", "gain", "a"), [(3.5, 0.8633, [1, -0.7838, 0.7265]), (35, 0.9845, [1, -0.8939, 0.9691])]
)
def test_a_still_phaser_is_a_notch(q, gain, a):  # 8.2.2
    exact = signal.iirnotch(0.35, q)
    assert_allclose([exact[0][0], *exact[0] / exact[0][0]], [gain, 1, -0.908, 1], atol=5e-5)
    assert_allclose(exact[1], a, atol=5e-5)
    phaser = Phaser(fs=2, sweep=(0.35, 0.5), rate=0, ratios=1, q=q)
    assert_allclose(phaser.apply(X), signal.lfilter(*exact, X), atol=1e-12)
    f, response = signal.freqz(*exact, 30, fs=2)
    assert_allclose(phaser.response_at(0, f), response)


def test_moving_notches_run_in_canonical_form():
    phaser = Phaser(fs=8000, sweep=(300, 900), rate=20, ratios=[1, 3], q=2, mix=0.75)
    centres = np.outer(600 - 300 * np.cos(2 * np.pi * N[:300] / 400), [1, 3])
    assert_allclose(phaser.notches_at(N[:300] / 8000), centres)
    y = X[:300].copy()
    for path in centres.T:
        w = np.zeros(3)
        for n, centre in enumerate(path):
            b, a = signal.iirnotch(centre, 2, fs=8000)
            w = np.r_[b[0] * y[n] - a[1:] @ w[:2], w[:2]]
            y[n] = b @ w / b[0]
    assert_allclose(phaser.apply(X[:300]), 0.25 * X[:300] + 0.75 * y, atol=1e-10)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("delay", lambda: fractional_delay(X, -1)),
        ("delay", lambda: fractional_delay(X, [1, 2])),
        ("delay", lambda: fractional_delay(X, 1e12)),
        ("interpolation", lambda: fractional_delay(X, 1, interpolation="cubic")),
        ("delay", lambda: Flanger(fs=8000, delay=(0, 0.005), feedback=0.5)),
        ("delay", lambda: Flanger(fs=8000, delay=0.005)),
        ("delay", lambda: Chorus(fs=8000, delay=(0.03, 0.01))),
        ("feedback", lambda: Flanger(fs=8000, feedback=1)),
        ("voices", lambda: Chorus(fs=8000, voices=0)),
        ("sweep", lambda: Phaser(fs=8000, sweep=(300, 2000))),
        ("q", lambda: Phaser(fs=8000, q=0.5)),
    ],
)
def test_refusals(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
