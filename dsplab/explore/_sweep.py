"""An explorer under test. Running a notebook never moves a control; this does."""

import contextlib
import json
import os
import random
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from dsplab.explore import _sound, _wire
from dsplab.explore._model import Model

TIMINGS_VARIABLE = "DSPLAB_TIMINGS"
_CORNERS, _RANDOM_STATES, _RANDOM_SOUNDS = 12, 16, 3


def settings(explorer: Model) -> Iterator[tuple[dict[str, Any], bool]]:
    """Settings to try, each with whether to make its sound too."""
    controls, start = explorer._controls, explorer._defaults
    for values in (start, *explorer._presets.values()):
        yield values, True
    if not controls:
        return
    ends = {name: [c.values[0], c.values[-1]] for name, c in controls.items()}
    stops = {
        n: ends[n] if c.kind in ("slider", "stepper") else c.values for n, c in controls.items()
    }
    for name in controls:
        for value in stops[name]:
            yield start | {name: value}, True
    for end in (0, 1):
        yield {name: ends[name][end] for name in controls}, True
    draw = random.Random(0).choice
    for _ in range(_CORNERS):
        yield {name: draw(stops[name]) for name in controls}, False
    for count in range(_RANDOM_STATES):
        yield {name: draw(c.values) for name, c in controls.items()}, count < _RANDOM_SOUNDS


def _encoded(explorer: Model, values: dict[str, Any]) -> tuple[Any, ...]:
    scene, pool = explorer._scene(values), _wire.Pool()
    return scene, json.dumps(_wire.encode(scene, pool)), pool.tobytes(), _wire.frames(scene)


@contextlib.contextmanager
def strictly(explorer: Model, values: dict[str, Any], *tolerated: type[Warning]) -> Iterator[None]:
    """Turn any exception or warning into a failure that gives the controls' values."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for category in tolerated:
                warnings.simplefilter("ignore", category)
            yield
    except Exception as error:
        raise AssertionError(f"{explorer.name} fails at {values}: {error!r}") from error


def sweep(explorer: Model) -> list[float]:
    """Try the settings, failing on any exception or warning; returns the seconds each move took."""
    seconds = []
    for values, with_sound in settings(explorer):
        with strictly(explorer, values):
            began = time.perf_counter()
            scene = _encoded(explorer, values)[0]
            seconds.append(time.perf_counter() - began)
            if with_sound:
                _sound.render(scene.sounds)
    return seconds


def auditor(explorer: Model) -> Callable[[], None]:
    """A check to run after the last cell, when later cells may have rebound the names it uses."""
    first = _encoded(explorer, explorer._defaults)[1:]

    def audit() -> None:
        seconds = sweep(explorer)
        if _encoded(explorer, explorer._defaults)[1:] != first:
            raise AssertionError(
                f"{explorer.name} no longer draws what it first drew: a later cell rebinds a name "
                "that it uses, or it uses randomness without a seed"
            )
        if (log := os.environ.get(TIMINGS_VARIABLE)) and explorer._controls:
            with Path(log).open("a", encoding="utf-8") as file:
                print(json.dumps({"name": explorer.name, "seconds": seconds}), file=file)

    return audit
