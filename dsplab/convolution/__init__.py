"""Convolution: sequences with a time origin, the sum and its views, blocks and delay lines.

A filter of order M has M + 1 taps, and turns L input samples into L + M output samples.
"""

from dsplab.convolution._blocks import OverlapAdd
from dsplab.convolution._delay_lines import CircularBuffer, ShiftRegister, tap_budget
from dsplab.convolution._sequence import Sequence
from dsplab.convolution._sum import Regions, convolve, copies, regions, summation_range

__all__ = [
    "CircularBuffer",
    "OverlapAdd",
    "Regions",
    "Sequence",
    "ShiftRegister",
    "convolve",
    "copies",
    "regions",
    "summation_range",
    "tap_budget",
]
