"""What stands in for the MATLAB routines of Orfanidis's appendix D, which spans several modules."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, Spec, db, design_filter, smoothing, spectrum
from dsplab.convolution import CircularBuffer, convolve
from dsplab.design import fir
from dsplab.structures import realize

X = np.random.default_rng(0).normal(size=40)


def test_circular_fir():  # D.1, D.2
    h, ring = [1, 2, -1, 1], CircularBuffer(3)
    machine = realize(Filter.from_ba(h), "direct", buffer="circular")
    for sample, expected in zip(X, signal.lfilter(h, 1, X), strict=True):
        step = machine.step(sample)
        ring.push(sample)
        assert step.output == pytest.approx(expected)
        assert step.pointers["x"] == ring.pointer
        assert_allclose(step.memory["x"], ring.memory)


def test_cascade_and_its_expansion():  # D.3, D.4
    sos = np.array([[1, 2, 1, 1, -0.5, 0.25], [2, -1, 3, 1, 0.3, 0.6]])
    h = Filter.from_sos(sos)
    assert_allclose(realize(h, "cascade").apply(X), signal.sosfilt(sos, X))
    assert_allclose(h.ba, [convolve(*sos[:, :3]), convolve(*sos[:, 3:])])


def test_dtft():  # D.5
    f = [0, 0.123, 0.5]
    assert_allclose(spectrum.dtft(X, f), signal.freqz(X, worN=f, fs=1)[1])


def test_signal_averaging():  # D.6
    assert_allclose(smoothing.average_sweeps(X, 12), (X[:12] + X[12:24] + X[24:36]) / 3)


def test_polynomial_smoothing_includes_the_edges():  # D.7, D.8
    assert_allclose(smoothing.savgol(X, 7, 2), signal.savgol_filter(X, 7, 2), atol=1e-12)


def test_heartbeat_corners_round_halves_up():  # D.9
    times = np.array([0, 27, 59, 91, 131, 141, 163, 185, 195, 275, 307, 339, 357, 390, 440])
    heights = np.array([0, 1, 40, 1, 0, -34, 118, -99, 0, 2, 21, 2, 0, 0, 0]) / 118
    for length in (500, 660):  # both put a corner halfway between two samples
        corners = (2 * times * length + 440) // 880
        expected = np.interp(np.arange(length), corners, heights)
        assert_allclose(smoothing.heartbeat(length), expected, atol=1e-12)


def test_kaiser_bandpass_keeps_its_passband_edges():  # D.12
    spec = Spec.bandpass((4000, 6000), (3000, 8000), ripple_db=0.1, atten_db=80, fs=20_000)
    assert_allclose(db(fir.kaiser_by_formula(spec).response([4000, 6000])), 0, atol=0.05)


def test_odd_order_chebyshev_has_unit_dc_gain():  # D.19
    spec = Spec.lowpass(4000, 5000, ripple_db=0.1, atten_db=12, fs=20_000)
    h = design_filter(spec, "chebyshev1")
    order = signal.cheb1ord(4000, 5000, 0.1, 12, fs=20_000)[0]
    assert h.order == order == 5
    assert abs(h.response(0)) == pytest.approx(1)
