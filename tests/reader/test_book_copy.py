"""A reader's copy takes every new edition, and never loses a word of the reader's."""

import json
import re
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from dsplab._files import shipped, write_whole
from dsplab._reader.book_copy import copy_to
from dsplab._reader.edition import first_release, pages


def notebook(text):
    return nbformat.writes(new_notebook(cells=[new_markdown_cell(text), new_code_cell("1 + 1")]))


def text_of(path):
    return nbformat.read(path, 4).cells[0].source


def run_and_save(path, edit=lambda cells: None):
    """What JupyterLab leaves after Shift+Enter through every cell, on Windows."""
    saved = nbformat.read(path, 4)
    saved.metadata.language_info = {"name": "python", "version": "3.13.1"}
    for cell in saved.cells:
        cell.metadata.scrolled = True
        if cell.cell_type == "code":
            cell.execution_count, cell.outputs = 99, [new_output("stream", text="ran")]
    saved.cells.append(new_code_cell(""))
    edit(saved.cells)
    path.write_text(nbformat.writes(saved), encoding="utf-8", newline="\r\n")
    return path.read_bytes()


def add_a_note(cells):
    cells.append(new_markdown_cell("my note"))


def files(folder):
    return {name: path.read_bytes() for name, path in pages(folder).items()}


@pytest.fixture
def edition(tmp_path):
    def publish(text):
        for name in ("a.ipynb", "part/b.ipynb", "part/.ipynb_checkpoints/b.ipynb"):
            (tmp_path / "source" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "source" / name).write_text(text)
        return tmp_path / "source"

    return publish


def test_a_new_edition_updates_only_untouched_files(edition, tmp_path):
    mine = tmp_path / "mon café"
    assert "2 files added" in copy_to(mine, edition("first"))
    (mine / "a.ipynb").write_text("my notes")
    assert copy_to(mine, edition("first")).endswith("\n  a.ipynb")
    for text in ("second", "third"):
        account = copy_to(mine, edition(text))
        assert "1 updated" in account and "a.ipynb  (its new edition is a.new.ipynb)" in account
        assert (mine / "a.new.ipynb").read_text() == text
        assert (mine / "a.ipynb").read_text() == "my notes"
        assert (mine / "part/b.ipynb").read_text() == text
    (mine / "a.ipynb").rename(mine / "mine.ipynb")
    assert "1 files added" in copy_to(mine, edition("third"))
    assert sorted(files(mine)) == ["a.ipynb", "mine.ipynb", "part/b.ipynb"]


@pytest.mark.parametrize("manifest", ["", "[]", '{"files": 3}'])
def test_without_a_manifest_nothing_is_replaced(edition, tmp_path, manifest):
    copy_to(tmp_path / "mine", edition("first"))
    (tmp_path / "mine/.dsplab-book.json").write_text(manifest)
    assert "0 updated" in copy_to(tmp_path / "mine", edition("second"))
    assert (tmp_path / "mine/a.ipynb").read_text() == "first"


def test_unusable_folders_are_refused(edition):
    source = edition("first")
    with pytest.raises(ValueError, match="is a file"):
        copy_to(source / "a.ipynb", source)
    with pytest.raises(ValueError, match="inside the book"):
        copy_to(source / "part", source)


def test_running_and_saving_is_no_edit(edition, tmp_path):
    page = tmp_path / "mine/a.ipynb"
    copy_to(page.parent, source := edition(notebook("first")))
    saved = run_and_save(page)
    assert copy_to(page.parent, source).endswith("0 files added, 0 updated.")
    assert page.read_bytes() == saved
    assert copy_to(page.parent, edition(notebook("second"))).endswith("2 updated.")
    assert text_of(page) == "second"


@pytest.mark.parametrize(
    "edit",
    [
        add_a_note,
        lambda cells: cells.pop(1),
        lambda cells: cells.reverse(),
        lambda cells: cells[1].update(source=" 1 + 1"),
        lambda cells: cells[0].update(cell_type="raw"),
        lambda cells: cells[0].update(attachments={"a.png": {"image/png": "AAAA"}}),
    ],
)
def test_any_change_to_what_the_cells_say_is_kept(edition, tmp_path, edit):
    page = tmp_path / "mine/a.ipynb"
    copy_to(page.parent, edition(notebook("first")))
    saved = run_and_save(page, edit)
    copy_to(page.parent, edition(notebook("second")))
    assert page.read_bytes() == saved
    assert text_of(page.with_name("a.new.ipynb")) == "second"


