"""Conversion to another rate, in one pass or block by block."""

import math
from fractions import Fraction
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._signal import Signal, like, next_block, own_rate, samples_of, signal_argument
from dsplab.multirate._bank import MAX_VALUES, Bank, Converter
from dsplab.multirate._doubts import (
    UNSTATED,
    check_filter_rate,
    checked_factors,
    warn_of_unit_gain,
)
from dsplab.multirate._farrow import STEEPEST, Farrow
from dsplab.multirate._taps import (
    MAX_FACTOR,
    check_length,
    conversion_taps,
    default_taps_fit,
    factor,
)

_EDGES = ("hold", "zero", "wrap")
_SMALL_FACTOR = 1000  # beyond it, designing every subfilter takes longer than it saves


def _whole_ratio(fs_in: float, fs_out: float) -> Fraction | None:
    exact = Fraction(fs_out) / Fraction(fs_in)
    ratio = exact.limit_denominator(MAX_FACTOR)
    return ratio if ratio.numerator <= MAX_FACTOR and abs(ratio / exact - 1) <= 1e-15 else None


def rate_ratio(fs_in: float, fs_out: float) -> tuple[int, int]:
    """The smallest whole factors that turn one rate into another.

    Parameters
    ----------
    fs_in, fs_out
        The two rates, in the same unit. Where they have no such ratio, use `resample_to`.

    Returns
    -------
    up, down
        Each at most ``2**20``, with ``fs_out = fs_in*up/down``.

    Examples
    --------
    >>> from dsplab.multirate import rate_ratio
    >>> rate_ratio(48_000, 44_100), rate_ratio(411.562, 100)
    ((147, 160), (50000, 205781))
    """
    ratio = _whole_ratio(check.positive("fs_in", fs_in), check.positive("fs_out", fs_out))
    if ratio is None:
        raise ValueError(
            f"fs_out/fs_in must be a ratio of whole numbers up to {MAX_FACTOR}, but is "
            f"{fs_out}/{fs_in}; round the rates, or use resample_to(x, {fs_out})"
        )
    return ratio.numerator, ratio.denominator


def schedule(up: int, down: int) -> tuple[Array, Array]:
    """For each of `up` successive outputs, the input at or before it and the subfilter it uses.

    Output m stands at tick ``m*down = n*up + i`` of the fast clock. The pattern then repeats,
    `down` inputs later.

    Parameters
    ----------
    up, down
        The whole factors, each from 1 to ``2**20``.

    Returns
    -------
    n
        For each of the `up` outputs, the index of the input.
    i
        For each, the row of `polyphase`.

    Examples
    --------
    >>> from dsplab.multirate import schedule
    >>> [each.tolist() for each in schedule(3, 2)]
    [[0, 0, 1], [0, 2, 1]]
    """
    up = factor("up", up)
    return np.divmod(np.arange(up) * factor("down", down), up)


def _at_new_rate(x: ArrayLike, y: Array, up: int, down: int) -> Array | Signal:
    return like(x, y, x.fs * up / down) if isinstance(x, Signal) else y


@overload
def upsample(x: Signal, up: int) -> Signal: ...
@overload
def upsample(x: ArrayLike, up: int) -> Array: ...
def upsample(x: ArrayLike, up: int) -> Array | Signal:
    """`x` with ``up - 1`` zeros after each sample. Nothing is filtered, so every image remains.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal.
    up
        A whole factor, not a rate.

    Returns
    -------
    Signal or Array
        ``up * len(x)`` frames. A Signal gives a Signal at `up` times its rate.

    See Also
    --------
    scipy.signal.upfirdn : The same with ``h=[1]``, less the last zeros.

    Examples
    --------
    >>> from dsplab.multirate import upsample
    >>> upsample([1, 2], 3).tolist()
    [1.0, 0.0, 0.0, 2.0, 0.0, 0.0]
    """
    samples, up = samples_of(x, allow_complex=True), factor("up", up)
    check.integer("up times the size of x", up * samples.size, high=MAX_VALUES)
    if isinstance(x, Signal) and 1000 <= x.fs <= up:
        check.warn(
            f"up={up} multiplies the rate and the length by {up}. For a rate of {up} Hz, write "
            f"resample_to(x, {up}); if the factor is meant, pass x.samples"
        )
    y = np.zeros((up * len(samples), *samples.shape[1:]), samples.dtype)
    y[::up] = samples
    return _at_new_rate(x, y, up, 1)


