import io

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_allclose

from dsplab import Filter, Signal
from dsplab.explore import Muted, through
from dsplab.explore._sound import render


def played(name, **sounds):
    return soundfile.read(io.BytesIO(render(sounds).flac(name)))


def test_levels_are_kept():
    assert_allclose(played("x", x=Signal([0.01, -0.005], 8000))[0], [0.01, -0.005], atol=2**-16)
    assert_allclose(played("x", x=Signal([3e-6, -1e-6], 8000))[0], [3e-6, -1e-6], atol=2**-24)


def test_compared_clips_share_one_gain_and_say_so():
    sounds = {"loud": Signal([2, -2], 8000), "soft": lambda: Signal([0.5, 0], 8000)}
    assert_allclose(played("loud", **sounds)[0], [1, -1], atol=1e-4)
    assert_allclose(played("soft", **sounds)[0], [0.25, 0], atol=1e-4)
    assert "6.0 dB" in render(sounds).caption("soft")


def test_stereo_is_frames_by_channels():
    assert played("x", x=Signal(np.ones((8000, 2)), 8000))[0].shape == (8000, 2)
    with pytest.raises(ValueError, match=r"shape \(8000, 3\)"):
        render({"x": Signal(np.ones((8000, 3)), 8000)})


@pytest.mark.parametrize("fs", [360, 2999, 7999.5, 2_822_400])
def test_awkward_rates_keep_pitch_level_and_duration(fs):
    samples, rate = played("x", x=Signal(0.5 * np.sin(200 * np.pi * np.arange(fs) / fs), fs))
    assert 8000 <= rate <= 96_000
    assert len(samples) / rate == pytest.approx(1, abs=1e-3)
    middle = np.arange(rate // 3, rate // 2)
    assert_allclose(samples[middle], 0.5 * np.sin(200 * np.pi * middle / rate), atol=1e-3)


def test_runaway_sound_is_muted_with_a_reason():
    x = Signal(np.ones(9), 8000)
    assert through(Filter.from_ba([1], [1, -2], fs=8000), x) == Muted("the filter is unstable")
    clips = render({"x": x.with_samples(x.samples / 2), "y": Signal([1e9], 8000)})
    assert (clips.gain, clips.caption("y")[:6]) == (1, "Muted:")
