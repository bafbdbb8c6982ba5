"""A site of some chapters only, under a course's title.

The options become a table of contents and a configuration, as if the instructor had edited
``_toc.yml`` and ``_config.yml``. ``dsplab._site`` then mends the links.
"""

import argparse
import re
import shutil
from collections.abc import Collection
from pathlib import Path
from typing import Any

import yaml

_MANIFEST = ".dsplab-site"
_BUILD_FOLDERS = ("html", "runs", "draft", "course")


def add_options(parser: argparse.ArgumentParser) -> None:
    """The options that ask for a course's site."""
    group = parser.add_argument_group("a course's own site, which leaves _build/html alone")
    group.add_argument("--chapters", metavar="LIST", help="such as 1-4,9")
    group.add_argument(
        "--labs", metavar="LIST", help="or 'none'; default: those the chapters cover"
    )
    group.add_argument("--title", help="shown on every page")
    group.add_argument("--full-book", metavar="URL", help="where links to the other pages lead")
    group.add_argument("--out", type=Path, metavar="FOLDER", help="default: _build/course-site")


def is_wanted(options: argparse.Namespace) -> bool:
    """Whether any of those options was given."""
    names = ("chapters", "labs", "title", "full_book", "out")
    return any(getattr(options, name) is not None for name in names)


def numbers(text: str, known: Collection[int], what: str) -> set[int]:
    """The numbers in a list such as ``1-4,9``, all of which must be `known`."""
    chosen: set[int] = set()
    for item in text.split(","):
        span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", item)
        if not span:
            raise ValueError(f"--{what}s takes numbers and ranges such as 1-4,9, not {text!r}")
        first, last = int(span[1]), int(span[2] or span[1])
        if first > last:
            raise ValueError(f"the range {item.strip()} runs backwards; write {last}-{first}")
        for end in (first, last):
            if end not in known:
                listed = ", ".join(map(str, sorted(known))) or "none"
                raise ValueError(f"there is no {what} {end}; _toc.yml has {listed}")
        chosen.update(number for number in known if first <= number <= last)
    return chosen


def _number(pattern: str, text: object) -> int | None:
    found = re.search(pattern, str(text))
    return int(found[1]) if found else None


def _chapter(part: dict[str, Any]) -> int | None:
    return _number(r"^(\d+)\b", part.get("caption"))


def _lab(entry: dict[str, Any]) -> int | None:
    return _number(r"/labs/lab(\d+)", entry.get("file"))


def chapters_before_labs(root: Path) -> dict[int, set[int]]:
    """For each lab, the chapters that it needs, from the table that the students read."""
    index = (root / "book/labs/index.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]*\]\(lab(\d+)[^|]*\|([^|]*)\|", index, re.M)
    return {int(lab): set(map(int, re.findall(r"\d+", needs))) for lab, needs in rows}


def contents(root: Path, chapters: str | None, labs: str | None) -> dict[str, Any]:
    """The table of contents without the other chapters and labs. Unnumbered pages stay."""
    toc: dict[str, Any] = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    known = {n for part in toc["parts"] if (n := _chapter(part)) is not None}
    kept = known if chapters is None else numbers(chapters, known, "chapter")
    toc["parts"] = [part for part in toc["parts"] if _chapter(part) in (None, *kept)]

    pages = [page for part in toc["parts"] for page in part["chapters"] if "sections" in page]
    known = {n for page in pages for entry in page["sections"] if (n := _lab(entry)) is not None}
    if labs is not None:
        kept = set() if labs == "none" else numbers(labs, known, "lab")
    elif chapters is None:
        kept = known
    else:
        kept = {lab for lab, needs in chapters_before_labs(root).items() if needs <= kept}
    for page in pages:
        if sections := [entry for entry in page.pop("sections") if _lab(entry) in (None, *kept)]:
            page["sections"] = sections
    return toc


def prepare(root: Path, work: Path, runs: Path, options: argparse.Namespace) -> list[str]:
    """Write the course's two files into `work`; returns the arguments for ``jupyter-book build``.

    Notebooks run into `runs`, which the whole book shares.
    """
    toc = contents(root, options.chapters, options.labs)
    config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
    if options.title is not None:
        if not options.title.strip():
            raise ValueError("--title is empty")
        config["title"] = options.title
    config["sphinx"]["config"]["dsplab_runs_folder"] = str(runs)
    if options.full_book is not None:
        from dsplab._site._links import check_full_book  # which loads Sphinx

        check_full_book(options.full_book)
        config["sphinx"]["config"]["dsplab_full_book"] = options.full_book
    work.mkdir(parents=True, exist_ok=True)
    arguments = []
    for name, data in (("toc", toc), ("config", config)):
        (work / f"_{name}.yml").write_text(yaml.safe_dump(data, sort_keys=False), encoding="utf-8")
        arguments += [f"--{name}", str(work / f"_{name}.yml")]
    return arguments


def check_folder(folder: Path, root: Path) -> None:
    """Refuse a folder in which the site would overwrite, or mix with, something else."""
    folder = folder.resolve()
    if folder.is_relative_to(root / "book") or folder.is_relative_to(root / "dsplab"):
        raise ValueError(f"--out {folder} lies among the book's sources")
    if any(folder.is_relative_to(root / "_build" / name) for name in _BUILD_FOLDERS):
        raise ValueError(f"--out {folder} is one of the build's own folders")
    if any(path.is_file() for path in (folder, *folder.parents)):
        raise ValueError(f"--out {folder} cannot be a folder: a file is in the way")
    if folder.exists() and not (folder / _MANIFEST).exists():
        # A fresh clone for GitHub Pages has only such files.
        others = [p.name for p in folder.iterdir() if p.name[0] != "." and p.name != "CNAME"]
        if others:
            raise ValueError(f"--out {folder} already holds {min(others)}; choose an empty folder")


def deliver(site: Path, folder: Path) -> None:
    """Copy the site into `folder`, and remove from it only what an earlier copy put there."""
    manifest = folder / _MANIFEST
    names = {file.relative_to(site).as_posix() for file in site.rglob("*") if file.is_file()}
    earlier = set(manifest.read_text(encoding="utf-8").splitlines()) if manifest.exists() else set()
    folder.mkdir(parents=True, exist_ok=True)
    for file in [
        f for f in folder.rglob("*") if f.relative_to(folder).as_posix() in earlier - names
    ]:
        file.unlink()
    manifest.write_text("".join(f"{name}\n" for name in sorted(names)), encoding="utf-8")
    shutil.copytree(site, folder, dirs_exist_ok=True)
