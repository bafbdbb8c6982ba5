"""The JSON form of a filter. A file that one version wrote, every later version reads."""

import json
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, from_stages, is_product, stages_of
from dsplab._filter._factors import Expanded, Factor, Factored, Stage
from dsplab.fixedpoint import FixedFilter
from dsplab.fixedpoint._coefficients import in_words
from dsplab.fixedpoint._fixed_filter import arithmetic_of, from_words
from dsplab.fixedpoint._words import Arithmetic
from dsplab.structures._forms import HIGHEST_FACTORED_ORDER, HIGHEST_ORDER, STRUCTURES
from dsplab.structures._layout import FORMS, SECTION_FORMS, Block, Layout, block, fold
from dsplab.structures._realization import layout_of

FORMAT, VERSION = "dsplab filter", 1
MOST_BYTES = 1 << 26
_FIELDS = {"ba": ("b", "a"), "sos": ("sos",), "zpk": ("z", "p", "k")}
_SETTINGS = ("bits", "coefficient_bits", "accumulator_bits", "rounding", "overflow")


def _plain(values: ArrayLike) -> object:
    array = np.asarray(values)
    if np.iscomplexobj(array):
        return {"real": array.real.tolist(), "imag": array.imag.tolist()}
    return array.tolist()


def _plain_factor(factor: Factor) -> dict[str, Any]:
    if isinstance(factor, Expanded):
        return {"coefficients": _plain(factor.coefficients)}
    return {"roots": _plain(factor.given), "gain": _plain(factor.gain), "delay": factor.delay}


def _described(h: Filter | FixedFilter) -> dict[str, Any]:
    if isinstance(h, FixedFilter):
        return {
            "fs": h.fs,
            "form": "fixed",
            "structure": h.structure,
            **{key: getattr(arithmetic_of(h), key) for key in _SETTINGS},
            "series": [{"form": e.form, "b": e.b, "a": e.a} for e in layout_of(h).series],
            "branches": [{"form": e.form, "b": e.b, "a": e.a} for e in layout_of(h).branches],
        }
    if is_product(h):
        stages = [{"b": _plain_factor(b), "a": _plain_factor(a)} for b, a in stages_of(h)]
        return {"fs": h.fs, "form": "product", "stages": stages}
    given = [h.sos] if h.form == "sos" else getattr(h, h.form)
    fields = zip(_FIELDS[h.form], map(_plain, given), strict=True)
    return {"fs": h.fs, "form": h.form, **dict(fields)}


def dumps(h: Filter | FixedFilter, name: str) -> str:
    """One field to a line."""
    fields = {"format": FORMAT, "version": VERSION, "name": name, **_described(h)}
    lines = (f'  "{key}": {json.dumps(value, allow_nan=False)}' for key, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _field(record: Any, key: str) -> object:
    if not isinstance(record, dict) or key not in record:
        raise ValueError(f"the field {key!r} is missing")
    return record[key]


def _choice(record: Any, key: str, options: Collection[str]) -> str:
    return str(check.one_of(key, _field(record, key), options))


def _records(record: Any, key: str, least: int) -> list[Any]:
    found = _field(record, key)
    if not isinstance(found, list) or not least <= len(found) <= HIGHEST_FACTORED_ORDER + 1:
        raise ValueError(f"{key} must be a list of {least} to {HIGHEST_FACTORED_ORDER + 1} entries")
    return found


def _numbers(record: Any, key: str) -> Array:
    found = _field(record, key)
    if not isinstance(found, dict):
        return check.array(key, found, allow_empty=True)
    real, imag = (check.array(key, _field(found, p), allow_empty=True) for p in ("real", "imag"))
    if real.shape != imag.shape:
        raise ValueError(f"the real and imaginary parts of {key} differ in length")
    values = real.astype(complex)
    values.imag = imag
    return values


def _stage(record: Any, fs: float) -> Stage:
    """Through the public constructors' checks, then exactly as it was stored."""
    top, bottom = _field(record, "b"), _field(record, "a")
    if isinstance(top, dict) and "coefficients" in top:
        b, a = (_numbers(side, "coefficients") for side in (top, bottom))
        return stages_of(Filter.from_ba(b, a, fs=fs))[0]
    zeros, poles = (
        check.vector("roots", _numbers(side, "roots"), allow_complex=True, allow_empty=True) + 0j
        for side in (top, bottom)
    )
    gain = check.array("gain", _numbers(top, "gain"), ndim=(0,), allow_complex=True).item()
    delay = check.integer("delay", _field(top, "delay"), 0, HIGHEST_ORDER)
    return Factored(zeros, gain, delay), Factored(poles)


def _block(record: Any) -> Block:
    form = _choice(record, "form", FORMS)
    made = block(form, *(check.vector(side, _field(record, side)) for side in "ba"))
    check.integer("the order of a section", made.order, 0, HIGHEST_ORDER + 1)
    if made.a[0] != 1 or (form not in SECTION_FORMS and len(made.a) > 1):
        raise ValueError(f"a must start with 1, and be only that unless form is in {SECTION_FORMS}")
    first, sign = fold(made.b)
    if form == "folded" and made.b[first:] != tuple(sign * tap for tap in made.b[first:][::-1]):
        raise ValueError("b of a folded section must be symmetric or antisymmetric")
    return made


def _fixed(record: Any, fs: float) -> FixedFilter:
    arithmetic = Arithmetic.checked(*(_field(record, key) for key in _SETTINGS))
    series = tuple(map(_block, _records(record, "series", 0)))
    layout = Layout(series, tuple(map(_block, _records(record, "branches", int(not series)))))
    structure = _choice(record, "structure", STRUCTURES)
    if structure == "cascade" and not layout.is_biquad_cascade:
        raise ValueError("a cascade must have only sections of order 2 or less, in series")
    most = HIGHEST_ORDER if len(layout.blocks) == 1 else 2 * HIGHEST_FACTORED_ORDER + 2
    check.integer("the total order", sum(each.order for each in layout.blocks), 0, most)
    if in_words(layout, arithmetic.coefficient_bits) != layout:
        raise ValueError(f"the coefficients are not words of {arithmetic.coefficient_bits} bits")
    return from_words(layout, structure, fs, arithmetic)


def _made(record: Any) -> Filter | FixedFilter:
    fs = check.positive("fs", _field(record, "fs"))
    form = _choice(record, "form", (*_FIELDS, "product", "fixed"))
    if form == "fixed":
        return _fixed(record, fs)
    if form == "product":
        return from_stages([_stage(s, fs) for s in _records(record, "stages", 1)], fs)
    make = getattr(Filter, f"from_{form}")
    return make(*(_numbers(record, key) for key in _FIELDS[form]), fs=fs)


def loads(text: str | bytes) -> Filter | FixedFilter:
    """The filter that `dumps` wrote."""
    if not isinstance(text, str | bytes) or len(text) > MOST_BYTES:
        raise ValueError(f"a filter's JSON must be text of at most {MOST_BYTES >> 20} MB")
    try:
        record = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"this is not a filter saved as JSON by dsplab: {error}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f'this JSON is not a filter saved by dsplab: "format" must be "{FORMAT}"')
    version = record.get("version")
    if isinstance(version, int) and version > VERSION:
        raise ValueError(
            f"this filter file has version {version}, and this dsplab reads up to version "
            f"{VERSION}; upgrade dsplab"
        )
    try:
        check.integer("version", version, 1, VERSION)
        return _made(record)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"this filter file is damaged: {error}") from None
