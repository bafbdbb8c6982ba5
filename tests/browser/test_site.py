"""The built site, with no kernel and no network."""

import functools
import http.server
import re
import threading
from pathlib import Path
from urllib.parse import unquote, urlparse

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from dsplab.io import recording
from dsplab.sampling import sample
from tools import chromium, keyboard
from tools import site as builder

NOTEBOOKS = sorted(p.relative_to(builder.ROOT) for p in builder.ROOT.glob("book/**/*.ipynb")
                   if ".ipynb_checkpoints" not in p.parts)  # fmt: skip
ALIASING = "book/01-sampling/aliasing.html"
# Sends every control to each of its ends; returns how many figures it saw, and if any is broken.
MOVE_EVERYTHING = """(root) => {
    const shown = () => root.querySelector(".dsp-figure").innerHTML;
    const pictures = new Set();
    for (const input of root.querySelectorAll(".dsp-control :is(input, select)")) {
        for (const far of [true, false]) {
            if (input.type === "range") input.value = far ? input.max : 0;
            else if (input.type === "checkbox") input.checked = far;
            else input.selectedIndex = far ? input.length - 1 : 0;
            input.dispatchEvent(new Event(input.type === "range" ? "input" : "change"));
            pictures.add(shown());
        }
        root.querySelector(".dsp-presets button:last-child").click();
    }
    return [pictures.size, [...pictures].some((html) => /NaN|undefined/.test(html.replace(/href="[^"]*"|>[^<]*</g, "")))];
}"""  # noqa: E501

# Equations and tables that run off the screen with nothing to scroll them by.
CUT_OFF = """async () => {
    for (const folded of document.querySelectorAll(".dsplab-exercise details")) folded.open = true;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return [...document.querySelectorAll(".bd-article :is(mjx-math, table)")]
        .filter((node) => node.getBoundingClientRect().right > innerWidth && !node.closest(".dsp-sideways"))
        .map((node) => node.closest("p, div").textContent.slice(0, 80));
}"""  # noqa: E501


@pytest.fixture(scope="module")
def site():
    assert builder.build() == 0
    return builder.ROOT / "_build" / "html"


@pytest.fixture
def complaints(page):
    """Console errors, failed requests, and any request that would leave this machine."""
    found = []

    def leaves(url):
        return url.startswith("http") and urlparse(url).hostname != "127.0.0.1"

    page.route(leaves, lambda route: route.abort())
    page.on("request", lambda request: leaves(request.url) and found.append(request.url))
    page.on("console", lambda message: message.type == "error" and found.append(message.text))
    page.on("pageerror", lambda error: found.append(str(error)))
    return found


