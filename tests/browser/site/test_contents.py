"""What the site holds, and finding it."""

import re

import nbformat
from playwright.sync_api import expect

from tests import recordings
from tools import site as builder

NOTEBOOKS = [path.relative_to(builder.ROOT) for path in builder.notebooks()]


def test_sizes_and_contents(site):
    assert sum(file.stat().st_size for file in site.rglob("*")) <= 240e6
    pages = [(site / name).with_suffix(".html").read_text(encoding="utf-8") for name in NOTEBOOKS]
    assert sum(page.count('class="dsplab-explorer"') for page in pages) >= 70
    assert sum(page.count('class="dsplab-exercise') for page in pages) >= 130
    for name, page in zip(NOTEBOOKS, pages, strict=True):
        assert not re.search(
            r"output (traceback|stderr)|@@dsplab|Run this cell to|BEGIN SOL", page
        ), name
        assert f"_sources/{name.as_posix()}" in page
        check, *offered = nbformat.read(site / "_sources" / name, 4).cells
        assert "import dsplab.explore" in check.source
        assert offered == nbformat.read(builder.ROOT / name, 4).cells[1:-1]


def first_pieces(site, name):
    page = (site / name).with_suffix(".html")
    sources = re.findall(r'data-states="([^"]+)"', page.read_text(encoding="utf-8"))
    return [page.parent / source for source in sources]


def test_every_full_grid_keeps_its_promises(site):
    checked = 0
    for name in NOTEBOOKS:
        for file in first_pieces(site, name):
            first = recordings.read(file)
            header = first["header"]
            blocks = header.get("fullBlocks", header["blocks"])
            assert recordings.broken_promises(first, blocks) == [], name
            for _, piece in header["pieces"][1:]:
                assert (file.parent / piece).stat().st_size < 700e3
            checked += bool(header["controls"])
    assert checked >= 70


def test_search_works_offline(site, page, complaints):
    page.goto((site / "search.html").as_uri() + "?q=dither")
    expect(
        page.locator("#search-results a", has_text="Dither and oversampling").first
    ).to_be_visible()
    assert complaints == []
