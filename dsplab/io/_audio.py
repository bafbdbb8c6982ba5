"""Audio files."""

import io
import struct
from pathlib import Path
from typing import Any

from dsplab import _checks as check
from dsplab._signal import Signal
from dsplab.io import _limits
from dsplab.io._arrays import pick_channels
from dsplab.io._timing import agreed_rate

_UNKNOWN_SIZE = 0x7FFF0000  # recorders that cannot seek write some size above this, or zero
_MAX_CHUNKS = 1000


def _mended_wav(path: Path) -> Path | io.BytesIO:
    """The file itself, or a copy with the sizes that a streaming recorder left unwritten."""
    total = path.stat().st_size
    with path.open("rb") as file:
        if file.read(4) != b"RIFF":
            return path
        start = 12
        for _ in range(_MAX_CHUNKS):
            file.seek(start)
            if len(header := file.read(8)) < 8:
                return path
            name, size = struct.unpack("<4sI", header)
            start += 8
            if name == b"data":
                break
            start += size + size % 2
        else:
            return path
        present = total - start
        if 0 < size <= present or (size == 0 and file.read(4) in (b"LIST", b"id3 ")):
            return path
    if 0 < size < _UNKNOWN_SIZE:
        message = f"{path.name} is cut short: it has {present} of the {size} bytes that it declares"
        check.warn(message)
    mended = io.BytesIO(path.read_bytes())
    for place, value in ((4, total - 8), (start - 4, present)):
        mended.seek(place)
        mended.write(struct.pack("<I", value))
    mended.seek(0)
    return mended


def read(path: Path, fs: float | None, wanted: list[Any] | None) -> Signal:
    """The samples, with integer formats on a full scale of ±1."""
    import soundfile

    try:
        with soundfile.SoundFile(_mended_wav(path)) as file:
            if file.frames >= 2**62:
                raise ValueError("its length is not recorded, so it is probably cut short")
            _limits.check_values(file.frames * file.channels)
            samples, rate = file.read(file.frames), file.samplerate
    except soundfile.LibsndfileError as error:
        reason = error.error_string.rstrip(".")
        raise ValueError(f"it is damaged, or not WAV, FLAC, OGG, MP3 or AIFF ({reason})") from None
    if not len(samples):
        raise ValueError("it holds no samples")
    return Signal(pick_channels(samples, wanted), agreed_rate(rate, fs))
