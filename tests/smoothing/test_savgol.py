"""Case ids are Orfanidis's example or section numbers."""

from fractions import Fraction
from functools import cache
from math import comb, factorial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Signal
from dsplab.smoothing import savgol, savgol_matrices, savgol_weights


@cache
def exact_polynomials(length, degree):
    """Monic orthogonal polynomials in exact fractions: (coefficients, values) for each degree."""
    m = np.arange(length).astype(object) - length // 2
    found = [(np.array([Fraction(1)] + [0] * degree), np.full(length, Fraction(1)))]
    for _ in range(degree):
        coefficients, values = np.roll(found[-1][0], 1), m * found[-1][1]
        for old_coefficients, old in found[-2:]:
            share = (values @ old) / (old @ old)
            coefficients, values = coefficients - share * old_coefficients, values - share * old
        found.append((coefficients, values))
    return found


def exact_weights(length, degree, derivative, position):
    slopes = [
        comb(i, derivative) * factorial(derivative) * position ** max(i - derivative, 0)
        for i in range(degree + 1)
    ]
    slopes = np.array(slopes, object)
    terms = [(c @ slopes) / (v @ v) * v for c, v in exact_polynomials(length, degree)]
    return sum(terms).astype(float)


@pytest.mark.parametrize(("length", "degree"), [(5, 4), (61, 10), (201, 8), (41, 40), (101, 60)])
def test_weights_match_exact_fractions(length, degree):
    half = length // 2
    for derivative, position in [(0, 0), (0, -half), (1, 0), (1, half), (2, half - 1), (4, 1)]:
        exact = exact_weights(length, degree, derivative, position)
        weights = savgol_weights(length, degree, derivative=derivative, position=position)
        assert_allclose(weights, exact, rtol=0, atol=1e-12 * abs(exact).max())


def test_long_windows_keep_unit_gain():
    assert_allclose(savgol_weights(61, 10)[30], 0.120842077, atol=1e-9)
    for length, degree in [(61, 10), (201, 8), (20_001, 100)]:
        assert_allclose(savgol_weights(length, degree).sum(), 1, rtol=1e-12)


def test_matrices_of_a_parabola_8_3_5():
    gram, g, b = savgol_matrices(5, 2)
    assert_allclose(gram, [[5, 0, 10], [0, 10, 0], [10, 0, 34]])
    columns = [[-6, 24, 34, 24, -6], [-14, -7, 0, 7, 14], [10, -5, -10, -5, 10]]
    assert_allclose(70 * g.T, columns, atol=1e-12)
    rows = [[31, 9, -3, -5, 3], [9, 13, 12, 6, -5], [-3, 12, 17, 12, -3]]
    assert_allclose(35 * b, [*rows, rows[1][::-1], rows[0][::-1]])
    assert_allclose(b[2] @ b[2], 0.485714285714286)
    assert_allclose(savgol_weights(5, 2, derivative=1), [-0.2, -0.1, 0, 0.1, 0.2], atol=1e-15)
    assert_allclose(7 * savgol_weights(5, 2, derivative=2), [2, -1, -2, -1, 2])


def test_matrices_of_a_constant_and_a_line_8_3_13():
    gram, g, b = savgol_matrices(5, 0)
    assert_allclose(gram, [[5]])
    assert_allclose(np.hstack([g, b]), np.full((5, 6), 0.2))
    gram, g, b = savgol_matrices(5, 1)
    assert_allclose(gram, [[5, 0], [0, 10]])
    assert_allclose(10 * g.T, [[2, 2, 2, 2, 2], [-2, -1, 0, 1, 2]], atol=1e-12)
    rows = [[6, 4, 2, 0, -2], [4, 3, 2, 1, 0], [2] * 5, [0, 1, 2, 3, 4], [-2, 0, 2, 4, 6]]
    assert_allclose(10 * b, rows, atol=1e-12)


