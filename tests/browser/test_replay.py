"""An explorer on a full grid, alone on a page: snapping, pieces and links."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

import dsplab
from dsplab._notebook import scripts
from dsplab._notebook.display import ASSETS_TOKEN
from dsplab.explore import Choice, Panel, Scene, Slider, _assets, _publish, explore
from tools import chromium

SHOWN = """(root) => [
    [...root.querySelectorAll("input[type=range], select")].map((input) => input.selectedOptions?.[0].text ?? input.value),
    [...root.querySelectorAll("dd")].map((readout) => readout.textContent),
]"""  # noqa: E501


@explore(
    x=Slider(0, 100, value=50),
    y=Slider(0, 100, value=50),
    z=Slider(0, 100, value=50),
    kind=Choice(["plain", "<b>&bold</b>"]),
    presets={"Odd": {"x": 13, "z": 87}},
)
def point(x, y, z, kind):
    view = Panel(xlim=(0, 100), ylim=(0, 100))
    view.handle(x, y, set_x="x", set_y="y")
    return Scene([view], readouts={"x": x, "y": y, "z": z, "kind": kind})


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("replay")
    markup = _publish.publish(point, folder)
    files = next(path for path in folder.iterdir() if path.is_dir())
    script = scripts.join(Path(dsplab.__file__).parent / "_site" / "main.js")
    (files / "page.html").write_text(
        f'<!doctype html><meta charset="utf-8"><style>{_assets.stylesheet("site.css")}</style>'
        f"<script>const DOCUMENTATION_OPTIONS = {{}};{script}</script>"
        f"{markup.replace(ASSETS_TOKEN, '.')}",
        encoding="utf-8",
    )
    return files / "page.html"


def opened(page, file, fragment=""):
    page.goto(file.as_uri() + fragment)
    root = page.locator(".dsplab-explorer")
    expect(root).to_have_attribute("data-ready", "true")
    return root


def shown(root):
    """The controls' values, which must be the ones that the state was computed for."""
    chromium.settle(root)
    controls, readouts = root.evaluate(SHOWN)
    assert controls == readouts
    return controls


def press(root, label, key):
    root.get_by_label(label, exact=True).press(key)
    return shown(root)


def test_a_slider_snaps_visibly_for_another_and_then_goes_back(page, built):
    root = opened(page, built)
    assert press(root, "z", "ArrowRight") == ["50", "50", "51", "plain"]
    x, _, z, _ = press(root, "x", "ArrowRight")
    assert int(x) > 50 and z == "50"
    expect(root.locator(".dsp-snapped")).to_have_attribute("data-control", "z")
    expect(root.locator("[aria-live]", has_text="z moved to 50")).to_be_visible()
    assert press(root, "x", "ArrowLeft") == ["50", "50", "51", "plain"]


def test_a_dragged_thumb_and_a_dragged_handle_pass_through_fine_states(page, built):
    root = opened(page, built)

    def drag(target, right, up):
        box = target.bounding_box()
        left, top = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(left, top)
        page.mouse.down()
        seen = []
        for step in range(1, 31):
            page.mouse.move(left + right * step / 30, top - up * step / 30)
            seen.append(shown(root))
        page.mouse.up()
        return list(zip(*seen, strict=True))

    root.get_by_label("kind").select_option(index=1)
    x, y, z, _ = drag(root.get_by_label("z", exact=True), 90, 0)
    assert {*x, *y} == {"50"} and len(set(z)) >= 10 and list(z) == sorted(z, key=int)
    root.get_by_role("button", name="Odd").click()
    shown(root)
    x, y, z, _ = drag(root.locator(".dsp-handle"), 560, 80)
    assert len(set(x)) >= 18 and len(set(y)) >= 10 and set(z) == {"87"}
    before = shown(root)
    root.locator(".dsp-handle").press("ArrowDown")
    after = shown(root)
    assert int(after[1]) < int(before[1]) and after[::2] == before[::2]


@pytest.mark.parametrize(
    "damage",
    [Path.unlink, lambda file: file.write_text(file.read_text()[:999])],
    ids=["missing", "cut short"],
)
def test_a_piece_that_does_not_load_leaves_the_old_state_and_a_message(
    page, built, tmp_path, damage
):
    shutil.copytree(built.parent, tmp_path, dirs_exist_ok=True)
    root = opened(page, tmp_path / built.name)
    for file in tmp_path.glob("*.js"):
        damage(file)
    before = press(root, "z", "End")
    assert press(root, "x", "End") == before
    expect(root.get_by_text("could not be loaded")).to_be_visible()
    shutil.copytree(built.parent, tmp_path, dirs_exist_ok=True)
    assert press(root, "x", "End") == ["100", "50", "100", "plain"]
    expect(root.get_by_text("could not be loaded")).to_be_hidden()


def test_a_piece_loads_when_needed_and_nothing_changes_until_it_has(page, built):
    root = opened(page, built)
    page.evaluate("() => { window.held = []; document.head.append = (file) => held.push(file); }")
    press(root, "z", "End")
    assert page.evaluate("held.length") == 0
    root.get_by_label("x", exact=True).press("End")
    expect(root).to_have_attribute("aria-busy", "true")
    assert root.evaluate(SHOWN) == [["50", "50", "100", "plain"]] * 2
    page.evaluate("held.forEach((file) => document.head.appendChild(file))")
    assert shown(root) == ["100", "50", "100", "plain"]


def test_a_link_between_recorded_states_shows_the_nearest_and_says_so(page, built):
    root = opened(page, built, "#explore/point?x=99.2&y=1&z=99&kind=%3Cb%3E%26bold%3C%2Fb%3E")
    expect(root.get_by_text("x moved to 100, y moved to 0, z moved to 100")).to_be_visible()
    expect(root.get_by_text("as near to the link's setting")).to_be_visible()
    assert shown(root) == ["100", "0", "100", "<b>&bold</b>"]


@pytest.mark.parametrize("query", ["x=0&y=0&z=0&kind=<img src=x>", "x=0&y=0", "x=%&&=", ""])
def test_a_damaged_link_gives_the_starting_state(page, built, query):
    root = opened(page, built, "#explore/point?x=0&y=0&z=0&kind=plain")
    expect(root.locator("dd").first).to_have_text("0")
    page.goto(f"{built.as_uri()}#explore/point?{query}")
    expect(root.get_by_text("The link is damaged")).to_be_visible()
    assert shown(root) == ["50", "50", "50", "plain"] and root.locator("img").count() == 0
