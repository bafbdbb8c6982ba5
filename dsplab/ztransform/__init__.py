"""Rational z-transforms with their regions of convergence, and inverse filters.

Polynomials ascend in powers of 1/z. Times are whole numbers of samples, and may be negative.
"""

from dsplab.ztransform._formula import Formula
from dsplab.ztransform._inverses import DelayedInverse, delayed_inverse, inverse_dtft, reciprocal
from dsplab.ztransform._region import Region
from dsplab.ztransform._transform import Transform

__all__ = [
    "DelayedInverse",
    "Formula",
    "Region",
    "Transform",
    "delayed_inverse",
    "inverse_dtft",
    "reciprocal",
]
