"""Getting signals and filters in and out."""

from dsplab.io._load import load
from dsplab.io._recordings import recording
from dsplab.io._save import save

__all__ = ["load", "recording", "save"]
