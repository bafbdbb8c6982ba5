"""The dsplab command."""

import argparse
import importlib.util
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from dsplab.course import _book


def _lab(args: argparse.Namespace) -> None:
    folder = args.folder.expanduser().resolve()
    print(_book.copy_to(folder), flush=True)
    if args.no_launch:
        return
    command = [
        *(sys.executable, "-m", "jupyterlab", "--ip=127.0.0.1"),
        f"--ServerApp.root_dir={folder}",
        "--LabApp.default_url=/lab/tree/index.ipynb",
        f"--LabApp.app_settings_dir={_book.LAB_SETTINGS}",
    ]
    if args.no_browser:
        command.append("--no-browser")
    if args.port is not None:
        command.append(f"--port={args.port}")
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command + ["--allow-root"] * (os.geteuid() == 0))


def _course(args: argparse.Namespace) -> None:
    if importlib.util.find_spec("nbgrader") is None:
        raise ValueError('grading needs nbgrader: install dsplab with its extra, as ".[teach]"')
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
    parser.add_argument("--version", action="version", version=version("dsplab"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser("lab", help="copy the book to a folder and open it in JupyterLab")
    lab.set_defaults(run=_lab)
    lab.add_argument("folder", nargs="?", type=Path, default="dsplab-book", metavar="DIR",
                     help="default: dsplab-book; your changes are never replaced")  # fmt: skip
    lab.add_argument("--no-launch", action="store_true", help="only copy")
    lab.add_argument("--no-browser", action="store_true", help="print the address instead")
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
