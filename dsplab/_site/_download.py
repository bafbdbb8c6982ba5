"""A notebook as the site offers it: on its own, and perhaps opened where dsplab is missing."""

import textwrap
from pathlib import Path

import nbformat

from dsplab._reader.edition import without_navigation

_CHECK = """# This notebook needs the package of the dsplab book. This cell checks that it is there.
try:
    import dsplab.explore  # noqa: F401
except ModuleNotFoundError:
    raise RuntimeError(
{}
    ) from None"""


def _advice(repository: str, branch: str) -> list[str]:
    if repository:
        address = f"git+{repository.rstrip('/')}" + f"@{branch}" * bool(branch)
        how = [
            "Run this in a new cell, and then restart the kernel:",
            f'  %pip install "{address}"',
        ]
    else:
        how = ["The README in the book's repository says how to install it."]
    return ["The book's package is missing.", *how, "The dsplab on PyPI is someone else's."]


def standalone(path: Path, repository: str, branch: str) -> str:
    """The notebook without links to its neighbours, and with a first cell that checks for us."""
    notebook = nbformat.read(path, as_version=4)
    lines = "\n".join(repr(f"{line}\n") for line in _advice(repository, branch))
    check = nbformat.v4.new_code_cell(_CHECK.format(textwrap.indent(lines, " " * 8)), id="check")
    notebook.cells = [check, *without_navigation(notebook.cells)]
    return str(nbformat.writes(notebook))
