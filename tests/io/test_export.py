import json
import re
import runpy
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter
from dsplab.fixedpoint import FixedFilter, to_integers
from dsplab.io._filter_json import loads
from dsplab.io.export import as_text, load_filter, save_filter
from tests.compiler import c_compiler, cmsis
from tests.structures.suitable import structures_for

FIXTURES = Path(__file__).parent / "fixtures"
IIR = Filter.from_zpk(*signal.ellip(5, 1, 40, 0.3, output="zpk"), fs=8000)
FIR = Filter.from_ba([0.1, -0.3, 0.5, 0.25, -0.05], fs=8000)
SYMMETRIC = Filter.from_ba(signal.firwin(10, 0.4), fs=8000)
X = to_integers(np.random.default_rng(0).uniform(-0.5, 0.5, 400), 16) / 32768
NAMES = [
    "*/ int x; /*",
    "a\nimport os",
    "=1+1",
    '",b',
    "9 lives",
    "",
    "int",
    "Größe 低通",
    "x" * 999,
    "end\\",
    "%{",
]
FOR_C = {
    "f32_iir": IIR,
    "f32_fir": FIR,
    "f32_tiny_gain": Filter.from_zpk(*signal.butter(36, 0.03, output="zpk")),
    "f64_iir": Filter.from_ba([1e-9], [1, 1e-9 - 1]),
    "q15_iir": FixedFilter(IIR, rounding="floor"),
    "q15_short_coefficients": FixedFilter(IIR, coefficient_bits=9, rounding="floor"),
    "q15_loud": FixedFilter(30 * IIR, rounding="floor"),
    "q15_fir": FixedFilter(FIR, rounding="floor"),
    "q15_one_tap": FixedFilter(Filter.from_ba([-1.0]), rounding="floor"),
    "q15_folded": FixedFilter(SYMMETRIC, "linear_phase", rounding="floor"),
    "q15_large_taps": FixedFilter(Filter.from_ba([1, 0.5]), rounding="floor"),
    "q31_iir": FixedFilter(IIR, bits=32, rounding="floor", overflow="wrap"),
    "q31_fir": FixedFilter(Filter.from_ba([-1, 0.3]), bits=32, rounding="floor", overflow="wrap"),
}


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """For each header, what a C program finds in it: count, post-shift and coefficients."""
    compiler = c_compiler()
    folder = tmp_path_factory.mktemp("headers")
    includes, body = ["#include <stdio.h>"], []
    for name, h in FOR_C.items():
        save_filter(folder / f"{name}.h", h)
        includes += [f'#include "{name}.h"'] * 2
        count = f"{name.upper()}_NUM_{'STAGES' if 'STAGES' in as_text(h, 'c') else 'TAPS'}"
        shift = f"{name.upper()}_POST_SHIFT" if name[0] == "q" else 0
        body += [
            f'printf("\\n%d %d", {count}, {shift});',
            f"for (size_t i = 0; i < sizeof {name}_coeffs / sizeof *{name}_coeffs; i++)",
            f'    printf(" %.17g", (double) {name}_coeffs[i]);',
        ]
    for index, name in enumerate(NAMES):
        text = as_text(FIR, "c", name=name)
        (folder / f"named{index}.h").write_text(text)
        includes.append(f'#include "named{index}.h"')
        body.append(f"(void) {re.search(r'float (.*_coeffs)', text)[1]};")
    (folder / "main.c").write_text("\n".join([*includes, "int main(void) {", *body, "}\n"]))
    strict = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([compiler, *strict, "main.c", "-o", "main"], cwd=folder, check=True)
    lines = subprocess.check_output([folder / "main"], text=True).strip().splitlines()
    return {name: np.array(line.split(), float) for name, line in zip(FOR_C, lines, strict=True)}


