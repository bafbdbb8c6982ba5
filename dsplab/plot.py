"""The standard pictures of a `Filter`, drawn with matplotlib.

Each function draws on `ax`, or on a new figure, and returns the axes. Further keywords, such as
`label` or `color`, go to the curve, and filters drawn on the same axes take different colours.
Frequencies are in the units of ``h.fs`` and include the Nyquist frequency. The picture of an
unstable filter says so.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, _drawing, _frequency
from dsplab._filter._core import filter_argument
from dsplab.explore._palette import Role, light

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["delay", "impulse", "magnitude", "phase", "pole_zero", "step"]

_MINE = "dsplab-filter"
_MOST_STEMS = 100
_ROLES: tuple[Role, ...] = ("filter", "output", "spec", "input", "error", 5, 6, 7)


def _prepare(h: Filter, ax: "Axes | None", xlabel: str, ylabel: str) -> tuple["Axes", Any]:
    """Labelled axes, and the look of the next filter on them."""
    from matplotlib.axes import Axes

    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(6, 3.4), layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise ValueError(f"ax must be one matplotlib Axes, not {ax!r:.60}")
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.grid(visible=True, alpha=0.3)
    if not h.is_stable:
        ax.set_title("unstable", loc="right", color=light("error"))
    earlier = sum(line.get_gid() == _MINE for line in ax.lines)
    return ax, {"color": light(_ROLES[earlier % len(_ROLES)]), "gid": _MINE}


def _grid(h: Filter) -> Array:
    count = int(np.clip(8 * filter_argument(h).order, 1024, 16384)) + 1
    return _drawing.frequencies(h, count, refine=True)


def _curve(h: Filter, ax: "Axes | None", f: Array, y: Array, ylabel: str, look: Any) -> "Axes":
    ax, default = _prepare(h, ax, _drawing.frequency_label(h), ylabel)
    ax.plot(f, y, **_styled(default, look))
    ax.margins(x=0)
    return ax


def _styled(default: dict[str, Any], look: dict[str, Any]) -> dict[str, Any]:
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    return default | normalize_kwargs(look, Line2D)


def magnitude(h: Filter, *, ax: "Axes | None" = None, db: bool = True, **look: Any) -> "Axes":
    """The gain: in dB, showing at most 120 dB below the peak, or with ``db=False`` as a ratio."""
    f = _grid(h)
    if not db:
        return _curve(h, ax, f, np.ma.masked_invalid(np.abs(h.response(f))), "gain", look)
    level = _drawing.gain_db(h, f)
    ax = _curve(h, ax, f, level, "gain (dB)", look)
    curves = [np.asarray(line.get_ydata()) for line in ax.lines if line.get_gid() == _MINE]
    levels = np.concatenate([level, *curves])
    top = levels[levels < 300].max(initial=-300)
    ax.set_ylim(max(levels.min(), top - 120) - 3, top + 3)
    return ax


def phase(h: Filter, *, ax: "Axes | None" = None, unwrap: bool = False, **look: Any) -> "Axes":
    """The phase in radians: within ±π, or with `unwrap` followed continuously from 0 Hz."""
    f = _grid(h)
    if unwrap and h.is_real:
        angle = _frequency.phase(h._stages, 2 * np.pi * f / h.fs)
        return _curve(h, ax, f, angle, "phase (rad)", look)
    gain = h.response(f)
    # At a null the angle is round-off, and at a pole there is none.
    size = np.where(np.isfinite(gain), np.abs(gain), 0)
    clear = size >= 1e-12 * size.max()
    f, angle = f[clear], np.angle(gain[clear])
    if unwrap:
        angle = np.unwrap(angle)
        angle -= 2 * np.pi * np.round(angle[np.abs(f).argmin()] / (2 * np.pi))
    ax = _curve(h, ax, f, angle, "phase (rad)", look)
    ax.set_xlim(right=h.fs / 2)
    return ax


def delay(h: Filter, *, ax: "Axes | None" = None, kind: str = "group", **look: Any) -> "Axes":
    """The ``"group"`` or ``"phase"`` delay in samples; phase delay for frequencies above 0."""
    f = _grid(h)
    if check.one_of("kind", kind, ("group", "phase")) == "group":
        return _curve(h, ax, f, h.group_delay(f).round(9), "group delay (samples)", look)
    return _curve(h, ax, f[f > 0], h.phase_delay(f[f > 0]).round(9), "phase delay (samples)", look)


def pole_zero(h: Filter, *, ax: "Axes | None" = None, **look: Any) -> "Axes":
    """Zeros as rings and poles as crosses, with the unit circle; a number counts repeated roots.

    Roots beyond radius 10 are counted in a corner, so that they do not shrink the picture.
    """
    sides = [("zeros", filter_argument(h).zeros, "o", -11), ("poles", h.poles, "x", 5)]
    ax, default = _prepare(h, ax, "real part", "imaginary part")
    ax.plot(_drawing.CIRCLE.real, _drawing.CIRCLE.imag, color=light("guide"), linewidth=0.8)
    style = _styled(default | {"linestyle": "none", "markerfacecolor": "none"}, look)
    beyond = 0
    for name, roots, marker, rise in sides:
        places, counts = _drawing.multiplicities(name, roots[np.abs(roots) <= 10])
        beyond += len(roots) - counts.sum()
        ax.plot(places.real, places.imag, marker, **style)
        style |= {"label": None, "gid": None}
        beside: Any = {"xytext": (5, rise), "textcoords": "offset points", "color": style["color"]}
        for place, count in zip(places[counts > 1], counts[counts > 1], strict=True):
            ax.annotate(str(count), (place.real, place.imag), **beside)
    if beyond:
        note = f"{beyond} out of view"
        ax.text(0.98, 0.02, note, transform=ax.transAxes, ha="right", color=light("guide"))
    ax.set_aspect("equal", adjustable="datalim")
    return ax


def _length(h: Filter, n: int | None) -> int:
    """`n`, or enough samples to see the response settle, or grow a thousandfold."""
    filter_argument(h)
    if n is not None:
        return check.integer("n", n, 1, 1_000_000)
    radius = np.abs(h.poles).max(initial=0)
    rate = abs(np.log(radius)) if radius else np.inf
    tail = 50 if rate < 1e-9 else max(np.log(1000) / rate, 4)
    return int(min(h.order + 1 + tail, 100_000))


def _samples(h: Filter, ax: "Axes | None", y: Array, ylabel: str, look: Any) -> "Axes":
    ax, default = _prepare(h, ax, "n (samples)", ylabel)
    n, stems = np.arange(len(y)), len(y) <= _MOST_STEMS
    dots = {"linestyle": "none", "marker": "o", "markersize": 3.5} if stems else {}
    style = _styled(default | dots, look)
    parts = [(y.real, style)]
    if np.iscomplexobj(y):
        parts.append((y.imag, style | {"alpha": 0.4, "label": "imaginary part", "gid": None}))
    for values, each in parts:
        ax.plot(n, values, **each)
        if stems:
            ax.vlines(n, 0, values, color=each["color"], alpha=each.get("alpha"), linewidth=1)
    return ax


def impulse(h: Filter, n: int | None = None, *, ax: "Axes | None" = None, **look: Any) -> "Axes":
    """The first `n` samples of the impulse response; by default, until it has died away."""
    count = _length(h, n)
    return _samples(h, ax, h.impulse_response(count), "impulse response", look)


def step(h: Filter, n: int | None = None, *, ax: "Axes | None" = None, **look: Any) -> "Axes":
    """The first `n` samples of the step response; by default, until it has settled."""
    count = _length(h, n)
    return _samples(h, ax, h.step_response(count), "step response", look)
