"""What holds for every effect."""

import copy
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from dsplab import Filter, Signal, effects

FS = 8000
LOWPASS = Filter.from_sos([[0.3, 0.15, 0, 1, -0.5, 0], [0.25, 0.5, 0.25, 1, 0, 0]])
LINEAR = {
    "echo": effects.Echo(0.01, -0.5, repeats=3, fs=FS),
    "multitap": effects.Multitap([0.002, 0.005], [0.8, 0.6], feedback=[0.2, -0.5], fs=FS),
    "comb": effects.Comb(0.004, LOWPASS, fs=FS),
    "allpass": effects.Allpass(0.003, 0.7, fs=FS),
    "multidelay": effects.MultiDelay([0.002, 0.003], 0.5, feedback=[0.7, LOWPASS], fs=FS),
    "schroeder": effects.Schroeder(
        [effects.Comb(0.004, 0.7, fs=FS), effects.Comb(0.005, LOWPASS, fs=FS)],
        [effects.Allpass(0.001, 0.5, fs=FS)],
        weights=[1, -0.5],
    ),
}
ALL = LINEAR | {
    "reverb": effects.Reverb(0.1, fs=FS),
    "flanger": effects.Flanger(fs=FS, rate=5, feedback=0.7),
    "chorus": effects.Chorus(fs=FS, rate=30, tremble=0.3),
    "phaser": effects.Phaser(fs=FS, rate=5),
    "compressor": effects.Compressor(-20, fs=FS, release=0.1, smoothing=0.002, lookahead=0.003),
    "expander": effects.Expander(0, fs=FS, detector="rms"),
    "gate": effects.Gate(6, fs=FS),
    "limiter": effects.Limiter(-6, fs=FS),
}
NOISE = np.random.default_rng(0).standard_normal((9000, 2))
NOISE.flags.writeable = False
every_effect = pytest.mark.parametrize("effect", ALL.values(), ids=ALL)


@every_effect
@settings(max_examples=8)
@given(cuts=st.lists(st.integers(0, len(NOISE)), max_size=6), stereo=st.booleans())
def test_blocks_equal_one_pass(effect, cuts, stereo):
    x = NOISE if stereo else NOISE[:, 0]
    effect.reset()
    blocks = []
    for block in np.split(x, sorted([0, 1, 2, *cuts])):
        blocks.append(effect.process(block))
        effect.apply(block[:10], tail=0.03)
    assert_array_equal(np.concatenate(blocks), effect.apply(x))


@every_effect
@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda e: pickle.loads(pickle.dumps(e))]
)
def test_a_copy_of_a_running_effect_carries_on_by_itself(effect, clone):
    effect.reset()
    effect.process(NOISE[:777])
    twin, rest = clone(effect), effect.apply(NOISE)[777:]
    assert_array_equal(effect.process(NOISE[777:]), rest)
    assert_array_equal(twin.process(NOISE[777:]), rest)


@pytest.mark.parametrize(
    "name", [n for n in ALL if n not in ("comb", "multidelay", "schroeder", "chorus")]
)
def test_the_repr_would_make_the_same_effect(name):
    assert_allclose(eval(repr(ALL[name]), vars(effects)).apply(NOISE), ALL[name].apply(NOISE))


def test_the_repr_names_the_parts_of_a_network():
    network = effects.Schroeder([effects.Comb(0.01, 0.5, fs=FS)])
    assert (
        repr(network) == "Schroeder([Comb(delay=0.01, feedback=0.5, fs=8000)], [], weights=[1.0])"
    )
    assert repr(ALL["multidelay"]).startswith("MultiDelay(delays=[0.002, 0.003], gains=[0.5, 0.5]")
    assert repr(ALL["chorus"]).startswith("Chorus(voices=2, delay=(0.015, 0.025), rate=30")


@every_effect
def test_signals_tails_and_silence(effect):
    y = effect.apply(Signal(NOISE[:100], FS), tail=0.05)
    assert y.fs == FS
    assert_array_equal(y.samples, effect.apply(np.pad(NOISE[:100], ((0, 400), (0, 0)))))
    assert not effect.apply(np.zeros(300)).any()


@every_effect
def test_the_left_of_two_equal_channels_is_the_mono_result(effect):
    assert_array_equal(effect.apply(NOISE[:, [0, 0]])[:, 0], effect.apply(NOISE[:, 0]))


@pytest.mark.parametrize("effect", LINEAR.values(), ids=LINEAR)
def test_response_is_the_transform_of_the_impulse_response(effect):
    spectrum = np.fft.rfft(effect.impulse_response(16_384))[::97]
    assert_allclose(effect.response(np.fft.rfftfreq(16_384, 1 / FS)[::97]), spectrum, atol=1e-9)


@pytest.mark.parametrize("name", [*LINEAR, "reverb", "flanger", "phaser"])
def test_tails_end_in_zeros_and_not_in_denormal_numbers(name):
    h = ALL[name].impulse_response(200_000)
    assert not h[-1000:].any()
    assert np.abs(h[h != 0]).min() >= np.finfo(float).tiny


def test_an_overflow_is_refused_and_ends_the_stream():
    runaway = effects.Multitap(1, 1, feedback=2)
    runaway.process([1.0])
    with pytest.raises(ValueError, match="^block overflows"):
        runaway.process(np.zeros(2000))
    assert_array_equal(runaway.process([1, 0, 0]), [1, 1, 2])


def test_bad_blocks_are_refused_and_leave_the_stream_alone():
    echo = effects.Echo(2, 0.5)
    echo.process([1, 0])
    for bad in [np.ones((4, 2)), np.ones((2, 100)), [np.nan], Signal([1], 8000), "loud"]:
        with pytest.raises(ValueError, match="^block "):
            echo.process(bad)
    assert_array_equal(echo.process([0, 0]), [0.5, 0])
    with pytest.raises(ValueError, match="^tail "):
        echo.apply([1], tail=1e12)