@pytest.mark.parametrize("name", FOR_C)
def test_cmsis_runs_the_compiled_header_as_its_comment_says(compiled, name):
    h, kind, text = FOR_C[name], name[:3], as_text(FOR_C[name], "c")
    dtype = {"f32": np.float32, "f64": np.float64, "q15": np.int16, "q31": np.int32}[kind]
    full = 2 ** int(kind[1:]) if kind[0] == "q" else 1
    count, shift = map(int, compiled[name][:2])
    coefficients, x = compiled[name][2:].astype(dtype), (X * full).astype(dtype)
    make, init, run = (getattr(cmsis(), call) for call in re.findall(r"arm_\w+", text)[:3])
    instance = make()
    if "NUM_TAPS" in text:
        assert kind != "q15" or (count >= 4 and count % 2 == 0)
        init(instance, count, coefficients, np.zeros(count + len(x) - 1, dtype))
    else:
        state = np.zeros(int(re.search(r"state\[(\d)", text)[1]) * count, dtype)
        init(instance, count, coefficients, state, *[shift][: kind[0] == "q"])
    y = run(instance, x) / full
    if "arm_shift" in text:
        assert_allclose(y * 2**shift, h.apply(X), atol=2**shift / full)
    elif kind[0] == "q":
        assert "bit for bit" in text
        assert_array_equal(y, h.apply(X))
    else:
        assert_allclose(y, h.apply(X), atol=2e-3 * abs(h.apply(X)).max())


def test_header_says_what_differs():
    assert "the arithmetic is not" in as_text(FixedFilter(IIR, bits=12), "c")
    assert "NOT STABLE" in as_text(Filter.from_ba(1, [1, -2]), "c")


EVERY_KIND = [
    IIR,
    FIR,
    Filter.from_sos(IIR.sos),
    Filter.from_ba(*IIR.ba),
    Filter.from_ba(signal.firwin(40, 0.3)),
    Filter.from_ba([1, -1j / 3], [1, 0.5j]),
    Filter.from_zpk([], []),
    IIR * SYMMETRIC * Filter.from_ba(1, [1, -0.1, 0.2, 0.3], fs=8000),
    *(FixedFilter(h, s, bits=13) for h in (IIR, SYMMETRIC) for s in structures_for(h)),
    FixedFilter(IIR, coefficient_bits=9, accumulator_bits=18, section="canonical", overflow="wrap"),
]


@pytest.mark.parametrize("h", EVERY_KIND)
def test_json_loads_back_exactly(h):
    back = loads(as_text(h, "json"))
    assert repr(back) == repr(h)
    assert as_text(back, "json") == as_text(h, "json")
    assert_array_equal(back.apply(X), h.apply(X))


def output_of(tables):
    if "sos" in tables:
        return signal.sosfilt(tables["sos"], X)
    if "b" in tables:
        return signal.lfilter(tables["b"].ravel(), tables["a"].ravel(), X)
    y = X
    for b, a in zip(tables["series_b"], tables["series_a"], strict=True):
        y = signal.lfilter(b, a, y)
    branches = zip(tables.get("parallel_b", [[1]]), tables.get("parallel_a", [[1]]), strict=True)
    return sum(signal.lfilter(b, a, y) for b, a in branches)


@pytest.mark.parametrize("h", EVERY_KIND)
@pytest.mark.filterwarnings("ignore:these coefficients are not")  # 13 bits spoil two structures
def test_python_matlab_and_csv_hold_the_filter(h, tmp_path):
    exact = h.filter if isinstance(h, FixedFilter) else h
    save_filter(tmp_path / "h.py", h)
    module = runpy.run_path(tmp_path / "h.py")
    tables = {key[2:]: value for key, value in module.items() if key.startswith("h_")}
    assert tables.pop("fs") == exact.fs
    assert_allclose(output_of(tables), exact.apply(X), atol=1e-9)

    script = as_text(h, "matlab", name="h").replace("...\n", "")
    matrices = dict(re.findall(r"h_(\w+) = \[(.*?)\];", script, re.S))
    assert matrices.keys() == tables.keys()
    for key, body in matrices.items():
        rows = [[complex(cell) for cell in row.split(",")] for row in body.split(";")]
        assert_array_equal(rows, np.atleast_2d(tables[key]))

    _, headings, *lines = as_text(h, "csv").splitlines()
    cells = np.array([[complex(cell) for cell in line.split(",")] for line in lines])
    columns = {}
    for heading, column in zip(headings.split(","), cells.T, strict=True):
        columns.setdefault(heading.rstrip("0123456789"), []).append(column)
    read = {"sos": cells} if "sos" in tables else {k: np.array(v) for k, v in columns.items()}
    assert_allclose(output_of(read), exact.apply(X), atol=1e-9)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("format", ["c", "python", "matlab", "csv", "json"])
