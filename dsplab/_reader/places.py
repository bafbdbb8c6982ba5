"""Where the book lies on this machine. Nothing inside a folder can make it one of these places."""

import contextlib
import json
import os
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import urlparse
from urllib.request import url2pathname

from jupyter_core.paths import jupyter_data_dir

from dsplab._files import shipped, write_whole

DISTRIBUTION = "dsplab-book"
BOOK_VARIABLE = "DSPLAB_BOOK"


def origin() -> dict[str, Any]:
    """What the installer noted of where the package came from: PEP 610's ``direct_url.json``."""
    try:
        return dict(json.loads(metadata.distribution(DISTRIBUTION).read_text("direct_url.json")))  # type: ignore[arg-type]
    except (metadata.PackageNotFoundError, TypeError, ValueError):
        return {}


def checkout() -> Path | None:
    """The checkout that the package runs in, or was installed from, if it is still there."""
    folder, noted = shipped("book").parent, origin()
    if not (folder / "run.py").is_file() and "dir_info" in noted:
        folder = Path(url2pathname(urlparse(noted["url"]).path))
    return folder if (folder / "run.py").is_file() else None


def _register() -> Path:
    return Path(jupyter_data_dir()) / "dsplab" / "books.json"


def _remembered() -> list[str]:
    try:
        return [
            name for name in json.loads(_register().read_bytes())["folders"] if Path(name).is_dir()
        ]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def remember(folder: Path) -> None:
    """Note a copy of the book, for servers that ``dsplab lab`` does not start itself."""
    if str(folder) not in (folders := _remembered()):
        with contextlib.suppress(OSError):  # a read-only home is no reason to stop
            text = json.dumps({"version": 1, "folders": [*folders, str(folder)]})
            write_whole(_register(), text.encode())


def book_folders() -> list[Path]:
    """The reader's copies, the folder named in the environment, and the checkout's own book."""
    folders = [Path(name) for name in _remembered()]
    if named := os.environ.get(BOOK_VARIABLE):
        folders.append(Path(named).expanduser())
    if source := checkout():
        folders.append(source / "book")
    return [folder.resolve() for folder in folders]
