"""A panel: fixed axes and the marks on them, as data."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal
from dsplab.explore._axes import AxesSpec, Ticks, tick_text
from dsplab.explore._palette import Role, colour_name

TickList = Iterable[float] | Mapping[float, str] | None
Binding = str | tuple[str, float] | None

_LOOK: dict[str, Any] = {"role": "output", "label": "", "alpha": 1, "width": 1.8, "style": "solid"}
_MATPLOTLIB_HABITS = {
    'role="input", or another role or a number': "color c colors facecolor edgecolor fc ec",
    "width=, in pixels": "linewidth lw linewidths",
    'style="dashed" or "dotted"': "linestyle ls linestyles",
    "scatter, with marker= and size=": "marker markersize ms s",
}


@dataclass
class Mark:
    """One drawing primitive in data coordinates. NaN in `x` and `y` is a deliberate gap."""

    kind: str
    x: Array
    y: Array
    style: dict[str, Any] = field(default_factory=dict)
    pixels: Array | None = None


def _style(look: dict[str, Any]) -> dict[str, Any]:
    for name in look.keys() - _LOOK.keys():
        ours = [use for use, names in _MATPLOTLIB_HABITS.items() if name in names.split()]
        advice = f"use {ours[0]}" if ours else f"the options are {', '.join(_LOOK)}"
        raise ValueError(f"this mark has no option {name!r}; {advice}")
    look = _LOOK | look
    return {
        "colour": colour_name(look["role"]),
        "label": str(look["label"]),
        "alpha": check.number("alpha", look["alpha"], 0, 1),
        "width": check.positive("width", look["width"]),
        "dash": check.one_of("style", look["style"], ("solid", "dashed", "dotted")),
    }


def _coordinates(name: str, values: Any) -> Array:
    """Floats, with masked entries as gaps. An accidental NaN is an error, not a silent hole."""
    data = np.asarray(values)
    if data.dtype.kind not in "biuf":
        raise ValueError(f"{name} must be real numbers, not {data.dtype} values")
    if isinstance(values, Signal):
        if values.channels > 1:
            raise ValueError(f"{name} has {values.channels} channels; draw {name}.mono()")
        data = data.ravel()
    if data.ndim > 1:
        raise ValueError(f"{name} must be one-dimensional, but has shape {data.shape}")
    data = np.array(data, dtype=float, ndmin=1)
    hidden = np.ma.getmask(values)
    if (np.isnan(data) & ~hidden).any():
        raise ValueError(f"{name} contains NaN; to leave a gap, mask it with np.ma.masked_invalid")
    return data if hidden is np.ma.nomask else np.where(hidden, np.nan, data)


def _columns(**named: Any) -> tuple[Array, ...]:
    arrays = [_coordinates(name, values) for name, values in named.items()]
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        sizes = ", ".join(f"{n} has {len(a)}" for n, a in zip(named, arrays, strict=True))
        raise ValueError(f"coordinates must have equal lengths, but {sizes}") from None


def _pieces(*corners: Array) -> Array:
    """One piece per entry, through that entry of each corner, with gaps between the pieces."""
    return np.column_stack([*corners, np.full(len(corners[0]), np.nan)]).ravel()


def _limits(name: str, limits: Any, scale: str) -> tuple[float, float]:
    pair = check.vector(name, limits)
    if len(pair) != 2 or pair[0] == pair[1] or (scale == "log" and pair.min() <= 0):
        raise ValueError(f"{name} must be two different numbers (above 0 on a log axis): {limits}")
    return float(pair[0]), float(pair[1])


def _ticks(ticks: TickList) -> Ticks:
    if isinstance(ticks, Mapping):
        return tuple((float(at), str(text)) for at, text in ticks.items())
    return None if ticks is None else tuple((float(at), tick_text(at)) for at in ticks)


class Panel:
    """Axes with fixed limits, on which marks are drawn. Text is plain Unicode, never TeX.

    Every mark takes `role` ("input", "output", "error", "spec", "filter", "samples", "guide",
    or a number for one of a family), which sets its colour in the light and dark themes; `label`,
    for the legend; and `alpha`, from 0 to 1. Lines also take `width` in pixels and `style`
    ("solid", "dashed" or "dotted").

    Parameters
    ----------
    xlabel, ylabel
        The axes' names, with their units.
    xlim, ylim
        The values at the two ends of each axis.
    title
        Text above the panel.
    xscale, yscale
        "linear" or "log". A log axis needs limits above 0.
    xticks, yticks
        Positions, or a mapping from position to text.
    equal
        Give both axes one scale, so that circles are round.
    axes
        False leaves a bare canvas.
    wide
        Take a whole row, and not half of one.
    height
        In pixels, from 60 to 1200; by default 220, or 280 with `equal`.

    Examples
    --------
    >>> from dsplab.explore import Panel
    >>> n, x = [0, 1, 2, 3], [1, 0.5, -0.5, 0]
    >>> held = Panel("n", "x(n)", xlim=(0, 3), ylim=(-1.2, 1.2))
    >>> held.stem(n, x, role="samples")
    >>> held.step(n, x, role="output", label="held")
    >>> held.plot(n, x, role="input", label="joined", style="dashed")
    >>> held.fill_between(n, x)
    >>> held.axhline(0)
    >>> held.axhspan(-0.1, 0.1)
    >>> held
    <Panel of 6 marks: x(n) against n; showing held, joined; see show()>

    A bar chart, with a threshold and a region marked:

    >>> bars = Panel("code", "count", xlim=(-0.5, 3.5), ylim=(0, 10))
    >>> bars.bar(n, [2, 9, 7, 1])
    >>> bars.axvline(1.5)
    >>> bars.axvspan(2.5, 3.5, role="error")

    A pole to drag, over a picture:

    >>> plane = Panel(xlim=(-1, 1), ylim=(-1, 1), equal=True)
    >>> plane.imshow([[0, 1], [1, 0]], vmin=0, vmax=4, cmap="Greys")
    >>> plane.fill([0, 0.6, 0.6], [0, 0, 0.5])
    >>> plane.segments(0.6, 0, 0.6, 0.5, style="dotted")
    >>> plane.arrow(0, 0, 0.6, 0.5)
    >>> plane.scatter(0.6, 0.5, marker="cross", role="filter")
    >>> plane.text(0.6, 0.6, "pole")
    >>> plane.handle(0.6, 0.5, set_radius="r")
    """

    def __init__(
        self,
        xlabel: str = "",
        ylabel: str = "",
        *,
        xlim: tuple[float, float],
        ylim: tuple[float, float],
        title: str = "",
        xscale: str = "linear",
        yscale: str = "linear",
        xticks: TickList = None,
        yticks: TickList = None,
        equal: bool = False,
        axes: bool = True,
        wide: bool = False,
        height: int | None = None,
    ) -> None:
        if height is None:
            height = 280 if equal else 220
        self._axes = AxesSpec(
            xlabel,
            ylabel,
            _limits("xlim", xlim, xscale),
            _limits("ylim", ylim, yscale),
            check.one_of("xscale", xscale, ("linear", "log")),
            check.one_of("yscale", yscale, ("linear", "log")),
            _ticks(xticks),
            _ticks(yticks),
            bool(equal),
            bool(axes),
            check.integer("height", height, 60, 1200),
        )
        self.title = str(title)
        self._wide = bool(wide)
        self._marks: list[Mark] = []

    def __repr__(self) -> str:
        count = len(self._marks)
        return f"<Panel of {count} mark{'s' * (count != 1)}: {self._description()}; see show()>"

    def _add(
        self, kind: str, x: Array, y: Array, extra: dict[str, Any] | None = None, /, **look: Any
    ) -> Mark:
        self._marks.append(Mark(kind, x, y, _style(look) | (extra or {})))
        return self._marks[-1]

    def plot(self, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
        """A line through the points. Masked entries leave gaps; ±inf runs off the panel.

        Parameters
        ----------
        x, y
            Coordinates in the axes' units: numbers, arrays of one length, or one-channel Signals.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xs, ys = _columns(x=x, y=y)
        self._add("line", xs, ys, **look)

    def step(self, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
        """A staircase that holds each `y` until the next `x`.

        Parameters
        ----------
        x, y
            Coordinates in the axes' units: numbers, arrays of one length, or one-channel Signals.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xs, ys = _columns(x=x, y=y)
        self._add("line", np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1], **look)

    def segments(
        self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, **look: Any
    ) -> None:
        """Separate straight lines from each (x0, y0) to its (x1, y1).

        Parameters
        ----------
        x0, y0, x1, y1
            Where each starts and ends, in the axes' units.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xa, ya, xb, yb = _columns(x0=x0, y0=y0, x1=x1, y1=y1)
        self._add("line", _pieces(xa, xb), _pieces(ya, yb), **look)

    def arrow(
        self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, **look: Any
    ) -> None:
        """Like `segments`, with a head at each (x1, y1).

        Parameters
        ----------
        x0, y0, x1, y1
            Where each starts and ends, in the axes' units.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        self.segments(x0, y0, x1, y1, **look)
        self._marks[-1].kind = "arrow"

    def scatter(
        self, x: ArrayLike, y: ArrayLike, *, marker: str = "dot", size: float = 3.2, **look: Any
    ) -> None:
        """A marker at each point.

        Parameters
        ----------
        x, y
            Coordinates in the axes' units: numbers, arrays of one length, or one-channel Signals.
        marker
            "dot", "ring" (a zero) or "cross" (a pole).
        size
            The radius in pixels.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xs, ys = _columns(x=x, y=y)
        kind = check.one_of("marker", marker, ("dot", "ring", "cross"))
        self._add(kind, xs, ys, {"size": check.positive("size", size)}, **look)

    def stem(
        self, x: ArrayLike, y: ArrayLike, *, bottom: float = 0, size: float = 3, **look: Any
    ) -> None:
        """A dot at each point, on a stalk.

        Parameters
        ----------
        x, y
            Coordinates in the axes' units: numbers, arrays of one length, or one-channel Signals.
        bottom
            The height at which the stalks start.
        size
            The dots' radius in pixels; 0 leaves bare stalks.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xs, ys = _columns(x=x, y=y)
        extra = {"size": check.number("size", size, 0), "bottom": check.number("bottom", bottom)}
        self._add("stem", xs, ys, extra, **{"width": 1.3, **look})

    def fill(self, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
        """A filled polygon.

        Parameters
        ----------
        x, y
            Its corners, in the axes' units.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xs, ys = _columns(x=x, y=y)
        self._add("area", xs, ys, **{"alpha": 0.2, **look})

    def fill_between(self, x: ArrayLike, y1: ArrayLike, y2: ArrayLike = 0, **look: Any) -> None:
        """The area between two curves.

        Parameters
        ----------
        x
            Positions along the horizontal axis.
        y1, y2
            The two curves' heights there; either may be one number.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        xs, upper, lower = _columns(x=x, y1=y1, y2=y2)
        self.fill(np.concatenate([xs, xs[::-1]]), np.concatenate([upper, lower[::-1]]), **look)

    def bar(
        self, x: ArrayLike, height: ArrayLike, width: float = 0.8, bottom: float = 0, **look: Any
    ) -> None:
        """A bar centred on each `x`, from `bottom` to ``bottom + height``.

        Parameters
        ----------
        x, width
            The bars' centres and their width, in the horizontal axis's units.
        height, bottom
            Their lengths and their base, in the vertical axis's units.
        **look
            `role`, `label` and `alpha`, as `Panel` describes.
        """
        xs, rise, low = _columns(x=x, height=height, bottom=bottom)
        self._boxes(xs - width / 2, xs + width / 2, low, low + rise, {"alpha": 0.75, **look})

    def axvspan(self, x0: ArrayLike, x1: ArrayLike, **look: Any) -> None:
        """One or more shaded vertical bands.

        Parameters
        ----------
        x0, x1
            Each band's left and right edge.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        left, right, low, high = _columns(x0=x0, x1=x1, a=self._axes.ylim[0], b=self._axes.ylim[1])
        self._boxes(left, right, low, high, {"role": "guide", "alpha": 0.13, **look})

    def axhspan(self, y0: ArrayLike, y1: ArrayLike, **look: Any) -> None:
        """One or more shaded horizontal bands.

        Parameters
        ----------
        y0, y1
            Each band's lower and upper edge.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        low, high, left, right = _columns(y0=y0, y1=y1, a=self._axes.xlim[0], b=self._axes.xlim[1])
        self._boxes(left, right, low, high, {"role": "guide", "alpha": 0.13, **look})

    def _boxes(self, left: Array, right: Array, low: Array, high: Array, look: Any) -> None:
        self._add("area", _pieces(left, right, right, left), _pieces(low, low, high, high), **look)

    def axvline(self, x: ArrayLike, **look: Any) -> None:
        """One or more vertical lines, thin and dashed unless told otherwise.

        Parameters
        ----------
        x
            Where each crosses the horizontal axis.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        self.segments(x, self._axes.ylim[0], x, self._axes.ylim[1], **(_GUIDE | look))

    def axhline(self, y: ArrayLike, **look: Any) -> None:
        """One or more horizontal lines, thin and dashed unless told otherwise.

        Parameters
        ----------
        y
            The height of each.
        **look
            `role`, `label`, `alpha`, `width` and `style`, as `Panel` describes.
        """
        self.segments(self._axes.xlim[0], y, self._axes.xlim[1], y, **(_GUIDE | look))

    def text(
        self,
        x: ArrayLike,
        y: ArrayLike,
        text: str | Iterable[str],
        *,
        ha: str = "center",
        va: str = "center",
        size: float = 12,
        role: Role = "samples",
        bold: bool = False,
    ) -> None:
        """One line of text at a point, or a list of texts at as many points.

        Parameters
        ----------
        x, y
            Where each text is anchored, in the axes' units.
        text
            One text, or one for each point.
        ha
            The side of the text that lies at `x`: "left", "center" or "right".
        va
            The side that lies at `y`: "top", "center" or "bottom".
        size
            The font's size in pixels.
        role
            Sets the colour, as `Panel` describes.
        bold
            Use a bold font.
        """
        texts = [text] if isinstance(text, str) else [str(each) for each in text]
        xs, ys, which = _columns(x=x, y=y, text=np.arange(len(texts)))
        extra = {
            "texts": [texts[int(index)] for index in which],
            "ha": check.one_of("ha", ha, ("left", "center", "right")),
            "va": check.one_of("va", va, ("top", "center", "bottom")),
            "size": check.positive("size", size),
            "bold": bool(bold),
        }
        self._add("text", xs, ys, extra, role=role)

    def imshow(
        self,
        values: ArrayLike,
        *,
        vmin: float,
        vmax: float,
        extent: ArrayLike | None = None,
        cmap: str = "magma",
    ) -> None:
        """A picture, with row 0 at the bottom.

        Parameters
        ----------
        values
            Shaped ``(rows, columns)``, or ``(rows, columns, 3)`` for red, green and blue.
        vmin, vmax
            The values at the ends of the colour scale; those beyond are clipped.
        extent
            Left, right, bottom and top in the axes' units; by default the whole panel.
        cmap
            The name of a matplotlib colour map.
        """
        from matplotlib import colormaps

        low = check.number("vmin", vmin)
        high = check.between("vmax", vmax, low, np.inf)
        data = check.array("values", np.clip(np.asarray(values), low, high), ndim=(2, 3))
        if data.ndim == 3 and data.shape[2] != 3:
            raise ValueError(f"values must be (rows, columns[, 3]), but has shape {data.shape}")
        whole = (*self._axes.xlim, *self._axes.ylim)
        corners = check.vector("extent", whole if extent is None else extent).copy()
        if len(corners) != 4:
            raise ValueError(f"extent must be (left, right, bottom, top), not {extent!r:.60}")
        if cmap not in colormaps:
            raise ValueError(f"cmap must name a matplotlib colour map, not {cmap!r:.60}")
        mark = self._add("image", corners[:2], corners[2:], {"cmap": cmap})
        mark.pixels = np.rint((data - low) * (255 / (high - low))).astype(np.uint8)

    def handle(
        self,
        x: float,
        y: float,
        *,
        set_x: Binding = None,
        set_y: Binding = None,
        set_radius: Binding = None,
        set_angle: Binding = None,
        role: Role = "spec",
    ) -> None:
        """A point that the reader drags, or moves with the arrow keys, to set sliders.

        Parameters
        ----------
        x, y
            Where it stands, in the axes' units.
        set_x, set_y, set_radius, set_angle
            The name of the slider that follows that coordinate, or ``(name, factor)`` when the
            slider's value is `factor` times the coordinate. The angle is in radians, from 0 to π
            on either side of the real axis.
        role
            Sets the colour, as `Panel` describes.
        """
        given = {"x": set_x, "y": set_y, "radius": set_radius, "angle": set_angle}
        sets = {k: [v, 1] if isinstance(v, str) else list(v) for k, v in given.items() if v}
        if not sets:
            raise ValueError("a handle needs set_x, set_y, set_radius or set_angle")
        xs, ys = _columns(x=check.number("x", x), y=check.number("y", y))
        self._add("handle", xs, ys, {"sets": sets}, role=role)

    def _description(self) -> str:
        axes = self._axes
        against = f"{axes.ylabel} against {axes.xlabel}" if axes.xlabel and axes.ylabel else ""
        labels = dict.fromkeys(mark.style["label"] for mark in self._marks if mark.style["label"])
        showing = f"showing {', '.join(labels)}" if labels else ""
        return "; ".join(filter(None, [self.title, against or axes.xlabel, showing])) or "diagram"


_GUIDE: dict[str, Any] = {"role": "guide", "width": 1, "style": "dashed"}
