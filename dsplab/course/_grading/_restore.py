"""A returned notebook made fit to grade: the student's code, in the lab's own frame."""

import copy
import json
from collections import defaultdict
from pathlib import Path
from typing import Any

import nbformat

_MAX_BYTES = 50_000_000


def _marks(cell: Any) -> dict[str, Any]:
    return dict(cell["metadata"].get("nbgrader", {}))


def _read_cells(path: Path) -> list[tuple[Any, str, str]]:
    """The nbgrader id, type and source of each cell; nothing else in the file is trusted."""
    if path.stat().st_size > _MAX_BYTES:
        raise ValueError(f"the file is over {_MAX_BYTES // 10**6} MB")
    try:
        return [
            (
                str(_marks(cell).get("grade_id")),
                cell["cell_type"],
                "".join(cell["source"]).encode(errors="replace").decode(),
            )
            for cell in json.loads(path.read_bytes())["cells"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError("the file is damaged, or is not a notebook") from None


def restore(path: Path, released: Any) -> tuple[Any, list[str]]:
    """`released` with the answers and added code cells of the file at `path`, and any remarks."""
    ours = {_marks(cell)["grade_id"]: cell for cell in released.cells if _marks(cell)}
    theirs: dict[str, str] = {}
    added_after: dict[str | None, list[str]] = defaultdict(list)
    place = None
    for name, kind, source in _read_cells(path):
        if name in ours and name not in theirs:
            theirs[name], place = source, name
        elif kind == "code" and not (name in ours and not _marks(ours[name]).get("solution")):
            added_after[place].append(source)
    if not any(_marks(ours[name]).get("solution") for name in theirs):
        raise ValueError("the notebook has none of this lab's answer cells")

    cells, remarks = list(map(nbformat.v4.new_code_cell, added_after[None])), []
    for cell in copy.deepcopy(released.cells):
        marks = _marks(cell)
        name = marks.get("grade_id", "")
        if marks.get("solution"):
            if name not in theirs:
                remarks.append(f"the answer cell {name} was missing")
            cell.source = theirs.get(name, cell.source)
        elif marks.get("grade") and theirs.get(name) != cell.source:
            fate = "edited" if name in theirs else "deleted"
            remarks.append(f"the test cell {name} was {fate}, so the original was used")
        if marks or cell.cell_type != "code":
            cells += [cell, *map(nbformat.v4.new_code_cell, added_after[name])]
    return nbformat.v4.new_notebook(cells=cells, metadata=released.metadata), remarks
