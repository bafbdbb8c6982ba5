"""Slips that a student makes, and the ordinary calls that look like them."""

import copy

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter, Signal, effects, multirate, plot, spectrum
from dsplab._filter import stages_of
from dsplab.design import fir, iir

TAPS = [0.25, 0.5, 0.25]
X = Signal([1, 0, -2, 0], 8000)


@pytest.mark.parametrize(
    "gain",
    [
        Filter.from_ba(TAPS).response,
        Filter.from_ba(TAPS).group_delay,
        effects.Comb(5, 0.5).response,
        lambda f: spectrum.dtft(TAPS, f),
        lambda f: fir.amplitude(TAPS, f),
    ],
)
def test_radians_are_told_from_cycles(gain):
    for omega in np.pi / 4, np.linspace(0, np.pi, 9), signal.freqz(TAPS)[0], [-2 * np.pi, 0]:
        with pytest.warns(UserWarning, match=r"f / \(2 \* np.pi\)") as caught:
            gain(omega)
        assert len(caught) == 1
    for f in 0, np.pi / 10, np.linspace(-2, 3, 11), 3.14:
        assert np.isfinite(gain(f)).all()


def test_radians_are_right_at_a_rate_of_two_pi():
    assert abs(Filter.from_ba(TAPS, fs=2 * np.pi).response(np.pi / 2)) == pytest.approx(0.5)


def test_a_rate_in_the_place_of_the_denominator_is_noticed():
    with pytest.warns(UserWarning, match="write fs=8000"):
        assert_allclose(Filter.from_ba(TAPS, 8000).ba[0], np.divide(TAPS, 8000))
    for b, a in (np.ones(1000), 1000), ([1, 2, 1], 32768), (1, [1000, -999]), (TAPS, [8000]):
        assert Filter.from_ba(b, a).fs == 1


def test_a_rate_for_the_factor_of_upsample_is_noticed():
    with pytest.warns(UserWarning, match=r"resample_to\(x, 16000\)"):
        assert len(multirate.upsample(X, 16_000)) == 64_000
    assert multirate.upsample(X, 256).fs == 2_048_000
    assert multirate.upsample(Signal([1], 1), 1000).fs == 1000


def test_a_signal_compared_with_a_number_says_how_to_compare_samples():
    with pytest.warns(UserWarning, match="x.samples == 0"):
        assert (X == 0) is False
    with pytest.warns(UserWarning, match="x.samples == 0"):
        assert (X != 0) is True
    twin = copy.copy(X)
    assert [None, twin, X].index(X) == 2
    assert len({X, twin}) == 2
    assert_array_equal(np.float64(0) == X, [False, True, False, True])


@pytest.mark.parametrize("function", [np.flip, np.trim_zeros, np.sort, np.diff, np.squeeze])
def test_numpy_functions_give_arrays(function):
    assert type(function(X)) is np.ndarray
    assert_array_equal(function(X), function(X.samples))


def test_an_older_pickle_of_roots_opens():
    h = Filter.from_zpk([-1], [0.5], 2)
    for factor in stages_of(h)[0]:
        vars(factor)["_given"] = vars(factor).pop("given")
    assert_allclose(copy.deepcopy(h).response([0, 0.25]), [8, 2 * (1j + 1) / (1j - 0.5)])


@pytest.mark.parametrize("edge, fs", [(10, 100), (100, 1000)])
def test_a_round_number_of_radians_is_ordinary_below_audio_rates(edge, fs):
    h = iir.bilinear(iir.prototype("butterworth", 2, edge=edge), fs)
    assert_allclose(h.ba, signal.bilinear(*signal.butter(2, edge, analog=True), fs))


@pytest.mark.parametrize(
    "kind, cutoff", [("lowpass", 5), ("highpass", 5), ("bandpass", (2, 5)), ("bandstop", (2, 5))]
)
def test_a_logarithmic_axis_shows_a_steep_filter_far_below_nyquist(kind, cutoff):
    h = iir.elliptic(6, cutoff, kind, ripple_db=0.5, atten_db=60, fs=48_000)
    ax = plot.magnitude(h, log=True, ax=Figure().subplots())
    assert 0.01 < ax.get_xlim()[0] < np.min(cutoff)


def test_a_plot_says_what_to_do_with_several_filters_or_an_stft():
    with pytest.raises(ValueError, match="same axes with ax="):
        plot.magnitude([Filter.from_ba(TAPS)] * 2)
    with pytest.raises(ValueError, match="istft"):
        plot.spectrogram(spectrum.stft(X))
