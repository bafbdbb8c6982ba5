import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab._windows import window_values

NAMES = ["boxcar", "bartlett", "hann", "hamming", "blackman", "blackmanharris", "flattop", "triang"]
TUPLES = [("kaiser", 0), ("kaiser", 8.6), ("tukey", 0.3), ("gaussian", 4), ("chebwin", 80)]


@pytest.mark.parametrize("window", NAMES + TUPLES)
@pytest.mark.parametrize("length", [1, 2, 3, 16, 51])
def test_values_are_scipys(window, length):
    for periodic in (False, True):
        expected = signal.get_window(window, length, fftbins=periodic)
        assert_allclose(window_values(window, length, periodic=periodic), expected, atol=1e-14)
    assert_array_equal(window_values(window, length), window_values(window, length)[::-1])


def test_other_spellings():
    assert_array_equal(window_values("rectangular", 3), [1, 1, 1])
    assert_allclose(window_values(["kaiser", 5], 9), np.kaiser(9, 5))
    assert_allclose(window_values(("hann",), 9), np.hanning(9), atol=1e-15)
    assert_array_equal(window_values([1, 2, 1], 3), [1, 2, 1])


@pytest.mark.parametrize(
    ("window", "message"),
    [
        ("hanning", "window must be one of"),
        ("kaiser", r"\('kaiser', beta\)"),
        (7, "window must be one of"),
        (None, "window must be one of"),
        (np.hanning, "window must be one of"),
        (("kaiser", np.nan), "beta must"),
        (("kaiser", 1e4), "beta must"),
        (("kaiser", 1, 2, 3), "window must be one of"),
        (("tukey", "wide"), "window must be one of"),
        (("gaussian", 0), "no finite values"),
        ([1, 2], "9 values, not 2"),
        ([1] * 8 + [np.inf], "finite"),
    ],
)
def test_refusals(window, message):
    with pytest.raises(ValueError, match=message):
        window_values(window, 9)
