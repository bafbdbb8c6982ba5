"""The dsplab command."""

import argparse
import importlib.util
import sys
from importlib.metadata import version
from pathlib import Path

from dsplab._reader import book_copy, launch, places


def _lab(args: argparse.Namespace) -> None:
    folder = args.folder.expanduser().resolve()
    print(book_copy.copy_to(folder), flush=True)
    places.remember(folder)
    if not args.no_launch:
        browser, autorun = not args.no_browser, not args.no_autorun
        launch.jupyterlab(folder, browser=browser, port=args.port, autorun=autorun)


def _how_to_add_grading() -> str:
    """A command that adds the extra from where the package came, never from an index."""
    origin, source = places.origin(), places.checkout()
    if source and origin.get("dir_info", {}).get("editable"):
        return f"in {source}, run: python3 run.py course (and the same arguments)"
    pip = f'"{sys.executable}" -m pip install'
    if git := origin.get("vcs_info"):
        address = f"{git['vcs']}+{origin['url']}@{git['commit_id']}"
        return f'run: {pip} "{places.DISTRIBUTION}[teach] @ {address}"'
    return f'in {source or "a checkout of the book"}, run: {pip} ".[teach]"'


def _course(args: argparse.Namespace) -> None:
    if importlib.util.find_spec("nbgrader") is None:
        raise ValueError(f"grading needs nbgrader; {_how_to_add_grading()}")
    from dsplab.course import _grading

    folder = args.course.expanduser().resolve()
    if args.step == "new":
        _grading.create(folder)
    elif args.step == "release":
        _grading.release(_grading.Course(folder), args.labs)
    elif args.step == "grade":
        _grading.grade(_grading.Course(folder), args.lab, args.returned, args.timeout)
    else:
        _grading.report(_grading.Course(folder))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="dsplab", description="An interactive book on DSP.")
    parser.add_argument("--version", action="version", version=version(places.DISTRIBUTION))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser("lab", help="copy the book to a folder and open it in JupyterLab")
    lab.set_defaults(run=_lab)
    lab.add_argument("folder", nargs="?", type=Path, default="dsplab-book", metavar="DIR",
                     help="default: dsplab-book; your changes are never replaced")  # fmt: skip
    lab.add_argument("--no-launch", action="store_true", help="only copy")
    lab.add_argument("--no-browser", action="store_true", help="print the address instead")
    lab.add_argument("--no-autorun", action="store_true", help="run no cell until you do")
    lab.add_argument("--port", type=int)

    course = commands.add_parser("course", help="release and grade the labs")
    course.set_defaults(run=_course)
    steps = course.add_subparsers(required=True, dest="step")

    def step(name: str, summary: str) -> argparse.ArgumentParser:
        added = steps.add_parser(name, help=summary, description=summary)
        added.add_argument("course", type=Path, metavar="COURSE", help="the course folder")
        return added

    step("new", "make a course folder holding the labs with their solutions")
    release = step("release", "write student copies, without solutions or hidden tests")
    release.add_argument("labs", nargs="*", metavar="LAB", help="a name or number; default: all")
    grade = step("grade", "grade returned notebooks. This RUNS THE STUDENTS' CODE with your rights")
    grade.add_argument("lab", metavar="LAB", help="a name or number")
    grade.add_argument("returned", type=Path, metavar="FOLDER", help="the unzipped download")
    grade.add_argument("--timeout", type=int, default=30, help="seconds a cell; default 30")
    step("report", "write marks.csv and a feedback page for each student")
    return parser


def main() -> None:
    """Run the command line."""
    args = _parser().parse_args()
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not stop a narrow console
    try:
        args.run(args)
    except (ValueError, OSError) as error:
        sys.exit(f"dsplab: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
