"""What a type checker sees. mypy checks this file too, and so holds each `assert_type`."""

import ast
import inspect
import pkgutil
import re
from typing import Any, assert_type

import numpy as np

from dsplab import Filter, Signal, effects, multirate, quantization
from dsplab._checks import Array
from dsplab.fixedpoint import FixedFilter
from dsplab.structures import realize
from tests.test_docstrings import public_callables
from tests.test_public_names import MODULES, PACKAGE


def test_no_function_returns_any() -> None:
    found = [
        f"{path.relative_to(PACKAGE)}: {node.name}"
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef) and node.returns
        if re.fullmatch(r"'?(typing\.)?Any( \| None)?'?", ast.unparse(node.returns))
    ]
    assert found == []


def test_no_public_parameter_is_any() -> None:
    found = [
        f"{name}: {parameter.name}"
        for module in MODULES
        for name, value, _ in public_callables(pkgutil.resolve_name(module))
        for parameter in inspect.signature(value).parameters.values()
        if parameter.annotation in (Any, "Any") and str(parameter) != "**look: Any"
    ]
    assert found == []


def test_a_signal_gives_a_signal_and_an_array_an_array() -> None:
    h, samples = Filter.from_ba([0.5, 0.5], fs=8000), np.linspace(0, 0.5, 16)
    x, echo = Signal(samples, 8000), effects.Echo(0.001, 0.5, fs=8000)
    signals = [
        assert_type(h.apply(x), Signal),
        assert_type(h.stream().process(x), Signal),
        assert_type(realize(h, "direct").apply(x), Signal),
        assert_type(FixedFilter(h).run(x).output, Signal),
        assert_type(echo.apply(x), Signal),
        assert_type(quantization.quantize(x, 8), Signal),
        assert_type(multirate.resample(x, 2), Signal),
        assert_type(2 * x[:4], Signal),
    ]
    arrays = [
        assert_type(h.apply(samples), Array),
        assert_type(h.stream().process(samples), Array),
        assert_type(realize(h, "direct").apply(samples), Array),
        assert_type(FixedFilter(h).run(samples).output, Array),
        assert_type(echo.apply(samples), Array),
        assert_type(quantization.quantize(samples, 8), Array),
        assert_type(multirate.resample(samples, 2), Array),
    ]
    assert {type(each) for each in signals} == {Signal}
    assert {type(each) for each in arrays} == {np.ndarray}
