"""Panels that many explorers share. Each returns a `Panel` to draw more on."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab._levels import db
from dsplab.explore._panel import Panel

__all__ = ["magnitude", "zplane"]

_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 121))


def zplane(zeros: ArrayLike, poles: ArrayLike, *, limit: float = 1.5, title: str = "") -> Panel:
    """The z-plane out to ``±limit``: unit circle, a ring for each zero, a cross for each pole."""
    span = (-check.positive("limit", limit), limit)
    panel = Panel("real part", "imaginary part", xlim=span, ylim=span, equal=True, title=title)
    panel.plot(_CIRCLE.real, _CIRCLE.imag, role="guide", width=1)
    for name, given, marker in (("zeros", zeros, "ring"), ("poles", poles, "cross")):
        roots = check.vector(name, given, allow_complex=True, allow_empty=True)
        places, counts = np.unique(roots.round(6), return_counts=True)
        panel.scatter(places.real, places.imag, marker=marker, size=5, role="filter")
        if (counts > 1).any():
            at = places[counts > 1] + 0.06 * limit * (1 + 1j)
            panel.text(at.real, at.imag, counts[counts > 1], role="filter", ha="left")
    return panel


def magnitude(
    h: Filter, *, ylim: tuple[float, float] = (-60, 10), title: str = "", label: str = ""
) -> Panel:
    """The gain of `h` in dB from 0 to the Nyquist frequency, in the units of ``h.fs``."""
    f = np.linspace(0, h.fs / 2, 501)
    unit = "cycles per sample" if h.fs == 1 else "Hz"
    panel = Panel(f"frequency ({unit})", "gain (dB)", xlim=(0, h.fs / 2), ylim=ylim, title=title)
    panel.plot(f, db(h.response(f)), role="filter", label=label)
    return panel
