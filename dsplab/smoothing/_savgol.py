"""Savitzky-Golay filters, from polynomials that are orthonormal over the window.

The powers of the sample index are so nearly parallel that solving with them loses every digit at
modest sizes. In an orthonormal basis the fit is a projection, and nothing has to be solved.
"""

import math
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like, rate_of, samples_of

_LONGEST = 20_001
_LONGEST_MATRIX = 2001
_HIGHEST_DEGREE = 100


def _sizes(length: int, degree: int, longest: int = _LONGEST) -> tuple[int, int]:
    length = check.integer("length", length, 1, longest)
    if length % 2 == 0:
        raise ValueError(
            f"length must be odd, so that the window has a middle sample: use {length - 1} or "
            f"{length + 1}, not {length}"
        )
    return length, check.integer("degree", degree, 0, min(length - 1, _HIGHEST_DEGREE))


def _basis(length: int, degree: int) -> tuple[Array, Array]:
    """Row k holds p_k over the window, and ``m·p_k = norms[k+1]·p_(k+1) + norms[k]·p_(k-1)``."""
    m = np.arange(length) - length // 2
    rows, norms = np.zeros((degree + 1, length)), np.zeros(degree + 1)
    rows[0] = length**-0.5
    for k in range(1, degree + 1):
        row = m * rows[k - 1]
        for _ in range(2):  # the second pass removes the round-off of the first
            row -= (rows[:k] @ row) @ rows[:k]
        norms[k] = np.linalg.norm(row)
        rows[k] = row / norms[k]
    return rows, norms


def _differentiated(values: Array, norms: Array, m: Array, derivative: int) -> Array:
    """Derivatives of the basis at the places `m`, from its `values` there and its recurrence."""
    for order in range(1, derivative + 1):
        lower, values = values, np.zeros_like(values)
        for k in range(order, len(values)):
            before = norms[k - 1] * values[k - 2] if k > 1 else 0
            values[k] = (m * values[k - 1] + order * lower[k - 1] - before) / norms[k]
    return values


