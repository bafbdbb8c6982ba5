"""Case ids are Orfanidis's example and equation numbers."""

import functools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import convolution_matrix

from dsplab import Signal
from dsplab.convolution import Sequence, convolve, copies, regions, summation_range

H, X = [1, 2, -1, 1], [1, 1, 2, 1, 2, 2, 1, 1]
Y = [1, 3, 3, 5, 3, 7, 4, 3, 3, 0, 1]
SHORT = st.lists(st.integers(-9, 9), min_size=1, max_size=9)


def test_limits_of_the_sum():  # equation 4.1.17
    limits = [summation_range(n, order=3, length=5) for n in range(8)]
    expected = [(0, 0), (0, 1), (0, 2), (0, 3), (0, 3), (1, 3), (2, 3), (3, 3)]
    assert [(m[0], m[-1]) for m in limits] == expected
    assert not summation_range(-1, order=3, length=5)
    assert not summation_range(8, order=3, length=5)


def test_table():  # 4.1.1
    table = np.array([X, [2, 2, 4, 2, 4, 4, 2, 2], [-1, -1, -2, -1, -2, -2, -1, -1], X])
    assert_array_equal([row[i : i + 8] for i, row in enumerate(copies(X, H))], table)
    assert_array_equal(convolve(H, X), Y)


def test_copies():  # 4.1.2
    rows = [
        [1, 2, -1, 1, 0, 0, 0, 0, 0, 0, 0],
        [0, 1, 2, -1, 1, 0, 0, 0, 0, 0, 0],
        [0, 0, 2, 4, -2, 2, 0, 0, 0, 0, 0],
        [0, 0, 0, 1, 2, -1, 1, 0, 0, 0, 0],
        [0, 0, 0, 0, 2, 4, -2, 2, 0, 0, 0],
        [0, 0, 0, 0, 0, 2, 4, -2, 2, 0, 0],
        [0, 0, 0, 0, 0, 0, 1, 2, -1, 1, 0],
        [0, 0, 0, 0, 0, 0, 0, 1, 2, -1, 1],
    ]
    assert_array_equal(copies(H, X), rows)


def test_matrices():  # 3.1.3, 4.1.3, 4.1.4
    small = [[2, 0, 0, 0], [3, 2, 0, 0], [4, 3, 2, 0], [0, 4, 3, 2], [0, 0, 4, 3], [0, 0, 0, 4]]
    assert_array_equal(copies([2, 3, 4], np.ones(4)).T, small)
    for fixed, other in [([2, 3, 4], X[:5]), (H, X), (X, H)]:
        matrix = copies(fixed, np.ones(len(other))).T
        assert_array_equal(matrix, convolution_matrix(fixed, len(other)))
    assert_array_equal(convolution_matrix(H, 8) @ X, Y)
    assert_array_equal(convolution_matrix(X, 4) @ H, Y)


@given(SHORT, SHORT)
def test_every_view_gives_the_same_output(h, x):
    y, order, length = convolve(h, x), len(h) - 1, len(x)
    assert_array_equal(copies(h, x).sum(axis=0), y)
    for n, value in enumerate(y):
        limits = summation_range(n, order=order, length=length)
        assert sum(h[m] * x[n - m] for m in limits) == value
        assert Sequence(h).reversed().delayed(n)[range(length)] @ x == value
        assert (n in regions(order=order, length=length).steady) == (len(limits) == len(h))
    assert [n for part in regions(order=order, length=length) for n in part] == list(range(len(y)))


def test_unending_sequences():  # 4.1.5
    n, at = np.arange(200), [0, 1, 2, 3, 10, 24, 25, 26, 39]
    step, alternating, pulse = (convolve(0.75**n, x) for x in (n >= 0, (-1) ** n, n < 25))
    rise = [1, 1.75, 2.3125, 2.734375, 3.831059455872, 3.996989826167]
    assert_allclose(step[at], [*rise, 3.997742369626, 3.998306777219, 3.999959773659])
    assert_allclose(pulse[at], [*rise, 2.997742369626, 2.248306777219, 0.05341361769999])
    late = [0.5718585962618, -0.5711060528036, 0.5716704603973, -0.5714228248085]
    assert_allclose(alternating[at], [1, -0.25, 0.8125, -0.390625, 0.5955629348755, *late])
    assert_allclose([step[198], alternating[198]], [4, 0.5714285714286])


def test_square_wave_through_an_integrator():  # 4.1.7
    y, parts = convolve([0.1] * 15, np.arange(200) % 50 < 25), regions(order=14, length=25)
    assert (len(y), parts.steady.start, len(parts.steady), parts.off.stop) == (214, 14, 11, 39)
    assert np.flatnonzero(np.isclose(y[:50], 1.5)).tolist() == list(parts.steady)
    assert np.flatnonzero(y == 0)[0] == 39


def test_dc_gains():  # 4.1.8
    assert convolve(0.25 * 0.75 ** np.arange(15), np.ones(25))[20] == pytest.approx(0.987, abs=5e-4)
    h = functools.reduce(convolve, [[1, -1]] * 5, [0.2])
    assert_allclose(h, [0.2, -1, 2, -2, 1, -0.2])
    assert_allclose(convolve(h, np.ones(25))[5:25], 0, atol=1e-12)


def test_overlapping_responses():  # 4.1.9
    x = np.zeros(121)
    x[[0, 40, 70, 80]] = 1, 2, 2, 1
    y = convolve(0.95 ** np.arange(25), x)
    assert len(y) == 145
    assert_allclose(y[[0, 24, 25, 40, 70]], [1, 0.2919890243388, 0, 2, 2])
    expected = [2.197473878477, 1.071653027793, 0.4632912301598, 0.2919890243388, 0]
    assert_allclose(y[[80, 94, 95, 104, 105]], expected)


def test_long_stereo_signals():
    rng = np.random.default_rng(0)
    h, x = rng.normal(size=700), Signal(rng.normal(size=(3000, 2)), 8000)
    y = convolve(h, x)
    assert y.fs == 8000
    assert_allclose(y.samples[:, 1], np.convolve(h, x.samples[:, 1]), atol=1e-10)


def test_integer_audio_does_not_wrap():
    assert convolve(np.int16([200]), np.int16([200])) == [40_000]


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: convolve([], [1]), "h is empty"),
        (lambda: convolve([1], [np.inf]), "x must be finite"),
        (lambda: convolve([1e200], [1e200]), "overflows"),
        (lambda: convolve([1j], Signal([1], 8)), "h must be real"),
        (lambda: convolve(Signal([1], 4), Signal([1], 8)), "fs=8"),
        (lambda: copies([1], np.ones(10**4)), "at most"),
        (lambda: summation_range(0, order=-1, length=1), "order"),
        (lambda: regions(order=1, length=0), "length"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()
