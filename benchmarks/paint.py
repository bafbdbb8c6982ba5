"""From a key press on a slider to the painted figure, in Chromium."""

import re
import statistics
import tempfile
from pathlib import Path
from typing import Any

import nbformat

from tools import chromium, jupyterlab
from tools.site import ROOT

_ROUNDS, _MOVES = 2, 12
_KEY_HELD_MS = 80  # as a finger holds it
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
from ipywidgets import SelectionSlider, interact

_name, _control = next(c for c in {0}._controls.items() if c[1].kind in ("slider", "stepper"))


@interact(value=SelectionSlider(options=_control.values, value=_control.value))
def same(value):
    display({0}.figure(**{{_name: value}}))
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
_ARM = """(root) => {
    const before = root.querySelector("img");
    let pressed;
    window.addEventListener("keydown", () => { pressed = performance.now(); }, { once: true, capture: true });
    window.painted = new Promise((resolve) => {
        const watcher = new MutationObserver(async () => {
            const picture = root.querySelector("img");
            if (before && (!picture || picture === before)) return;
            watcher.disconnect();
            await picture?.decode();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
        });
        watcher.observe(root.querySelector(".dsp-panels") ?? root, { subtree: true, childList: true, attributes: true });
    });
}"""  # noqa: E501
# The script's own work and the layout that it causes, for every stop of the first slider. The first
# round loads the states.
_SITE_MOVES = """async (root) => {
    const slider = root.querySelector("input[type=range]"), times = [];
    for (let round = 0; slider && round < 2; round++) {
        times.length = 0;
        for (let stop = 0; stop <= slider.max; stop = slider.valueAsNumber + 1) {
            const began = performance.now();
            slider.value = stop;
            slider.dispatchEvent(new Event("input"));
            root.getBoundingClientRect();
            times.push(performance.now() - began);
            while (root.ariaBusy) await new Promise((done) => setTimeout(done));
            if (slider.valueAsNumber < stop) throw new Error(`${root.dataset.name} sticks`);
        }
    }
    return times;
}"""


def _times_ms(page: Any, root: Any) -> list[float]:
    root.scroll_into_view_if_needed()
    root.locator(".dsp-marks, img").first.wait_for()
    handle = root.locator(".noUi-handle").first
    handle.focus()
    times, key = [], "ArrowRight"
    for move in range(1 + _MOVES):
        now, low, high = (handle.get_attribute(f"aria-value{s}") for s in ("now", "min", "max"))
        key = {low: "ArrowRight", high: "ArrowLeft"}.get(now, key)
        root.evaluate(_ARM)
        # A fixed pause would press at the same point of the 16.7 ms frame every time.
        page.wait_for_timeout(150 + move * 17 / _MOVES)
        page.keyboard.press(key, delay=_KEY_HELD_MS)
        times.append(page.evaluate("window.painted"))
    return times[1:]  # the first follows a scroll


def _medians_ms(lab: jupyterlab.Lab, browser: Any, notebook: str) -> list[float]:
    """For the explorer just above the first ``interact``, and then for each ``interact``."""
    page = browser.new_page(viewport={"width": 1300, "height": 900})
    lab.run_to_end(page, notebook)
    roots = [page.locator(".jp-Cell:has(+ .jp-Cell .widget-interact) .dsplab-explorer")]
    roots += page.locator(".widget-interact").all()
    times: list[list[float]] = [[] for _ in roots]
    for _ in range(_ROUNDS):  # taking turns, so that a drift in speed falls on all alike
        for root, taken in zip(roots, times, strict=True):
            taken += _times_ms(page, root)
    lab.close(page)
    return [statistics.median(taken) for taken in times]


def _add_peer(chapter: Path) -> tuple[Path, str]:
    """Put an ``interact`` under a chapter's first explorer with a slider; say which that is."""
    first = re.search(rf"book/{chapter.name}/(\S+)", (ROOT / "_toc.yml").read_text("utf-8"))
    assert first
    path = chapter / f"{first[1]}.ipynb"
    notebook = nbformat.read(path, as_version=4)
    for number, cell in enumerate(notebook.cells):
        if found := re.search(r"(?s)@explore\(.*Slider\(.*?\ndef (\w+).*\n\1\s*$", cell.source):
            peer = nbformat.v4.new_code_cell(_SAME_FIGURE.format(found[1]))
            notebook.cells.insert(number + 1, peer)
            nbformat.write(notebook, path)
            return path, found[1]
    raise ValueError(f"{path.name} has no explorer with a slider")


def report() -> None:
    """An explorer from each chapter, and a minimal one, each against ``interact``."""
    print(f"JupyterLab, key press to paint, median of {_ROUNDS * _MOVES} moves")
    print(f"{'':40}{'explorer (ms)':>14}{'interact (ms)':>15}{'ratio':>7}")

    def row(name: str, ours: float, theirs: float) -> float:
        print(f"{name:40}{ours:14.0f}{theirs:15.0f}{theirs / ours:7.1f}", flush=True)
        return theirs / ours

    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyterlab.serve(Path(scratch)) as lab,
        chromium.launch() as browser,
    ):
        ratios = []
        for chapter in sorted(lab.folder.glob("[0-9]*")):
            path, name = _add_peer(chapter)
            medians = _medians_ms(lab, browser, path.relative_to(lab.folder).as_posix())
            ratios.append(row(f"{chapter.name}: {name}", *medians))
        print(f"{'median of the chapters':69}{statistics.median(ratios):7.1f}")
        cells = _DATA, _EXPLORER, _SAME_FIGURE.format("ours"), _BARE_FIGURE
        ours, same, bare = _medians_ms(lab, browser, lab.write("paint.ipynb", *cells))
        row("three panels with no legend or title", ours, same)
        row("  against bare axes drawn by hand", ours, bare)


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
