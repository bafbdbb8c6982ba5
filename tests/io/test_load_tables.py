import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dsplab import load

VALUES = [0.5, -1.25, 2, 1500.5]
CLEAN = "time (s),volts\n0,0.5\n0.002,-1.25\n0.004,2\n0.006,1500.5\n"
GERMAN = "Zeit [µs];Spannung\n0;0,5\n2000;-1,25\n4000;2\n6000;1.500,5\n"


def with_times(heading, times):
    return heading + "".join(f"\n{t},{v}" for t, v in zip(times, VALUES, strict=True))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "x.csv"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load(path, **options)

    return read


SPELLINGS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces, decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "full-width digits": CLEAN.replace("\n0,", "\n０．０,"),
    "dash as a unit": with_times("n,t (ms),v\n-,-,V", ["0,0", "1,2", "2,4", "3,6"]),
    "padded": CLEAN.replace(",", " , "),
    "old Mac": CLEAN.replace("\n", "\r"),
    "title and blanks": "Run 7, bench 2\nSample Interval,0.002\n,\n"
    + CLEAN.replace("\n", "\r\n\r\n"),
    "comments and footer": "# logger\n# " + CLEAN + "End of data\n",
    "sep line": "sep=,\n" + CLEAN,
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "quoted": 't_ms,v\n"0","0,5"\n"2","−1,25"\n"4","2"\n"6","1 500,5"',
    "unit row": with_times("Time,Channel A\n(ms),(V)\n", [0, 2, 4, 6]),
    "scope": with_times("x-axis,1\nsecond,Volt", ["-4E-03", "-2E-03", "+0E+00", "+2E-03"]),
    "counter": with_times(",millis,v", ["0,10", "1,12", "2,14", "3,16"]),
    "notes": CLEAN.replace("\n", ",ok\n"),
    "epoch": with_times("time (s),v", [f"1700000000.00{k}" for k in (0, 2, 4, 6)]),
    "iso": with_times("when,v", [f"2026-03-01T10:00:00.00{k}+01:00" for k in (0, 2, 4, 6)]),
    "midnight": with_times("", ["23:59:59.996", "23:59:59.998", "00:00:00.000", "00:00:00.002"]),
    "date column": with_times(
        "date,time,v",
        ["1/2/2026,11:59:59.998 PM", *(f"2/2/2026,12:00:00.00{k} AM" for k in (0, 2, 4))],
    ),
    **{name: GERMAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_clean_result(name, read):
    x = read(SPELLINGS[name])
    assert (x.fs, x.samples.tolist()) == (500, VALUES)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1\n2\n3\n", {"fs": 500}, [1, 2, 3]),
        ("1,5\n2,5\n", {"fs": 500, "decimal": ","}, [1.5, 2.5]),
        ("1,05\n2,5\n", {"fs": 500}, [1.05, 2.5]),
        (",0\n0,7.5\n1,5.5\n", {"fs": 500}, [7.5, 5.5]),
        ("n,x\n0,7\n1,5\n", {"fs": 500}, [7, 5]),
        ("0,7\n2,5\n4,6\n", {"time_unit": "ms", "decimal": "."}, [7, 5, 6]),
        ("t (ms),a,b (V)\n0,1,2\n2,3,4\n", {"column": ["B", 1]}, [[2, 1], [4, 3]]),
        ("t (ms),T\n0,21\n2,20\n4,23\n", {}, [21, 20, 23]),
        ("t (ms),v\n0,1\n2.5,2\n4,3\n6,4\n", {"fs": 500}, [1, 2, 3, 4]),
        ("Время (ms);U\n0;1\n2;3\n".encode("cp1251"), {"encoding": "cp1251"}, [1, 3]),
    ],
)
def test_options_settle_what_a_file_leaves_open(content, options, expected, read):
    x = read(content, **options)
    assert (x.fs, x.samples.tolist()) == (500, expected)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("v\n1\n2\n", {}, "no sampling rate"),
        ("t,v\n0,1\n2,2\n4,3\n", {}, "has no unit"),
        ("t (s),a,b\n0,1,2\n1,3,4\n", {}, r"which column .* 1 \('a'\), 2 \('b'\)"),
        (CLEAN, {"column": "amps"}, "column must be one of"),
        (CLEAN, {"fs": 360}, "own rate is 500"),
        (with_times("t (ms),v", [0, 2, 6, 8]), {}, "gap before line 4"),
        (with_times("t (ms),v", [0, 2, 6, 8]), {"fs": 500}, "gap before line 4"),
        (with_times("t (ms),v", [0, 2.61, 4, 6]), {}, "uneven"),
        (with_times("t (ms),v", [0, 2, 1, 6]), {}, "does not advance at line 4"),
        (CLEAN.replace("-1.25", ""), {}, "line 3 has '': a gap"),
        (CLEAN.replace("0.5\n0.002", "NaN\n0.002"), {}, "line 2 has 'NaN': a gap"),
        (CLEAN.replace("1500.5", "#N/A"), {}, "line 5 has '#N/A': a gap"),
        ("1\n#N/A\n2\n3", {"fs": 1}, "line 2"),
        ("v\nnan\n2\n3", {"fs": 1}, "line 2"),
        (CLEAN.replace("-1.25", "-1,25"), {}, "line 3 has more numbers"),
        (GERMAN.replace("-1,25", "-1.25"), {}, "line 3 .* decimal mark"),
        ("t (s);v\n0;1.250\n1;950\n", {}, "thousands mark"),
        ("1,5\n2,5\n", {"fs": 1}, "two columns, or one number"),
        (CLEAN.replace("\n0,", "\n,"), {}, "line 2 has '': a gap"),
        (CLEAN.replace("\n0,", "\nabout 0.0,"), {}, "line 2 .* not a number"),
        ("a,b\n3 mV,1\n4 mV,7\n2 mV,5", {"fs": 1}, "which column"),
        ("time,v\n46000,1\n46000.25,2\n46000.5,4", {}, "has no unit"),
        ("1\n1e999\n", {"fs": 1}, "too large"),
        ("only words\n", {}, "no column of numbers"),
        (bytes(range(256)), {}, "neither text"),
    ],
)
def test_ambiguity_is_named(content, options, message, read):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


def test_unitless_fractions_are_seconds_with_a_warning(read):
    with pytest.warns(UserWarning, match="taken as seconds"):
        assert read(CLEAN.replace(" (s)", "")).fs == 500


@pytest.mark.parametrize(
    ("fs", "digits"), [(360, 3), (360, 6), (44_100, 6), (128, 3), (1000 / 3, 3)]
)
def test_rounded_times_give_the_true_rate(fs, digits, read):
    rows = "".join(f"{n / fs:.{digits}f},1\n" for n in range(2000))
    assert read("time_s,v\n" + rows).fs == pytest.approx(fs, rel=1e-10)


@given(st.text(alphabet='019.,;-e:/ \t\n"t#', max_size=40))
def test_any_text_gives_a_signal_or_a_value_error(read, text):
    try:
        x = read(text, time_unit="s")
    except ValueError as error:
        assert str(error).startswith("cannot load x.csv")
    else:
        assert np.isfinite(x.samples).all() and x.fs > 0
