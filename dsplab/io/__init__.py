"""Getting signals and filters in and out."""

from dsplab.io._recordings import recording

__all__ = ["recording"]
