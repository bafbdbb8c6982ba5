"""A fixed-point processor, written to be read. `_fast_machine.py` gives the same words sooner.

A structure is a list of sums, such as ``y[n] = 0.25 x[n] + 0.5 y[n-1]``. Every signal is a word:
a whole number of steps. Python's integers and fractions are exact, so the only errors are the
ones that this file makes on purpose.
"""

from collections.abc import Sequence
from fractions import Fraction

from dsplab._rounding import to_whole
from dsplab.fixedpoint._words import Arithmetic, fitted
from dsplab.structures._program import Sum

Registers = dict[str, list[int]]  # registers["y"] holds the words y[n], y[n-1], …


def drop_bits(value: int, count: int, rounding: str) -> int:
    """`value` without its lowest `count` bits."""
    return int(to_whole(Fraction(value, 2**count), rounding))


def evaluate(
    equation: Sum, fraction_bits: int, registers: Registers, arithmetic: Arithmetic
) -> tuple[int, bool]:
    """The word that one sum stores, and whether it overflowed on the way."""
    bits, accumulator_bits = arithmetic.bits, arithmetic.accumulator_bits
    if equation.side == "fold":  # two samples on their way to one multiplier get room to grow
        bits, accumulator_bits = bits + 2, 64

    # Multiply and accumulate. A short accumulator has no room for a product's lowest bits.
    dropped_early, total = arithmetic.dropped(fraction_bits), 0
    for gain, source, delay in equation.terms:
        coefficient = int(gain * 2**fraction_bits)
        product = coefficient * registers[source][delay]
        total += drop_bits(product, dropped_early, arithmetic.rounding)
    accumulator = fitted(total, accumulator_bits, "wrap")

    # Store: drop the remaining fraction bits, and make what is left fit a word.
    rounded = drop_bits(accumulator, fraction_bits - dropped_early, arithmetic.rounding)
    word = fitted(rounded, bits, arithmetic.overflow)
    return word, accumulator != total or word != rounded


def advance(
    sample: float,
    sums: Sequence[Sum],
    fractions: Sequence[int],
    registers: Registers,
    arithmetic: Arithmetic,
) -> int:
    """Take in one sample, and count the overflows. The output is then ``registers["y"][0]``.

    `fractions` has the number of fraction bits in each sum's coefficients.
    """
    for line in registers.values():
        line[1:] = line[:-1]

    nearest = int(to_whole(Fraction(sample) * 2 ** (arithmetic.bits - 1), "half_up"))
    registers["x"][0] = fitted(nearest, arithmetic.bits, "saturate")
    overflows = int(registers["x"][0] != nearest)

    for equation, fraction_bits in zip(sums, fractions, strict=True):
        word, overflowed = evaluate(equation, fraction_bits, registers, arithmetic)
        registers[equation.name][0] = word
        overflows += overflowed
    return overflows
