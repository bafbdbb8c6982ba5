"""Reading the reader's own files."""

import os
from collections.abc import Sequence

from dsplab import _checks as check
from dsplab._signal import Signal
from dsplab.io import _arrays, _audio, _limits, _table
from dsplab.io._save import file_argument
from dsplab.io._timing import SECONDS_PER_UNIT

_AUDIO_MARKS = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS", b"FORM", b"ID3")
_AUDIO_SUFFIXES = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".aif", ".aiff")


def load(
    path: str | os.PathLike[str],
    fs: float | None = None,
    *,
    column: int | str | Sequence[int | str] | None = None,
    time_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Signal:
    r"""Read a signal from audio (WAV, FLAC, OGG, MP3, AIFF), a text table, .npy or .mat.

    Audio comes on its own full scale of ±1; other values come exactly as stored. Where a file can
    be read in more than one way, a ValueError says which argument to give.

    Parameters
    ----------
    path
        The file. A table may have 50 MB, and other files 1 GB and ``2**27`` values.
    fs
        The rate in hertz, if the file has neither a rate nor a time column. If it has, the two
        must agree within 1%.
    column
        A name or a position from 0 (for .mat, a variable's name), or a list of them for several
        channels.
    time_unit
        The unit of the time column, such as "s" or "ms", if its heading does not say.
    decimal
        The decimal mark of a table: "." or ",".
    encoding
        The encoding of a table, such as "cp1251".

    Returns
    -------
    Signal
        Shaped ``(frames,)`` or ``(frames, channels)``.

    See Also
    --------
    scipy.io.wavfile.read : WAV only, and gives integers unscaled.
    numpy.loadtxt : Must be told a table's layout, and finds no rate.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from dsplab.io import load
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "log.csv")
    ...     _ = file.write_text("time (ms);volts\n0;1,5\n4;2,5\n8;2,0")
    ...     x = load(file)
    >>> x.fs, x.samples.tolist()
    (250.0, [1.5, 2.5, 2.0])
    """
    file = file_argument(path)
    fs = None if fs is None else check.positive("fs", fs)
    check.one_of("time_unit", time_unit, (None, *SECONDS_PER_UNIT))
    check.one_of("decimal", decimal, (None, ".", ","))
    wanted = (
        None if column is None else list(column) if isinstance(column, list | tuple) else [column]
    )
    try:
        if not file.is_file():
            raise ValueError("it is not a file" if file.exists() else "there is no such file")
        _limits.check_bytes(file.stat().st_size, _limits.FILE_BYTES)
        with file.open("rb") as stream:
            head = stream.read(16)
        suffix = file.suffix.lower()
        if not head:
            raise ValueError("the file is empty")
        if head.startswith(b"\x93NUMPY") or suffix == ".npy":
            return _arrays.read_npy(file, fs, wanted)
        if suffix == ".mat":
            return _arrays.read_mat(file, fs, wanted, time_unit)
        binary = b"\0" in head
        if suffix in _AUDIO_SUFFIXES or (binary and head.startswith(_AUDIO_MARKS)):
            return _audio.read(file, fs, wanted)
        if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise ValueError("it is a workbook or an archive; save the sheet as CSV, or unpack it")
        return _table.read(file, fs, wanted, time_unit, decimal, encoding)
    except (ValueError, OSError) as error:
        raise ValueError(f"cannot load {file.name}: {error}") from None
