"""From opening a notebook in JupyterLab to its first figure."""

import statistics
import tempfile
import time
from pathlib import Path

from tools import chromium, jupyterlab
from tools.contents import reading_order

_LIVE = ".dsplab-explorer .dsp-marks, .dsplab-still :is(.dsp-marks, .dsp-play), .dsplab-plot"


def report() -> None:
    """The start page and each chapter's first notebook, each in a new kernel."""
    firsts = {page.part: page.name for page in reversed(reading_order())}
    names = [name for part, name in reversed(firsts.items()) if not part or part[0].isdigit()]
    print("Seconds from a notebook's text appearing to its first live figure or sound")
    times = []
    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyterlab.serve(Path(scratch)) as lab,
        chromium.launch() as browser,
    ):
        for name in names:
            page = browser.new_page(viewport={"width": 1300, "height": 900})
            lab.open(page, name)
            began = time.perf_counter()
            page.locator(_LIVE).first.wait_for(state="attached")
            times.append(time.perf_counter() - began)
            print(f"  {name:40}{times[-1]:5.1f}", flush=True)
            lab.close(page)
    print(f"median {statistics.median(times):.1f} s, slowest {max(times):.1f} s")
