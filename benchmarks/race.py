"""One of our kernels against a peer's, on the same input."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

USUAL_FRAMES = 480_000  # ten seconds of audio
_ROUNDS = 7


@dataclass(frozen=True)
class Race:
    """Two calls that do the same job. A module's ``races(frames)`` yields these."""

    job: str
    ours: Callable[[], Any]
    peer: str
    theirs: Callable[[], Any]

    def seconds(self) -> tuple[float, float]:
        """The best processor time of each, taking turns after a first call that compiles."""
        best = [float("inf")] * 2
        for _ in range(_ROUNDS + 1):
            for side, call in enumerate((self.ours, self.theirs)):
                began = time.process_time()
                call()
                best[side] = min(best[side], time.process_time() - began)
        return best[0], best[1]

    def peak_bytes(self) -> tuple[int, int]:
        """The most memory that each allocates through Python and NumPy."""
        peaks = []
        for call in (self.ours, self.theirs):
            tracemalloc.start()
            call()
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        return peaks[0], peaks[1]
