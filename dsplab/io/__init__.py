"""Getting signals and filters in and out."""

from types import ModuleType

from dsplab import _lazy
from dsplab.io._load import load
from dsplab.io._recordings import recording
from dsplab.io._save import save

__all__ = ["load", "recording", "save"]


def __getattr__(name: str) -> ModuleType:
    return _lazy.submodule(__name__, name)
