"""A matplotlib figure at home in a notebook: in the page's theme, and at a phone's width."""

import hashlib
import html
import io
import itertools
import os
import re
from typing import Any, cast

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import same_color
from matplotlib.figure import Figure

from dsplab._notebook.display import AUDIT_VARIABLE
from dsplab.explore import _palette

_PHONE_INCHES = 3.7
_LONG_LINE = 5000
_SERIALS = itertools.count()
_SVG_OPTIONS: Any = {"svg.fonttype": "none", "svg.hashsalt": "dsplab"}
_THEMED = {"#000000": "currentColor"} | {
    day: f"var(--dsp-{name})" for name, (day, _) in _palette.COLOURS.items()
}
_STYLE = """
.dsplab-plot{color:var(--pst-color-text-base,inherit)}
.dsplab-plot svg{display:block;max-width:100%;height:auto;stroke-linejoin:round}
.dsplab-plot svg+svg{display:none}
@media(max-width:640px){.dsplab-plot svg{display:none}.dsplab-plot svg+svg{display:block}}
"""


class PageAxes(Axes):
    """Shows its figure, and not its repr, when it ends a cell or is passed to ``display``."""

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if "inline" in mpl.get_backend():
            plt.close(cast(Figure, self.figure))  # or the end of the cell would show it again
            display(self.figure)


class PageFigure(Figure):
    """Gives a notebook inline SVG, which a picture file's fixed colours and size cannot match."""

    def __repr__(self) -> str:
        return f"[Figure: {self._description()}. Run this cell to see it.]"

    def _description(self) -> str:
        parts: list[Any] = []
        for ax in self.axes[:1]:
            labels = ", ".join(ax.get_legend_handles_labels()[1])
            parts += [ax.get_title("left"), ax.get_title(), ax.get_label(), ax.get_title("right")]
            parts += [
                f"{ax.get_ylabel()} against {ax.get_xlabel()}",
                labels and f"showing {labels}",
            ]
        return "; ".join(filter(None, parts))

    def _repr_html_(self) -> str | None:
        if not same_color(self.get_facecolor(), "white"):  # the reader has chosen a style
            return None
        width, height = self.get_size_inches()
        try:
            pictures = self._svg(width, height) + self._svg(min(width, _PHONE_INCHES), height)
        finally:
            self.set_size_inches(width, height, forward=False)
        if os.environ.get(AUDIT_VARIABLE):  # the book's notebooks are stored as text alone
            return None
        return (
            f'<div class="dsplab-plot" role="img" aria-label="{html.escape(self._description())}">'
            f"<style>{_palette.css()}{_STYLE}</style>{pictures}</div>"
        )

    def _svg(self, width: float, height: float) -> str:
        self.set_size_inches(width, height, forward=False)
        file = io.StringIO()
        with mpl.rc_context({"path.simplify_threshold": 0.6}):
            for line in (line for ax in self.axes for line in ax.lines):
                if np.size(line.get_xdata()) > _LONG_LINE:
                    line.recache_always()  # to take up the coarser threshold
        with mpl.rc_context(_SVG_OPTIONS):
            self.savefig(file, format="svg", transparent=True, dpi=144)
        text = file.getvalue()
        text = re.sub(r"<!--.*?-->|<(metadata|style)\b.*?</\1>", "", text, flags=re.S)
        # Pictures on one page must not share ids: a hidden one's would be found first.
        prefix = f"p{hashlib.sha256(text.encode()).hexdigest()[:8]}{next(_SERIALS)}-"
        text = re.sub(r"<[^>]*>", lambda tag: _for_page(tag[0], prefix), text[text.index("<svg") :])
        return text.replace("<svg", '<svg aria-hidden="true" fill="currentColor"', 1)


def _for_page(tag: str, prefix: str) -> str:
    tag = re.sub(r'(?<=<g) id="[^"]*"|font-family: [^;"]*;?', "", tag)
    tag = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", tag)
    tag = re.sub(r"(?<=: )#[0-9a-f]{6}", lambda colour: _THEMED.get(colour[0], colour[0]), tag)
    return re.sub(r"(\.\d\d)\d+", r"\1", tag) if tag.startswith("<path") else tag


def new_axes(size: tuple[float, float]) -> Axes:
    """Axes on a figure of their own, in the look of the book's explorers."""
    figure = plt.figure(figsize=size, layout="constrained", FigureClass=PageFigure)
    ax = figure.add_subplot(axes_class=PageAxes)
    ax.spines[:].set_visible(False)
    ax.tick_params(which="both", length=0, labelsize=9)
    ax.locator_params(axis="x", nbins=6)  # long labels must fit on a phone
    ax.set_axisbelow(True)
    return ax