@pytest.fixture
def served(site):
    class UnderSubPath(http.server.SimpleHTTPRequestHandler):
        def translate_path(self, path):
            inside = path.startswith("/course/dsp/")
            return super().translate_path(path.removeprefix("/course/dsp") if inside else "/absent")

        def log_message(self, *_):
            pass

    handler = functools.partial(UnderSubPath, directory=site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course/dsp"
        server.shutdown()


def test_sizes_and_contents(site):
    assert sum(file.stat().st_size for file in site.rglob("*")) <= 250e6
    assert max(file.stat().st_size for file in site.glob("_static/recorded/*.js")) <= 2e6
    pages = [(site / name).with_suffix(".html").read_text(encoding="utf-8") for name in NOTEBOOKS]
    assert sum(page.count('class="dsplab-explorer"') for page in pages) >= 70
    assert sum(page.count('class="dsplab-exercise') for page in pages) >= 130
    for name, page in zip(NOTEBOOKS, pages, strict=True):
        assert not re.search(
            r"output (traceback|stderr)|@@dsplab|Run this cell to|BEGIN SOL", page
        ), name
        assert f"_sources/{name.as_posix()}" in page
        assert (site / "_sources" / name).read_bytes() == (builder.ROOT / name).read_bytes()


@pytest.mark.parametrize("name", NOTEBOOKS, ids=str)
def test_every_page_works_by_keyboard_and_on_a_phone(
    site, page, complaints, serious_violations, name
):
    # Pages take turns at the two themes, which share all but their colours.
    page.emulate_media(color_scheme=("light", "dark")[NOTEBOOKS.index(name) % 2])
    page.goto((site / name).with_suffix(".html").as_uri())
    chromium.load_explorers(page)
    page.locator("#main-content").focus()
    assert keyboard.faults(page) == []
    assert serious_violations(page) == []

    page.set_viewport_size({"width": 390, "height": 800})
    for root in page.locator(".dsplab-explorer").all():
        pictures, broken = root.evaluate(MOVE_EVERYTHING)
        assert pictures > 1 and not broken, root.get_attribute("data-name")
    assert page.locator("[data-rules]:not(:has(form)), mjx-merror").count() == 0
    prose = page.locator(".bd-article :is(p, li, td):not(:has(code))").all_text_contents()
    assert not [text for text in prose if re.search(r"\\\(|\\\[|\$", text)]
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert complaints == []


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
    expect(root.get_by_role("button", name="Play the tone")).to_be_disabled()
    root.locator(".dsp-handle").press("ArrowRight")
    expect(root.locator("dd").first).to_have_text("2.25 kHz")
    root.get_by_role("button", name="Reset").click()
    expect(root.get_by_role("button", name="Play the tone")).to_be_enabled()

    wheel = page.locator('[data-name="strobe"]')
    wheel.scroll_into_view_if_needed()
    wheel.get_by_role("button", name="Play").click()
    expect(wheel.get_by_label("flash", exact=True)).to_have_value("3")
    assert complaints == []


def test_the_recording_aliases_as_the_slider_moves(site, page, complaints, heard):
    page.goto((site / "index.html").as_uri())
    root = page.locator(".dsplab-explorer").first
    root.get_by_role("button", name="Play at this rate").click()
    first = heard(root)
    root.locator("audio").evaluate("audio => { audio.loop = true }")
    root.get_by_label("sampling rate", exact=True).fill("7")
    clip = Path(unquote(urlparse(heard(root, after=first)).path))
    expected = sample(recording("harmonics").excerpt(0, 2.5), 8000)
    np.testing.assert_allclose(soundfile.read(clip)[0], expected, atol=2**-15)
    assert complaints == []


def test_exercises_mark_answers(site, page):
    page.goto((site / ALIASING).as_uri())
    number, _, choice, code = page.locator(".dsplab-exercise").all()
    for typed, reply in [
        ("33", "subtracted fs/2"),
        ("−9", "check the sign"),
        ("9,5", "Type one number"),
        ("<b>9</b>", "Type one number"),
        ("", "Type one number"),
        ("9.5", "The hint may help"),
        ("18/2 kHz", "Correct."),
    ]:
        number.get_by_label("Your answer").fill(typed)
        number.get_by_label("Your answer").press("Enter")
        expect(number.get_by_role("status")).to_contain_text(reply)
    for option, reply in [("amplitude 2", "for cosines"), ("Silence", "Correct.")]:
        choice.get_by_label(option).check()
        choice.get_by_role("button", name="Check").click()
        expect(choice.get_by_role("status")).to_contain_text(reply)
    expect(number.get_by_text("clearly audible whistle")).to_be_hidden()
    number.get_by_text("Worked solution").click()
    expect(number.get_by_text("clearly audible whistle")).to_be_visible()
    assert (
        (site / ALIASING).parent.joinpath(code.get_by_role("link").get_attribute("href")).exists()
    )


def test_search_works_offline(site, page, complaints):
    page.goto((site / "search.html").as_uri() + "?q=dither")
    expect(
        page.locator("#search-results a", has_text="Dither and oversampling").first
    ).to_be_visible()
    assert complaints == []


def test_without_scripts_there_is_a_picture_and_no_dead_control(site, browser):
    page = browser.new_page(java_script_enabled=False)
    page.goto((site / ALIASING).as_uri())
    root = page.locator(".dsplab-explorer").first
    assert (site / ALIASING).parent.joinpath(root.locator("img").get_attribute("src")).exists()
    assert root.locator("input, select, button").count() == 0
    page.close()


def test_the_keyboard_walk_notices_a_skipped_an_unmarked_and_a_dead_control(page):
    page.set_content("""<div class="dsplab-explorer"><button tabindex="-1">a</button>
        <button style="outline: none">b</button><input type="range" onkeydown="return false">""")
    found = keyboard.faults(page, patience=5)
    assert [fault.split(" <")[0] for fault in found] == [
        "the focus does not show on",
        "keys do not work",
        "Tab misses",
    ]
