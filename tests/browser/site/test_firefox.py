"""A sample of the site in Firefox, from disk and from a server."""

import os
import re
import tempfile
from pathlib import Path

import numpy as np
import pytest

from tools import firefox, lectern, loudspeaker
from tools.firefox import DOWN, END, ENTER, ESCAPE, HOME, LEFT, RIGHT

FOLDING = '[data-name="folding"]'
TEXT = "(selector, text) => document.querySelector(selector).textContent.includes(text)"
VALUE = "(selector, text) => document.querySelector(selector).ariaValueText === text"
PRESENT = "(selector) => Boolean(document.querySelector(selector))"
COUNT_PIECES = """() => {
    const loaded = dsplabLoaded;
    window.pieces = 0;
    window.dsplabLoaded = (...parts) => { pieces++; loaded(...parts); };
}"""


def require(present, message):
    if not present:
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)


@pytest.fixture(scope="module")
def speaker():
    if not loudspeaker.is_installed():
        yield None
        return
    with tempfile.TemporaryDirectory() as folder, loudspeaker.start(Path(folder)) as speaker:
        yield speaker


@pytest.fixture(scope="module")
def running(site, speaker):
    require(firefox.find(), "Firefox was not found: install firefox-esr, or set DSPLAB_FIREFOX")
    with firefox.launch(speaker.variables if speaker else None) as tab:
        yield tab


@pytest.fixture
def tab(running):
    running.errors.clear()
    yield running
    running.goto("about:blank")
    assert running.errors == []


@pytest.fixture(params=["file", "http"])
def base(request, site, served):
    return served if request.param == "http" else site.as_uri()


def visit(tab, address, root):
    tab.goto(address)
    tab.evaluate("() => MathJax.startup.promise")
    tab.evaluate("(root) => document.querySelector(root).scrollIntoView()", root)
    tab.wait(PRESENT, f"{root}[data-ready]")


def frequency_drawn(tab, label):
    """Of a cosine that is drawn over one millisecond, in kHz."""
    line = f'{FOLDING} .dsp-marks [data-label="{label}"] path'
    path = tab.evaluate("(line) => document.querySelector(line).getAttribute('d')", line)
    x, y = np.array(re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path), float).T
    trials = np.arange(0.25, 16, 0.25)
    fits = [np.corrcoef(-y, np.cos(2 * np.pi * f * x / x[-1]))[0, 1] for f in trials]
    assert max(fits) > 0.999
    return trials[np.argmax(fits)]


def heard(tab, speaker, button):
    """The samples that reach the loudspeaker, and their spectrum."""
    require(speaker, "Firefox needs a sound device: install pulseaudio")

    def play():
        tab.click(button)
        tab.wait(PRESENT, f'{button}[aria-pressed="false"]')

    samples = speaker.record(play)
    hertz = np.fft.rfftfreq(len(samples), 1 / loudspeaker.RATE)
    return samples, hertz, np.abs(np.fft.rfft(samples)) ** 2


def test_controls_full_screen_saving_exercises_and_a_tone(tab, base, speaker):
    visit(tab, f"{base}/book/01-sampling/aliasing.html", FOLDING)
    slider, readout = f'{FOLDING} [data-control="f"] input', f"{FOLDING} dd"
    tab.press(slider, LEFT)
    tab.wait(TEXT, readout, "1.25 kHz")
    assert [frequency_drawn(tab, label) for label in ("the tone", "what comes back")] == [
        6.75,
        1.25,
    ]
    tab.press(f"{FOLDING} .dsp-handle", RIGHT)
    tab.wait(VALUE, slider, "7 kHz")
    tab.press(f'{FOLDING} [data-control="fs"] select', DOWN)
    tab.wait("(readout) => document.querySelector(readout).textContent !== '1 kHz'", readout)
    tab.click(f"{FOLDING} .dsp-presets button:last-child")
    tab.wait(TEXT, readout, "1 kHz")

    before = tab.evaluate(f"(root) => ({lectern.SURVEY})(document.querySelector(root))", FOLDING)
    tab.click(f"{FOLDING} .dsp-tools button:last-child")
    tab.wait("() => document.fullscreenElement && innerWidth === screen.width")
    tab.evaluate("async () => { for (const _ of 'ab') await new Promise(requestAnimationFrame); }")
    during = tab.evaluate(f"(root) => ({lectern.SURVEY})(document.querySelector(root))", FOLDING)
    assert during["hidden"] == []
    assert (np.divide(during["heights"], before["heights"]) > 1.7).all()
    width = tab.evaluate(
        "(plot) => document.querySelector(plot).getBoundingClientRect().width",
        f"{FOLDING} .dsp-plot",
    )
    tab.drag(f"{FOLDING} .dsp-handle", width * 298 / 370 * 3 / 16)  # 3 kHz along an axis of 16
    tab.wait(VALUE, slider, "10 kHz")
    tab.press(slider, ESCAPE)
    tab.wait(
        "() => !document.fullscreenElement && document.activeElement.innerText === 'Full screen'"
    )

    tab.press(f'{FOLDING} [aria-label="Save as SVG"]', ENTER)
    svg = tab.downloaded("folding.svg")
    assert {"comes back at: 2 kHz", "tone f = 10 kHz", "time (ms)"} <= set(lectern.texts(svg))
    tab.press(f'{FOLDING} [aria-label="Save as PNG"]', ENTER)
    png = tab.downloaded("folding.png")

    tab.press(".dsp-answer [type=text]", f"18/2 kHz{ENTER}")
    tab.wait(TEXT, ".dsp-feedback", "Correct.")
    choice = ".dsp-answer:has([type=radio])"
    tab.click(f"{choice} [type=radio]")
    tab.click(f"{choice} button")
    tab.wait(PRESENT, f"{choice} .dsp-feedback[data-correct]:not(:empty)")
    assert np.abs(lectern.rasterized(svg) - lectern.pixels(png, shrink=3)).mean() < 2

    # 7 kHz, sampled at 8 kHz, comes back at 1 kHz with amplitude 0.1.
    tab.click(f"{FOLDING} .dsp-presets button:last-child")
    tab.wait(VALUE, slider, "7 kHz")
    samples, hertz, power = heard(tab, speaker, f'{FOLDING} [aria-label="Play what comes back"]')
    assert hertz[power.argmax()] == pytest.approx(1000, abs=10)
    assert np.abs(samples).max() == pytest.approx(0.1, abs=0.01)


def test_pieces_load_and_a_filter_is_heard(tab, base, speaker):
    root = '[data-name="playground"]'
    visit(tab, f"{base}/book/06-transfer/descriptions.html", root)
    tab.evaluate(COUNT_PIECES)
    for control, key, text in [
        ("pole_r", END, "1.1"),
        ("pole_r", HOME, "0"),
        ("zero_r", HOME, "0"),
    ]:
        slider = f'{root} [data-control="{control}"] input'
        tab.press(slider, key)
        tab.wait(VALUE, slider, text)
    assert tab.evaluate("(dd) => document.querySelector(dd).textContent", f"{root} dd") == "x[n]"
    assert tab.evaluate("() => pieces") > 0

    # Noise through a pole at 1 kHz and a zero at 3 kHz.
    tab.click(f"{root} .dsp-presets button:last-child")
    tab.wait(VALUE, slider, "1")
    _, hertz, power = heard(tab, speaker, f"{root} .dsp-play:last-child")
    pole, zero = (power[abs(hertz - f) < 100].mean() for f in (1000, 3000))
    assert pole > 300 * zero > 0
