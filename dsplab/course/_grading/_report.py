"""Marks as a spreadsheet, and a feedback page for each student."""

import csv
import html
import io
import json
from dataclasses import dataclass
from typing import Any, NamedTuple

import nbformat

from dsplab._files import write_whole
from dsplab.course._grading._course import Course


class TaskResult(NamedTuple):
    name: str
    mark: float
    out_of: float
    message: str


@dataclass
class Result:
    """One student's lab. With a `failure` there are no tasks, and no mark."""

    lab: str
    student: str
    name: str
    number: str
    file: str
    remarks: list[str]
    failure: str
    out_of: float
    tasks: list[TaskResult]

    @property
    def mark(self) -> float:
        return sum(task.mark for task in self.tasks)

    @property
    def notes(self) -> str:
        return "; ".join(
            filter(None, [self.failure and f"not graded: {self.failure}", *self.remarks])
        )

    def summary(self) -> str:
        mark = "" if self.failure else f"{self.mark:g} of {self.out_of:g}"
        return "; ".join(filter(None, [mark, self.notes]))


_TIMED_OUT = "It did not finish in time; is there a loop that never ends?"


def _error_in(cell: Any) -> str:
    """The message of the cell's error. Never its traceback, which would show the hidden tests."""
    for output in cell.get("outputs", ()):
        if output.output_type == "error":
            if output.ename in ("CellTimeoutError", "KeyboardInterrupt"):
                return _TIMED_OUT
            prefix = "" if output.ename == "AssertionError" else f"{output.ename}: "
            return f"{prefix}{output.evalue}"[:600]
    return ""


def result_of(course: Course, lab: str, student: str) -> Result:
    """Read a result back from the gradebook, so that marks changed in nbgrader count."""
    record = json.loads(course.record(lab, student).read_bytes())
    fields = [record[key] for key in ("name", "number", "file", "remarks", "failure")]
    with course.gradebook() as gradebook:
        result = Result(lab, student, *fields, gradebook.find_assignment(lab).max_score, [])  # type: ignore[call-arg]
        if result.failure:
            return result
        grades = {g.name: g for g in gradebook.find_submission_notebook(lab, lab, student).grades}
        for cell in nbformat.read(course.notebook("autograded", lab, student), as_version=4).cells:
            marks, error = cell.metadata.get("nbgrader", {}), _error_in(cell)
            if grade := grades.get(marks.get("grade_id")):
                result.tasks.append(TaskResult(grade.name, grade.score, grade.max_score, error))
                if error == _TIMED_OUT:
                    result.remarks.append(f"{grade.name} ran out of time")
            elif error and marks.get("solution"):
                result.remarks.append(f"the answer cell {marks['grade_id']} failed: {error}")
    return result


def _as_text(value: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def _spreadsheet(results: list[Result]) -> bytes:
    text = io.StringIO()
    # All text is quoted, for spreadsheets that split at semicolons.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["name", "id", "lab", "mark", "out_of", "notes", "file", "feedback"])
    for r in results:
        mark = "" if r.failure else r.mark
        row = [r.name, r.number, r.lab, mark, r.out_of, r.notes, r.file, _page_name(r)]
        writer.writerow([_as_text(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue().encode("utf-8-sig")  # the mark tells Excel that this is UTF-8


def _page_name(result: Result) -> str:
    return f"feedback/{result.student}/{result.lab}/{result.lab}.html"


def _page(result: Result) -> bytes:
    e = html.escape
    rows = "".join(
        f"<tr><td>{e(t.name)}</td><td>{t.mark:g} of {t.out_of:g}</td>"
        f"<td>{e(t.message or ('Correct.' if t.mark == t.out_of else ''))}</td></tr>\n"
        for t in result.tasks
    )
    table = (
        f"<table><tr><th>Task</th><th>Mark</th><th>What the check found</th></tr>\n{rows}</table>"
    )
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>{e(result.lab)}: {e(result.name)}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 50em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse; width: 100% }}
td, th {{ border-top: 1px solid #aaa; padding: .4em .8em .4em 0; text-align: left }}
td {{ vertical-align: top }}
td:nth-child(-n+2) {{ white-space: nowrap }}
</style>
<h1>{e(result.lab)}</h1>
<p>{e(result.name)}, from {e(result.file)}</p>
<p><strong>{e(result.summary())}</strong></p>
{table if rows else ""}
</html>
""".encode(errors="replace")


def report(course: Course) -> None:
    """Write marks.csv, a row per student and lab, and the feedback pages."""
    records = sorted(course.folder.glob("records/*/*.json"))
    if not records:
        raise ValueError("nothing is graded yet; run: dsplab course grade")
    results = [result_of(course, record.parent.name, record.stem) for record in records]
    for result in results:
        write_whole(course.folder / _page_name(result), _page(result))
    write_whole(course.folder / "marks.csv", _spreadsheet(results))
    print(f"Wrote {course.folder / 'marks.csv'}, and {len(results)} pages under feedback/.")
