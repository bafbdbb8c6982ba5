"""Case ids are Orfanidis's example and equation numbers."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.linalg import toeplitz

from dsplab.convolution import CircularBuffer, ShiftRegister, regions, tap_budget

X = [1, 1, 2, 1, 2, 2, 1, 1]


@pytest.mark.parametrize("kind", [ShiftRegister, CircularBuffer])
@pytest.mark.parametrize(
    ("h", "expected"),
    [
        pytest.param([1, 2, -1, 1], [1, 3, 3, 5, 3, 7, 4, 3, 3, 0, 1], id="4.2.1-4.2.6"),
        pytest.param([1, 0, 0, 0, -1], [1, 1, 2, 1, 1, 1, -1, 0, -2, -2, -1, -1], id="4.2.3"),
        pytest.param([1], X, id="no-delay"),
    ],
)
def test_register_tables(kind, h, expected):
    order = len(h) - 1
    line, flushed, table = kind(order), X + [0] * order, []
    for sample in flushed:
        line.push(sample)
        table.append(line.state)
        assert [line.tap(delay) for delay in range(len(h))] == line.state.tolist()
    assert_array_equal(table, toeplitz(flushed, np.zeros(len(h))))
    assert_array_equal(np.dot(table, h), expected)
    assert np.flatnonzero(np.all(table, axis=1)).tolist() == list(range(order, 8))
    assert regions(order=order, length=8).steady == range(order, 8)
    assert line.writes == len(flushed) * (len(h) if kind is ShiftRegister else 1)


def test_the_pointer_goes_backwards():  # equation 4.2.28
    ring, seen = CircularBuffer(3), []
    for sample in range(1, 9):
        ring.push(sample)
        seen.append([ring.pointer, *ring.memory])
        assert_array_equal(ring.state, np.maximum(sample - np.arange(4), 0))
    first_lap = [[0, 1, 0, 0, 0], [3, 1, 0, 0, 2], [2, 1, 0, 3, 2], [1, 1, 4, 3, 2]]
    second_lap = [[0, 5, 4, 3, 2], [3, 5, 4, 3, 6], [2, 5, 4, 7, 6], [1, 5, 8, 7, 6]]
    assert seen == first_lap + second_lap


def test_budget():  # 4.2.4
    assert tap_budget(1 / 50e-9, fs=44_100) == 453
    assert tap_budget(1 / 1e-9, fs=1000) == 10**6
    assert tap_budget(100, fs=1, per_tap=3, overhead=10) == 30
    assert tap_budget(100, fs=1, overhead=200) == 0


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: ShiftRegister(-1), "order"),
        (lambda: CircularBuffer(10**12), "order"),
        (lambda: CircularBuffer(3).tap(4), "delay"),
        (lambda: CircularBuffer(3).push(np.nan), "sample"),
        (lambda: tap_budget(1e6, fs=0), "fs"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()
