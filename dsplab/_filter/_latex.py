"""Numbers, polynomials and transfer functions as TeX."""

from collections.abc import Sequence

import numpy as np

from dsplab._checks import Array
from dsplab._filter._factors import Expanded, Factor, Stage


def _real(value: float) -> str:
    digits = 4
    while digits < 12 and value not in (1, -1) and f"{abs(value):.{digits}g}" == "1":
        digits += 2  # a pole at 0.99999 must not read as 1
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    if 0 < int(exponent or 0) < 6:
        return f"{value:.0f}"
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa


def number(value: complex) -> str:
    """About four digits; a number with both parts comes in brackets."""
    real, imag = (part * (abs(part) > 1e-12 * abs(value)) for part in (value.real, value.imag))
    if not imag:
        return _real(real + 0.0)
    imaginary = scaled(imag, "j")
    return f"({joined([_real(real), imaginary])})" if real else imaginary


def scaled(value: complex, symbol: str) -> str:
    """`value` times `symbol`, without a needless 1."""
    text = number(value)
    if not symbol:
        return text
    return text[:-1] + symbol if text in ("1", "-1") else rf"{text}\,{symbol}"


def joined(terms: Sequence[str], most: int = 7) -> str:
    """A sum, with its middle left out if it is long."""
    shown = terms if len(terms) <= most else [*terms[:3], r"\cdots", *terms[-2:]]
    return " + ".join(shown).replace("+ -", "- ") or "0"


def polynomial(c: Array, start: int = 0) -> str:
    """``Σ c[k]·z^-(start + k)``, without the terms that are mere round-off."""
    size = np.abs(c)
    beside = np.maximum(np.append(size[1:], 0), np.append(0, size[:-1]))
    used = np.flatnonzero(size > 1e-13 * np.maximum(beside, size[0] * (size[-1] > 1e-13 * size[0])))
    used = used if len(used) <= 8 else np.concatenate([used[:4], used[-4:]])
    return joined([scaled(c[k], delay(start + int(k))) for k in used])


def delay(samples: int) -> str:
    """The power of z that delays by this much."""
    return {0: "", -1: "z"}.get(samples, f"z^{{{-samples}}}")


def _product(factors: Sequence[str], most: int) -> str:
    shown = factors if len(factors) <= most else [*factors[: most - 1], r"\cdots", factors[-1]]
    return r"\,".join(shown)


def _factor(factor: Factor) -> str:
    if isinstance(factor, Expanded):
        return polynomial(factor.coefficients)
    pieces = []
    for root, count in zip(*np.unique(factor.roots, return_counts=True), strict=True):
        if not factor.is_real or root.imag >= 0:
            pair = factor.is_real and root.imag > 0
            c = np.array([1, -2 * root.real, abs(root) ** 2] if pair else [1, -root])
            pieces.append(f"({polynomial(c)})" + (f"^{{{count}}}" if count > 1 else ""))
    return scaled(factor.gain, _product([delay(factor.delay)] * bool(factor.delay) + pieces, 3))


def transfer_function(stages: Sequence[Stage]) -> str:
    """The product of the stages, each in the form that it is kept in."""
    pieces = []
    for top, bottom in stages:
        if bottom.degree:
            pieces.append(rf"\dfrac{{{_factor(top)}}}{{{_factor(bottom)}}}")
        else:
            pieces.append(_factor(top) if len(stages) == 1 else f"({_factor(top)})")
    return _product(pieces, 2)
