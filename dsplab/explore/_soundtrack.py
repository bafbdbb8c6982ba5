"""An explorer's sounds as the site stores them. static/soundtrack.js is the other end.

A state holds the steps of each sound, and numbers for the *sources* that they start from. A
`Signal` or a plain function is a source with no steps. Sources are stored until the budget is
spent, and a sound can be heard wherever all of its sources are.
"""

import functools
import hashlib
import inspect
import weakref
from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._signal import Signal
from dsplab.explore import _recipe, _sound, _sound_files, _wire
from dsplab.explore._model import Model
from dsplab.explore._scene import Scene
from dsplab.explore._sound import Muted, Sound
from dsplab.explore._sound_files import Precision

MAX_SOUND_BYTES = 3_000_000  # for the start and the presets
# More settings are recorded until one of these is reached. Neither depends on the machine.
ENOUGH_BYTES, ENOUGH_SOURCES = 2_800_000, 360
ENOUGH_BYTES_FOR_ALL = 30_000_000  # takes the place of both with record_all_sounds
_SWITCH = 4  # changing a choice counts as crossing a slider this many times

Setting = tuple[int, ...]


class _State(NamedTuple):
    named: bool
    needs: dict[str, list[int]]  # the sources of each sound that is not muted


def _parts(sound: Sound) -> tuple[_recipe.Steps, list[tuple[Sound, Precision]]]:
    """A sound's steps, and the sources that they count from 0."""
    sources: list[tuple[Sound, Precision]] = []

    def number(signal: Signal, exact: bool) -> int:
        sources.append((signal, Precision.QUANTIZED if exact else Precision.PROCESSED))
        return len(sources) - 1

    if isinstance(sound, _recipe.Recipe):
        try:
            return _recipe.describe(sound, number), sources
        except _recipe.PythonOnlyError:
            pass
    return 0, [(sound, Precision.PLAYED)]


def _renumbered(steps: _recipe.Steps, numbers: list[int]) -> _recipe.Steps:
    if isinstance(steps, int):
        return numbers[steps]
    return [steps[0], [_renumbered(each, numbers) for each in steps[1]], *steps[2:]]


class _Numbering:
    """Gives sources one number if they are sure to be the same, and keeps none of them alive."""

    def __init__(self) -> None:
        self._count = 0
        self._by_key: dict[Hashable, int] = {}
        self._by_id: dict[int, tuple[weakref.ref[Signal], int]] = {}

    def __call__(self, source: Sound, precision: Precision) -> int:
        if not isinstance(source, Signal):
            return self._number(_call_key(source))
        seen = self._by_id.get(id(source))
        if seen is None or seen[0]() is not source:
            key = None
            # Hashing is slow, and of so many finished sounds few will be stored.
            if precision != Precision.PLAYED or len(self._by_key) < 2 * ENOUGH_SOURCES:
                digest = hashlib.sha256(source.samples.tobytes()).digest()
                key = source.fs, source.samples.shape, digest
            seen = self._by_id[id(source)] = weakref.ref(source), self._number(key)
        return seen[1]

    def _number(self, key: Hashable) -> int:
        self._count += 1
        return self._count if key is None else self._by_key.setdefault(key, self._count)


def _call_key(sound: Sound) -> Hashable:
    """What identifies a `functools.partial` of an outer function with plain arguments."""
    if not isinstance(sound, functools.partial):
        return None
    values, function = [*sound.args, *sound.keywords.values()], sound.func
    plain = all(isinstance(value, int | float | str | np.number | None) for value in values)
    if not (plain and inspect.isfunction(function) and function.__closure__ is None):
        return None
    return function, repr((sound.args, sound.keywords))


