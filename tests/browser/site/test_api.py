"""The API reference: its index, its modules' pages and the source behind them."""

import re

import pytest
from playwright.sync_api import expect

from dsplab._site import _names
from tools import site as builder

INDEX = "book/reference/api.html"


def test_every_name_has_an_entry_with_its_source(site):
    index = (site / INDEX).read_text(encoding="utf-8")
    sources = {
        file: set(re.findall(r'id="(L-\d+)"', file.read_text(encoding="utf-8")))
        for file in site.glob("_modules/**/*.html")
    }
    for module, exports in _names.public().items():
        page = (site / "api" / f"{module}.html").read_text(encoding="utf-8")
        entries = dict(re.findall(r'<dt class="sig[^>]* id="([^"]*)">(.*?)</dt>', page, re.S))
        assert {f"{module}.{name}" for name in exports} <= entries.keys()
        for name, entry in entries.items():
            assert f'id="{name}"' in index
            file, line = re.search(r'href="\.\./(_modules/[^#]*)#([^"]*)"', entry).groups()
            assert line in sources[site / file]
        for notebook in re.findall(r'external" href="\.\./(book/[^"]*)\.html"', page):
            assert (builder.ROOT / f"{notebook}.ipynb").exists()


@pytest.mark.parametrize(
    ("anchor", "landing"),
    [
        ("dsplab.Filter", "dsplab.html#dsplab.Filter"),
        ("dsplab.Filter.apply", "dsplab.html#dsplab.Filter.apply"),
        ("dsplab.design.fir.windowed", "dsplab.design.fir.html#dsplab.design.fir.windowed"),
        ("dsplab.spectrum.Butterflies.upper", "dsplab.spectrum.html#dsplab.spectrum.Butterflies"),
    ],
)
def test_an_anchor_of_the_index_leads_to_its_entry(site, page, anchor, landing):
    page.goto(f"{(site / INDEX).as_uri()}#{anchor}", wait_until="commit")
    page.wait_for_url(f"**/api/{landing}")
    expect(page.locator("dt:target")).to_be_in_viewport()


def test_an_entry_shows_types_and_links_onwards(site, page, complaints):
    page.goto((site / "api" / "dsplab.spectrum.html").as_uri())
    entry = page.locator('dl:has(> dt[id="dsplab.spectrum.fft_stages"])')
    expect(entry.locator("dt.sig")).to_contain_text("x: ArrayLike")
    expect(entry.get_by_role("link", name="scipy.fft.fft")).to_have_attribute(
        "href", "https://docs.scipy.org/doc/scipy/reference/generated/scipy.fft.fft.html"
    )
    expect(entry.locator('.dsp-uses a[href="../book/09-dft/fft.html"]')).to_be_visible()
    entry.get_by_role("link", name="[source]").click()
    expect(page.locator(":target")).to_contain_text("def fft_stages(")
    expect(page.locator(":target")).to_be_in_viewport()
    page.get_by_role("link", name="dsplab.spectrum._dft", exact=True).click()
    expect(page.locator("h1.dsp-source")).to_have_text("dsplab/spectrum/_dft.py")
    assert complaints == []


@pytest.mark.parametrize(
    "name", [INDEX, "api/dsplab.explore.diagrams.html", "_modules/dsplab/_signal.html"]
)
def test_the_reference_fits_a_phone(site, page, name):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((site / name).as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
