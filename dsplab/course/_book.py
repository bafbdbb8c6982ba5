"""The reader's own copy of the book."""

import hashlib
import json
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
LAB_SETTINGS = _PACKAGE / "course" / "lab_settings"
# Maps each file to the SHA-256 of the version last put there.
_MANIFEST = ".dsplab-book.json"


def shipped(name: str) -> Path:
    """The folder "book" or "teach": inside the package when installed, beside it in a checkout."""
    installed = _PACKAGE / f"_{name}"
    return installed if installed.is_dir() else _PACKAGE.parent / name


def write_whole(path: Path, data: bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(data)
    partial.replace(path)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _read_manifest(folder: Path) -> dict[str, str]:
    """Without a readable manifest, every file that differs counts as the reader's."""
    try:
        return dict(json.loads((folder / _MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def copy_to(folder: Path, source: Path | None = None) -> str:
    """Add missing files and update untouched ones; returns an account of what was done."""
    source = source or shipped("book")
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; give a folder for the book")
    if folder == source:
        return f"Using the book's own source in {folder}."
    if folder.is_relative_to(source):
        raise ValueError(f"{folder} is inside the book's source; choose a folder elsewhere")
    manifest, added, updated, kept = _read_manifest(folder), 0, 0, []
    for file in sorted(source.rglob("*")):
        relative = file.relative_to(source)
        if file.suffix not in (".ipynb", ".md") or any(p.startswith(".") for p in relative.parts):
            continue
        name, target, data = relative.as_posix(), folder / relative, file.read_bytes()
        if not (target.exists() or target.is_symlink()):
            write_whole(target, data)
            added += 1
        elif (found := _digest(target.read_bytes()) if target.is_file() else "") != _digest(data):
            if found != manifest.get(name) or target.is_symlink():
                newer = manifest.get(name, _digest(data)) != _digest(data)
                kept.append(f"  {name}" + "  (a newer version exists)" * newer)
                continue
            write_whole(target, data)
            updated += 1
        manifest[name] = _digest(data)
    write_whole(folder / _MANIFEST, json.dumps({"version": 1, "files": manifest}).encode())
    lines = [f"The book is in {folder}: {added} files added, {updated} updated."]
    if kept:
        lines += ["Left alone, because you changed them (rename one to get a fresh copy):", *kept]
    return "\n".join(lines)
