"""Explorers on the site draw what Python computed."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tools import chromium

ALIASING = "book/01-sampling/aliasing.html"


@pytest.mark.parametrize("over_http", [False, True], ids=["file", "sub-path"])
def test_a_moved_control_draws_the_function(site, served, page, complaints, drawn, over_http):
    page.goto(f"{served if over_http else site.as_uri()}/{ALIASING}")
    root = page.locator('[data-name="folding"]')
    root.scroll_into_view_if_needed()
    for _ in range(6):
        root.get_by_label("tone f", exact=True).press("ArrowLeft")
    expect(root.locator("dd").first).to_have_text("2.5 kHz")
    for label, f in (("the tone", 5.5), ("what comes back", 2.5)):
        t, y = drawn(root, label, (0, 1), (-1.2, 1.2))
        np.testing.assert_allclose(t, np.linspace(0, 1, 500), atol=5e-4)
        np.testing.assert_allclose(y, np.cos(2 * np.pi * f * np.linspace(0, 1, 500)), atol=2e-3)
    expect(root.get_by_role("button", name="Play the tone")).to_be_enabled()
    root.locator(".dsp-handle").press("ArrowRight")
    expect(root.locator("dd").first).to_have_text("2.25 kHz")
    root.get_by_role("button", name="Reset").click()
    expect(root.get_by_role("button", name="Play the tone")).to_be_enabled()

    wheel = page.locator('[data-name="strobe"]')
    wheel.scroll_into_view_if_needed()
    wheel.get_by_role("button", name="Play").click()
    expect(wheel.get_by_label("flash", exact=True)).to_have_value("3")
    assert complaints == []


def test_without_scripts_there_is_a_picture_and_no_dead_control(site, browser):
    page = browser.new_page(java_script_enabled=False)
    page.goto((site / ALIASING).as_uri())
    root = page.locator(".dsplab-explorer").first
    assert (site / ALIASING).parent.joinpath(root.locator("img").get_attribute("src")).exists()
    assert root.locator("input, select, button").count() == 0
    page.close()


def test_a_link_reopens_an_explorer_in_view_at_its_settings(site, page, complaints):
    page.goto((site / ALIASING).as_uri())
    root = page.locator('[data-name="strobe"]')
    root.scroll_into_view_if_needed()
    root.locator(".dsp-presets button").first.click()
    root.get_by_label("flash", exact=True).press("End")
    chromium.settle(root)
    text = root.locator(".dsp-figure").inner_text()
    root.get_by_role("button", name="Link to these settings").click()
    address = root.get_by_label("Address of these settings").input_value()
    assert address == page.url

    page.goto("about:blank")
    page.goto(address)
    expect(root.get_by_label("flash", exact=True)).to_have_value("8")
    expect(root.locator(".dsp-prompt")).to_be_in_viewport()
    assert root.locator(".dsp-figure").inner_text() == text
    assert complaints == []
