"""The site build runs and records only what changed."""

import nbformat
import pytest
from sphinx.errors import SphinxError

from dsplab._notebook.reuse import fingerprint
from dsplab._site._runs import Runs, package_digest

IMPORTS = "from pathlib import Path\nfrom dsplab.explore import Scene, Slider, explore"


def explorer(name, note="''"):
    return f"""@explore(k=Slider(0, 1))
def {name}(k):
    Path("ran-{name}").touch()
    return Scene(note={note})
{name}"""


def write(folder, *sources, name="page"):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / f"{name}.ipynb")


def test_an_edit_records_only_the_explorer_that_changed(tmp_path):
    runs = Runs(tmp_path, tmp_path / "runs")

    def recorded(*sources):
        write(tmp_path, IMPORTS, *sources)
        for mark in tmp_path.glob("ran-*"):
            mark.unlink()
        runs.refresh(["page"])
        assert len(runs.files("page")) == 2 and runs.stale(["page"]) == []
        return sorted(mark.name for mark in tmp_path.glob("ran-*"))

    assert recorded(explorer("one"), explorer("two")) == ["ran-one", "ran-two"]
    assert recorded(explorer("one", "'new'"), explorer("two")) == ["ran-one"]
    page = runs.notebook("page").read_text()
    assert all(file.name in page for file in runs.files("page"))
    assert Runs(tmp_path, tmp_path / "runs", draft=True).stale(["page"]) == ["page"]


def test_a_failing_state_fails_the_build_with_its_values(tmp_path):
    write(tmp_path, IMPORTS, explorer("one", "1 / (1 - k)"))
    runs = Runs(tmp_path, tmp_path / "runs")
    with pytest.raises(SphinxError, match="one fails at {'k': 1}"):
        runs.refresh(["page"])
    assert runs.stale(["page"]) == ["page"]


def test_a_fingerprint_follows_whatever_an_explorer_could_use():
    def changes(before, after, last):
        return fingerprint([before, last]) != fingerprint([after, last])

    first, edited, second = explorer("one"), explorer("one", "'new'"), explorer("two")
    assert changes("gain = 1", "gain = 2", second)
    assert changes("def helper(): return 1", "def helper(): return 2", second)
    assert changes(first, edited, explorer("two", "one().note"))
    assert changes(first, edited, "one")
    assert not changes(first, edited, second)
    assert not changes("gain = 1", "gain = 1  # a remark", second)


@pytest.mark.parametrize(
    ("file", "matters"),
    [
        ("design/fir.py", True),
        ("io/sounds/speech.flac", True),
        ("course/_card.py", True),
        ("_cli.py", False),
        ("_site/_runs.py", False),
        ("course/_grading/_grade.py", False),
        ("explore/static/site.js", False),
    ],
)
def test_only_what_notebooks_run_invalidates_their_runs(tmp_path, file, matters):
    for text in "ab":
        (tmp_path / text / file).parent.mkdir(parents=True)
        (tmp_path / text / file).write_text(text)
    assert (package_digest(tmp_path / "a") != package_digest(tmp_path / "b")) == matters


def test_the_notebook_with_the_most_states_starts_first(tmp_path):
    write(tmp_path, explorer("one"), explorer("two"), name="light")
    write(tmp_path, "@explore(a=Slider(0, 9), b=Slider(0, 9))\ndef big(a, b): ...", name="heavy")
    assert Runs(tmp_path, tmp_path / "runs").stale(["light", "heavy"]) == ["heavy", "light"]
