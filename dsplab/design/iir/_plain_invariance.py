"""Impulse invariance at its plainest, for reading. `_invariance.py` is its careful twin.

Partial fractions split H(s) into terms ``residue/(s - pole)``, whose impulse responses are
``residue·exp(pole·t)``. Sampled every T seconds, each is that of a one-pole digital filter.
"""

import numpy as np

from dsplab._checks import Array


def plain_impulse_invariant(
    zeros: Array, poles: Array, gain: float, fs: float
) -> tuple[Array, Array]:
    """The digital ``b, a`` of a low-order filter with distinct poles, and fewer zeros."""
    interval = 1 / fs
    images = np.exp(poles * interval)  # where the poles go in the z-plane
    b = np.zeros(len(poles), complex)
    for k, pole in enumerate(poles):
        residue = gain * np.prod(pole - zeros) / np.prod(pole - np.delete(poles, k))
        # Add T·residue/(1 - image/z), over the common denominator.
        b += interval * residue * np.poly(np.delete(images, k))
    return b.real, np.poly(images).real
