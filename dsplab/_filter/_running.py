"""Running samples through a cascade of stages."""

import itertools
from collections.abc import Sequence

import numpy as np

from dsplab._checks import Array
from dsplab._filter._factors import Expanded, Stage
from dsplab._filter._sections import balanced, sections

Step = Array | tuple[Array, Array]  # second-order sections, or one (b, a)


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
            b, a = (c[: len(x)] for c in step)
            if len(b) > 256 and len(b) * x.size > 3e7:
                taps = b if x.ndim == 1 else b[:, None]
                x, b = signal.oaconvolve(x, taps, axes=0)[: len(x)], np.ones(1)
            x = signal.lfilter(b, a, x, axis=0)
    return x
