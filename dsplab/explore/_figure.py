"""A scene drawn by matplotlib alone."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dsplab.explore._axes import dress
from dsplab.explore._palette import COLOURS
from dsplab.explore._panel import Mark, Panel
from dsplab.explore._reach import finite

_POINTS_PER_PIXEL = 0.75


class _NotebookFigure(Figure):
    """Shows itself in a notebook even when pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        import io

        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def draw(rows: list[list[Panel]], caption: str) -> Figure:
    """Lay out the panels as on the page, with the caption underneath."""
    heights = [max(panel._axes.height for panel in row) + 55 for row in rows] or [1]
    figure = _NotebookFigure(figsize=(8, (sum(heights) + 30) / 96), layout="constrained")
    grid = figure.add_gridspec(len(heights), 2, height_ratios=heights)
    for r, row in enumerate(rows):
        for c, panel in enumerate(row):
            cell = grid[r, :] if len(row) == 1 else grid[r, c]
            _draw_panel(figure.add_subplot(cell), panel, legend_columns=4 // len(row))
    if caption:
        figure.supxlabel(textwrap.fill(caption, 110), fontsize=9, parse_math=False)
    return figure


def _draw_panel(ax: Axes, panel: Panel, legend_columns: int) -> None:
    dress(ax, panel._axes, font_size=9.5)
    ax.set_autoscale_on(False)
    for mark in panel._marks:
        _draw_mark(ax, mark, panel)
    ax.set_title(panel.title, loc="left", fontsize=10, parse_math=False)
    handles, labels = ax.get_legend_handles_labels()
    if entries := dict(zip(labels, handles, strict=True)):
        drop = 48 if panel._axes.visible else 4
        ax.legend(
            entries.values(),
            entries.keys(),
            loc="upper center",
            bbox_to_anchor=(0.5, -drop / panel._axes.height),
            ncols=legend_columns,
            frameon=False,
            fontsize=8.5,
        )


def _draw_mark(ax: Axes, mark: Mark, panel: Panel) -> None:
    style, axes = mark.style, panel._axes
    x, y = finite(mark.x, axes.xlim, axes.xscale), finite(mark.y, axes.ylim, axes.yscale)
    paint: dict[str, Any] = {"color": COLOURS[style["colour"]][0], "alpha": style["alpha"]}
    line = paint | {"linewidth": style["width"] * _POINTS_PER_PIXEL, "linestyle": style["dash"]}
    label, size = style["label"], style.get("size", 0) * _POINTS_PER_PIXEL
    if mark.kind == "line":
        ax.plot(x, y, label=label, **line)
    elif mark.kind == "arrow":
        ax.plot(x, y, label=label, **line)
        for tail, head in zip(np.c_[x, y][::3], np.c_[x, y][1::3], strict=True):
            props = line | {"arrowstyle": "->", "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", tuple(head), tuple(tail), arrowprops=props).set_in_layout(False)
    elif mark.kind == "area":
        corners = np.c_[x, y]
        for piece in np.split(corners, np.flatnonzero(np.isnan(corners).any(axis=1))):
            if len(solid := piece[~np.isnan(piece).any(axis=1)]):
                ax.fill(*solid.T, linewidth=0, label=label, **paint)
    elif mark.kind in ("dot", "ring", "cross", "stem"):
        if mark.kind == "stem":
            ax.vlines(x, style["bottom"], y, label="" if size else label, **line)
            if not size:
                return
        face = "none" if mark.kind == "ring" else paint["color"]
        symbol = "x" if mark.kind == "cross" else "o"
        ax.plot(x, y, symbol, markersize=2 * size, markerfacecolor=face, label=label, **paint)
    elif mark.kind == "text":
        font = {"ha": style["ha"], "va": style["va"], "fontsize": size, "parse_math": False}
        font["weight"] = "bold" if style["bold"] else "normal"
        for left, up, text in zip(x, y, style["texts"], strict=True):
            ax.text(left, up, text, clip_on=True, **font, **paint)
    elif mark.kind == "image":
        assert mark.pixels is not None
        shades = {"cmap": style["cmap"], "vmin": 0, "vmax": 255, "aspect": ax.get_aspect()}
        ax.imshow(mark.pixels, origin="lower", extent=(x[0], x[1], y[0], y[1]), **shades)
