"""Two ways to remember past samples, open to inspection one sample at a time."""

import math
from abc import ABC, abstractmethod

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array

_HIGHEST_ORDER = 10**7


class _DelayLine(ABC):
    def __init__(self, order: int) -> None:
        self._memory = np.zeros(check.integer("order", order, 0, _HIGHEST_ORDER) + 1)
        self._newest = 0
        self._writes = 0

    @property
    def memory(self) -> Array:
        """A copy of the ``order + 1`` slots, in the order of their addresses."""
        return self._memory.copy()

    @property
    def state(self) -> Array:
        """``x[n], x[n-1], …, x[n-order]``, where ``x[n]`` is the sample pushed last."""
        return np.roll(self._memory, -self._newest)

    @property
    def writes(self) -> int:
        """How many times a slot has been written."""
        return self._writes

    def tap(self, delay: int) -> float:
        """Read a past sample.

        Parameters
        ----------
        delay
            In samples, from 0 to the order.

        Returns
        -------
        float
            ``x[n - delay]``.
        """
        slots = len(self._memory)
        return float(
            self._memory[(self._newest + check.integer("delay", delay, 0, slots - 1)) % slots]
        )

    def push(self, sample: float) -> None:
        """Forget the oldest sample, and store a new one.

        Parameters
        ----------
        sample
            One real number.
        """
        value = check.number("sample", sample)
        self._make_room()
        self._memory[self._newest] = value
        self._writes += 1

    def __repr__(self) -> str:
        return f"{type(self).__name__}(order={len(self._memory) - 1})"

    @abstractmethod
    def _make_room(self) -> None: ...


class ShiftRegister(_DelayLine):
    """A delay line that moves every sample along at each `push`.

    Parameters
    ----------
    order
        The number of delays, up to ten million.

    Examples
    --------
    >>> from dsplab.convolution import ShiftRegister
    >>> line = ShiftRegister(2)
    >>> for sample in (1, 2, 3, 4):
    ...     line.push(sample)
    >>> line.memory.tolist(), line.tap(2), line.writes
    ([4.0, 3.0, 2.0], 2.0, 12)
    """

    def _make_room(self) -> None:
        self._memory[1:] = self._memory[:-1]
        self._writes += len(self._memory) - 1


class CircularBuffer(_DelayLine):
    """A delay line that moves a pointer, and no samples.

    Parameters
    ----------
    order
        The number of delays, up to ten million.

    Examples
    --------
    >>> from dsplab.convolution import CircularBuffer
    >>> line = CircularBuffer(2)
    >>> for sample in (1, 2, 3):
    ...     line.push(sample)
    >>> line.memory.tolist(), line.pointer, line.tap(2), line.writes
    ([1.0, 3.0, 2.0], 1, 1.0, 3)
    """

    @property
    def pointer(self) -> int:
        """The slot of the newest sample. It goes backwards: 0, order, order − 1, …"""
        return self._newest

    def _make_room(self) -> None:
        self._newest = -self._writes % len(self._memory)


def tap_budget(
    instruction_rate: float, *, fs: float, per_tap: float = 1, overhead: float = 0
) -> int:
    """The most FIR taps that a processor can compute between one sample and the next.

    Parameters
    ----------
    instruction_rate
        Instructions a second.
    fs
        The sampling rate in hertz.
    per_tap
        Instructions spent on each tap.
    overhead
        Instructions spent on each sample besides.

    Returns
    -------
    int
        A number of taps; 0 if the overhead takes all the time.

    Examples
    --------
    >>> from dsplab.convolution import tap_budget
    >>> tap_budget(48e6, fs=48_000, per_tap=2, overhead=100)
    450
    """
    each = check.positive("instruction_rate", instruction_rate) / check.positive("fs", fs)
    taps = (each - check.number("overhead", overhead, 0)) / check.positive("per_tap", per_tap)
    # The nudge keeps a budget that rounding left just short of a whole tap.
    return math.floor(check.number("instruction_rate / fs", max(taps, 0) * (1 + 1e-14)))
