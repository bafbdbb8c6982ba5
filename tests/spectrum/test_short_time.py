import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Signal
from dsplab.design.fir import kaiser_for_spectrum
from dsplab.noise import periodogram
from dsplab.spectrum import amplitude_spectrum, istft, record_length, spectrogram, stft, welch

WINDOWS = ["hann", "hamming", "boxcar", "bartlett", ("kaiser", 7), ("tukey", 0.4)]


def random_job(seed, length):
    random = np.random.default_rng(seed)
    shape = (length, *[(), (1,), (2,)][seed % 3])
    x = 0.5 + random.normal(size=shape) + (1j * random.normal(size=shape) if seed % 2 else 0)
    size = int(random.choice([4, 7, 16, 33, 64]))
    return x, size, int(random.integers(1, size // 2 + 1)), WINDOWS[random.integers(len(WINDOWS))]


@pytest.mark.parametrize("seed", range(18))
def test_welch_agrees_with_scipy(seed):
    x, size, hop, window = random_job(seed, 9001)
    real = np.isrealobj(x)
    f, density = signal.welch(
        x, 50, window, size, size - hop, detrend=False, return_onesided=real, axis=0
    )
    ours = welch(x, fs=50, size=size, hop=hop, window=window)
    assert_allclose(ours[0], np.sort(f), atol=1e-12)
    assert_allclose(ours[1], density[np.argsort(f)], rtol=1e-10)


@pytest.mark.parametrize("length", [101, 3000])
def test_welch_has_scipys_defaults_and_a_signals_rate(length):
    x = np.random.default_rng(0).normal(size=length)
    expected = signal.welch(x, 8000, nperseg=min(length, 256), detrend=False)
    assert_allclose(welch(Signal(x, 8000)), expected)


@pytest.mark.parametrize("size", [15, 16])
def test_complex_tones_keep_their_sign(size):
    x = 3 * np.exp(-2j * np.pi * 2 * np.arange(size) / size)
    options = {"fs": size, "window": "rectangular"}
    at_tone = np.arange(size) - size // 2 == -2
    for spectrum, height in [(amplitude_spectrum, 3), (welch, 9), (periodogram, 9 * size)]:
        f, values = spectrum(x, **options)
        assert_allclose(f, np.arange(size) - size // 2)
        assert_allclose(values, height * at_tone, atol=1e-12)
    _, f, level = spectrogram(np.tile(x, 4), size=size, **options)
    assert_allclose([f[level[:, 6].argmax()], level[:, 6].max()], [-2, 20 * np.log10(3)])


def test_a_windowed_periodogram_agrees_with_scipy():
    x = np.random.default_rng(0).normal(size=64)
    _, expected = signal.periodogram(x, window=("kaiser", 5), detrend=False, return_onesided=False)
    assert_allclose(periodogram(x, window=("kaiser", 5))[1], expected[:33])


def test_a_window_designed_for_a_spectrum_shows_it():
    length, beta = kaiser_for_spectrum(80, 100, fs=8000)
    tone = np.cos(2 * np.pi * 2000 * np.arange(length) / 8000)
    f, amplitude = amplitude_spectrum(tone, fs=8000, window=("kaiser", beta), size=8000)
    assert amplitude[2000] == pytest.approx(1, abs=1e-3)
    assert amplitude[abs(f - 2000) > 105].max() < 10 ** (-79 / 20)
    assert record_length(100, fs=8000, window=("kaiser", beta)) == pytest.approx(length, rel=0.02)


@pytest.mark.parametrize(("window", "bins"), [("bartlett", 2), ("cosine", 1.5), ("parzen", 4)])
def test_record_length_measures_other_windows(window, bins):
    assert record_length(0.01, window=window) == pytest.approx(100 * bins, abs=1)


@pytest.mark.parametrize("seed", range(18))
def test_stft_agrees_with_scipy(seed):
    x, size, hop, window = random_job(seed, 200 + seed)
    real, ours = np.isrealobj(x), stft(x, fs=50, size=size, hop=hop, window=window)
    f, _, values = signal.stft(x.T, 50, window, size, size - hop, return_onesided=real)
    expected = np.moveaxis(values, (-2, -1), (0, 1))[np.argsort(f)] * ours.window.sum()
    assert_allclose(ours.values, expected, atol=1e-11)
    assert_allclose(ours.f, np.sort(f), atol=1e-12)

    mode = "onesided" if real else "centered"
    peer = signal.ShortTimeFFT(ours.window, hop, 50, fft_mode=mode, phase_shift=None)
    values = np.moveaxis(peer.stft(x.T, p0=0, p1=len(ours.t) - 1), (-2, -1), (0, 1))
    assert_allclose(ours.values[:, :-1], values, atol=1e-11)
    assert_allclose(ours.t[:-1], peer.t(len(x), 0, len(ours.t) - 1))


@pytest.mark.parametrize("seed", range(12))
def test_round_trip_at_any_length(seed):
    for length in [1, 2, 3, 31, 32, 33, 257]:
        x, size, hop, window = random_job(seed, length)
        y = istft(stft(x, size=size, hop=hop, window=window))
        assert (y.shape, y.dtype) == (x.shape, x.dtype)
        assert_allclose(y, x, atol=1e-12)
        assert_allclose(istft(stft(x, size=size, hop=size, window="boxcar")), x, atol=1e-12)


def test_a_mask_removes_one_tone_from_a_signal():
    low, high = np.sin(2 * np.pi * np.outer([500, 2000], np.arange(4000) / 8000))
    spectrum = stft(Signal(low + high, 8000))
    y = istft(spectrum.with_values(spectrum.values * (spectrum.f < 1000)[:, None]))
    assert y.fs == 8000
    assert_allclose(y.samples[512:-512], low[512:-512], atol=1e-9)


def test_copies_are_read_only_and_invert_alike():
    spectrum = stft(Signal(np.arange(20), 10), size=8)
    for twin in spectrum, copy.deepcopy(spectrum), pickle.loads(pickle.dumps(spectrum)):
        assert not twin.values.flags.writeable
        assert_array_equal(istft(twin).samples, istft(spectrum).samples)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: istft(stft(np.ones(99), size=16, hop=16)), "cannot be inverted at hop=16"),
        (lambda: istft(stft(np.ones(99), size=16, hop=17, window="boxcar")), "smaller hop"),
        (lambda: istft(np.ones((3, 3))), "with_values"),
        (lambda: stft([1, 2]).with_values([1]), "must have shape"),
        (lambda: stft([1, 2], size=0.02), "size must be a whole number"),
        (lambda: stft(np.ones(10**5), size=4096, hop=1), "larger hop"),
        (lambda: stft([1, 2], size=2, window=[0, 0]), "window must peak"),
        (lambda: welch([1, 2], size=3), "size must"),
        (lambda: welch([1e200, 1e200]), "overflows"),
        (lambda: welch(Signal([1, 2], 8), fs=4), "fs=8"),
        (lambda: record_length(50), "give the rate as fs"),
        (lambda: record_length(0.1, window=("gaussian", 100)), "changes its shape"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
