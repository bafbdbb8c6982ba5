"""Case ids are Orfanidis's example numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Signal, spectrum
from dsplab.spectrum import OverlapSave, circular_convolve, dft, estimate_response, wrap

H, X = [1, 2, -1, 1], [1, 1, 2, 1, 2, 2, 1, 1]


@pytest.mark.parametrize(
    "expected",
    [
        [10, 10, 13],
        [9, 7, 6, 8, 3],
        [4, 6, 3, 6, 3, 7, 4],
        [1, 4, 3, 5, 3, 7, 4, 3, 3],
        [1, 3, 3, 5, 3, 7, 4, 3, 3, 0, 1],
    ],
)
def test_circular_9_9_1(expected):
    assert_allclose(circular_convolve(H, X, len(expected)), expected, atol=1e-12)


def test_wrapping_the_inputs_first_9_9_2():
    h, x = wrap(H, 3), wrap(X, 3)
    assert_allclose([h, x], [[2, 2, -1], [3, 4, 4]])
    assert_allclose(circular_convolve(h, x, 5), [6, 14, 13, 4, -4])
    assert_allclose(circular_convolve(h, x, 3), [10, 10, 13])


def test_through_dfts_9_9_3():
    h, x = [1, 2, 2, 1], [1, 3, 3, 1]
    y = circular_convolve(h, x, 4)
    assert_allclose(y, [12, 10, 12, 14])
    assert_allclose(circular_convolve(h, x, 7), [1, 5, 11, 14, 11, 5, 1])
    expected = [[6, -1 - 1j, 0, -1 + 1j], [8, -2 - 2j, 0, -2 + 2j], [48, 4j, 0, -4j]]
    assert_allclose([dft(h), dft(x), dft(y)], expected, atol=1e-12)


@given(st.integers(1, 12), st.integers(1, 12), st.integers(1, 25))
def test_circular_is_linear_wrapped(taps, length, size):
    rng = np.random.default_rng(size)
    h, x = rng.normal(size=(taps, 2)) @ [1, 1j], rng.normal(size=(length, 2))
    expected = np.zeros((size, 2), complex)
    np.add.at(expected, np.arange(taps + length - 1) % size, signal.convolve2d(h[:, None], x))
    assert_allclose(circular_convolve(h, x, size), expected, atol=1e-12)


def test_spectral_division_9_9_4():
    n, x = np.arange(400), [3, 1, -1]
    y = np.convolve(0.9**n + 0.5 * (-0.6) ** n, x)
    expected = [2.264366701425, 1.275117713543, 1.605293332832, 1.170151565163]
    expected += [1.217903869278, 0.997253005972, 0.956843991202, 0.825569820585]
    assert_allclose(estimate_response(x, y, 8), expected)


def test_overlap_save_9_9_5():
    h, x = [1, -1, -1, 1], [1, 1, 1, 1, 3, 3, 3, 3, 1, 1, 1, 2, 2, 2, 2, 1, 1, 1, 1]
    y = [1, 0, -1, 0, 2, 0, -2, 0, -2, 0, 2, 1, 0, -1, 0, -1, 0, 1, 0, -1, 0, 1]
    kept = [[0, 2, 0, -2, 0], [-2, 0, 2, 1, 0], [-1, 0, -1, 0, 1], [0, -1, 0, 1, 0]]
    parts = [circular_convolve(h, x[start : start + 8], 8)[3:] for start in (0, 5, 10, 15)]
    assert_allclose(parts, kept, atol=1e-12)
    stream = OverlapSave(h, size=8)
    assert_allclose(np.r_[stream.process(x), stream.flush()], y, atol=1e-12)


@given(
    st.integers(1, 20),
    st.integers(0, 20),
    st.lists(st.integers(0, 60), max_size=5),
    st.sampled_from([1, 1j]),
    st.sampled_from([1, 1j]),
)
def test_any_blocks_join_up_to_the_convolution(taps, spare, cuts, h_unit, x_unit):
    rng = np.random.default_rng(taps)
    h, x = h_unit * rng.normal(size=taps), x_unit * rng.normal(size=(60, 2))
    stream = OverlapSave(h, size=taps + spare)
    for _ in range(2):  # flushing leaves the filter at rest
        parts = [stream.process(block) for block in np.split(x, sorted(cuts))]
        y = np.concatenate([*parts, stream.flush()])
        assert_allclose(y, signal.convolve2d(h[:, None], x), atol=1e-11)


def test_a_long_signal_with_the_default_size():
    rng = np.random.default_rng(0)
    h, x = rng.normal(size=101), Signal(rng.normal(size=300_000), 8000)
    stream = OverlapSave(h)
    y = stream.process(x)
    assert (y.fs, stream._size) == (8000, 1024)
    assert_allclose(y.samples, np.convolve(h, x.samples)[: len(x)], atol=1e-11)


def test_a_refused_block_leaves_the_state_alone():
    stream = OverlapSave([1, 1])
    stream.process(Signal([1, 2], 8))
    with pytest.raises(ValueError, match="same channels"):
        stream.process(np.ones((2, 2)))
    with pytest.raises(ValueError, match="sampled at fs=4"):
        stream.process(Signal([1], 4))
    assert_allclose(stream.flush(), [2])


@pytest.mark.parametrize("order", [0, 1, 7, 100, 1023, 1024, 50_000])
def test_best_size_is_the_cheapest(order):
    costs = {2**b: 2**b * (b + 1) / (2**b - order) for b in range(40) if 2**b > order}
    best = spectrum.best_block_size(order)
    assert_allclose([costs[best], spectrum.block_cost(order, best)], min(costs.values()))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: circular_convolve([], X, 4), "h is empty"),
        (lambda: circular_convolve(H, X, 0), "size must"),
        (lambda: circular_convolve([1e150] * 10**5, [1e150] * 10**5, 2), "overflows"),
        (lambda: estimate_response([1, 1], [1, 2, 1], 4), "zero at bin 2 of 4"),
        (lambda: estimate_response([0, 0], [1], 4), "zero at bin 0"),
        (lambda: estimate_response([1e-300], [1e100], 4), "overflows"),
        (lambda: OverlapSave(H, size=3), "size must .* from 4"),
        (lambda: spectrum.block_cost(8, 8), "size must .* at least 9"),
        (lambda: spectrum.best_block_size(-1), "order must"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
