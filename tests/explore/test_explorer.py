import gc
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsplab.explore import (
    Choice,
    LogSlider,
    Numbers,
    Panel,
    Scene,
    Slider,
    Stepper,
    Switch,
    _live,
    _publish,
    _sweep,
    _wire,
    explore,
)


def panel(**options):
    return Panel("x", "y", **{"xlim": (0, 1), "ylim": (-1, 1), **options})


def line_explorer(**controls):
    @explore(**controls)
    def line(**values):
        view = panel()
        view.plot([0, 1], [0, values["k"] / 10], label="line")
        return Scene([view], readouts=values)

    return line


def decoded(view):
    pool = _wire.Pool()
    mark = _wire.encode(Scene([view]), pool)["panels"][0]["marks"][0]
    values = np.frombuffer(pool.tobytes(), "<i2")
    return [values[mark[axis] :][: mark["n"]] for axis in "xy"]


def test_controls_list_clean_values():
    assert Slider(-0.3, 0.3, step=0.1).values == [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]
    assert Slider(-0.3, 0.3, step=0.1, unit="V").texts[2:4] == ["−0.1 V", "0 V"]
    assert [type(value) for value in Slider(1, 2).values] == [int, int]
    assert LogSlider(50, 150, value=70).values == [50, 63, 70, 80, 100, 125, 150]
    assert Choice({"low": 1, "high": 2}, value="high").value == 2


def test_typed_numbers_are_parsed_and_never_run():
    typed = Numbers([[1], [2]], most=3)
    assert typed._accept("h", "[1, −0.5  2e1]") == (1, -0.5, 20)
    for text in ("", "nan", "1 2 3 4", "1e99", "__import__('os')"):
        with pytest.raises(ValueError, match="h "):
            typed._accept("h", text)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Slider(0, 1, step=0.3), "whole number of steps"),
        (lambda: Slider(0, 1e9), "whole number of steps"),
        (lambda: Slider(0, 3, value=7), "value must be one of 0, 1, 2, 3"),
        (lambda: Slider(0, 3, site=[7]), "each site value must be one of"),
        (lambda: LogSlider(0, 3), "start must be"),
        (lambda: explore(k=(0, 3))(lambda k: None), "must be a control"),
        (lambda: explore(k=Switch())(lambda j: None), "does not match its controls"),
        (lambda: explore(k=Switch())(lambda k: None)(), "must return a Scene"),
        (lambda: line_explorer(k=Slider(0, 3))(j=1), "has no control 'j'"),
        (lambda: panel().plot([0, 1], [0, np.nan]), "y contains NaN"),
        (lambda: panel().plot([0, 1], [0, 1j]), "y must be real"),
        (lambda: panel().plot([0, 1], [0, 1, 2]), "x has 2, y has 3"),
        (lambda: panel().plot([0], [0], role="red"), "role must be"),
        (lambda: panel(xscale="log"), "above 0 on a log axis"),
        (lambda: Scene(readouts={"gain": f"{np.nan:.1f} dB"}), "is NaN"),
        (lambda: Scene(sounds={"x": np.zeros(3)}), "must be a Signal"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_readouts_drop_the_sign_of_zero():
    readouts = Scene(readouts={"a": "-0.00 dB", "b": -0.05, "c": "1e-05", "d": "-0"}).readouts
    assert list(readouts.values()) == ["0.00 dB", "−0.05", "1e-05", "0"]


def test_coordinates_span_the_axes_with_gaps_and_infinities():
    view = panel(xlim=(1, 100), xscale="log")
    view.scatter([1, 10, 100, 0], np.ma.masked_equal([-1, 9, 0.5, -np.inf], 9))
    x, y = decoded(view)
    assert x.tolist() == [0, 2048, 4096, -32000]
    assert y.tolist() == [0, _wire.GAP, 3072, -32000]


def test_thinning_a_long_line_keeps_a_single_spike():
    view, y = panel(), np.zeros(500_000)
    y[[123_457, 400_001]] = 0.5, -1
    view.plot(np.linspace(0, 1, len(y)), y)
    x, y = decoded(view)
    assert len(x) < 1100
    assert (y.min(), y.max()) == (0, 3072)
    assert x[y.argmax()] / 4096 == pytest.approx(0.2469, abs=0.003)


def test_the_matplotlib_figure_holds_the_function_values():
    line = line_explorer(k=Slider(0, 10))
    line.set(k=4)
    assert_allclose(line.figure().axes[0].lines[0].get_ydata(), [0, 0.4])
    assert_allclose(line.figure(k=7).axes[0].lines[0].get_ydata(), [0, 0.7])
    assert line.figure()._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "fault",
    [
        lambda k, kind, on: 1 / (k - 50),
        lambda k, kind, on: 1 / (kind != "b"),
        lambda k, kind, on: 1 / (k != 17),
        lambda k, kind, on: np.log(np.float64(k + 50)),
        lambda k, kind, on: 1 / (not (on and kind == "c" and k == 50)),
    ],
    ids=["slider end", "middle choice", "preset", "warning", "combination"],
)
def test_the_sweep_finds_faults(fault):
    controls = {"k": Slider(-50, 50, value=0), "kind": Choice("abc"), "on": Switch()}

    @explore(**controls, presets={"odd": {"k": 17}})
    def faulty(**values):
        return Scene(readouts={"value": fault(**values)})

    faulty()
    with pytest.raises(AssertionError, match="faulty fails at"):
        _sweep.sweep(faulty)


def test_text_stays_text_on_the_site(tmp_path):
    @explore(k=Switch())
    def hostile(k):
        """<script>alert(1)</script>"""
        return Scene([Panel("<img src=x> $a$", "y", xlim=(0, 1), ylim=(0, 1), title='"><i>')])

    page = _publish.publish(hostile, tmp_path)
    assert "<script" not in page and "<i>" not in page and "<img src=x" not in page
    assert "&lt;img src=x&gt; $a$" in _wire.frames(hostile())[0]["wide"]["svg"]


def test_a_preset_computes_once_and_memory_is_steady():
    calls = []

    @explore(k=Slider(0, 600), j=Stepper(0, 5), presets={"both": {"k": 2, "j": 3}})
    def counted(k, j):
        calls.append(k)
        view = panel()
        view.plot(np.linspace(0, 1, 1000), np.sin(k * np.arange(1000)))
        return Scene([view])

    view = _live.View(counted)
    view.root.children[2].children[0].click()
    assert (calls, counted.values) == ([0, 2], {"k": 2, "j": 3})
    tracemalloc.start()
    for k in range(500):
        view.inputs["k"].value = k
    gc.collect()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    view.close()
    assert len(calls) == 502
    assert kept < 400_000  # keeping every state would take 2 MB
