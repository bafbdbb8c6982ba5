import math
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter, Signal
from dsplab.multirate import (
    Resampler,
    hold_taps,
    interpolation_taps,
    rate_ratio,
    resample,
    resample_to,
)
from dsplab.multirate._bank import polyphase_sum


def tone(f, fs, frames):
    return Signal(np.cos(2 * np.pi * f / fs * np.arange(frames) + 1), fs)


@pytest.mark.parametrize(
    ("fs_in", "fs_out", "frames"),
    [
        (411.562, 100, 400_000),
        (100, 411.562, 20_000),
        (10_000.0003, 10_000, 400_000),
        (1 / 60, 1, 2000),
        (1 / 60, math.pi, 500),
        (1, 1 / 60, 60_000),
        (48_000, 44_100, 5000),
        (8000, math.e, 600_000),
    ],
)
def test_a_tone_keeps_its_timing_to_the_end(fs_in, fs_out, frames):
    slower = min(fs_in, fs_out)
    x, f = tone(0.44 * slower, fs_in, frames), 0.44 * slower
    y = resample_to(x, fs_out)
    assert (y.fs, len(y)) == (fs_out, math.ceil(round(x.duration * fs_out, 6)))
    inside = slice(ends := math.ceil(55 * fs_out / slower), -ends)
    assert_allclose(y.samples[inside], tone(f, fs_out, len(y)).samples[inside], atol=2e-4)


@pytest.mark.parametrize("f", [50, 50.1, 50.3, 51, 77, 205])
def test_tones_above_the_new_nyquist_frequency_vanish(f):
    assert np.abs(resample_to(tone(f, 411.562, 4000), 100).samples[55:-55]).max() < 1e-4


@pytest.mark.parametrize("fs", [1e-4, 0.123456789, 1, 17.0000001])
@pytest.mark.parametrize("edges", ["hold", "wrap"])
def test_constant_channels_stay_constant(fs, edges):
    y = resample_to(Signal(np.tile([1, -2], (77, 1)), 1), fs, edges=edges)
    assert_allclose(y.samples, np.tile([1, -2], (math.ceil(77 * fs), 1)), atol=1e-12)


def test_factors_too_large_for_stored_taps():
    x, ratio = tone(7, 411.562, 250_000), rate_ratio(411.562, 100)
    y = resample(x, *ratio)
    assert y.fs == pytest.approx(100, rel=1e-15)
    assert_array_equal(y.samples, resample_to(x, 100).samples)
    stream = Resampler(*ratio)
    blocks = [stream.process(block) for block in np.split(x.samples * 1j, [1, 9, 999, 205_000])]
    assert_allclose(np.concatenate([*blocks, stream.flush()]), y.samples * 1j, atol=1e-10)


@pytest.mark.parametrize(("up", "down"), [(1, 3), (4, 1), (3, 5)])
def test_the_plain_sum_equals_the_fast_one(up, down):
    x, taps = np.random.default_rng(0).normal(size=(2, 23))
    fast = resample(x, up, down, taps=taps, edges="zero", delay=4)
    assert_allclose(polyphase_sum(x, taps, up, down, 4, len(fast)), fast, atol=1e-12)


@pytest.mark.parametrize("window", ["hann", "bartlett", "flattop", ("tukey", 0.5)])
def test_interpolators_take_any_window(window):
    expected = 3 * signal.firwin(31, 1 / 3, window=window, scale=False)
    assert_allclose(interpolation_taps(3, 5, window=window), expected, atol=1e-15)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: resample(tone(1, 8000, 9), 16_000), r"resample_to\(x, 16000\)"),
        (lambda: resample(np.ones(9), 8000), r"resample_to\(x, 8000\)"),
        (lambda: resample(tone(1, 360, 9), 250), r"resample_to\(x, 250\)"),
        (lambda: resample(tone(1, 8000, 9), 8000, 16_000), r"resample_to\(x, 16000\)"),
        (lambda: Resampler(16_000), "resample_to"),
        (lambda: resample([1], 2, taps=Filter.from_ba([0.5, 0.5])), r"taps=2 \* h"),
    ],
)
def test_doubtful_calls_warn_once_before_any_work(call, advice, monkeypatch):
    monkeypatch.setattr("dsplab.multirate._convert.conversion_taps", lambda *_: 1 / 0)
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match=advice):
        call()
    monkeypatch.setattr("dsplab.multirate._convert.conversion_taps", lambda *_: np.ones(1))
    with pytest.warns(UserWarning) as caught:
        call()
    assert [each.filename for each in caught] == [__file__]


def test_factors_that_are_meant_pass_in_silence():
    assert resample(tone(1, 8, 3), *rate_ratio(8, 8000)).fs == 8000
    assert resample(tone(1, 8000, 3), 100).fs == 800_000
    assert len(resample([1], 1000, taps=hold_taps(1000))) == 1000


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: resample_to([1, 2], 100), "must be a Signal"),
        (lambda: resample_to(tone(1, 8, 9), 0), "fs must"),
        (lambda: resample_to(tone(1, 8, 9), 1e300), r"2\*\*27 values"),
        (lambda: resample_to(tone(1, 8, 9), 1e-9), "of a frame"),
        (lambda: resample_to(tone(1, 8, 9), 4, edges="odd"), "edges"),
        (lambda: resample([1], 411.562), "resample_to"),
        (lambda: resample([1], down=10**6), "resample_to"),
        (lambda: rate_ratio(10_000.0003, 10_000), r"resample_to\(x, 10000\)"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
