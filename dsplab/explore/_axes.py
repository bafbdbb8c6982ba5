"""A panel's axes, and how matplotlib draws them."""

import functools
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Ticks = tuple[tuple[float, str], ...] | None
NARROW, WIDE = 370, 750
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 16, 8, 40
_INK, _PAPER = "#000000", "#ffffff"


@dataclass(frozen=True)
class AxesSpec:
    """All that the frame depends on, so that equal frames are drawn once."""

    xlabel: str
    ylabel: str
    xlim: tuple[float, float]
    ylim: tuple[float, float]
    xscale: str
    yscale: str
    xticks: Ticks
    yticks: Ticks
    equal: bool
    visible: bool
    height: int
    backdrop: Callable[["Axes"], None] | None = None  # a fixed picture, cached by equality


def tick_text(value: float, _position: Any = None) -> str:
    """A tick label without offsets or mathtext."""
    text = f"{value:.0e}" if abs(value) == 1e-4 else f"{value:.7g}"  # 0.0001 overruns the margin
    return text.replace("e-0", "e-").replace("e+0", "e").replace("-", "−")


def dress(ax: "Axes", spec: AxesSpec, font_size: float) -> None:
    """Give `ax` the limits, labels, grid and backdrop of `spec`."""
    from matplotlib.ticker import MaxNLocator, NullLocator

    if spec.backdrop:
        spec.backdrop(ax)
    ax.set(xscale=spec.xscale, yscale=spec.yscale, xlim=spec.xlim, ylim=spec.ylim)
    ax.set_aspect("equal" if spec.equal else "auto")
    if not spec.visible:
        ax.set_axis_off()
        return
    for axis, label, ticks, scale, limits in (
        (ax.xaxis, spec.xlabel, spec.xticks, spec.xscale, spec.xlim),
        (ax.yaxis, spec.ylabel, spec.yticks, spec.yscale, spec.ylim),
    ):
        axis.set_label_text(label, fontsize=font_size, color=_INK, parse_math=False)
        axis.set_minor_locator(NullLocator())
        if ticks is not None:
            shown = [tick for tick in ticks if min(limits) <= tick[0] <= max(limits)]
            axis.set_ticks([at for at, _ in shown], [text for _, text in shown])
            continue
        if scale == "linear":
            # Sample indices read badly at 2.5.
            whole = abs(limits[1] - limits[0]) >= 4
            # matplotlib's own count assumes labels of three digits.
            crowded = axis is ax.xaxis and max(map(abs, limits)) >= 1000
            bins: Any = (
                max(2, int(ax.bbox.width / ax.figure.dpi * 72 / font_size / 4.5))
                if crowded
                else "auto"
            )
            axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10], integer=whole))
        axis.set_major_formatter(tick_text)
    ax.tick_params(length=0, labelsize=font_size - 1, colors=_INK)
    ax.tick_params(axis="x", pad=6)  # clear of the lowest y label, and of marks that overrun
    ax.xaxis.labelpad = 2
    ax.grid(visible=True, color=_INK, alpha=0.13, linewidth=0.8)
    ax.set_axisbelow(True)
    ax.spines[:].set_visible(False)


@functools.lru_cache(maxsize=512)
def frame(spec: AxesSpec, width: int) -> dict[str, Any]:
    """The empty axes as SVG in the page's text colour, and the box that the marks fill."""
    import matplotlib as mpl
    from matplotlib.figure import Figure

    left, right, top, bottom = (_LEFT, _RIGHT, _TOP, _BOTTOM) if spec.visible else (4, 4, 4, 4)
    w: float = width - left - right
    h: float = spec.height - top - bottom
    x: float = left
    if spec.equal:
        aspect = abs((spec.xlim[1] - spec.xlim[0]) / (spec.ylim[1] - spec.ylim[0]))
        fitted = min(w, h * aspect)
        x, w, h = left + (w - fitted) / 2, fitted, fitted / aspect
    height = round(h + top + bottom)

    # A reader's own matplotlib style must not move the frame under the marks.
    defaults: Any = {k: v for k, v in mpl.rcParamsDefault.items() if k != "backend"}
    with mpl.rc_context(defaults | {"svg.fonttype": "none", "svg.hashsalt": "dsplab"}):
        figure = Figure(figsize=(width / 72, height / 72), dpi=72, frameon=False)
        ax = figure.add_axes((x / width, 1 - (top + h) / height, w / width, h / height))
        ax.patch.set_visible(False)
        dress(ax, spec, font_size=12.5)
        document = io.StringIO()
        figure.savefig(document, format="svg")
    return {
        "svg": _themed(document.getvalue()),
        "size": [width, height],
        "box": [x, top, w, h],
        "limits": [spec.xlim, spec.ylim],
        "log": [spec.xscale == "log", spec.yscale == "log"],
        "axes": spec.visible,
    }


def _themed(document: str) -> str:
    """The drawing alone, without ids that would clash between panels, in theme colours."""
    body = document[document.index('<g id="figure_1"') : document.rindex("</svg>")]
    body = re.sub(r"<defs>\s*<clipPath.*?</defs>", "", body, flags=re.S)
    body = re.sub(r'(?<=<g) id="[^"]*"| clip-path="[^"]*"|<!--.*?-->', "", body, flags=re.S)
    # Each transform, even an idle one, costs the browser a layer test in every frame.
    body = re.sub(r' transform="rotate\(-0 [^"]*"|<g/>', "", body)
    body = re.sub(r"font-family: [^;\"]*;?", "", body)
    body = body.replace(_INK, "currentColor").replace(_PAPER, "var(--dsp-paper)")
    return re.sub(r">\s+<", "><", re.sub(r"(\d\.\d\d)\d+(?=[\s\")])(?![^<>]*<)", r"\1", body))
