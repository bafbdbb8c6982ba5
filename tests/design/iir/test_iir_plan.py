"""Case ids are example numbers: 11.x from Orfanidis, 3.x from Isen."""

import json
import warnings
from pathlib import Path

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Spec, db, design_filter
from dsplab.design import iir

SCIPY_ORDER = {
    "butterworth": signal.buttord,
    "chebyshev1": signal.cheb1ord,
    "chebyshev2": signal.cheb2ord,
    "elliptic": signal.ellipord,
}
KINDS = ["lowpass", "highpass", "bandpass", "bandstop"]
TABLES = json.loads((Path(__file__).parent / "orfanidis_designs.json").read_text())


def spec_from(kind, edges, ripple_db, atten_db, fs=1):
    a, b, c, d = edges
    bands = {"lowpass": (a, b), "highpass": (b, a), "bandpass": ((b, c), (a, d))}
    return Spec(kind, *bands.get(kind, ((a, d), (b, c))), ripple_db, atten_db, fs)


def random_spec(kind, rng):
    """Edges down to fs/30,000 from an end, bands down to 0.1%, transitions up to 100:1."""
    steps = 1 + 10 ** rng.uniform([0, -1.5, -3, -1.5], [0, 0.5, 1.5, 0.5])
    warped = np.cumprod(steps)
    warped *= 10 ** rng.uniform(np.log10(1e-4 / warped[0]), np.log10(1e4 / warped[-1]))
    fs = rng.choice([1, 360, 48_000])
    ripple, atten = 10 ** rng.uniform(-2, 0.5), rng.uniform(20, 120)
    return spec_from(kind, np.arctan(warped) / np.pi * fs, ripple, atten, fs)


def gains_db(h, bands):
    """By SciPy, on a grid that includes the edges and crowds towards them."""
    crowded = np.sin(np.linspace(0, np.pi / 2, 400)) ** 2
    f = np.concatenate([low + (high - low) * crowded for low, high in bands])
    return db(signal.freqz_sos(h.sos, f, fs=h.fs)[1])


def assert_meets(h, spec, slack=1e-5):
    passband = gains_db(h, spec.passbands)
    assert passband.min() >= -spec.ripple_db - slack
    assert max(passband.max(), gains_db(h, spec.transitions).max()) <= slack
    assert gains_db(h, spec.stopbands).max() <= -spec.atten_db + slack
    assert all(abs(np.roots(row[3:])).max() < 1 for row in h.sos)


@pytest.mark.parametrize("method", SCIPY_ORDER)
@pytest.mark.parametrize("kind", KINDS)
def test_the_promise(kind, method):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(15):
        spec = random_spec(kind, rng)
        h = iir.meet(spec, method)
        assert_meets(h, spec)
        assert h.order > 60 or spec.check(h).ok  # the check is slow at high orders
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            limits = spec.f_pass, spec.f_stop, spec.ripple_db, spec.atten_db
            theirs = SCIPY_ORDER[method](*limits, fs=spec.fs)[0]
        assert h.order <= theirs * len(spec.transitions)


@pytest.mark.parametrize("method", SCIPY_ORDER)
@pytest.mark.parametrize("kind", KINDS)
def test_match_decides_which_edge_is_exact(kind, method):
    spec = spec_from(kind, (0.1, 0.14, 0.3, 0.37), 0.5, 50)
    margins = {}
    for match in ("passband", "stopband", "between"):
        h = iir.meet(spec, method, match=match)
        assert_meets(h, spec, 1e-9)
        worst = gains_db(h, spec.passbands).min(), gains_db(h, spec.stopbands).max()
        margins[match] = 0.5 + worst[0], -50 - worst[1]
    assert_allclose([margins["passband"][0], margins["stopband"][1]], 0, atol=1e-9)
    assert min(margins["between"]) > 1e-4


@pytest.mark.parametrize("method", SCIPY_ORDER)
@pytest.mark.parametrize(
    "spec",
    [
        Spec.lowpass(1e-5, 0.49999, 2, 25),
        Spec.lowpass(0.1, 0.2, 1e-5, 250),
        Spec.highpass(0.2, 0.1, 39, 40),
        Spec.highpass(0.5, 0.1, 0.02, 100, fs=48_000),
        Spec.bandstop((49, 51), (49.9, 50.1), 0.02, 100, fs=48_000),
        Spec.bandpass((20, 23_900), (10, 23_990), 0.02, 100, fs=48_000),
    ],
)
def test_corners(spec, method):
    assert_meets(design_filter(spec, method), spec, 1e-4)


