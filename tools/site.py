"""Build the website, with warnings as errors. Other arguments go to ``jupyter-book build``."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from dsplab._notebook.display import DRAFT_VARIABLE
from tools import course_site

ROOT = Path(__file__).resolve().parent.parent
BUILD = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]


def notebooks() -> list[Path]:
    """The book's notebooks, without JupyterLab's checkpoints."""
    return sorted(p for p in ROOT.glob("book/**/*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def output(draft: bool = False) -> Path:
    """The folder of a build; the site is in its ``html``. A draft leaves the full build alone."""
    return ROOT / "_build" / "draft" / "_build" if draft else ROOT / "_build"


def environment(draft: bool) -> dict[str, str]:
    """The variables for `BUILD`."""
    return {**os.environ, DRAFT_VARIABLE: "1" * draft}


def is_recorded() -> bool:
    """Whether the full build has a current run of every notebook."""
    from dsplab._site._runs import Runs

    names = [path.relative_to(ROOT).with_suffix("").as_posix() for path in notebooks()]
    return not Runs(ROOT, output() / "runs").stale(names)


def _sphinx(folder: Path, draft: bool, *arguments: str) -> int:
    where = ["--path-output", str(folder.parent)]
    command = [*BUILD, str(ROOT), "--warningiserror", "--keep-going", *where, *arguments]
    status = subprocess.run(command, env=environment(draft), check=False).returncode
    if status:
        # Sphinx would take a page that warned as done, and pass the next time.
        (folder / ".doctrees" / "environment.pickle").unlink(missing_ok=True)
    return status


def build(*arguments: str, draft: bool = False) -> int:
    """Build into `output`, and return the exit status."""
    return _sphinx(output(draft), draft, *arguments)


def main() -> int:
    """Run the command line."""
    parser = argparse.ArgumentParser("run.py site", description=__doc__, allow_abbrev=False)
    parser.add_argument("--draft", action="store_true", help="record few states, in _build/draft")
    course_site.add_options(parser)
    options, rest = parser.parse_known_args()
    if not course_site.is_wanted(options):
        return build(*rest, draft=options.draft)
    work, folder = output() / "course", options.out or output() / "course-site"
    try:
        course_site.check_folder(folder, ROOT)
        files = course_site.prepare(ROOT, work, output(options.draft) / "runs", options)
    except ValueError as error:
        parser.error(str(error))
    if status := _sphinx(work / "_build", options.draft, *files, *rest):
        return status
    course_site.deliver(work / "_build" / "html", folder)
    print(f"The course's site is in {folder.resolve()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
