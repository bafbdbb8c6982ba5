"""The reference pages are complete, and all that they name exists."""

import inspect
import pkgutil
import re

import nbformat
import pytest
from docutils import nodes
from docutils.core import publish_doctree
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import dsplab
from dsplab import plot
from dsplab._site import _names, _reference
from dsplab.spectrum import Butterflies, fft_stages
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


def text_of(path):
    return path.read_text(encoding="utf-8")


def text(name):
    return text_of(REFERENCE / name)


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
    listed = text_of(ROOT / "tests" / "public_names.txt")
    entries = {
        f"{m}.{name}": v for m, names in _names.public().items() for name, v in names.items()
    }
    assert set(re.findall(r"^(dsplab[a-z.]*\.\w+)(?:\(|$)", listed, re.M)) <= entries.keys()
    assert [name for name, value in entries.items() if not _names.summary(value)] == []


@pytest.mark.parametrize(
    ("module", "name", "line"),
    [
        ("dsplab.spectrum", "fft_stages", "def fft_stages("),
        ("dsplab", "Filter.from_ba", "@classmethod"),
        ("dsplab", "Signal.duration", "@property"),
        ("dsplab.effects", "Comb.response", "def response("),
    ],
)
def test_a_source_link_reaches_the_private_file(module, name, line):
    link = _reference.source_link("py", {"module": module, "fullname": name})
    file, number = re.fullmatch(r"\.\./_modules/(.*/_\w+)\.html#L-(\d+)", link).groups()
    lines = text_of(ROOT / f"{file}.py").splitlines()[int(number) - 1 :]
    assert lines[0].strip().startswith(line)
    assert f"def {name.split('.')[-1]}(" in lines[0] + lines[1]


def source_links(rest):
    tree = publish_doctree(rest, settings_overrides={"report_level": 5})
    _reference.link_source_files(tree, lambda page: f"{page}.html")
    return {link.astext(): link["refuri"] for link in tree.findall(nodes.reference)}


@pytest.mark.parametrize(
    ("name", "plain"),
    [
        ("effects.Comb", "comb"),
        ("effects.Gate", "expander"),
        ("effects.Reverb", "schroeder"),
        ("generators.Wavetable", "_plain_wavetable"),
        ("multirate.resample", "polyphase_sum"),
    ],
)
def test_a_docstring_leads_to_the_line_of_its_plain_version(name, plain):
    link = source_links(inspect.getdoc(pkgutil.resolve_name(f"dsplab.{name}")))[plain]
    file, number = re.fullmatch(r"_modules/(.*)\.html#L-(\d+)", link).groups()
    assert text_of(ROOT / f"{file}.py").splitlines()[int(number) - 1].startswith(f"def {plain}(")


def test_only_a_file_of_the_package_becomes_a_link():
    rest = "``dsplab/none.py``, ``dsplab/../run.py``, ``run.py`` and ``dsplab/_jit.py``, ``comb``"
    assert source_links(rest) == {"dsplab/_jit.py": "_modules/dsplab/_jit.html"}


def test_the_source_that_a_docstring_or_notebook_names_is_there():
    text = "".join(map(text_of, [*ROOT.glob("dsplab/**/*.py"), *ROOT.glob("book/**/*.ipynb")]))
    files = set(re.findall(r"`(dsplab/[\w/]+\.py)`", text))
    assert files and [file for file in files if not (ROOT / file).is_file()] == []
    opened = re.findall(r"`from ([\w.]+) import (\w+)` and then `\2\?\?`", text)
    assert opened and all(inspect.getsource(pkgutil.resolve_name(".".join(p))) for p in opened)


def test_signatures_keep_the_short_names_of_types():
    assert _names.signature(fft_stages) == ("(x: ArrayLike, *, inverse: bool = False)", "Array")
    assert _names.signature(Butterflies) == ("(upper: Array, lower: Array, power: Array)", None)


def test_a_notebook_is_listed_under_the_names_that_its_code_uses(tmp_path):
    code = [
        "import dsplab.spectrum\nfrom dsplab import plot as p, Filter",
        "%precision 3\np.phase(Filter.from_ba([1]))\ndsplab.spectrum.fft_stages\n'db'",
    ]
    cells = [new_markdown_cell("# A title\n\n`p.delay`"), *map(new_code_cell, code)]
    (tmp_path / "book").mkdir()
    nbformat.write(new_notebook(cells=cells), tmp_path / "book" / "one.ipynb")
    expected = [dsplab.Filter, plot.phase, fft_stages]
    assert _names.uses(tmp_path) == {id(each): [("book/one", "A title")] for each in expected}
