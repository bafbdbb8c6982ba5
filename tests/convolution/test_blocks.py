import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from dsplab import Signal
from dsplab.convolution import OverlapAdd, Sequence

H, X = [1, 2, -1, 1], [1, 1, 2, 1, 2, 2, 1, 1]


def streamed(h, blocks):
    stream = OverlapAdd(h)
    return np.concatenate([*map(stream.process, blocks), stream.flush()])


def test_each_block_alone():  # Orfanidis, example 4.1.10
    outputs = [streamed(H, [block]) for block in ([1, 1, 2], [1, 2, 2], [1, 1, 0])]
    assert_array_equal(outputs, [[1, 3, 3, 4, -1, 2], [1, 4, 5, 3, 0, 2], [1, 3, 1, 0, 1, 0]])


@pytest.mark.parametrize("size", [1, 2, 3, 8])
def test_blocks_shorter_and_longer_than_the_filter(size):
    blocks = [X[i : i + size] for i in range(0, 8, size)]
    assert_array_equal(streamed(H, blocks), [1, 3, 3, 5, 3, 7, 4, 3, 3, 0, 1])


@given(st.integers(1, 12), st.lists(st.integers(0, 20), max_size=8))
def test_any_split_equals_one_pass(taps, cuts):
    rng = np.random.default_rng(taps)
    h, x = rng.normal(size=taps), rng.normal(size=(20, 2))
    expected = np.column_stack([np.convolve(h, channel) for channel in x.T])
    assert_allclose(streamed(h, np.split(x, sorted(cuts))), expected, atol=1e-12)


def test_a_real_block_may_follow_a_complex_one():
    assert_array_equal(streamed([1, 1], [[1j], [], [2]]), [1j, 2 + 1j, 2])


def test_state():
    stream = OverlapAdd(H)
    assert stream.process(Signal(X, 8)).fs == 8
    stream.tail[:] = 0
    assert_array_equal(stream.tail, [3, 0, 1])
    stream.flush()
    assert_array_equal(stream.process(Signal([[1, 2]], 4)), [[1, 2]])


@pytest.mark.parametrize(
    ("block", "named"),
    [([np.nan], "block"), ([[1, 2]], "channels"), (Signal([1], 4), "fs=4"), ([1e308], "overflows")],
)
def test_a_refused_block_leaves_the_state_alone(block, named):
    stream = OverlapAdd(H)
    stream.process(Signal(X, 8))
    with pytest.raises(ValueError, match=named):
        stream.process(block)
    assert_array_equal(stream.flush(), [3, 0, 1])


@pytest.mark.parametrize("h", [[], [[1, 2]], Sequence([1, 1], -1)])
def test_refused_taps(h):
    with pytest.raises(ValueError, match="^h "):
        OverlapAdd(h)
