"""What a reader installs comes as wheels, on every system. This asks the package index."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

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
    command = [sys.executable, "-m", "uv", "pip", "compile", *sources, "--only-binary", ":all:"]
    command += ["--python-platform", system, "--python-version", python, "--no-annotate"]
    return subprocess.run(command, cwd=ROOT, input=text, capture_output=True, encoding="utf-8")


def pins(text):
    return set(re.findall(r"^[\w.-]+==\S+", text, re.M))


@pytest.fixture(scope="module")
def index():
    if not os.environ.get("CI") and resolve(*TARGETS[0], "-", "--refresh", text="six").returncode:
        pytest.skip("the package index cannot be reached")


@pytest.fixture(scope="module")
def resolved(index):
    """Side by side, since each mostly waits for the index."""
    with ThreadPoolExecutor(7) as threads:
        found = threads.map(lambda on: resolve(*on, "requirements.txt", "pyproject.toml"), TARGETS)
        return dict(zip(TARGETS, found, strict=True))


@pytest.mark.parametrize(("system", "python"), TARGETS)
def test_the_pins_cover_the_package_with_wheels_alone(resolved, system, python):
    found = resolved[system, python]
    assert found.returncode == 0, found.stderr
    assert pins(found.stdout) <= pins((ROOT / "requirements.txt").read_text(encoding="utf-8"))
    assert {"numba", "jupyterlab"} <= {pin.split("==")[0] for pin in pins(found.stdout)}


def test_a_package_without_wheels_would_be_noticed(index):
    assert (
        "no usable wheels"
        in resolve("x86_64-apple-darwin", "3.12", "-", text="numba==0.63.1").stderr
    )


def test_the_readers_pins_are_among_the_rest_and_hold_no_tools():
    reader, everything = (
        pins((ROOT / f"{n}.txt").read_text()) for n in ("requirements", "constraints")
    )
    assert reader < everything
    names = {pin.split("==")[0] for pin in reader}
    assert not names & {"cmsisdsp", "pytest", "sphinx", "nbgrader", "playwright", "pedalboard"}