def test_a_new_edition_is_itself_the_readers_to_edit_or_delete(edition, tmp_path):
    mine = tmp_path / "mine"
    copy_to(mine, edition(notebook("first")))
    run_and_save(mine / "a.ipynb", add_a_note)
    copy_to(mine, source := edition(notebook("second")))
    saved = run_and_save(mine / "a.new.ipynb", add_a_note)
    assert "is a.new.ipynb" in copy_to(mine, source)
    assert "is a.new-2.ipynb" in copy_to(mine, source := edition(notebook("third")))
    assert (mine / "a.new.ipynb").read_bytes() == saved
    (mine / "a.new-2.ipynb").unlink()
    assert copy_to(mine, source).endswith("\n  a.ipynb")
    assert sorted(files(mine)) == ["a.ipynb", "a.new.ipynb", "part/b.ipynb"]


@pytest.mark.parametrize("linked", [False, True])
def test_a_split_page_gives_way_and_no_link_breaks(edition, tmp_path, linked):
    mine, source = tmp_path / "mine", edition(notebook("first"))
    copy_to(mine, source)
    run_and_save(mine / "part/b.ipynb")
    (mine / "notes.md").write_text("[see](part/b.ipynb)" * linked)
    (source / "part/b.ipynb").rename(source / "part/one half.ipynb")
    (source / "part/two.ipynb").write_text(notebook("two"))
    assert "2 files added, 0 updated, 1 retired" in copy_to(mine, source)
    assert (mine / "part/b.ipynb").exists() == linked
    if linked:
        links = re.findall(r"\]\((.+)\)", text_of(mine / "part/b.ipynb"))
        assert links == ["one%20half.ipynb", "two.ipynb"]
    assert "retired" not in copy_to(mine, source)


def test_a_dropped_page_stays_if_it_was_edited_or_lies_outside(edition, tmp_path):
    mine, source = tmp_path / "mine", edition(notebook("first"))
    copy_to(mine, source)
    saved = run_and_save(mine / "a.ipynb", add_a_note)
    (source / "a.ipynb").rename(tmp_path / "outside.ipynb")
    manifest = json.loads((mine / ".dsplab-book.json").read_bytes())
    manifest["files"]["../outside.ipynb"] = manifest["files"]["a.ipynb"]
    (mine / ".dsplab-book.json").write_text(json.dumps(manifest))
    copy_to(mine, source)
    assert (mine / "a.ipynb").read_bytes() == saved
    assert (tmp_path / "outside.ipynb").exists()


def test_a_copy_made_by_the_first_release(tmp_path):
    zipfile.ZipFile(Path(__file__).with_name("copy-a6df8af.zip")).extractall(tmp_path)
    assert json.loads((tmp_path / ".dsplab-book.json").read_bytes())["version"] == 1
    run_and_save(tmp_path / "01-sampling/aliasing.ipynb")
    answered = run_and_save(tmp_path / "labs/lab1-sampling.ipynb", add_a_note)
    wanted = files(shipped("book"))
    wanted["labs/lab1-sampling.new.ipynb"] = wanted["labs/lab1-sampling.ipynb"]
    wanted["labs/lab1-sampling.ipynb"] = answered
    for _ in range(2):
        assert "its new edition is labs/lab1-sampling.new.ipynb" in copy_to(tmp_path)
        assert files(tmp_path) == wanted


def test_every_released_page_keeps_its_name():
    assert len(first_release()) == 59
    assert first_release().keys() <= pages(shipped("book")).keys()


def test_a_later_versions_copy_is_left_alone(edition, tmp_path):
    copy_to(tmp_path / "mine", edition("first"))
    (tmp_path / "mine/.dsplab-book.json").write_text('{"version": 99}')
    assert "later version" in copy_to(tmp_path / "mine", edition("second"))
    assert (tmp_path / "mine/.dsplab-book.json").read_text() == '{"version": 99}'


def test_a_file_that_windows_holds_open_waits_for_next_time(edition, tmp_path, monkeypatch):
    mine, replace = tmp_path / "mine", Path.replace
    copy_to(mine, edition("first"))

    def held_open(path, target):
        if target.name == "a.ipynb":
            raise PermissionError(13, "Access is denied")
        return replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", held_open)
        assert re.search(r"(?s)1 updated.*a.ipynb: it is open", copy_to(mine, edition("second")))
        with pytest.raises(PermissionError, match="open in another program"):
            write_whole(mine / "a.ipynb", b"")
    assert not list(mine.glob("*.partial"))
    assert "1 updated" in copy_to(mine, edition("second"))
