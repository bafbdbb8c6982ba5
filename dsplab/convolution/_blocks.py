"""Convolution of a signal that arrives in pieces."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import like, next_block, own_rate
from dsplab.convolution._sum import full_convolution, taps_of


class OverlapAdd:
    """An FIR filter with the taps `h`, for an input that arrives in blocks.

    Blocks may have any lengths: unequal, shorter than the filter, or zero. The outputs of
    `process`, followed by that of `flush`, join up to ``convolve(h, x)``.
    """

    _tail: Array
    _started: bool
    _fs: float | None

    def __init__(self, h: ArrayLike) -> None:
        self._taps = taps_of(h).copy()
        self._taps_fs = own_rate(h)
        self.reset()

    @property
    def tail(self) -> Array:
        """The ``len(h) - 1`` partial sums that earlier blocks owe to the coming outputs."""
        return self._tail.copy()

    def process(self, block: ArrayLike) -> Any:
        """The next ``len(block)`` outputs. Every block must have the same channels and rate."""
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
        """The last ``len(h) - 1`` outputs, as an array. The filter is then at rest again."""
        tail = self._tail
        self.reset()
        return tail

    def reset(self) -> None:
        """Forget the signal so far."""
        self._tail = np.zeros(len(self._taps) - 1, self._taps.dtype)
        self._started = False
        self._fs = self._taps_fs
