"""The browser's half of the exercises."""

from pathlib import Path

from dsplab._notebook import scripts

_STATIC = Path(__file__).parent / "static"


def javascript(entry: str) -> str:
    """One entry point, with all that it imports."""
    return scripts.join(_STATIC / entry)


def stylesheet() -> str:
    """The look of an exercise; its colours are the explorers'."""
    return scripts.styles(_STATIC / "exercise.css")
