"""Each page by keyboard, under axe and at a phone's width."""

import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from tools import chromium, keyboard
from tools import site as builder

NOTEBOOKS = [path.relative_to(builder.ROOT) for path in builder.notebooks()]
# Sends every control to each of its ends; returns how many figures it saw, and if any is broken.
MOVE_EVERYTHING = """async (root) => {
    const shown = () => root.querySelector(".dsp-figure").innerHTML;
    const pictures = new Set();
    for (const input of root.querySelectorAll(".dsp-control :is(input, select)")) {
        for (const far of [true, false]) {
            if (input.type === "range") input.value = far ? input.max : 0;
            else if (input.type === "checkbox") input.checked = far;
            else input.selectedIndex = far ? input.length - 1 : 0;
            input.dispatchEvent(new Event(input.type === "range" ? "input" : "change"));
            while (root.ariaBusy) await new Promise((done) => setTimeout(done));
            pictures.add(shown());
        }
        root.querySelector(".dsp-presets button:last-child").click();
    }
    return [pictures.size, [...pictures].some((html) => /NaN|undefined/.test(html.replace(/href="[^"]*"|>[^<]*</g, "")))];
}"""  # noqa: E501

# From each preset and the start, steps every slider as a key would. Returns how many values each
# showed and has, and whether another control moved or a step went nowhere.
WALK_THE_SLIDERS = """async (root) => {
    const inputs = [...root.querySelectorAll(".dsp-control :is(input, select)")], walks = [];
    const settled = async () => { while (root.ariaBusy) await new Promise((done) => setTimeout(done)); };
    for (const preset of root.querySelectorAll(".dsp-presets button")) {
        for (const slider of inputs.filter((input) => input.type === "range")) {
            const others = () => inputs.map((input) => input === slider || `${input.value} ${input.checked}`).join();
            const set = async (index) => { slider.value = index; slider.dispatchEvent(new Event("input")); await settled(); };
            preset.click();
            await settled();
            const before = others(), seen = new Set();
            let fault = "";
            await set(0);
            while (!fault && seen.add(slider.ariaValueText).size < 25 && slider.value !== slider.max) {
                const from = slider.valueAsNumber;
                await set(from + 1);
                fault = others() !== before ? "snaps" : slider.valueAsNumber > from ? "" : "sticks";
            }
            walks.push({ from: preset.textContent, label: slider.labels[0].textContent, seen: seen.size, has: Number(slider.max) + 1, fault });
        }
    }
    return walks;
}"""  # noqa: E501

# Equations and tables that run off the screen with nothing to scroll them by.
CUT_OFF = """async () => {
    for (const folded of document.querySelectorAll(".dsplab-exercise details")) folded.open = true;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return [...document.querySelectorAll(".bd-article :is(mjx-math, table)")]
        .filter((node) => node.getBoundingClientRect().right > innerWidth && !node.closest(".dsp-sideways"))
        .map((node) => node.closest("p, div").textContent.slice(0, 80));
}"""  # noqa: E501


@pytest.mark.parametrize("name", NOTEBOOKS, ids=str)
def test_every_page_works_by_keyboard_and_on_a_phone(
    site, page, complaints, serious_violations, name
):
    # Pages take turns at the two themes, which share all but their colours.
    page.emulate_media(color_scheme=("light", "dark")[NOTEBOOKS.index(name) % 2])
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((site / name).with_suffix(".html").as_uri())
    chromium.load_explorers(page)
    files = [Path(url2pathname(urlparse(url).path)) for url in asked if "/recorded/" in url]
    assert sum(file.stat().st_size for file in set(files)) < 1.5e6
    for root in page.locator(".dsplab-explorer").all():
        for walk in root.evaluate(WALK_THE_SLIDERS):
            is_fine = walk["from"] == "Reset" or site == builder.output() / "html"
            least = min(25 if is_fine else 5, walk["has"])
            assert walk["seen"] >= least and not walk["fault"], (
                root.get_attribute("data-name"),
                walk,
            )
        root.get_by_role("button", name="Reset", exact=True).evaluate("reset => reset.click()")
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


def test_the_keyboard_walk_notices_a_skipped_an_unmarked_and_a_dead_control(page):
    page.set_content("""<div class="dsplab-explorer"><button tabindex="-1">a</button>
        <button style="outline: none">b</button><input type="range" onkeydown="return false">""")
    found = keyboard.faults(page, patience=5)
    assert [fault.split(" <")[0] for fault in found] == [
        "the focus does not show on",
        "keys do not work",
        "Tab misses",
    ]
