"""A linear time-invariant causal filter, kept in the form it was made in."""

from dsplab._filter._core import Filter

__all__ = ["Filter"]
