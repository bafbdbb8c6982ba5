"""Filtering by multiplying DFTs."""

from typing import overload

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._signal import Signal, like, next_block, own_rate
from dsplab.convolution._sum import causal_taps, stated_rate, warn_if_origin_is_lost
from dsplab.spectrum._dft import wrapped
from dsplab.spectrum._dtft import bounded, check_scale
from dsplab.spectrum._fft import fft_cost, stage_count

_LARGEST_FFT = 1 << 24
_BLOCK = 1 << 17  # samples transformed at once
_OVERFLOW = "the result overflows at this scale of {}; rescale them"


def _taps(h: ArrayLike | Filter) -> Array:
    return bounded(causal_taps(h), "h", allow_complex=True)


@overload
def circular_convolve(h: ArrayLike | Filter, x: Signal, size: int) -> Signal: ...
@overload
def circular_convolve(h: ArrayLike | Filter, x: ArrayLike, size: int) -> Array: ...
def circular_convolve(h: ArrayLike | Filter, x: ArrayLike, size: int) -> Array | Signal:
    """The inverse DFT of ``dft(h, size) * dft(x, size)``: the linear convolution, wrapped.

    Parameters
    ----------
    h
        Taps, or an FIR Filter. A Signal `x` must be at the Filter's rate.
    x
        Real or complex samples, or a Signal. Both inputs may be longer than `size`.
    size
        The points of the DFTs. From ``len(h) + len(x) - 1`` up, nothing wraps.

    Returns
    -------
    Signal or Array
        `size` frames. A Signal gives a Signal.

    Examples
    --------
    >>> from dsplab.spectrum import circular_convolve
    >>> circular_convolve([1, 1], [1, 2, 3], 3).round(9).tolist()  # 1, 3, 5, 3, wrapped
    [4.0, 3.0, 5.0]
    """
    taps = _taps(h)
    samples = bounded(x, fs=stated_rate(h), allow_complex=True)
    warn_if_origin_is_lost("x", x)
    with np.errstate(over="ignore", invalid="ignore"):
        product = np.fft.fft(wrapped(taps, size)) * np.fft.fft(wrapped(samples, size).T)
        y = check.finite(np.fft.ifft(product).T, _OVERFLOW.format("h and x"))
    return like(x, y if np.iscomplexobj(taps) or np.iscomplexobj(samples) else y.real)


def estimate_response(x: ArrayLike, y: ArrayLike, size: int) -> Array:
    """The impulse response, wrapped to `size` samples, of the filter that turned `x` into `y`.

    This is the inverse DFT of ``dft(y, size) / dft(x, size)``. It is refused where a bin of `x` is
    empty, because `y` says nothing about the filter there.

    Parameters
    ----------
    x
        The input, of one channel.
    y
        The output, which must run on until it has died away.
    size
        The points of the DFTs.

    Returns
    -------
    Array
        `size` samples, with a column for each channel of `y`.

    See Also
    --------
    scipy.signal.deconvolve : By long division, without wrapping.

    Examples
    --------
    >>> from dsplab.spectrum import estimate_response
    >>> estimate_response([2, 1], [2, 7, 3], 2).round(9).tolist()
    [1.0, 3.0]
    """
    sent = bounded(check.vector("x", x, allow_complex=True), allow_complex=True)
    received = bounded(y, "y", fs=own_rate(x), allow_complex=True)
    warn_if_origin_is_lost("x", x)
    warn_if_origin_is_lost("y", y)
    bins = np.fft.fft(wrapped(sent, size))
    empty = np.flatnonzero(np.abs(bins) <= 1e-13 * np.abs(sent).sum())
    if len(empty):
        raise ValueError(
            f"x must have energy in every bin, but its DFT is zero at bin {empty[0]} of {size}; "
            "use another size, or an input such as noise or a sweep"
        )
    with np.errstate(over="ignore", invalid="ignore"):
        h = check.finite(
            np.fft.ifft(np.fft.fft(wrapped(received, size).T) / bins).T, _OVERFLOW.format("x and y")
        )
    return h if np.iscomplexobj(sent) or np.iscomplexobj(received) else h.real


def block_cost(order: int, size: int) -> float:
    """Complex multiplications per output for overlap-add or overlap-save with FFTs of `size`.

    Parameters
    ----------
    order
        The filter's order. Direct convolution takes ``order + 1`` multiplications.
    size
        The points of each FFT: a power of two above `order`.

    Returns
    -------
    float
        The cost of two FFTs and one product, shared among ``size - order`` outputs.

    Examples
    --------
    >>> from dsplab.spectrum import block_cost
    >>> round(block_cost(100, 1024), 1)
    12.2
    """
    order = check.integer("order", order, 0)
    stage_count("size", check.integer("size", size, order + 1), 60)
    return (2 * fft_cost(size) + size) / (size - order)


