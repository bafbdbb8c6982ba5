"""Recorded states in files small enough to load as they are needed. static/pieces.js reads them."""

import base64
import hashlib
import json
import struct
import zlib
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import numpy as np

from dsplab.explore import _wire
from dsplab.explore._scene import Scene

_as_json = json.JSONEncoder(separators=(",", ":"), check_circular=False, allow_nan=False).encode


def save(folder: Path, data: bytes, suffix: str) -> str:
    """Write a file that is named after its contents, and return the name."""
    name = hashlib.sha256(data).hexdigest()[:16] + suffix
    (folder / name).write_bytes(data)
    return name


class _Table:
    """Distinct values as JSON, numbered in order of first appearance."""

    def __init__(self) -> None:
        self.rows: list[str] = []
        self.size = 0
        self._numbers: dict[Hashable, int] = {}

    def add(self, value: Any, key: Hashable = None) -> int:
        """A `key` that tells values apart spares encoding one that is already here."""
        number = self._numbers.setdefault(key or (text := _as_json(value)), len(self.rows))
        if number == len(self.rows):
            self.rows.append(_as_json(value) if key else text)
            self.size += len(self.rows[-1])
        return number


class Piece:
    """Some states. Whatever recurs among them is stored once."""

    def __init__(self) -> None:
        self._pool = _wire.Pool()
        self._tables = {
            name: _Table() for name in ("marks", "panels", "frames", "sounds", "states")
        }

    @property
    def size(self) -> int:
        """Bytes before compression."""
        return 2 * len(self._pool) + sum(table.size for table in self._tables.values())

    def add(self, number: int, scene: Scene, sound: Any) -> None:
        """Store a state under its number on the grid."""
        marks, panels, frames, sounds, states = self._tables.values()
        state = _wire.encode(scene, self._pool)
        state["panels"] = [
            panels.add(panel | {"marks": [marks.add(mark) for mark in panel["marks"]]})
            for panel in state["panels"]
        ]
        state["frames"] = [
            frames.add(pair, (panel._axes, *map(bool, pair.values())))
            for panel, pair in zip(scene.panels, _wire.frames(scene), strict=True)
        ]
        states.add(state | {"sounds": sounds.add(sound), "number": number})

    def write(self, folder: Path, header: Any = None) -> str:
        """JSON, then the pool's differences with low and high bytes apart, deflated together."""
        tables = "".join(f'"{name}":[{",".join(t.rows)}],' for name, t in self._tables.items())
        text = f'{{{tables}"header":{_as_json(header)}}}'.encode()
        pool = np.frombuffer(self._pool.tobytes(), "<i2")
        planes = np.diff(pool, prepend=np.int16(0)).astype("<i2").view(np.uint8).reshape(-1, 2).T
        packed = zlib.compress(struct.pack("<I", len(text)) + text + planes.tobytes(), 5)
        call = b'dsplabLoaded(document.currentScript,"' + base64.b64encode(packed) + b'");\n'
        return save(folder, call, ".js")
