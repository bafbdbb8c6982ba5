"""What every picture does with its axes and its keywords."""

from typing import TYPE_CHECKING, Any, cast

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.explore._axes import tick_text
from dsplab.explore._palette import Role, light

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Limits = tuple[float, float] | None
_MINE = "dsplab-filter"
_MOST_STEMS = 100
_DEEPEST_DB = 120
FILTER_ROLES: tuple[Role, ...] = ("filter", "output", "spec", "input", "error", 5, 6, 7)
SIGNAL_ROLES: tuple[Role, ...] = tuple(range(8))


def _limits(name: str, limits: Any) -> Limits:
    if limits is None:
        return None
    pair = check.vector(name, limits)
    if len(pair) != 2 or pair[0] >= pair[1]:
        raise ValueError(f"{name} must be (low, high), not {limits!r:.60}")
    return float(pair[0]), float(pair[1])


class Canvas:
    """One call's drawing. The axes are made only once there is something to put on them."""

    def __init__(
        self, ax: "Axes | None", look: dict[str, Any], roles: tuple[Role, ...], *, log: bool = False
    ) -> None:
        from matplotlib.axes import Axes
        from matplotlib.cbook import normalize_kwargs
        from matplotlib.lines import Line2D

        if not (ax is None or isinstance(ax, Axes)):
            raise ValueError(f"ax must be one matplotlib Axes, not {ax!r:.60}")
        self._given, self._roles = ax, roles
        self._look = normalize_kwargs(look, Line2D)
        self._title = self._look.pop("title", None)
        self.xlim, self.ylim = (_limits(k, self._look.pop(k, None)) for k in ("xlim", "ylim"))
        # A curve added to a logarithmic axis needs the same fine grid at its low end.
        self.log = log or (ax is not None and ax.get_xscale() == "log")
        if log and self.xlim and self.xlim[0] <= 0:
            raise ValueError(f"xlim must lie above 0 on a logarithmic axis, not {self.xlim}")
        if "role" in self._look:
            self._look.setdefault("color", light(self._look.pop("role")))
        for name in self._look:
            if not hasattr(Line2D, f"set_{name}") and name not in ("scalex", "scaley"):
                raise ValueError(f"{name!r} is no option of this plot, nor of a matplotlib line")

    def open(self, xlabel: str, ylabel: str, size: tuple[float, float] = (6.8, 2.9)) -> "Axes":
        """Make or take the axes, and label them."""
        from dsplab.plot._page import new_axes

        ax = self.ax = self._given or new_axes(size)
        if self.mine() and ax.get_xlabel() != xlabel and _unit(ax.get_xlabel()) and _unit(xlabel):
            check.warn(
                f"ax shows {ax.get_xlabel()}, but this curve is against {xlabel}; "
                "give both the same fs, or draw them on separate axes"
            )
        ax.set(xlabel=xlabel, ylabel=ylabel)
        ax.grid(visible=True, color=light("guide"), alpha=0.25)
        if self.log:
            ax.set_xscale("log")
            plain_ticks(ax.xaxis)
        return ax

    def mine(self) -> list[Any]:
        """The curves that these functions have drawn on the axes."""
        return [line for line in self.ax.lines if line.get_gid() == _MINE]

    def style(self, **default: Any) -> dict[str, Any]:
        """The look of the next curve."""
        colour = light(self._roles[len(self.mine()) % len(self._roles)])
        return {"color": colour, "gid": _MINE} | default | self._look

    def curves(self, x: Array, y: Array, *, stems: bool = False, **default: Any) -> None:
        """A curve for each column of `y`, and a faint one for an imaginary part."""
        dots = {"linestyle": "none", "marker": "o", "markersize": 3.5} if stems else {}
        columns = y.reshape(len(y), -1).T
        for channel, column in enumerate(columns):
            style = self.style(**default, **dots)
            if len(columns) > 1:
                style["label"] = f"{style.get('label', '')} channel {channel}".strip()
            parts = [(column.real, style)]
            if np.iscomplexobj(column):
                faint = {"alpha": 0.4, "label": "imaginary part", "gid": None}
                parts.append((column.imag, style | faint))
            for values, each in parts:
                self.ax.plot(x, values, **each)
                if stems:
                    self.ax.vlines(x, 0, values, each["color"], alpha=each.get("alpha"), lw=1)
        if not stems:
            self.ax.margins(x=0)

    def samples(self, x: Array, y: Array) -> None:
        """Stems if few enough are in view to be told apart, and otherwise a line."""
        if self.xlim:
            first, last = np.searchsorted(x, self.xlim)
            x, y = (each[max(first - 1, 0) : last + 1] for each in (x, y))
        self.curves(x, y, stems=len(x) <= _MOST_STEMS, linewidth=1)
        self.ax.margins(x=0.02)  # or a first sample would hide in the edge
        if x.dtype.kind == "i":
            self.ax.locator_params(axis="x", integer=True)

    def fit_decibels(self, at_least: tuple[float, ...] = ()) -> None:
        """Show the top of the curves, and not the depth of their nulls."""
        levels = np.concatenate([at_least, *(line.get_ydata() for line in self.mine())])
        top = levels[levels < 300].max(initial=-300)
        self.ax.set_ylim(min([max(levels.min(), top - _DEEPEST_DB), *at_least]) - 3, top + 3)

    def close(self) -> "Axes":
        """Apply the title and the limits, and give a figure of our own its legend."""
        from matplotlib.transforms import offset_copy

        from dsplab.plot._page import PageAxes

        ax = self.ax
        if self._title is not None:
            ax.set_title(self._title, loc="left", fontsize=10)
        if self.xlim:
            ax.set_xlim(self.xlim)
        if self.ylim:
            ax.set_ylim(self.ylim)
        if isinstance(ax, PageAxes) and ax.get_legend_handles_labels()[1]:
            below = offset_copy(ax.transAxes, cast(Any, ax.figure), y=-28, units="points")
            place: Any = {
                "loc": "upper center",
                "bbox_to_anchor": (0.5, 0),
                "bbox_transform": below,
            }
            ax.legend(**place, ncols=2, frameon=False, fontsize=9, columnspacing=1)
        return ax


def _unit(label: str) -> bool:
    return label.startswith(("frequency (", "time (", "n ("))


def plain_ticks(axis: Any) -> None:
    """Label a logarithmic axis 100, 200, 500 or 10, 100, 1000, as room allows."""

    def minor(value: float, _position: Any) -> str:
        low, high = axis.get_view_interval()
        leading = f"{value:e}"[0]
        shown = "25" if high / low > 4 else "23456789"
        return tick_text(value) if high / low < 300 and leading in shown else ""

    axis.set_major_formatter(tick_text)
    axis.set_minor_formatter(minor)
