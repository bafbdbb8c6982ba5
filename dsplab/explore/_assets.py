"""The browser's half of the explorers."""

from pathlib import Path

from dsplab._notebook import scripts
from dsplab.explore import _palette

_STATIC = Path(__file__).parent / "static"


def javascript(entry: str) -> str:
    """One entry point, with all that it imports."""
    return scripts.join(_STATIC / entry)


def stylesheet(*entries: str) -> str:
    """The palette and the shared layout, followed by the files for one destination."""
    names = ("explorer.css", "stage.css", *entries)
    return _palette.css() + scripts.styles(*(_STATIC / name for name in names))
