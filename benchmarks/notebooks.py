"""Every notebook run top to bottom, and every explorer's time for a move."""

import json
import statistics
import tempfile
from datetime import datetime
from pathlib import Path

import nbformat

from dsplab._notebook import kernel
from dsplab._notebook.display import AUDIT_VARIABLE
from dsplab.explore._sweep import TIMINGS_VARIABLE
from tools.notebook import AUDIT_CELL
from tools.site import ROOT

_NOW = "print(__import__('datetime').datetime.now().isoformat())"


def _measure(path: Path, log: Path) -> float:
    """Seconds from the first cell to the last; the sweep that follows writes to `log`."""
    notebook, cell = nbformat.read(path, as_version=4), nbformat.v4.new_code_cell
    notebook.cells = [cell(_NOW), *notebook.cells, cell(_NOW), cell(AUDIT_CELL)]
    kernel.execute(notebook, path.parent, {AUDIT_VARIABLE: "1", TIMINGS_VARIABLE: str(log)})
    began, ended = (
        datetime.fromisoformat(notebook.cells[i].outputs[0].text.strip()) for i in (0, -2)
    )
    return (ended - began).total_seconds()


def report(pattern: str = "**/*") -> None:
    """One kernel at a time, so that nothing else is running."""
    runs, moves = {}, {}
    print(f"{'notebook / explorer':44}{'run (s)':>8}{'median (ms)':>13}{'worst (ms)':>12}")
    for path in sorted((ROOT / "book").glob(f"{pattern}.ipynb")):
        if ".ipynb_checkpoints" in path.parts:
            continue
        name = path.relative_to(ROOT / "book").with_suffix("").as_posix()
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder) / "timings"
            log.touch()
            runs[name] = _measure(path, log)
            print(f"{name:44}{runs[name]:8.1f}", flush=True)
            for line in map(json.loads, log.read_text(encoding="utf-8").splitlines()):
                median, worst = (
                    1000 * statistics.median(line["seconds"]),
                    1000 * max(line["seconds"]),
                )
                moves[f"{name}: {line['name']}"] = median, worst
                print(f"    {line['name']:48}{median:13.1f}{worst:12.1f}")
    medians = [median for median, _ in moves.values()]
    heaviest, longest = max(moves, key=lambda k: moves[k][1]), max(runs, key=runs.__getitem__)
    quick = sum(median < 25 for median in medians)
    print(f"{quick} of {len(moves)} explorers have a median under 25 ms")
    print(f"the typical one takes {statistics.median(medians):.1f} ms")
    print(f"worst state: {moves[heaviest][1]:.0f} ms ({heaviest})")
    print(f"notebooks: median {statistics.median(runs.values()):.1f} s, ", end="")
    print(f"longest {runs[longest]:.1f} s ({longest})")
