"""Notebook runs for the site: side by side, and only for what changed."""

import contextlib
import functools
import hashlib
import os
import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path

import nbformat
from jupyter_core.utils import ensure_event_loop

from dsplab._notebook import kernel, reuse
from dsplab._notebook.display import AUDIT_VARIABLE, DRAFT_VARIABLE, SITE_FOLDER_VARIABLE

_PACKAGE = Path(__file__).parent.parent
# What no notebook runs.
_IDLE_SUFFIXES = (".js", ".css", ".md", ".typed")
_IDLE_NAMES = {"__pycache__", "__main__", "_cli", "_site", "_reader", "_grading"}


@functools.cache
def package_digest(package: Path) -> str:
    """Changes with anything that could change a recorded number."""
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "scipy", "matplotlib"))).encode())
    for path in sorted(package.rglob("*")):
        parts = path.relative_to(package).with_suffix("").parts
        if path.is_file() and path.suffix not in _IDLE_SUFFIXES and _IDLE_NAMES.isdisjoint(parts):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _effort(text: bytes) -> int:
    """A guess at how long a notebook takes: states multiply with each explorer's controls."""
    return sum(
        4 ** min(controls.count(b"Slider("), 5) * 2 ** controls.count(b"Choice(")
        for controls in re.findall(rb'@explore\(.*?"def ', text, flags=re.S)
    )


class Runs:
    """One folder per notebook, holding the executed copy and the files that it recorded."""

    def __init__(self, source: Path, cache: Path, draft: bool = False) -> None:
        self._source, self._cache, self._draft = source, cache, draft

    def _folder(self, name: str) -> Path:
        """Where the runs with this version of the package and this kind of grid belong."""
        return self._cache / name / (package_digest(_PACKAGE) + "-draft" * self._draft)

    def _due(self, name: str, text: bytes) -> Path:
        folder = self._folder(name)
        return folder / f"{hashlib.sha256(folder.name.encode() + text).hexdigest()[:16]}.json"

    def _text(self, name: str) -> bytes:
        return (self._source / f"{name}.ipynb").read_bytes()

    def notebook(self, name: str) -> Path:
        """The latest executed copy; its name changes with each new run."""
        return next(self._folder(name).glob("*.json"))

    def files(self, name: str) -> list[Path]:
        """The recorded states, pictures and clips."""
        return reuse.files(self._folder(name))

    def stale(self, names: list[str]) -> list[str]:
        """Those that have no current run, the longest first, so that no core idles at the end."""
        texts = {name: self._text(name) for name in names}
        due = [name for name in names if not self._due(name, texts[name]).exists()]
        return sorted(due, key=lambda name: -_effort(texts[name]))

    def refresh(self, names: list[str]) -> None:
        """Run every notebook that has no current run, and report all that fail."""
        stale = self.stale(names)
        print(f"\nRunning {len(stale)} of {len(names)} notebooks", flush=True)
        failures = []
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as workers:
            jobs = {workers.submit(self._run, name): name for name in stale}
            for done, job in enumerate(as_completed(jobs), 1):
                if error := job.exception():
                    failures.append(f"{jobs[job]}: {error}")
                outcome = "FAILED" if error else job.result()
                print(f"[{done}/{len(stale)}] {jobs[job]}: {outcome}", flush=True)
        if failures:
            from sphinx.errors import SphinxError

            raise SphinxError("\n\n".join(failures))

    def _run(self, name: str) -> str:
        began = time.perf_counter()
        text = self._text(name)  # read once: it may be saved again while we run
        folder = self._folder(name)
        if not folder.exists():
            shutil.rmtree(folder.parent, ignore_errors=True)
        for earlier in folder.glob("*.json"):
            earlier.unlink()
        reuse.begin_run(folder)
        notebook = nbformat.reads(text.decode(), as_version=4)
        variables = {SITE_FOLDER_VARIABLE: str(folder.resolve()), DRAFT_VARIABLE: "1" * self._draft}
        # Jupyter makes an event loop for each thread, and never closes it.
        with contextlib.closing(ensure_event_loop()):
            variables[AUDIT_VARIABLE] = ""  # set when the tests build the site
        kernel.execute(notebook, (self._source / name).parent, variables)
        for cell in notebook.cells:
            if "remove-cell" in cell.metadata.get("tags", ()):
                continue
            for output in cell.get("outputs", ()):
                if output.get("name") == "stderr":
                    raise RuntimeError(f"a cell warned: {output.text}")
                if output.output_type == "error":
                    raise RuntimeError(f"{output.ename}: {output.evalue}")
                if "application/vnd.jupyter.widget-view+json" in output.get("data", ()):
                    raise RuntimeError(
                        "a widget would be dead on the site; tag its cell remove-cell"
                    )
        reuse.end_run(folder)
        nbformat.write(notebook, self._due(name, text))
        megabytes = sum(file.stat().st_size for file in self.files(name)) / 1e6
        return f"{time.perf_counter() - began:.0f} s, {megabytes:.1f} MB"
