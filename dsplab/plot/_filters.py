"""Pictures of a filter."""

from typing import TYPE_CHECKING, Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import _drawing
from dsplab._spec import Spec, spec_argument
from dsplab.explore._mask import Outline, outlines
from dsplab.explore._palette import light
from dsplab.plot._canvas import FILTER_ROLES, Canvas
from dsplab.plot._systems import Analog, AnyFilter, Digital, System, Transformed, system

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FARTHEST_ROOT = 10


def _close(canvas: Canvas, seen: System) -> "Axes":
    if not seen.is_stable:
        canvas.ax.set_title("unstable", loc="right", color=light("error"), fontsize=10)
    return canvas.close()


def _against_frequency(canvas: Canvas, seen: System, f: Array, y: Array, ylabel: str) -> None:
    canvas.open(seen.frequency_label, ylabel)
    canvas.curves(f, y)


def magnitude(
    h: AnyFilter,
    *,
    ax: "Axes | None" = None,
    db: bool = True,
    log: bool = False,
    spec: Spec | None = None,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The gain against frequency, drawn to the tips of narrow peaks and notches.

    Parameters
    ----------
    h
        A filter of any kind that `dsplab.plot` lists.
    ax
        The axes to draw on; by default those of a new figure.
    db
        Show decibels, to at most 120 dB below the peak; if False, a ratio.
    log
        Use a logarithmic frequency axis.
    spec
        A specification, whose tolerance mask is shaded. Taps then take its rate.
    fs
        The sampling rate of taps, a Sequence or a Transform; by default 1. Other kinds have
        their own.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    scipy.signal.freqz : The response as numbers, on an even grid that leaves out ``fs/2``.

    Examples
    --------
    >>> from dsplab import Filter, plot
    >>> ax = plot.magnitude([0.25] * 4, fs=8000, label="mean of four")
    >>> leaky = Filter.from_ba([0.1], [1, -0.9], fs=8000)
    >>> plot.magnitude(leaky, ax=ax, label="leaky", log=True).figure
    [Figure: gain (dB) against frequency (Hz); showing mean of four, leaky.
    Run this cell to see it.]
    """
    if spec is not None and fs is None:
        fs = spec_argument(spec).fs
    seen, canvas = system(h, fs), Canvas(ax, look, FILTER_ROLES, log=log)
    f = seen.grid(canvas.xlim, canvas.log)
    gain = np.abs(seen.response(f))
    mask = []
    if spec is not None and isinstance(seen, Digital):
        mask = outlines(spec, spec_argument(spec).check(seen.filter).top_db, -400, 400)
    if db:
        _against_frequency(canvas, seen, f, _drawing.decibels(gain), "gain (dB)")
        canvas.fit_decibels((0, -spec.atten_db - 10) if spec else ())
    else:
        _against_frequency(canvas, seen, f, np.ma.masked_invalid(gain), "gain")
    if mask:
        _draw_mask(canvas.ax, mask, db)
    return _close(canvas, seen)


def _draw_mask(ax: "Axes", mask: list[Outline], db: bool) -> None:
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    for f, levels, beyond in mask:
        y = np.array([beyond, *levels, beyond])
        y = y if db else 10 ** (np.minimum(y, 60) / 20)
        ax.fill([f[0], *f, f[-1]], y, color=light("spec"), alpha=0.14, linewidth=0)
        ax.plot(f, y[1:-1], color=light("spec"), linewidth=0.9, zorder=1.9)
    ax.set(**limits)


def phase(
    h: AnyFilter,
    *,
    ax: "Axes | None" = None,
    unwrap: bool = False,
    log: bool = False,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The phase in radians against frequency.

    Parameters
    ----------
    h
        A filter of any kind that `dsplab.plot` lists.
    ax
        The axes to draw on; by default those of a new figure.
    unwrap
        Follow the phase continuously from 0 Hz, and do not keep it within ±π.
    log
        Use a logarithmic frequency axis.
    fs
        The sampling rate of taps, a Sequence or a Transform; by default 1. Other kinds have
        their own.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    numpy.unwrap : Unwraps sampled angles, and can miss a turn between two of them.

    Examples
    --------
    A delay of two samples has turned a whole cycle by the Nyquist frequency:

    >>> from dsplab import plot
    >>> curve = plot.phase([0, 0, 1], unwrap=True).lines[0]
    >>> print(curve.get_ydata()[-1].round(3))
    -6.283
    """
    seen, canvas = system(h, fs), Canvas(ax, look, FILTER_ROLES, log=log)
    f = seen.grid(canvas.xlim, canvas.log)
    _against_frequency(canvas, seen, *(seen.phase(f) if unwrap else seen.angles(f)), "phase (rad)")
    canvas.ax.set_xlim(right=f[-1])
    return _close(canvas, seen)


def delay(
    h: AnyFilter,
    *,
    ax: "Axes | None" = None,
    kind: str = "group",
    log: bool = False,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The delay against frequency: in samples, or in seconds for an analog filter.

    Parameters
    ----------
    h
        A filter of any kind that `dsplab.plot` lists.
    ax
        The axes to draw on; by default those of a new figure.
    kind
        ``"group"`` for the delay of an envelope, or ``"phase"`` for that of a steady tone,
        which is drawn for frequencies above 0.
    log
        Use a logarithmic frequency axis.
    fs
        The sampling rate of taps, a Sequence or a Transform; by default 1. Other kinds have
        their own.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    scipy.signal.group_delay : The group delay as numbers; it is unreliable at a null.

    Examples
    --------
    Symmetric taps delay every frequency alike:

    >>> from dsplab import plot
    >>> set(plot.delay([1, 2, 3, 2, 1]).lines[0].get_ydata().round(3).tolist())
    {2.0}
    """
    seen, canvas = system(h, fs), Canvas(ax, look, FILTER_ROLES, log=log)
    f = seen.grid(canvas.xlim, canvas.log)
    if check.one_of("kind", kind, ("group", "phase")) == "group":
        lag = seen.group_delay(f)
    else:
        f, lag = seen.phase_delay(f[f > 0])
    ylabel = f"{kind} delay ({seen.delay_unit})"
    if ax is not None and "delay" in ax.get_ylabel() and ax.get_ylabel() != ylabel:
        ylabel = f"delay ({seen.delay_unit})"  # the two kinds share these axes
    _against_frequency(canvas, seen, f, lag, ylabel)
    return _close(canvas, seen)


def pole_zero(h: AnyFilter, *, ax: "Axes | None" = None, **look: Any) -> "Axes":
    """Zeros as rings and poles as crosses, with the unit circle; a number counts repeated roots.

    Roots beyond radius 10 are counted in a corner, so that they do not shrink the picture. A
    Transform's region of convergence is shaded, and an analog filter is drawn in the s-plane.

    Parameters
    ----------
    h
        A filter of any kind that `dsplab.plot` lists, of order up to 2048.
    ax
        The axes to draw on; by default those of a new figure.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    scipy.signal.tf2zpk : The roots as numbers, without the spare ones at the origin.

    Examples
    --------
    >>> from dsplab import Filter, plot
    >>> ax = plot.pole_zero(Filter.from_ba([1, 2, 1], [1, 0, 0.81]))
    >>> [text.get_text() for text in ax.texts]  # the double zero at -1
    ['2']
    """
    seen, canvas = system(h, None), Canvas(ax, look, FILTER_ROLES)
    zeros, poles = seen.roots()
    ax = canvas.open("real part", "imaginary part", (3.9, 3.7))
    guide: Any = {"color": light("guide"), "linewidth": 0.8}
    if isinstance(seen, Analog):
        reach, scale = np.inf, np.abs(poles).max() or 1
        ax.axvline(0, **guide)
    else:
        reach, scale = _FARTHEST_ROOT, 1
        ax.plot(_drawing.CIRCLE.real, _drawing.CIRCLE.imag, **guide)
    ax.set_label(ax.get_label() or "poles and zeros")
    style = canvas.style(linestyle="none", markerfacecolor="none")
    beyond = 0
    for name, roots, marker, rise in [("zeros", zeros, "o", -11), ("poles", poles, "x", 5)]:
        places, counts = _drawing.multiplicities(name, roots[np.abs(roots) <= reach] / scale)
        places, beyond = places * scale, beyond + len(roots) - counts.sum()
        ax.plot(places.real, places.imag, marker, **style)
        style |= {"label": None, "gid": None}
        beside: Any = {"xytext": (5, rise), "textcoords": "offset points", "color": style["color"]}
        for place, count in zip(places[counts > 1], counts[counts > 1], strict=True):
            ax.annotate(str(count), (place.real, place.imag), **beside)
    if beyond:
        note = f"{beyond} out of view"
        ax.text(0.98, 0.02, note, transform=ax.transAxes, ha="right", color=light("guide"))
    if isinstance(seen, Transformed):
        _shade_region(ax, *seen.transform.roc)
    ax.set_aspect("equal", adjustable="box" if canvas.xlim or canvas.ylim else "datalim")
    return _close(canvas, seen)


def _shade_region(ax: "Axes", inner: float, outer: float) -> None:
    from matplotlib.patches import Wedge

    outer = min(outer, inner + 10 * _FARTHEST_ROOT)
    ring = Wedge((0, 0), outer, 0, 360, width=outer - inner, color=light("spec"), alpha=0.14, lw=0)
    ax.add_artist(ring).set_in_layout(False)  # unlike add_patch, this leaves the limits alone


def against_time(
    h: AnyFilter, n: int | None, canvas: Canvas, ylabel: str, *, step: bool = False
) -> "Axes":
    """Draw the impulse or step response."""
    seen = system(h, None)
    times, y = seen.samples(None if n is None else check.integer("n", n, 1, 1_000_000), step)
    canvas.open(seen.time_label, ylabel)
    (canvas.curves if isinstance(seen, Analog) else canvas.samples)(times, y)
    return _close(canvas, seen)


def impulse(h: AnyFilter, n: int | None = None, *, ax: "Axes | None" = None, **look: Any) -> "Axes":
    """The impulse response: as stems up to 100 samples, and beyond that as a line.

    Parameters
    ----------
    h
        A filter of any kind that `dsplab.plot` lists.
    n
        The number of samples, up to a million; by default, enough for it to die away.
    ax
        The axes to draw on; by default those of a new figure.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    scipy.signal.dimpulse : The samples, as numbers.

    Examples
    --------
    >>> from dsplab import Filter, plot
    >>> plot.impulse(Filter.from_ba([1], [1, -0.5]), 4).lines[0].get_ydata().tolist()
    [1.0, 0.5, 0.25, 0.125]
    """
    return against_time(h, n, Canvas(ax, look, FILTER_ROLES), "impulse response")


def step(h: AnyFilter, n: int | None = None, *, ax: "Axes | None" = None, **look: Any) -> "Axes":
    """The step response: as stems up to 100 samples, and beyond that as a line.

    Parameters
    ----------
    h
        A filter of any kind that `dsplab.plot` lists.
    n
        The number of samples, up to a million; by default, enough for it to settle.
    ax
        The axes to draw on; by default those of a new figure.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    scipy.signal.dstep : The samples, as numbers.

    Examples
    --------
    >>> from dsplab import Filter, plot
    >>> plot.step(Filter.from_ba([1], [1, -0.5]), 4).lines[0].get_ydata().tolist()
    [1.0, 1.5, 1.75, 1.875]
    """
    return against_time(h, n, Canvas(ax, look, FILTER_ROLES), "step response", step=True)
