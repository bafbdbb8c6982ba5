"""Rooms, strings and decay times."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Signal, effects
from dsplab.effects import Allpass, Comb, Reverb, Schroeder, measure_decay, pluck


def test_decay_conversions():
    assert_allclose(effects.decay_time([0.1, -0.001, 0, 1, 2], 0.5), [1.5, 0.5, 0, np.inf, np.inf])
    assert_allclose(effects.decay_gain(3, [1, 2]), [0.1, 0.01])


def test_an_exponential_is_measured_exactly():
    h = 1e-170 * 10 ** (-3 * np.arange(4000) / 1000)
    assert_allclose(effects.decay_curve(h)[:1001:500], [0, -30, -60], atol=1e-9)
    assert measure_decay(h) == pytest.approx(1000)
    assert measure_decay(Signal(np.column_stack([h, -h]), 500)) == pytest.approx(2)


def test_schroeder_against_dense_coefficients():
    def comb(delay, x):
        return signal.lfilter([1], np.r_[1, np.zeros(delay - 1), -0.75], x)

    weights, delays = [1, 0.9, 0.8, 0.7], [29, 37, 44, 50]
    h = sum(w * comb(d, signal.unit_impulse(500)) for w, d in zip(weights, delays, strict=True))
    for delay in (27, 31):
        h = comb(delay, signal.lfilter(np.r_[-0.75, np.zeros(delay - 1), 1], [1], h))
    allpasses = [Allpass(27, 0.75), Allpass(31, 0.75)]
    room = Schroeder([Comb(d, 0.75) for d in delays], allpasses, weights=weights)
    assert_allclose(room.impulse_response(500), h, atol=1e-12)


@pytest.mark.parametrize("fs", [16_000, 48_000])
@pytest.mark.parametrize("decay", [1, 2.5])
def test_a_room_decays_as_asked(fs, decay):
    h = Reverb(decay, fs=fs, treble_decay=decay / 2, mix=1).impulse_response(
        round(1.5 * decay * fs)
    )
    for band, expected in [((100, 500), decay), ((3800, 4200), decay / 2)]:
        part = signal.sosfilt(signal.butter(4, band, "band", fs=fs, output="sos"), h)
        assert measure_decay(part, fs=fs) == pytest.approx(expected, rel=0.1)


def test_a_room_keeps_the_level_and_widens_a_centred_source():
    room = Reverb(1, fs=16_000, treble_decay=1, mix=1)
    left, right = room.apply(np.ones((1, 2)), tail=1.5).T
    assert_allclose([left @ left, right @ right], 1, atol=0.1)
    assert abs(left @ right) < 0.1
    assert Reverb(fs=16_000, mix=0.25).impulse_response(1) == 0.75


@pytest.mark.parametrize("combs", [1, 3, 8])
def test_each_comb_adds_one_first_echo(combs):
    h = Reverb(1, fs=16_000, treble_decay=1, mix=1, combs=combs, allpasses=0).impulse_response(900)
    assert np.count_nonzero(h) == combs


def test_gated_and_reversed():
    comb = Comb(1, 0.9)
    gated = effects.gated_response(comb, 20)
    assert_allclose(gated, 0.9 ** np.arange(20) * np.r_[np.ones(18), 2 / 3, 1 / 3])
    assert_allclose(effects.gated_response(comb, 20, reverse=True), gated[::-1])


def pitch(string, near):
    spectrum = np.abs(np.fft.rfft(string.samples * np.hanning(len(string)), 1 << 18))
    f = np.fft.rfftfreq(1 << 18, 1 / string.fs)
    return f[np.argmax(spectrum * (np.abs(f / near - 1) < 0.2))]


@pytest.mark.parametrize("f", [82.41, 320, 440, 987.8])
def test_strings_sound_at_their_pitch(f):
    assert pitch(pluck(f, 0.5, fs=16_000), f) == pytest.approx(f, rel=6e-4)
    untuned = 16_000 / (16_000 // f + 0.5)
    assert pitch(pluck(f, 0.5, fs=16_000, tuned=False), f) == pytest.approx(untuned, rel=6e-4)


def test_a_string_averages_its_past_and_leaves_no_offset():
    y = pluck(1 / 10.5, 5000, fs=1, tuned=False, amplitude=0.2).samples
    assert_allclose(y[11:], (y[1:-10] + y[:-11]) / 2, atol=1e-15)
    assert np.abs(y).max() == pytest.approx(0.2)
    assert abs(y[-1]) < 1e-8
    lossy = pluck(1 / 10.5, 50, fs=1, tuned=False, loss=0.5).samples
    assert_allclose(lossy[11:], (lossy[1:-10] + lossy[:-11]) / 4, atol=1e-15)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("delay", lambda: effects.decay_gain(1, [1, 0])),
        ("h", lambda: effects.decay_curve([0, 0])),
        ("h", lambda: measure_decay([1, 0, 0])),
        ("h", lambda: measure_decay(0.999 ** np.arange(1000))),
        ("h", lambda: measure_decay(Signal([1, 0.5], 8000), fs=4000)),
        ("combs", lambda: Schroeder([29, 37])),
        ("combs", lambda: Schroeder([Comb(3, 0.5)], [Allpass(1, 0.5, fs=2)])),
        ("the sum", lambda: Schroeder([Comb(4e6, 0.5)] * 2)),
        ("fs", lambda: Reverb(fs=1)),
        ("treble_decay", lambda: Reverb(1, fs=8000, treble_decay=2)),
        ("effect", lambda: effects.gated_response([1, 2], 1)),
        ("f", lambda: pluck(3000, 1, fs=8000)),
        ("duration", lambda: pluck(300, 1e9, fs=8000)),
    ],
)
def test_refusals(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
