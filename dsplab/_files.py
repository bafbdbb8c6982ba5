"""The files that ship with the package, and writing a user's file without risk to it."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def shipped(name: str) -> Path:
    """The folder "book" or "teach": inside the package when installed, beside it in a checkout."""
    installed = _PACKAGE / f"_{name}"
    return installed if installed.is_dir() else _PACKAGE.parent / name


def write_whole(path: Path, data: bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except PermissionError as error:  # Windows will not replace a file that is open
        raise PermissionError(
            f"cannot write {path}: it is open in another program, or is not yours to change"
        ) from error
    finally:
        partial.unlink(missing_ok=True)
