"""Symmetry: the four types, their amplitude and zeros, and the comb."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._extremes import centred_response
from dsplab._filter import Filter, taps_of

MOST_FORMULA_TAPS = 100_001  # of a design that needs no search
_SAME_ZERO = 1e-6
_MOST_TURNS = 10  # of the unit circle, beyond which frequencies are more likely in hertz


def _core(taps: Array) -> Array:
    """The taps without the zeros at either end, which only add delay."""
    kept = np.flatnonzero(np.abs(taps) > 1e-13 * np.abs(taps).max())
    return taps[kept[0] : kept[-1] + 1] if len(kept) else taps


def _symmetry(taps: Array) -> int:
    for sign, first in ((1, 1), (-1, 3)):
        if np.abs(taps - sign * taps[::-1]).max() <= 1e-9 * np.abs(taps).max():
            return first + (len(taps) % 2 == 0)
    return 0


def linear_phase_type(h: Filter | ArrayLike) -> int:
    """Which of the four symmetries an FIR filter has.

    Zeros at either end are ignored. Mirrored taps may differ by 1e-9 times the largest tap.

    Parameters
    ----------
    h
        An FIR `Filter`, or its real taps.

    Returns
    -------
    int
        1 or 2 if symmetric, 3 or 4 if antisymmetric; 1 and 3 have an odd number of taps. 0 if the
        phase is not linear.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> [fir.linear_phase_type(h) for h in ([1, 2, 1], [1, 1], [1, 0, -1], [1, -1], [1, 2])]
    [1, 2, 3, 4, 0]
    """
    taps = taps_of(h)
    return _symmetry(taps) or _symmetry(_core(taps))


def amplitude(h: Filter | ArrayLike, f: ArrayLike) -> Array:
    """The real, signed amplitude A of a linear-phase FIR filter.

    With a delay of D samples, ``H = A·exp(-jωD)`` for types 1 and 2, and ``H = j·A·exp(-jωD)`` for
    types 3 and 4.

    Parameters
    ----------
    h
        An FIR `Filter`, or its taps: symmetric or antisymmetric.
    f
        Frequencies in the units of ``h.fs``, or in cycles per sample for plain taps.

    Returns
    -------
    Array
        Linear gains, shaped like `f`.

    See Also
    --------
    scipy.signal.freqz : The complex H, whose magnitude loses the sign.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> fir.amplitude([1, 1, 1], [0, 0.25, 0.5]).round(9).tolist()
    [3.0, 1.0, -1.0]
    """
    taps = taps_of(h)
    if not _symmetry(taps):
        taps = _core(taps)
    kind = _symmetry(taps)
    if not kind:
        raise ValueError("h must have symmetric or antisymmetric taps; use h.response otherwise")
    fs = h.fs if isinstance(h, Filter) else 1
    cycles = check.array("f", f) / fs
    check.warn_if_radians(cycles, fs)
    if fs == 1 and np.abs(cycles).max() > _MOST_TURNS:
        check.warn(
            f"f reaches {np.abs(cycles).max():g}, but h has no rate, so f is in cycles per sample; "
            "for hertz, pass f / fs or a Filter made with fs"
        )
    turns = np.rint(cycles)
    offset = cycles - turns
    response = centred_response(taps)(np.abs(offset).ravel()).reshape(offset.shape)
    # With an even length the delay has half a sample, so each turn changes the sign.
    flip = 1 - 2 * (turns % 2) * (kind in (2, 4))
    return (flip * (response.real if kind < 3 else np.sign(offset) * response.imag))[()]


def complete_zeros(zeros: ArrayLike) -> Array:
    """The smallest set holding `zeros` that gives real taps and linear phase.

    Each zero brings its conjugate and their reciprocals, unless these are already listed or
    coincide with it to within 1e-6.

    Parameters
    ----------
    zeros
        Up to 1,000 points of the z-plane, of magnitude from 1e-12 to 1e12.

    Returns
    -------
    Array
        Complex zeros. ``np.poly`` turns them into taps.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.design import fir
    >>> np.poly(fir.complete_zeros([0.5])).real.tolist()
    [1.0, -2.5, 1.0]
    """
    waiting = check.vector("zeros", zeros, allow_complex=True).astype(complex).tolist()
    if len(waiting) > 1000 or not all(1e-12 <= abs(zero) <= 1e12 for zero in waiting):
        raise ValueError("zeros must be at most 1000 numbers of magnitude from 1e-12 to 1e12")
    complete = []
    while waiting:
        zero = waiting[0]
        group = [zero.real if abs(zero.imag) < _SAME_ZERO * abs(zero) else zero]
        if abs(abs(zero) - 1) < _SAME_ZERO:
            group[0] /= abs(group[0])
        else:
            group.append(1 / group[0])
        group += [member.conjugate() for member in group if member.imag]
        for member in group:
            listed = [z for z in waiting if abs(z - member) <= 3 * _SAME_ZERO * abs(member)]
            if listed:
                waiting.remove(listed[0])
        complete += group
    return np.array(complete, dtype=complex)


def comb(delay: int, *, gain: float = 1, fs: float = 1) -> Filter:
    """The FIR comb ``y[n] = x[n] + gain·x[n - delay]``.

    Parameters
    ----------
    delay
        A whole number of samples, from 1 to 100,000, whatever `fs` is. For t seconds, pass
        ``round(t * fs)``.
    gain
        Any finite linear gain. 1 puts nulls at the odd multiples of ``fs/(2·delay)``, and -1 at all
        the multiples of ``fs/delay``.
    fs
        The filter's sampling rate. It does not change the taps.

    Returns
    -------
    Filter
        ``delay + 1`` taps, all but the first and last of them 0.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> h = fir.comb(8, gain=-1, fs=400)
    >>> abs(h.response([25, 50, 100])).round(9).tolist()
    [2.0, 0.0, 0.0]
    """
    taps = np.zeros(check.integer("delay (in samples)", delay, 1, MOST_FORMULA_TAPS - 1) + 1)
    taps[[0, -1]] = 1, check.number("gain", gain)
    return Filter.from_ba(taps, fs=fs)


def offsets(taps: int) -> Array:
    """How far each tap lies from the middle."""
    return np.arange(taps) - (taps - 1) / 2


def warn_if_unresolved(name: str, highest: float, taps: int, fs: float) -> None:
    """Warn if even the `highest` frequency of a design is, to so few taps, the same as 0 Hz."""
    if fs > 2 and highest * taps / fs < (0.1 if highest <= 1 else 0.02):
        check.warn(
            f"{taps} taps at fs={fs:g} cannot tell {highest:g} from 0 Hz; give {name} in the "
            "units of fs, not in kHz or as a fraction of Nyquist, or use far more taps"
        )


def forced_nulls(taps: int, antisymmetric: bool) -> list[float]:
    """The frequencies, in cycles per sample, at which symmetry alone makes the gain zero."""
    return [0.0] * antisymmetric + [0.5] * (antisymmetric == (taps % 2 == 1))


def null_error(taps: int, antisymmetric: bool, f: float) -> ValueError:
    """The refusal of a gain at one of the `forced_nulls`."""
    kind = "an antisymmetric" if antisymmetric else "a symmetric"
    cure = "start the band above 0" if f == 0 else f"use taps={taps + 1}, or ask for 0 there"
    return ValueError(
        f"{kind} filter with taps={taps} has no gain at {'fs/2' if f else '0 Hz'}: {cure}"
    )
