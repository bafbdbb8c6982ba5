"""Panels that many explorers share. Each returns a `Panel` to draw more on."""

from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._filter import Filter, _drawing
from dsplab.explore._panel import Panel

__all__ = ["magnitude", "zplane"]


def zplane(zeros: ArrayLike, poles: ArrayLike, *, limit: float = 1.5, title: str = "") -> Panel:
    """The z-plane out to ``±limit``: unit circle, a ring for each zero, a cross for each pole.

    A number beside a mark counts the roots there, and a corner note those beyond the edge.

    Parameters
    ----------
    zeros, poles
        Complex numbers, such as ``h.zeros`` and ``h.poles``. Either may be empty.
    limit
        How far the axes reach from the origin.
    title
        Text above the panel.

    Returns
    -------
    Panel
        With equal axes.

    See Also
    --------
    dsplab.plot.pole_zero : The same picture, drawn with matplotlib.

    Examples
    --------
    >>> from dsplab.explore import panels, show
    >>> show(panels.zplane([1, -1], [0.9j, -0.9j]))
    [Figure. Run this cell to see it.]
    """
    span = (-check.positive("limit", limit), limit)
    panel = Panel("real part", "imaginary part", xlim=span, ylim=span, equal=True, title=title)
    panel.plot(_drawing.CIRCLE.real, _drawing.CIRCLE.imag, role="guide", width=1)
    beyond = 0
    for name, roots, marker, side in (("zeros", zeros, "ring", -1), ("poles", poles, "cross", 1)):
        places, counts = _drawing.multiplicities(name, roots)
        shown = (abs(places.real) <= limit) & (abs(places.imag) <= limit)
        beyond += counts[~shown].sum()
        panel.scatter(places[shown].real, places[shown].imag, marker=marker, size=5, role="filter")
        if (repeated := shown & (counts > 1)).any():
            at = places[repeated] + limit * (0.06 + 0.09j * side)
            panel.text(at.real, at.imag, counts[repeated], role="filter", ha="left")
    if beyond:
        corner = 0.97 * limit
        panel.text(corner, -corner, f"{beyond} out of view", ha="right", va="bottom", role="guide")
    return panel


def magnitude(
    h: Filter, *, ylim: tuple[float, float] = (-60, 10), title: str = "", label: str = ""
) -> Panel:
    """The gain of `h` in dB from 0 to the Nyquist frequency, in the units of ``h.fs``.

    A complex filter also shows its negative frequencies. An unstable one is dashed and says so.

    Parameters
    ----------
    h
        The filter.
    ylim
        The lowest and highest gain shown, in dB.
    title
        Text above the panel.
    label
        The curve's name in the legend.

    Returns
    -------
    Panel
        With one curve, which passes through the tips of narrow peaks and notches.

    See Also
    --------
    dsplab.plot.magnitude : The same picture, drawn with matplotlib.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.explore import panels
    >>> panels.magnitude(Filter.from_ba([0.5, 0.5], fs=8000))
    <Panel of 1 mark: gain (dB) against frequency (Hz); see show()>
    """
    f = _drawing.frequencies(h, 501, refine=True)
    panel = Panel(
        _drawing.frequency_label(h.fs), "gain (dB)", xlim=(f[0], f[-1]), ylim=ylim, title=title
    )
    style = "solid" if h.is_stable else "dashed"
    panel.plot(f, _drawing.gain_db(h, f), role="filter", label=label, style=style)
    if not h.is_stable:
        panel.text(
            0.98 * f[-1], max(ylim), "unstable", ha="right", va="top", role="error", bold=True
        )
    return panel
