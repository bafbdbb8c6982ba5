"""The pictures of dsplab.plot on a page of the site."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


@pytest.mark.parametrize(("theme", "width"), [("light", 1400), ("dark", 390)])
def test_a_plot_follows_the_theme_and_the_width(site, page, theme, width):
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((site / "book" / "06-transfer" / "descriptions.html").as_uri())
    picture = page.get_by_role("img", name="gain (dB) against frequency (cycles per sample)")
    label = picture.locator("svg:visible text", has_text="gain (dB)")
    ink = page.locator(".bd-article").evaluate("(node) => getComputedStyle(node).color")
    expect(label).to_have_css("fill", ink)
    assert label.bounding_box()["width"] > 12, "the upright label has shrunk"
    assert picture.bounding_box()["width"] <= width
    audit = Axe().run(page, context=".dsplab-plot", options={"preload": False})
    assert audit.response["violations"] == []
