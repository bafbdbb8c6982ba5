"""A filter at work on a signal that arrives in blocks."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab._checks import Array
from dsplab._filter._running import Step
from dsplab._signal import Signal, like, next_block


class FilterStream:
    """What `Filter.stream` returns: a filter's delays, kept from one block to the next.

    A copy carries on from the same point, independently.
    """

    def __init__(self, steps: Sequence[Step], fs: float, is_real: bool, description: str) -> None:
        self._steps, self._fs, self._is_real, self._description = steps, fs, is_real, description
        self.reset()

    def reset(self) -> None:
        """Forget the past, so that the next block starts from rest and may have other channels."""
        self._frame: tuple[int, ...] | None = None
        self._states: list[Array] = []

    @overload
    def process(self, block: Signal) -> Signal: ...
    @overload
    def process(self, block: ArrayLike) -> Array: ...
    def process(self, block: ArrayLike | Signal) -> Array | Signal:
        """The next outputs. Joined up, they are what `Filter.apply` gives for the whole input.

        Parameters
        ----------
        block
            The next samples, of any length, even 0, with the channels of those before them.
            A Signal must be at the filter's rate.

        Returns
        -------
        Array or Signal
            Of the same kind and shape as `block`.
        """
        from scipy.signal import lfilter, sosfilt

        y = next_block(block, self._frame, fs=self._fs, allow_complex=True)
        if isinstance(block, Signal) and not self._is_real:
            raise ValueError("a complex filter cannot return a Signal; pass block.samples")
        if len(y) == 0:
            return y
        before = self._states or [_at_rest(step, y.shape[1:]) for step in self._steps]
        after = []
        with np.errstate(over="ignore", invalid="ignore"):
            for step, state in zip(self._steps, before, strict=True):
                if isinstance(step, tuple):
                    y, state = lfilter(*step, y, axis=0, zi=state)
                else:
                    y, state = sosfilt(step, y, axis=0, zi=state)
                after.append(state)
        if not np.isfinite(y).all():
            raise ValueError("the output overflows: the filter is unstable, or block is too large")
        self._frame, self._states = y.shape[1:], after
        return like(block, y)

    def __repr__(self) -> str:
        return f"FilterStream({self._description}, {'running' if self._states else 'at rest'})"


def _at_rest(step: Step, frame: tuple[int, ...]) -> Array:
    delays = (max(map(len, step)) - 1,) if isinstance(step, tuple) else (len(step), 2)
    return np.zeros((*delays, *frame))
