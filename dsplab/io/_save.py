"""Writing signals."""

import io
import os
import re
from pathlib import Path

import numpy as np

from dsplab import _checks as check
from dsplab._levels import db
from dsplab._signal import Signal, signal_argument

_FORMATS = {".wav": "WAV", ".flac": "FLAC", ".aiff": "AIFF", ".aif": "AIFF", ".csv": "CSV"}
_ON_WINDOWS = os.name == "nt"
# Writing to a device, or to the hidden stream that a colon names, succeeds and leaves no file.
_NOT_A_WINDOWS_FILE = re.compile(
    r'[<>:"|?*\0-\x1f]|^(con|prn|aux|nul|(com|lpt)[1-9]) *(\.|$)', re.I
)


def _table(x: Signal) -> bytes:
    names = ["value"] if x.channels == 1 else [f"channel {k + 1}" for k in range(x.channels)]
    rows = np.column_stack([x.times, x.samples]).tolist()
    lines = [",".join(["time (s)", *names]), *(",".join(map(repr, row)) for row in rows), ""]
    return "\n".join(lines).encode()


def _audio(x: Signal, container: str, bits: int | str, clip: bool) -> bytes:
    import soundfile

    if x.fs != round(x.fs):
        raise ValueError(f"audio files need a whole-number rate, not fs={x.fs!r}; save as .csv")
    if bits == "float":
        data, subtype = x.samples, "DOUBLE" if np.abs(x.samples).max() > 1e38 else "FLOAT"
    else:
        if (over := np.abs(x.samples) > 1).any() and not clip:
            peak = np.abs(x.samples).max()
            shown = f"{peak:.4g}" if peak > 1.001 else repr(float(peak))
            raise ValueError(
                f"{over.sum()} samples would clip: the peak is {shown}, {db(peak):.1f} dB over "
                'full scale. Scale the signal down, save a WAV with bits="float", or give clip=True'
            )
        full = 2 ** (int(bits) - 1)
        codes = np.clip(np.rint(np.clip(x.samples, -1, 1) * full), -full, full - 1)
        data, subtype = codes.astype(np.int32) << (32 - int(bits)), f"PCM_{bits}"
    file = io.BytesIO()
    try:
        soundfile.write(file, data, round(x.fs), subtype=subtype, format=container)
    except (soundfile.LibsndfileError, ValueError, OverflowError):
        raise ValueError(f"{container} cannot hold {x!r} with bits={bits!r}; try .wav") from None
    return file.getvalue()


def encode(x: Signal, suffix: str, bits: int | str = 24, clip: bool = False) -> bytes:
    """The bytes that `save` would write."""
    signal_argument(x)
    container = _FORMATS[check.one_of("the file's ending", suffix.lower(), _FORMATS)]
    check.one_of("bits", bits, (16, 24, 32, "float"))
    return _table(x) if container == "CSV" else _audio(x, container, bits, clip)


def file_argument(path: object) -> Path:
    """The argument `path`, checked to be a file's name."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(
            f"path, the first argument, must be a file's name, not {type(path).__name__}"
        )
    return Path(path).expanduser()


def write_file(file: Path, data: bytes, overwrite: bool) -> None:
    """Write `data`, replacing an existing file only if asked to."""
    if _ON_WINDOWS and _NOT_A_WINDOWS_FILE.search(file.name):
        raise ValueError(
            f'Windows cannot have a file called {file.name!r}: avoid < > : " | ? * and the names '
            "of devices, such as CON, AUX, NUL and COM1"
        )
    try:
        with file.open("wb" if overwrite else "xb") as stream:
            stream.write(data)
    except FileExistsError:
        raise ValueError(f"{file} exists already; give overwrite=True to replace it") from None


def save(
    path: str | os.PathLike[str],
    x: Signal,
    *,
    bits: int | str = 24,
    clip: bool = False,
    overwrite: bool = False,
) -> None:
    """Write `x` as .wav, .flac, .aiff or .csv, without rescaling it.

    Parameters
    ----------
    path
        The file, whose ending chooses the format.
    x
        The signal. Audio needs a whole-number rate.
    bits
        16, 24, 32 or "float", for audio. A table keeps every digit.
    clip
        Clip samples beyond ±1, which in an integer format are otherwise an error.
    overwrite
        Replace an existing file, which is otherwise an error.

    See Also
    --------
    scipy.io.wavfile.write : WAV only, in the format of the array's type.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from dsplab import Signal
    >>> from dsplab.io import load, save
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "take.wav")
    ...     save(file, Signal([0.5, 0.1], 8000), bits=16)
    ...     print(load(file).samples.round(6).tolist())
    [0.5, 0.100006]
    """
    file = file_argument(path)
    write_file(file, encode(x, file.suffix, bits, clip), overwrite)
