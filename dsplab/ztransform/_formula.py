"""A signal in closed form, typeset."""

import cmath
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Term
from dsplab._filter._latex import joined, number, scaled


@dataclass(frozen=True)
class Formula:
    """An equation. A notebook typesets it, and ``print`` shows plain text.

    Attributes
    ----------
    tex
        Its TeX source, without dollar signs.

    Examples
    --------
    >>> from dsplab.ztransform import Transform
    >>> Transform([1], [1, -0.5]).formula().tex[:16]
    'x[n] = (0.5)^{n}'
    """

    tex: str

    def _repr_latex_(self) -> str:
        return f"${self.tex}$"

    def __repr__(self) -> str:
        text = re.sub(r"\\binom\{(.*?)\}\{(.*?)\}", r"C(\1, \2)", self.tex)
        text = re.sub(r"\{(-?\w+)\}", r"\1", text).replace("{", "(").replace("}", ")")
        for command, symbol in _PLAIN.items():
            text = text.replace(command, symbol)
        return text


_PLAIN = {r"\,": " ", r"\delta": "δ", r"\pi ": "π", r"\pi": "π", r"\cdots": "…", r"\cdot": "·"}
_PLAIN[r"\cos"] = "cos"


def _offset(variable: str, offset: int) -> str:
    return f"{variable}{offset:+d}" if offset else variable


def _power(base: complex, time: str) -> str:
    text = number(base)
    if text == "1":
        return ""
    return f"{text if text.startswith('(') else f'({text})'}^{{{time}}}"


def _mode(term: Term, right_sided: bool, as_cosine: bool, start: int) -> str:
    residue, pole, power = term
    time = _offset("n", -start)
    weight = residue if right_sided else -residue
    ramp = _offset("n", power - 1 - start)
    if power == 2:
        factors = [ramp if ramp == "n" else f"({ramp})"]
    else:
        factors = [rf"\binom{{{ramp}}}{{{power - 1}}}"] if power > 2 else []
    factors.append(_power(abs(pole) if as_cosine else pole, time))
    if as_cosine:
        shift = round(cmath.phase(weight) / math.pi, 10)
        weight = 2 * abs(weight) * (-1 if abs(shift) == 1 else 1)
        angle = [rf"{number(cmath.phase(pole) / math.pi)}\pi {f'({time})' if start else time}"]
        angle += [rf"{number(shift)}\pi"] if abs(shift) not in (0, 1) else []
        factors.append(rf"\cos({joined(angle)})")
    factors.append(f"u[{time if right_sided else _offset('-n', start - 1)}]")
    return scaled(weight, r"\,".join(filter(None, factors)))


def closed_form(
    name: str, terms: Sequence[Term], direct: Array, *, boundary: float, start: int, is_real: bool
) -> Formula:
    """Impulses and modes: right-sided for poles within `boundary`, and all delayed by `start`."""
    largest = max([0, *np.abs(direct), *(abs(term.residue) for term in terms)])
    used = np.flatnonzero(np.abs(direct) > 1e-12 * largest)
    pieces = [scaled(direct[k], rf"\delta[{_offset('n', -start - int(k))}]") for k in used]
    for term in terms:
        if abs(term.residue) > 1e-12 * largest and not (is_real and term.pole.imag < 0):
            paired = is_real and term.pole.imag > 0
            pieces.append(_mode(term, abs(term.pole) < boundary, paired, start))
    return Formula(f"{name}[n] = {joined(pieces, most=12)}")
