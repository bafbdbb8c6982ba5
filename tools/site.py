"""Build the website, with warnings as errors. Other arguments go to ``jupyter-book build``."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from dsplab._notebook.display import DRAFT_VARIABLE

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


def build(*arguments: str, draft: bool = False) -> int:
    """Build into `output`, and return the exit status."""
    where = ["--path-output", str(output(draft).parent)] if draft else []
    command = [*BUILD, str(ROOT), "--warningiserror", "--keep-going", *where, *arguments]
    status = subprocess.run(command, env=environment(draft), check=False).returncode
    if status:
        # Sphinx would take a page that warned as done, and pass the next time.
        (output(draft) / ".doctrees" / "environment.pickle").unlink(missing_ok=True)
    return status


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--draft", action="store_true", help="record few states, in _build/draft")
    options, rest = parser.parse_known_args()
    sys.exit(build(*rest, draft=options.draft))