class Soundtrack:
    """Is shown each state that the site offers, and then writes the files that they need.

    A setting gives each control's index among all its values, in the order of the controls.
    """

    def __init__(self, explorer: Model, folder: Path) -> None:
        self._explorer, self._folder = explorer, folder
        self._number = _Numbering()
        self._states: dict[Setting, _State] = {}
        self._precisions: dict[int, Precision] = {}
        self._stored: dict[int, dict[str, Any]] = {}
        self._sizes: dict[str, int] = {}
        self._spans = [
            max(len(c.values) - 1, 1) if c.kind in ("slider", "stepper") else 1 / _SWITCH
            for c in explorer._controls.values()
        ]

    def add(self, scene: Scene, setting: Setting, named: bool) -> list[list[Any]]:
        """JSON to store with this state. `named` says that it is the start or a preset."""
        entries: list[list[Any]] = _wire.sounds(scene)
        needs = {}
        for entry, (name, sound) in zip(entries, scene.sounds.items(), strict=True):
            if isinstance(sound, Muted):
                continue
            if named and isinstance(sound, _recipe.Recipe):
                _sound.playable(name, sound)  # what fails in Python must fail the build
            steps, sources = _parts(sound)
            needs[name] = [self._number(*source) for source in sources]
            for number, (_, precision) in zip(needs[name], sources, strict=True):
                self._precisions[number] = max(precision, self._precisions.get(number, precision))
            entry.append(_renumbered(steps, needs[name]))
        if needs:
            self._states[setting] = _State(named, needs)
        return entries

    def finish(self) -> dict[str, Any]:
        """JSON to store once for the explorer."""
        for setting, state in self._states.items():
            if state.named:
                self._record(setting)
                self._check_size()
        names = dict.fromkeys(name for state in self._states.values() for name in state.needs)
        for name in names:
            self._record_once(name)
        for setting in self._most_useful():
            if self._has_enough():
                break
            self._record(setting)
        gaps = {name for s in self._states.values() for name in s.needs if self._lacks(s, name)}
        return {
            "sources": self._stored,
            "recorded": [[name, self._audible(name)] for name in names if name in gaps],
            "spans": self._spans,
            "audible": bool(names),
        }

    def _has_enough(self) -> bool:
        size = sum(self._sizes.values())
        if self._explorer._record_all_sounds:
            return size >= ENOUGH_BYTES_FOR_ALL
        return size >= ENOUGH_BYTES or len(self._stored) >= ENOUGH_SOURCES

    def _check_size(self) -> None:
        if sum(self._sizes.values()) > MAX_SOUND_BYTES:
            raise ValueError(
                f"{self._explorer.name}'s clips take over the {MAX_SOUND_BYTES / 1e6:g} MB "
                "allowed; shorten the sounds or drop a preset"
            )

    def _lacks(self, state: _State, name: str) -> bool:
        return not all(number in self._stored for number in state.needs[name])

    def _incomplete(self, setting: Setting) -> bool:
        state = self._states[setting]
        return any(self._lacks(state, name) for name in state.needs)

    def _plays(self, state: _State, name: str) -> bool:
        if name not in state.needs or self._lacks(state, name):
            return False
        return all("file" in self._stored[number] for number in state.needs[name])

    def _audible(self, name: str) -> list[Setting]:
        return sorted(at for at, state in self._states.items() if self._plays(state, name))

    def _record_once(self, name: str) -> None:
        """Give a sound that the start and the presets lack one setting for play to move to."""
        if any(self._plays(state, name) for state in self._states.values()):
            return
        having = sorted(at for at, state in self._states.items() if name in state.needs)
        for setting in having[:: -(-len(having) // ENOUGH_SOURCES)]:
            self._record(setting)
            if self._plays(self._states[setting], name):
                return

    def _most_useful(self) -> Iterator[Setting]:
        """The settings without sound: those fewest moves from a named one first, spread evenly."""
        settings = sorted(filter(self._incomplete, self._states))
        if not settings:
            return
        points, spans = np.array(settings), np.array(self._spans)
        moves, gap = np.full(len(points), len(spans)), np.full(len(points), np.inf)

        def distance(setting: Setting) -> Array:
            return np.minimum(np.abs(points - setting), np.ceil(spans)) @ (1 / spans)

        for setting, state in self._states.items():
            if state.named:
                moves = np.minimum(moves, (points != setting).sum(axis=1))
                gap = np.minimum(gap, distance(setting))
        # Of the settings that need the same sources, one will do.
        first: dict[str, int] = {}
        for k in np.argsort(moves, kind="stable").tolist():
            first.setdefault(repr(self._states[settings[k]].needs), k)
        left = np.isin(np.arange(len(points)), list(first.values()))
        while left.any():
            nearest = np.flatnonzero(left & (moves == moves[left].min()))
            best = nearest[gap[nearest].round(9).argmax()]
            left[best] = False
            if self._incomplete(settings[best]):
                gap = np.minimum(gap, distance(settings[best]))
                yield settings[best]

    def _record(self, setting: Setting) -> None:
        """Store a state's sources. Its scene is made again: to keep them all would fill memory."""
        if not self._incomplete(setting):
            return
        controls = self._explorer._controls.items()
        values = {name: c.values[i] for (name, c), i in zip(controls, setting, strict=True)}
        try:
            sounds = self._explorer._scene(values).sounds
            for name, numbers in self._states[setting].needs.items():
                for number, (source, _) in zip(numbers, _parts(sounds[name])[1], strict=True):
                    if number not in self._stored:
                        self._stored[number] = self._store(name, source, self._precisions[number])
        except Exception as error:
            raise RuntimeError(f"{self._explorer.name} fails at {values}: {error}") from error

    def _store(self, name: str, source: Sound, precision: Precision) -> dict[str, Any]:
        signal = _sound.playable(name, source) if precision == Precision.PLAYED else source
        if isinstance(signal, Muted):
            return {"muted": signal.reason}
        assert isinstance(signal, Signal)
        entry, size = _sound_files.save(signal, precision, self._folder)
        self._sizes[entry["file"]] = size
        return entry
