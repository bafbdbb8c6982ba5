"""Build one notebook's page of the site, and photograph it.

Writes page-N.png (the page, with solutions unfolded) and NAME.png (each explorer with its sliders
at the left, at the right, and at its last preset) into the output folder.
"""

import argparse
import io
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from PIL import Image

from tools import chromium
from tools.site import BUILD, ROOT, environment

_COLUMN_HEIGHT = 1900
_SLIDER_TO = """(input, end) => {
    input.value = input[end];
    input.dispatchEvent(new Event("input"));
}"""


def build(notebook: Path, folder: Path, draft: bool = True) -> Path:
    """A one-page site in `folder`; returns the page."""
    source = folder / "source"
    source.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(notebook, source / "page.ipynb")
    (source / "_toc.yml").write_text("format: jb-book\nroot: page\n", encoding="utf-8")
    command = [
        *BUILD,
        str(source),
        "--config",
        str(ROOT / "_config.yml"),
        "--path-output",
        str(folder),
    ]
    result = subprocess.run(
        command, env=environment(draft), capture_output=True, text=True, check=False
    )
    log = re.sub(r"\x1b\[[\d;]*m", "", result.stdout + result.stderr)
    if result.returncode:
        sys.exit(log.split("The above exception was the direct cause")[0][-3000:])
    for line in log.splitlines():
        # Links to other pages cannot resolve in a site of one page.
        if line.startswith("[1/1]") or ("WARNING" in line and "xref_missing" not in line):
            print(line)
    return folder / "_build" / "html" / "page.html"


def _side_by_side(pictures: list[Image.Image], path: Path) -> None:
    width = max(picture.width for picture in pictures) + 12
    sheet = Image.new("RGB", (width * len(pictures), max(p.height for p in pictures)), "gray")
    for index, picture in enumerate(pictures):
        sheet.paste(picture, (index * width, 0))
    sheet.save(path)
    print(path)


def _shot(target: Any) -> Image.Image:
    return Image.open(io.BytesIO(target.screenshot()))


def photograph(page: Any, folder: Path) -> None:
    """Save the pictures of an open page."""
    chromium.load_explorers(page)
    page.add_style_tag(
        content=".bd-header-article, #pst-back-to-top, .skip-link { display: none !important }"
    )
    page.evaluate(
        "document.querySelectorAll('.dsplab-exercise details').forEach(d => d.open = true)"
    )
    for error in page.locator("mjx-merror").all():
        print("TeX error:", error.get_attribute("data-mjx-error"))
    whole = _shot(page.locator("article.bd-article"))
    columns = [
        whole.crop((0, top, whole.width, min(top + _COLUMN_HEIGHT, whole.height)))
        for top in range(0, whole.height, _COLUMN_HEIGHT)
    ]
    per_sheet = max(1, 1800 // whole.width)
    for number, first in enumerate(range(0, len(columns), per_sheet), 1):
        _side_by_side(columns[first : first + per_sheet], folder / f"page-{number}.png")
    for root in page.locator(".dsplab-explorer").all():
        pictures = []
        for end in ("min", "max"):
            for slider in root.locator("input[type=range]").all():
                slider.evaluate(_SLIDER_TO, end)
                chromium.settle(root)
            pictures.append(_shot(root))
        root.locator(".dsp-presets button").all()[-2:][0].click()
        chromium.settle(root)
        page.mouse.move(0, 0)
        _side_by_side([*pictures, _shot(root)], folder / f"{root.get_attribute('data-name')}.png")


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a notebook, or a page that is already built")
    parser.add_argument("--out", type=Path, help="default: _build/preview/NAME")
    parser.add_argument("--full", action="store_true", help="record the full grid, not a draft")
    parser.add_argument("--phone", action="store_true")
    parser.add_argument("--dark", action="store_true")
    args = parser.parse_args()
    folder = (args.out or ROOT / "_build" / "preview" / args.source.stem).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    built = args.source.resolve()
    if built.suffix != ".html":
        built = build(built, folder, draft=not args.full)
    with chromium.launch() as browser:
        page = browser.new_page(
            viewport={"width": 390 if args.phone else 1400, "height": 1000},
            color_scheme="dark" if args.dark else "light",
        )
        page.set_default_timeout(180_000)
        page.on("pageerror", lambda error: print("Script error:", error))
        page.goto(built.as_uri())
        photograph(page, folder)


if __name__ == "__main__":
    main()
