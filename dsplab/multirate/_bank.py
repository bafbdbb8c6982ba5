"""The polyphase sum: as it is taught, and as matrix products so that BLAS does the work."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dsplab import _checks as check
from dsplab._checks import Array

MAX_VALUES = 2**27  # in any one result
_MAX_PRODUCTS = 2**40
_CHUNK = 2**15  # values handled at once, few enough to stay in the cache


def extended(x: Array, start: int, stop: int, edges: str) -> Array:
    """``x[start:stop]``, continued beyond both ends as `edges` says."""
    if start >= 0 and stop <= len(x):
        return x[start:stop]
    if edges == "wrap":
        return x[np.arange(start, stop) % len(x)]
    result = np.empty((stop - start, *x.shape[1:]), x.dtype)
    head, tail = max(-start, 0), max(len(x) - start, 0)
    result[:head], result[tail:] = (0, 0) if edges == "zero" else (x[0], x[-1])
    result[head:tail] = x[max(start, 0) : max(stop, 0)]
    return result


def polyphase_sum(x: Array, taps: Array, up: int, down: int, tick: int, count: int) -> Array:
    """What a `Bank` computes, one output at a time, for a signal that is zero beyond its ends."""
    y = np.zeros((count, *x.shape[1:]), x.dtype)
    for m in range(count):
        newest, phase = divmod(tick + m * down, up)
        for age, tap in enumerate(taps[phase::up]):
            if 0 <= newest - age < len(x):
                y[m] += tap * x[newest - age]
    return y


class Converter(ABC):
    """Computes ``y[m] = Σ x[n]·taps[tick + m·down - n·up]``."""

    up: int
    down: int
    length: int  # of the taps
    depth: int  # inputs that one output reads

    def run(self, x: Array, tick: int, count: int, edges: str) -> Array:
        """The first `count` outputs for the samples `x`, which may be complex."""
        channels = math.prod(x.shape[1:])
        if count * channels > MAX_VALUES or count * channels * self.depth > _MAX_PRODUCTS:
            raise ValueError(
                f"x is too long for this change of rate: {count * channels} outputs of "
                f"{self.depth} products each (at most 2**27 outputs and 2**40 products); "
                "take an excerpt, or feed a Resampler shorter blocks"
            )
        if count == 0:
            return np.zeros((0, *x.shape[1:]), x.dtype)
        columns = x.reshape(len(x), channels)
        if x.dtype.kind == "c":
            columns = np.ascontiguousarray(columns).view(float)
        with np.errstate(over="ignore", invalid="ignore"):
            y = self._run_real(columns, tick, count, edges)
        check.finite(y, "x and taps are so large that the output overflows; scale them")
        return y.view(x.dtype).reshape(count, *x.shape[1:])

    @abstractmethod
    def _run_real(self, x: Array, tick: int, count: int, edges: str) -> Array: ...


class Bank(Converter):
    """`polyphase_sum`, made fast.

    Neighbouring outputs read almost the same inputs, so a group of them is one window of the
    input times one banded matrix. The matrices repeat every `up` outputs.
    """

    def __init__(self, taps: Array, up: int, down: int) -> None:
        self.up, self.down = up, down
        self.length, self.depth = len(taps), math.ceil(len(taps) / up)
        # Wider groups suit BLAS, but multiply more zeros and need more memory.
        widest = min(max(len(taps) // 2, 32 * up) // down, 2**22 // self.depth)
        self._group = max(1, min(widest, 32))
        self._margin = self._group * down + up
        self._padded = np.zeros(len(taps) + 2 * self._margin)
        self._padded[self._margin : -self._margin] = taps

    def _matrices(self, tick: int, count: int) -> Iterator[tuple[slice, int, Array]]:
        """For each group among `count` outputs: which they are, their first input, the matrix."""
        size = math.ceil(count / math.ceil(count / self._group))
        for first in range(0, count, size):
            width, at = min(size, count - first), tick + first * self.down
            oldest = at // self.up - self.depth + 1
            span = (at + (width - 1) * self.down) // self.up - oldest + 1
            corner = self._margin + at - oldest * self.up
            steps = (-8 * self.up, 8 * self.down)
            matrix: Array = np.ndarray((span, width), float, self._padded, 8 * corner, steps)
            yield slice(first, first + width), oldest, matrix.copy()

    def _run_real(self, x: Array, tick: int, count: int, edges: str) -> Array:
        periods = max(1, self._group // self.up)
        outputs, hop = min(periods * self.up, count), periods * self.down  # in each row
        groups = list(self._matrices(tick, outputs))
        start, stop = groups[0][1], groups[-1][1] + len(groups[-1][2])
        y = np.empty((math.ceil(count / outputs), outputs, x.shape[1]))
        rows = max(32, _CHUNK // (stop - start))
        for row in range(0, len(y), rows):
            target = y[row : row + rows]
            piece = extended(x, start + row * hop, stop + (row + len(target) - 1) * hop, edges)
            for channel in range(x.shape[1]):
                samples = np.ascontiguousarray(piece[:, channel])
                windows = sliding_window_view(samples, stop - start)[::hop]
                windows = np.ascontiguousarray(windows)  # BLAS cannot take overlapping rows
                result = target[..., 0] if x.shape[1] == 1 else np.empty(target.shape[:2])
                for which, oldest, matrix in groups:
                    inputs = windows[:, oldest - start : oldest - start + len(matrix)]
                    np.matmul(inputs, matrix, out=result[:, which])
                if x.shape[1] > 1:
                    target[..., channel] = result
        return y.reshape(-1, x.shape[1])[:count]
