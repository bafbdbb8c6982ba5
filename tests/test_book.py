"""Rules that every notebook keeps."""

import copy
import re

import nbformat
import pytest

from tools import contents
from tools.labs import for_students
from tools.notebook import tidy
from tools.site import ROOT, notebooks

NOTEBOOKS = notebooks()
CHAPTERS = [path for path in NOTEBOOKS if path.parent.name[0].isdigit()]
MASTERS = sorted(ROOT.glob("teach/*.ipynb"))


def text_of(path, kind):
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == kind)


def name(path):
    return path.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("path", NOTEBOOKS + MASTERS, ids=name)
def test_stored_with_text_outputs_only_and_compared_strictly(path):
    notebook = nbformat.read(path, 4)
    tidied = copy.deepcopy(notebook)
    tidy(tidied)
    assert notebook == tidied, "run: python -m tools.notebook store"
    assert "nbval" not in path.read_text(encoding="utf-8").lower()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=name)
def test_in_the_contents_and_readable_in_plain_jupyterlab(path):
    assert f": {name(path.with_suffix(''))}\n" in (ROOT / "_toc.yml").read_text()
    text = text_of(path, "markdown")
    assert not re.search(r"```\{|^:::|\{\w+\}`", text, re.M)
    for link in re.findall(r"\]\(([\w./-]+\.(?:ipynb|md))", text):
        assert (path.parent / link).is_file()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=name)
def test_the_links_to_its_neighbours_are_current(path):
    notebook = nbformat.read(path, 4)
    linked = copy.deepcopy(notebook)
    contents.link(linked, path)
    assert notebook == linked, "run: python -m tools.contents"


def test_the_next_links_lead_through_every_chapter_in_order():
    listed = re.findall(r"file: (book/\d\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
    before = ROOT / "book/index.ipynb"
    for wanted in (ROOT / f"{each}.ipynb" for each in listed):
        onward = re.search(r"Next: .* →\]\((.+?)\)", nbformat.read(before, 4).cells[-1].source)
        back = re.search(r"← Previous: .*?\]\((.+?)\)", nbformat.read(wanted, 4).cells[0].source)
        assert (before.parent / onward[1]).resolve() == wanted
        assert (wanted.parent / back[1]).resolve() == before
        before = wanted
    assert (ROOT / "book/contents.md").read_text(encoding="utf-8") == contents.contents()


@pytest.mark.parametrize("path", CHAPTERS, ids=name)
def test_a_chapter_notebook_is_complete(path):
    code, text = text_of(path, "code"), text_of(path, "markdown")
    assert "@explore(" in code
    assert len(re.findall(r"\wExercise\(", code)) >= 3
    for part in ("## Worked example", "## Summary", "## Exercises", "**Read further:**"):
        assert part in text


@pytest.mark.parametrize("path", MASTERS, ids=name)
def test_the_books_lab_is_the_master_without_its_solutions(path):
    master, student = nbformat.read(path, 4), nbformat.read(ROOT / "book/labs" / path.name, 4)

    def words(notebook):
        contents.unlink(notebook)
        return [cell.source.split() for cell in notebook.cells]

    assert words(student) == words(for_students(master)), "run: python -m tools.labs"
    for notebook, verdict in ((master, "Correct:"), (student, "Waiting for your code:")):
        checks = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("grade")]
        assert len(checks) >= 3
        assert all(cell.outputs[-1].text.startswith(verdict) for cell in checks)
        assert all(("HIDDEN TESTS" in cell.source) == (notebook is master) for cell in checks)
