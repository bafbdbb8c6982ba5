"""The analog lowpass that follows an oversampling DAC."""

import functools
import math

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
) -> Array:
    """The complex gain of an analog lowpass.

    Parameters
    ----------
    f
        One frequency or an array of them, in the units of `cutoff`.
    order
        From 1 to 20.
    cutoff
        Where the gain is 3 dB down.
    family
        "butterworth" or "bessel".

    Returns
    -------
    Array
        Complex gains in the shape of `f`.

    See Also
    --------
    scipy.signal.bessel : The same with ``norm="mag"``. Tables, and ``norm="delay"``, scale the
        filter by its delay instead: at order 3, `cutoff` is 1.756 times their frequency.

    Examples
    --------
    >>> from dsplab.multirate import postfilter_response
    >>> abs(postfilter_response([0, 20e3, 200e3], 2, 20e3)).round(3).tolist()
    [1.0, 0.707, 0.01]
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
    as much. Too low an `order` then fails at every cutoff, and the error names the lowest that
    works.

    Parameters
    ----------
    order
        From 1 to 20.
    f_stop
        The lowest frequency of the first image, in any unit.
    atten_db
        The attenuation needed there, from 0.001 to 300 dB.
    equalized_at
        The band edge, below `f_stop`. The attenuation is counted from the gain there.

    Returns
    -------
    float
        The frequency that is 3 dB down, in the units of `f_stop`.

    Examples
    --------
    >>> from dsplab.multirate import postfilter_cutoff
    >>> round(postfilter_cutoff(2, 200e3, 40), -2)
    20000.0
    """
    order, f_stop = check.integer("order", order, 1, _MAX_ORDER), check.positive("f_stop", f_stop)
    atten_db = check.number("atten_db", atten_db, 0.001, 300)
    edge = check.number("equalized_at", equalized_at, 0) / f_stop
    if edge >= 1:
        raise ValueError(f"equalized_at must be below f_stop={f_stop!r}, not {equalized_at!r}")
    power = 10 ** (atten_db / 10)
    room = 1 - power * edge ** (2 * order)
    if room <= 0:
        bound = atten_db / (-20 * math.log10(edge))
        raise ValueError(
            f"order must exceed {bound:.2f} to fall by {atten_db:.4g} dB between "
            f"{equalized_at:.10g} and {f_stop:.10g}, but is {order}"
        )
    return float(f_stop * (room / (power - 1)) ** (0.5 / order))
