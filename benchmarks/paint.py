"""From a key press on a slider to the painted figure, in Chromium."""

import statistics
import tempfile
from pathlib import Path
from typing import Any

from tools import chromium, jupyterlab

_MOVES = 40
_DATA = """
import matplotlib.pyplot as plt
import numpy as np
from ipywidgets import IntSlider, interact
from scipy import signal

from dsplab.explore import Panel, Scene, Slider, explore


def curves(cutoff):
    taps = signal.firwin(41, cutoff / 100)
    f, gain = signal.freqz(taps, worN=400, fs=2)
    return taps, f, 20 * np.log10(abs(gain) + 1e-9), np.unwrap(np.angle(gain))
"""
_EXPLORER = """
@explore(cutoff=Slider(10, 90, value=20))
def ours(cutoff):
    taps, f, level, phase = curves(cutoff)
    a = Panel("frequency", "gain (dB)", xlim=(0, 1), ylim=(-90, 5))
    b = Panel("frequency", "phase", xlim=(0, 1), ylim=(-60, 5))
    c = Panel("n", "h[n]", xlim=(-1, 41), ylim=(-0.2, 1))
    a.plot(f, level)
    b.plot(f, phase)
    c.stem(np.arange(41), taps)
    return Scene([a, b, c])


ours
"""
_SAME_FIGURE = """
@interact(cutoff=IntSlider(20, 10, 90))
def same(cutoff):
    display(ours.figure(cutoff=cutoff))
"""
_BARE_FIGURE = """
@interact(cutoff=IntSlider(20, 10, 90))
def bare(cutoff):
    taps, f, level, phase = curves(cutoff)
    _, axes = plt.subplot_mosaic("ab;cc", figsize=(8, 5), layout="constrained")
    axes["a"].plot(f, level)
    axes["a"].set(xlabel="frequency", ylabel="gain (dB)", xlim=(0, 1), ylim=(-90, 5))
    axes["b"].plot(f, phase)
    axes["b"].set(xlabel="frequency", ylabel="phase", xlim=(0, 1), ylim=(-60, 5))
    axes["c"].stem(taps)
    axes["c"].set(xlabel="n", ylabel="h[n]", xlim=(-1, 41), ylim=(-0.2, 1))
    plt.show()
"""
# Waits for a new picture, for it to decode, and then for the frame that shows it to be painted.
_ARM = """([root, selector, attribute]) => {
    const read = () => root.querySelector(selector)?.getAttribute(attribute);
    const before = read();
    let pressed;
    window.addEventListener("keydown", () => { pressed = performance.now(); }, { once: true, capture: true });
    window.painted = new Promise((resolve) => {
        const watcher = new MutationObserver(async () => {
            if (!read() || read() === before) return;
            watcher.disconnect();
            await root.querySelector(selector).decode?.();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
        });
        watcher.observe(root, { subtree: true, childList: true, attributes: true });
    });
}"""  # noqa: E501
# The script's own work and the layout that it causes, for every stop of the first slider.
_SITE_MOVES = """(root) => {
    const slider = root.querySelector("input[type=range]"), times = [];
    for (let stop = 0; slider && stop <= slider.max; stop++) {
        const began = performance.now();
        slider.value = stop;
        slider.dispatchEvent(new Event("input"));
        root.getBoundingClientRect();
        times.push(performance.now() - began);
    }
    return times;
}"""


def _median_ms(page: Any, root: Any, selector: str, attribute: str) -> float:
    root.locator(selector).first.wait_for()
    root.scroll_into_view_if_needed()
    root.locator(".noUi-handle").focus()
    times = []
    for _ in range(_MOVES + 3):
        page.wait_for_timeout(150)
        page.evaluate(_ARM, [root.element_handle(), selector, attribute])
        page.keyboard.press("ArrowRight")
        times.append(page.evaluate("window.painted"))
    return statistics.median(times[3:])


def report() -> None:
    """The same three panels as an explorer and under ``interact``, in one JupyterLab."""
    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyterlab.serve(Path(scratch)) as lab,
        chromium.launch() as browser,
    ):
        page = browser.new_page(viewport={"width": 1300, "height": 900})
        lab.run(page, lab.write("paint.ipynb", _DATA, _EXPLORER, _SAME_FIGURE, _BARE_FIGURE))
        page.locator(".widget-interact img").nth(1).wait_for(state="attached")
        ours = _median_ms(page, page.locator(".dsplab-explorer"), ".dsp-marks path", "d")
        theirs = [_median_ms(page, r, "img", "src") for r in page.locator(".widget-interact").all()]
    print(f"JupyterLab, key press to paint, median of {_MOVES} moves\n  explorer: {ours:.0f} ms")
    for peer, ms in zip(("the same figure", "the same curves on bare axes"), theirs, strict=True):
        print(f"  interact, {peer}: {ms:.0f} ms, {ms / ours:.1f} times as long")


def report_site(site: Path) -> None:
    """Every explorer of the built site."""
    medians = {}
    with chromium.launch() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        for file in sorted(site.glob("book/**/*.html")):
            page.goto(file.as_uri())
            chromium.load_explorers(page)
            for root in page.locator(".dsplab-explorer").all():
                root.scroll_into_view_if_needed()
                if times := root.evaluate(_SITE_MOVES):
                    medians[root.get_attribute("data-name")] = statistics.median(times)
    slowest = max(medians, key=medians.__getitem__)
    print(f"Site, script and layout for a move, over {len(medians)} explorers with a slider")
    print(f"  median {statistics.median(medians.values()):.1f} ms, ", end="")
    print(f"slowest {medians[slowest]:.1f} ms ({slowest}); a frame is 16.7 ms")
