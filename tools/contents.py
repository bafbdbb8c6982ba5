"""Rewrite book/contents.md, and each notebook's links to its neighbours, from _toc.yml."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
import yaml

from dsplab._reader.edition import NAVIGATION_TAG, without_navigation
from tools.site import ROOT

BOOK = ROOT / "book"
CONTENTS = "contents.md"


class Page(NamedTuple):
    part: str
    name: str  # within book/
    depth: int


def _pages(part: str, entries: list[dict[str, Any]], depth: int = 0) -> Iterator[Page]:
    """Those that open in JupyterLab: the API reference is built for the site alone."""
    for entry in entries:
        for suffix in (".ipynb", ".md"):
            if (path := ROOT / f"{entry.get('file')}{suffix}").is_file():
                yield Page(part, path.relative_to(BOOK).as_posix(), depth)
        yield from _pages(part, entry.get("sections", []), depth + 1)


def reading_order() -> list[Page]:
    """The book's pages, from the first to the last."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    parts = [("", [{"file": toc["root"]}]), *((p["caption"], p["chapters"]) for p in toc["parts"])]
    return [page for part in parts for page in _pages(*part)]


def _title(name: str) -> str:
    text = (BOOK / name).read_text(encoding="utf-8")
    if name.endswith(".ipynb"):
        cells = nbformat.reads(text, as_version=4).cells
        text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    if not (heading := re.search(r"^# (.+)", text, re.M)):
        raise ValueError(f"book/{name} has no title")
    return heading[1]


def contents() -> str:
    """The text of book/contents.md."""
    lines, part = ["# Contents", ""], ""
    for page in reading_order():
        if page.part != part:
            lines += ["", f"## {(part := page.part)}", ""]
        lines.append(f"{'  ' * page.depth}- [{_title(page.name)}]({page.name})")
    return "\n".join(lines) + "\n"


def unlink(notebook: Any) -> None:
    """Take the links out."""
    notebook.cells = without_navigation(notebook.cells)


def link(notebook: Any, path: Path) -> None:
    """Put the links above and below the notebook that belongs at `path`, if the book lists it."""
    unlink(notebook)
    names = [page.name for page in reading_order()]
    if (name := next((n for n in names if BOOK / n == path.resolve()), None)) is None:
        return
    at = names.index(name)
    links = [(f"← Previous: {_title(other)}", other) for other in names[:at][-1:]]
    links += [("Contents", CONTENTS)]
    links += [(f"Next: {_title(other)} →", other) for other in names[at + 1 : at + 2]]
    here = posixpath.dirname(name) or "."
    text = " · ".join(f"[{label}]({posixpath.relpath(to, here)})" for label, to in links)
    # The site has links of its own.
    tags = {"tags": [NAVIGATION_TAG, "remove-cell"]}
    top, end = (nbformat.v4.new_markdown_cell(text, id=i, metadata=tags) for i in ("top", "end"))
    notebook.cells = [top, *notebook.cells, end]


def main() -> None:
    """Run the command line."""
    (BOOK / CONTENTS).write_text(contents(), encoding="utf-8", newline="\n")
    for path in (BOOK / page.name for page in reading_order() if page.name.endswith(".ipynb")):
        notebook = nbformat.read(path, as_version=4)
        link(notebook, path)
        nbformat.write(notebook, path)


if __name__ == "__main__":
    main()
