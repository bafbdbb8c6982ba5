"""The browser is sent what matplotlib draws, and a panel says what it cannot draw."""

import base64
import io

import numpy as np
import pytest
from matplotlib.path import Path
from PIL import Image

from dsplab import Signal
from dsplab.explore import Choice, Numbers, Panel, Scene, _wire


def unit(**options):
    return Panel(**{"xlim": (0, 1), "ylim": (0, 1), **options})


def sent(panel):
    """The first mark, and its points as fractions of the axes."""
    pool = _wire.Pool()
    mark = _wire.encode(Scene([panel]), pool)["panels"][0]["marks"][0]
    values = np.frombuffer(pool.tobytes(), "<i2")
    points = np.column_stack([values[mark[axis] :][: mark["n"]] for axis in "xy"])
    return mark, np.where(points == _wire.GAP, np.nan, points / _wire.SPAN)


def drawn(panel):
    """The points of matplotlib's first line, as fractions of the axes."""
    ax = Scene([panel]).figure().axes[0]
    return (ax.transData - ax.transAxes).transform(ax.lines[0].get_xydata())


def across(points, height=0.5):
    """Where a line passes a height inside the panel."""
    a, b = points[:-1], points[1:]
    passing = (a[:, 1] - height) * (b[:, 1] - height) < 0
    passing &= np.abs(b - a) @ [-0.2, 1] > 0  # rounding moves a shallow line's crossing far
    a, b = a[passing], b[passing]
    x = a[:, 0] + (height - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1])
    return x[(x > 0) & (x < 1)]


@pytest.mark.parametrize("far", [10, 1e6, 1e200])
@pytest.mark.parametrize("method", ["segments", "arrow"])
def test_a_slope_survives_a_distant_end(method, far):
    for ends in ((0, 0, far, 10 * far), (far, 10 * far, 0, 0)):
        panel = unit()
        getattr(panel, method)(*ends)
        points = sent(panel)[1]
        assert across(points) == pytest.approx([0.05], abs=3e-4)
        assert method != "arrow" or len(points) == 3


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_wild_lines_cross_the_panel_where_matplotlib_draws_them(scale):
    rng = np.random.default_rng(1)
    x, y = rng.normal(size=(2, 400)) * 10 ** rng.uniform(-1, 2, (2, 400))
    x, y = (np.exp(x), np.exp(y)) if scale == "log" else (x, y)
    y[::37], y[5::41], x[7::43] = np.inf, -np.inf, 0
    panel = unit(xlim=(0.5, 2), ylim=(2, 0.5), xscale=scale, yscale=scale)
    panel.plot(x, y)
    expected = across(drawn(panel))
    assert len(expected) > 10
    assert across(sent(panel)[1]) == pytest.approx(expected, abs=1e-3)


def test_a_line_to_infinity_is_upright():
    panel = unit()
    panel.plot([0.2, 0.9], [0, np.inf])
    assert across(sent(panel)[1]) == pytest.approx([0.2], abs=3e-4)


def test_wild_polygons_cover_the_same_part_of_the_panel():
    rng = np.random.default_rng(2)
    probes = rng.random((200, 2))
    for _ in range(50):
        corners = np.vstack([rng.normal(size=(1, 2)) * 300, rng.random((1, 2)), [[-40, 900]]])
        panel = unit()
        panel.fill(*corners.T)
        covered = Path(sent(panel)[1]).contains_points(probes)
        assert (covered != Path(corners).contains_points(probes)).sum() <= 1


def test_a_picture_far_wider_than_the_panel_keeps_its_scale():
    panel = unit()
    panel.imshow([np.arange(100)], vmin=0, vmax=255, extent=np.array([-20, 80, 0, 1]))
    mark, corners = sent(panel)
    assert corners.tolist() == [[-1, 0], [2, 1]]
    assert np.array(Image.open(io.BytesIO(base64.b64decode(mark["png"])))).tolist() == [
        [19, 20, 21]
    ]


def test_a_signal_is_drawn_as_its_samples():
    for samples in ([0, 1], [[0], [1]]):
        panel, x = unit(), Signal(samples, 2)
        panel.plot(x.times, x)
        assert sent(panel)[1].tolist() == [[0, 0], [0.5, 1]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: p.plot(0, 0, color="red"), "no option 'color'; use role="),
        (lambda p: p.axvline(0, lw=2), "use width="),
        (lambda p: p.bar(0, 1, linestyle="--"), "use style="),
        (lambda p: p.stem(0, 0, kind="x"), "the options are role, label"),
        (lambda p: p.plot([0, 1], Signal(np.eye(2), 2)), r"2 channels; draw y.mono\(\)"),
        (lambda p: p.imshow([[0]], vmin=0, vmax=1, extent=[0, 1]), "left, right, bottom, top"),
        (lambda p: p.imshow([[0]], vmin=0, vmax=1, cmap="mauve"), "cmap must name"),
    ],
)
def test_a_matplotlib_habit_is_told_what_to_write(call, message):
    with pytest.raises(ValueError, match=message):
        call(unit())


def test_a_choice_starts_at_none_by_its_text():
    assert Choice(["peak", None]).value == "peak"
    assert Choice({"peak": 1, "off": None}, value="off").value is None


def test_typed_numbers_say_what_they_hold():
    assert repr(Numbers([[1, 2], [3]])) == "<Numbers of 1, 2 | 3; starts at 1, 2>"
