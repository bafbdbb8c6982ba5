"""Case ids are Orfanidis's example or section numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from dsplab import Signal, spectrum
from dsplab.spectrum import bin_index, dft, dft_matrix, fft_cost, fft_stages, wrap

LONG = [1, 2, -2, 3, 4, -2, -1, 1]
BINS = [6, 8 + 4j, -2, 8 - 4j]
N = np.arange(16)
TONES = 1 + 2 * np.sin(np.pi * N / 2) + 2 * np.cos(3 * np.pi * N / 4) + np.cos(np.pi * N)
SQUARE = [0, 1, 1, 1, 0, -1, -1, -1]
SQUARE_BINS = 1j * np.array([0, -4.828427124746, 0, -0.828427124746])
SQUARE_BINS = np.r_[SQUARE_BINS, 0, -SQUARE_BINS[:0:-1]]


@pytest.mark.parametrize(
    ("x", "size", "expected"),
    [
        pytest.param(LONG, 4, [5, 0, -3, 4], id="9.5.1-4"),
        pytest.param(LONG, 3, [3, 7, -4], id="9.5.1-3"),
        pytest.param(
            0.8 ** np.arange(200),
            4,
            [1.693766937669, 1.355013550136, 1.084010840108, 0.867208672087],
            id="9.5.3",
        ),
        pytest.param([1, 2], 4, [1, 2, 0, 0], id="short"),
    ],
)
def test_wrap(x, size, expected):
    assert_allclose(wrap(x, size), expected)


@pytest.mark.parametrize(
    ("x", "size", "expected"),
    [
        pytest.param(LONG, 4, BINS, id="9.5.2"),
        pytest.param(
            0.8 ** np.arange(200),
            4,
            [5, 0.609756097561 - 0.487804878049j, 0.555555555556, 0.609756097561 + 0.487804878049j],
            id="9.5.3",
        ),
        pytest.param([0, 1, 0, -1], None, [0, -2j, 0, 2j], id="9.7.1a"),
        pytest.param(SQUARE, None, SQUARE_BINS, id="9.7.1b"),
        pytest.param(
            TONES, 16, [16, 0, 0, 0, -16j, 0, 16, 0, 16, 0, 16, 0, 16j, 0, 0, 0], id="9.7.2-16"
        ),
        pytest.param(TONES, 8, [16, 0, -16j, 16, 16, 16, 16j, 0], id="9.7.2-8"),
        pytest.param(TONES[:8], 8, [8, 0, -8j, 8, 8, 8, 8j, 0], id="9.7.3"),
    ],
)
def test_dft(x, size, expected):
    assert_allclose(dft(x, size), expected, atol=1e-9)


@given(st.integers(1, 40), st.integers(1, 40))
def test_dft_samples_the_dtft_and_inverts_to_the_wrapped_signal(length, size):
    x = np.random.default_rng(length).normal(size=(length, 2, 2)) @ [1, 1j]
    expected = np.exp(-2j * np.pi * np.outer(np.arange(size), np.arange(length)) / size) @ x
    assert_allclose(dft(x, size), expected, atol=1e-11)
    assert_allclose(dft_matrix(size, length) @ x, expected, atol=1e-11)
    assert_allclose(wrap(x, size), np.fft.ifft(expected, axis=0), atol=1e-11)


def test_wrapping_a_signal_keeps_its_rate():
    assert wrap(Signal(LONG, 8), 3).fs == 8


def test_matrix_9_4():
    expected = [[1, 1, 1, 1], [1, -1j, -1, 1j], [1, -1, 1, -1], [1, 1j, -1, -1j]]
    assert_array_equal(dft_matrix(4), expected)
    assert_allclose([dft_matrix(n)[1, 1] for n in (2, 4, 8)], [-1, -1j, (1 - 1j) / 2**0.5])


@pytest.mark.parametrize(
    ("size", "k", "mirror", "nearest"),
    [
        (32, [6.4, 8, 9.6], [25.6, 24, 22.4], [0.1875, 0.25, 0.3125]),
        (64, [12.8, 16, 19.2], [51.2, 48, 44.8], [0.203125, 0.25, 0.296875]),
    ],
)
def test_bins_9_3(size, k, mirror, nearest):
    f = np.array([0.2, 0.25, 0.3])
    assert_allclose(bin_index([f, -f], size), [k, mirror])
    assert_allclose(bin_index(f, size).round() / size, nearest)


def test_peak_bins_9_3_1():
    tone = Signal(np.sin(2 * np.pi * 5000 * np.arange(128) / 40_000), 40_000)
    assert_allclose(tone.duration, 0.0032)
    assert_allclose(bin_index([5000, -5000], 128, fs=40_000), [16, 112])
    assert_array_equal(np.flatnonzero(abs(dft(tone)) > 1), [16, 112])
    assert bin_index(-1e-20, 8) == 0


def test_a_band_of_a_padded_dft_9_3_2():
    x = np.random.default_rng(0).normal(size=100)
    assert_allclose(bin_index([2500, 5000], 512, fs=10_000), [128, 255 + 1])
    band = spectrum.dtft(x, np.linspace(2500, 5000, 128, endpoint=False), fs=10_000)
    assert_allclose(dft(np.r_[x, np.zeros(412)])[128:256], band)


def test_fourier_series_9_7():
    assert_allclose(spectrum.fourier_series([0, 1, 0, -1]), [[0, 0, 0], [0, 1, 0]], atol=1e-12)
    sines = spectrum.fourier_series(SQUARE).sin
    assert_allclose(sines, [0, 1.207106781187, 0, 0.207106781187, 0], atol=1e-9)


@given(st.integers(1, 30))
def test_fourier_series_adds_up_to_the_period(size):
    x = np.random.default_rng(size).normal(size=size)
    cos, sin = spectrum.fourier_series(x)
    angle = 2 * np.pi * np.outer(np.arange(size), np.arange(len(cos))) / size
    assert_allclose(np.cos(angle) @ cos + np.sin(angle) @ sin, x, atol=1e-12)


def test_small_ffts():
    assert_array_equal(fft_stages([5, 0, -3, 4])[-1], BINS)  # 9.8.1
    assert_array_equal(fft_stages(BINS, inverse=True)[-1], [5, 0, -3, 4])  # 9.6.1
    assert_allclose(fft_stages(SQUARE)[-1], SQUARE_BINS, atol=1e-9)  # 9.8.3


def test_stages_9_8_2():
    shuffled, _, halves, bins = fft_stages([4, -3, 2, 0, -1, -2, 3, 1])
    assert_array_equal(shuffled, [4, -1, 2, 3, -3, -2, 0, 1])
    assert_array_equal(halves, [8, 5 + 1j, -2, 5 - 1j, -4, -1 + 1j, -6, -1 - 1j])
    lower = np.array([5 + 2.41421356237j, -2 + 6j, 5 + 0.41421356237j])
    assert_allclose(bins, [4, *lower, 12, *lower[::-1].conj()])


@pytest.mark.parametrize("bits", [0, 1, 2, 5, 10])
def test_every_stage_holds_dfts_of_decimated_inputs(bits):
    x = np.random.default_rng(bits).normal(size=(1 << bits, 2)) @ [1, 1j]
    rows = fft_stages(x)
    for stage, row in enumerate(rows):
        stride = 1 << (bits - stage)
        starts = [int(f"{k:0{bits - stage}b}"[::-1], 2) for k in range(stride)]
        assert_allclose(row, np.concatenate([np.fft.fft(x[k::stride]) for k in starts]), atol=1e-11)
    assert_allclose(fft_stages(rows[-1], inverse=True)[-1], x, atol=1e-13)


def test_operation_counts():
    wired = sum(len(spectrum.butterflies(8, stage).upper) for stage in (1, 2, 3))
    assert fft_cost(8) == wired == 12  # 9.8
    wrapping = 1024 - 128  # 9.5.4
    assert dft_matrix(128, 1024).size == 131_072
    assert wrapping + dft_matrix(128).size == 17_280
    assert (wrapping + fft_cost(128), fft_cost(1024)) == (1344, 5120)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wrap([1], 0), "size must"),
        (lambda: dft([1], 10**12), "size must"),
        (lambda: dft([1, np.inf]), "x must be finite"),
        (lambda: dft_matrix(10**5), "smaller size"),
        (lambda: bin_index(1, 2.5), "size must"),
        (lambda: spectrum.fourier_series([1j]), "period must be real"),
        (lambda: fft_stages(np.ones(6)), "length of x must be a power of two, such as 8"),
        (lambda: spectrum.bit_reversed(2**40), "size must"),
        (lambda: spectrum.butterflies(8, 4), "stage must .* 1 to 3"),
        (lambda: fft_cost(12), "power of two"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
