"""The convolution sum, its terms and its limits."""

from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._signal import Signal, like, own_rate, samples_of
from dsplab.convolution._sequence import Sequence

_MOST_DIRECT_PRODUCTS = 10**6
_MOST_DIRECT_TAPS = 256
_MOST_TABLE_ENTRIES = 10**7
_OVERFLOW = "h and x are so large that their convolution overflows; scale them down"


def stated_rate(h: object) -> float | None:
    """The rate of a Filter or Signal; an array has none."""
    return h.fs if isinstance(h, Filter) else own_rate(h)


def warn_if_origin_is_lost(name: str, x: object) -> None:
    """Warn of a Sequence that is about to be read as though it began at n = 0."""
    if isinstance(x, Sequence) and x.start != 0:
        check.warn(
            f"{name} starts at n = {x.start}, but is read as starting at 0; "
            f"pass {name}.values if that is meant"
        )


def causal_taps(h: ArrayLike | Filter) -> Array:
    """The checked taps of a filter whose first tap stands at n = 0."""
    if isinstance(h, Sequence) and h.start != 0:
        raise ValueError(f"h must start at n = 0, not {h.start}; h.delayed({-h.start}) does")
    return taps_of(h, allow_complex=True)


def _pair(h: ArrayLike | Filter, x: ArrayLike | Filter) -> tuple[Array, Array]:
    """One channel of each, at one rate."""
    _check_rates(h, x)
    return taps_of(h, allow_complex=True), taps_of(x, "x", allow_complex=True)


def _check_rates(h: object, x: object) -> None:
    first, second = stated_rate(h), stated_rate(x)
    if first and second and not check.same_rate(first, second):
        of_h, of_x = check.distinct(first, second)
        raise ValueError(
            f"x is at fs={of_x}, but h is at fs={of_h}; make h with fs={of_x}, or resample x"
        )


def full_convolution(taps: Array, samples: Array) -> Array:
    """Every output of checked, non-empty arrays, channel by channel."""
    if samples.ndim == 2:
        return np.column_stack([full_convolution(taps, channel) for channel in samples.T])
    shorter, longer = sorted((len(taps), len(samples)))
    with np.errstate(over="ignore", invalid="ignore"):
        if shorter <= _MOST_DIRECT_TAPS or shorter * longer <= _MOST_DIRECT_PRODUCTS:
            return check.finite(np.convolve(taps, samples), _OVERFLOW)
        from scipy.signal import oaconvolve

        return check.finite(oaconvolve(taps, samples), _OVERFLOW)


@overload
def convolve(h: Sequence, x: ArrayLike | Filter) -> Sequence: ...
@overload
def convolve(h: ArrayLike | Filter, x: Sequence) -> Sequence: ...
@overload
def convolve(h: ArrayLike | Filter, x: Signal) -> Signal: ...
@overload
def convolve(h: ArrayLike | Filter, x: ArrayLike | Filter) -> Array: ...
def convolve(h: ArrayLike | Filter, x: ArrayLike | Filter) -> Array | Signal | Sequence:
    """The convolution sum ``y[n] = sum(h[m] * x[n - m])``.

    Long inputs go through the FFT, which changes only the round-off. The example under
    `summation_range` writes the sum out.

    Parameters
    ----------
    h
        Real or complex taps, a `Sequence`, or an FIR Filter. A Signal `x` must be at the Filter's
        rate.
    x
        Samples, a Signal or a `Sequence`. Without a Sequence, it may have several channels.

    Returns
    -------
    Sequence, Signal or Array
        All ``len(h) + len(x) - 1`` samples. If either argument is a Sequence so is the result,
        which starts at the sum of the two starts; an array starts at 0. Otherwise a Signal `x`
        gives a Signal.

    See Also
    --------
    numpy.convolve : The same for two plain arrays of one channel.

    Examples
    --------
    >>> from dsplab.convolution import Sequence, convolve
    >>> convolve([1, -1], [1, 4, 9]).tolist()
    [1.0, 3.0, 5.0, -9.0]
    >>> convolve(Sequence([1, -1], start=-1), [1, 4, 9])
    Sequence([1, 3, 5, -9], start=-1)
    """
    if isinstance(h, Sequence) or isinstance(x, Sequence):
        start = sum(each.start for each in (h, x) if isinstance(each, Sequence))
        return Sequence(full_convolution(*_pair(h, x)), start)
    if isinstance(x, Filter):
        return full_convolution(*_pair(h, x))
    taps = taps_of(h, allow_complex=not isinstance(x, Signal))
    _check_rates(h, x)
    samples = samples_of(x, allow_complex=True)
    return like(x, full_convolution(taps, samples))


