"""Build the website, with warnings as errors. Arguments go to ``jupyter-book build``."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]


def notebooks() -> list[Path]:
    """The book's notebooks, without JupyterLab's checkpoints."""
    return sorted(p for p in ROOT.glob("book/**/*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def build(*arguments: str) -> int:
    """Build into _build/html, and return the exit status."""
    command = [*BUILD, str(ROOT), "--warningiserror", "--keep-going", *arguments]
    status = subprocess.run(command, check=False).returncode
    if status:
        # Sphinx would take a page that warned as done, and pass the next time.
        (ROOT / "_build" / ".doctrees" / "environment.pickle").unlink(missing_ok=True)
    return status


if __name__ == "__main__":
    sys.exit(build(*sys.argv[1:]))
