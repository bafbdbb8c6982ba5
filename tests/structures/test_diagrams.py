import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import signal

from dsplab import Filter
from dsplab.explore import Scene
from dsplab.explore.diagrams import diagram
from dsplab.structures import realize
from dsplab.structures._sketch import number_text, sketch
from tests.structures.suitable import structures_for

FILTERS = [
    Filter.from_ba([2, -3, 0, 4], [1, 0.2, -0.3, 0, 0.5]),
    Filter.from_ba([0, 0, 2], [1, 0, 0, 0, 0, 0, 0.5]),
    Filter.from_sos(signal.ellip(5, 1, 40, 0.3, output="sos")),
    Filter.from_ba(signal.firwin(7, 0.5)),
    Filter.from_ba([0, 1, 2, -3, 0.5, -0.5, 3, -2, -1]),
    Filter.from_ba([2, 3, 0, -3, -2]),
    Filter.from_ba([2, 0, 0, 2]),
    Filter.from_ba([0, 0, 2]),
    Filter.from_ba([2]),
]


def traced(plan, x):
    """The output of the picture itself, found by following its wires and nothing else."""
    gains = dict(plan.gains)
    numbers = iter(label for label in plan.labels if label.text.lstrip("−")[:1].isdigit())
    values = {at: float(next(numbers).text.replace("−", "-")) for at in gains}
    digits = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    lags = {at: int(text[2:].translate(digits)) for at, text, _ in plan.labels if text[0] == "z"}
    negated = {(at[0] + 11, at[1] + 18) for at, text, _ in plan.labels if text == "−"}
    nodes = {p: i for i, p in enumerate({p for w in plan.wires for p in (w[0], w[-1])})}
    z = np.exp(1j * x)
    links = np.zeros((len(nodes), len(nodes)), complex)
    for start, *_, end in plan.wires:
        gain = values.get(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), 1)
        sign = -1 if end in negated and start[1] < end[1] else 1
        links[nodes[end], nodes[start]] += sign * gain * z ** -lags.get(end, 0)
    for point, node in nodes.items():
        assert (np.count_nonzero(links[node]) > 1) == (point in plan.adders)
    return np.linalg.inv(np.eye(len(nodes)) - links)[nodes[plan.end], nodes[0, 0]]


@pytest.mark.parametrize("h", FILTERS)
def test_the_picture_computes_the_filter(h):
    sections = ("direct1", "canonical", "transposed")
    for structure, section in itertools.product(structures_for(h), sections):
        made = realize(h, structure, section=section)
        plan = sketch(made._layout)
        assert traced(plan, 0.5) == pytest.approx(h.response(0.5 / (2 * np.pi)), rel=0.02)
        registers = made.step(1).registers
        assert all(probe.delay < len(registers[probe.signal]) for probe in plan.probes)


def test_draws_on_given_axes():
    ax = Figure().add_subplot()
    assert realize(FILTERS[0], "canonical").draw(ax) is ax
    texts = [text.get_text() for text in ax.texts]
    assert texts.count("z⁻¹") == 4
    assert {"2", "−3", "4", "−0.2", "0.3", "−0.5"} <= set(texts)


def test_panel_shows_the_registers_over_one_cached_drawing():
    made = realize(Filter.from_ba([2, 3, 4]), "direct")
    panels = [diagram(made, made.step(x)) for x in (7, -0.5)]
    assert panels[0]._axes == panels[1]._axes
    shown = [text for mark in panels[1]._marks for text in mark.style["texts"]]
    assert sorted(shown) == sorted(map(number_text, [-0.5, 7, 0, 20]))
    assert Scene(panels[1]).figure().axes[0].patches


def test_refusals():
    with pytest.raises(ValueError, match="at most 100"):
        diagram(realize(Filter.from_ba(np.ones(101)), "direct"))
    with pytest.raises(ValueError, match="realization must"):
        diagram(FILTERS[0])
    with pytest.raises(ValueError, match="step must"):
        diagram(realize(FILTERS[0], "direct1"), realize(FILTERS[0], "canonical").step(1))
