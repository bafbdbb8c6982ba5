"""Which code may run unasked is settled by a notebook's place, and by nothing that it holds."""

import shutil
import sys

import nbformat
import pytest

from dsplab import _cli
from dsplab._files import shipped
from dsplab._reader import places
from dsplab._reader.server import describe
from dsplab._site._download import standalone

PAGE = "01-sampling/aliasing.ipynb"
CODE = [c.source for c in nbformat.read(shipped("book") / PAGE, 4).cells if c.cell_type == "code"]


def dsplab(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["dsplab", *map(str, arguments)])
    _cli.main()


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    dsplab(monkeypatch, "lab", tmp_path / "mine", "--no-launch")
    return tmp_path / "mine"


def test_the_readers_copy_and_the_checkout_get_the_installed_code(mine):
    (mine / PAGE).write_text("anything at all")
    assert (
        describe(mine / PAGE) == describe(shipped("book") / PAGE) == {"code": CODE, "newer": None}
    )


def test_other_paths_get_none(mine, tmp_path):
    theirs = shutil.copytree(mine, mine / "from a friend")  # with its manifest
    beside = shutil.copytree(mine, tmp_path / "mine2")
    renamed = shutil.copyfile(mine / PAGE, mine / "01-sampling/copy.ipynb")
    for path in (theirs / PAGE, beside / PAGE, renamed, mine / ".." / "mine2" / PAGE):
        assert describe(path)["code"] == []


@pytest.mark.skipif(sys.platform == "win32", reason="making a link needs privileges")
def test_a_link_counts_as_what_it_leads_to(mine, tmp_path):
    (mine / PAGE).rename(tmp_path / "elsewhere.ipynb")
    (mine / PAGE).symlink_to(tmp_path / "elsewhere.ipynb")
    assert describe(mine / PAGE)["code"] == []


def test_a_hub_can_name_a_folder_or_turn_it_all_off(mine, tmp_path, monkeypatch):
    clone = shutil.copytree(mine, tmp_path / "clone")
    monkeypatch.setenv("DSPLAB_BOOK", str(clone))
    assert describe(clone / PAGE)["code"] == CODE
    monkeypatch.setenv("DSPLAB_AUTORUN", "0")
    assert describe(clone / PAGE)["code"] == []


def test_the_checkout_of_an_ordinary_install_counts_as_on_binder(mine, tmp_path, monkeypatch):
    clone = shutil.copytree(mine, tmp_path / "a clone/book").parent
    (clone / "run.py").touch()
    monkeypatch.setattr(places, "shipped", lambda name: tmp_path / "site-packages/dsplab/_book")
    monkeypatch.setattr(places, "origin", lambda: {"url": clone.as_uri(), "dir_info": {}})
    assert describe(clone / "book" / PAGE)["code"] == CODE


@pytest.mark.parametrize("damage", ["", "[]", '{"folders": [3]}'])
def test_a_damaged_register_is_begun_again(mine, tmp_path, monkeypatch, damage):
    (tmp_path / "data/dsplab/books.json").write_text(damage)
    assert describe(mine / PAGE)["code"] == []
    dsplab(monkeypatch, "lab", mine, "--no-launch")
    assert describe(mine / PAGE)["code"] == CODE


@pytest.mark.parametrize(
    ("origin", "advice"),
    [
        ({"url": "file:///x", "dir_info": {"editable": True}}, "run: python3 run.py course"),
        ({"url": "file:///x", "dir_info": {}}, 'pip install ".[teach]"'),
        (
            {"url": "https://example.org/b", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            '"dsplab-book[teach] @ git+https://example.org/b@abc"',
        ),
    ],
)
def test_grading_without_its_extra_says_what_to_run(monkeypatch, tmp_path, origin, advice):
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    monkeypatch.setattr(places, "origin", lambda: origin)
    with pytest.raises(SystemExit) as stop:
        dsplab(monkeypatch, "course", "new", tmp_path)
    assert advice in str(stop.value)


@pytest.mark.parametrize(
    ("repository", "advice"),
    [
        ("", "README"),
        ("https://example.org/b/", '%pip install "git+https://example.org/b@main"'),
        ("x'\n)\nraise SystemExit #", "raise SystemExit"),
    ],
)
def test_a_download_says_how_to_install_the_package(monkeypatch, repository, advice):
    notebook = nbformat.reads(standalone(shipped("book") / PAGE, repository, "main"), 4)
    nbformat.validate(notebook)
    exec(notebook.cells[0].source, {})
    monkeypatch.setitem(sys.modules, "dsplab.explore", None)
    with pytest.raises(RuntimeError) as missing:
        exec(notebook.cells[0].source, {})
    assert advice in str(missing.value) and "install dsplab" not in str(missing.value)
