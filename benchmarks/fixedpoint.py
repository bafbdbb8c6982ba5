"""Bit-true Q15 filters against CMSIS-DSP, compiled from C.

Each side gets the same samples in its own format, float64 for ours and int16 for CMSIS-DSP, and
returns the same words.
"""

import importlib.util
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.race import Race
from dsplab import Filter
from dsplab.fixedpoint import FixedFilter, to_integers


def _cmsis_cascade(fixed: FixedFilter, words: Any) -> Any:
    import cmsisdsp

    b0, b1, b2, _, a1, a2 = fixed.filter.sos.T
    rows = np.column_stack([b0, 0 * b0, b1, b2, -a1, -a2])
    coefficients = to_integers(rows, 16, fraction_bits=14).ravel().astype(np.int16)
    instance = cmsisdsp.arm_biquad_casd_df1_inst_q15()
    state = np.zeros(4 * len(rows), np.int16)
    cmsisdsp.arm_biquad_cascade_df1_init_q15(instance, len(rows), coefficients, state, 1)
    return cmsisdsp.arm_biquad_cascade_df1_q15(instance, words)


def races(frames: int) -> Iterator[Race]:
    """Four direct-form-I biquads, on `frames` samples of noise."""
    from scipy.signal import butter

    if importlib.util.find_spec("cmsisdsp") is None:
        return  # run.py has said that it needs a C compiler
    words = to_integers(0.1 * np.random.default_rng(0).standard_normal(frames), 16)
    fixed = FixedFilter(Filter.from_sos(butter(8, 0.2, output="sos")), rounding="floor")
    yield Race(
        "Q15 cascade of 4 biquads",
        partial(fixed.apply, words / 32768),
        "cmsisdsp.arm_biquad_cascade_df1_q15",
        partial(_cmsis_cascade, fixed, words.astype(np.int16)),
    )
