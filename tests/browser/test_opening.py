"""Notebooks open alive in a real JupyterLab, and only the edition's own code runs unasked."""

import re
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from nbconvert import HTMLExporter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from playwright.sync_api import expect

from dsplab._notebook.display import WIDGET_VIEW
from tools import jupyterlab
from tools.site import ROOT

TELLTALE = "open('ran.txt', 'w').close()"
# Notes any widget error, however briefly it shows.
WATCH = """new MutationObserver(() => {
    const errors = [...document.querySelectorAll(".jp-OutputArea-output")]
        .filter((node) => node.firstChild?.data?.startsWith("Error displaying"));
    window.sawWidgetError ||= errors.length > 0;
}).observe(document, { subtree: true, childList: true })"""


@pytest.fixture(autouse=True)
def no_widget_error(page):
    page.add_init_script(WATCH)
    yield
    assert page.is_closed() or not page.evaluate("window.sawWidgetError")


def edit(path, change):
    notebook = nbformat.read(path, 4)
    change(notebook.cells)
    nbformat.write(notebook, path)


def moved_slider(page):
    """Move the start page's first slider one step, and see the picture follow."""
    page.locator(".dsp-answer").wait_for(state="attached")
    root = page.locator(".dsplab-explorer").first
    before = root.locator(".dsp-marks").last.inner_html()
    root.locator(".noUi-handle").press("ArrowRight")
    changed = (
        "([root, before]) => [...root.querySelectorAll('.dsp-marks')].at(-1).innerHTML !== before"
    )
    page.wait_for_function(changed, arg=[root.element_handle(), before])
    return root.locator(".widget-readout").inner_text()


def open_and_count(lab, page, name):
    """Open a notebook, and ask its kernel from an added cell how many cells it has run."""
    probe = new_code_cell("print('before me:', len(In) - 2)")
    edit(lab.folder / name, lambda cells: cells.insert(0, probe))
    lab.open(page, name)
    page.get_by_text(re.compile(r"\| (Idle|Busy)")).wait_for()
    page.wait_for_timeout(1500)  # time for any run to be queued ahead of ours
    page.get_by_text(re.compile(r"\| Idle")).wait_for()
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    return int(page.get_by_text(re.compile(r"^before me: \d+")).inner_text().split()[-1])


def test_the_first_minute_a_reload_and_the_next_day(page, tmp_path):
    with jupyterlab.serve(tmp_path) as lab:
        page.goto(f"{lab.address}/?token={lab.token}")
        page.locator(".dsp-answer").wait_for(state="attached")
        expect(page.get_by_role("heading", name="Start here")).to_be_in_viewport()
        assert moved_slider(page) == "2 kHz"
        expect(page.locator(".jp-mod-dirty, .dsplab-notice")).to_have_count(0)
        saved = lab.save(page, "index.ipynb")
        page.reload()
        assert moved_slider(page) == "2.75 kHz"  # the same widget, so nothing ran again
        page.goto("about:blank")

    assert not any(WIDGET_VIEW in o.data for c in saved.cells for o in c.get("outputs", ()))
    viewed = HTMLExporter(exclude_input=True).from_notebook_node(saved)[0]
    assert viewed.count('src="data:image/png') == 2
    assert "A 1,300 Hz note is sampled" in viewed and "Run this cell" not in viewed

    with jupyterlab.serve(tmp_path) as lab:
        assert "Left alone" not in (tmp_path / "server.log").read_text(encoding="utf-8")
        page.goto(f"{lab.address}/?token={lab.token}")
        assert moved_slider(page) == "2 kHz"
        page.reload()  # unsaved, so the cells run again, in a kernel that is quick to answer
        assert moved_slider(page) == "2 kHz"
        lab.choose(page, "Kernel", "Restart Kernel…")
        page.get_by_role("button", name="Confirm Kernel Restart").click()
        expect(page.locator(".jp-RenderedImage img")).to_have_count(2)
        page.get_by_role("button", name="Run everything").click()
        assert moved_slider(page) == "2 kHz"
        page.goto("about:blank")

    with jupyterlab.serve(tmp_path, "--no-autorun") as lab:
        assert open_and_count(lab, page, "index.ipynb") == 0
        expect(page.locator(".jp-RenderedImage img")).to_have_count(2)
        expect(page.locator(".jp-OutputArea").last).to_contain_text("A 1,300 Hz note is sampled")


