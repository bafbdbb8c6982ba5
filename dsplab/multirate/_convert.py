"""Conversion by a ratio of whole numbers, in one pass or block by block."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, next_block, own_rate, samples_of
from dsplab.multirate._bank import MAX_VALUES, Bank
from dsplab.multirate._taps import MAX_FACTOR, check_length, conversion_taps, factor


def rate_ratio(fs_in: float, fs_out: float) -> tuple[int, int]:
    """The smallest ``(up, down)`` with ``fs_out = fs_in*up/down``; each is at most ``2**20``."""
    exact = Fraction(check.positive("fs_out", fs_out)) / Fraction(check.positive("fs_in", fs_in))
    ratio = exact.limit_denominator(MAX_FACTOR)
    if ratio.numerator > MAX_FACTOR or abs(ratio / exact - 1) > 1e-15:
        raise ValueError(
            f"fs_out/fs_in must be a ratio of whole numbers up to {MAX_FACTOR}, but is "
            f"{fs_out!r}/{fs_in!r}; round the rates"
        )
    return ratio.numerator, ratio.denominator


def schedule(up: int, down: int) -> tuple[Array, Array]:
    """For each of `up` successive outputs, the input at or before it and the subfilter it uses.

    Output m stands at tick ``m*down = n*up + i`` of the fast clock. The pattern then repeats,
    `down` inputs later.
    """
    up = factor("up", up)
    return np.divmod(np.arange(up) * factor("down", down), up)


def _at_new_rate(x: Any, y: Array, up: int, down: int) -> Any:
    return Signal(y, x.fs * up / down) if isinstance(x, Signal) else y


def upsample(x: ArrayLike | Signal, up: int) -> Any:
    """`x` with ``up - 1`` zeros after each sample. Nothing is filtered, so every image remains."""
    samples, up = samples_of(x, allow_complex=True), factor("up", up)
    check.integer("up times the size of x", up * samples.size, high=MAX_VALUES)
    y = np.zeros((up * len(samples), *samples.shape[1:]), samples.dtype)
    y[::up] = samples
    return _at_new_rate(x, y, up, 1)


def _bank(up: int, down: int, taps: ArrayLike | None, delay: int | None) -> tuple[Bank, int]:
    """The checked filter, and the ticks of delay to remove."""
    up, down = factor("up", up), factor("down", down)
    if taps is None:
        up, down = rate_ratio(down, up)
        h = conversion_taps(up, down)
    else:
        h = check.vector("taps", taps)
        check_length(len(h), "use fewer taps")
    ticks = (len(h) - 1) // 2 if delay is None else check.integer("delay", delay, 0, len(h) - 1)
    return Bank(h, up, down), ticks


def resample(
    x: ArrayLike | Signal,
    up: int = 1,
    down: int = 1,
    *,
    taps: ArrayLike | None = None,
    edges: str = "hold",
    delay: int | None = None,
) -> Any:
    """`x` at ``up/down`` times its rate: ``ceil(len(x)*up/down)`` frames, the first at time 0.

    Interpolate with `up` alone and decimate with `down` alone. The result equals inserting
    zeros, filtering with `taps` and keeping one sample in `down`, but only the products that
    matter are formed.

    Without `taps`, the ratio is reduced (so ``resample(x, 48_000, 44_100)`` works) and the filter
    is `conversion_taps`: flat to 90% of the lower Nyquist frequency, and 80 dB down from there
    on. Taps of your own run at `up` times the input rate, and need a gain of `up`.

    `edges` says how `x` continues beyond its ends: "hold" repeats the end samples, "zero" is
    silence, and "wrap" is periodic. Choose "zero" for a modulator's bits, whose end samples say
    nothing of the signal.

    `delay` is the number of fast ticks by which the output is moved earlier: by default
    ``(len(taps) - 1)//2``, which centres a symmetric filter. With 0 the filter is causal.
    """
    samples = samples_of(x, allow_complex=True)
    check.one_of("edges", edges, ("hold", "zero", "wrap"))
    bank, ticks = _bank(up, down, taps, delay)
    y = bank.run(samples, ticks, -(-len(samples) * bank.up // bank.down), edges)
    return _at_new_rate(x, y, bank.up, bank.down)


class Resampler:
    """`resample` for an input that arrives in blocks of any lengths.

    The outputs of `process`, followed by that of `flush`, join up to the one-pass result. An
    output appears once the last input that it needs has come, so the first blocks may yield
    nothing; for that reason the results are always arrays. `edges` is "hold" or "zero".
    """

    def __init__(
        self,
        up: int = 1,
        down: int = 1,
        *,
        taps: ArrayLike | None = None,
        edges: str = "hold",
        delay: int | None = None,
    ) -> None:
        self._edges = check.one_of("edges", edges, ("hold", "zero"))
        self._bank, self._delay = _bank(up, down, taps, delay)
        self.reset()

    def reset(self) -> None:
        """Forget the signal so far."""
        self._line: Array = np.zeros(self._bank.depth)
        self._taken = self._given = 0
        self._fs: float | None = None

    @property
    def latency(self) -> float:
        """How far the output lags behind the input, in input samples."""
        return self._delay / self._bank.up

    @property
    def state(self) -> Array:
        """The delay line that all the subfilters share, newest input first."""
        return self._line[::-1].copy()

    def process(self, block: ArrayLike | Signal) -> Array:
        """The outputs that `block` completes. Every block must have the same channels and rate."""
        line, bank = self._line, self._bank
        frame = line.shape[1:] if self._taken else None
        samples = next_block(block, frame, fs=self._fs, allow_complex=True)
        if len(samples) == 0:
            return samples
        if not self._taken:
            line = np.repeat(samples[:1] * (self._edges == "hold"), bank.depth, axis=0)
        line, taken = np.concatenate([line, samples]), self._taken + len(samples)
        y = self._emit(line, taken, taken * bank.up - self._delay)
        self._line, self._taken = line[-bank.depth :].copy(), taken
        self._fs = own_rate(block) or self._fs
        return y

    def flush(self) -> Array:
        """The outputs still owed at the end of the signal. The converter is then at rest again."""
        y = self._emit(self._line, self._taken, self._taken * self._bank.up)
        self.reset()
        return y

    def _emit(self, line: Array, taken: int, until: int) -> Array:
        """The outputs before tick `until`, from a `line` that ends with input ``taken - 1``."""
        bank = self._bank
        count = max(math.ceil(Fraction(until, bank.down)) - self._given, 0)
        tick = self._given * bank.down + self._delay - (taken - len(line)) * bank.up
        y = bank.run(line, tick, count, self._edges)
        self._given += count
        return y
