"""Reads the site's recordings, and says which promises a grid breaks."""

import base64
import itertools
import json
import math
import zlib

import numpy as np

SLIDING = ("slider", "stepper")


def read(file):
    data = zlib.decompress(base64.b64decode(file.read_text().split('"')[1]))
    end = 4 + int.from_bytes(data[:4], "little")
    low, high = np.frombuffer(data[end:], np.uint8).reshape(2, -1).astype(int)
    return json.loads(data[4:end]) | {"pool": np.cumsum(low + 256 * high).astype(np.int16)}


def _dragged_together(first, anchor):
    """The pairs of sliders that a handle sets, in the start's or a preset's state."""
    header = first["header"]
    names = [control["name"] for control in header["controls"]]
    number = header["blocks"].index([[index] for index in anchor])
    state = next(state for state in first["states"] if state["number"] == number)
    marks = [first["marks"][m] for n in state["panels"] for m in first["panels"][n]["marks"]]
    groups = [{names.index(name) for name, _ in m.get("sets", {}).values()} for m in marks]
    return [sorted(group) for group in groups if len(group) > 1]


def broken_promises(first, blocks):
    """What a grid lacks, for the explorer whose first piece is `first`."""
    header, broken = first["header"], []
    controls = header["controls"]
    sizes = [len(control["texts"]) for control in controls]
    sliders = [k for k, control in enumerate(controls) if control["kind"] in SLIDING]
    options = [k for k in range(len(controls)) if k not in sliders]

    def is_offered(setting, moved, count):
        """Whether the `moved` controls get that many values each, ends included, on their own."""
        return any(
            all(
                len(stops) >= min(count, sizes[k]) and {0, sizes[k] - 1} <= set(stops)
                if k in moved
                else setting[k] in stops
                for k, stops in enumerate(block)
            )
            for block in blocks
        )

    start = header["start"]
    for name, anchor in [("the start", start), *header["presets"]]:
        for moved in [[k] for k in sliders] + _dragged_together(first, anchor):
            if not is_offered(anchor, moved, 25):
                broken.append(f"from {name}, {[controls[k]['name'] for k in moved]} is not fine")
    for option, k in itertools.product(options, sliders):
        for index in range(sizes[option]):
            if not is_offered([*start[:option], index, *start[option + 1 :]], [k], 25):
                broken.append(f"{controls[k]['name']} is coarse after one choice")

    # Wherever a reader is, a slider has five stops for which no choice has to change.
    for k in sliders:
        if not any(
            len(block[k]) >= min(5, sizes[k]) and all(len(block[j]) == sizes[j] for j in options)
            for block in blocks
        ):
            broken.append(f"{controls[k]['name']} has under five stops")
    # One product holds them all, unless that would take more states than can be recorded.
    least = [min(5, size) if k in sliders else size for k, size in enumerate(sizes)]
    if math.prod(least) <= 16_000 and not any(
        all(len(stops) >= count for stops, count in zip(block, least, strict=True))
        for block in blocks
    ):
        broken.append("there is no coarse grid")
    return broken
