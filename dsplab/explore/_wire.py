"""Scenes as the browser receives them: JSON, and one pool of 16-bit coordinates.

A coordinate is a position across the axes box, 0 to SPAN, whatever the scale or the width of the
page. static/wire.js is the other end.
"""

import base64
import functools
import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from dsplab._checks import Array
from dsplab.explore import _reach
from dsplab.explore._axes import NARROW, WIDE, frame
from dsplab.explore._panel import Mark, Panel
from dsplab.explore._reach import REACH, SPAN, positions
from dsplab.explore._scene import Scene
from dsplab.explore._sound import Muted

GAP = -32768
_COLUMN = 8  # a long line keeps its lowest and highest point in each column this wide
_LONG_LINE = 3 * SPAN // _COLUMN
_WITHIN_REACH = {"line": _reach.line, "area": _reach.area, "arrow": _reach.arrows}


class Pool:
    """Coordinate arrays end to end; an array that recurs is stored once."""

    def __init__(self) -> None:
        self._offsets: dict[bytes, int] = {}
        self._length = 0

    def __len__(self) -> int:
        return self._length

    def add(self, coordinates: Array) -> int:
        """Where these coordinates start in the pool."""
        key = coordinates.tobytes()
        if key not in self._offsets:
            self._offsets[key] = self._length
            self._length += len(coordinates)
        return self._offsets[key]

    def tobytes(self) -> bytes:
        """All of them, little-endian."""
        return b"".join(self._offsets)


def _rounded(positions: Array) -> Array:
    held = np.rint(np.clip(positions, -REACH, REACH))
    return np.where(np.isnan(held), GAP, held).astype("<i2")


def _envelope(x: Array, y: Array) -> tuple[Array, Array]:
    """Thin a long left-to-right line to what the screen can show, keeping every peak."""
    if len(x) <= _LONG_LINE or GAP in x or GAP in y or (x[1:] < x[:-1]).any():
        return x, y
    shown = slice(max(int(np.searchsorted(x, 0)) - 1, 0), np.searchsorted(x, SPAN, "right") + 1)
    x, y = x[shown], y[shown]
    if len(x) <= _LONG_LINE:
        return x, y
    first = np.flatnonzero(np.diff(x // _COLUMN, prepend=GAP))
    last = np.append(first[1:], len(x)) - 1
    low, high = np.minimum.reduceat(y, first), np.maximum.reduceat(y, first)
    rising = y[first] <= y[last]
    heights = np.column_stack([np.where(rising, low, high), np.where(rising, high, low)])
    return np.column_stack([x[first], x[last]]).ravel(), heights.ravel()


@functools.cache
def _colour_table(cmap: str) -> bytes:
    from matplotlib import colormaps

    return colormaps[cmap](np.linspace(0, 1, 256), bytes=True)[:, :3].tobytes()


def _png(pixels: Array, cmap: str) -> str:
    from PIL import Image

    picture = Image.fromarray(pixels[::-1])
    if pixels.ndim == 2:
        picture.putpalette(_colour_table(cmap))
    file = io.BytesIO()
    picture.save(file, "png", compress_level=1)
    return base64.b64encode(file.getvalue()).decode()


def _within_reach(mark: Mark, x: Array, y: Array) -> tuple[Array, Array, Array | None]:
    points, pixels = np.column_stack([x, y]), mark.pixels
    if pixels is not None:
        points, pixels = _reach.image(points, pixels)
    elif mark.kind in _WITHIN_REACH:
        points = _WITHIN_REACH[mark.kind](points)
    return _rounded(points[:, 0]), _rounded(points[:, 1]), pixels


def _marks(panel: Panel, pool: Pool) -> Iterator[dict[str, Any]]:
    axes, marks = panel._axes, panel._marks
    if not marks:
        return
    # Most marks are short, so NumPy is much quicker with all of them at once.
    bottoms = [mark.style["bottom"] for mark in marks if mark.kind == "stem"]
    all_x = positions(np.concatenate([mark.x for mark in marks]), axes.xlim, axes.xscale)
    all_y = positions(np.concatenate([*(m.y for m in marks), bottoms]), axes.ylim, axes.yscale)
    far = (np.abs(all_x) > REACH) | (np.abs(all_y[: len(all_x)]) > REACH)
    any_far, whole_x, whole_y = far.any(), _rounded(all_x), _rounded(all_y)
    baselines, end = iter(whole_y[len(all_x) :].tolist()), 0
    for mark in marks:
        own = slice(end, end := end + len(mark.x))
        x, y, pixels = whole_x[own], whole_y[own], mark.pixels
        if any_far and far[own].any():
            x, y, pixels = _within_reach(mark, all_x[own], all_y[own])
        if mark.kind == "line":
            x, y = _envelope(x, y)
        encoded = {"kind": mark.kind, "x": pool.add(x), "y": pool.add(y), "n": len(x), **mark.style}
        if mark.kind == "stem":
            encoded["bottom"] = next(baselines)
        if pixels is not None:
            encoded["png"] = _png(pixels, mark.style["cmap"])
        yield encoded


def weight(scene: Scene) -> int:
    """About how many bytes it takes before compression, counted alike on every machine."""
    marks = [mark for panel in scene.panels for mark in panel._marks]
    points = sum(min(len(m.x), _LONG_LINE) if m.kind == "line" else len(m.x) for m in marks)
    pixels = sum(mark.pixels.size for mark in marks if mark.pixels is not None)
    return 150 * (1 + len(marks)) + 4 * points + pixels


def sounds(scene: Scene) -> list[list[str]]:
    """Each sound's name, and why it cannot be played."""
    return [
        [name, f"Muted: {sound.reason}." if isinstance(sound, Muted) else ""]
        for name, sound in scene.sounds.items()
    ]


def encode(scene: Scene, pool: Pool) -> dict[str, Any]:
    """What changes when a control moves."""
    return {
        "panels": [
            {
                "title": panel.title,
                "description": panel._description(),
                "marks": list(_marks(panel, pool)),
            }
            for panel in scene.panels
        ],
        "readouts": list(scene.readouts.items()),
        "sounds": sounds(scene),
        "note": scene.note,
    }


def frames(scene: Scene) -> list[dict[str, Any]]:
    """Each panel's frame. A panel with a row to itself has a second one, for phones."""
    result: list[dict[str, Any]] = []
    for row in scene._rows():
        for panel in row:
            axes, alone = panel._axes, len(row) == 1
            # Text placed on a wide canvas would collide if squeezed, so a phone scrolls it.
            scrolls = panel._wide and not axes.visible
            result.append(
                {
                    "wide": frame(axes, WIDE) if alone else None,
                    "narrow": None if scrolls else frame(axes, NARROW),
                }
            )
    return result
