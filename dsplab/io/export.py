"""Filters as text for other tools: C, Python, MATLAB or Octave, CSV and JSON.

Everything takes a `Filter` or a `FixedFilter`. Except in C, coefficients follow SciPy's
conventions and are written with every digit; those of a `FixedFilter` are its rounded values.
"""

import os
import re
import unicodedata

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab.fixedpoint import FixedFilter
from dsplab.io import _cmsis, _filter_json, _listings
from dsplab.io._chip import PRECISIONS
from dsplab.io._save import file_argument, write_file

__all__ = ["as_text", "load_filter", "save_filter"]

_ENDINGS = {"c": ".h", "python": ".py", "matlab": ".m", "csv": ".csv", "json": ".json"}

_LONGEST_NAME = 40  # with a suffix, still within the 63 characters that C and MATLAB compare
_WRITERS = {
    "python": _listings.python,
    "matlab": _listings.matlab,
    "csv": _listings.csv,
    "json": _filter_json.dumps,
}


def _identifier(name: str) -> str:
    """The only form in which a name is ever written, so that no format needs to escape it."""
    if not isinstance(name, str):
        raise ValueError(f"name must be text, not {name!r:.60}")
    letters = unicodedata.normalize("NFKD", name)
    words = re.findall("[A-Za-z0-9]+", "".join(c for c in letters if not unicodedata.combining(c)))
    if not words or words[0][0].isdigit():
        words.insert(0, "filter")
    return "_".join(words)[:_LONGEST_NAME].rstrip("_")


def as_text(
    h: Filter | FixedFilter, format: str, *, name: str = "filter", precision: str | None = None
) -> str:
    """`h` as the text of a file.

    - ``"c"``: a header for CMSIS-DSP, with its signs, layout and post-shift, and the calls to
      make. A `FixedFilter` must be an FIR delay line or a cascade of biquads.
    - ``"python"``, ``"matlab"``: assignments to ``name_fs`` and either ``name_sos`` or ``name_b``
      and ``name_a``. Other structures of a `FixedFilter` list each section and branch.
    - ``"csv"``: a comment line, a line of headings, then a row for each tap or section.
    - ``"json"``: all that `load_filter` needs to make the same filter again.

    Coefficients that were rounded or converted are measured against the design, and the opening
    comment gives the figures. A warning says when they make a different filter, and names a form
    that passes. The limits are wider for a `FixedFilter` as it is, and for Q15:

    =========================================  ========  ===========
    A different filter has                     Usually   Short words
    =========================================  ========  ===========
    its gain changed by over                   0.1 dB    0.5 dB
    its passband ripple doubled, and grown by  0.02 dB   0.1 dB
    a stopband raised by over                  1 dB      6 dB
    an error in a run of passband tones above  -40 dB    -20 dB
    =========================================  ========  ===========

    Attenuation beyond 120 dB, or 30 dB in a notch, is not missed.

    Parameters
    ----------
    h
        A `Filter` or a `FixedFilter`.
    format
        "c", "python", "matlab", "csv" or "json".
    name
        The stem of every identifier. It is reduced to at most 40 letters, digits and underscores.
    precision
        For "c" only: "f32", "f64", "q15", "q31", or "q31_32x64", the Q31 cascade whose feedback
        keeps 64 bits. The design is rounded afresh to it, even that of a `FixedFilter`. By
        default a `Filter` becomes f32, or f64 if f32 would overflow or be unstable; and a
        `FixedFilter` keeps its coefficients, in Q15 or, above 16 bits, Q31.

    Returns
    -------
    str
        The contents of the file.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.io.export import as_text
    >>> h = Filter.from_ba([0.5, 0.25], fs=8000)
    >>> print(as_text(h, "csv", name="smoother"))
    # smoother: FIR filter of order 1 at fs = 8000. Exported by dsplab.
    b,a
    0.5,1.0
    0.25,0.0
    >>> print(as_text(h, "c", precision="q31").splitlines()[-4])
        536870912, 1073741824, 0, 0,
    """
    if not isinstance(h, Filter | FixedFilter):
        raise ValueError(
            f"h must be a Filter, such as Filter.from_ba(taps), or a FixedFilter, not {h!r:.60}"
        )
    check.one_of("precision", precision, (None, *PRECISIONS))
    if check.one_of("format", format, _ENDINGS) == "c":
        return _cmsis.header(h, _identifier(name), precision)
    if precision is not None:
        raise ValueError(f'precision belongs to the format "c"; "{format}" keeps every digit')
    return _WRITERS[format](h, _identifier(name))


def save_filter(
    path: str | os.PathLike[str],
    h: Filter | FixedFilter,
    *,
    name: str | None = None,
    overwrite: bool = False,
    precision: str | None = None,
) -> None:
    """Write `h` in the format that the ending of `path` names.

    Parameters
    ----------
    path
        The file. It ends in .h, .py, .m, .csv or .json, for the formats of `as_text`.
    h
        A `Filter` or a `FixedFilter`.
    name
        As in `as_text`; by default the file's own.
    overwrite
        Replace an existing file, which is otherwise an error.
    precision
        As in `as_text`, for .h only.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from dsplab import Filter
    >>> from dsplab.io.export import save_filter
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "leak.h")
    ...     save_filter(file, Filter.from_ba(0.5, [1, -0.5]), precision="f64")
    ...     print(*file.read_text().splitlines()[-5:-2])
    static const double leak_coeffs[5] = { 0.5, 0.0, 0.0, 0.5, 0.0, };
    """
    file, formats = file_argument(path), {ending: key for key, ending in _ENDINGS.items()}
    format = formats[check.one_of("the file's ending", file.suffix.lower(), formats)]
    text = as_text(h, format, name=file.stem if name is None else name, precision=precision)
    write_file(file, text.encode(), overwrite)


def load_filter(path: str | os.PathLike[str]) -> Filter | FixedFilter:
    """The filter in a JSON file from `save_filter`, exactly as it was saved.

    Parameters
    ----------
    path
        A .json file of up to 64 MB.

    Returns
    -------
    Filter or FixedFilter
        Whichever was saved.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from dsplab import Filter
    >>> from dsplab.io.export import load_filter, save_filter
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "h.json")
    ...     save_filter(file, Filter.from_ba([0.1, 0.2], fs=8000))
    ...     h = load_filter(file)
    >>> h.ba[0].tolist(), h.fs
    ([0.1, 0.2], 8000.0)
    """
    with file_argument(path).open("rb") as stream:
        return _filter_json.loads(stream.read(_filter_json.MOST_BYTES + 1))
