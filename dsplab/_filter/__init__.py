"""A causal linear time-invariant filter, kept in the form it was made in.

The names listed here are for the rest of the package; only `Filter` is public.
"""

from dsplab._filter._core import (
    Filter,
    filter_argument,
    from_stages,
    is_product,
    stages_of,
    steps_of,
    taps_of,
)
from dsplab._filter._fractions import Term
from dsplab._filter._polynomial import step_down
from dsplab._filter._roots import precise_roots

__all__ = [
    "Filter",
    "Term",
    "filter_argument",
    "from_stages",
    "is_product",
    "precise_roots",
    "stages_of",
    "step_down",
    "steps_of",
    "taps_of",
]
