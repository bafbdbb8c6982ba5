"""What the site holds, and finding it."""

import re

from playwright.sync_api import expect

from tools import site as builder

NOTEBOOKS = [path.relative_to(builder.ROOT) for path in builder.notebooks()]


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


def test_search_works_offline(site, page, complaints):
    page.goto((site / "search.html").as_uri() + "?q=dither")
    expect(
        page.locator("#search-results a", has_text="Dither and oversampling").first
    ).to_be_visible()
    assert complaints == []
