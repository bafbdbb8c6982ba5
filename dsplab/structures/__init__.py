"""Realizations: the arrangements of adders, multipliers and delays that compute a filter."""

from dsplab.structures._realization import Cost, Realization, Step, realize

__all__ = ["Cost", "Realization", "Step", "realize"]
