"""What the site stores of an explorer's sounds."""

import functools
import itertools

import numpy as np
import pytest

from dsplab import Filter, Signal
from dsplab.explore import Choice, Muted, Scene, Slider, _soundtrack, explore, through
from dsplab.explore._soundtrack import Soundtrack

NOISE = Signal(np.random.default_rng(0).uniform(-0.1, 0.1, 2000), 8000)


def stored(folder, sounds, **options):
    """The track of an explorer with a slider k from 0 to 20, and a choice j of three."""
    explorer = explore(k=Slider(0, 20), j=Choice([0, 1, 2]), **options)(
        lambda k, j: Scene(sounds=sounds(k, j))
    )
    track = Soundtrack(explorer, folder)
    for k, j in itertools.product(range(21), range(3)):
        track.add(explorer(k=k, j=j), (k, j), k == j == 0)
    return track.finish()


def level(k, j=0):
    return Signal(np.full(10, 0.01 * k + 0.001 * j), 8000)


@pytest.fixture
def tight(monkeypatch):
    monkeypatch.setattr(_soundtrack, "ENOUGH_SOURCES", 5)


def test_a_filtered_recording_is_one_file_for_all_states_and_explorers(tmp_path, monkeypatch):
    runs, apply = [], Filter.apply
    monkeypatch.setattr(Filter, "apply", lambda h, x: runs.append(h) or apply(h, x))
    for sign in (1, -1):

        def sounds(k, j, sign=sign):
            h = Filter.from_ba([1, j], [1, sign * k / 19], fs=8000)
            return {"dry": Signal(NOISE, 8000), "wet": through(h, NOISE)}

        assert stored(tmp_path, sounds)["recorded"] == []
    assert len(list(tmp_path.iterdir())) == 1
    assert len(runs) == 2  # only the starting states, as a check


def test_a_small_explorer_is_recorded_whole(tmp_path):
    track = stored(tmp_path, lambda k, j: {"x": lambda: level(k, j)})
    assert (track["recorded"], len(track["sources"])) == ([], 63)


@pytest.mark.usefixtures("tight")
def test_the_budget_goes_to_settings_one_move_from_the_start_and_far_apart(tmp_path):
    track = stored(tmp_path, lambda k, j: {"dry": NOISE, "x": lambda: level(k, j)})
    assert track["recorded"] == [["x", [(0, 0), (0, 1), (0, 2), (20, 0)]]]


@pytest.mark.usefixtures("tight")
def test_record_all_sounds_goes_beyond_the_budget(tmp_path):
    track = stored(tmp_path, lambda k, j: {"x": lambda: level(k, j)}, record_all_sounds=True)
    assert (track["recorded"], len(track["sources"])) == ([], 63)


@pytest.mark.usefixtures("tight")
def test_a_partial_is_recorded_once_for_its_arguments(tmp_path):
    track = stored(tmp_path, lambda k, j: {"x": functools.partial(level, j)})
    assert (track["recorded"], len(track["sources"])) == ([], 3)


@pytest.mark.usefixtures("tight")
def test_a_sound_that_is_silent_at_the_start_still_has_somewhere_to_play(tmp_path):
    def sounds(k, j):
        return {"x": lambda: level(k, j), "late": level(k) if k > 9 and j == 2 else Muted("no")}

    assert (10, 2) in dict(stored(tmp_path, sounds)["recorded"])["late"]


def test_a_filter_that_the_browser_cannot_run_is_recorded(tmp_path):
    long = Filter.from_ba(np.full(5000, 1e-4), fs=8000)
    track = stored(tmp_path, lambda k, j: {"x": through(long, NOISE)} if k == 0 else {})
    assert len(track["sources"]) == 3


def test_faults_fail_the_build(tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="fs=8000"):
        stored(tmp_path, lambda k, j: {"x": through(Filter.from_ba([1, 1]), NOISE)})
    with pytest.raises(RuntimeError, match="fails at .'k': 20, 'j': 0"):
        stored(tmp_path, lambda k, j: {"x": lambda: level(1 / (20 - k))})
    monkeypatch.setattr(_soundtrack, "MAX_SOUND_BYTES", 1000)
    with pytest.raises(ValueError, match="shorten the sounds"):
        stored(tmp_path, lambda k, j: {"x": NOISE})
