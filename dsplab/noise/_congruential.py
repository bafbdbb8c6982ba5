"""The linear congruential generator."""

import math

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array

MOST_SAMPLES = 5 * 10**7
_LARGEST_MODULUS = 2**32  # a product and a sum then fit in 64 bits


class Congruential:
    """Repeatable random numbers from ``state = (multiplier * state + increment) % modulus``.

    The defaults are Park and Miller's "minimal standard". `modulus` may be up to 2³², and `seed`
    is the first state: below `modulus`, and not 0 unless there is an increment. Each call carries
    on where the last one stopped, and may use up to 50 million draws. This generator is for study;
    for simulations use ``numpy.random.default_rng``.
    """

    def __init__(
        self, seed: int, *, multiplier: int = 16807, modulus: int = 2**31 - 1, increment: int = 0
    ) -> None:
        self._modulus = check.integer("modulus", modulus, 2, _LARGEST_MODULUS)
        self._multiplier = check.integer("multiplier", multiplier, 1, self._modulus - 1)
        self._increment = check.integer("increment", increment, 0, self._modulus - 1)
        self._state = check.integer("seed", seed, 0 if increment else 1, self._modulus - 1)

    @property
    def state(self) -> int:
        """The latest state. As a seed, it would continue this stream."""
        return self._state

    def integers(self, n: int) -> Array:
        """The next `n` states."""
        n = check.integer("n", n, 0, MOST_SAMPLES)
        states = np.empty(n + 1, np.uint64)
        states[0], known = self._state, 1
        a, c, m = self._multiplier, self._increment, self._modulus
        # Any number of steps is again one multiplication and addition, so the known part doubles.
        while known <= n:
            count = min(known, n + 1 - known)
            states[known : known + count] = (states[:count] * a + c) % m
            a, c, known = a * a % m, (a * c + c) % m, known + count
        self._state = int(states[-1])
        return states[1:].view(np.int64)

    def uniform(self, n: int) -> Array:
        """The next `n` states divided by the modulus: numbers in ``[0, 1)``."""
        return self.integers(n) / self._modulus

    def gaussian(self, n: int, *, mean: float = 0, std: float = 1, terms: int = 12) -> Array:
        """`n` nearly Gaussian numbers, each a shifted and scaled sum of `terms` uniform ones.

        The tails are thin: nothing falls beyond ``sqrt(3 * terms)`` standard deviations.
        """
        terms = check.integer("terms", terms, 1, 10**4)
        n = check.integer("n", n, 0, MOST_SAMPLES // terms)
        mean, std = check.number("mean", mean, -1e300, 1e300), check.number("std", std, 0, 1e300)
        sums = self.uniform(n * terms).reshape(n, terms).sum(axis=1)
        return mean + std * math.sqrt(12 / terms) * (sums - terms / 2)
