"""No lab's check can be passed by a constant, or by calling the routine being written."""

import json
from pathlib import Path

import nbformat
import pytest

from tools.site import ROOT

SHORTCUTS = json.loads((Path(__file__).parent / "lab_shortcuts.json").read_text(encoding="utf-8"))


def first_result_for_ever(function):
    results = []

    def constant(*arguments):
        if not results:
            results.append(function(*arguments))
        return results[0]

    return constant


@pytest.mark.parametrize("path", sorted(ROOT.glob("teach/*.ipynb")), ids=lambda path: path.stem)
def test_checks_refuse_constants_and_shortcuts(path, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    names, shortcuts, marks = {"__name__": "__main__"}, dict(SHORTCUTS[path.stem]), 0
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type != "code":
            continue
        exec(cell.source, names)
        if not cell.metadata.nbgrader.grade:
            continue
        marks += cell.metadata.nbgrader.points
        task = cell.metadata.nbgrader.grade_id.split("-check-")[1]
        visible = cell.source.split("### BEGIN HIDDEN TESTS")[0]
        with pytest.raises(AssertionError, match="Not yet"):
            exec(visible, names | {task: first_result_for_ever(names[task])})
        if task in shortcuts:
            with pytest.raises(AssertionError, match="write that yourself"):
                exec("\n".join([*shortcuts.pop(task), visible]), dict(names))
    assert (marks, shortcuts) == (10, {})
