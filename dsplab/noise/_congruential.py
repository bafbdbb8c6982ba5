"""The linear congruential generator."""

import math

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array

MOST_SAMPLES = 5 * 10**7
_LARGEST_MODULUS = 2**32  # a product and a sum then fit in 64 bits
_FEW_STEPS = 100


def one_by_one(state: int, a: int, c: int, m: int, n: int) -> Array:
    """`state`, and the `n` states that follow it."""
    states = [state]
    for _ in range(n):
        states.append((a * states[-1] + c) % m)
    return np.array(states, np.int64)


def by_doubling(state: int, a: int, c: int, m: int, n: int) -> Array:
    """`one_by_one` for a large `n`."""
    states = np.empty(n + 1, np.uint64)
    states[0], known = state, 1
    # Any number of steps is again one multiplication and addition, so the known part doubles.
    while known <= n:
        count = min(known, n + 1 - known)
        states[known : known + count] = (states[:count] * a + c) % m
        a, c, known = a * a % m, (a * c + c) % m, known + count
    return states.view(np.int64)


class Congruential:
    """Repeatable random numbers from ``state = (multiplier * state + increment) % modulus``.

    The defaults are Park and Miller's "minimal standard". Each call carries on where the last one
    stopped, and may use up to 50 million draws.

    Parameters
    ----------
    seed
        The first state: below `modulus`, and not 0 unless there is an increment.
    multiplier, increment
        Whole numbers below `modulus`.
    modulus
        From 2 to 2³².

    See Also
    --------
    numpy.random.default_rng : A far better generator, for simulations. This one is for study.

    Examples
    --------
    >>> from dsplab.noise import Congruential
    >>> stream = Congruential(1, multiplier=3, modulus=7)
    >>> stream.integers(7).tolist()  # the period is 6
    [3, 2, 6, 4, 5, 1, 3]
    >>> stream.uniform(2).round(3).tolist()
    [0.286, 0.857]
    >>> print(Congruential(1).gaussian(10_000, std=2).std().round(1))
    2.0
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
        """The next states.

        Parameters
        ----------
        n
            How many.

        Returns
        -------
        Array
            `n` whole numbers below the modulus.
        """
        n = check.integer("n", n, 0, MOST_SAMPLES)
        run = one_by_one if n <= _FEW_STEPS else by_doubling
        states = run(self._state, self._multiplier, self._increment, self._modulus, n)
        self._state = int(states[-1])
        return states[1:]

    def uniform(self, n: int) -> Array:
        """The next states, divided by the modulus.

        Parameters
        ----------
        n
            How many.

        Returns
        -------
        Array
            `n` numbers in ``[0, 1)``.
        """
        return self.integers(n) / self._modulus

    def gaussian(self, n: int, *, mean: float = 0, std: float = 1, terms: int = 12) -> Array:
        """Nearly Gaussian numbers, each a shifted and scaled sum of uniform ones.

        Parameters
        ----------
        n
            How many.
        mean, std
            Their mean and standard deviation.
        terms
            The uniform numbers in each sum, up to 10,000.

        Returns
        -------
        Array
            `n` numbers. The tails are thin: none lies beyond ``sqrt(3 * terms)`` standard
            deviations.
        """
        terms = check.integer("terms", terms, 1, 10**4)
        n = check.integer("n", n, 0, MOST_SAMPLES // terms)
        mean, std = check.number("mean", mean, -1e300, 1e300), check.number("std", std, 0, 1e300)
        sums = self.uniform(n * terms).reshape(n, terms).sum(axis=1)
        return mean + std * math.sqrt(12 / terms) * (sums - terms / 2)

    def __repr__(self) -> str:
        return (
            f"Congruential({self._state}, multiplier={self._multiplier}, "
            f"modulus={self._modulus}, increment={self._increment})"
        )
