"""Conversion by any ratio, where a subfilter for every phase would not fit in memory.

Each tap is instead a polynomial in the output's position between two inputs (Farrow's structure).
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import chebyshev

from dsplab._checks import Array
from dsplab._windows import kaiser_at
from dsplab.multirate._bank import Converter, extended
from dsplab.multirate._taps import kaiser_beta, kaiser_span

STEEPEST = 1024  # inputs to one output; the filter is a hundred times as long
_DESIGN_DB = 82  # Kaiser's formulas fall up to a decibel short
_WIDTH = 0.1
_DEGREE = 7  # the polynomials then err by under -100 dB
_CHUNK = 2**17  # inputs gathered at once


class Farrow(Converter):
    """The sum that `Bank` forms with `conversion_taps`, for whole numbers of any size."""

    def __init__(self, up: int, down: int) -> None:
        self.up, self.down = up, down
        stretch = max(down / up, 1)
        reach = math.ceil(kaiser_span(_DESIGN_DB) * stretch / _WIDTH)
        self.depth, self.length = 2 * reach, 2 * reach * up + 1

        nodes = chebyshev.chebpts1(_DEGREE + 1)
        ages = (nodes[:, None] + 1) / 2 + np.arange(-reach, reach)[::-1]  # oldest input first
        taps = np.sinc(ages * (1 - _WIDTH / 2) / stretch)
        taps *= kaiser_at(ages / reach, kaiser_beta(_DESIGN_DB))
        taps /= taps.sum(axis=1, keepdims=True)
        self._polynomials = chebyshev.chebfit(nodes, taps, _DEGREE)

    def _run_real(self, x: Array, tick: int, count: int, edges: str) -> Array:
        y = np.empty((count, x.shape[1]))
        step = max(1, _CHUNK // self.depth)
        for first in range(0, count, step):
            # Each chunk is placed by whole numbers, so round-off cannot build up into drift.
            newest, ticks = divmod(tick + first * self.down, self.up)
            strides = np.arange(min(step, count - first)) * (self.down / self.up)
            position = ticks / self.up + strides
            whole = np.floor(position + 1e-9)  # not the input before, through round-off
            piece = extended(x, newest - self.depth + 1, newest + int(whole[-1]) + 1, edges)
            for channel, samples in enumerate(piece.T):
                inputs = sliding_window_view(samples, self.depth)[whole.astype(int)]
                y[first : first + step, channel] = chebyshev.chebval(
                    2 * (position - whole) - 1, self._polynomials @ inputs.T, tensor=False
                )
        return y
