import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsplab.smoothing import Raster

SMALL = Raster(lines=9, width=14)
METHODS = ["notch", "line", "1-2-1", "line+detail", "frame"]
WEIGHTS = [0.299, 0.587, 0.114]


def still(picture):
    return np.broadcast_to(picture, (2, 9, 14, 3))


def test_ntsc_numbers():
    """Orfanidis, section 8.3.3."""
    ntsc = Raster()
    rates = [ntsc.line_rate / 1e3, ntsc.subcarrier / 1e6, ntsc.fs / 1e6]
    assert_allclose(rates, [15.73426, 3.579545, 14.31818], atol=1e-5, rtol=0)
    assert_allclose(ntsc.subcarrier / np.r_[ntsc.line_rate, ntsc.frame_rate], [227.5, 119_437.5])
    assert (ntsc.width, ntsc.frame_length) == (910, 477_750)
    times = [ntsc.frame_rate, 1e6 / ntsc.line_rate, 1e3 / ntsc.frame_rate, 1e9 / ntsc.fs]
    assert_allclose(times, [29.97, 63.55, 33.37, 69.84], atol=0.006)


def test_red_is_sent_with_its_standard_components():
    y, i, q = 0.299, 0.596, 0.2115
    assert_allclose(SMALL.encode(still([1, 0, 0]))[:4], [y + i, y + q, y - i, y - q], atol=5e-4)


@pytest.mark.parametrize("method", METHODS)
def test_a_flat_colour_comes_back(method):
    pictures = still([0.8, 0.3, 0.1])
    video = SMALL.encode(pictures)
    assert_allclose(SMALL.decode(video, SMALL.luminance(video, method)), pictures)


def test_a_frame_comb_is_exact_until_something_moves():
    pictures = np.random.default_rng(0).random((2, 9, 14, 3))
    for frames, exact in [(still(pictures[0]), True), (pictures, False)]:
        y = SMALL.luminance(SMALL.encode(frames), "frame")
        assert np.allclose(y, (frames @ WEIGHTS).ravel()) == exact


@pytest.mark.parametrize("method", METHODS)
def test_only_the_notch_loses_upright_grey_stripes(method):
    pictures = still(np.random.default_rng(1).random((14, 1)))
    y = SMALL.luminance(SMALL.encode(pictures), method)
    assert np.allclose(y, pictures[..., 0].ravel()) == (method != "notch")


@pytest.mark.parametrize(
    ("method", "column"),
    [("line", [0, 0.5, 0.5]), ("1-2-1", [0.25, 0.5, 0.25]), ("line+detail", [0, 1, 0])],
)
def test_what_becomes_of_one_white_line(method, column):
    video = SMALL.encode(still((np.arange(9) == 4)[:, None, None]))
    assert_allclose(SMALL.luminance(video, method).reshape(2, 9, 14)[0, 3:6, 7], column, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Raster(lines=8), "lines must be odd"),
        (lambda: Raster(width=12), "width must be twice an odd number, such as 14"),
        (lambda: Raster(line_rate=0), "line_rate must"),
        (lambda: SMALL.encode(np.ones((2, 9, 10, 3))), "pictures must have shape"),
        (lambda: SMALL.luminance(np.ones(126), "line"), "even number of frames"),
        (lambda: SMALL.luminance(np.ones(252), "comb"), "method must be one of"),
        (lambda: SMALL.decode(np.ones(252), np.ones(504)), "luminance must have 252"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
