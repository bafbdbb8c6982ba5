import base64
import io
import os
import re
from typing import NamedTuple

import numpy as np
import pytest
import soundfile
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tools import chromium, jupyterlab, keyboard

expect.set_options(timeout=60_000)

# Notes each file that is started, and then stops the clock, so that no sound ends during a test.
LISTENER = """(() => {
  const files = new WeakMap(), { decodeAudioData } = BaseAudioContext.prototype;
  const { start } = AudioBufferSourceNode.prototype;
  window.started = [];
  AudioContext.prototype.decodeAudioData = async function (bytes) {
    const file = new Blob([bytes]), buffer = await decodeAudioData.call(this, bytes);
    files.set(buffer, file);
    return buffer;
  };
  AudioContext.prototype.resume = function () { return this.suspend(); };
  AudioBufferSourceNode.prototype.start = function (when, offset) {
    started.push({ file: files.get(this.buffer), offset });
    start.call(this, when, offset);
  };
})()"""
NEXT_STARTED = """() => new Promise((resolve) => {
  const { file, offset } = started.shift(), reader = new FileReader();
  reader.onload = () => resolve([reader.result.split(",")[1], offset]);
  reader.readAsDataURL(file);
})"""


class Heard(NamedTuple):
    samples: np.ndarray
    rate: int
    position: float  # where in the sound it came in, in seconds


@pytest.fixture(scope="module")
def browser():
    if chromium.find() is None:
        message = "Chromium was not found: install it, or set DSPLAB_CHROMIUM"
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
    with chromium.launch() as browser:
        yield browser


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with jupyterlab.serve(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1400, "height": 1000})
    context.set_default_timeout(120_000)
    yield context.new_page()
    context.close()


@pytest.fixture
def drawn():
    """Reads a line back from the page, in data coordinates."""

    def read(root, label, xlim, ylim):
        path = root.locator(f'.dsp-marks [data-label="{label}"] path').first
        box = path.evaluate("path => path.closest('svg').getAttribute('viewBox')")
        width, height = np.array(box.split()[2:], float) - 8
        points = re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path.get_attribute("d"))
        x, y = np.array(points, float).T
        return xlim[0] + np.ptp(xlim) * x / width, ylim[1] - np.ptp(ylim) * y / height

    return read


@pytest.fixture
def heard(page):
    """Waits for the next sound that the page starts, or crossfades to."""
    page.add_init_script(LISTENER)

    def wait():
        page.wait_for_function("started.length")
        file, position = page.evaluate(NEXT_STARTED)
        return Heard(*soundfile.read(io.BytesIO(base64.b64decode(file))), position)

    return wait


@pytest.fixture
def serious_violations():
    """What axe-core holds against our own markup."""

    def run(page):
        # Preloading would fetch the style sheets again, which a page opened from disk may not do.
        options = {"resultTypes": ["violations"], "preload": False}
        found = Axe().run(page, context=keyboard.OURS, options=options).response["violations"]
        serious = [v for v in found if v["impact"] in ("serious", "critical")]
        return [(v["id"], v["nodes"][0]["html"]) for v in serious]

    return run
