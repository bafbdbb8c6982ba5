"""Linear effects as filters."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter
from dsplab.effects import Allpass, Comb, Echo, MultiDelay, Multitap, Reverb, Schroeder

FS = 8000
LOWPASS = Filter.from_sos([[0.3, 0.15, 0, 1, -0.5, 0], [0.25, 0.5, 0.25, 1, 0, 0]])
LINEAR = {
    "echo": Echo(0.1, -0.5, repeats=3, fs=FS),
    "multitap": Multitap([3, 7, 7], [0.8, 0.6, 1], feedback=[0.2, -0.5, 0.1], direct=0.3),
    "comb": Comb(0.3, 0.7, fs=FS),
    "lossless comb": Comb(8, 1),
    "idle comb": Comb(8, 0),
    "lowpass comb": Comb(0.004, LOWPASS, fs=FS),
    "short comb": Comb(1, LOWPASS),
    "allpass": Allpass(0.003, 0.7, fs=FS),
    "multidelay": MultiDelay([20, 31, 5], [0.5, -1, 2], feedback=[0.7, LOWPASS, 0], direct=0.2),
    "schroeder": Schroeder(
        [Comb(d, 0.8) for d in (293, 371, 449)] + [Comb(331, LOWPASS)],
        [Allpass(53, 0.7), Allpass(19, -0.5)],
        weights=[1, -0.5, 0.3, 1],
    ),
}


@pytest.mark.parametrize("effect", LINEAR.values(), ids=LINEAR)
def test_the_filter_has_the_effects_impulse_response(effect):
    h = effect.to_filter()
    assert h.fs == effect.fs
    assert_allclose(h.impulse_response(6000), effect.impulse_response(6000), atol=1e-10)


def test_an_echo_is_fir_and_a_long_comb_needs_no_roots():
    assert Echo(3, 0.5).to_filter().ba[0].tolist() == [1, 0, 0, 0.5]
    assert Echo(3, 0.5).to_filter().is_fir
    h = Comb(1, 0.5, fs=48_000).to_filter()
    assert (h.order, h.is_stable) == (48_000, True)
    assert_allclose(h.response([0, 0.5]), [2, 2 / 3])


def test_a_filter_that_round_off_would_spoil_is_refused():
    with pytest.raises(ValueError, match="round-off as one Filter"):
        Schroeder([Comb(d, 0.999) for d in range(20, 36)]).to_filter()


def test_a_reverbs_response_is_the_transform_of_its_impulse_response():
    room = Reverb(0.2, fs=FS)
    spectrum = np.fft.rfft(room.impulse_response(16_384))[::97]
    assert_allclose(room.response(np.fft.rfftfreq(16_384, 1 / FS)[::97]), spectrum, atol=1e-9)


@pytest.mark.parametrize(
    "loop",
    [Filter.from_ba([0.5j]), Filter.from_ba([0.2], [1, -0.5j]), Filter.from_zpk([], [0.3j], 0.2)],
)
def test_complex_feedback_is_refused(loop):
    with pytest.raises(ValueError, match="^feedback must be a real filter"):
        Comb(5, loop)
    with pytest.raises(ValueError, match="^feedback must be a real filter"):
        MultiDelay([5, 7], 1, feedback=[0.5, loop])


def test_a_feedback_peak_between_grid_points_is_found():
    taps = signal.windows.hann(41) * np.cos(0.7431 * np.arange(41))
    taps /= np.abs(np.fft.rfft(taps, 1 << 18)).max()
    assert Comb(5, Filter.from_ba(0.99999 * taps)).to_filter().is_stable
    with pytest.raises(ValueError, match="gain never exceeds 1"):
        Comb(5, Filter.from_ba(1.00001 * taps))
