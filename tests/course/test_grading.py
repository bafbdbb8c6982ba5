"""The instructor's whole round, through the command line."""

import csv
import os
import subprocess
import sys

import nbformat
import pytest

LAB = "lab1-sampling"
HOSTILE = "=1+1<img src=x>"


def dsplab(*arguments, succeeds=True):
    command = [sys.executable, "-m", "dsplab", "course", *map(str, arguments)]
    not_activated = {**os.environ, "PATH": os.defpath}
    run = subprocess.run(command, env=not_activated, capture_output=True, encoding="utf-8")
    assert (run.returncode == 0) == succeeds and "Traceback" not in run.stderr, run.stderr
    return run.stdout + run.stderr


def cell_named(notebook, name):
    ids = [cell.metadata.get("nbgrader", {}).get("grade_id") for cell in notebook.cells]
    return notebook.cells[ids.index(f"lab1-{name}")]


def submissions(course):
    master = nbformat.read(course / f"source/{LAB}/{LAB}.ipynb", 4)
    tasks = ["alias_sines", "sinc_playback", "estimate_spectrum", "lowest_safe_rate"]

    def answered(count, **sources):
        notebook = nbformat.read(course / f"release/{LAB}/{LAB}.ipynb", 4)
        for name in tasks[:count]:
            cell_named(notebook, name).source = cell_named(master, name).source
        for name, source in sources.items():
            cell_named(notebook, name).source = source
        return notebook

    half = answered(1, lowest_safe_rate="def lowest_safe_rate(*_):\n    return helper(*_)")
    helper = cell_named(master, "lowest_safe_rate").source.replace("lowest_safe_rate", "helper")
    half.cells.insert(3, nbformat.v4.new_code_cell(helper))
    half.cells.append(nbformat.v4.new_markdown_cell("<script>alert(1)</script>"))
    tampered = answered(1, estimate_spectrum="def estimate_spectrum(*_):\n    raise OSError('<b>')")
    cell_named(tampered, "check-sinc_playback").source = "pass"
    cell_named(tampered, "check-sinc_playback").metadata.nbgrader.points = 99
    for name in ("check-alias_sines", "check-estimate_spectrum"):
        tampered.cells.remove(cell_named(tampered, name))
    loop = "def lowest_safe_rate(*_):\n    while True:\n        pass"
    notebooks = {
        f"Student Á_11_assignsubmission_file_/{LAB} (1).ipynb": answered(4),
        "Student Á_12_assignsubmission_file_/work.ipynb": answered(0),
        "half_LATE_13_900_lab.ipynb": half,
        "Lab 1_loop_attempt_2026-01-05-09-00-00_lab.ipynb": answered(0),
        "Lab 1_loop_attempt_2026-01-05-10-00-00_lab.ipynb": answered(3, lowest_safe_rate=loop),
        f"{HOSTILE}_15_assignsubmission_file_lab.ipynb": tampered,
        "exit/lab.ipynb": answered(1, sinc_playback="import os\nos._exit(1)"),
        "other.ipynb": nbformat.v4.new_notebook(),
    }
    files = {name: nbformat.writes(notebook) for name, notebook in notebooks.items()}
    return files | {
        "corrupt_16_901_lab.ipynb": files["exit/lab.ipynb"][:900],
        "pdf/lab.pdf": "%PDF",
    }


def rows(course):
    with (course / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {(row["name"], row["id"]): row for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("round") / "cours é"
    dsplab("new", folder)
    dsplab("release", folder, 1)
    return folder


def test_the_release_has_no_solutions_or_hidden_tests(course):
    source = (course / f"source/{LAB}/{LAB}.ipynb").read_text(encoding="utf-8")
    released = (course / f"release/{LAB}/{LAB}.ipynb").read_text(encoding="utf-8")
    for secret in ("np.cumsum(power)", "secret_x", "Correct:"):
        assert secret in source and secret not in released


def test_every_submission_gets_its_mark_or_a_reason(course):
    returned, files = course.parent / "download", submissions(course)
    for name, text in files.items():
        (returned / name).parent.mkdir(parents=True, exist_ok=True)
        (returned / name).write_text(text, encoding="utf-8")
    assert "[9/9]" in dsplab("grade", course, LAB, returned, "--timeout", 20)
    dsplab("report", course)
    table = rows(course)
    expected = {
        ("Student Á", "11"): ("10.0", ""),
        ("Student Á", "12"): ("0.0", ""),
        ("half", "13"): ("5.0", ""),
        ("loop", ""): ("8.0", "ran out of time"),
        (f"'{HOSTILE}", "15"): ("3.0", "sinc_playback was edited"),
        ("exit", ""): ("", "ended the Python process"),
        ("other", ""): ("", "none of this lab's answer cells"),
        ("corrupt", "16"): ("", "damaged"),
        ("pdf", ""): ("", "no notebook"),
    }
    assert {who: row["mark"] for who, row in table.items()} == {
        k: v[0] for k, v in expected.items()
    }
    for who, (_, reason) in expected.items():
        assert reason in table[who]["notes"]
        page = (course / table[who]["feedback"]).read_text(encoding="utf-8")
        assert not any(text in page for text in ("<script", "<img", "<b>", "secret_"))
    page = (course / table[f"'{HOSTILE}", "15"]["feedback"]).read_text(encoding="utf-8")
    assert "=1+1&lt;img" in page and "OSError: &lt;b&gt;" in page
    on_disk = {p.relative_to(returned).as_posix(): p for p in returned.rglob("*") if p.is_file()}
    assert {name: path.read_text(encoding="utf-8") for name, path in on_disk.items()} == files

    # Releasing and grading again changes only the student who handed in again.
    again = course.parent / "again"
    again.mkdir()
    (again / "half_13_902_lab.ipynb").write_text(next(iter(files.values())), encoding="utf-8")
    assert "Left alone" in dsplab("new", course)
    dsplab("release", course, LAB)
    dsplab("grade", course, 1, again)
    dsplab("report", course)
    regraded = rows(course)
    assert regraded.pop(("half", "13"))["mark"] == "10.0"
    assert regraded == {who: row for who, row in table.items() if who != ("half", "13")}


def test_wrong_commands_say_what_to_do(course, tmp_path):
    assert "not a course folder" in dsplab("report", tmp_path, succeeds=False)
    assert "the labs are lab1" in dsplab("grade", course, 99, tmp_path, succeeds=False)
    assert "holds no files" in dsplab("grade", course, 1, tmp_path, succeeds=False)
    assert "folder of its own" in dsplab("grade", course, 1, course, succeeds=False)