def copies(h: ArrayLike | Filter, x: ArrayLike) -> Array:
    """One row for each input sample: the delayed and scaled response ``x[m] * h[n - m]``.

    Parameters
    ----------
    h
        Taps, or an FIR Filter.
    x
        One channel of samples.

    Returns
    -------
    Array
        Up to ten million entries, shaped ``(len(x), len(x) + len(h) - 1)``. The columns add up to
        ``convolve(h, x)``.

    Examples
    --------
    >>> from dsplab.convolution import copies
    >>> copies([1, 2], [1, 10]).tolist()
    [[1.0, 2.0, 0.0], [0.0, 10.0, 20.0]]
    """
    taps, samples = _pair(h, x)
    warn_if_origin_is_lost("h", h)
    warn_if_origin_is_lost("x", x)
    shape = len(samples), len(samples) + len(taps) - 1
    if shape[0] * shape[1] > _MOST_TABLE_ENTRIES:
        raise ValueError(
            f"h and x must give a table of at most {_MOST_TABLE_ENTRIES} entries, "
            f"not {shape[0]} by {shape[1]}; use an excerpt"
        )
    rows = np.zeros(shape, np.result_type(taps, samples))
    m = np.arange(len(samples))[:, None]
    with np.errstate(over="ignore", invalid="ignore"):
        rows[m, m + np.arange(len(taps))] = np.outer(samples, taps) + 0.0
    return check.finite(rows, _OVERFLOW)


def summation_range(n: int, *, order: int, length: int) -> range:
    """The m for which both ``h[m]`` and ``x[n - m]`` exist.

    Parameters
    ----------
    n
        The time of the output, in samples.
    order
        The number of taps, less one.
    length
        The number of input samples.

    Returns
    -------
    range
        Empty where there is no output.

    Examples
    --------
    >>> from dsplab.convolution import summation_range
    >>> h, x = [1, -1], [1, 4, 9]
    >>> [sum(h[m] * x[n - m] for m in summation_range(n, order=1, length=3)) for n in range(4)]
    [1, 3, 5, -9]
    """
    n, order = check.integer("n", n), check.integer("order", order, 0)
    return range(max(0, n - check.integer("length", length, 1) + 1), min(n, order) + 1)


class Regions(NamedTuple):
    """The output times of an FIR filter, in three parts.

    Attributes
    ----------
    on
        The input-on transient, while the delay line fills.
    steady
        The steady state.
    off
        The input-off transient, after the input has ended.

    Examples
    --------
    >>> from dsplab.convolution import regions
    >>> list(regions(order=2, length=5).off)
    [5, 6]
    """

    on: range
    steady: range
    off: range


def regions(*, order: int, length: int) -> Regions:
    """Divide the output times of an FIR filter that is fed `length` samples, starting at n = 0.

    In the steady state every tap rests on an input sample. An input of at most `order` samples
    never gets there: `steady` is empty, and the input-off transient begins when the input ends.

    Parameters
    ----------
    order
        The number of taps, less one.
    length
        The number of input samples.

    Returns
    -------
    Regions
        Three ranges, which together run from 0 to ``length + order - 1``.

    Examples
    --------
    >>> from dsplab.convolution import regions
    >>> regions(order=2, length=5)
    Regions(on=range(0, 2), steady=range(2, 5), off=range(5, 7))
    """
    order, length = check.integer("order", order, 0), check.integer("length", length, 1)
    filled = min(order, length)
    return Regions(range(filled), range(filled, length), range(length, length + order))
