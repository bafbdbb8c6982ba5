"""Case ids are Orfanidis's section numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import db
from dsplab.effects import Compressor, Expander, Gate, Limiter

TAU = -1 / np.log(0.9)
STEPS = np.repeat([2, 4, 0.5], 200) * np.cos(0.15 * np.pi * np.arange(600))


def test_six_decibels_become_three():  # 8.2.5
    y = np.abs(Compressor(db(0.5), 2, fs=1, attack=TAU).apply(STEPS))
    assert db(y[360:400].max() / y[160:200].max()) == pytest.approx(3, abs=0.02)


@given(st.integers(1, 12), st.integers(0, 9), st.floats(1, 10))
def test_against_the_defining_equations(length, ahead, ratio):
    level = signal.lfilter([0.1], [1, -0.9], np.abs(STEPS))
    for kind, slope in [(Compressor, 1 / ratio), (Expander, ratio)]:
        effect = kind(db(0.5), ratio, fs=1, attack=TAU, smoothing=length, lookahead=ahead)
        law = np.minimum(1, (level / 0.5) ** (slope - 1))
        gain = np.convolve(np.r_[np.ones(length - 1), law], np.ones(length), "valid") / length
        trace, settled = effect.trace(STEPS), slice(0 if kind is Compressor else length, None)
        assert_allclose(trace.level, level)
        assert_allclose(trace.gain[settled], gain[settled])
        assert_allclose(trace.output, trace.gain * np.pad(STEPS, (ahead, 0))[:600])
        assert_allclose(effect.apply(STEPS), trace.output)
        assert effect.latency == ahead


@pytest.mark.parametrize(("attack", "release"), [(10, 50), (50, 10)])
def test_attack_and_release_are_time_constants(attack, release):
    level = Compressor(0, fs=1, attack=attack, release=release).trace(np.repeat([1, 0], 2000)).level
    assert_allclose(level[[attack - 1, 1999 + release]], [1 - np.exp(-1), np.exp(-1)])


@pytest.mark.parametrize(
    ("options", "reading"),
    [({}, 2 / np.pi), ({"detector": "rms"}, 0.5**0.5), ({"attack": 0, "release": 1e5}, 1)],
)
def test_what_a_tone_reads(options, reading):
    level = Compressor(0, fs=1, **{"attack": 1000} | options).trace(np.sin(np.arange(2e4))).level
    assert level[-1] == pytest.approx(reading, rel=2e-3)


@pytest.mark.parametrize(
    ("effect", "expected"),
    [
        (Compressor(-20, 4, fs=1000, makeup_db=3), [-27, -17, -14]),
        (Expander(-20, 2, fs=1000), [-40, -20, -8]),
        (Gate(-20, fs=1000), [-120, -20, -8]),
        (Limiter(-20, fs=1000), [-30, -20, -20]),
    ],
)
def test_steady_levels_lie_on_the_static_curve(effect, expected):
    levels = np.array([-30, -20, -8])
    assert_allclose(effect.curve_db(levels), expected)
    assert_allclose([db(effect.apply(np.full(999, 10 ** (v / 20)))[-1]) for v in levels], expected)


@given(st.integers(0, 40), st.floats(0, 100), st.integers(0, 99))
def test_a_limiter_lets_no_sample_past(ahead, release, seed):
    x = np.random.default_rng(seed).standard_cauchy((500, 2))
    y = Limiter(db(0.5), fs=1, release=release, lookahead=ahead).apply(x, tail=ahead)
    assert np.abs(y).max() == pytest.approx(0.5, rel=1e-12)


def test_a_limiter_only_delays_what_is_quiet():
    assert_allclose(Limiter(20, fs=1, lookahead=5).apply(STEPS, tail=5)[5:], STEPS)


def test_channels_share_the_gain_of_the_loudest():
    compressor = Compressor(-6, fs=1, attack=TAU)
    stereo = compressor.apply(np.outer(STEPS, [0.1, 1]))
    assert_allclose(stereo, np.outer(compressor.apply(STEPS), [0.1, 1]))


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("ratio", lambda: Compressor(-20, 0.25, fs=8000)),
        ("attack", lambda: Compressor(-20, fs=8000, attack=-1)),
        ("detector", lambda: Expander(-20, fs=8000, detector="loud")),
        ("threshold_db", lambda: Gate(np.nan, fs=8000)),
        ("lookahead", lambda: Limiter(0, fs=8000, lookahead=1e6)),
        ("x", lambda: Compressor(0, fs=1, detector="rms").trace([1e200, 1])),
    ],
)
def test_refusals(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
