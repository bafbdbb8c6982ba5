"""The radix-2 FFT by decimation in time, with its working shown."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.spectrum._dft import twiddles
from dsplab.spectrum._dtft import check_scale

_MOST_STAGES = 20


def stage_count(name: str, size: int, most: int = _MOST_STAGES) -> int:
    """The base-2 logarithm of a size that must be a power of two."""
    size = check.integer(name, size, 1, 1 << most)
    if size & (size - 1):
        raise ValueError(
            f"{name} must be a power of two, such as {1 << size.bit_length()}, not {size}"
        )
    return size.bit_length() - 1


def bit_reversed(size: int) -> Array:
    """The numbers 0 to ``size - 1``, each with its bits read backwards: the FFT's input order.

    Parameters
    ----------
    size
        The number of points, a power of two up to ``2**20``.

    Returns
    -------
    Array
        `size` whole numbers, for use as an index.

    Examples
    --------
    >>> from dsplab.spectrum import bit_reversed
    >>> bit_reversed(8).tolist()
    [0, 4, 2, 6, 1, 5, 3, 7]
    """
    order = np.zeros(1, int)
    for _ in range(stage_count("size", size)):
        order = np.concatenate([2 * order, 2 * order + 1])  # even samples first, then odd
    return order


class Butterflies(NamedTuple):
    """The butterflies of one stage, one to an entry.

    With a the value at index `upper`, b that at `lower`, and ``W = exp(-2πj/size)``, each puts
    ``a + b·W**power`` at `upper` and ``a - b·W**power`` at `lower`.

    Attributes
    ----------
    upper, lower
        The indices of each butterfly's two values.
    power
        The power of W that is its twiddle factor.

    Examples
    --------
    >>> from dsplab.spectrum import butterflies
    >>> butterflies(8, 3).power.tolist()
    [0, 1, 2, 3]
    """

    upper: Array
    lower: Array
    power: Array


def butterflies(size: int, stage: int) -> Butterflies:
    """The wiring of one stage of the FFT.

    Parameters
    ----------
    size
        The number of points, a power of two from 2 to ``2**20``.
    stage
        From 1 to ``log2(size)``. It makes DFTs of ``2**stage`` points.

    Returns
    -------
    Butterflies
        ``size/2`` of them.

    Examples
    --------
    >>> from dsplab.spectrum import butterflies
    >>> [each.tolist() for each in butterflies(8, 2)]
    [[0, 1, 4, 5], [2, 3, 6, 7], [0, 2, 0, 2]]
    """
    stages = stage_count("size", check.integer("size", size, 2))
    half = 1 << (check.integer("stage", stage, 1, stages) - 1)
    points = 1 << stages
    group, k = np.divmod(np.arange(points // 2), half)
    upper = 2 * half * group + k
    return Butterflies(upper, upper + half, k * (points // (2 * half)))


def fft_stages(x: ArrayLike, *, inverse: bool = False) -> Array:
    """The FFT of `x`, with one row for each stage. The last row is the DFT.

    Row 0 is `x` in bit-reversed order, and row s holds DFTs of ``2**s`` points side by side.

    Parameters
    ----------
    x
        Real or complex samples. Their number must be a power of two, up to ``2**20``.
    inverse
        Turn the twiddle factors the other way and halve every stage, so that the last row is the
        inverse DFT.

    Returns
    -------
    Array
        Complex values, shaped ``(log2(len(x)) + 1, len(x))``.

    See Also
    --------
    scipy.fft.fft : The last row alone, for any length.

    Examples
    --------
    >>> from dsplab.spectrum import fft_stages
    >>> fft_stages([1, 2, 3, 4]).real.round(9).tolist()
    [[1.0, 3.0, 2.0, 4.0], [4.0, -2.0, 6.0, -2.0], [10.0, -2.0, -2.0, -2.0]]
    """
    samples = check_scale("x", check.vector("x", x, allow_complex=True))
    size = len(samples)
    rows = np.empty((stage_count("the length of x", size) + 1, size), complex)
    rows[0] = samples[bit_reversed(size)]
    factors, scale = (twiddles(size).conj(), 0.5) if inverse else (twiddles(size), 1.0)
    for stage in range(1, len(rows)):
        upper, lower, power = butterflies(size, stage)
        a, turned = rows[stage - 1, upper], factors[power] * rows[stage - 1, lower]
        rows[stage, upper] = scale * (a + turned)
        rows[stage, lower] = scale * (a - turned)
    return rows


def fft_cost(size: int) -> int:
    """The complex multiplications of a radix-2 FFT, trivial ones too.

    Parameters
    ----------
    size
        The number of points, a power of two.

    Returns
    -------
    int
        ``(size/2)·log2(size)``.

    Examples
    --------
    >>> from dsplab.spectrum import fft_cost
    >>> fft_cost(1024), 1024**2
    (5120, 1048576)
    """
    stages = stage_count("size", size, 60)
    return (stages << stages) // 2
