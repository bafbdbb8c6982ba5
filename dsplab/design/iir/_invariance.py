"""Impulse invariance. Read `_plain_invariance.py` first: it is the same sum, in floats.

The digital poles are exact, but the numerator is a sum of partial fractions that cancel almost
completely when fs or the order is high. So that sum is formed with as many digits as it needs.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Filter, precise_roots
from dsplab.design.iir._analog import AnalogFilter, analog_filter, frequency, warn_if_not_radians

if TYPE_CHECKING:
    from mpmath import mpc, mpf

_MAX_ORDER = 40
_NUDGE = 1e-20  # parts repeated poles, by far less than a float can show
_NEGLIGIBLE = 1e-150
_MAX_DIGITS = 2000


def _digits(poles: Array) -> int:
    """Enough to survive the cancellation among the residues, which grow as poles close up."""
    gaps = np.clip(abs(poles[:, None] - poles), _NUDGE, 1) + np.eye(len(poles))
    lost = -np.log10(np.minimum(gaps, 1)).sum(axis=1).min()
    return min(50 + 2 * len(poles) + math.ceil(2 * lost), _MAX_DIGITS)


def _numerator(zeros: Array, poles: Array) -> "list[mpf]":
    """For unit gain and T = 1, in ascending powers of 1/z."""
    from mpmath import exp, fprod, mpc, mpf

    nodes = [mpc(p) - _NUDGE * int(np.sum(poles[:index] == p)) for index, p in enumerate(poles)]
    b, a = [mpc(len(zeros) == len(poles))], [mpc(1)]
    for node in nodes:
        residue = fprod(node - z for z in zeros) / fprod(node - p for p in nodes if p is not node)
        image = exp(node)
        # b/a + residue/(1 - image/z), over the common denominator
        b = [x + residue * y for x, y in zip(_times(b, image), [*a, 0], strict=True)]
        a = _times(a, image)
    coefficients = [each.real for each in b]
    if len(poles) - len(zeros) > 1:
        coefficients[0] = mpf(0)  # h(t) rises from 0, so the residues cancel exactly
    return coefficients


def _times(polynomial: "list[mpc]", root: "mpc") -> "list[mpc]":
    return [x - root * y for x, y in zip([*polynomial, 0], [0, *polynomial], strict=True)]


def impulse_invariant(analog: AnalogFilter, fs: float) -> Filter:
    """The digital filter with ``h[n] = T·h(nT)``, where ``T = 1/fs``.

    ``dsplab/design/iir/_plain_invariance.py`` has the method in a few lines.

    The factor T keeps the passband gain; Isen leaves it out. Where ``h(t)`` jumps at 0, ``h[0]``
    takes the value after the jump, as in SciPy. With as many zeros as poles, the analog gain at
    infinity is added to ``h[0]``, so that a constant stays the same constant. Any analog gain above
    ``fs/2`` aliases, so the method suits only filters that are quiet there.

    Parameters
    ----------
    analog
        An `AnalogFilter`, in rad/s. A prototype whose edge is a whole number below ``fs/2`` was
        probably meant in hertz, and gets a warning if `fs` is above 20. Its order is at most 40,
        and poles may repeat.
    fs
        The sampling rate in hertz.

    Returns
    -------
    Filter
        Zeros and poles. Each analog pole p has become ``exp(p·T)``.

    See Also
    --------
    scipy.signal.cont2discrete : The same with ``method="impulse"``, for fewer zeros than poles.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> h = iir.impulse_invariant(iir.AnalogFilter([], [-2], 10), 10)
    >>> h.impulse_response(3).round(4).tolist()  # exp(-0.2·n)
    [1.0, 0.8187, 0.6703]
    """
    import mpmath

    analog, fs = analog_filter(analog), frequency("fs", fs)
    if analog.order > _MAX_ORDER:
        raise ValueError(
            f"analog must have an order of at most {_MAX_ORDER}, not {analog.order}; "
            "bilinear takes higher ones"
        )
    zeros, poles = analog.zeros / fs, analog.poles / fs
    if abs(poles).max() > 1e4 or poles.real.max() > 5:
        raise ValueError(f"fs={fs:g} is too low to sample this impulse response; raise it")
    images = np.exp(poles)
    if analog.is_stable and abs(images).max() > 1 - 2e-12:
        raise ValueError(f"at fs={fs:g}, rounding puts a pole on the unit circle; lower fs")
    with mpmath.workdps(_digits(poles)):
        b = _numerator(zeros, poles)
        floor = _NEGLIGIBLE * max(map(abs, b))
        kept = [index for index, each in enumerate(b) if abs(each) > floor] or [0]
        first, last = kept[0], kept[-1]
        gain = math.prod((section.gain for section in analog._sections), start=b[first])
        gain /= mpmath.mpf(fs) ** (len(poles) - len(zeros))
        if not 1e-280 < abs(float(gain)) < 1e280:
            raise ValueError(
                f"at fs={fs:g} the gain is beyond the range of a float; "
                "use an fs nearer the filter's frequencies, or a lower order"
            )
        found = precise_roots(
            b[first : last + 1],
            "the digital zeros cannot be resolved; lower the order, or use bilinear",
        )
    warn_if_not_radians(analog, fs)
    return Filter.from_zpk(np.r_[found, np.zeros(len(poles) - last)], images, float(gain), fs=fs)