def savgol_weights(length: int, degree: int, *, derivative: int = 0, position: int = 0) -> Array:
    """The weights, oldest sample first, that evaluate a least-squares polynomial fit.

    Parameters
    ----------
    length
        The window, an odd number of samples up to 20,001.
    degree
        That of the polynomial, below `length` and at most 100.
    derivative
        Which derivative of the fit, per sample, from 0 to `degree`.
    position
        Where it is evaluated, in samples from the middle of the window.

    Returns
    -------
    Array
        `length` weights for a dot product. Reverse them to get an impulse response.

    See Also
    --------
    scipy.signal.savgol_coeffs : The same with ``use="dot"``; its ``pos`` counts from the oldest
        sample.

    Examples
    --------
    >>> from dsplab.smoothing import savgol_weights
    >>> (35 * savgol_weights(5, 2)).round(9).tolist()
    [-3.0, 12.0, 17.0, 12.0, -3.0]
    """
    length, degree = _sizes(length, degree)
    derivative = check.integer("derivative", derivative, 0, degree)
    m = np.array([check.integer("position", position, -(length // 2), length // 2)])
    rows, norms = _basis(length, degree)
    return _differentiated(rows[:, m + length // 2], norms, m, derivative)[:, 0] @ rows


@overload
def savgol(
    x: Signal, length: int, degree: int, *, derivative: int = 0, fs: float | None = None
) -> Signal: ...
@overload
def savgol(
    x: ArrayLike, length: int, degree: int, *, derivative: int = 0, fs: float | None = None
) -> Array: ...
def savgol(
    x: ArrayLike | Signal, length: int, degree: int, *, derivative: int = 0, fs: float | None = None
) -> Array | Signal:
    """Smooth or differentiate `x` by fitting a polynomial to `length` samples round each one.

    Near each end the output comes from the fit to the first or last `length` samples.

    Parameters
    ----------
    x
        Real or complex samples, or a `Signal`, of at least `length` frames.
    length
        The window, an odd number of samples up to 20,001.
    degree
        That of the polynomial, below `length` and at most 100.
    derivative
        Which derivative of the fit, per unit of time, from 0 to `degree`.
    fs
        The sampling rate: by default that of a Signal, or 1.

    Returns
    -------
    Array or Signal
        Like `x`, and lined up with it.

    See Also
    --------
    scipy.signal.savgol_filter : The same with ``axis=0`` and ``delta=1/fs``.

    Examples
    --------
    >>> from dsplab.smoothing import savgol
    >>> savgol([1, 4, 9, 16, 25, 36], 5, 2, derivative=1).round(9).tolist()
    [2.0, 4.0, 6.0, 8.0, 10.0, 12.0]
    """
    from scipy.signal import convolve

    fs = rate_of(x, fs)
    samples = samples_of(x, fs=fs, allow_complex=True)
    length, degree = _sizes(length, degree, min(len(samples), _LONGEST))
    derivative = check.integer("derivative", derivative, 0, degree)
    half = length // 2
    rows, norms = _basis(length, degree)
    read = _differentiated(rows, norms, np.arange(-half, half + 1), derivative).T
    taps = (read[half] @ rows)[::-1]
    channels = samples.reshape(len(samples), -1)
    with np.errstate(over="ignore", invalid="ignore"):
        start = read[:half] @ (rows @ channels[:length])
        middle = np.column_stack([convolve(channel, taps, "valid") for channel in channels.T])
        end = read[half + 1 :] @ (rows @ channels[-length:])
        y = np.vstack([start, middle, end]) * np.float64(fs) ** derivative
    if not np.isfinite(y).all():
        raise ValueError("the result overflows; use a smaller x, fs or derivative")
    return like(x, y.reshape(samples.shape))


class SavgolMatrices(NamedTuple):
    """The matrices of the fit, where column i of S holds ``m**i`` for m from -M to M.

    Attributes
    ----------
    gram
        ``F = SᵀS``.
    coefficients
        ``G = S·F⁻¹``, whose column i gives the fit's coefficient of ``m**i``.
    projection
        ``B = G·Sᵀ``, whose column ``M + m`` gives the fit's value at m.

    Examples
    --------
    >>> from dsplab.smoothing import savgol_matrices
    >>> savgol_matrices(5, 1).gram.tolist()
    [[5.0, 0.0], [0.0, 10.0]]
    """

    gram: Array
    coefficients: Array
    projection: Array


def savgol_matrices(length: int, degree: int) -> SavgolMatrices:
    """The matrices F, G and B of a least-squares polynomial fit.

    The example is the plain algorithm. At larger sizes F is too ill-conditioned to invert, so this
    function finds G and B without doing so.

    Parameters
    ----------
    length
        The window, ``2M + 1`` samples, up to 2,001.
    degree
        That of the polynomial, below `length` and at most 50.

    Returns
    -------
    SavgolMatrices
        F, G and B.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.smoothing import savgol_matrices
    >>> S = np.vander(np.arange(-3, 4), 3, increasing=True)
    >>> F = S.T @ S
    >>> G = S @ np.linalg.inv(F)
    >>> B = G @ S.T
    >>> all(map(np.allclose, savgol_matrices(7, 2), (F, G, B)))
    True
    """
    length, degree = _sizes(length, check.integer("degree", degree, 0, 50), _LONGEST_MATRIX)
    half = length // 2
    powers = np.vander(np.arange(-half, half + 1.0), degree + 1, increasing=True)
    rows, norms = _basis(length, degree)
    taylor = [
        _differentiated(rows[:, [half]], norms, np.zeros(1), i) / float(math.factorial(i))
        for i in range(degree + 1)
    ]
    gram = powers.T @ powers
    gram[::2, 1::2] = gram[1::2, ::2] = 0  # odd powers sum to zero, whatever the round-off
    return SavgolMatrices(gram, rows.T @ np.hstack(taylor), rows.T @ rows)
