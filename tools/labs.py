"""Store a lab with its solutions in teach/, and the students' version in book/labs/.

The source is a jupytext script or a notebook in teach/. A code cell with ``### BEGIN SOLUTION``
is an answer, one tagged ``points-N`` is a test worth N, and every other one is locked.
"""

import argparse
import copy
import re
import tempfile
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions

from tools.notebook import readable_failures, store
from tools.site import ROOT


def mark_cells(notebook: Any, lab: str) -> None:
    """Give every code cell its nbgrader metadata. Submissions are matched by these ids."""
    prefix = lab.split("-")[0]
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for number, cell in enumerate(cells):
        marks = {"schema_version": 3, "grade": False, "solution": False, "task": False}
        points = [tag[7:] for tag in cell.metadata.get("tags", ()) if tag.startswith("points-")]
        if "### BEGIN SOLUTION" in cell.source:
            name = re.findall(r"^(?:def|class) (\w+)", cell.source, re.M)[-1]
            marks |= {"solution": True}
        elif points:
            name = "check-" + re.findall(r"Task\(\s*(\w+)", cell.source)[0]
            marks |= {"grade": True, "points": int(points[0])}
        else:
            name = f"given-{number}"
        marks |= {"locked": not marks["solution"]}
        cell.metadata.nbgrader = marks | {"grade_id": f"{prefix}-{name}"}


def for_students(master: Any) -> Any:
    """The notebook without solutions or hidden tests."""
    notebook = copy.deepcopy(master)
    for remover in (ClearSolutions(), ClearHiddenTests()):
        notebook, _ = remover.preprocess(notebook, {})
    return notebook


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="named as the lab is, such as lab1-sampling.py")
    source = parser.parse_args().source
    name, notebook = f"{source.stem}.ipynb", jupytext.read(source)
    mark_cells(notebook, source.stem)
    with tempfile.TemporaryDirectory() as folder, readable_failures():
        draft = Path(folder) / name
        draft.write_text(nbformat.writes(notebook), encoding="utf-8")
        store(draft, ROOT / "teach" / name)
        nbformat.write(for_students(nbformat.read(ROOT / "teach" / name, as_version=4)), draft)
        store(draft, ROOT / "book" / "labs" / name)


if __name__ == "__main__":
    main()
