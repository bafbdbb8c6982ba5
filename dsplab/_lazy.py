"""Submodules that load on first use, for a package's ``__getattr__``."""

import importlib
import pkgutil
import sys
from types import ModuleType


def submodules(package: str) -> list[str]:
    """The names of the public modules in `package`."""
    found = pkgutil.iter_modules(sys.modules[package].__path__)
    return [each.name for each in found if not each.name.startswith("_")]


def submodule(package: str, name: str) -> ModuleType:
    """The public module `name` in `package`, imported."""
    if name.startswith("_") or name not in submodules(package):
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return importlib.import_module(f"{package}.{name}")
