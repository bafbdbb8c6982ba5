"""The analog lowpass that follows an oversampling DAC."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array

_MAX_ORDER = 20


@functools.cache
def _poles(family: str, order: int) -> Array:
    from scipy import signal

    return (signal.besselap(order, norm="mag") if family == "bessel" else signal.buttap(order))[1]


def postfilter_response(
    f: ArrayLike, order: int, cutoff: float, *, family: str = "butterworth"
) -> Any:
    """The complex gain of an analog "butterworth" or "bessel" lowpass, 3 dB down at `cutoff`.

    `order` is 1 to 20. Tables, and SciPy's ``norm="delay"``, scale a Bessel filter by its delay
    instead: at order 3, `cutoff` is 1.756 times their frequency.
    """
    check.one_of("family", family, ("butterworth", "bessel"))
    poles = _poles(family, check.integer("order", order, 1, _MAX_ORDER))
    cutoff = check.number("cutoff", check.positive("cutoff", cutoff), 1e-100, 1e100)
    scaled = poles * cutoff
    return np.prod(scaled / (scaled - 1j * check.array("f", f)[..., None]), axis=-1)


def postfilter_cutoff(
    order: int, f_stop: float, atten_db: float, *, equalized_at: float = 0
) -> float:
    """The highest cutoff at which a Butterworth postfilter gives `atten_db` at `f_stop`.

    An equalizer that makes up the postfilter's loss at the band edge lifts that edge's image just
    as much. Give the edge as `equalized_at`, and the attenuation is counted from the gain there.
    Too low an `order` then fails at every cutoff, and the error names the lowest that works.
    """
    order, f_stop = check.integer("order", order, 1, _MAX_ORDER), check.positive("f_stop", f_stop)
    atten_db = check.number("atten_db", atten_db, 0.001, 300)
    edge = check.number("equalized_at", equalized_at, 0) / f_stop
    if edge >= 1:
        raise ValueError(f"equalized_at must be below f_stop={f_stop:g}, not {equalized_at!r}")
    power = 10 ** (atten_db / 10)
    room = 1 - power * edge ** (2 * order)
    if room <= 0:
        bound = atten_db / (-20 * math.log10(edge))
        raise ValueError(
            f"order must exceed {bound:.2f} to fall by {atten_db:.4g} dB between "
            f"{equalized_at:g} and {f_stop:g}, but is {order}"
        )
    return float(f_stop * (room / (power - 1)) ** (0.5 / order))
