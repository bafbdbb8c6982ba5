"""Sounds given as steps, which Python and the site's script can both follow.

Python follows them with the package's own functions; static/recipe.js has a twin of each.
"""

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, steps_of, taps_of
from dsplab._signal import Signal, like, signal_argument
from dsplab.effects import Effect
from dsplab.effects._dynamics import averaging_settings
from dsplab.explore._sound import Muted
from dsplab.quantization import quantize
from dsplab.sampling import Tones

Steps = int | list[Any]

_MOST_FRAMES = 1 << 27
_MOST_COEFFICIENTS = 4096  # more would be slow to run in a browser, and large to store per state


class PythonOnlyError(Exception):
    """A step has no twin in the browser, so the site records the result instead."""


class Recipe:
    """A sound as a few steps. It is made when play is pressed, on the site by the browser.

    The site stores the signals that a recipe starts from once, and only the steps for each
    setting, so every setting can be heard. Make those signals outside the explorer's function.

    ``+``, ``-`` and ``*`` combine a recipe with a number, or with a recipe or `Signal` of the
    same rate and shape. `through` filters one. Calling a recipe makes the `Signal`.

    Parameters
    ----------
    x
        The signal to start from.

    Examples
    --------
    >>> from dsplab import Signal
    >>> from dsplab.explore import Recipe
    >>> x = Recipe(Signal([0.3, -0.2, 0.0], 8000))
    >>> error = x.quantized(3) - x
    >>> error
    <Recipe for 3 frames at fs=8000>
    >>> error().samples.round(2).tolist()
    [-0.05, -0.05, 0.0]
    >>> (x + 0.5 * x.delayed(1))().samples.round(2).tolist()
    [0.3, -0.05, -0.1]
    """

    __array_ufunc__ = None

    def __init__(self, x: Signal) -> None:
        self._step, self._fs, self._shape = "source", signal_argument(x).fs, x.samples.shape
        self._inputs: Sequence[Recipe] = ()
        self._run: Callable[..., Signal] = lambda: x
        self._settings: Callable[[], list[Any]] = list

    @classmethod
    def tones(
        cls,
        f: ArrayLike,
        duration: float,
        *,
        fs: float,
        cos: ArrayLike = 0,
        sin: ArrayLike = 0,
        decay: float = 0,
    ) -> "Recipe":
        """A sum of sinusoids, sampled from time 0.

        Parameters
        ----------
        f
            One frequency or several, in hertz. Those above ``fs / 2`` alias.
        duration
            In seconds.
        fs
            The sampling rate, in hertz.
        cos, sin
            The amplitudes of the cosines and of the sines, as for `dsplab.sampling.Tones`.
        decay
            The sum is multiplied by ``exp(-decay * t)``, with t in seconds. At least 0.

        Returns
        -------
        Recipe
            Of one channel.

        Examples
        --------
        >>> from dsplab.explore import Recipe
        >>> Recipe.tones(1000, 0.5, fs=8000, sin=0.2)().samples[:3].round(2).tolist()
        [0.0, 0.14, 0.2]
        """
        fs, decay = check.positive("fs", fs), check.number("decay", decay, 0)
        frames, wave = _frames("duration", duration, fs), Tones(f, cos=cos, sin=sin)

        def run() -> Signal:
            t = np.arange(frames) / fs
            return Signal(wave(t) * np.exp(-decay * t), fs)

        def settings() -> list[Any]:
            return [fs, frames, np.column_stack([wave.f, wave.cos, wave.sin]).tolist(), decay]

        return _made("tones", (), run, settings, fs, (frames,))

    def delayed(self, frames: int) -> "Recipe":
        """The sound after some silence, and cut to its old length.

        Parameters
        ----------
        frames
            The delay, in samples. At least 0.

        Returns
        -------
        Recipe
            As long as this one.
        """
        return self._placed(check.integer("frames", frames, 0, _MOST_FRAMES), self._shape[0])

    def lasting(self, duration: float) -> "Recipe":
        """The sound cut short, or followed by silence.

        Parameters
        ----------
        duration
            The new length, in seconds.

        Returns
        -------
        Recipe
            Of that length, to the nearest frame.

        Examples
        --------
        >>> from dsplab import Signal
        >>> from dsplab.explore import Recipe
        >>> Recipe(Signal([1, 2], 10)).lasting(0.3).repeated(2)().samples.tolist()
        [1.0, 2.0, 0.0, 1.0, 2.0, 0.0]
        """
        return self._placed(0, _frames("duration", duration, self._fs))

    def _placed(self, delay: int, frames: int) -> "Recipe":
        def run(x: Signal) -> Signal:
            y, kept = np.zeros((frames, *self._shape[1:])), x.samples[: max(frames - delay, 0)]
            y[delay : delay + len(kept)] = kept
            return like(x, y)

        return self._then("place", run, lambda: [delay, frames], frames=frames)

    def repeated(self, count: int) -> "Recipe":
        """The sound several times, end to end.

        Parameters
        ----------
        count
            How many times it is heard. At least 1.

        Returns
        -------
        Recipe
            That many times as long.

        Examples
        --------
        >>> from dsplab.explore import Recipe
        >>> Recipe.tones(440, 0.25, fs=8000, sin=0.1, decay=20).repeated(3)().duration
        0.75
        """
        count = check.integer("count", count, 1, _MOST_FRAMES // self._shape[0])
        return self._then(
            "repeat",
            lambda x: like(x, np.concatenate([x.samples] * count)),
            lambda: [count],
            frames=count * self._shape[0],
        )

    def quantized(self, bits: int, *, full_range: float = 2, rounding: str = "half_up") -> "Recipe":
        """The sound through `dsplab.quantization.quantize`.

        The browser's `tones` and filters differ from Python's by round-off. If samples fall
        exactly between two levels, start from a `Signal`, which it has to the last bit.

        Parameters
        ----------
        bits
            The word length, from 1 to 52.
        full_range
            The width of the range, which is centred on 0.
        rounding
            "half_up", "half_even" or "floor".

        Returns
        -------
        Recipe
            On the quantizer's levels.
        """

        def run(x: Signal) -> Signal:
            return quantize(x, bits, full_range=full_range, rounding=rounding)

        quantize(0, bits, full_range=full_range, rounding=rounding)  # checks the arguments
        return self._then("quantize", run, lambda: [int(bits), float(full_range), rounding])

    def resampled(
        self, up: int = 1, down: int = 1, *, taps: ArrayLike | Filter, delay: int | None = None
    ) -> "Recipe":
        """The sound through `dsplab.multirate.resample`, which also drops and holds samples.

        Parameters
        ----------
        up, down
            The rate is multiplied by ``up / down``. Each is from 1 to 10,000.
        taps
            The filter, at `up` times the present rate. ``[1]`` only drops samples or inserts
            zeros, and `up` ones hold each sample.
        delay
            The tap that lines up with the input. By default the middle one.

        Returns
        -------
        Recipe
            At the new rate.

        Examples
        --------
        >>> from dsplab import Signal
        >>> from dsplab.explore import Recipe
        >>> dropped = Recipe(Signal([1, 2, 3, 4], 8000)).resampled(down=2, taps=[1])
        >>> dropped.resampled(2, taps=[1, 1])().samples.tolist()
        [1.0, 1.0, 3.0, 3.0]
        """
        from dsplab.multirate import resample

        up, down = check.integer("up", up, 1, 10_000), check.integer("down", down, 1, 10_000)
        h = taps_of(taps, "taps").copy()
        last = len(h) - 1
        centre = last // 2 if delay is None else check.integer("delay", delay, 0, last)
        return self._then(
            "resample",
            lambda x: resample(x, up, down, taps=h, delay=centre),
            lambda: [up, down, _shortened(_few(h)).tolist(), centre],
            frames=-(-self._shape[0] * up // down),
            fs=self._fs * up / down,
        )

    def _then(
        self,
        step: str,
        run: Callable[[Signal], Signal],
        settings: Callable[[], list[Any]],
        *,
        frames: int | None = None,
        fs: float | None = None,
    ) -> "Recipe":
        shape = (frames or self._shape[0], *self._shape[1:])
        return _made(step, [self], run, settings, fs or self._fs, shape)

    def _combined(self, step: str, other: "Recipe | Signal | float") -> "Recipe":
        operation = {"add": operator.add, "multiply": operator.mul}[step]
        if isinstance(other, numbers.Real):
            value = check.number("a number combined with a Recipe", float(other))
            return self._then(step, lambda x: operation(x, value), lambda: [value])
        second = _as_recipe("what is combined with a Recipe, if not a number,", other)
        if self._shape != second._shape or not check.same_rate(self._fs, second._fs):
            mine, theirs = check.distinct(self._fs, second._fs)
            raise ValueError(
                f"sounds that are combined need one shape and rate, not {self._shape} at "
                f"fs={mine} and {second._shape} at fs={theirs}"
            )
        return _made(step, [self, second], operation, list, self._fs, self._shape)

    def __add__(self, other: "Recipe | Signal | float") -> "Recipe":
        return self._combined("add", other)

    def __mul__(self, other: "Recipe | Signal | float") -> "Recipe":
        return self._combined("multiply", other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Recipe":
        return self * -1

    def __sub__(self, other: "Recipe | Signal | float") -> "Recipe":
        if isinstance(other, numbers.Real):
            return self + -float(other)
        return self + -_as_recipe("what is combined with a Recipe, if not a number,", other)

    def __rsub__(self, other: "Signal | float") -> "Recipe":  # type: ignore[misc]
        return -self + other

    def __call__(self) -> Signal:
        return self._run(*(each() for each in self._inputs))

    def __repr__(self) -> str:
        return f"<Recipe for {self._shape[0]} frames at fs={self._fs:g}>"


def _made(
    step: str,
    inputs: Sequence[Recipe],
    run: Callable[..., Signal],
    settings: Callable[[], list[Any]],
    fs: float,
    shape: tuple[int, ...],
) -> Recipe:
    made = object.__new__(Recipe)
    made._step, made._inputs, made._run, made._settings = step, inputs, run, settings
    made._fs, made._shape = fs, shape
    return made


def _as_recipe(name: str, x: object) -> Recipe:
    if not isinstance(x, Recipe | Signal):
        raise ValueError(
            f"{name} must be a Signal or a Recipe, not {x!r:.60}; use Signal(samples, fs)"
        )
    return x if isinstance(x, Recipe) else Recipe(x)


def _frames(name: str, seconds: float, fs: float) -> int:
    return max(round(check.number(name, seconds, 1 / fs, _MOST_FRAMES / fs) * fs), 1)


def _few(coefficients: Array) -> Array:
    if coefficients.size > _MOST_COEFFICIENTS:
        raise PythonOnlyError
    return coefficients


def _shortened(taps: Array) -> Array:
    """Nine figures of the largest tap, which halves their size and errs some 160 dB down."""
    largest = np.abs(taps).max(initial=0)
    return taps.round(8 - math.floor(math.log10(largest))) if largest > 1e-12 else taps


def _stages(h: Any, fs: float) -> list[Any]:
    """A filter as Python runs it: rows of sections, and ratios by their terms that are not 0."""
    try:
        h = h.to_filter() if hasattr(h, "to_filter") else h
    except ValueError:
        raise PythonOnlyError from None
    if not (isinstance(h, Filter) and h.is_real and check.same_rate(h.fs, fs)):
        raise PythonOnlyError
    stages: list[Any] = []
    for step in steps_of(h):
        if not isinstance(step, tuple):
            stages += _few(step).tolist()
            continue
        b, a = step
        forward, back = _few(np.flatnonzero(b)), _few(np.flatnonzero(a)[1:])
        gains = b[forward] if len(back) else _shortened(b[forward])
        stages.append(
            {"b": [forward.tolist(), gains.tolist()], "a": [back.tolist(), a[back].tolist()]}
        )
    return stages


class Processor(Protocol):
    """A filter, an effect, a realization, or anything else that is applied to a signal."""

    def apply(self, x: Signal, /) -> Signal: ...


def through(h: Processor, x: Signal | Recipe | Muted, *, tail: float = 0) -> Recipe | Muted:
    """The sound of a signal through a filter, made only when the reader presses play.

    Parameters
    ----------
    h
        A `Filter` or an effect, at the rate of `x`. The site runs in the browser a filter of up
        to 4,096 coefficients, an effect that has `to_filter`, and a compressor, expander or
        gate. It records any other.
    x
        What to play through it. A `Muted` stays muted.
    tail
        Seconds of silence to add to `x`, in which the filter rings on.

    Returns
    -------
    Recipe or Muted
        For `Scene` or `listen`. It is a `Muted` if `h` is unstable.

    Examples
    --------
    >>> from dsplab import Filter, Signal
    >>> from dsplab.explore import through
    >>> click = Signal([1, 0, 0], 8000)
    >>> through(Filter.from_ba([1], [1, -0.5], fs=8000), click)().samples.tolist()
    [1.0, 0.5, 0.25]
    >>> through(Filter.from_ba([1], [1, -2], fs=8000), click)
    Muted(reason='the filter is unstable')
    """
    if not hasattr(h, "apply"):
        raise ValueError(f"h must be a Filter, such as Filter.from_ba(b, a, fs=fs), not {h!r:.60}")
    if isinstance(x, Muted):
        return x
    if not getattr(h, "is_stable", True):
        return Muted("the filter is unstable")
    sound = _as_recipe("x", x)
    if extra := round(check.number("tail", tail, 0, _MOST_FRAMES / sound._fs) * sound._fs):
        sound = sound._placed(0, sound._shape[0] + extra)
    if (settings := averaging_settings(h)) and check.same_rate(cast(Effect, h).fs, sound._fs):
        return sound._then("dynamics", h.apply, lambda: [settings])
    return sound._then("filter", h.apply, lambda: [_stages(h, sound._fs)])


def describe(recipe: Recipe, number: Callable[[Signal, bool], int], exact: bool = False) -> Steps:
    """JSON for static/recipe.js: ``[step, inputs, *settings]``, or the number of a signal.

    `number` is told whether the signal reaches a quantizer, which can turn on its last bit.
    """
    if recipe._step == "source":
        return number(recipe(), exact)
    settings, exact = recipe._settings(), exact or recipe._step == "quantize"
    return [recipe._step, [describe(each, number, exact) for each in recipe._inputs], *settings]
