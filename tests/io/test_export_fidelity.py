"""What an exported filter does on the chip, and whether its header and warning say so."""

import ctypes
import re
import subprocess
import sys
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter
from dsplab.explore.files import Buttons
from dsplab.fixedpoint import FixedFilter, to_integers
from dsplab.io._chip import PRECISIONS, chip_for
from dsplab.io.export import as_text, load_filter, save_filter
from tests.compiler import c_compiler, cmsis


def designed(family, *arguments, fs=48000, **options):
    return Filter.from_zpk(*family(*arguments, fs=fs, output="zpk", **options), fs=fs)


NARROW = designed(signal.ellip, 5, 0.5, 60, 5)
SILENT = FixedFilter(designed(signal.butter, 2, 50))
DEEP = Filter.from_ba(signal.firwin(201, 0.2, window=("kaiser", 10)))
DIFFERENT = {
    "narrow": (NARROW, "gain is off by up to 1.3"),
    "silent": (SILENT, "silence"),
    "halved": (FixedFilter(designed(signal.butter, 2, 80)), r"6\.02\d dB"),
    "unstable": (FixedFilter(designed(signal.ellip, 8, 0.5, 60, 20)), "unstable"),
    "leaking": (FixedFilter(DEEP), "stopband is 7. dB down"),
    "silent_taps": (FixedFilter(Filter.from_ba([1e-6, 1e-6])), "silence"),
    "offset": (FixedFilter(designed(signal.butter, 2, 100, btype="high")), "run of passband"),
    "rippling": (designed(signal.cheby1, 6, 0.001, 30), "ripple"),
    "oscillator": (Filter.from_ba([0, 1e-3], [1, -2 * np.cos(1e-3), 1]), "impulse response"),
}
ORDINARY = [
    designed(signal.butter, 4, 1000),
    designed(signal.ellip, 8, 0.5, 80, 4000),
    designed(signal.cheby2, 6, 60, 6000),
    designed(signal.butter, 4, [300, 3400], btype="band", fs=8000),
    designed(signal.butter, 3, [1000, 2000], btype="stop", fs=8000),
    Filter.from_ba(*signal.iirnotch(50, 30, 1000)),
    Filter.from_ba(signal.firwin(101, 0.2)),
    Filter.from_ba(np.ones(50) / 50),
    Filter.from_ba([0.5], [1, -1]),
]


