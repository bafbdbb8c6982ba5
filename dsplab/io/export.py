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
    """`h` in this `format`. `name` is reduced to at most 40 letters, digits and underscores.

    - ``"c"``: a header for CMSIS-DSP, with its signs, layout and post-shift, and the calls to
      make. A `Filter` becomes floats; a `FixedFilter` becomes Q15, or Q31 above 16 bits, and must
      be an FIR delay line or a cascade of biquads.
    - ``"python"``, ``"matlab"``: assignments to ``name_fs`` and either ``name_sos`` or ``name_b``
      and ``name_a``. Other structures of a `FixedFilter` list each section and branch.
    - ``"csv"``: a comment line, a line of headings, then a row for each tap or section.
    - ``"json"``: all that `load_filter` needs to make the same filter again.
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
    """Write `h` in the format that the ending of `path` names; `name` defaults to the file's.

    The endings are .h, .py, .m, .csv and .json, for the formats of `as_text`. An existing file is
    an error unless `overwrite` is set.
    """
    file, formats = file_argument(path), {ending: key for key, ending in _ENDINGS.items()}
    format = formats[check.one_of("the file's ending", file.suffix.lower(), formats)]
    text = as_text(h, format, name=file.stem if name is None else name, precision=precision)
    write_file(file, text.encode(), overwrite)


def load_filter(path: str | os.PathLike[str]) -> Filter | FixedFilter:
    """The filter in a JSON file of up to 64 MB from `save_filter`, exactly as it was saved."""
    with file_argument(path).open("rb") as stream:
        return _filter_json.loads(stream.read(_filter_json.MOST_BYTES + 1))
