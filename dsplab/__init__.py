"""The library behind the dsplab book on digital signal processing."""

import importlib
from typing import TYPE_CHECKING

from dsplab import _lazy

if TYPE_CHECKING:
    from dsplab._filter import Filter
    from dsplab._levels import db
    from dsplab._signal import Signal
    from dsplab._spec import Spec
    from dsplab.design import design_filter
    from dsplab.io import load

__all__ = ["Filter", "Signal", "Spec", "db", "design_filter", "load"]

# Imported on first use, so that the command line and light notebooks never wait for SciPy.
_HOMES = {
    "Filter": "dsplab._filter",
    "Signal": "dsplab._signal",
    "Spec": "dsplab._spec",
    "db": "dsplab._levels",
    "design_filter": "dsplab.design",
    "load": "dsplab.io",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    return _lazy.submodule(__name__, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES, *_lazy.submodules(__name__)})
