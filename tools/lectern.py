"""What a lecturer sees of an explorer in full screen, and in a saved figure. For any browser."""

import io
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from dsplab._checks import Array

_SVG = "{http://www.w3.org/2000/svg}"
# The parts that are off the screen or covered, and how tall some type is on the screen.
SURVEY = """(root) => {
    const parts = "input, select, button, .noUi-handle, .dsp-plot, .dsp-legend > span, dd";
    const hidden = [...root.querySelectorAll(parts)].filter((node) => {
        const { left, top, right, bottom, width } = node.getBoundingClientRect();
        if (!width) return false;
        if (left < 0 || top < 0 || right > innerWidth + 1 || bottom > innerHeight + 1) return true;
        return !root.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
    });
    const height = (selector) => root.querySelector(selector)?.getBoundingClientRect().height;
    const type = [".dsp-plot text", ".dsp-legend > span", "dd", ".dsp-presets button"];
    return { hidden: hidden.map((node) => node.outerHTML.slice(0, 80)), heights: type.map(height) };
}"""


def texts(svg: bytes) -> list[str]:
    """The lines of text in an SVG file, which must need nothing from a page."""
    needs = re.findall(rb"var\(|currentColor|foreignObject|class=|<style|href=\"(?!data:|#)", svg)
    assert needs == []
    return ["".join(node.itertext()) for node in ElementTree.fromstring(svg).iter(f"{_SVG}text")]


def pixels(png: bytes, shrink: int = 1) -> Array:
    """Rows of red, green, blue and opacity."""
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGBA").reduce(shrink), float)


def rasterized(svg: bytes) -> Array:
    """The pixels that a program other than a browser makes of an SVG file."""
    if not shutil.which("rsvg-convert"):
        message = "rsvg-convert was not found: install librsvg2-bin"
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
    return pixels(subprocess.check_output(["rsvg-convert"], input=svg))
