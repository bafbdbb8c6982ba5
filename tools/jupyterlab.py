"""A real JupyterLab, started by ``dsplab lab`` and driven through Playwright."""

import contextlib
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat

from dsplab._notebook.display import AUDIT_VARIABLE

PATIENCE_SECONDS = 180
FOLDER = "my book é"
_LAST_WORDS = "The last cell has run."


class Lab:
    """A running server, with the reader's copy of the book in `folder`."""

    def __init__(self, folder: Path, address: str, token: str) -> None:
        self.folder, self.address, self.token = folder, address, token

    def write(self, name: str, *cells: str) -> str:
        """Add a notebook of code cells; returns `name`."""
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        notebook = nbformat.v4.new_notebook(metadata=kernel)
        notebook.cells = [nbformat.v4.new_code_cell(source) for source in cells]
        nbformat.write(notebook, self.folder / name)
        return name

    def open(self, page: Any, name: str) -> None:
        """Open a notebook alone, and wait for its cells."""
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.goto(f"{self.address}/lab/tree/{name}?token={self.token}&reset")
        page.locator(".jp-Notebook .jp-Cell").first.wait_for()

    def save(self, page: Any, name: str) -> Any:
        """Press Ctrl+S, and return the notebook as it was written."""
        with page.expect_response(lambda r: r.request.method == "PUT" and name in r.url):
            page.keyboard.press("Control+s")
        return nbformat.read(self.folder / name, as_version=4)

    def run(self, page: Any, name: str) -> None:
        """Open a notebook and run all of its cells."""
        self.open(page, name)
        page.get_by_text(re.compile(r"\| Idle")).wait_for()
        self.choose(page, "Run", "Run All Cells")

    def run_to_end(self, page: Any, name: str) -> None:
        """Like `run`, but return only when a cell added at the end has run too."""
        notebook = nbformat.read(self.folder / name, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(f"print({_LAST_WORDS!r})"))
        nbformat.write(notebook, self.folder / name)
        self.run(page, name)
        page.locator(".jp-OutputArea", has_text=_LAST_WORDS).wait_for(state="attached")

    def choose(self, page: Any, *menu_path: str) -> None:
        """Pick an item from the menus, such as ``"Settings", "Theme", "JupyterLab Dark"``."""
        for label in menu_path:
            page.locator(".lm-MenuBar-itemLabel, .lm-Menu-itemLabel").get_by_text(
                label, exact=True
            ).last.click()

    def close(self, page: Any) -> None:
        """Close a page, and stop every kernel."""
        sessions, token = f"{self.address}/api/sessions", {"token": self.token}
        for session in page.request.get(sessions, params=token).json():
            page.request.delete(f"{sessions}/{session['id']}", params=token)
        page.close()


def environment(scratch: Path) -> dict[str, str]:
    """Variables that give Jupyter settings of its own under `scratch`."""
    own = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    variables = {k: v for k, v in os.environ.items() if k != AUDIT_VARIABLE}
    return variables | {name: str(scratch / name.lower()) for name in own}


@contextlib.contextmanager
def serve(scratch: Path, *options: str, plain: bool = False) -> Iterator[Lab]:
    """Start ``dsplab lab`` on loopback, or with `plain` JupyterLab itself, as a hub would."""
    folder, log = scratch / FOLDER, scratch / "server.log"
    program = ["jupyterlab", "--ip=127.0.0.1", "--allow-root"] if plain else ["dsplab", "lab"]
    command = [sys.executable, "-m", *program, str(folder), "--no-browser", "--port=0", *options]
    with log.open("wb") as output:
        server = subprocess.Popen(command, env=environment(scratch), stdout=output, stderr=output)
    try:
        deadline, pattern = (
            time.monotonic() + PATIENCE_SECONDS,
            r"(http://127\S+?)/lab\S*token=(\w+)\s",
        )
        while not (found := re.search(pattern, log.read_text("utf-8", "replace"))):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(
                    f"JupyterLab did not start:\n{log.read_text('utf-8', 'replace')}"
                )
            time.sleep(0.2)
        yield Lab(folder, found[1], found[2])
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()
