"""The reference pages are complete, and all that they name exists."""

import pkgutil
import re

import pytest

import dsplab
from tools.site import ROOT

REFERENCE = ROOT / "book" / "reference"
# From the tables of contents, less the problem sets, overviews and notes on software. A number in
# brackets counts the subsections.
TEACHING_SECTIONS = {
    "Orfanidis": """
        1.1 1.2 1.3(3) 1.4(3) 1.5(3) 1.6(3) 1.7  2.1 2.2 2.3 2.4 2.5  3.1 3.2 3.3 3.4 3.5
        4.1(10) 4.2(4)  5.1 5.2 5.3 5.4 5.5  6.1 6.2 6.3(2) 6.4(3) 6.5  7.1 7.2 7.3 7.4 7.5 7.6
        8.1(3) 8.2(5) 8.3(5)  9.1 9.2(4) 9.3 9.4 9.5 9.6 9.7 9.8 9.9(2)  10.1(3) 10.2(2) 10.3 10.4
        11.1 11.2 11.3 11.4 11.5 11.6(6)  12.1 12.2(5) 12.3 12.4(5) 12.5 12.6 12.7
        A.1 A.2 B.1 B.2 B.3""",
    "Isen": """
        1.3 1.4 1.5 1.6(3) 1.7 1.8(3) 1.9(5)  2.3 2.4 2.5(6) 2.6(6) 2.7(6)
        3.2(6) 3.3(4) 3.4(2) 3.5(2) 3.6(2) 3.7(1) 3.8(5) 3.9(2) 3.10 3.11  C.1(4) C.2(4)""",
}


def text(name):
    return (REFERENCE / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("book", TEACHING_SECTIONS)
def test_every_teaching_section_has_a_notebook(book):
    wanted = set()
    for section, count in re.findall(r"([\w.]+)(?:\((\d+)\))?", TEACHING_SECTIONS[book]):
        wanted |= {section, *(f"{section}.{k + 1}" for k in range(int(count or 0)))}
    table = text("textbooks.md").split(f"## {book}: sections")[1].split("\n## ")[0]
    assert wanted - set(re.findall(r"^\| ([\w.]+) \|.*\.ipynb\)", table, re.M)) == set()


def test_every_function_in_the_tables_exists():
    last_cells = re.findall(r"\| (`[^|]*) \|$", text("textbooks.md"), re.M)
    names = {name for cell in last_cells for name in re.findall(r"`([\w.]+)`", cell)}
    assert len(names) > 100
    for name in names:
        assert pkgutil.resolve_name(
            name if re.match(r"(numpy|scipy)\.", name) else f"dsplab.{name}"
        )


@pytest.mark.parametrize(
    "page",
    [*ROOT.glob("book/**/*.md"), *ROOT.glob("docs/*.md"), ROOT / "README.md"],
    ids=lambda p: p.name,
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_every_public_name_is_documented():
    modules = [
        m.name for m in pkgutil.walk_packages(dsplab.__path__, "dsplab.") if "._" not in m.name
    ]
    for name in ["dsplab", *modules]:
        module = pkgutil.resolve_name(name)
        assert f"automodule:: {name}\n" in text("api.rst")
        assert all(getattr(module, export).__doc__ for export in module.__all__)
