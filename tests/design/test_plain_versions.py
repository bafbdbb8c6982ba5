"""The versions written for reading give the same filters as those that run."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsplab.design import fir, iir
from dsplab.design.fir._plain_remez import plain_remez
from dsplab.design.iir._plain_invariance import plain_impulse_invariant


@pytest.mark.parametrize(
    ("taps", "bands", "gains", "weights"),
    [
        (7, [(0, 0.15), (0.25, 0.5)], [1, 0], [1, 1]),
        (31, [(0, 0.1), (0.17, 0.5)], [1, 0], [1, 10]),
        (25, [(0, 0.3), (0.36, 0.5)], [0, 1], [3, 1]),
        (41, [(0, 0.1), (0.15, 0.3), (0.35, 0.5)], [0, 1, 0], [5, 1, 5]),
    ],
)
def test_remez(taps, bands, gains, weights):
    f = np.concatenate([np.linspace(*band, 2000) for band in bands])
    plain = plain_remez(taps, f, np.repeat(gains, 2000), np.repeat(weights, 2000))
    assert_allclose(plain, fir.equiripple(taps, bands, gains, weights=weights).ba[0], atol=1e-6)


@pytest.mark.parametrize("family", ["butterworth", "chebyshev1", "elliptic"])
@pytest.mark.parametrize("order", [1, 3, 5])
def test_impulse_invariance(family, order):
    analog = iir.prototype(family, order, ripple_db=1, atten_db=40, edge=2 * np.pi * 900)
    b, a = plain_impulse_invariant(analog.zeros, analog.poles, analog.gain, 8000)
    careful_b, careful_a = iir.impulse_invariant(analog, 8000).ba
    assert_allclose(np.r_[b, a], np.r_[careful_b[:order], careful_a], atol=1e-12)
