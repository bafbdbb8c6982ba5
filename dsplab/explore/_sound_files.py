"""Samples as files of the site. static/sources.js is the other end.

Each file is a script, because a page opened from disk may load nothing else that it can read.
It is named by its content, so that explorers and pages share it.
"""

import base64
import hashlib
import math
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np

from dsplab._signal import Signal
from dsplab.explore import _sound

_LABELLED_RATE = 48_000  # the browser decodes at this rate too, and so resamples nothing
_FEW_VALUES = 256


class Precision(IntEnum):
    """How closely a signal must be kept, by what becomes of it."""

    PLAYED = 0  # 16 bits of full scale, or more for a faint sound
    PROCESSED = 1  # 24 bits of its own peak
    QUANTIZED = 2  # every bit


def save(signal: Signal, precision: Precision, folder: Path) -> tuple[dict[str, Any], int]:
    """Write a signal; returns what the browser needs to read it, and the bytes of its samples."""
    samples = signal.samples
    peak = float(np.abs(samples).max())
    if precision == Precision.PLAYED:
        step = 2.0 ** (1 - _sound.bits_for(peak) + max(math.frexp(peak)[1] - 1, 0))
        samples = np.rint(samples / step) * step
    scale = 2.0 ** max(math.frexp(np.abs(samples).max())[1], -900)
    codes = np.minimum(np.rint(samples / scale * 2**23), 2**23 - 1)
    loses = precision == Precision.QUANTIZED and (codes / 2**23 * scale != samples).any()
    if loses or samples.size <= _FEW_VALUES:
        data, scale = samples.T.astype("<f8").tobytes(), 0
    else:
        # Always as 24 bits, which browsers decode exactly; FLAC spends nothing on the unused ones.
        data = _sound.flac(codes, 24, _LABELLED_RATE)
    script = b'dsplabSound(document.currentScript,"' + base64.b64encode(data) + b'");\n'
    name = hashlib.sha256(script).hexdigest()[:16] + ".sound.js"
    (folder / name).write_bytes(script)
    return {"file": name, "fs": signal.fs, "frames": len(signal), "scale": scale}, len(data)
