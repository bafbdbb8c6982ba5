"""Fixed delay lines, tuned for speed. `_plain.py` has the same algorithms written to be read."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from dsplab._checks import Array
from dsplab._jit import compiled, inlined
from dsplab.effects._effect import Clocked, Stage, empty_line

_STAGGER = 24  # spare cells, so that lines whose size is a power of 2 use different cache sets


@inlined
def _flushed(value: float) -> float:
    """Zero for the last of a dying tail: denormal numbers are many times slower."""
    return 0.0 if abs(value) < 1e-200 else value


@compiled
def _run_taps(
    x: Array, now: int, line: Array, delays: Array, gains: Array, feedback: Array, direct: float
) -> Array:
    y, mask = np.empty(len(x)), len(line) - 1
    for n in range(len(x)):
        out, back = direct * x[n], x[n]
        for k in range(len(delays)):
            tap = line[(now + n - delays[k]) & mask]
            out += gains[k] * tap
            back += feedback[k] * tap
        line[(now + n) & mask] = _flushed(back)
        y[n] = out
    return y


def tapped_line(delays: Array, gains: Array, feedback: Array, direct: float) -> Stage:
    """One line, each tap of which goes to the output and back to the input."""
    return Clocked(_run_taps, empty_line(int(delays.max())), delays, gains, feedback, direct)


@compiled
def _run_loop(
    x: Array, now: int, line: Array, delay: int, sos: Array, state: Array, early: bool
) -> Array:
    y, mask = np.empty(len(x)), len(line) - 1
    # The first section, usually the only one, is kept out of memory for speed.
    b0, b1, b2, a1, a2 = sos[0, 0], sos[0, 1], sos[0, 2], sos[0, 4], sos[0, 5]
    s1, s2 = state[0, 0], state[0, 1]
    for n in range(len(x)):
        tap = line[(now + n - delay) & mask]
        back = b0 * tap + s1
        s1, s2 = (b1 * tap + s2) - a1 * back, b2 * tap - a2 * back
        if abs(s1) + abs(s2) < 1e-200:
            s1 = s2 = 0.0
        for k in range(1, len(sos)):
            before, back = back, sos[k, 0] * back + state[k, 0]
            state[k, 0] = _flushed(sos[k, 1] * before + state[k, 1] - sos[k, 4] * back)
            state[k, 1] = _flushed(sos[k, 2] * before - sos[k, 5] * back)
        line[(now + n) & mask] = written = _flushed(x[n] + back)
        y[n] = written if early else tap
    state[0, 0], state[0, 1] = s1, s2
    return y


def filtered_loop(delay: int, sos: Array, *, early: bool) -> Stage:
    """A line fed back through the sections `sos`, heard at its entrance if `early`, else exit."""
    return Clocked(_run_loop, empty_line(delay), delay, sos, np.zeros((len(sos), 2)), early)


@compiled
def _run_bank(
    x: Array, now: int, lines: Array, delays: Array, settings: Array, states: Array
) -> Array:
    y, mask = np.empty(len(x)), lines.shape[1] - _STAGGER - 1
    for n in range(len(x)):
        total, sample = 0.0, x[n]
        # Each lowpass waits for its own last output, so the processor overlaps different combs.
        for k in range(len(delays)):
            tap = lines[k, np.uint64((now + n - delays[k]) & mask)]
            states[k] = back = _flushed(settings[k, 0] * tap + settings[k, 1] * states[k])
            lines[k, np.uint64((now + n) & mask)] = sample + back
            total += settings[k, 2] * tap
        y[n] = total
    return y


def damped_bank(delays: Array, gains: Array, poles: Array, weights: Array) -> Stage:
    """The weighted exits of lines, each fed back through a one-pole lowpass of DC gain `gains`."""
    lines = np.zeros((len(delays), len(empty_line(int(delays.max()))) + _STAGGER))
    settings = np.column_stack([gains * (1 - poles), poles, weights])
    return Clocked(_run_bank, lines, delays, settings, np.zeros(len(delays)))


@compiled
def _run_allpass(x: Array, now: int, line: Array, gain: float) -> Array:
    y, done = np.empty(len(x)), 0
    while done < len(x):
        # Up to the end of the line no sample depends on another, so this loop is vectorized.
        cells = line[(now + done) % len(line) :]
        into, out = x[done : done + len(cells)], y[done:]
        for n in range(len(into)):
            written = into[n] + gain * cells[n]
            out[n], cells[n] = cells[n] - gain * written, _flushed(written)
        done += len(into)
    return y


def allpass_line(delay: int, gain: float) -> Stage:
    """``(-gain + z**-delay) / (1 - gain·z**-delay)``, in canonical form."""
    return Clocked(_run_allpass, np.zeros(delay), gain)


def _run_network(
    parallel: Sequence[Stage], weights: Array, series: Sequence[Stage], x: Array
) -> Array:
    y = np.zeros(len(x))
    for stage, weight in zip(parallel, weights, strict=True):
        y += weight * stage(x)
    for stage in series:
        y = stage(y)
    return y


def network(parallel: Sequence[Stage], weights: Array, series: Sequence[Stage]) -> Stage:
    """The weighted sum of some stages, passed through others in turn."""
    return partial(_run_network, parallel, weights, series)