def test_a_name_changes_nothing_but_one_identifier(name, format):
    identifier = json.loads(as_text(FIR, "json", name=name))["name"]
    assert re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", identifier)
    plain = as_text(FIR, format, name="qq")
    expected = plain.replace("qq", identifier).replace("QQ", identifier.upper())
    assert as_text(FIR, format, name=name) == expected


def test_version_1_files_still_load():
    h = load_filter(FIXTURES / "filter-v1.json")
    assert (h.form, h.fs) == ("zpk", 8000)
    assert_allclose(h.impulse_response(3), [0, 0.25, 0.5])
    fixed = load_filter(FIXTURES / "fixed-filter-v1.json")
    assert (fixed.apply([0.5, 0, 0, 0]) * 128).tolist() == [19, 28, 14, 7]


def damaged(**changes):
    return json.dumps(json.loads((FIXTURES / "fixed-filter-v1.json").read_text()) | changes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a filter"),
        (b"\xff\x00\x01", "not a filter"),
        ("[" * 100_000, "not a filter"),
        ("[1, 2]", "not a filter"),
        (damaged(version=2), "version 2.*upgrade"),
        (damaged(version="1"), "damaged: version"),
        (damaged(fs=10**400), "damaged"),
        (damaged(form="ba"), "'b' is missing"),
        (damaged(form="ba", b=[np.nan], a=[1]), "b must be finite"),
        (damaged(form="product", stages=[3]), "missing"),
        (damaged(bits=99), "bits must"),
        (damaged(series=[]), "branches must"),
        (damaged(series=[{"form": "direct1", "b": [0.1], "a": [1]}]), "not words of 8 bits"),
        (damaged(series=[{"form": "direct1", "b": [0.5], "a": [0]}]), "start with 1"),
        (damaged(series=[{"form": "folded", "b": [0.5, 1], "a": [1]}]), "symmetric"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_bad_files_get_a_clear_error(text, message):
    with pytest.raises(ValueError, match=message):
        loads(text)


def test_any_field_may_be_damaged():
    for h in (EVERY_KIND[0], EVERY_KIND[7], EVERY_KIND[-1]):
        record = json.loads(as_text(h, "json"))
        for key in record.keys() - {"name"}:
            for wrong in (None, "text", {}, [[1], [2, 3]], [{}]):
                with pytest.raises(ValueError, match="filter"):
                    loads(json.dumps(record | {key: wrong}))


def test_refusals(tmp_path):
    save_filter(tmp_path / "a.json", FIR)
    for call, message in [
        (lambda: save_filter(tmp_path / "a.json", IIR), "exists already"),
        (lambda: save_filter(tmp_path / "a.txt", IIR), "ending"),
        (lambda: as_text([1, 2], "c"), "h must"),
        (lambda: as_text(FIR, "rust"), "format must"),
        (lambda: as_text(FIR, "c", name=3), "name must"),
        (lambda: as_text(Filter.from_ba([1j]), "c"), "complex"),
        (lambda: as_text(FixedFilter(IIR, "parallel"), "c"), "structure='cascade'"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    assert load_filter(tmp_path / "a.json").is_fir
