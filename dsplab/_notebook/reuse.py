"""Spares the site build recording again what a notebook's last run recorded from the same code.

Each recording has a folder of its own, named after the code that ran before it.
"""

import ast
import hashlib
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

_MARKUP, _USED = "markup.html", "used.txt"
_times_shown: Counter[str] = Counter()


def _is_explorer(statement: ast.stmt) -> bool:
    decorators = getattr(statement, "decorator_list", ())
    return any(ast.unparse(getattr(each, "func", each)) == "explore" for each in decorators)


def fingerprint(cells: Sequence[str]) -> str:
    """Changes with any code that could change what the last of these cells shows.

    Comments cannot, nor can an earlier explorer that is only defined and shown.
    """
    *earlier, last = [ast.parse(cell).body for cell in cells]
    kept = [
        statement
        for body in earlier
        for statement in body
        if not (isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Name))
    ] + last
    mentioned = {n.id for each in kept for n in ast.walk(each) if isinstance(n, ast.Name)}
    code = [
        ast.dump(each)
        for each in kept
        if each in last or not _is_explorer(each) or getattr(each, "name", "") in mentioned
    ]
    return hashlib.sha256("\n".join(code).encode()).hexdigest()


def made_once(folder: Path, name: str, make: Callable[[Path], str]) -> str:
    """The HTML that `make` returns, after it has written its files into a folder in `folder`."""
    from IPython import get_ipython

    if shell := get_ipython():
        key = f"{fingerprint(shell.history_manager.input_hist_parsed)} {name}"
        _times_shown[key] += 1
        own = folder / hashlib.sha256(f"{key} {_times_shown[key]}".encode()).hexdigest()[:16]
    else:
        own = Path(tempfile.mkdtemp(dir=folder))
    if not (own / _MARKUP).exists():
        shutil.rmtree(own, ignore_errors=True)
        own.mkdir()
        (own / _MARKUP).write_text(make(own), encoding="utf-8")
    with (folder / _USED).open("a", encoding="utf-8") as used:
        print(own.name, file=used)
    return (own / _MARKUP).read_text(encoding="utf-8")


def begin_run(folder: Path) -> None:
    """Make `folder` ready for a run of its notebook."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _USED).write_text("", encoding="utf-8")


def end_run(folder: Path) -> None:
    """Delete the recordings that the run did not use."""
    used = (folder / _USED).read_text(encoding="utf-8").split()
    for own in folder.iterdir():
        if own.is_dir() and own.name not in used:
            shutil.rmtree(own)


def files(folder: Path) -> list[Path]:
    """What the recordings in `folder` need on the site."""
    return [file for file in folder.glob("*/*") if file.name != _MARKUP]
