"""A loudspeaker that tests can listen to: a private PulseAudio server, with no sound card.

Without some device, Firefox never starts an AudioContext's clock.
"""

import contextlib
import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from dsplab._checks import Array

RATE = 48_000
_PATIENCE_SECONDS = 60


def is_installed() -> bool:
    """Whether the server and its recorder are on the PATH."""
    return all(map(shutil.which, ("pulseaudio", "parec")))


@contextlib.contextmanager
def _running(command: list[str], folder: Path, output: Path) -> Iterator[None]:
    own = ("HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "PULSE_RUNTIME_PATH", "PULSE_STATE_PATH")
    variables = {**os.environ, **dict.fromkeys(own, str(folder))}
    with output.open("wb") as out, (folder / "log").open("ab") as log:
        process = subprocess.Popen(command, env=variables, stdout=out, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        process.wait()


def _wait(ready: Callable[[], object], folder: Path) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not ready():
        if time.monotonic() > deadline:
            raise TimeoutError(f"PulseAudio is silent:\n{(folder / 'log').read_text()}")
        time.sleep(0.05)


class Loudspeaker:
    """A program started with `variables` plays into it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.variables = {"PULSE_SERVER": f"unix:{folder / 'socket'}"}

    def record(self, play: Callable[[], object]) -> Array:
        """What is heard, in mono at `RATE`, until a little after `play` returns."""
        file, server = self._folder / "heard", self.variables["PULSE_SERVER"]
        form = ["--format=float32le", "--channels=1", f"--rate={RATE}", "--latency-msec=50"]
        with _running(["parec", "-s", server, "-d", "null.monitor", *form], self._folder, file):
            _wait(lambda: file.stat().st_size, self._folder)
            play()
            enough = file.stat().st_size + 4 * RATE // 2
            _wait(lambda: file.stat().st_size > enough, self._folder)
        return np.fromfile(file, "<f4").astype(float)


@contextlib.contextmanager
def start(folder: Path) -> Iterator[Loudspeaker]:
    """Run the server on a socket in `folder`, whose path must be short and have no spaces."""
    command = [
        *("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no"),
        *("--realtime=no", "--high-priority=no"),
        f"--load=module-null-sink rate={RATE} format=float32le norewinds=1",
        f"--load=module-native-protocol-unix auth-anonymous=1 socket={folder / 'socket'}",
    ]
    with _running(command, folder, folder / "output"):
        _wait((folder / "socket").exists, folder)
        yield Loudspeaker(folder)
