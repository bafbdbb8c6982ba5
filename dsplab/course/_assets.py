"""The browser's half of the exercises."""

from pathlib import Path

from dsplab._notebook import display

_STATIC = Path(__file__).parent / "static"


def javascript(entry: str) -> str:
    """The answer box, followed by the entry point for one destination."""
    return display.script(_STATIC / "answer.js", _STATIC / entry)


def stylesheet() -> str:
    """The look of an exercise; its colours are the explorers'."""
    return display.script(_STATIC / "exercise.css")
