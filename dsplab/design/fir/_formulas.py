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
    """The linear tolerances of a passband from 1 - δpass to 1 + δpass, and a stopband up to δstop.

    Parameters
    ----------
    ripple_db
        The passband's range in dB, peak to peak; above 0.
    atten_db
        The stopband's attenuation in dB; above 0.
    reference
        The attenuation is measured down from "unity", as in `Spec` and Orfanidis, or from the
        passband's "peak", 1 + δpass, as in Isen.

    Returns
    -------
    tuple
        δpass and δstop.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> [round(delta, 5) for delta in fir.deviations(0.1, 60)]
    [0.00576, 0.001]
    """
    passband = delta_of(check.positive("ripple_db", ripple_db))
    stopband = 10 ** (-check.positive("atten_db", atten_db) / 20)
    from_peak = check.one_of("reference", reference, _REFERENCES) == "peak"
    return passband, stopband * (1 + passband * from_peak)


def decibels(
    delta_pass: float, delta_stop: float, *, reference: str = "unity"
) -> tuple[float, float]:
    """Two linear tolerances in dB: the inverse of `deviations`.

    A `Spec` made from the result holds the passband to 1 ± `delta_pass` only with ``centred=True``.

    Parameters
    ----------
    delta_pass, delta_stop
        The passband's greatest distance from 1, and the stopband's from 0. Each lies strictly
        between 0 and 1.
    reference
        The attenuation is measured down from "unity", as in `Spec` and Orfanidis, or from the
        passband's "peak", 1 + δpass, as in Isen.

    Returns
    -------
    tuple
        ``ripple_db`` and ``atten_db``.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> [round(level, 3) for level in fir.decibels(0.01, 0.001)]
    [0.174, 60.0]
    """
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
    """Kaiser's estimate of the length and beta of a windowed filter.

    The result often misses by a dB or two; `design_filter` does not.

    Parameters
    ----------
    atten_db
        The smaller of the two linear tolerances, in dB down from 1: from 0 to 300.
    width
        The transition's width, in the units of `fs` and up to ``fs/2``.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    tuple
        The number of taps, rounded up to an odd one, and beta.

    See Also
    --------
    scipy.signal.kaiserord : Takes `width` as a fraction of Nyquist, and may give an even length.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> taps, beta = fir.kaiser_parameters(60, 500, fs=8000)
    >>> taps, round(beta, 3)
    (59, 5.653)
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
    """Kaiser and Schafer's length and beta for a window that is to show a spectrum.

    Parameters
    ----------
    sidelobe_db
        How far the sidelobes are to lie below the main lobe, from 0 to 120 dB.
    resolution
        Half the main lobe's width, in the units of `fs` and up to ``fs/2``.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    tuple
        An odd length, and beta for ``window=("kaiser", beta)``. A filter with the same attenuation
        needs a smaller beta.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> length, beta = fir.kaiser_for_spectrum(60, 50, fs=8000)
    >>> length, round(beta, 3)
    (447, 8.246)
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

    Parameters
    ----------
    spec
        The specification.
    method
        "kaiser" (always odd), "equiripple" (from the geometric mean of the two tolerances), or a
        window's name or tuple, as for `windowed`. A window's estimate looks at the transition's
        width alone, and ignores whether its sidelobes are low enough.

    Returns
    -------
    int
        The number of taps.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.design import fir
    >>> spec = Spec.lowpass(1000, 1500, 0.5, 50, fs=8000)
    >>> [fir.estimate_taps(spec, method) for method in ("equiripple", "kaiser", "hamming")]
    [31, 49, 53]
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
