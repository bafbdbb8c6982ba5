"""Designs by order and cutoff."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import db
from dsplab.design import iir

FAMILIES = {
    iir.butterworth: (signal.butter, {}),
    iir.chebyshev1: (signal.cheby1, {"ripple_db": 0.7}),
    iir.chebyshev2: (signal.cheby2, {"atten_db": 55}),
    iir.elliptic: (signal.ellip, {"ripple_db": 0.7, "atten_db": 55}),
}


@pytest.mark.parametrize("kind", ["lowpass", "highpass", "bandpass", "bandstop"])
@pytest.mark.parametrize("design", FAMILIES)
def test_against_scipy(design, kind):
    (theirs, losses), rng = FAMILIES[design], np.random.default_rng(0)
    for order in range(1, 11):
        fs = rng.choice([1, 360, 44_100])
        pair = np.sort(rng.uniform(0.002, 0.498, 2)) * fs
        cutoff = pair if kind.startswith("band") else pair[order % 2]
        h, f = design(order, cutoff, kind, fs=fs, **losses), np.linspace(0, fs / 2, 301)
        sos = theirs(order, *losses.values(), cutoff, kind, fs=fs, output="sos")
        assert_allclose(h.response(f), signal.sosfreqz(sos, f, fs=fs)[1], atol=1e-8)
        assert (h.order, h.form, h.fs) == (order * np.size(cutoff), "sos", fs)


def test_a_high_order_and_a_low_cutoff_still_filter():
    h = iir.butterworth(120, 100, fs=48_000)
    assert_allclose(db(h.response(100)), -10 * np.log10(2), atol=1e-6)
    assert_allclose(h.step_response(200_000)[-1], 1, atol=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: iir.butterworth(4, 1000), "for hertz pass fs"),
        (lambda: iir.butterworth(4, 0.7), "fractions of Nyquist fs=2"),
        (lambda: iir.butterworth(4, [300, 3400], fs=8000), "kind='bandpass'"),
        (lambda: iir.butterworth(4, 300, "bandpass", fs=8000), "pair"),
        (lambda: iir.butterworth(4, [0.3, 0.2], "bandstop"), "ascending"),
        (lambda: iir.butterworth(4, 0.1, "low"), "kind"),
        (lambda: iir.butterworth(0.1, 4), "order"),
        (lambda: iir.butterworth(4, 1e-9), "double precision"),
        (lambda: iir.butterworth(4, 1e-300), "double precision"),
        (lambda: iir.chebyshev2(4, 0.1, atten_db=-40), "atten_db"),
        (lambda: iir.elliptic(4, 0.1, ripple_db=40, atten_db=1), "above ripple_db"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
