"""Print the benchmarks. Run them on an idle machine."""

import argparse
import statistics
import subprocess
import sys

from benchmarks import design, effects, fixedpoint, multirate, notebooks, opening, paint
from benchmarks.race import USUAL_FRAMES
from tools.site import ROOT

_IMPORT_TIMER = """
import time
began = time.perf_counter()
import numpy, scipy.signal
between = time.perf_counter()
{}
print((time.perf_counter() - between) / (between - began))
"""


def imports() -> None:
    print("Import time, as a share of importing numpy and scipy.signal just before (median of 5)")
    for statement in ("import dsplab", "from dsplab import *"):
        command = [sys.executable, "-c", _IMPORT_TIMER.format(statement)]
        shares = [float(subprocess.check_output(command)) for _ in range(5)]
        print(f"  {statement}: {statistics.median(shares):.1%}")


def kernels() -> None:
    print(f"Speed relative to the peer, at {USUAL_FRAMES:,} frames and at ten times that;")
    print("then our time and peak memory at ten times, relative to ours at the usual length")
    for module in (fixedpoint, effects, multirate):
        for usual, long in zip(
            module.races(USUAL_FRAMES), module.races(10 * USUAL_FRAMES), strict=True
        ):
            (ours, theirs), (ours_long, theirs_long) = usual.seconds(), long.seconds()
            memory, (memory_long, their_memory) = usual.peak_bytes()[0], long.peak_bytes()
            print(
                f"  {usual.job} / {usual.peer}\n"
                f"    speed {theirs / ours:.2f}, {theirs_long / ours_long:.2f}; "
                f"time ×{ours_long / ours:.1f}; memory ×{memory_long / memory:.1f} "
                f"({memory_long / 1e6:.0f} MB, peer {their_memory / 1e6:.0f} MB)",
                flush=True,
            )
    for race in design.races(USUAL_FRAMES):
        ours, theirs = race.seconds()
        print(f"  {race.job} / {race.peer}\n    speed {theirs / ours:.3f} ({1000 * ours:.1f} ms)")


def site() -> None:
    if (built := ROOT / "_build" / "html").is_dir():
        paint.report_site(built)
    else:
        print("The site is not built; run: python3 run.py site")


def main() -> None:
    parts = {"paint": paint.report, "site": site, "imports": imports, "kernels": kernels}
    parts |= {"notebooks": notebooks.report, "opening": opening.report}
    parser = argparse.ArgumentParser(prog="run.py bench", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; default: all")
    for name in parser.parse_args().parts or parts:
        if name not in parts:
            parser.error(f"{name!r} is not one of {', '.join(parts)}")
        parts[name]()
        print()


if __name__ == "__main__":
    main()
