"""Waveform generators: ringing filters, telephone keys, periodic sequences and wavetables.

Frequencies are in the units of `fs` and times in the reciprocal units, so with the default
``fs=1`` they are cycles per sample and samples.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._jit import compiled
from dsplab._signal import Signal

__all__ = [
    "PeriodicTrace",
    "Wavetable",
    "coupled_oscillator",
    "dtmf",
    "dtmf_frequencies",
    "one_cycle",
    "oscillator",
    "periodic",
    "periodic_trace",
    "rounded_pole",
    "sample_period",
    "trapezoid",
]

_MAX_FRAMES = 50_000_000
_MAX_TABLE = 1 << 20
_MAX_PERIOD = 1_000_000
_MAX_TRACE_CELLS = 1_000_000
_KEYPAD = {
    key: (row, column)
    for row, keys in zip(
        (697.0, 770.0, 852.0, 941.0), ("123A", "456B", "789C", "*0#D"), strict=True
    )
    for column, key in zip((1209.0, 1336.0, 1477.0, 1633.0), keys, strict=True)
}


def _warn_if_hertz(f: float, fs: float, call: str) -> None:
    if fs == 1 and abs(f) >= 1:
        check.warn(
            f"f reaches {f:g}, but fs=1, so f is in cycles per sample and aliases; "
            f"for hertz, give the rate: {call}(..., fs=8000)"
        )


def _pole(f: float, fs: float, radius: float) -> complex:
    fs = check.positive("fs", fs)
    if fs == 1 and check.number("f", f) > 0.5:
        raise ValueError(f"f must be from 0 to 0.5 cycles per sample, not {f}; for hertz, give fs")
    omega = math.tau * check.number("f", f, 0, fs / 2) / fs
    return check.number("radius", radius, 0, 1) * complex(math.cos(omega), math.sin(omega))


def oscillator(f: float, *, fs: float = 1, radius: float = 1, kind: str = "sine") -> Filter:
    """The two-pole filter whose impulse response is ``radius**n`` times a "sine" or "cosine".

    Parameters
    ----------
    f
        The frequency, from 0 to ``fs/2``.
    fs
        The sampling rate. With the default, frequencies are in cycles per sample.
    radius
        The poles' distance from the origin, from 0 to 1. Below 1 the tone dies away.
    kind
        "sine" or "cosine".

    Returns
    -------
    Filter
        Of order 2, at `fs`.

    Examples
    --------
    >>> from dsplab.generators import oscillator
    >>> oscillator(1000, fs=8000).impulse_response(4).round(3).tolist()
    [0.0, 0.707, 1.0, 0.707]
    """
    pole = _pole(f, fs, radius)
    numerators = {"sine": [0, pole.imag], "cosine": [1, -pole.real]}
    b = numerators[check.one_of("kind", kind, numerators)]
    return Filter.from_ba(b, [1, -2 * pole.real, float(radius) ** 2], fs=fs)


@compiled
def _rotate(a: float, b: float, cosine: Array, sine: Array) -> None:
    u, v = 1.0, 0.0
    for n in range(len(cosine)):
        cosine[n], sine[n] = u, v
        u, v = a * u - b * v, b * u + a * v
        if abs(u) + abs(v) < 1e-200:  # denormal numbers are many times slower
            break


def coupled_oscillator(
    f: float, n: int, *, fs: float = 1, radius: float = 1
) -> tuple[Array, Array]:
    """``radius**k`` times the cosine and the sine of ``2πfk/fs`` for k below `n`, by rotation.

    Parameters
    ----------
    f
        The frequency, from 0 to ``fs/2``.
    n
        The number of samples, up to 50 million.
    fs
        The sampling rate. With the default, frequencies are in cycles per sample.
    radius
        The poles' distance from the origin, from 0 to 1. Below 1 the tone dies away.

    Returns
    -------
    tuple of Array
        The cosine and the sine, `n` samples each.

    Examples
    --------
    >>> from dsplab.generators import coupled_oscillator
    >>> cosine, sine = coupled_oscillator(1000, 3, fs=12_000)
    >>> cosine.round(3).tolist(), sine.round(3).tolist()
    ([1.0, 0.866, 0.5], [0.0, 0.5, 0.866])
    """
    pole = _pole(f, fs, radius)
    cosine, sine = np.zeros((2, check.integer("n", n, 0, _MAX_FRAMES)))
    _rotate(pole.real, pole.imag, cosine, sine)
    return cosine, sine


def rounded_pole(
    f: float, fraction_bits: int, *, fs: float = 1, radius: float = 1, form: str = "direct"
) -> complex:
    """Where an oscillator's upper pole lands once its coefficients are rounded to `fraction_bits`.

    Parameters
    ----------
    f
        The frequency, from 0 to ``fs/2``.
    fraction_bits
        The bits after the binary point, from 1 to 52.
    fs
        The sampling rate. With the default, frequencies are in cycles per sample.
    radius
        The poles' distance from the origin, from 0 to 1. Below 1 the tone dies away.
    form
        "direct" stores ``2r·cos ω`` and ``r²``; "coupled" stores ``r·cos ω`` and ``r·sin ω``.

    Returns
    -------
    complex
        The pole. If rounding makes both poles real, it is the one farther from the origin.

    Examples
    --------
    >>> from dsplab.generators import rounded_pole
    >>> rounded_pole(50, 6, fs=8000), rounded_pole(50, 6, fs=8000, form="coupled")
    ((1+0j), (1+0.046875j))
    """
    pole, scale = _pole(f, fs, radius), 2.0 ** check.integer("fraction_bits", fraction_bits, 1, 52)

    def stored(value: float) -> float:
        return round(value * scale) / scale

    if check.one_of("form", form, ("direct", "coupled")) == "coupled":
        return complex(stored(pole.real), stored(pole.imag))
    real = stored(2 * pole.real) / 2
    gap = stored(float(radius) ** 2) - real**2
    if gap >= 0:
        return complex(real, math.sqrt(gap))
    return complex(real + math.copysign(math.sqrt(-gap), real))


def dtmf_frequencies(key: str) -> tuple[float, float]:
    """The two frequencies of a telephone key.

    Parameters
    ----------
    key
        One character of ``"0123456789ABCD*#"``.

    Returns
    -------
    tuple of float
        Its row's frequency and its column's, in hertz.

    Examples
    --------
    >>> from dsplab.generators import dtmf_frequencies
    >>> dtmf_frequencies("5")
    (770.0, 1336.0)
    """
    return _KEYPAD[check.one_of("key", key, _KEYPAD)]


def dtmf(
    keys: str,
    *,
    fs: float = 8000,
    duration: float = 0.1,
    gap: float = 0.05,
    amplitude: float = 0.1,
) -> Signal:
    """The sound of dialling: for each key, two sines that start at phase 0, and then silence.

    Parameters
    ----------
    keys
        A string of telephone keys, such as ``"555#"``.
    fs
        The sampling rate in hertz, above 3266: twice the top tone.
    duration
        The seconds that each key sounds for.
    gap
        The seconds of silence after each key.
    amplitude
        That of each sine.

    Returns
    -------
    Signal
        Mono, and at most 50 million frames.

    Examples
    --------
    >>> from dsplab.generators import dtmf
    >>> dtmf("555#").duration
    0.6
    """
    if not (isinstance(keys, str) and keys and set(keys) <= _KEYPAD.keys()):
        raise ValueError(f"keys must be a string of characters from {''.join(_KEYPAD)}: {keys!r}")
    fs = check.between("fs", fs, 2 * _KEYPAD["D"][1], math.inf)
    longest = _MAX_FRAMES / len(keys) / fs
    duration = check.number("duration", duration, 1 / fs, longest)
    quiet = round(check.number("gap", gap, 0, longest - duration) * fs)
    amplitude = check.number("amplitude", amplitude, 0, 1e100)
    t = np.arange(round(duration * fs)) / fs
    samples = np.zeros((len(keys), len(t) + quiet))
    for press, key in zip(samples, keys, strict=True):
        press[: len(t)] = amplitude * sum(np.sin(math.tau * f * t) for f in _KEYPAD[key])
    return Signal(samples.ravel(), fs)


def sample_period(f: float, *, fs: float = 1) -> int | None:
    """After how many samples a tone at `f` repeats.

    Parameters
    ----------
    f
        The frequency.
    fs
        The sampling rate. With the default, frequencies are in cycles per sample.

    Returns
    -------
    int or None
        The denominator of ``f/fs`` in lowest terms, allowing for the round-off in both; None if it
        is over a million.

    Examples
    --------
    >>> from dsplab.generators import sample_period
    >>> sample_period(440, fs=8000)
    200
    """
    ratio = Fraction(check.number("f", f)) / Fraction(check.positive("fs", fs))
    _warn_if_hertz(f, fs, "sample_period")
    simple = ratio.limit_denominator(_MAX_PERIOD)
    return simple.denominator if abs(simple - ratio) * 10**15 <= abs(ratio) else None


def periodic(period: ArrayLike | Filter, *, fs: float = 1) -> Filter:
    """The filter ``B(z) / (1 - z**-D)``, whose impulse response repeats D samples for ever.

    Parameters
    ----------
    period
        The D samples, or an FIR `Filter` with them as its taps.
    fs
        The sampling rate. Left at 1, it is that of a Filter given as `period`.

    Returns
    -------
    Filter
        With D poles on the unit circle.

    Examples
    --------
    >>> from dsplab.generators import periodic
    >>> periodic([1, 2, 3]).impulse_response(7).tolist()
    [1.0, 2.0, 3.0, 1.0, 2.0, 3.0, 1.0]
    """
    b = taps_of(period, "period")
    if isinstance(period, Filter) and fs == 1:
        fs = period.fs
    return Filter.from_ba(b, np.r_[1, np.zeros(len(b) - 1), -1], fs=fs)


class PeriodicTrace(NamedTuple):
    """The record that `periodic_trace` makes, with one entry for each sample.

    Attributes
    ----------
    offsets
        The cell that was written.
    cells
        All the cells just after, shaped ``(n, D + 1)``.
    output
        The sample that was produced.

    Examples
    --------
    >>> from dsplab.generators import periodic_trace
    >>> periodic_trace([7, 8], 3, buffer="linear").cells.tolist()
    [[7.0, 0.0, 0.0], [8.0, 7.0, 0.0], [7.0, 8.0, 7.0]]
    """

    offsets: Array
    cells: Array
    output: Array


def periodic_trace(
    period: ArrayLike | Filter, n: int, *, buffer: str = "circular"
) -> PeriodicTrace:
    """Run the `periodic` generator on D + 1 memory cells, and record them at each of `n` samples.

    Parameters
    ----------
    period
        The D samples, as for `periodic`.
    n
        The number of samples. The record holds at most a million cells.
    buffer
        "linear" writes cell 0 and shifts the contents. "circular" leaves them in place and steps
        its offset backwards.

    Returns
    -------
    PeriodicTrace
        The offsets, cells and output.

    Examples
    --------
    >>> from dsplab.generators import periodic_trace
    >>> trace = periodic_trace([7, 8], 4)
    >>> trace.offsets.tolist(), trace.output.tolist()
    ([0, 2, 1, 0], [7.0, 8.0, 7.0, 8.0])
    """
    b = taps_of(period, "period")
    size = len(b) + 1
    n = check.integer("n", n, 0, _MAX_TRACE_CELLS // size)
    circular = check.one_of("buffer", buffer, ("circular", "linear")) == "circular"
    trace = PeriodicTrace(np.zeros(n, int), np.zeros((n, size)), np.zeros(n))
    cells, offset = np.zeros(size), 0
    for k in range(n):
        cells[offset] = b[k] if k < len(b) else cells[(offset + len(b)) % size]
        trace.offsets[k], trace.cells[k], trace.output[k] = offset, cells, cells[offset]
        if circular:
            offset = (offset - 1) % size
        else:
            cells = np.roll(cells, 1)
    return trace


def one_cycle(shape: str, length: int, *, duty: float = 0.5) -> Array:
    """One period of a wave between -1 and 1.

    Parameters
    ----------
    shape
        "sine", "triangle" or "sawtooth", which start at 0 and rise, or "square".
    length
        The number of samples, from 1 to ``2**20``.
    duty
        The first part of the period, from 0 to 1, for which the square is 1.

    Returns
    -------
    Array
        `length` samples, ready for a `Wavetable`.

    See Also
    --------
    scipy.signal.sawtooth : Sawtooth and triangle waves at any phases, which start from -1.

    Examples
    --------
    >>> from dsplab.generators import one_cycle
    >>> one_cycle("triangle", 8).tolist()
    [0.0, 0.5, 1.0, 0.5, 0.0, -0.5, -1.0, -0.5]
    """
    length = check.integer("length", length, 1, _MAX_TABLE)
    turn, duty = np.arange(length) / length, check.number("duty", duty, 0, 1)
    shapes = {
        "sine": lambda: np.sin(math.tau * turn),
        "triangle": lambda: np.interp(turn, [0, 0.25, 0.75, 1], [0, 1, -1, 0]),
        "sawtooth": lambda: 2 * turn - 2 * (turn >= 0.5),
        "square": lambda: np.where(turn < duty, 1.0, -1.0),
    }
    return shapes[check.one_of("shape", shape, shapes)]()


def trapezoid(length: int, rise: int, hold: int) -> Array:
    """An envelope that climbs from 0 to 1 in `rise` samples, stays for `hold`, and falls again.

    It would reach 0 at sample `length`, so it also serves as one period of a wave.

    Parameters
    ----------
    length
        The number of samples, from 1 to 50 million.
    rise, hold
        Numbers of samples, together at most `length`.

    Returns
    -------
    Array
        `length` values from 0 to 1.

    Examples
    --------
    >>> from dsplab.generators import trapezoid
    >>> trapezoid(8, 2, 2).tolist()
    [0.0, 0.5, 1.0, 1.0, 1.0, 0.75, 0.5, 0.25]
    """
    length = check.integer("length", length, 1, _MAX_FRAMES)
    rise = check.integer("rise", rise, 0, length)
    fall = length - rise - check.integer("hold", hold, 0, length - rise)
    steady = np.ones(length - rise - fall)
    return np.r_[np.arange(rise) / max(rise, 1), steady, np.arange(fall, 0, -1) / max(fall, 1)]


def _plain_wavetable(table: Array, f: float, n: int, fs: float) -> Array:
    """`Wavetable` with "linear" lookup, written to be read. The two are tested equal."""
    y, position, size = np.zeros(n), 0.0, len(table)
    for k in range(n):
        cell = math.floor(position)
        part = position - cell
        y[k] = (1 - part) * table[cell % size] + part * table[(cell + 1) % size]
        position = (position + size * f / fs) % size
    return y


def _phase_words(turns: Array) -> Array:
    """Fractions of a turn as 64-bit integers, whose sums wrap round exactly."""
    return np.rint(np.fmod(turns, 1) * 2.0**62).astype(np.int64).view(np.uint64) << np.uint64(2)


class Wavetable:
    """An oscillator that reads `table`, one period of a wave, at any speed.

    The read position moves forwards by ``len(table)·f/fs`` cells a sample. Nothing is done against
    aliasing. Orfanidis loads tables backwards and steps down, so his two truncations are ours
    exchanged.

    Parameters
    ----------
    table
        Up to ``2**20`` real values.
    fs
        The sampling rate. With the default, frequencies are in cycles per sample.
    lookup
        Between cells, take the one below ("floor"), the one above ("ceil"), the "nearest" (above,
        at a tie), or a "linear" blend.
    start
        The first read position, in cells.

    Notes
    -----
    The algorithm is written plainly as ``_plain_wavetable`` in ``dsplab/generators.py``.

    Examples
    --------
    >>> from dsplab.generators import Wavetable
    >>> table = Wavetable([0, 4, 0, -4], fs=8000)
    >>> table.play(1000, 5).tolist()
    [0.0, 2.0, 4.0, 2.0, 0.0]
    >>> table.reset()
    >>> table.play(2000, 5).tolist()
    [0.0, 4.0, 0.0, -4.0, 0.0]
    """

    def __init__(
        self, table: ArrayLike, *, fs: float = 1, lookup: str = "linear", start: float = 0
    ) -> None:
        self._table = check.vector("table", table).copy()
        size = check.integer("the length of table", len(self._table), 1, _MAX_TABLE)
        self._fs = check.positive("fs", fs)
        self._lookup = check.one_of("lookup", lookup, ("floor", "ceil", "nearest", "linear"))
        self._start = _phase_words(np.array([check.number("start", start) % size / size]))
        self.reset()

    def __repr__(self) -> str:
        return (
            f"Wavetable({len(self._table)} cells, fs={self._fs:.10g}, lookup={self._lookup!r}, "
            f"at position {self.position:g})"
        )

    def reset(self) -> None:
        """Go back to the starting position."""
        self._phase = self._start

    @property
    def position(self) -> float:
        """Where the next sample will be read, in cells: at least 0, and below the length."""
        return float(self._cells(self._phase)[0])

    def _cells(self, phases: Array) -> Array:
        size = len(self._table)
        cells = phases * (size / 2.0**64)
        if self._lookup != "linear":
            # Three steps of 8/3 must land on a cell, not a round-off to one side of it.
            halves = np.rint(2 * cells) / 2
            cells = np.where(np.abs(cells - halves) < size * 2.0**-32, halves, cells)
        return np.where(cells < size, cells, 0)

    def play(self, f: ArrayLike, n: int | None = None, *, amplitude: ArrayLike = 1) -> Array:
        """The next `n` samples, carrying on from the last call.

        Parameters
        ----------
        f
            The frequency in the units of `fs`: a number, or one value per sample for frequency
            modulation. A negative one reads backwards.
        n
            The number of samples, up to 50 million; needed only if `f` and `amplitude` are both
            numbers.
        amplitude
            A number, or one value per sample for amplitude modulation.

        Returns
        -------
        Array
            `n` samples.
        """
        given = {"f": f, "amplitude": amplitude}
        arrays = [check.array(k, v, ndim=(0, 1), allow_empty=True) for k, v in given.items()]
        lengths = {len(values) for values in arrays if values.ndim}
        if n is not None or not lengths:
            lengths.add(check.integer("n", n, 0, _MAX_FRAMES))
        if len(lengths) > 1:
            raise ValueError(f"f, amplitude and n must agree in length: {sorted(lengths)}")
        _warn_if_hertz(np.abs(arrays[0]).max(initial=0), self._fs, "Wavetable")
        if isinstance(n, float) and 0 < n <= 60 and self._fs >= 1000:
            check.warn(f"n counts samples; for {n:g} seconds, write n={round(n * self._fs)}")
        for name, values in given.items():
            if isinstance(values, Signal) and not check.same_rate(values.fs, self._fs):
                theirs, own = check.distinct(values.fs, self._fs)
                check.warn(
                    f"{name} is sampled at fs={theirs}, but is read at the wavetable's fs={own}; "
                    f"make the Wavetable with fs={name}.fs",
                    topic="rate",
                )
        steps = _phase_words(np.fmod(np.atleast_1d(arrays[0]), self._fs) / self._fs)
        phases = np.cumsum(np.concatenate([self._phase, np.broadcast_to(steps, lengths.pop())]))
        self._phase = phases[-1:].copy()
        return arrays[1] * self._read(self._cells(phases[:-1]))

    def _read(self, cells: Array) -> Array:
        def at(index: Array) -> Array:
            return self._table.take(index.astype(int), mode="wrap")

        if self._lookup == "ceil":
            return at(np.ceil(cells))
        if self._lookup == "nearest":
            return at(cells + 0.5)
        if self._lookup == "floor":
            return at(cells)
        below = np.floor(cells)
        return (1 - (cells - below)) * at(below) + (cells - below) * at(below + 1)
