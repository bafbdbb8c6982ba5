"""Convolution: sequences with a time origin, the sum and its views, and streaming in blocks.

A filter of order M has M + 1 taps, and turns L input samples into L + M output samples.
"""

from dsplab.convolution._blocks import OverlapAdd
from dsplab.convolution._sequence import Sequence
from dsplab.convolution._sum import Regions, convolve, copies, regions, summation_range

__all__ = [
    "OverlapAdd",
    "Regions",
    "Sequence",
    "convolve",
    "copies",
    "regions",
    "summation_range",
]
