"""The system's Chromium, under Playwright."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from typing import Any

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find() -> str | None:
    """The browser named by DSPLAB_CHROMIUM, or the first one on the PATH."""
    return os.environ.get("DSPLAB_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)


@contextlib.contextmanager
def launch() -> Iterator[Any]:
    """A headless browser."""
    from playwright.sync_api import sync_playwright

    if (path := find()) is None:
        raise RuntimeError("Chromium was not found: install it, or set DSPLAB_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*_QUIET, "--disable-gpu"])
        try:
            yield browser
        finally:
            browser.close()


def load_explorers(page: Any) -> None:
    """Scroll through a page of the site until every recording has loaded."""
    for root in page.locator("[data-states]").all():
        root.scroll_into_view_if_needed()
        page.wait_for_function("root => root.dataset.ready", arg=root.element_handle())
    page.evaluate("window.MathJax?.startup?.promise")


def settle(root: Any) -> None:
    """Wait until an explorer of the site is no longer loading the state that it was moved to."""
    root.page.wait_for_function("root => !root.ariaBusy", arg=root.element_handle())
