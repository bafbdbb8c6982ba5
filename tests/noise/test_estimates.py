"""Case ids are the equation numbers of Orfanidis's appendix A."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, Signal
from dsplab.noise import correlation, output_variance, periodogram

X, Y = [1, 2, -1, 3, 0, -2], [2, 0, 1, -1, 1, 3]


def test_cross_correlation():  # A.10
    assert_allclose(correlation(X, Y, max_lag=3)[range(4)], [-4 / 3, 5 / 6, 0, 2 / 3])


@pytest.mark.parametrize("max_lag", [0, 5, 200, None])
def test_correlation_is_its_definition_at_any_reach(max_lag):
    x, y = np.random.default_rng(0).normal(size=(2, 300, 2)) @ [1, 1j]
    found = correlation(x, y, max_lag=max_lag)
    assert found.end == -found.start == (299 if max_lag is None else max_lag)
    for k in (found.start, 0, found.end // 2, found.end):
        terms = [x[n + k] * y[n].conjugate() for n in range(300) if 0 <= n + k < 300]
        assert found[k] == pytest.approx(sum(terms) / 300)


def test_the_periodogram_transforms_the_autocorrelation():  # A.12
    f, power = periodogram(X)
    assert_allclose(power[[0, 1, 2, 3, 2, 1]], [1.5, 1.5, 6.5, 1.5, 6.5, 1.5])
    lags = correlation(X)
    assert_allclose(np.cos(2 * np.pi * np.outer(f, lags.n)) @ lags.values, power)


def test_averaging():  # A.14
    assert_allclose(periodogram(X + Y, size=4)[1][[0, 1, 2, 1]], np.array([41, 29, 41, 29]) / 12)


@pytest.mark.parametrize("size", [1, 32, 33])
def test_periodogram_against_welch(size):
    x = Signal(np.random.default_rng(1).normal(1, 2, (500, 2)), 8000)
    f, power = periodogram(x, size=size)
    cycles, expected = signal.welch(
        x.samples, 1, "boxcar", size, 0, detrend=False, return_onesided=False, axis=0
    )
    assert_allclose(f, 8000 * np.abs(cycles[: size // 2 + 1]))
    assert_allclose(power, expected[: size // 2 + 1])


def test_variance_settles_only_with_a_leak():  # A.18, A.20
    leaky = Filter.from_ba([1], [1, -0.9])
    assert_allclose([output_variance(leaky, 300)[-1], leaky.noise_gain()], 5.263157894737)
    assert_allclose(output_variance(Filter.from_ba([1], [1, -1]), 100)[[0, 9, 99]], [1, 10, 100])


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: correlation([]), "x is empty"),
        (lambda: correlation(X, Y[1:]), "y must have as many"),
        (lambda: correlation(X, max_lag=6), "max_lag"),
        (lambda: correlation(Signal(X, 8), Signal(Y, 4)), "fs=4"),
        (lambda: correlation([1e200]), "overflow"),
        (lambda: periodogram(X, size=7), "size"),
        (lambda: periodogram(X, fs=0), "fs"),
        (lambda: periodogram(Signal(X, 8), fs=4), "fs=8"),
        (lambda: periodogram([1e200]), "overflow"),
        (lambda: output_variance([1, 2], 3), "Filter"),
        (lambda: output_variance(Filter.from_ba([1], [1, -2]), 600), "overflow"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()
