"""The browser's half of the explorers."""

from pathlib import Path

from dsplab._notebook.display import script
from dsplab.explore import _palette

_STATIC = Path(__file__).parent / "static"


def javascript(*entries: str) -> str:
    """The shared drawing and sound code, followed by the files for one destination."""
    return script(*(_STATIC / name for name in ("marks.js", "figure.js", "player.js", *entries)))


def keys() -> str:
    """The script that keeps JupyterLab's shortcuts off our controls."""
    return script(_STATIC / "keys.js")


def stylesheet(*entries: str) -> str:
    """The palette and the shared layout, followed by the files for one destination."""
    return _palette.css() + script(*(_STATIC / name for name in ("explorer.css", *entries)))