def test_the_page_stays_where_the_reader_is_and_the_links_lead_on(lab, page):
    lab.open(page, "01-sampling/aliasing.ipynb")
    heading = page.get_by_role("heading", name="Summary")
    for _ in range(3):  # cells take their true height only once they are near the screen
        heading.evaluate("node => node.scrollIntoView({ block: 'center' })")
        page.wait_for_timeout(100)
    top, cells = heading.bounding_box()["y"], page.locator(".jp-Cell")
    assert page.locator(".dsplab-explorer").count() < 2
    expect(page.locator(".dsplab-exercise")).to_have_count(4)
    page.wait_for_timeout(1000)
    assert heading.bounding_box()["y"] == pytest.approx(top, abs=3)

    cells.last.get_by_role("link", name="Next").click()
    shown = page.locator(".jp-NotebookPanel:visible")
    expect(page.locator(".lm-TabBar-tab.jp-mod-current")).to_have_text("spectra.ipynb")
    shown.locator(".dsplab-explorer").first.wait_for(state="attached")
    shown.get_by_role("link", name="Contents").first.click()
    expect(page.get_by_role("heading", name="13 Random signals")).to_be_visible()
    lab.close(page)


def test_an_edited_cell_waits_and_one_line_offers_to_run_it(lab, page):
    def change_the_first_explorer(cells):
        next(cell for cell in cells if cell.cell_type == "code").source += f"\n{TELLTALE}"

    edit(lab.folder / "index.ipynb", change_the_first_explorer)
    lab.open(page, "index.ipynb")
    expect(page.locator(".dsplab-notice")).to_contain_text("you wrote or changed")
    page.get_by_text(re.compile(r"\| Idle")).wait_for()
    assert not (lab.folder / "ran.txt").exists()
    expect(page.get_by_text("NameError")).to_have_count(0)
    page.get_by_role("button", name="Run everything").click()
    page.locator(".dsp-answer").wait_for(state="attached")
    assert (lab.folder / "ran.txt").exists()
    expect(page.locator(".dsplab-notice")).to_have_count(0)
    lab.close(page)


def test_an_added_cell_waits_without_a_word_if_nothing_needs_it(lab, page):
    path = shutil.copyfile(ROOT / "book/index.ipynb", lab.folder / "index.ipynb")
    (lab.folder / "ran.txt").unlink(missing_ok=True)
    count = sum(cell.cell_type == "code" for cell in nbformat.read(path, 4).cells)
    edit(path, lambda cells: cells.insert(3, new_code_cell(TELLTALE)))
    assert open_and_count(lab, page, "index.ipynb") == count
    page.locator(".dsp-answer").wait_for(state="attached")
    assert not path.with_name("ran.txt").exists()
    expect(page.locator(".dsplab-notice")).to_have_count(0)
    lab.close(page)


def test_a_foreign_notebook_runs_nothing_whatever_it_claims(lab, page):
    (lab.folder / "a friend").mkdir()
    shutil.copy(lab.folder / ".dsplab-book.json", lab.folder / "a friend")
    shutil.copy(ROOT / "book/index.ipynb", lab.folder / "a friend")
    assert open_and_count(lab, page, "a friend/index.ipynb") == 0
    lab.close(page)


def test_a_copy_of_the_first_release_on_a_hub(page, tmp_path):
    """As on a hub: copied by one command, then served by another, under a prefix."""
    folder = tmp_path / jupyterlab.FOLDER
    zipfile.ZipFile(ROOT / "tests/reader/copy-a6df8af.zip").extractall(folder)

    def run_and_save(cells):
        for number, cell in enumerate(c for c in cells if c.cell_type == "code"):
            view = {"model_id": f"{number:032}", "version_major": 2, "version_minor": 0}
            cell.outputs = [new_output("display_data", {WIDGET_VIEW: view, "text/plain": "…"})]

    for name in ("index.ipynb", "labs/lab1-sampling.ipynb"):
        edit(folder / name, run_and_save)
    edit(folder / name, lambda cells: cells.append(new_markdown_cell("my note")))
    variables = jupyterlab.environment(tmp_path)
    for command in (["jupyter", "trust", folder / name], ["dsplab", "lab", folder, "--no-launch"]):
        subprocess.run([sys.executable, "-m", *command], env=variables, check=True)

    with jupyterlab.serve(tmp_path, "--ServerApp.base_url=/user/student1/", plain=True) as lab:
        lab.open(page, "index.ipynb")
        assert moved_slider(page) == "2 kHz"
        lab.open(page, name)
        page.get_by_role("button", name="Run everything").click()
        page.locator(".dsp-answer").first.wait_for(state="attached")
        expect(page.get_by_text("my note").last).to_be_attached()
        expect(page.locator(".dsplab-notice").first).to_contain_text("lab1-sampling.new.ipynb")
        page.get_by_role("button", name="Open it").click()
        expect(page.locator(".lm-TabBar-tab.jp-mod-current")).to_have_text(
            "lab1-sampling.new.ipynb"
        )
        page.locator(".jp-NotebookPanel:visible .dsp-answer").first.wait_for(state="attached")
