"""A real JupyterLab, started by the dsplab command."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from dsplab.io import recording
from dsplab.sampling import sample
from tools import keyboard

EXPLORER = """
import time
import numpy as np
from dsplab.explore import *

seen = []

@explore(k=Slider(0, 60, value=1), gain=Choice([1, 0.5]), flip=Switch(), lift=Numbers([[0], [1]]),
         frame=Stepper(0, 3, interval=0.05), presets={"Five": {"k": 5, "gain": 0.5}})
def wave(k, gain, flip, lift, frame):
    '''<b>plain</b>'''
    seen.append(k)
    time.sleep(0.3 if k > 20 else 0)
    t = np.linspace(0, 1, 200)
    panel = Panel("t", "y", xlim=(0, 1), ylim=(-2, 2))
    panel.plot(t, lift[0] + gain * (-1) ** flip * np.sin(k * t), label="wave")
    panel.handle(k / 60, 0, set_x=("k", 60))
    state = f"{k} {gain} {flip} {lift[0]:g} {frame}"
    return Scene([panel], readouts={"state": state, "1/k": 1 / k})

wave
"""


def press(root, key, times=1):
    root.locator(".noUi-handle").first.focus()
    for _ in range(times):
        root.page.keyboard.press(key)


def rerun(page, index, source=None):
    editor = page.locator(".jp-Notebook .jp-CodeCell .cm-content").nth(index)
    editor.click()
    if source:
        page.keyboard.press("Control+a")
        page.keyboard.insert_text(source)
    page.keyboard.press("Control+Enter")


def test_the_token_is_on_and_the_start_page_opens(lab, page):
    assert page.request.get(f"{lab.address}/api/contents").status == 403
    page.goto(f"{lab.address}/?token={lab.token}")
    expect(page.get_by_role("heading", name="Start here")).to_be_visible()


def test_a_newcomer_hears_the_recording_alias_as_the_slider_moves(lab, page, heard):
    lab.open(page, "index.ipynb")
    page.locator(".dsplab-exercise input").wait_for(state="attached")
    root = page.locator(".dsplab-explorer").first
    root.get_by_role("button", name="Play at this rate").click()
    assert heard().position == 0
    press(root, "ArrowRight")
    samples, rate, _ = heard()
    expect(root.get_by_role("button", name="Play at this rate")).to_have_attribute(
        "aria-pressed", "true"
    )
    expected = sample(recording("harmonics").excerpt(0, 2.5), 2000)
    assert rate == 8000
    assert np.corrcoef(samples[::4], expected.samples)[0, 1] > 0.97
    assert samples.std() == pytest.approx(expected.samples.std(), rel=0.05)

    card = page.locator(".dsplab-exercise")
    for answer, reply in [("300", "Now mirror it"), ("700 Hz", "Correct.")]:
        card.get_by_label("Your answer").fill(answer)
        card.get_by_label("Your answer").press("Enter")
        expect(card.get_by_role("status")).to_contain_text(reply)


def test_every_kind_of_control_moves_the_figure(lab, page, drawn):
    lab.run(page, lab.write("controls.ipynb", EXPLORER))
    root = page.locator(".dsplab-explorer")
    state = root.locator("dd").first
    expect(root.locator(".dsp-prompt")).to_have_text("<b>plain</b>")
    expect(root.get_by_role("slider", name="k", exact=True)).to_be_visible()
    press(root, "ArrowRight", 2)
    root.locator("select").select_option(label="0.5")
    root.get_by_role("checkbox").check()
    root.locator("input[type=text]").fill("0.25")
    page.keyboard.press("Enter")
    root.get_by_role("button", name="+1").click()
    expect(state).to_have_text("3 0.5 True 0.25 1")
    t, y = drawn(root, "wave", (0, 1), (-2, 2))
    assert len(t) == 200
    np.testing.assert_allclose(y, 0.25 - 0.5 * np.sin(3 * t), atol=0.005)

    root.locator(".widget-play button").first.click()
    expect(state).to_have_text("3 0.5 True 0.25 3")
    root.get_by_role("button", name="Five").click()
    expect(state).to_have_text("5 0.5 False 0 0")
    root.locator(".dsp-handle").press("ArrowRight")
    expect(root.locator(".widget-readout").first).to_have_text("6")
    root.locator(".dsp-handle").drag_to(root.locator(".dsp-marks path").first, force=True)
    expect(state).to_have_text("30 0.5 False 0 0")
    expect(root.locator(".dsp-pointer")).to_have_text(re.compile(r"\(0\.(5|49)"))
    root.get_by_role("button", name="Reset").click()
    expect(state).to_have_text("1 1 False 0 0")

    height = root.locator(".dsp-panels").bounding_box()["height"]
    press(root, "ArrowLeft")
    expect(root.locator(".dsp-note")).to_contain_text("ZeroDivisionError")
    assert root.locator(".dsp-panels").bounding_box()["height"] == height
    press(root, "ArrowRight", 2)
    expect(state).to_have_text("2 1 False 0 0")
    expect(root.locator(".dsp-note")).to_be_empty()


def test_only_the_latest_value_is_computed(lab, page):
    slow = EXPLORER.replace("value=1)", "value=21)").replace("0.3 if", "1.5 if")
    lab.run(page, lab.write("slow.ipynb", slow, "print('computed', len(seen))"))
    root = page.locator(".dsplab-explorer")
    expect(page.get_by_text("computed 1", exact=True)).to_be_visible()
    press(root, "ArrowRight", 30)
    expect(root.locator("dd").first).to_have_text("51 1 False 0 0")
    rerun(page, 1)
    count = page.get_by_text(re.compile(r"^computed (?!1\s*$)\d+")).inner_text().split()[1]
    assert int(count) < 15


def test_an_edited_cell_gives_the_edited_explorer_and_frees_the_old_one(lab, page, drawn):
    count = "import ipywidgets; print('widgets', len(ipywidgets.widgets.widget._instances))"
    lab.run(page, lab.write("edited.ipynb", EXPLORER, count))
    before = page.get_by_text(re.compile(r"^widgets \d+")).inner_text().split()[1]
    rerun(page, 0, EXPLORER.replace('np.sin(k * t), label="wave"', 'np.cos(k * t), label="new"'))
    t, y = drawn(page.locator(".dsplab-explorer"), "new", (0, 1), (-2, 2))
    np.testing.assert_allclose(y, np.cos(t), atol=0.005)
    rerun(page, 1, count.replace("'widgets'", "'now'"))
    expect(page.get_by_text(re.compile(r"^now \d+"))).to_have_text(f"now {before}")


@pytest.mark.parametrize(
    ("name", "theme"),
    [("01-sampling/aliasing", "Dark"), ("06-transfer/descriptions", "Light")],
)
def test_a_notebook_passes_axe_and_works_by_keyboard_alone(
    lab, page, serious_violations, name, theme
):
    lab.run_to_end(page, f"{name}.ipynb")
    lab.choose(page, "Settings", "Theme", f"JupyterLab {theme}")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    page.locator(".dsp-answer").last.wait_for(state="attached")
    page.locator(".jp-Cell").first.focus()
    assert keyboard.faults(page) == []
    assert serious_violations(page) == []


def test_plain_keys_stay_with_a_control_and_saving_still_works(lab, page):
    name = lab.write("keys.ipynb", EXPLORER)
    lab.run_to_end(page, name)
    page.locator(".dsplab-explorer select").press("1")  # JupyterLab: make the cell a heading
    page.get_by_role("button", name="Five").press("x")  # JupyterLab: cut the cell
    saved = lab.save(page, name).cells[0]
    assert (saved.cell_type, saved.source, saved.execution_count) == ("code", EXPLORER, 1)