def _converter(up: int, down: int, taps: ArrayLike | Filter | None) -> Converter:
    if taps is not None:
        h = taps_of(taps, "taps")
        check_length(len(h), "use fewer taps")
        warn_of_unit_gain(taps, up)
        return Bank(h, up, down)
    up, down = rate_ratio(down, up)
    if default_taps_fit(up, down):
        return Bank(conversion_taps(up, down), up, down)
    if down > STEEPEST * up:
        raise ValueError(
            f"up/down = {up}/{down} is too steep for one filter; resample_to(x, fs) goes in steps"
        )
    return Farrow(up, down)


def _ticks(converter: Converter, delay: int | None) -> int:
    """The delay to remove."""
    last = converter.length - 1
    return last // 2 if delay is None else check.integer("delay", delay, 0, last)


def _convert(converter: Converter, samples: Array, edges: str, delay: int | None = None) -> Array:
    count = -(-len(samples) * converter.up // converter.down)
    return converter.run(samples, _ticks(converter, delay), count, edges)


@overload
def resample(
    x: Signal,
    up: int = ...,
    down: int = ...,
    *,
    taps: ArrayLike | Filter | None = ...,
    edges: str = ...,
    delay: int | None = ...,
) -> Signal: ...
@overload
def resample(
    x: ArrayLike,
    up: int = ...,
    down: int = ...,
    *,
    taps: ArrayLike | Filter | None = ...,
    edges: str = ...,
    delay: int | None = ...,
) -> Array: ...
def resample(
    x: ArrayLike,
    up: int = 1,
    down: int = UNSTATED,
    *,
    taps: ArrayLike | Filter | None = None,
    edges: str = "hold",
    delay: int | None = None,
) -> Array | Signal:
    """`x` at ``up/down`` times its rate. To name the new rate instead, use `resample_to`.

    The result equals inserting zeros, filtering with `taps` and keeping one sample in `down`, but
    only the products that matter are formed. ``polyphase_sum`` in ``dsplab/multirate/_bank.py``
    shows how, in a few lines.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal.
    up, down
        Whole factors, each from 1 to ``2**20``. Interpolate with `up` alone and decimate with
        `down` alone. An `up` alone that looks like a rate gets a warning, which ``down=1``
        silences.
    taps
        Taps or an FIR Filter, at `up` times the input rate and with a gain of `up`. Without them,
        the ratio is reduced (so ``resample(x, 48_000, 44_100)`` works) and the filter is
        `conversion_taps`: flat to 90% of the lower Nyquist frequency, and 80 dB down from that
        frequency on.
    edges
        How `x` continues beyond its ends: "hold" repeats the end samples, "zero" is silence, and
        "wrap" is periodic. Choose "zero" for a modulator's bits, whose end samples say nothing of
        the signal.
    delay
        The fast ticks by which the output is moved earlier: by default ``(len(taps) - 1)//2``,
        which centres a symmetric filter. With 0 the filter is causal.

    Returns
    -------
    Signal or Array
        ``ceil(len(x)*up/down)`` frames, the first at time 0. A Signal gives a Signal at the new
        rate.

    See Also
    --------
    scipy.signal.resample_poly : The same with ``edges="zero"`` and ``window=taps/up``. Its default
        filter lets some aliasing through.

    Examples
    --------
    >>> from dsplab.multirate import resample
    >>> resample([0, 2, 6], up=2, taps=[0.5, 1, 0.5]).tolist()
    [0.0, 1.0, 2.0, 4.0, 6.0, 6.0]
    """
    samples = samples_of(x, allow_complex=True)
    check.one_of("edges", edges, _EDGES)
    up, down = checked_factors(up, down, own_rate(x), doubt=taps is None)
    check_filter_rate(taps, up, own_rate(x))
    converter = _converter(up, down, taps)
    y = _convert(converter, samples, edges, delay)
    return _at_new_rate(x, y, converter.up, converter.down)


def resample_to(x: Signal, fs: float, *, edges: str = "hold") -> Signal:
    """`x` at the rate `fs`, whatever the ratio between the two rates.

    The filter is flat to 90% of the lower Nyquist frequency, and 80 dB down from that frequency on.
    The ratio is not rounded, so the timing does not drift however long the record.

    Parameters
    ----------
    x
        A Signal. For an array, pass ``Signal(samples, its_rate)``.
    fs
        The new rate, in hertz.
    edges
        How `x` continues beyond its ends: "hold", "zero" or "wrap", as in `resample`.

    Returns
    -------
    Signal
        At exactly `fs`, with ``ceil(x.duration*fs)`` frames, the first at time 0. It may hold up to
        ``2**27`` values.

    See Also
    --------
    scipy.signal.resample : Takes the new length, and treats `x` as periodic.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab import Signal
    >>> from dsplab.multirate import resample_to
    >>> x = Signal(np.sin(2 * np.pi * 5 * np.arange(4000) / 411.562), 411.562)
    >>> y = resample_to(x, 100)
    >>> y.fs, len(y)
    (100.0, 972)
    >>> np.allclose(y.samples[60:-60], np.sin(2 * np.pi * 5 * y.times[60:-60]), atol=1e-4)
    True
    """
    samples, fs = signal_argument(x).samples, check.positive("fs", fs)
    check.one_of("edges", edges, _EDGES)
    ratio = _whole_ratio(x.fs, fs) or Fraction(str(fs)) / Fraction(str(x.fs))
    if not Fraction(1, STEEPEST) <= len(x) * ratio <= MAX_VALUES // x.channels:
        raise ValueError(
            f"x lasts {x.duration:g} s, which at fs={fs:.10g} is {x.duration * fs:.3g} frames; "
            f"the result must hold from 1/{STEEPEST} of a frame to 2**27 values"
        )
    while ratio * STEEPEST < 1:
        # A whole number of frames at each step keeps the duration, and so the period for "wrap".
        step = Fraction(math.ceil(len(samples) / 64), len(samples))
        samples, ratio = _convert(_quickest(step), samples, edges), ratio / step
    return like(x, _convert(_quickest(ratio), samples, edges), fs)


def _quickest(ratio: Fraction) -> Converter:
    up, down = ratio.as_integer_ratio()
    return _converter(up, down, None) if max(up, down) <= _SMALL_FACTOR else Farrow(up, down)


class Resampler:
    """`resample` for an input that arrives in blocks of any lengths.

    The outputs of `process`, followed by that of `flush`, join up to the one-pass result. An output
    appears once the last input that it needs has come, so the first blocks may yield nothing; for
    that reason the results are always arrays.

    Parameters
    ----------
    up, down
        Whole factors, each from 1 to ``2**20``. `rate_ratio` finds them for two rates.
    taps, delay
        As in `resample`.
    edges
        "hold" or "zero".

    See Also
    --------
    scipy.signal.upfirdn : The same sum, on a whole signal at once.

    Examples
    --------
    >>> from dsplab.multirate import Resampler
    >>> stream = Resampler(2, taps=[0.5, 1, 0.5])
    >>> stream.process([0, 2]).tolist(), stream.process([6]).tolist(), stream.flush().tolist()
    ([0.0, 1.0, 2.0], [4.0, 6.0], [6.0])
    >>> stream.reset()
    """

    def __init__(
        self,
        up: int = 1,
        down: int = UNSTATED,
        *,
        taps: ArrayLike | Filter | None = None,
        edges: str = "hold",
        delay: int | None = None,
    ) -> None:
        self._edges = check.one_of("edges", edges, ("hold", "zero"))
        up, down = checked_factors(up, down, None, doubt=taps is None)
        self._taps = taps if isinstance(taps, Filter) else None
        self._bank = _converter(up, down, taps)
        self._delay = _ticks(self._bank, delay)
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
        """Convert the next block.

        Parameters
        ----------
        block
            Samples or a Signal, with the channels and rate of the blocks before it.

        Returns
        -------
        Array
            The outputs that `block` completes, which may be none.
        """
        line, bank = self._line, self._bank
        frame = line.shape[1:] if self._taken else None
        samples = next_block(block, frame, fs=self._fs, allow_complex=True)
        check_filter_rate(self._taps, bank.up, own_rate(block))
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
        """End the signal. The converter is then at rest again.

        Returns
        -------
        Array
            The outputs still owed.
        """
        y = self._emit(self._line, self._taken, self._taken * self._bank.up)
        self.reset()
        return y

    def __repr__(self) -> str:
        bank = self._bank
        return f"Resampler(up={bank.up}, down={bank.down}, latency {self.latency:.4g} samples)"

    def _emit(self, line: Array, taken: int, until: int) -> Array:
        """The outputs before tick `until`, from a `line` that ends with input ``taken - 1``."""
        bank = self._bank
        count = max(math.ceil(Fraction(until, bank.down)) - self._given, 0)
        tick = self._given * bank.down + self._delay - (taken - len(line)) * bank.up
        y = bank.run(line, tick, count, self._edges)
        self._given += count
        return y
