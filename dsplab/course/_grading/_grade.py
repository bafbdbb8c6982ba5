"""Grading a folder of returned notebooks, each in a process of its own."""

import json
import subprocess
from pathlib import Path
from typing import Any

import nbformat

from dsplab import _checks as check
from dsplab._files import write_whole
from dsplab.course._grading._course import Course
from dsplab.course._grading._report import result_of
from dsplab.course._grading._restore import restore
from dsplab.course._grading._returned import files_by_student, readable

_STARTUP_SECONDS = 60


def _choose(files: list[Path], released: Any) -> tuple[Path, Any, list[str]]:
    """The last of a student's files that is this lab."""
    notebooks = [file for file in files if ".ipynb" in file.name.lower()]
    refusals = []
    for file in reversed(notebooks):
        try:
            notebook, remarks = restore(file, released)
        except (ValueError, OSError) as error:
            refusals.append(str(error))
            continue
        if len(notebooks) > 1:
            remarks.append(f"of {len(notebooks)} notebooks, {readable(file.name)} was graded")
        return file, notebook, remarks
    raise ValueError(refusals[0] if refusals else "no notebook (.ipynb) was handed in")


def _autograde(course: Course, lab: str, student: str, notebook: Any, timeout: int) -> None:
    write_whole(course.notebook("submitted", lab, student), nbformat.writes(notebook).encode())
    # Enough for every test to use its time, so that one loop costs only its own marks.
    tests = sum(bool(cell.metadata.get("nbgrader", {}).get("grade")) for cell in notebook.cells)
    limit = _STARTUP_SECONDS + timeout * (tests + 2)
    options = [f"--student={student}", "--force", f"--Execute.timeout={timeout}"]
    try:
        log = course.nbgrader("autograde", lab, *options, seconds=limit)
    except subprocess.TimeoutExpired:
        raise ValueError(f"it was still running after {limit} s, and was stopped") from None
    if log and "DeadKernelError" in log:
        raise ValueError("its code ended the Python process")
    if log:
        saved = course.record(lab, student).with_suffix(".log")
        write_whole(saved, log.encode())
        raise ValueError(f"it could not be run to the end; see {saved.relative_to(course.folder)}")


def grade(course: Course, wanted: str, folder: Path, timeout: int) -> None:
    """Grade every student in `folder`, which is only read. Grading again replaces the marks."""
    lab, timeout = course.lab(wanted), check.integer("--timeout", timeout, 1, 3600)
    if not course.notebook("release", lab).exists():
        raise ValueError(f"{lab} is not released yet; run: dsplab course release")
    for own in ("submitted", "autograded", "records"):
        ours, theirs = course.folder / own, folder.resolve()
        if theirs.is_relative_to(ours) or ours.is_relative_to(theirs):
            raise ValueError(f"grading writes to {ours}; keep the download in a folder of its own")
    released = nbformat.read(course.notebook("release", lab), as_version=4)
    students = files_by_student(folder, lab)
    print(f"Grading {lab} for {len(students)} students. This runs their code.", flush=True)
    for count, (student, files) in enumerate(students.items(), 1):
        record: dict[str, Any] = {"version": 1, "name": student.name, "number": student.number}
        record |= {"file": readable(files[-1].name), "remarks": [], "failure": ""}
        try:
            file, notebook, record["remarks"] = _choose(files, released)
            record["file"] = readable(file.name)
            _autograde(course, lab, student.key, notebook, timeout)
        except ValueError as error:
            record["failure"] = str(error)
        write_whole(course.record(lab, student.key), json.dumps(record).encode())
        result = result_of(course, lab, student.key)
        print(f"[{count}/{len(students)}] {student.name}: {result.summary()}", flush=True)
