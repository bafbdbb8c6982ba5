"""The reader's own copy of the book, kept up to date without losing a word of theirs."""

import json
import posixpath
from pathlib import Path
from urllib.parse import quote

from dsplab._files import shipped, write_whole
from dsplab._reader import edition

_MANIFEST, _VERSION = ".dsplab-book.json", 2


class _Copy:
    """A folder, and its manifest: digests of the bytes and wording last delivered to each name."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.is_from_the_future = folder, False
        try:
            stored = json.loads((folder / _MANIFEST).read_bytes())
            self.is_from_the_future = stored.get("version", 1) > _VERSION
            self.bytes = {k: str(v) for k, v in stored["files"].items()}
            self.wordings = {k: str(v) for k, v in stored.get("wordings", {}).items()}
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            self.bytes, self.wordings = {}, {}  # so whatever differs counts as the reader's

    def has(self, name: str) -> bool:
        return (self.folder / name).exists() or (self.folder / name).is_symlink()

    def read(self, name: str) -> bytes | None:
        """A file's bytes; None for a link, a folder or anything else that we never replace."""
        path = self.folder / name
        return path.read_bytes() if path.is_file() and not path.is_symlink() else None

    def is_untouched(self, name: str, *editions: bytes) -> bool:
        """Whether the file says what it said when delivered, or what one of `editions` says."""
        if (found := self.read(name)) is None:
            return False
        ours = {self.wordings.get(name), *map(edition.wording, editions)}
        if name not in self.wordings:
            ours.add(edition.first_release().get(name))
        return edition.digest(found) == self.bytes.get(name) or edition.wording(found) in ours

    def was_given(self, name: str, data: bytes) -> bool:
        return self.bytes.get(name) == edition.digest(data)

    def deliver(self, name: str, data: bytes) -> bool:
        """Put `data` in place of a missing or untouched file; returns whether that was needed."""
        found = self.read(name)
        if found is not None and self.was_given(name, data):
            needed = edition.wording(found) != edition.wording(data)  # keeps the saved outputs
        else:
            needed = found != data
        if needed:
            write_whole(self.folder / name, data)
        self.bytes[name], self.wordings[name] = edition.digest(data), edition.wording(data)
        return needed

    def remove(self, name: str) -> None:
        (self.folder / name).unlink(missing_ok=True)
        self.bytes.pop(name, None)
        self.wordings.pop(name, None)

    def save(self) -> None:
        manifest = {"version": _VERSION, "files": self.bytes, "wordings": self.wordings}
        write_whole(self.folder / _MANIFEST, json.dumps(manifest).encode())


def _deliver_beside(copy: _Copy, name: str, data: bytes) -> str | None:
    """Put a new edition beside the edited page `name`, and say where; None if there is none."""
    delivered = copy.wordings.get(name, edition.first_release().get(name))
    if copy.was_given(name, data) or delivered == edition.wording(data):
        return None
    for beside in edition.new_edition_names(name):
        if copy.was_given(beside, data) and not copy.is_untouched(beside):
            return beside if copy.has(beside) else None  # the reader works in it, or deleted it
        if not copy.has(beside) or copy.is_untouched(beside, data):
            copy.deliver(beside, data)
            break
    return beside


def _signpost(name: str, pages: dict[str, Path]) -> bytes:
    """A page to stand where `name` stood, which leads to its neighbours and to the contents."""
    here = posixpath.dirname(name)
    lines = ["# This page has moved", "", "Its subject is now in other pages:", ""]
    for page in pages:
        if posixpath.dirname(page) == here or page == "contents.md":
            lines.append(f"- [{page}]({quote(posixpath.relpath(page, here or '.'))})")
    text = "\n".join(lines)
    if name.endswith(".md"):
        return text.encode()
    cell = {"cell_type": "markdown", "id": "moved", "metadata": {}, "source": text}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    notebook = {"cells": [cell], "metadata": kernel, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook).encode()


def _retire(copy: _Copy, names: set[str], pages: dict[str, Path]) -> int:
    """Clear away untouched files that the edition has dropped; returns how many went."""
    inside = {name for name in names if (copy.folder / name).resolve().is_relative_to(copy.folder)}
    untouched = {name for name in inside if copy.is_untouched(name)}
    if not untouched:
        return 0
    others = (copy.read(name) for name in edition.pages(copy.folder).keys() - untouched)
    text = b"\n".join(filter(None, others))
    count = 0
    for name in sorted(untouched):
        if name == edition.page_name(name) and posixpath.basename(name).encode() in text:
            count += copy.deliver(name, _signpost(name, pages))  # something still links to it
        else:
            copy.remove(name)
            count += 1
    return count


def _update(copy: _Copy, pages: dict[str, Path]) -> list[str]:
    added, updated, kept, failed, wanted = 0, 0, [], [], set(pages)
    for name, file in pages.items():
        data = file.read_bytes()
        try:
            if not copy.has(name):
                added += copy.deliver(name, data)
            elif copy.is_untouched(name, data):
                updated += copy.deliver(name, data)
            elif beside := _deliver_beside(copy, name, data):
                wanted.add(beside)
                kept.append(f"  {name}  (its new edition is {beside})")
            else:
                kept.append(f"  {name}")
        except PermissionError as error:
            failed.append(f"  {error}")
    retired = _retire(copy, copy.bytes.keys() - wanted, pages)
    counts = f"{added} files added, {updated} updated" + f", {retired} retired" * bool(retired)
    lines = [f"The book is in {copy.folder}: {counts}."]
    if failed:
        lines += ["Not brought up to date:", *failed]
    if kept:
        lines += ["Left alone, because you changed them (rename one to get a fresh copy):", *kept]
    return lines


def copy_to(folder: Path, source: Path | None = None) -> str:
    """Add missing pages and update untouched ones; returns an account of what was done."""
    folder, source = folder.resolve(), (source or shipped("book")).resolve()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; give a folder for the book")
    if folder == source:
        return f"Using the book's own source in {folder}."
    if folder.is_relative_to(source):
        raise ValueError(f"{folder} is inside the book's source; choose a folder elsewhere")
    if not (pages := edition.pages(source)):
        raise ValueError(f"the book is missing from {source}; install the package again")
    copy = _Copy(folder)
    if copy.is_from_the_future:
        return f"The book in {folder} is from a later version of dsplab, so it stays as it is."
    try:
        return "\n".join(_update(copy, pages))
    finally:
        copy.save()
