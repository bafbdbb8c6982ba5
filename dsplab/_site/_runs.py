"""Notebook runs for the site: side by side, and only for what changed."""

import functools
import hashlib
import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path

import nbformat

from dsplab._notebook import kernel
from dsplab._notebook.display import SITE_FOLDER_VARIABLE

_PACKAGE = Path(__file__).parent.parent
_BROWSER_ONLY = (".js", ".css")


@functools.cache
def _package_digest() -> bytes:
    """Changes with anything that could change a recorded number."""
    digest = hashlib.sha256(" ".join(map(version, ("numpy", "scipy", "matplotlib"))).encode())
    for path in sorted(_PACKAGE.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts and path.suffix not in _BROWSER_ONLY:
            digest.update(path.read_bytes())
    return digest.digest()


class Runs:
    """One folder per notebook, holding the executed copy and the files that it recorded."""

    def __init__(self, source: Path, cache: Path) -> None:
        self._source, self._cache = source, cache

    def _due(self, name: str, text: bytes) -> Path:
        """Where the run of this text with this version of the package belongs."""
        fingerprint = hashlib.sha256(_package_digest() + text).hexdigest()[:16]
        return self._cache / name / f"{fingerprint}.json"

    def _text(self, name: str) -> bytes:
        return (self._source / f"{name}.ipynb").read_bytes()

    def notebook(self, name: str) -> Path:
        """The latest executed copy; its name changes with each new run."""
        return next((self._cache / name).glob("*.json"))

    def files(self, name: str) -> list[Path]:
        """The recorded states, pictures and clips."""
        return list((self._cache / name / "files").iterdir())

    def refresh(self, names: list[str]) -> None:
        """Run every notebook that has no current run, and report all that fail."""
        stale = [name for name in names if not self._due(name, self._text(name)).exists()]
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
        result = self._due(name, text)
        files = result.parent / "files"
        shutil.rmtree(result.parent, ignore_errors=True)
        files.mkdir(parents=True)
        notebook = nbformat.reads(text.decode(), as_version=4)
        folder = (self._source / name).parent
        kernel.execute(notebook, folder, {SITE_FOLDER_VARIABLE: str(files.resolve())})
        for cell in notebook.cells:
            if "remove-cell" in cell.metadata.get("tags", ()):
                continue
            for output in cell.get("outputs", ()):
                if output.get("name") == "stderr":
                    raise RuntimeError(f"a cell warned: {output.text}")
                if "application/vnd.jupyter.widget-view+json" in output.get("data", ()):
                    raise RuntimeError(
                        "a widget would be dead on the site; tag its cell remove-cell"
                    )
        nbformat.write(notebook, result)
        megabytes = sum(file.stat().st_size for file in files.iterdir()) / 1e6
        return f"{time.perf_counter() - began:.0f} s, {megabytes:.1f} MB"
