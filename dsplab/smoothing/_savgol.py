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

    Their dot product with `length` samples (an odd number, up to 20,001) is the `derivative`, per
    sample, of the polynomial of `degree` (up to 100) that fits them best, at `position` samples
    from the middle. Reverse them to get an impulse response.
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

    The output lines up with `x`, with no delay. Near each end it comes from the fit to the first
    or last `length` samples. A `derivative` is per unit of time; `fs` defaults to the rate of a
    Signal, or to 1. The limits are those of `savgol_weights`.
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

    `gram` is ``F = SᵀS``. Column i of `coefficients`, ``G = S·F⁻¹``, gives the fit's coefficient
    of ``m**i``. Column ``M + m`` of `projection`, ``B = G·Sᵀ``, gives the fit's value at m.
    """

    gram: Array
    coefficients: Array
    projection: Array


def savgol_matrices(length: int, degree: int) -> SavgolMatrices:
    """F, G and B for a window of ``length = 2M + 1`` samples, up to 2,001, and `degree` up to 50.

    G and B are found without inverting F, which is too ill-conditioned for that.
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
