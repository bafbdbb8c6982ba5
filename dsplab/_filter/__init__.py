"""A causal linear time-invariant filter, kept in the form it was made in."""

from dsplab._filter._core import Filter
from dsplab._filter._fractions import Term

__all__ = ["Filter", "Term"]
