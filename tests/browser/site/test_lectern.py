"""Full screen and saved figures on the site."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tools import lectern

NO_FULLSCREEN = """delete Element.prototype.requestFullscreen;
    delete Document.prototype.fullscreenEnabled;
    delete HTMLElement.prototype.showPopover;"""


def opened(site, page, path="01-sampling/aliasing", name="folding"):
    page.goto((site / f"book/{path}.html").as_uri())
    page.evaluate("window.MathJax?.startup?.promise")
    root = page.locator(f'[data-name="{name}"]')
    root.scroll_into_view_if_needed()
    expect(root).to_have_attribute("data-ready", "true")
    return root


def saved(root, kind):
    with root.page.expect_download() as download:
        root.get_by_role("button", name=f"Save as {kind.upper()}").press("Enter")
    assert download.value.suggested_filename == f"{root.get_attribute('data-name')}.{kind}"
    return download.value.path().read_bytes()


def test_full_screen_enlarges_everything_and_still_works(
    site, page, complaints, serious_violations
):
    page.set_viewport_size({"width": 1920, "height": 1080})
    root = opened(site, page)
    opener = root.get_by_role("button", name="Full screen", exact=True)
    opener.focus()
    before, place = root.evaluate(lectern.SURVEY), root.bounding_box()
    opener.press("Enter")
    page.wait_for_function("document.fullscreenElement")
    during = root.evaluate(lectern.SURVEY)
    assert during["hidden"] == []
    assert (np.divide(during["heights"], before["heights"]) > 1.8).all()
    assert serious_violations(page) == []

    # The axis runs from 0 to 16 kHz, and the sampling rate is 8 kHz.
    axes = root.locator(".dsp-plot").last.bounding_box()
    root.locator(".dsp-handle").hover()
    page.mouse.down()
    page.mouse.move(axes["x"] + axes["width"] * (56 + 298 * 10 / 16) / 370, axes["y"] + 99)
    page.mouse.up()
    expect(root.locator("dd").first).to_have_text("2 kHz")
    page.keyboard.press("ArrowRight")
    expect(root.locator("dd").first).to_have_text("2.25 kHz")
    for _ in range(20):
        page.keyboard.press("Tab")
        assert root.evaluate("r => r.matches(':focus-within') || !document.querySelector(':focus')")

    page.evaluate("document.exitFullscreen()")  # what the browser does on Escape
    expect(opener).to_be_focused()
    assert root.bounding_box()["y"] == pytest.approx(place["y"], abs=1)
    assert page.locator("[inert]").count() == 0
    assert complaints == []


def test_four_panels_fit_a_small_projector(site, page):
    page.set_viewport_size({"width": 1024, "height": 768})
    root = opened(site, page, "06-transfer/descriptions", "playground")
    root.get_by_role("button", name="Full screen").click()
    page.wait_for_function("document.fullscreenElement")
    assert root.evaluate(lectern.SURVEY)["hidden"] == []
    assert root.locator("input").first.bounding_box()["width"] > 100
    root.get_by_role("button", name="Leave full screen").click()
    page.wait_for_function("!document.fullscreenElement")


def test_a_phone_without_the_fullscreen_api_gives_it_the_window(site, page, complaints):
    page.add_init_script(NO_FULLSCREEN)
    page.set_viewport_size({"width": 390, "height": 660})
    root = opened(site, page)
    opener = root.get_by_role("button", name="Full screen", exact=True)
    opener.click()
    assert root.bounding_box() == {"x": 0, "y": 0, "width": 390, "height": 660}
    assert root.evaluate("root => root.contains(document.elementFromPoint(20, 20))")
    root.get_by_role("button", name="Leave full screen").click()
    expect(opener).to_be_focused()
    opener.click()
    page.keyboard.press("Escape")
    expect(opener).to_be_focused()
    assert complaints == []


def test_a_saved_figure_is_the_present_state_even_on_a_dark_phone(site, page, complaints):
    paper, orange = (20, 24, 30), (255, 145, 71)
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 390, "height": 900})
    root = opened(site, page)
    root.get_by_label("tone f", exact=True).press("ArrowLeft")
    expect(root.locator("dd").first).to_have_text("1.25 kHz")
    svg, png = saved(root, "svg"), saved(root, "png")
    assert {
        *("Two curves, same dots", "The folding law", "time (ms)", "what comes back"),
        *("comes back at: 1.25 kHz", "tone f = 6.75 kHz", "kind of tone = real"),
    } <= set(lectern.texts(svg))
    assert complaints == []

    picture = lectern.rasterized(svg)
    assert tuple(picture[0, 0]) == (*paper, 255)
    assert np.abs(picture - lectern.pixels(png, shrink=3)).mean() < 2
    # In the left panel's box, the orange line is 1.25 cycles of a cosine, on axes of ±1.2.
    rows, columns = np.nonzero(np.abs(picture[30:225, 68:366, :3] - orange).max(axis=2) < 12)
    assert len(set(columns)) > 200
    assert np.corrcoef(-rows, np.cos(2 * np.pi * 1.25 * columns / 298))[0, 1] > 0.999


def test_a_saved_image_looks_the_same_in_another_program(site, page):
    root = opened(site, page, "09-dft/resolution", "time_or_frequency")
    svg, png = saved(root, "svg"), saved(root, "png")
    assert "frequency (Hz)" in lectern.texts(svg)
    picture = lectern.rasterized(svg)
    assert tuple(picture[0, 0]) == (255, 255, 255, 255)
    assert (picture[..., :3].max(axis=2) < 20).mean() > 0.3  # the spectrogram's floor is black
    assert np.abs(picture - lectern.pixels(png, shrink=3)).mean() < 3


@pytest.mark.parametrize("width", [1400, 390])
def test_a_page_has_one_way_to_search_and_it_works_from_disk(site, page, complaints, width):
    page.set_viewport_size({"width": width, "height": 900})
    page.goto((site / "book/reference/glossary.html").as_uri())
    boxes = page.locator(".search-button__button:visible, input[type=search]:visible")
    expect(boxes).to_have_count(1)
    boxes.click()
    page.keyboard.type("aliasing\n")
    expect(page.locator("#search-results a", has_text="Aliasing").first).to_be_visible()
    expect(boxes).to_have_count(1)
    assert complaints == []
