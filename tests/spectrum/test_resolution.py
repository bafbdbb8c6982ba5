"""Case ids are Orfanidis's example or section numbers."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Signal, db
from dsplab.spectrum import amplitude_spectrum, dtft, lobes, record_length, spectrogram, window

WINDOWS = ["rectangular", "hann", "hamming", "blackman", "blackmanharris"]


@given(st.integers(1, 200), st.sampled_from([(), (1,), (3,)]), st.sampled_from([(), (0,), (2, 5)]))
def test_dtft_is_the_defining_sum(length, channels, shape):
    rng = np.random.default_rng(length)
    x = rng.normal(size=(length, *channels, 2)) @ [1, 1j]
    f = rng.uniform(-20, 20, shape)
    expected = np.exp(-2j * np.pi * np.multiply.outer(f, np.arange(length)) / 8) @ x
    result = dtft(x, f, fs=8)
    assert np.shape(result) == shape + channels
    assert_allclose(result, expected, atol=1e-10)


def test_dtft_of_a_long_record_is_accurate_in_little_memory():
    x = np.random.default_rng(0).normal(size=1 << 16)
    tracemalloc.start()
    result = dtft(x, np.arange(4096) / len(x))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_allclose(result, np.fft.fft(x)[:4096], atol=1e-7)
    assert peak < 60e6  # the whole kernel would take 4 GB


def test_dtft_takes_the_rate_of_a_signal_and_matches_zoom_fft():
    x = Signal(np.random.default_rng(1).normal(size=90), 8000)
    expected = signal.zoom_fft(x.samples, [600, 1000], 40, fs=8000)
    assert_allclose(dtft(x, 600 + 10 * np.arange(40)), expected, atol=1e-10)
    assert_allclose(dtft(x, 8000 * 2.0**60), x.samples.sum())


@pytest.mark.parametrize(("length", "height"), [(100, 50), (200, 100)], ids=["9.1.3a", "9.1.3b"])
def test_peak_height(length, height):
    x = np.cos(2 * np.pi * 50 * np.arange(length) / 1000)
    assert_allclose(abs(dtft(x, 50, fs=1000)), height)


@pytest.mark.parametrize(
    ("spacing", "fs", "name", "length"),
    [
        pytest.param(250, 10_000, "rectangular", 40, id="9.1.1-rectangular"),
        pytest.param(250, 10_000, "hamming", 80, id="9.1.1-hamming"),
        pytest.param(1100 - 1000, 10_000, "rectangular", 100, id="9.1.2-rectangular"),
        pytest.param(2000 - 1800, 10_000, "hamming", 100, id="9.1.2-hamming"),
        pytest.param(500, 10_000, "rectangular", 20, id="9.1.4-rectangular"),
        pytest.param(500, 10_000, "hamming", 40, id="9.1.4-hamming"),
        pytest.param(1209 - 941, 8000, "rectangular", 30, id="9.2.1"),
        pytest.param(0.3 - 0.2, 1, "blackman", 30, id="round-off"),
    ],
)
def test_record_length(spacing, fs, name, length):
    assert record_length(spacing, fs=fs, window=name) == length


@pytest.mark.parametrize("name", WINDOWS)
@pytest.mark.parametrize("length", [1, 2, 9, 64])
@pytest.mark.parametrize("periodic", [False, True])
def test_windows_match_scipy(name, length, periodic):
    expected = signal.get_window(name.replace("rectangular", "boxcar"), length, fftbins=periodic)
    assert_allclose(window(name, length, periodic=periodic), expected, atol=1e-15)


def test_rectangular_sidelobe_midway_and_at_its_peak():
    assert_allclose(db(dtft(np.ones(4096), 1.5 / 4096) / 4096), -13.46, atol=0.01)  # 9.1
    first_turn = 4.493409457909064  # the first positive root of tan(u) = u
    expected = (1, db(np.sin(first_turn) / first_turn))
    assert_allclose(lobes(np.ones(4096)), expected, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "bins", "sidelobe_db"),
    [("hann", 2, -31.5), ("hamming", 2, -42.7), ("blackman", 3, -58.1)],
)
def test_lobes_of_the_classic_windows(name, bins, sidelobe_db):
    measured = lobes(window(name, 1000, periodic=True))
    assert_allclose(measured, (bins, sidelobe_db), rtol=2e-3)


def test_lobes_of_a_window_with_a_known_sidelobe_level():
    assert_allclose(lobes(signal.windows.chebwin(51, 80)).sidelobe_db, -80, atol=1e-3)


@pytest.mark.parametrize("name", WINDOWS)
def test_amplitudes_read_true_on_a_bin(name):
    n = np.arange(64)
    x = 0.5 + 3 * np.sin(2 * np.pi * 16 * n / 64 + 1) + 2 * (-1.0) ** n
    f, amplitude = amplitude_spectrum(Signal(np.column_stack([x, 2 * x]), 640), window=name)
    assert_allclose(f[[0, 16, -1]], [0, 160, 320])
    assert_allclose(amplitude[[0, 16, -1]], [[0.5, 1], [3, 6], [2, 4]])


def test_last_bin_of_an_odd_size_has_a_mirror_image():
    x = np.cos(2 * np.pi * 4 * np.arange(9) / 9)
    assert_allclose(amplitude_spectrum(x, window="rectangular")[1], [0, 0, 0, 0, 1], atol=1e-14)


def test_padding_recovers_a_tone_between_bins():
    x = np.sin(2 * np.pi * 50.5 * np.arange(256) / 256)
    assert_allclose(db(amplitude_spectrum(x)[1].max()), -1.42, atol=0.01)
    assert_allclose(amplitude_spectrum(x, size=512)[1].max(), 1, atol=1e-5)


@pytest.mark.parametrize(("size", "hop"), [(64, 16), (33, 7), (512, 1), (2048, 300)])
def test_spectrogram_matches_scipy(size, hop):
    x = np.random.default_rng(2).normal(size=1100)
    t, f, level = spectrogram(x, fs=100, size=size, hop=hop)
    peer = signal.ShortTimeFFT.from_window(
        "hann", 100, size, size - hop, fft_mode="onesided2X", scale_to="magnitude"
    )
    assert_allclose(t, np.arange(0, 1100, hop) / 100)
    assert_allclose(f, peer.f)
    assert_allclose(level, db(peer.stft(x, p0=0, p1=len(t))), atol=1e-6)


def test_spectrogram_of_stereo_silence_and_a_short_record():
    tone = np.sin(np.pi * np.arange(2000) / 4)
    _, f, level = spectrogram(Signal(np.column_stack([tone, -tone]), 8000))
    assert_allclose(level[f == 1000, 5], 0, atol=1e-9)
    assert_allclose(spectrogram(np.zeros(3))[2], np.full((257, 1), -200))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dtft([], 0), "x is empty"),
        (lambda: dtft([1e308, 1e308], 0), "x must stay within"),
        (lambda: dtft([1], np.nan), "f must be finite"),
        (lambda: dtft([1], 0, fs=0), "fs must"),
        (lambda: dtft(Signal([1], 8), 0, fs=4), "sampled at fs=8"),
        (lambda: amplitude_spectrum([1, 2], window=[1, -1]), "must not sum to 0"),
        (lambda: amplitude_spectrum([1, 2, 3], size=2), "size must .* from 3"),
        (lambda: amplitude_spectrum([1, 2], window="hanning"), "window must be one of"),
        (lambda: spectrogram([1, 2], hop=0), "hop must"),
        (lambda: spectrogram(np.ones(10**5), size=4096, hop=1), "larger hop"),
        (lambda: window("hann", 10**12), "length must"),
        (lambda: record_length(0), "spacing must"),
        (lambda: lobes(np.zeros(8)), "w must be a window"),
        (lambda: lobes([1, -2, 1]), "w must be a window"),
        (lambda: lobes([1, 1]), "length of w"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
