"""An explorer for the site: every state on its grid, for static/site.js to replay."""

import base64
import hashlib
import html
import io
import itertools
import json
import math
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from dsplab._notebook.display import ASSETS_TOKEN, NOTEBOOK_TOKEN
from dsplab.explore import _wire
from dsplab.explore._model import Model
from dsplab.explore._scene import Scene
from dsplab.explore._soundtrack import Soundtrack

MAX_STATES = 4000
MAX_STATE_BYTES = 2_000_000


class _Table:
    """Distinct JSON values, numbered in order of first appearance."""

    def __init__(self) -> None:
        self.rows: list[Any] = []
        self._numbers: dict[str, int] = {}

    def add(self, value: Any) -> int:
        number = self._numbers.setdefault(json.dumps(value), len(self.rows))
        if number == len(self.rows):
            self.rows.append(value)
        return number


def site_grid(explorer: Model) -> dict[str, list[int]]:
    """For each control, the indices of the values that the site offers."""
    named = [explorer._defaults, *explorer._presets.values()]
    return {
        name: sorted(control._site | {control._index(name, values[name]) for values in named})
        for name, control in explorer._controls.items()
    }


def _save(folder: Path, data: bytes, suffix: str) -> str:
    name = hashlib.sha256(data).hexdigest()[:16] + suffix
    (folder / name).write_bytes(data)
    return name


class _Recorder:
    def __init__(self) -> None:
        self._pool = _wire.Pool()
        self._tables = {name: _Table() for name in ("marks", "panels", "frames")}
        self._states: list[Any] = []

    def add(self, scene: Scene, sounds: Any) -> None:
        marks, panels, frames = self._tables.values()
        state = _wire.encode(scene, self._pool)
        state["panels"] = [
            panels.add(panel | {"marks": [marks.add(mark) for mark in panel["marks"]]})
            for panel in state["panels"]
        ]
        state["frames"] = [frames.add(frame) for frame in _wire.frames(scene)]
        self._states.append(state | {"sounds": sounds})

    def pack(self, header: dict[str, Any]) -> bytes:
        """JSON, then the pool's differences with low and high bytes apart, deflated together."""
        tables = {name: table.rows for name, table in self._tables.items()}
        text = json.dumps(header | tables | {"states": self._states}, separators=",:").encode()  # type: ignore[arg-type]
        pool = np.frombuffer(self._pool.tobytes(), "<i2")
        planes = np.diff(pool, prepend=np.int16(0)).astype("<i2").view(np.uint8).reshape(-1, 2).T
        return zlib.compress(struct.pack("<I", len(text)) + text + planes.tobytes())


def _describe_controls(explorer: Model, grid: dict[str, list[int]]) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "label": explorer._label(name),
            "kind": control.kind,
            "indices": grid[name],
            "texts": [control.texts[index] for index in grid[name]],
            "values": [control.values[i] for i in grid[name]] if control.kind == "slider" else [],
            "interval": getattr(control, "interval", 0),
        }
        for name, control in explorer._controls.items()
    ]


def record(explorer: Model, folder: Path) -> str:
    """Write the explorer's states and clips into `folder`; returns the name of the states' file."""
    grid, controls = site_grid(explorer), explorer._controls
    count = math.prod(map(len, grid.values()))
    shape = " × ".join(f"{len(indices)} {name}" for name, indices in grid.items())
    if count > MAX_STATES:
        raise ValueError(
            f"{explorer.name} has {count} states ({shape}), and the site records at most "
            f"{MAX_STATES}; give its sliders a coarser grid with site="
        )

    def stops(values: dict[str, Any]) -> tuple[int, ...]:
        return tuple(grid[n].index(controls[n]._index(n, values[n])) for n in grid)

    presets = {name: stops(values) for name, values in explorer._presets.items()}
    start = stops(explorer._defaults)
    recorder, soundtrack = _Recorder(), Soundtrack(explorer, folder)
    for at in itertools.product(*(range(len(indices)) for indices in grid.values())):
        values = {n: controls[n].values[grid[n][i]] for n, i in zip(grid, at, strict=True)}
        setting = tuple(grid[n][i] for n, i in zip(grid, at, strict=True))
        named = at == start or at in presets.values()
        try:
            scene = explorer._scene(values)
            recorder.add(scene, soundtrack.add(scene, setting, named))
        except Exception as error:
            raise RuntimeError(f"{explorer.name} fails at {values}: {error}") from error

    header = {"controls": _describe_controls(explorer, grid), "start": start}
    header["soundtrack"] = soundtrack.finish()
    packed = base64.b64encode(recorder.pack(header | {"presets": list(presets.items())}))
    script = b'dsplabLoaded(document.currentScript,"' + packed + b'");\n'
    if len(script) > MAX_STATE_BYTES:
        raise ValueError(
            f"{explorer.name}'s {count} states ({shape}) take {len(script) / 1e6:.2f} MB, "
            f"over the {MAX_STATE_BYTES / 1e6:g} MB allowed; coarsen the grid with site="
        )
    return _save(folder, script, ".js")


def publish(explorer: Model, folder: Path) -> str:
    """Record the explorer, and return its HTML: a still picture that the script replaces."""
    states, scene = record(explorer, folder), explorer._scene(explorer._defaults)
    still = ""
    if scene.panels:
        figure, picture = scene.figure(), io.BytesIO()
        figure.savefig(picture, format="png", dpi=96, metadata={"Software": None})
        width, height = (figure.get_size_inches() * 96).round().astype(int)
        alt = html.escape(". ".join(panel._description() for panel in scene.panels))
        source = f"{ASSETS_TOKEN}/{_save(folder, picture.getvalue(), '.png')}"
        still = f'<img src="{source}" alt="{alt}" width="{width}" height="{height}" loading="lazy">'
    prompt = (
        f'<p class="dsp-prompt">{html.escape(explorer._prompt)}</p>' if explorer._prompt else ""
    )
    interactive = explorer._controls or scene.sounds
    remark = (
        "<noscript><p>Controls and sound need JavaScript.</p></noscript>" if interactive else ""
    )
    return (
        f'<div class="{explorer._css_class()}" data-name="{html.escape(explorer.name)}" '
        f'data-states="{ASSETS_TOKEN}/{states}" data-notebook="{NOTEBOOK_TOKEN}">'
        f'{prompt}<div class="dsp-body">{still}{remark}</div></div>'
    )
