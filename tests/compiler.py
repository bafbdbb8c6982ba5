"""What only a machine with a C compiler has. Without it a test is skipped, but fails in CI."""

import importlib
import os
import shutil

import pytest


def _missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


def c_compiler():
    """The path of a C compiler."""
    found = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
    return found or _missing("a C compiler")


def cmsis():
    """ARM's CMSIS-DSP, as the module `cmsisdsp`."""
    try:
        return importlib.import_module("cmsisdsp")
    except ImportError:
        return _missing("cmsisdsp, which is built with a C compiler")
