"""An explorer's states, for static/replay.js to show on the site."""

import itertools
import math
import numbers
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dsplab.explore import _grid, _wire
from dsplab.explore._grid import Anchor, Block, Planner, Setting
from dsplab.explore._model import Model, Values
from dsplab.explore._pieces import Piece
from dsplab.explore._scene import Scene
from dsplab.explore._soundtrack import Soundtrack
from dsplab.explore._sweep import strictly

# All bytes are counted before compression, which differs between versions of zlib.
BUDGET_STATES, BUDGET_BYTES = 4600, 30_000_000
MOST_STATES, MOST_BYTES = 25_000, 150_000_000
FIRST_PIECE_BYTES, PIECE_BYTES = 250_000, 500_000
# These say nothing against a state, and a newer library must not stop a teacher's build.
_FOR_DEVELOPERS = DeprecationWarning, PendingDeprecationWarning


def _anchor(explorer: Model, values: Values, scene: Scene) -> Anchor:
    names = list(explorer._controls)
    groups = {
        tuple(sorted({names.index(name) for name, _ in mark.style["sets"].values()}))
        for panel in scene.panels
        for mark in panel._marks
        if mark.kind == "handle"
    }
    setting = tuple(control._index(n, values[n]) for n, control in explorer._controls.items())
    return Anchor(setting, tuple(sorted(group for group in groups if len(group) > 1)))


def plan(explorer: Model) -> tuple[list[Anchor], list[Block], list[Block]]:
    """The start and the presets, the full grid, and the draft grid."""
    anchors, weight = [], 0
    for values in (explorer._defaults, *explorer._presets.values()):
        with strictly(explorer, values, *_FOR_DEVELOPERS):
            scene = explorer._scene(values)
        anchors.append(_anchor(explorer, values, scene))
        weight = max(weight, _wire.weight(scene))
    planner = Planner(list(explorer._controls.values()), anchors)
    full = planner.full(min(BUDGET_STATES, BUDGET_BYTES // weight))
    count = max(math.prod(map(len, block)) for block in full)
    if count <= MOST_STATES:
        count = len(_grid.settings(full))
    if count > MOST_STATES or count * weight > MOST_BYTES:
        raise ValueError(
            f"{explorer.name} needs at least {count} states of about {weight} bytes, and the site "
            f"records at most {MOST_STATES} states or {MOST_BYTES / 1e6:g} MB; use fewer controls, "
            "choices or points, or name fewer values with site="
        )
    return anchors, full, planner.draft()


def _numbered(blocks: list[Block], order: list[int]) -> Iterator[tuple[int, Setting]]:
    """Each state once, with its first place in a count that runs through all the blocks."""
    seen, places = set(), [order.index(k) for k in range(len(order))]
    runs = (itertools.product(*(block[k] for k in order)) for block in blocks)
    for number, shuffled in enumerate(itertools.chain.from_iterable(runs)):
        if shuffled not in seen:
            seen.add(shuffled)
            yield number, tuple(shuffled[place] for place in places)


def _describe(explorer: Model, name: str) -> dict[str, Any]:
    control = explorer._controls[name]
    numeric = control.kind in ("slider", "stepper") and all(
        isinstance(value, numbers.Real) and math.isfinite(value) for value in control.values
    )
    return {
        "name": name,
        "label": explorer._label(name),
        "kind": control.kind,
        "texts": control.texts,
        "values": [float(value) for value in control.values] if numeric else [],
        "interval": getattr(control, "interval", 0),
    }


def record(explorer: Model, folder: Path, draft: bool = False) -> str:
    """Write the explorer's states and sounds into `folder`; returns the first file's name."""
    controls = explorer._controls
    anchors, full, rough = plan(explorer)
    blocks, named = rough if draft else full, [anchor.setting for anchor in anchors]
    # What is dragged or played changes fastest, so that it stays within few pieces.
    pace = [{"slider": 1, "stepper": 2}.get(control.kind, 0) for control in controls.values()]
    order = sorted(range(len(pace)), key=pace.__getitem__)

    soundtrack, first = Soundtrack(explorer, folder), Piece()
    piece, starts, files = first, [0], [""]
    for number, setting in _numbered(blocks, order):
        if piece.size > (FIRST_PIECE_BYTES if piece is first else PIECE_BYTES):
            files[-1] = "" if piece is first else piece.write(folder)
            piece = Piece()
            starts.append(number)
            files.append("")
        values = {n: c.values[i] for (n, c), i in zip(controls.items(), setting, strict=True)}
        with strictly(explorer, values, *_FOR_DEVELOPERS):
            scene = explorer._scene(values)
            piece.add(number, scene, soundtrack.add(scene, setting, setting in named))
    files[-1] = "" if piece is first else piece.write(folder)

    header = {
        "controls": [_describe(explorer, name) for name in controls],
        "start": named[0],
        "presets": list(zip(explorer._presets, named[1:], strict=True)),
        "blocks": blocks,
        "order": order,
        "pieces": list(zip(starts, files, strict=True)),
        "soundtrack": soundtrack.finish(),
    }
    # Tests hold the full grid to its promises without waiting for it to be recorded.
    return first.write(folder, header | ({"fullBlocks": full} if draft else {}))