@pytest.mark.parametrize(
    ("method", "spec"),
    [
        ("butterworth", Spec.lowpass(0.01, 0.0102, 0.02, 100)),
        ("butterworth", Spec.bandstop((0.01, 0.4), (0.0103, 0.398), 0.02, 100)),
        ("chebyshev1", Spec.lowpass(0.1, 0.1001, 0.02, 100)),
    ],
)
def test_hundreds_of_sections_keep_the_signal(method, spec):
    h = iir.meet(spec, method)
    assert h.order > 300
    n = np.arange(40_000)
    # A smooth burst, so that the reference can be had from the frequency response alone.
    x = np.exp(-(((n - 2000) / 300) ** 2)) * np.cos(2 * np.pi * 0.004 * n)
    near = np.fft.rfftfreq(len(n))[:400]
    spectrum = np.fft.rfft(x)[:400] * signal.freqz_sos(h.sos, near, fs=1)[1]
    expected = np.fft.irfft(spectrum, len(n))
    assert abs(expected).max() > 0.5
    assert_allclose(h.apply(x), expected, atol=1e-8)
    assert_allclose(signal.sosfilt(h.sos, x), expected, atol=1e-8)


def test_a_low_cutoff_settles():
    analog = iir.prototype("butterworth", 8, edge=iir.prewarp(100, 48_000))
    h = iir.bilinear(analog, 48_000)
    assert_allclose(abs(h.poles).max(), 0.997450, atol=1e-6)
    assert_allclose(h.step_response(20_000)[-1], 1, atol=1e-9)


def test_a_whole_exact_order_is_not_rounded_up():
    for order in range(1, 15):
        atten = 10 * np.log10(1 + 3.0 ** (2 * order))
        spec = Spec.lowpass(1 / 6, 1 / 3, 10 * np.log10(2), atten)
        assert design_filter(spec, "butterworth").order == order


def test_rounding_near_zero_frequency_is_measured_truly():
    spec = Spec.lowpass(1e-6, 1.5e-6, 0.1, 60)
    h = iir.meet(spec, "chebyshev1", match="passband")
    with mpmath.workdps(40):
        w = mpmath.expjpi(-2 * mpmath.mpf(spec.f_pass))
        rows = [[mpmath.mpf(c) for c in row] for row in h.sos.tolist()]
        gain = mpmath.fprod(
            (r[0] + r[1] * w + r[2] * w * w) / (1 + r[4] * w + r[5] * w * w) for r in rows
        )
    assert -0.1 - 1e-7 <= db(float(abs(gain))) <= 0