def quietly(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return as_text(*arguments, **options)


def sections_in(header):
    """Rows for SciPy, from nothing but the header's text."""
    words = re.search(r"= \{(.*)\}", header, re.S)[1].replace("f", "").split(",")[:-1]
    values = np.array(words, float).astype(np.float32 if "const float" in header else float)
    rows = values.astype(float).reshape(int(re.search(r"STAGES (\d+)", header)[1]), -1)
    if shift := re.search(r"POST_SHIFT (\d+)", header):
        rows /= 2.0 ** ((15 if rows.shape[1] == 6 else 31) - int(shift[1]))
    return np.column_stack([rows[:, 0], rows[:, -4:-2], np.ones(len(rows)), -rows[:, -2:]])


@pytest.mark.parametrize(("h", "reason"), DIFFERENT.values(), ids=DIFFERENT)
def test_a_different_filter_warns_once_and_names_forms_that_do_not(h, reason):
    with pytest.warns(UserWarning, match=reason) as said:
        assert "WARNING" in as_text(h, "c")
    [warning] = said
    assert warning.filename == __file__
    offered = re.findall(r'precision="(\w+)"', str(warning.message))
    assert "f64" in offered
    for precision in offered:
        assert "WARNING" not in as_text(h, "c", precision=precision)


def test_a_form_that_fails_too_is_not_offered():
    with pytest.warns(UserWarning, match="f64") as said:
        as_text(designed(signal.ellip, 6, 0.5, 60, 0.5), "c", precision="f32")
    assert "32x64" not in str(said[0].message)


@pytest.mark.parametrize("h", ORDINARY)
@pytest.mark.parametrize("format", ["c", "python", "matlab", "csv"])
def test_ordinary_designs_do_not_warn(h, format):
    assert "WARNING" not in as_text(h, format) + as_text(FixedFilter(h), format)


@pytest.mark.parametrize("precision", ["f32", "q31", "q31_32x64", "f64"])
def test_the_figure_in_the_header_is_what_scipy_finds(precision):
    header, f = quietly(NARROW, "c", precision=precision), np.linspace(0, 8, 8001)
    wanted = abs(signal.freqz_zpk(*NARROW.zpk, f, fs=48000)[1])
    got = abs(signal.sosfreqz(sections_in(header), f, fs=48000)[1])
    expected = abs(20 * np.log10(got / wanted))[wanted > 0.5**0.5].max()
    stated = float(re.search(r"off by up to (\S+) dB", header.replace("\n *", ""))[1])
    assert stated == pytest.approx(expected, rel=0.1, abs=1e-3)


@pytest.mark.parametrize("format", ["python", "matlab", "csv"])
def test_listings_of_rounded_coefficients_warn_too(format):
    with pytest.warns(UserWarning, match=r"silence.*FixedFilter\(h.design, bits=24\)"):
        assert "WARNING" in as_text(SILENT, format)
    assert "WARNING" not in as_text(FixedFilter(SILENT.design, bits=24), format)


def test_a_loaded_filter_that_is_silent_still_warns(tmp_path):
    save_filter(tmp_path / "h.json", SILENT)
    with pytest.warns(UserWarning, match="silence"):
        as_text(load_filter(tmp_path / "h.json"), "c")


def test_long_feedback_is_measured_without_finding_its_poles():
    echo = Filter.from_ba(0.5, np.r_[1, np.zeros(2999), -0.5])
    assert "off by up to 0.000 dB" in as_text(FixedFilter(echo, "direct1"), "csv")


def test_precision_is_checked():
    for h, format, precision, message in [
        (NARROW, "c", "double", "precision must"),
        (NARROW, "csv", "f64", "belongs to"),
        (DEEP, "c", "q31_32x64", "for feedback"),
        (Filter.from_ba([1e50]), "c", "f32", "beyond the range"),
    ]:
        with pytest.raises(ValueError, match=message):
            as_text(h, format, precision=precision)


@pytest.mark.parametrize("taps", [1, 4, 5, 9, 14])
@pytest.mark.parametrize("kind", ["f32", "q15", "q31", "f64"])
def test_fir_arrays_suit_helium(kind, taps):
    """The sizes are those that ARM documents with each init function."""
    header = as_text(Filter.from_ba(np.arange(1, taps + 1) / 128), "c", precision=kind)
    count = int(re.search(r"NUM_TAPS (\d+)", header)[1])
    words = re.search(r"= \{(.*)\}", header, re.S)[1].replace("f", "").split(",")[:-1]
    assert len(words) % {"q15": 8, "f64": 1}.get(kind, 4) == 0
    assert float(words[count - 1]) > 0
    assert not any(map(float, words[count:]))
    size = re.search(r"state\[(.*)\]", header)[1].replace("/", "//")
    for block in (1, 3, 4, 33):
        extra = {"f32": block, "q31": 8 * -(-block // 4), "q15": 1, "f64": 0}[kind]
        assert eval(size, {"FILTER_NUM_TAPS": count, "BLOCK_SIZE": block}) >= (
            count + block - 1 + extra
        )


def test_the_float_cascade_gives_the_init_call_for_helium():
    assert "arm_biquad_cascade_df1_mve_init_f32(" in as_text(ORDINARY[0], "c")


def run_on_cmsis(header, x, folder):
    """Compile the header and the calls in its comment, and run them in ARM's compiled library.

    The Python wrapper of the 32x64 cascade takes its samples for floats, so it cannot be used.
    """
    compiler, _ = c_compiler(), cmsis()
    library = ctypes.CDLL(sys.modules["cmsisdsp_filtering"].__file__)
    calls = re.search(r"^ \*\n((?: \*   .*\n)+)", header, re.M)[1].replace(" *   ", "")
    instance, *names = re.findall(r"arm_\w+", calls)
    if not hasattr(library, names[0]):
        pytest.skip("this build of cmsisdsp does not export ARM's functions")
    sample = re.search(r"static const (\w+)", header)[1]
    # An instance has a count, two pointers and a shift at most, and only ARM's code looks inside.
    second = "int, const void *, void *" + ", int" * ("SHIFT)" in calls or "fir" in instance)
    (folder / "filter.h").write_text(header)
    (folder / "run.c").write_text(
        f'#include "filter.h"\n#define BLOCK_SIZE {len(x)}\n'
        f"typedef struct {{ void *inside[8]; }} {instance};\n"
        f"void run(void (*{names[0]})(void *, {second}),\n"
        f"    void (*{names[1]})(void *, const void *, void *, int),\n"
        f"    const {sample} *input, {sample} *output) {{\n{calls}}}\n"
    )
    strict = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-shared", "-fPIC"]
    subprocess.run([compiler, *strict, "run.c", "-o", "run.so"], cwd=folder, check=True)
    dtype = {"float": "f4", "double": "f8", "int16_t": "i2", "int32_t": "i4"}[sample]
    full = {"i2": 2**15, "i4": 2**31}.get(dtype, 1)
    given, output = (x * full).astype(dtype), np.zeros(len(x), dtype)
    functions = [getattr(library, name) for name in names]
    ctypes.CDLL(str(folder / "run.so")).run(*functions, given.ctypes, output.ctypes)
    return output.astype(float) / full


@pytest.mark.parametrize(
    ("h", "precision"),
    [(h, p) for h in (ORDINARY[1], DEEP) for p in PRECISIONS if not (h.is_fir and "x" in p)],
)
def test_the_measured_run_is_that_of_cmsis(h, precision, tmp_path):
    x = to_integers(np.random.default_rng(0).uniform(-1, 1, 1000), 16) / 32768
    y = run_on_cmsis(quietly(h, "c", precision=precision), x, tmp_path)
    ours = chip_for(h, precision).run(x)
    if precision[0] == "q":
        assert_array_equal(y, ours)
    else:  # a compiler may fuse a multiplication with its addition
        assert_allclose(y, ours, atol=1e-5 if precision == "f32" else 1e-13)
    assert_allclose(y, h.apply(x), atol=1e-2 if precision == "q15" else 1e-5)


@pytest.mark.parametrize("h", [NARROW, SILENT])
def test_the_offered_cascades_work_on_cmsis(h, tmp_path_factory):
    design = getattr(h, "design", h)
    x = 0.4 * np.sin(2 * np.pi * 2 * np.arange(100_000) / 48000)
    for precision, tolerance in [("q31_32x64", 0.4 * (10 ** (0.1 / 20) - 1)), ("f64", 1e-8)]:
        header = as_text(h, "c", precision=precision)
        y = run_on_cmsis(header, x, tmp_path_factory.mktemp(precision))
        assert_allclose(y, design.apply(x), atol=tolerance)


def test_the_download_button_shows_the_warning():
    buttons = Buttons({"C": lambda: ("h.h", as_text(SILENT, "c"))})
    buttons._on_press(None, {"label": "C", "ticket": 1}, [])
    assert re.match("Sent h.h. Warning: .*silence", buttons._status)
