"""Explorers on the site play what Python computes."""

import contextlib
import io

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

from dsplab.explore import Muted
from dsplab.explore._sound import render
from dsplab.io import recording
from dsplab.sampling import sample
from tools import chromium
from tools.site import ROOT

SHOWN = """(root) => Object.fromEntries([...root.querySelectorAll("[data-control]")].map((row) => {
    const input = row.querySelector("input, select");
    const text = input.selectedOptions?.[0].text ?? input.getAttribute("aria-valuetext");
    return [row.dataset.control, text ?? input.checked];
}))"""


def from_notebook(path, name):
    """An explorer, made by running its notebook as far as its cell."""
    names = {"__name__": "__main__"}
    for cell in nbformat.read(ROOT / "book" / f"{path}.ipynb", as_version=4).cells:
        if cell.cell_type == "code" and name not in names:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell.source, names)
    return names[name]


def opened(site, page, path, name):
    page.goto((site / "book" / f"{path}.html").as_uri())
    root = page.locator(f'[data-name="{name}"]')
    root.scroll_into_view_if_needed()
    expect(root).to_have_attribute("data-ready", "true")
    return root


def scene_shown(explorer, root):
    """What Python makes of the values that the reader sees."""
    values = {}
    for name, shown in root.evaluate(SHOWN).items():
        control = explorer._controls[name]
        is_switch = isinstance(shown, bool)
        values[name] = shown if is_switch else control.values[list(control.texts).index(shown)]
    return explorer(**values)


def nudge(root, index):
    """Move a slider by one stop."""
    slider = root.locator("input[type=range]").nth(index)
    before = slider.input_value()
    for key in ("ArrowLeft", "ArrowRight"):
        if slider.input_value() == before:
            slider.press(key)
            chromium.settle(root)
    assert slider.input_value() != before


def test_the_recording_aliases_as_the_slider_moves(site, page, complaints, heard):
    page.goto((site / "index.html").as_uri())
    root = page.locator(".dsplab-explorer").first
    root.get_by_role("button", name="Play at this rate").click()
    heard()
    root.get_by_label("sampling rate", exact=True).press("End")
    expected = sample(recording("harmonics").excerpt(0, 2.5), 8000)
    np.testing.assert_allclose(heard().samples, expected, atol=2**-15)
    assert complaints == []


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("01-sampling/aliasing", "folding"),
        ("02-quantization/noise", "quantizer_bench"),
        ("06-transfer/placement", "hum_comb"),
        ("08-applications/delay-effects", "echo_or_colour"),
        ("08-applications/dynamics", "drum_compressor"),
        ("08-applications/reverb", "room_builder"),
        ("10-fir/windows", "kaiser_designer"),
        ("11-iir/s-to-z", "mask"),
        ("12-multirate/rate-conversion", "decimation"),
    ],
)
def test_what_is_heard_is_the_state_that_is_shown(site, page, complaints, heard, path, name):
    explorer, root = from_notebook(path, name), opened(site, page, path, name)
    compared = 0
    for index in (0, -1):
        nudge(root, index)
        for sound_name, sound in scene_shown(explorer, root).sounds.items():
            button = root.get_by_role("button", name=f"Play {sound_name}", exact=True)
            if isinstance(sound, Muted):
                expect(button).to_be_disabled()
                continue
            button.click()
            samples, rate, _ = heard()
            button.click()
            clips = render(scene_shown(explorer, root).sounds)
            expected = clips.signals[sound_name]
            assert rate == round(expected.fs)
            # A scene's gain can wait on a sound that is not recorded here; it is 1 without it.
            gain = 1 if "Play moves" in root.inner_text() else clips.gain
            np.testing.assert_allclose(samples, gain * expected.samples, rtol=0, atol=2**-15)
            compared += 1
    assert compared >= 2
    assert complaints == []


def test_most_explorers_with_sound_are_exact_at_every_setting(site, page):
    heard_where = []
    for notebook in sorted((ROOT / "book").rglob("*.ipynb")):
        built = site / notebook.relative_to(ROOT).with_suffix(".html")
        if built.exists() and "sounds" in notebook.read_text(encoding="utf-8"):
            page.goto(built.as_uri())
            chromium.load_explorers(page)
            rows = page.locator(".dsplab-explorer [data-heard]").all()
            heard_where += [row.get_attribute("data-heard") for row in rows]
    assert len(heard_where) >= 60
    assert heard_where.count("everywhere") >= 2 / 3 * len(heard_where)
