"""What a student types first, for convolution, spectra, rate conversion and noise."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from dsplab import Filter, Signal, convolution, multirate, noise, spectrum
from dsplab.noise._congruential import by_doubling, one_by_one
from dsplab.spectrum._dtft import factored_sum, plain_sum

TAPS = [1, -2, 0.5]
X = np.sin(np.arange(40.0))
FILTERING = [
    convolution.convolve,
    lambda h, x: convolution.convolve(x, h),
    convolution.copies,
    lambda h, x: convolution.OverlapAdd(h).process(x),
    lambda h, x: spectrum.OverlapSave(h).process(x),
    lambda h, x: spectrum.circular_convolve(h, x, 16),
    lambda h, x: multirate.resample(x, down=2, taps=h),
    lambda h, x: multirate.Resampler(down=2, taps=h).process(x),
    lambda h, x: multirate.requantize(x, 8, shaping=h),
]
OTHER_USES = [
    lambda h, x: multirate.polyphase(h, 2),
    lambda h, x: spectrum.dft(h, 8),
    lambda h, x: spectrum.dtft(h, 1, fs=8),
    lambda h, x: noise.SlowNoise(2, kernel=h).take(9),
]


@pytest.mark.parametrize("use", FILTERING + OTHER_USES)
def test_an_fir_filter_stands_for_its_taps(use):
    for x in X, Signal(X, 8):
        assert_array_equal(use(Filter.from_ba(TAPS, fs=8), x), use(TAPS, x))
    with pytest.raises(ValueError, match="has feedback"):
        use(Filter.from_ba(1, [1, 0.5], fs=8), X)


@pytest.mark.parametrize("use", FILTERING)
def test_a_filter_at_another_rate_is_refused(use):
    with pytest.raises(ValueError, match="fs=8.0000001"):
        use(Filter.from_ba(TAPS, fs=8.0000001), Signal(X, 8))


def test_a_filters_rate_is_used():
    h = Filter.from_ba([0.5, 1, 0.5], fs=16)
    assert multirate.resample(Signal(X, 8), 2, taps=h).fs == 16
    assert_allclose(spectrum.dtft(h, [0, 4, 8]), [2, -1j, 0], atol=1e-15)
    with pytest.raises(ValueError, match="fs=16"):
        spectrum.dtft(h, 1, fs=8)


@pytest.mark.parametrize(
    "call",
    [
        spectrum.amplitude_spectrum,
        spectrum.dft,
        spectrum.fourier_series,
        spectrum.welch,
        noise.periodogram,
        multirate.delta_sigma,
        multirate.mash,
        lambda x: spectrum.istft(spectrum.stft(x, size=8)),
        lambda x: spectrum.spectrogram(x, size=8),
        lambda x: spectrum.dtft(x, 0.1),
        lambda x: spectrum.wrap(x, 2),
        lambda x: spectrum.circular_convolve(TAPS, x, 2),
        lambda x: spectrum.estimate_response([1], x, 2),
        lambda x: spectrum.OverlapSave(TAPS).process(x),
        lambda x: convolution.OverlapAdd(TAPS).process(x),
        lambda x: convolution.convolve(TAPS, x),
        lambda x: multirate.resample(x, 3, 2),
        lambda x: multirate.resample(Signal(x, 8), 3, 2),
        lambda x: multirate.resample_to(Signal(x, 8), 5),
        lambda x: multirate.upsample(x, 2),
        lambda x: multirate.Resampler(2).process(x),
        lambda x: multirate.requantize(x, 8),
        lambda x: multirate.Stages([2, 2], width=0.2, atten_db=40).interpolate(x),
        lambda x: multirate.Stages([2, 2], width=0.2, atten_db=40).decimate(x),
    ],
)
def test_channels_in_rows_get_one_warning(call):
    with pytest.warns(UserWarning, match="transpose") as caught:
        call(np.array([X, X]))
    assert len(caught) == 1
    call(np.array([X, X]).T)


@pytest.mark.parametrize(
    "call",
    [
        lambda f, **rate: spectrum.dtft(X, f, **rate),
        lambda f, **rate: spectrum.bin_index(f, 8, **rate),
        noise.SlowNoise(4).spectrum,
        noise.PinkNoise(4).spectrum,
    ],
)
def test_hertz_without_a_rate_get_a_warning(call):
    with pytest.warns(UserWarning, match="give the sampling rate as fs"):
        call(1000)
    assert_allclose(call(1000, fs=8000), call(0.125))


@pytest.mark.parametrize(
    "call",
    [
        spectrum.dft,
        spectrum.fourier_series,
        lambda x: spectrum.dtft(x, 0.1),
        lambda x: spectrum.wrap(x, 2),
        lambda x: spectrum.circular_convolve(TAPS, x, 4),
        lambda x: convolution.copies(TAPS, x),
    ],
)
def test_a_lost_time_origin_gets_a_warning(call):
    with pytest.warns(UserWarning, match="starts at n = -1"):
        moved = call(convolution.Sequence(TAPS, -1))
    assert_array_equal(moved, call(convolution.Sequence(TAPS)))


COPIERS = [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize(
    ("make", "step", "shown"),
    [
        (lambda: noise.SlowNoise(3), lambda s: s.take(9), "SlowNoise(period=3, kernel='hold')"),
        (lambda: noise.PinkNoise(3), lambda s: s.take(9), "PinkNoise(rows=3)"),
        (lambda: noise.Congruential(5), lambda s: s.uniform(9), "Congruential(5, multiplier=16807"),
        (lambda: convolution.OverlapAdd(TAPS), lambda s: s.process(X), "OverlapAdd(3 taps)"),
        (lambda: spectrum.OverlapSave(TAPS), lambda s: s.process(X), "OverlapSave(3 taps, size="),
        (lambda: multirate.Resampler(3, 2), lambda s: s.process(X), "Resampler(up=3, down=2"),
        (lambda: convolution.CircularBuffer(2), lambda s: s.push(1) or s.state, "CircularBuffer("),
        (lambda: convolution.ShiftRegister(2), lambda s: s.push(1) or s.state, "ShiftRegister("),
    ],
)
def test_streams_say_what_they_are_and_copy_apart(make, step, shown, copier):
    stream = make()
    assert repr(stream).startswith(shown)
    step(stream)
    twin = copier(stream)
    assert_array_equal(step(twin), step(stream))


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copied_sequence_is_read_only(copier):
    twin = copier(convolution.Sequence(TAPS, -1))
    assert twin == convolution.Sequence(TAPS, -1)
    assert not twin.values.flags.writeable


def test_plain_versions_equal_their_tuned_twins():
    turns, stereo = np.linspace(-1, 1, 17), np.column_stack([X, 1j * X[::-1]])
    assert_allclose(factored_sum(stereo, turns), plain_sum(stereo, turns), atol=1e-12)
    generator = 12345, 1664525, 1013904223, 2**32, 333
    assert_array_equal(by_doubling(*generator), one_by_one(*generator))