def table_row(b, a, family):
    middle = b[1 : len(b) // 2 + 1] / b[0] if family == "chebyshev2" else []
    return [b[0], *middle, *a[1:]]


@pytest.mark.parametrize("case", TABLES.values(), ids=TABLES)
def test_orfanidis_tables(case):
    family, fs = case["family"], 20_000
    spec = Spec(case["kind"], case["fpass"], case["fstop"], case["Apass"], case["Astop"], fs)
    options = {"match": "stopband" if family == "chebyshev2" else "passband", "centre": "passband"}
    plan, h = iir.plan(spec, family, **options), iir.meet(spec, family, **options)
    gain, stages = plan.stages()
    assert plan.order == case["N"]
    for (b, a), row in zip(stages, case["sections"], strict=True):
        assert_allclose(table_row(b, a, family), row, atol=1e-4)
    f = np.linspace(0, fs / 2, 50)
    product = gain * np.prod([signal.freqz(b, a, f, fs=fs)[1] for b, a in stages], axis=0)
    assert_allclose(h.response(f), product, atol=1e-9)

    square, width = np.prod(plan.edges), np.ptp(plan.edges)
    edge = {
        "lowpass": plan.edges[0],
        "highpass": 1 / plan.edges[0],
        "bandpass": width / (1 + square),
        "bandstop": (1 + square) / (width or 1),
    }[spec.kind]
    poles = plan.prototype().poles
    on_ellipse = plan.ratio / poles if family == "chebyshev2" else poles
    measured = {
        "Omega_pass": edge,
        "Omega_stop": edge * plan.ratio,
        "Omega0": edge * abs(poles[0]),
        "a": np.arcsinh(abs(on_ellipse.real).min() / np.sin(np.pi / 2 / plan.order)),
        "c": (1 - square) / (1 + square),
        "f_centre_kHz": np.arctan(np.sqrt(square)) * 20 / np.pi,
        "f3dB_kHz": iir.crossings(h, -10 * np.log10(2)) / 1000,
        "overall_gain": gain,
    }
    to_two_places = {
        "N_exact": plan.exact_order,
        "Astop_achieved_dB": -gains_db(h, spec.stopbands).max(),
        "Apass_achieved_dB": -gains_db(h, spec.passbands).min(),
    }
    for values, tolerance in ((measured, 1e-4), (to_two_places, 0.0051)):
        for name in values.keys() & case.keys():
            assert_allclose(values[name], case[name], atol=tolerance, rtol=0, err_msg=name)


def test_the_best_centre_beats_the_passband_centre():
    spec = Spec.bandstop((1500, 4500), (2000, 4000), 0.087739243075, 16.98970004336, fs=20_000)
    assert iir.plan(spec, "butterworth").order == 11
    assert iir.plan(spec, "butterworth", centre="passband").order == 13


@pytest.mark.parametrize(
    ("ripple", "order", "cutoffs", "losses"),
    [
        pytest.param(0.2, 11, [0.45958438, 0.46055535, 0.46006987], [0.19550983, 40.10075966]),
        pytest.param(0.1, 12, [0.46783453, 0.47690644, 0.47237048], [0.07951631, 40.99601469]),
    ],
    ids=["3.8a", "3.8b"],
)
def test_butterworth_cutoff_range(ripple, order, cutoffs, losses):
    made = [
        iir.analog_plan("butterworth", 0.4, 0.7, ripple_db=ripple, atten_db=40, match=m).analog()
        for m in ("passband", "stopband", "between")
    ]
    assert made[0].order == order
    assert_allclose([abs(each.poles[0]) for each in made], cutoffs, atol=1e-7)
    assert_allclose(-db(made[2].response([0.4, 0.7])), losses, atol=1e-6)


@pytest.mark.parametrize(
    ("family", "passes", "stops", "ripple", "match", "order", "losses"),
    [
        ("chebyshev1", [0.5], [0.65], 0.5, "passband", 9, [0.5, 43.97647476]),
        ("chebyshev2", [0.9], [1], 0.2, "stopband", 15, [0.14009343, 40]),
        ("chebyshev1", [5, 8], [4, 10], 1, "passband", 5, [1, 1, 45.30604616, 45.30604616]),
        ("chebyshev1", [4, 10], [5, 8], 1, "passband", 5, [1, 1, 45.30604616, 45.30604616]),
    ],
    ids=["3.13", "3.16", "3.22", "3.23"],
)
def test_analog_designs(family, passes, stops, ripple, match, order, losses):
    plan = iir.analog_plan(family, passes, stops, ripple_db=ripple, atten_db=40, match=match)
    assert plan.order == order
    assert_allclose(-db(plan.analog().response(passes + stops)), losses, atol=1e-6)
    if len(passes) == 2:
        assert_allclose([np.prod(plan.edges), plan.ratio], [40, 2])
    if family == "chebyshev2":
        assert len(plan.analog().zeros) == 14


LOWPASS = Spec.lowpass(0.1, 0.2, 1, 40)
TOLERANCES = {"ripple_db": 1, "atten_db": 40}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: iir.meet(Spec.lowpass(0.1, 0.100001, 1, 60), "butterworth"), "4000; widen"),
        (lambda: iir.meet(Spec.lowpass(1e-10, 2e-10, 1, 60), "elliptic"), "lower fs"),
        (lambda: iir.meet(Spec.lowpass(1e-200, 0.2, 1, 60), "elliptic"), "lower fs"),
        (lambda: iir.meet(Spec.lowpass(0.1, 0.1 + 1e-15, 1, 60), "elliptic"), "widen"),
        (lambda: iir.meet("lowpass", "elliptic"), "spec must be a Spec"),
        (lambda: iir.meet(LOWPASS, "bessel"), "method"),
        (lambda: iir.meet(LOWPASS, "elliptic", match="both"), "match"),
        (lambda: iir.meet(LOWPASS, "elliptic", centre="mean"), "centre"),
        (lambda: iir.analog_plan("elliptic", [60, 500], [-40, 600], **TOLERANCES), "omega_stop"),
        (lambda: iir.analog_plan("elliptic", [2, 5], [3, 6], **TOLERANCES), "strictly inside"),
        (lambda: iir.analog_plan("elliptic", [2, 5], 6, **TOLERANCES), "pairs"),
        (lambda: iir.analog_plan("elliptic", 2, 2, **TOLERANCES), "different"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
