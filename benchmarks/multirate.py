"""Rational conversion against SciPy with the same taps, and against soxr with its own."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import soxr
from scipy import signal

from benchmarks.race import Race
from dsplab.multirate import conversion_taps, rate_ratio, resample

_RATES = [(48_000, 44_100), (48_000, 8_000), (48_000, 192_000)]


def races(frames: int) -> Iterator[Race]:
    """A ratio near 1, a decimation and an interpolation, each against both peers."""
    x = np.random.default_rng(0).uniform(-1, 1, frames)
    for fs_in, fs_out in _RATES:
        up, down = rate_ratio(fs_in, fs_out)
        taps, job = conversion_taps(up, down), f"resample {fs_in / 1000:g} to {fs_out / 1000:g} kHz"
        yield Race(
            f"{job}, same taps",
            partial(resample, x, up, down, taps=taps, edges="zero"),
            "scipy resample_poly",
            partial(signal.resample_poly, x, up, down, window=taps / up),
        )
        # Aliases through soxr's "HQ" filter measure about 130 dB down, so ask as much of ours.
        strong = conversion_taps(up, down, atten_db=130, width=0.087)
        yield Race(
            f"{job}, 130 dB",
            partial(resample, x, up, down, taps=strong, edges="zero"),
            "soxr HQ",
            partial(soxr.resample, x, fs_in, fs_out, quality="HQ"),
        )