def test_matrices_of_a_cubic_8_3_14():
    gram, g, b = savgol_matrices(5, 3)
    assert_allclose(gram, [[5, 0, 10, 0], [0, 10, 0, 34], [10, 0, 34, 0], [0, 34, 0, 130]])
    inverse = [[17 / 35, 0, -1 / 7, 0], [0, 65 / 72, 0, -17 / 72]]
    inverse += [[-1 / 7, 0, 1 / 14, 0], [0, -17 / 72, 0, 5 / 72]]
    assert_allclose(g.T @ g, inverse, atol=1e-14)
    columns = [[-3, 12, 17, 12, -3], [1, -8, 0, 8, -1], [2, -1, -2, -1, 2], [-1, 2, 0, -2, 1]]
    assert_allclose((g * [35, 12, 14, 12]).T, columns, atol=1e-12)
    rows = [[69, 4, -6, 4, -1], [4, 54, 24, -16, 4], [-6, 24, 34, 24, -6]]
    assert_allclose(70 * b, [*rows, rows[1][::-1], rows[0][::-1]])


@pytest.mark.parametrize(
    ("degree", "whole"),
    [
        pytest.param(2, [-3, 12, 17, 12, -3], id="8.3.15-5"),
        pytest.param(2, [-2, 3, 6, 7, 6, 3, -2], id="8.3.15-7"),
        pytest.param(2, [-21, 14, 39, 54, 59, 54, 39, 14, -21], id="8.3.15-9"),
        pytest.param(4, [5, -30, 75, 131, 75, -30, 5], id="8.3.16-7"),
        pytest.param(4, [15, -55, 30, 135, 179, 135, 30, -55, 15], id="8.3.16-9"),
    ],
)
def test_smoothing_weights(degree, whole):
    for either in (degree, degree + 1):
        assert_allclose(sum(whole) * savgol_weights(len(whole), either), whole)


def test_noise_gain_of_long_smoothers_8_3_5():
    gains = [201 * np.sum(savgol_weights(201, degree) ** 2) for degree in (0, 2, 4)]
    assert_allclose(gains, [1, 2.25, 3.52], atol=0.005)


def test_edge_weights_8_3_17():
    newest_first = 35 * savgol(np.eye(10), 5, 2)[:, ::-1]
    assert_allclose(newest_first[:2, 5:], [[3, -5, -3, 9, 31], [-5, 6, 12, 13, 9]])
    assert_allclose(newest_first[8:, :5], [[9, 13, 12, 6, -5], [31, 9, -3, -5, 3]])


def test_a_block_8_3_18():
    x = [7, 0, 7, 28, 63] * 2
    expected = [[21] * 10, [-7, 7, *[21] * 6, 35, 49], [7, 0, 7, 37, 42, 22, -3, 7, 28, 63]]
    assert_allclose([savgol(x, 5, degree) for degree in range(3)], expected, atol=1e-12)


@given(st.integers(0, 7), st.integers(0, 4), st.integers(0, 4))
def test_small_fits_match_scipy(half, degree, derivative):
    length = 2 * half + 1
    degree = min(degree, length - 1)
    derivative = min(derivative, degree)
    x = np.random.default_rng(half).normal(size=(15, 2))
    expected = signal.savgol_filter(x, length, degree, derivative, delta=0.5, axis=0)
    y = savgol(Signal(x, 2), length, degree, derivative=derivative)
    assert y.fs == 2
    assert_allclose(y.samples, expected, atol=1e-8)


@pytest.mark.parametrize("derivative", [0, 1, 3])
def test_polynomials_pass_through_to_the_very_ends(derivative):
    curve = Polynomial(np.random.default_rng(0).normal(size=11))
    t = np.linspace(-1, 1, 201)
    y = savgol(curve(t), 61, 10, derivative=derivative, fs=100)
    assert_allclose(y, curve.deriv(derivative)(t), atol=1e-7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: savgol(np.arange(14.0), 6, 2), "length must be odd.*5 or 7"),
        (lambda: savgol(np.arange(4.0), 5, 2), "length must .* 1 to 4"),
        (lambda: savgol([1, np.nan, 2], 3, 1), "x must be finite"),
        (lambda: savgol([0, 1, 0], 3, 2, derivative=2, fs=1e200), "overflows"),
        (lambda: savgol(Signal([1, 2, 3], 8), 3, 1, fs=4), "sampled at fs=8"),
        (lambda: savgol_weights(5, 5), "degree must .* 0 to 4"),
        (lambda: savgol_weights(5, 2, derivative=3), "derivative must"),
        (lambda: savgol_weights(5, 2, position=3), "position must"),
        (lambda: savgol_matrices(10**6 + 1, 2), "length must"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
