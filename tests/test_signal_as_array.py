"""A Signal in arithmetic, in brackets, and in the hands of other libraries."""

import copy
import io
import operator
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import fft, integrate, interpolate, ndimage, signal, stats
from scipy.io import wavfile

from dsplab import Filter, Signal, db

VALUES = np.random.default_rng(0).uniform(0.1, 1, (1000, 2))
STEREO, MONO = Signal(VALUES, 8000), Signal(VALUES[:, 0], 8000)
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow]
BA, SOS = signal.butter(2, 0.2), signal.butter(4, 0.2, output="sos")


def assert_signal(x, samples, fs=8000):
    assert isinstance(x, Signal) and x.fs == fs and not x.samples.flags.writeable
    assert_array_equal(x.samples, samples, strict=True)


@pytest.mark.parametrize("op", OPERATORS)
def test_signals_and_python_numbers_give_a_signal(op):
    assert_signal(op(STEREO, STEREO[::-1]), op(VALUES, VALUES[::-1]))
    for number in (3, 0.3):
        assert_signal(op(STEREO, number), op(VALUES, number))
        assert_signal(op(number, STEREO), op(number, VALUES))


@pytest.mark.parametrize("op", OPERATORS)
@pytest.mark.parametrize(
    "other", [np.float64(3), np.float32(3), np.int64(3), np.array(3.0), VALUES, [1, 3], 1j]
)
def test_other_operands_give_an_array(op, other):
    for left, right, expected in [
        (STEREO, other, op(VALUES, other)),
        (other, STEREO, op(other, VALUES)),
    ]:
        assert type(op(left, right)) is np.ndarray
        assert_array_equal(op(left, right), expected)


def test_signs_sums_and_comparisons():
    assert_signal(abs(-STEREO), VALUES)
    assert_signal(sum([MONO, MONO[:], -STEREO[:, :1]]), VALUES[:, 0])
    assert_array_equal(MONO > 0.5, VALUES[:, 0] > 0.5)
    assert len({MONO, MONO, MONO[:]}) == 2


@pytest.mark.parametrize(
    ("key", "fs"),
    [
        (np.s_[10:20], 8000),
        (np.s_[:1], 8000),
        (np.s_[::4], 2000),
        (np.s_[::-2], 4000),
        (np.s_[:, 1], 8000),
        (np.s_[..., 1], 8000),
        (np.s_[..., ::-1], 8000),
        (np.s_[..., ::2, 0], 4000),
        (np.s_[5::2, [1, 0]], 4000),
    ],
)
def test_a_slice_has_its_true_rate(key, fs):
    assert_signal(STEREO[key], VALUES[key], fs)


