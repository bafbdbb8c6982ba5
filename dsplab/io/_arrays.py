"""NumPy and MATLAB files."""

import io
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal
from dsplab.io import _limits, _timing

_RATE_NAMES = ("fs", "sr", "rate", "samplerate", "sample_rate", "samplingrate", "sampling_rate")
_MAT_SECONDS = 120


def pick_channels(samples: Array, wanted: list[Any] | None) -> Array:
    """The wanted columns, or all; a single one comes back one-dimensional."""
    table = samples.reshape(len(samples), -1)
    if wanted is not None:
        table = table[:, [check.integer("column", c, 0, table.shape[1] - 1) for c in wanted]]
    return table[:, 0] if table.shape[1] == 1 else table


def _samples(name: str, values: Array, wanted: list[Any] | None) -> Array:
    samples = check.array(name, np.squeeze(values) if values.size > 1 else values, ndim=(1, 2))
    if samples.ndim == 2 and wanted is None:
        if samples.shape[1] > samples.shape[0]:
            raise ValueError(
                f"{name} has shape {samples.shape}, with more channels than frames; "
                "save its transpose, shaped (frames, channels)"
            )
        steps = np.diff(samples[:, 0])
        if len(steps) > 3 and steps[0] > 0 and np.allclose(steps, steps[0], rtol=1e-3, atol=0):
            raise ValueError(
                f"the first column of {name} looks like time; choose the signal with column=1"
            )
    return pick_channels(samples, wanted)


def read_npy(path: Path, fs: float | None, wanted: list[Any] | None) -> Signal:
    """An array, never unpickled."""
    try:
        # Mapping checks the header against the file's length, and reads nothing. The map is let go
        # at once, since Windows cannot delete or replace a mapped file.
        count = np.lib.format.open_memmap(path, mode="r").size
    except Exception as error:  # the header is parsed as Python, and fails in as many ways
        raise ValueError(f"it is not a .npy array of numbers ({error})") from None
    _limits.check_values(count)
    values = np.load(path, allow_pickle=False)
    return Signal(_samples("the array", values, wanted), _timing.agreed_rate(None, fs))


def _mat_variables(path: Path) -> dict[str, Array]:
    """The numeric variables, read in a child process: a damaged file can crash SciPy's reader."""
    command = [sys.executable, "-m", "dsplab.io._mat_reader", str(path)]
    settings = os.environ | {"PYTHONIOENCODING": "utf-8"}  # not the code page, on Windows
    try:
        child = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            env=settings,
            capture_output=True,
            timeout=_MAT_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ValueError(f"reading it took over {_MAT_SECONDS} s") from None
    if child.returncode:
        # A crash is a signal, or on Windows a large status; only status 1 comes with a reason.
        last_words = child.stderr.decode(errors="replace").strip().splitlines()[-1:]
        raise ValueError(last_words[0] if last_words and child.returncode == 1 else "it is damaged")
    with np.load(io.BytesIO(child.stdout)) as archive:
        return {name[1:]: archive[name] for name in archive.files}


def read_mat(path: Path, fs: float | None, wanted: list[Any] | None, unit: str | None) -> Signal:
    """The one array in the file, at the rate of a variable such as ``Fs`` or ``t``."""
    variables = _mat_variables(path)
    arrays = {name: value for name, value in variables.items() if value.size > 1}
    clocks = [name for name in arrays if _timing.is_time_heading(name) and len(arrays) > 1]
    names = [c for c in wanted or () if isinstance(c, str)]
    positions = [c for c in wanted or () if not isinstance(c, str)] or None
    chosen = names or [name for name in arrays if name not in clocks]
    if not arrays:
        raise ValueError("it holds no array of numbers outside a struct or cell")
    if set(chosen) - arrays.keys() or (not names and len(chosen) != 1):
        raise ValueError(f"which variable? Give column= as one of {', '.join(map(repr, arrays))}")
    parts = [_samples(name, arrays[name], positions) for name in chosen]
    if len({len(part) for part in parts}) > 1:
        raise ValueError(f"{' and '.join(chosen)} have different lengths")
    samples = pick_channels(np.column_stack(parts), None)

    for name, value in variables.items():
        if name.lower() in _RATE_NAMES and value.size == 1:
            return Signal(samples, _timing.agreed_rate(check.positive(name, value.item()), fs))
    for name in clocks:
        if name not in chosen and arrays[name].size == len(samples):
            times = check.vector(name, arrays[name].ravel())
            unit = unit or _timing.unit_in(name)
            return Signal(samples, _timing.rate_of(times, unit, fs, lambda i: f"sample {i}"))
    return Signal(samples, _timing.agreed_rate(None, fs))
