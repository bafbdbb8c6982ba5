"""What a reader installs comes as wheels, on every system. This may ask the package index."""

import os
import re
import subprocess
import sys

import pytest

from tools.site import ROOT

SYSTEMS = [
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
]
TARGETS = [(system, f"3.{minor}") for system in SYSTEMS for minor in range(11, 15)]
TARGETS.remove(("x86_64-apple-darwin", "3.14"))  # numba has no wheel for it


def resolve(system, python, *sources, text=None):
    """From what uv has already heard from the index if that is enough, which is far quicker."""
    command = [sys.executable, "-m", "uv", "pip", "compile", *sources, "--only-binary", ":all:"]
    command += ["--python-platform", system, "--python-version", python, "--no-annotate"]
    for attempt in ([*command, "--offline"], command):
        found = subprocess.run(attempt, cwd=ROOT, input=text, capture_output=True, encoding="utf-8")
        if found.returncode == 0:
            break
    if "Failed to fetch" in found.stderr and not os.environ.get("CI"):
        pytest.skip("the package index cannot be reached")
    return found


def pins(text):
    return set(re.findall(r"^[\w.-]+==\S+", text, re.M))


def pins_in(name):
    return pins((ROOT / name).read_text(encoding="utf-8"))


def names(pinned):
    return {pin.split("==")[0] for pin in pinned}


@pytest.mark.parametrize(("system", "python"), TARGETS)
def test_the_pins_cover_the_package_with_wheels_alone(system, python):
    found = resolve(system, python, "requirements.txt", "pyproject.toml")
    assert found.returncode == 0, found.stderr
    assert pins(found.stdout) <= pins_in("requirements.txt")
    assert {"numba", "jupyterlab"} <= names(pins(found.stdout))


def test_a_package_without_wheels_would_be_noticed():
    found = resolve("x86_64-apple-darwin", "3.12", "-", text="numba==0.63.1")
    assert "no usable wheels" in found.stderr


def test_the_readers_pins_are_among_the_rest_and_hold_no_tools():
    assert pins_in("requirements.txt") < pins_in("constraints.txt")
    tools = {"cmsisdsp", "pytest", "sphinx", "nbgrader", "playwright", "pedalboard"}
    assert not names(pins_in("requirements.txt")) & tools
