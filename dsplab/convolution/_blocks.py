"""Convolution of a signal that arrives in pieces."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._signal import Signal, like, next_block, own_rate
from dsplab.convolution._sum import causal_taps, full_convolution, stated_rate


class OverlapAdd:
    """An FIR filter with the taps `h`, for an input that arrives in blocks.

    Blocks may have any lengths: unequal, shorter than the filter, or zero. The outputs of
    `process`, followed by that of `flush`, join up to ``convolve(h, x)``.

    Parameters
    ----------
    h
        Real or complex taps, or an FIR Filter. Signals must be at the Filter's rate.

    See Also
    --------
    scipy.signal.oaconvolve : The same method, on a whole signal at once.

    Examples
    --------
    >>> from dsplab.convolution import OverlapAdd
    >>> stream = OverlapAdd([1, 1])
    >>> stream.process([1, 2]).tolist(), stream.tail.tolist()
    ([1.0, 3.0], [2.0])
    >>> stream.process([3]).tolist(), stream.flush().tolist()
    ([5.0], [3.0])
    >>> stream.reset()
    """

    _tail: Array
    _started: bool
    _fs: float | None

    def __init__(self, h: ArrayLike | Filter) -> None:
        self._taps = causal_taps(h).copy()
        self._taps_fs = stated_rate(h)
        self.reset()

    @property
    def tail(self) -> Array:
        """The ``len(h) - 1`` partial sums that earlier blocks owe to the coming outputs."""
        return self._tail.copy()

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
        frame = self._tail.shape[1:] if self._started else None
        samples = next_block(block, frame, fs=self._fs, allow_complex=True)
        if len(samples) == 0:
            return samples
        summed = full_convolution(self._taps, samples)
        if self._started:
            summed = summed.astype(np.result_type(summed, self._tail), copy=False)
            with np.errstate(over="ignore"):
                summed[: len(self._tail)] += self._tail
            check.array("the output for this block", summed, allow_complex=True)
        output = like(block, summed[: len(samples)])
        self._tail, self._started = summed[len(samples) :].copy(), True
        self._fs = own_rate(block) or self._fs
        return output

    def flush(self) -> Array:
        """End the signal. The filter is then at rest again.

        Returns
        -------
        Array
            The last ``len(h) - 1`` outputs.
        """
        tail = self._tail
        self.reset()
        return tail

    def reset(self) -> None:
        """Forget the signal so far."""
        self._tail = np.zeros(len(self._taps) - 1, self._taps.dtype)
        self._started = False
        self._fs = self._taps_fs

    def __repr__(self) -> str:
        return f"OverlapAdd({len(self._taps)} taps)"
