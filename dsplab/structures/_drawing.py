"""A sketch drawn with schemdraw's signal-processing symbols, in black and white only."""

import collections
from typing import TYPE_CHECKING, Any

import numpy as np

from dsplab._checks import Array
from dsplab.structures._layout import Layout
from dsplab.structures._sketch import ADDER, BOX_HEIGHT, BOX_WIDTH, TRIANGLE, Sketch, sketch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INK, _PAPER = "#000000", "#ffffff"
FONT_SIZE = 12


def draw(layout: Layout, ax: "Axes | None") -> "Axes":
    """The diagram, as large as `ax` allows or in a new figure of its natural size."""
    plan = sketch(layout)
    xlim, ylim = plan.limits
    inches = np.array([xlim[1] - xlim[0], ylim[1] - ylim[0]]) / 72
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=tuple(inches)).add_axes((0, 0, 1, 1))
    room = np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size) / ax.figure.dpi
    paint(plan, ax, min(room / inches))
    ax.set(xlim=xlim, ylim=ylim, aspect="equal")
    ax.set_axis_off()
    return ax


def paint(plan: Sketch, ax: "Axes", scale: float) -> None:
    """Draw `plan` on axes where one unit measures `scale` points."""
    import schemdraw
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path
    from schemdraw import dsp

    def shapes(outlines: list[Any], **look: Any) -> None:
        path = Path.make_compound_path(*(Path(np.array(each, float)) for each in outlines))
        ax.add_artist(PathPatch(path, **look))

    width = 1.2 * scale
    shapes(plan.wires, fill=False, edgecolor=_INK, linewidth=width, capstyle="projecting", zorder=0)
    shapes(_arrowheads(plan) + _junctions(plan), facecolor=_INK, linewidth=0, zorder=0)

    symbols = [dsp.Sum().scale(2 * ADDER).anchor("center").theta(0).at(at) for at in plan.adders]
    for x, y in plan.delays:
        symbols.append(dsp.Box(w=BOX_WIDTH, h=BOX_HEIGHT).theta(0).at((x - BOX_WIDTH / 2, y)))
    for (x, y), heading in plan.gains:
        tail = complex(x, y) - 0.375 * TRIANGLE * 1j ** (heading // 90)
        symbols.append(dsp.Amp().scale(TRIANGLE).theta(heading).at((tail.real, tail.imag)))
    drawing = schemdraw.Drawing(canvas=ax, show=False, color=_INK, fill=_PAPER, lw=width)
    for symbol in symbols:
        drawing.add(symbol)
    if symbols:
        drawing.draw(show=False, canvas=ax)
    for at, text, align in plan.labels:
        ax.text(*at, text, ha=align, va="center", size=FONT_SIZE * scale, color=_INK, zorder=5)


def _arrowheads(plan: Sketch) -> list[Array]:
    heads = []
    for *_, before, end in plan.wires:
        along = np.sign(np.subtract(end, before))
        if end in plan.adders:
            short: float = ADDER
        elif end in plan.delays:
            short = (BOX_WIDTH if along[0] else BOX_HEIGHT) / 2
        elif end == plan.end:
            short = -2
        else:
            continue
        tip, across = end - short * along, 3.2 * along[::-1]
        heads.append(np.array([tip, tip - 8 * along + across, tip - 8 * along - across]))
    return heads


def _junctions(plan: Sketch) -> list[Array]:
    """A dot wherever a wire splits. Wires that cross without one are not joined."""
    ends = collections.Counter(point for wire in plan.wires for point in (wire[0], wire[-1]))
    angles = np.arange(12) * np.pi / 6
    ring = 2.8 * np.column_stack([np.cos(angles), np.sin(angles)])
    return [ring + at for at, count in ends.items() if count > 2 and at not in plan.adders]
