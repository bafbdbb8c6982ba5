"""Full screen and saved figures in JupyterLab."""

import numpy as np
from playwright.sync_api import expect

from tools import lectern

EXPLORER = """
import numpy as np
from dsplab.explore import *

@explore(k=Slider(0, 60, value=6, unit="Hz"), kind=Choice(["a < b", "c & d"]), flip=Switch(),
         lift=Numbers([[0], [1]]), frame=Stepper(0, 3))
def wave(k, kind, flip, lift, frame):
    '''Move it.'''
    t = np.linspace(0, 1, 200)
    panels = [Panel("t", "y", xlim=(0, 1), ylim=(-2, 2), title=f"<i>{n}</i>") for n in range(4)]
    panels[0].plot(t, np.sin(k * t), label="wave", role="output")
    panels[0].handle(k / 60, 0, set_x=("k", 60))
    return Scene(panels, readouts={"twice": 2 * k}, note="bell\\a")

wave
"""


def drag(page, handle, x):
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(x, box["y"] + box["height"] / 2, steps=2)
    page.mouse.up()


def test_an_explorer_fills_the_screen_is_worked_there_and_saves(lab, page, serious_violations):
    page.set_viewport_size({"width": 1920, "height": 1080})
    lab.run(page, lab.write("lecture.ipynb", EXPLORER))
    root = page.locator(".dsplab-explorer")
    expect(root.locator("dd")).to_have_text("12")
    lab.choose(page, "Settings", "Theme", "JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    before = root.evaluate(lectern.SURVEY)
    opener = root.get_by_role("button", name="Full screen", exact=True)
    opener.press("Enter")
    page.wait_for_function("document.fullscreenElement")
    during = root.evaluate(lectern.SURVEY)
    assert during["hidden"] == []
    assert (np.divide(during["heights"], before["heights"]) > 1.4).all()
    assert serious_violations(page) == []

    track = root.locator(".noUi-base").first.bounding_box()
    drag(page, root.locator(".noUi-handle").first, track["x"] + track["width"] / 2)
    expect(root.locator("dd")).to_have_text("60")
    plot = root.locator(".dsp-plot").first.bounding_box()
    drag(page, root.locator(".dsp-handle"), plot["x"] + plot["width"] * (56 + 298 * 0.75) / 370)
    expect(root.locator("dd")).to_have_text("90")
    page.keyboard.press("ArrowRight")
    expect(root.locator("dd")).to_have_text("92")
    root.get_by_text("Move it.").click()
    page.keyboard.press("x")  # would cut the cell

    with page.expect_download() as download:
        root.get_by_role("button", name="Save as SVG").press("Enter")
    assert download.value.suggested_filename == "wave.svg"
    svg = download.value.path().read_bytes()
    settings = {"k = 46 Hz", "kind = a < b", "flip = off", "lift = 0", "frame = 0"}
    assert {"<i>0</i>", "<i>3</i>", "wave", "twice: 92", *settings} <= set(lectern.texts(svg))

    page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement")
    expect(opener).to_be_focused()
    assert root.evaluate(lectern.SURVEY)["heights"] == before["heights"]

    # Running the cell again takes the explorer away, and must give JupyterLab back.
    opener.press("Enter")
    page.wait_for_function("document.fullscreenElement")
    page.keyboard.press("Control+Enter")
    page.wait_for_function("!document.fullscreenElement")
    expect(root.locator("dd")).to_have_text("12")
    assert page.locator("#main [inert], body > [inert]").count() == 0
    assert tuple(lectern.rasterized(svg)[0, 0]) == (0x14, 0x18, 0x1E, 255)
