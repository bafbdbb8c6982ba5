"""The installed edition of the book, and what makes two notebooks the same."""

import functools
import hashlib
import itertools
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

NAVIGATION_TAG = "navigation"
_NEW_EDITION = re.compile(r"\.new(-\d+)?(?=\.\w+$)")


def pages(source: Path) -> dict[str, Path]:
    """The files that a reader gets, by their names within the book."""
    found = {file.relative_to(source).as_posix(): file for file in sorted(source.rglob("*"))}
    return {
        name: file
        for name, file in found.items()
        if file.suffix in (".ipynb", ".md") and "/." not in f"/{name}"
    }


def new_edition_names(name: str) -> Iterator[str]:
    """Where the new edition of an edited page may go: ``x.new.ipynb``, ``x.new-2.ipynb``, …"""
    stem, _, suffix = name.rpartition(".")
    yield f"{stem}.new.{suffix}"
    yield from (f"{stem}.new-{number}.{suffix}" for number in itertools.count(2))


def page_name(name: str) -> str:
    """The page that a file is an edition of."""
    return _NEW_EDITION.sub("", name)


def without_navigation(cells: list[Any]) -> list[Any]:
    """A notebook's cells, less those that link to its neighbours."""
    return [cell for cell in cells if NAVIGATION_TAG not in cell.metadata.get("tags", ())]


def digest(data: bytes) -> str:
    """The SHA-256 of some bytes."""
    return hashlib.sha256(data).hexdigest()


def cells(data: bytes) -> list[list[Any]]:
    """The type, text and attachments of each cell that holds anything."""
    found = []
    for cell in json.loads(data)["cells"]:
        text = "".join(cell["source"]).replace("\r\n", "\n").rstrip()
        if text or cell.get("attachments"):
            found.append([cell["cell_type"], text, cell.get("attachments") or {}])
    return found


def wording(data: bytes) -> str:
    """A digest of what a page says. Running a notebook and saving it leave this as it was."""
    try:
        return digest(json.dumps(cells(data), sort_keys=True).encode())
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return digest(data.replace(b"\r\n", b"\n"))


@functools.cache
def first_release() -> dict[str, str]:
    """The wording of each page as first released, when manifests held only digests of bytes."""
    return dict(json.loads(Path(__file__).with_name("first_release.json").read_bytes()))
