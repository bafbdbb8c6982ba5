"""Edit a notebook as a script, and store it as the book keeps them.

python -m tools.notebook draft book/…/x.ipynb x.py   write the notebook as a jupytext script
python -m tools.notebook store x.py book/…/x.ipynb   run it, sweep it, keep its text outputs
python -m tools.notebook store book/…/x.ipynb        the same, after editing in JupyterLab
"""

import argparse
import contextlib
import hashlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient.exceptions import CellExecutionError

from dsplab._notebook import kernel
from dsplab._notebook.display import AUDIT_VARIABLE
from dsplab._reader.edition import NAVIGATION_TAG
from tools import contents

AUDIT_CELL = "__import__('dsplab._notebook.display', fromlist=['']).run_audits()"
_KEPT_OUTPUTS = ("text/plain", "text/latex", "text/markdown", "text/html")
_FOLDED_TAGS = {"hide-input", "remove-input"}
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "file_extension": ".py", "pygments_lexer": "ipython3"},
}


def tidy(notebook: Any) -> None:
    """Keep text only, fold in JupyterLab what the site folds, and give cells stable ids."""
    notebook.metadata = nbformat.from_dict(_METADATA)
    notebook.nbformat_minor = 5
    ids: set[str] = set()
    for cell in notebook.cells:
        if NAVIGATION_TAG not in cell.metadata.get("tags", ()):
            cell.id = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        while cell.id in ids:
            cell.id += "x"
        ids.add(cell.id)
        kept = {k: v for k, v in cell.metadata.items() if k in ("tags", "nbgrader") and v}
        if _FOLDED_TAGS & set(kept.get("tags", ())):
            kept["jupyter"] = {"source_hidden": True}
        if kept.get("nbgrader", {}).get("locked"):
            kept |= {"editable": False, "deletable": False}
        cell.metadata = nbformat.from_dict(kept)
        for output in cell.get("outputs", ()):
            if "data" in output:
                output.data = {k: v for k, v in output.data.items() if k in _KEPT_OUTPUTS}
                output.metadata = {}


def store(source: Path, target: Path) -> None:
    """Format, run and sweep `source`; `target` is written only if all of that works."""
    notebook = jupytext.read(source)
    contents.link(notebook, target)
    tidy(notebook)
    formatter = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(target)]
    text = nbformat.writes(notebook).encode()
    formatted = subprocess.run(formatter, input=text, stdout=subprocess.PIPE, check=True).stdout
    notebook = nbformat.reads(formatted.decode(), as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(AUDIT_CELL))
    target.parent.mkdir(parents=True, exist_ok=True)
    kernel.execute(notebook, target.parent, {AUDIT_VARIABLE: "1"})
    notebook.cells.pop()
    tidy(notebook)
    nbformat.write(notebook, target)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            print(output.get("text", "").rstrip() or output.get("data", {}).get("text/plain", ""))
    words = sum(len(c.source.split()) for c in notebook.cells if c.cell_type == "markdown")
    print(f"Stored {target}: {words} words of text", flush=True)
    subprocess.run([sys.executable, "-m", "ruff", "check", "--quiet", str(target)], check=False)


def draft(source: Path, target: Path) -> None:
    """Write the notebook as a percent-format script."""
    notebook = nbformat.read(source, as_version=4)
    contents.unlink(notebook)
    options = {"cell_metadata_filter": "tags,nbgrader,-all", "notebook_metadata_filter": "-all"}
    notebook.metadata.jupytext = options
    jupytext.write(notebook, target, fmt="py:percent")


@contextlib.contextmanager
def readable_failures() -> Iterator[None]:
    """End with a failing cell's own traceback, without ours."""
    try:
        yield
    except CellExecutionError as error:
        sys.exit(re.sub(r"\x1b\[[\d;]*m", "", str(error))[-3500:])


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("action", choices=["draft", "store"])
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path, nargs="?")
    args = parser.parse_args()
    action, suffix = (draft, ".py") if args.action == "draft" else (store, ".ipynb")
    with readable_failures():
        action(args.source, args.target or args.source.with_suffix(suffix))


if __name__ == "__main__":
    main()
