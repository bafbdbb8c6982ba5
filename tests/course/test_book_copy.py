import pytest

from dsplab.course._book import copy_to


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
        assert "1 updated" in account and "a.ipynb  (a newer version exists)" in account
        assert (mine / "a.ipynb").read_text() == "my notes"
        assert (mine / "part/b.ipynb").read_text() == text
    (mine / "a.ipynb").rename(mine / "mine.ipynb")
    assert "1 files added" in copy_to(mine, edition("third"))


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
