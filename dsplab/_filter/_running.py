"""Running samples through a cascade of stages."""

import itertools
from collections.abc import Sequence

import numpy as np

from dsplab._checks import Array
from dsplab._filter._factors import Expanded, Stage
from dsplab._filter._polynomial import trimmed
from dsplab._filter._sections import balanced, sections

Step = Array | tuple[Array, Array]  # second-order sections, or one (b, a)
_LONG = 256


def _runs_as_given(stage: Stage) -> bool:
    top, bottom = stage
    return isinstance(top, Expanded) and max(top.degree, bottom.degree) > 2


def plan(stages: Sequence[Stage]) -> list[Step]:
    """Long polynomials run as they are, and all else as sections."""
    steps: list[Step] = []
    for as_given, group in itertools.groupby(stages, _runs_as_given):
        if as_given:
            steps += [(top.coefficients, bottom.coefficients) for top, bottom in group]
        else:
            steps.append(balanced(np.vstack([sections(*stage) for stage in group])))
    return steps


def run(steps: Sequence[Step], x: Array) -> Array:
    """The output for `x`, which may have overflowed."""
    from scipy import signal

    with np.errstate(over="ignore", invalid="ignore"):
        for step in steps:
            if not isinstance(step, tuple):
                x = signal.sosfilt(step, x, axis=0)
                continue
            b, a = (trimmed(c[: len(x)]) for c in step)
            if max(len(b), len(a)) <= _LONG:
                x = signal.lfilter(b, a, x, axis=0)
            else:
                x = _fed_back(a, _convolved(b, x))
    return x


def _convolved(b: Array, x: Array) -> Array:
    """By shifted copies for an echo, directly for little work, and otherwise by the FFT."""
    from scipy import signal

    used = np.flatnonzero(b)
    if len(used) <= _LONG // 4:
        y = np.zeros(x.shape, np.result_type(b, x))
        for k in used:
            y[k:] += b[k] * x[: len(x) - k]
        return y
    if len(b) * x.size <= 3e7:
        return signal.lfilter(b, [1.0], x, axis=0)
    return signal.oaconvolve(x, b if x.ndim == 1 else b[:, None], axes=0)[: len(x)]


def _fed_back(a: Array, x: Array) -> Array:
    """A recursion that steps by D samples is D short ones, interleaved."""
    from scipy import signal

    if len(a) == 1:
        return x
    stride = int(np.gcd.reduce(np.flatnonzero(a)))
    padded = np.concatenate([x, np.zeros((-len(x) % stride, *x.shape[1:]))])
    y = signal.lfilter([1.0], a[::stride], padded.reshape(len(padded) // stride, -1), axis=0)
    return y.reshape(padded.shape)[: len(x)]
