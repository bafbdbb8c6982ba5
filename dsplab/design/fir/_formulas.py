"""The textbooks' conversions and estimates. None of them measures anything."""

import math

import numpy as np

from dsplab import _checks as check
from dsplab._spec import Spec, delta_of, spec_argument
from dsplab._units import warn_if_linear
from dsplab._windows import Window, window_values

# Transition width times length, in cycles, for the windows that have no parameter.
_WINDOW_WIDTHS = {
    "rectangular": 0.9,
    "bartlett": 3.05,
    "hann": 3.1,
    "hamming": 3.3,
    "blackman": 5.5,
}
_REFERENCES = ("unity", "peak")
_FINEST = 1e-12


def narrowest(spec: Spec) -> float:
    """The narrowest transition, in cycles per sample."""
    return max(min(high - low for low, high in spec_argument(spec).transitions) / spec.fs, _FINEST)


def deviations(
    ripple_db: float, atten_db: float, *, reference: str = "unity"
) -> tuple[float, float]:
    """The linear tolerances (δpass, δstop) of a passband from 1 - δpass to 1 + δpass.

    `ripple_db` is peak to peak. `atten_db` is measured down from unit gain, as in `Spec` and
    Orfanidis, or with ``reference="peak"`` from 1 + δpass, as in Isen.
    """
    passband = delta_of(check.positive("ripple_db", ripple_db))
    stopband = 10 ** (-check.positive("atten_db", atten_db) / 20)
    from_peak = check.one_of("reference", reference, _REFERENCES) == "peak"
    return passband, stopband * (1 + passband * from_peak)


def decibels(
    delta_pass: float, delta_stop: float, *, reference: str = "unity"
) -> tuple[float, float]:
    """The (ripple_db, atten_db) of two linear tolerances: the inverse of `deviations`."""
    passband = check.between("delta_pass", delta_pass, 0, 1)
    stopband = check.between("delta_stop", delta_stop, 0, 1)
    from_peak = check.one_of("reference", reference, _REFERENCES) == "peak"
    atten_db = -20 * math.log10(stopband / (1 + passband * from_peak))
    return 40 * math.atanh(passband) / math.log(10), atten_db


def _odd_above(length: float) -> int:
    return math.ceil(length - 1e-9) | 1


def _cycles(name: str, width: float, fs: float) -> float:
    fs = check.positive("fs", fs)
    return check.number(f"{name} (with fs={fs:g})", width, _FINEST * fs, fs / 2) / fs


def kaiser_parameters(atten_db: float, width: float, *, fs: float = 1) -> tuple[int, float]:
    """Kaiser's estimate of (taps, beta) for a filter, with `taps` rounded up to an odd number.

    `atten_db` stands for the smaller of the two linear tolerances, and `width` is the transition
    in the units of `fs`. The result often misses by a dB or two; `design_filter` does not.
    """
    level = check.number("atten_db", atten_db, 0, 300)
    warn_if_linear(level)
    excess = max(level - 21, 0)
    beta = 0.1102 * (level - 8.7) if level >= 50 else 0.5842 * excess**0.4 + 0.07886 * excess
    factor = (level - 7.95) / 14.36 if excess else 0.922
    return _odd_above(1 + factor / _cycles("width", width, fs)), beta


def kaiser_for_spectrum(
    sidelobe_db: float, resolution: float, *, fs: float = 1
) -> tuple[int, float]:
    """Kaiser and Schafer's (length, beta) for a window that is to show a spectrum.

    Its sidelobes lie `sidelobe_db` (at most 120) below its main lobe, whose half width is
    `resolution`, in the units of `fs`. The length is odd. This beta is not a filter's.
    """
    level = check.number("sidelobe_db", sidelobe_db, 0, 120)
    excess = max(level - 13.26, 0)
    beta = 0.12438 * (level + 6.3) if level >= 60 else 0.76609 * excess**0.4 + 0.09834 * excess
    factor = 6 * (max(level, 13.26) + 12) / 155
    return _odd_above(1 + factor / _cycles("resolution", resolution, fs)), beta


def tighter_db(spec: Spec) -> float:
    """The smaller of the two linear tolerances in dB, which a window gives to both bands."""
    return -20 * math.log10(min(deviations(spec.ripple_db, spec.atten_db)))


def window_width(window: Window, name: str = "window") -> float:
    """Transition width times length, in cycles: the textbook's figure, or else the main lobe's."""
    parts = (window,) if isinstance(window, str) else window
    if not (isinstance(parts, tuple | list) and parts and isinstance(parts[0], str)):
        raise ValueError(
            f"{name} must be a name, or a tuple such as ('kaiser', 6), to suit any length"
        )
    values = window_values(window, 64, name=name)
    if parts[0] == "kaiser":
        return 1 + 0.65 * parts[1]
    for known, width in _WINDOW_WIDTHS.items():  # by value, since SciPy has several names for each
        if np.allclose(values, window_values(known, 64)):
            return width
    gain = np.abs(np.fft.rfft(values, 64 * 16))
    past_lobe = (np.diff(gain) > 0) & (gain[:-1] < gain[0] / 2)
    return 2 * int(np.r_[past_lobe, True].argmax()) / 16


def estimate_taps(spec: Spec, method: Window) -> int:
    """The textbook estimate of the length that `spec` needs; a guide, not a promise.

    `method` is ``"kaiser"`` (always odd), ``"equiripple"`` (from the geometric mean of the two
    tolerances), or a fixed window: ``"rectangular"``, ``"bartlett"``, ``"hann"``, ``"hamming"``
    or ``"blackman"``, whose estimates look at the transition width alone.
    """
    width = narrowest(spec)
    if isinstance(method, str) and method == "kaiser":
        return kaiser_parameters(tighter_db(spec), width)[0]
    if isinstance(method, str) and method == "equiripple":
        level = -10 * math.log10(math.prod(deviations(spec.ripple_db, spec.atten_db)))
        return max(round(1 + (level - 13) / (14.6 * width)), 2)
    return math.ceil(
        window_width(method, "method, unless 'kaiser' or 'equiripple',") / width - 1e-9
    )


def too_long(needed: int, most: int, method: str) -> ValueError:
    """The refusal of a specification that needs more than `most` taps."""
    return ValueError(
        f"spec needs about {needed:,} taps, and {method} designs stop at {most:,}: widen the "
        "narrowest transition, raise ripple_db, lower atten_db or fs, or use an IIR method"
    )
