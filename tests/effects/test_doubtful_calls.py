"""Mistaken units and shapes are pointed out, and ordinary calls are not."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from dsplab import Filter, Signal, effects

FS = 8000
SECOND = np.random.default_rng(0).uniform(-0.1, 0.1, FS)
TOO_LONG = [
    effects.Comb(100, 0.5, fs=FS),
    effects.Allpass(100, 0.5, fs=FS),
    effects.Echo(100, 0.5, fs=FS),
    effects.Multitap([0.1, 100], 0.5, fs=FS),
    effects.MultiDelay([0.1, 100], 0.5, feedback=0.5, fs=FS),
    effects.Schroeder([effects.Comb(0.1, 0.5, fs=FS)], [effects.Allpass(5, 0.5, fs=FS)]),
    effects.Flanger(fs=FS, delay=(0, 5)),
    effects.Chorus(fs=FS, delay=(15, 25)),
    effects.Compressor(-20, fs=FS, lookahead=5),
    effects.Gate(-20, fs=FS, attack=10, lookahead=2),
    effects.Compressor(-20, fs=FS, attack=10),
    effects.Limiter(-20, fs=FS, lookahead=2),
]


@pytest.mark.parametrize("effect", TOO_LONG, ids=lambda effect: type(effect).__name__)
def test_a_time_that_outlasts_the_signal_warns_once_but_not_in_a_stream(effect):
    with pytest.warns(UserWarning, match="outlasts the whole signal.*n / fs") as caught:
        y = effect.apply(SECOND)
    assert [each.filename for each in caught] == [__file__]
    assert_array_equal(effect.process(SECOND[:5]), y[:5])
    with pytest.warns(UserWarning, match="outlasts"):
        effect.impulse_response(100)


def test_a_tail_and_lost_late_repeats_and_a_short_look_at_the_response_are_ordinary():
    assert effects.Echo(4, 0.5).apply([1], tail=4).tolist() == [1, 0, 0, 0, 0.5]
    assert effects.Echo(2, 0.5, repeats=9).apply([1, 0, 0]).tolist() == [1, 0, 0.5]
    assert effects.Comb(0.3, 0.5, fs=FS).impulse_response(2).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: effects.Echo(4, 0.5).apply([1, 0, 0, 0]), "tail="),
        (lambda: effects.Reverb(fs=FS).apply([1, 0]), "tail="),
        (lambda: effects.Limiter(0, fs=FS, lookahead=2).trace(SECOND), "lookahead"),
        (lambda: effects.Multitap([0.6, 1.3], 0.5), "fs=x.fs"),
        (lambda: effects.Comb(5, 0.5).response(1000), r"Comb\(\.\.\., fs="),
        (lambda: effects.fractional_delay([1, 2], 5), "silent"),
        (lambda: effects.fractional_delay(Signal(SECOND, FS), 0.02), r"0\.02 \* x\.fs"),
        (lambda: effects.Echo(1, 0.5).apply(np.ones((2, 6))), "transpose"),
    ],
)
def test_the_warning_says_what_to_write(call, advice):
    with pytest.warns(UserWarning, match=advice) as caught:
        call()
    assert len(caught) == 1


@pytest.mark.parametrize("method", ["apply", "process"])
def test_channels_first_is_refused_with_advice(method):
    with pytest.raises(ValueError, match="transpose"):
        getattr(effects.Echo(1, 0.5), method)(np.ones((2, FS)))


def test_rates_that_differ_are_printed_apart():
    with pytest.raises(ValueError, match="fs=8000, not fs=8000.001"):
        effects.Comb(0.1, Filter.from_ba(0.5, fs=8000.001), fs=FS)
    with pytest.raises(ValueError, match="8000 and 8000.001"):
        effects.Schroeder([effects.Comb(0.1, 0.5, fs=fs) for fs in (FS, 8000.001)])


def test_decay_is_measured_on_an_fir_filter_at_its_rate():
    taps = 10 ** (-3 * np.arange(FS) / (0.25 * FS))
    assert effects.measure_decay(Filter.from_ba(taps, fs=FS)) == pytest.approx(0.25)
    assert effects.measure_decay(Filter.from_ba(taps), fs=FS) == pytest.approx(0.25)
    assert_allclose(effects.decay_curve(Filter.from_ba(taps)), effects.decay_curve(taps))
