"""The states that the site records, and the files that hold them."""

import itertools
import random
import warnings

import numpy as np
import pytest

from dsplab.explore import (
    Choice,
    ListSlider,
    Panel,
    Scene,
    Slider,
    Stepper,
    Switch,
    _grid,
    _record,
    explore,
)
from tests import recordings


def echo(points=2, handle=None, **controls):
    """An explorer that shows its values."""

    @explore(**controls)
    def echo(**values):
        view = Panel(xlim=(0, 1), ylim=(0, 1024))
        view.scatter(np.linspace(0, 1, points), np.full(points, sum(values.values())))
        if handle:
            view.handle(0, 0, set_x=handle[0], set_y=handle[1])
        return Scene([view], readouts=values)

    return echo


def full_grid(explorer):
    return _record.plan(explorer)[1]


def first_piece(explorer, folder, draft=True):
    return recordings.read(folder / _record.record(explorer, folder, draft))


def test_an_affordable_grid_is_recorded_whole_whatever_site_says():
    grid = full_grid(echo(a=Slider(0, 60, site=2), b=Slider(0, 20, site=[3]), c=Switch()))
    assert _grid.settings(grid) == set(itertools.product(range(61), range(21), range(2)))


@pytest.mark.parametrize("seed", range(12))
def test_any_controls_get_a_grid_that_keeps_the_promises(seed, tmp_path):
    draw = random.Random(seed)
    controls = {}
    for name in "abcd"[: draw.randint(2, 4)]:
        last = draw.choice([1, 3, 6, 24, 25, 100, 1000])
        site = draw.choice([None, 2, [draw.randint(0, last)]])
        controls[name] = Slider(0, last, value=draw.randint(0, last), site=site)
    controls["e"] = draw.choice([Switch(), Choice([1, 2, 3]), Stepper(0, 7), Stepper(0, 300)])
    preset = {name: draw.choice(control.values) for name, control in controls.items()}
    first = first_piece(echo(handle="ab", presets={"p": preset}, **controls), tmp_path)
    blocks = first["header"]["fullBlocks"]
    assert recordings.broken_promises(first, blocks) == []
    assert all(stops == sorted(set(stops)) for block in blocks for stops in block)


def test_the_promises_can_be_broken(tmp_path):
    first = first_piece(echo(handle="ab", a=Slider(0, 99), b=Slider(0, 99), c=Switch()), tmp_path)
    assert set(recordings.broken_promises(first, first["header"]["blocks"])) == {
        "from the start, ['a', 'b'] is not fine",
        "a is coarse after one choice",
        "b is coarse after one choice",
        "a has under five stops",
        "b has under five stops",
        "there is no coarse grid",
    }


def test_a_coarse_grid_fills_its_budget_and_combines_the_values_named():
    sliders = {name: Slider(0, 100, value=31, site=[17, 83]) for name in "abc"}
    states = _grid.settings(full_grid(echo(presets={"p": {"a": 3, "c": 97}}, **sliders)))
    assert 0.85 * _record.BUDGET_STATES < len(states) <= _record.BUDGET_STATES
    assert set(itertools.product([0, 3, 17, 31, 83], [17, 83, 100], [17, 83, 97])) <= states


def test_heavy_states_get_a_coarser_grid():
    states = _grid.settings(full_grid(echo(10_000, a=Slider(0, 100), b=Slider(0, 100))))
    assert 0.8 < len(states) * 40_000 / _record.BUDGET_BYTES <= 1


def test_stops_are_round_and_evenly_spread():
    assert _grid.spread(Slider(0, 100), 5, [30]) == (0, 30, 50, 80, 100)
    assert _grid.spread(Slider(0, 5), 5, [2]) in [(0, 1, 2, 4, 5), (0, 2, 3, 4, 5)]
    assert _grid.spread(ListSlider([1, 2, 4]), 5, []) == (0, 1, 2)


def test_sliders_too_many_to_combine_have_five_stops_through_every_site_value(tmp_path):
    sliders = {name: Slider(0, 100, value=40, site=[40, 60]) for name in "abcdefg"}
    first = first_piece(echo(**sliders), tmp_path)
    assert recordings.broken_promises(first, first["header"]["fullBlocks"]) == []
    states = _grid.settings(first["header"]["fullBlocks"])
    assert len({state[0] for state in states if state[1:] == (60,) * 6}) == 5


def test_too_many_states_are_refused_before_any_is_recorded(tmp_path):
    choices = {name: Choice(range(10)) for name in "abcdefghi"}
    with pytest.raises(ValueError, match="echo needs at least 1000000000 states"):
        _record.record(echo(**choices), tmp_path)
    with pytest.raises(ValueError, match="at most 25000 states or 150 MB"):
        _record.record(echo(100_000, a=Choice(range(30)), b=Choice(range(30))), tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("fault", [lambda: 1 / 0, lambda: warnings.warn("odd", stacklevel=1)])
@pytest.mark.filterwarnings("ignore")
def test_a_state_that_fails_or_warns_is_named(fault, tmp_path):
    @explore(a=Slider(0, 9), b=Slider(0, 9))
    def faulty(a, b):
        return Scene(note=fault() if (a, b) == (3, 7) else "")

    with pytest.raises(AssertionError, match="faulty fails at {'a': 3, 'b': 7}"):
        _record.record(faulty, tmp_path)


def test_a_deprecation_does_not_stop_the_recording(tmp_path):
    @explore(k=Switch())
    def ageing(k):
        warnings.warn("old", DeprecationWarning, stacklevel=1)
        return Scene()

    assert len(first_piece(ageing, tmp_path)["states"]) == 2


def test_each_state_is_stored_once_under_its_number(tmp_path, monkeypatch):
    monkeypatch.setattr(_record, "BUDGET_STATES", 400)
    monkeypatch.setattr(_record, "FIRST_PIECE_BYTES", 10_000)
    monkeypatch.setattr(_record, "PIECE_BYTES", 20_000)
    explorer = echo(a=Slider(0, 40, value=7), b=Choice([0, 1]), c=Slider(0, 40))
    first = first_piece(explorer, tmp_path, draft=False)
    header = first["header"]
    assert header["order"] == [1, 0, 2] and len(header["pieces"]) > 3
    counted = [(a, b, c) for A, B, C in header["blocks"] for b in B for a in A for c in C]
    stored = []
    for first_number, file in header["pieces"]:
        piece = recordings.read(tmp_path / file) if file else first
        assert piece["states"][0]["number"] == first_number
        for state in piece["states"]:
            stored.append(tuple(int(value) for _, value in state["readouts"]))
            assert state["number"] == counted.index(stored[-1])
            (mark,) = piece["panels"][state["panels"][0]]["marks"]
            assert piece["pool"][piece["marks"][mark]["y"]] == 4 * sum(stored[-1])
    assert sorted(stored) == sorted(set(counted))
