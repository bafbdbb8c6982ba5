"""The plots are judged by the data that they hand to matplotlib."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, plot

SMOOTHER = Filter.from_ba([1, 2, 1], [1, -0.5], fs=8000)
EVERY_PLOT = [getattr(plot, name) for name in plot.__all__]


@pytest.fixture
def ax():
    return Figure().subplots()


def test_magnitude_reaches_nyquist_and_ignores_the_depth_of_a_null(ax):
    f, level = plot.magnitude(SMOOTHER, ax=ax).lines[0].get_data()
    assert (f[0], f[-1], ax.get_xlabel()) == (0, 4000, "frequency (Hz)")
    expected = abs(signal.freqz(*SMOOTHER.ba, f, fs=8000)[1])
    assert_allclose(10 ** (level / 20), expected, atol=1e-12)
    assert np.ptp(ax.get_ylim()) < 130


def test_a_narrow_peak_is_drawn_to_its_tip(ax):
    pole = 0.99999 * np.exp(0.1234j)
    f, gain = plot.magnitude(Filter.from_ba([1], [1, -pole]), ax=ax, db=False).lines[0].get_data()
    assert (f[0], gain.max()) == (-0.5, pytest.approx(1e5))


def test_phase_and_delays_of_a_pure_delay(ax):
    h = Filter.from_ba([0, 0, 0, 0, 0, 1])
    f, angle = plot.phase(h, ax=ax, unwrap=True).lines[-1].get_data()
    assert_allclose(angle, -10 * np.pi * f, atol=1e-9)
    wrapped = plot.phase(h, ax=ax).lines[-1].get_ydata()
    assert_allclose(np.exp(1j * wrapped), np.exp(1j * angle), atol=1e-7)
    for kind in ("group", "phase"):
        assert_allclose(plot.delay(h, ax=ax, kind=kind).lines[-1].get_ydata(), 5)


def test_multiplicities_are_written_beside_the_roots(ax):
    plot.pole_zero(Filter.from_ba(np.poly([-1, -1, -1, 50]), [1, -0.5]), ax=ax)
    assert [text.get_text() for text in ax.texts] == ["3", "3", "1 out of view"]
    assert_allclose([text.xy for text in ax.texts[:2]], [(-1, 0), (0, 0)], atol=1e-9)


def test_time_responses(ax):
    assert_allclose(plot.impulse(SMOOTHER, 3, ax=ax).lines[-1].get_ydata(), [1, 2.5, 2.25])
    assert plot.step(SMOOTHER, ax=ax).lines[-1].get_ydata()[-1] == pytest.approx(8, rel=0.01)


@pytest.mark.parametrize("draw", EVERY_PLOT)
def test_awkward_filters_share_axes(draw, ax):
    draw(Filter.from_ba([1]), ax=ax, label="wire")
    assert ax.get_title("right") == ""
    for a in ([1, -1], [1, -3], [1, 0.5j]):
        draw(Filter.from_ba([1], a), ax=ax)
    assert ax.get_title("right") == "unstable"
    assert ax.get_legend_handles_labels()[1][0] == "wire"
    assert len({line.get_color() for line in ax.lines}) >= 4
    assert np.isfinite(ax.get_ylim()).all()


@pytest.mark.parametrize("draw", EVERY_PLOT)
def test_refusals(draw, ax):
    with pytest.raises(ValueError, match="h must be a Filter"):
        draw([1, 2], ax=ax)
    with pytest.raises(ValueError, match="ax must be"):
        draw(SMOOTHER, ax=[ax])