def best_block_size(order: int) -> int:
    """The power of two with the lowest `block_cost` for a filter of this `order`.

    Parameters
    ----------
    order
        The number of taps, less one.

    Returns
    -------
    int
        The points of each FFT.

    Examples
    --------
    >>> from dsplab.spectrum import best_block_size
    >>> best_block_size(100)
    1024
    """
    least = check.integer("order", order, 0, 1 << 40).bit_length()
    return min((1 << bits for bits in range(least, least + 8)), key=lambda n: block_cost(order, n))


class OverlapSave:
    """An FIR filter run with FFTs on overlapping segments, for an input that arrives in blocks.

    Blocks may have any lengths, though those of ``size - len(h) + 1`` samples, or long ones, waste
    least. The outputs of `process`, followed by that of `flush`, join up to ``convolve(h, x)``.

    Parameters
    ----------
    h
        Real or complex taps, or an FIR Filter. Signals must be at the Filter's rate.
    size
        The points of each FFT, from ``len(h)`` to ``2**24``. The default is a power of two near the
        cheapest.

    See Also
    --------
    scipy.signal.oaconvolve : Overlap-add, on a whole signal at once.

    Examples
    --------
    >>> from dsplab.spectrum import OverlapSave
    >>> stream = OverlapSave([1, 1], size=4)
    >>> stream.process([1, 2, 3]).round(9).tolist(), stream.flush().round(9).tolist()
    ([1.0, 3.0, 5.0], [3.0])
    >>> stream.reset()
    """

    _saved: Array | None  # the last `order` inputs
    _fs: float | None

    def __init__(self, h: ArrayLike | Filter, *, size: int | None = None) -> None:
        from scipy import fft

        taps, self._taps_fs = _taps(h), stated_rate(h)
        self._order = check.integer("the length of h", len(taps), 1, _LARGEST_FFT // 2) - 1
        if size is None:
            size = min(max(best_block_size(self._order), 256), _LARGEST_FFT)
        self._size = check.integer("size", size, self._order + 1, _LARGEST_FFT)
        self._real = not np.iscomplexobj(taps)
        self._response = fft.fft(taps, self._size)
        self.reset()

    @overload
    def process(self, block: Signal) -> Signal: ...
    @overload
    def process(self, block: ArrayLike) -> Array: ...
    def process(self, block: ArrayLike) -> Array | Signal:
        """Filter the next block.

        Parameters
        ----------
        block
            Samples or a Signal, with the channels and rate of the blocks before it.

        Returns
        -------
        Signal or Array
            The next ``len(block)`` outputs. A Signal gives a Signal.
        """
        frame = None if self._saved is None else self._saved.shape[1:]
        samples = next_block(block, frame, fs=self._fs, allow_complex=True)
        if len(samples) == 0:
            return samples
        check_scale("block", samples)
        saved = np.zeros((self._order, *samples.shape[1:])) if self._saved is None else self._saved
        joined = np.concatenate([saved, samples])
        channels = [self._filter(channel) for channel in joined.reshape(len(joined), -1).T]
        output = like(
            block,
            check.finite(np.column_stack(channels), _OVERFLOW.format("h and x")).reshape(
                samples.shape
            ),
        )
        self._saved, self._fs = joined[len(samples) :].copy(), own_rate(block) or self._fs
        return output

    def flush(self) -> Array:
        """End the signal. The filter is then at rest again.

        Returns
        -------
        Array
            The last ``len(h) - 1`` outputs.
        """
        tail = self.process(np.zeros(self._order if self._saved is None else self._saved.shape))
        self.reset()
        return tail

    def reset(self) -> None:
        """Forget the signal so far."""
        self._saved = None
        self._fs = self._taps_fs

    def __repr__(self) -> str:
        return f"OverlapSave({self._order + 1} taps, size={self._size})"

    def _filter(self, joined: Array) -> Array:
        """The outputs for one channel, which starts with the `order` samples saved from before."""
        from scipy import fft

        size, order = self._size, self._order
        step, count = size - order, len(joined) - order
        segments = sliding_window_view(np.pad(joined, (0, -count % step)), size)[::step]
        real = self._real and not np.iscomplexobj(joined)
        forward, back = (fft.rfft, fft.irfft) if real else (fft.fft, fft.ifft)
        response = self._response[: size // 2 + 1] if real else self._response
        kept = np.empty((len(segments), step), float if real else complex)
        batch = max(1, _BLOCK // size)
        with np.errstate(over="ignore", invalid="ignore"):
            for start in range(0, len(segments), batch):
                some = slice(start, start + batch)
                kept[some] = back(forward(segments[some]) * response, size)[:, order:]
        return kept.ravel()[:count]