@pytest.mark.parametrize("key", [3, (3, 1), [1, 5, 6], VALUES > 0.5, None, np.s_[5:5], np.s_[0, :]])
def test_an_index_with_no_rate_gives_bare_values(key):
    assert not isinstance(STEREO[key], Signal)
    assert_array_equal(STEREO[key], VALUES[key], strict=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Signal([1], 1e4) + Signal([1], 10000.0003), "fs=10000 and fs=10000.0003"),
        (lambda: Filter.from_ba(1, fs=1e4).apply(Signal([1], 10000.0003)), "10000.0003.*10000 "),
        (lambda: MONO - MONO[:1], "1000 and 1 frames"),
        (lambda: STEREO[:2] + MONO[:2], "same channels"),
        (lambda: MONO / 0, "divides by 0"),
        (lambda: MONO * float("nan"), "finite"),
        (lambda: MONO[0.1:0.2], "excerpt"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def wav_bytes(x):
    file = io.BytesIO()
    wavfile.write(file, 8000, x)
    return np.frombuffer(file.getvalue(), np.uint8)


ALONG_FRAMES = {
    "welch": lambda x: signal.welch(x, fs=8000, axis=0),
    "periodogram": lambda x: signal.periodogram(x, axis=0),
    "csd": lambda x: signal.csd(x, x, axis=0),
    "coherence": lambda x: signal.coherence(x, x[::-1], axis=0),
    "spectrogram": lambda x: signal.spectrogram(x, axis=0),
    "stft": lambda x: signal.stft(x, axis=0),
    "ShortTimeFFT": lambda x: signal.ShortTimeFFT(np.hanning(64), 16, 8000).stft(x, axis=0),
    "lfilter": lambda x: signal.lfilter(*BA, x, axis=0),
    "sosfilt": lambda x: signal.sosfilt(SOS, x, axis=0),
    "filtfilt": lambda x: signal.filtfilt(*BA, x, axis=0),
    "sosfiltfilt": lambda x: signal.sosfiltfilt(SOS, x, axis=0),
    "resample_poly": lambda x: signal.resample_poly(x, 3, 2),
    "resample": lambda x: signal.resample(x, 300),
    "upfirdn": lambda x: signal.upfirdn([1, 2], x, 2, 3, axis=0),
    "decimate": lambda x: signal.decimate(x, 4, axis=0),
    "hilbert": lambda x: signal.hilbert(x, axis=0),
    "detrend": lambda x: signal.detrend(x, axis=0),
    "savgol": lambda x: signal.savgol_filter(x, 7, 2, axis=0),
    "convolve": lambda x: (signal.convolve(x, x), signal.fftconvolve(x, x), signal.correlate(x, x)),
    "czt": lambda x: signal.czt(x, axis=0),
    "fft": lambda x: (fft.fft(x, axis=0), fft.dct(x, axis=0), np.fft.rfft(x, axis=0)),
    "ndimage": lambda x: ndimage.uniform_filter1d(x, 5, axis=0),
    "stats": lambda x: (stats.zscore(x), stats.kurtosis(x)),
    "integrate": lambda x: (integrate.trapezoid(x, axis=0), integrate.simpson(x, axis=0)),
    "spline": lambda x: interpolate.CubicSpline(np.arange(1000), x)(2.5),
    "wavfile": wav_bytes,
    "numpy": lambda x: (np.mean(x), np.max(x, 0), np.std(x), np.clip(x, 0, 0.5), np.round(x, 1)),
    "shaping": lambda x: (np.concatenate([x, x]), np.array([x, x]), np.pad(x, 1), np.diff(x)),
    "reordering": lambda x: (np.flip(x, 0), np.roll(x, 1), np.sort(x), *np.split(x, 2)),
    "methods": lambda x: (x.max(), x.T, x.copy(), x.shape, x.ndim, x.size, list(x)),
}
ONE_CHANNEL = {
    "find_peaks": lambda x: signal.find_peaks(x, prominence=0.1)[0],
    "argrelmax": lambda x: signal.argrelmax(x),
    "medfilt": lambda x: signal.medfilt(x),
    "freqz": lambda x: signal.freqz(x),
    "dlsim": lambda x: signal.dlsim((*BA, 1), x),
    "interp": lambda x: np.interp(0.5, np.arange(1000), x),
    "plot": lambda x: Figure().gca().plot(x)[0].get_xydata(),
    "plot against time": lambda x: Figure().gca().plot(MONO.times, x)[0].get_xydata(),
    "stem": lambda x: Figure().gca().stem(x[:20]).markerline.get_xydata(),
    "scatter": lambda x: Figure().gca().scatter(x, x).get_offsets(),
    "specgram": lambda x: Figure().gca().specgram(x, Fs=8000)[:3],
    "psd": lambda x: Figure().gca().psd(x, Fs=8000),
    "magnitude_spectrum": lambda x: Figure().gca().magnitude_spectrum(x)[:2],
    "hist": lambda x: Figure().gca().hist(x)[:2],
}


@pytest.mark.parametrize(
    ("call", "x"),
    [pytest.param(f, MONO, id=name) for name, f in (ALONG_FRAMES | ONE_CHANNEL).items()]
    + [pytest.param(f, STEREO, id=f"stereo {name}") for name, f in ALONG_FRAMES.items()],
)
def test_other_libraries_take_a_signal_as_its_samples(call, x):
    found, expected = (r if isinstance(r, tuple) else (r,) for r in (call(x), call(x.samples)))
    for ours, theirs in zip(found, expected, strict=True):
        assert_allclose(ours, theirs, rtol=1e-10, atol=1e-14, strict=True)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_is_read_only(clone):
    assert_signal(clone(STEREO), VALUES)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: (2 * Signal(VALUES.T, 8000)[:, ::2]).excerpt(0, 1), "transpose"),
        (lambda: Filter.from_ba([1, 1]).apply(Signal(VALUES.T, 1)), "transpose"),
        (lambda: Filter.from_ba([1, 1]).apply([[1, 1, 1, 1]]), "transpose"),
        (lambda: STEREO.with_samples(VALUES.T), "transpose"),
        (lambda: Filter.from_ba([1, 1]).stream().process(VALUES.T), "transpose"),
        (lambda: Signal(MONO, 16000), "without resampling"),
        (lambda: MONO.excerpt(0, 500), r"x\[0:500\]"),
    ],
)
def test_a_doubtful_call_warns_once_at_its_own_line(call, message):
    for _ in range(2):
        with pytest.warns(UserWarning, match=message) as caught:
            call()
        assert [each.filename for each in caught] == [__file__]


def test_small_inputs_do_not_warn():
    with warnings.catch_warnings(action="error"):
        assert Signal([[1, 2]], 1).channels == 2
        assert Signal(np.ones((2, 3)), 1).excerpt(0, 60).channels == 3
        assert Filter.from_ba([1, 1]).stream().process(np.ones((1, 8))).shape == (1, 8)


def test_decibels_of_an_integrator():
    levels = db(Filter.from_ba(1, [1, -1]).response([0, 0.5]))
    assert levels.tolist() == pytest.approx([np.inf, -20 * np.log10(2)])
    with pytest.raises(ValueError, match="nan"):
        db([np.nan])


def test_submodules_load_on_first_use():
    script = """
import sys, dsplab
assert "effects" in dir(dsplab) and not hasattr(dsplab, "nothing") and "numpy" not in sys.modules
dsplab.Filter, dsplab.Signal
assert not {"scipy", "mpmath", "matplotlib", "numba"} & set(sys.modules)
dsplab.effects.Echo, dsplab.placement.resonator, dsplab.design.design_filter
"""
    subprocess.run([sys.executable, "-c", script], check=True)
