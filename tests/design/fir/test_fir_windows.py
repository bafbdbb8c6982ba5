import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import integrate, signal

from dsplab import Spec, db
from dsplab.design import fir
from dsplab.spectrum import dtft, lobes

LOWPASS = Spec.lowpass(4000, 5000, 0.1, 80, fs=20_000)
BANDPASS = Spec.bandpass((4000, 6000), (3000, 8000), 0.1, 80, fs=20_000)


def truncated(kind, taps, cutoff=None):
    return fir.windowed(kind, taps, cutoff, window="rectangular", fs=2)


def test_orfanidis_example_10_1_1():
    side = [-0.045015815808, 0, 0.07502635968, 0.159154943092, 0.225079079039]
    assert_allclose(truncated("lowpass", 11, 0.25).ba[0], [*side, 0.25, *side[::-1]], atol=1e-9)
    for kind, left in [
        ("differentiator", np.array([0.2, -0.25, 1 / 3, -0.5, 1])),
        ("hilbert", np.array([-0.127323954474, 0, -0.212206590789, 0, -0.636619772368])),
    ]:
        assert_allclose(truncated(kind, 11).ba[0], [*left, 0, *-left[::-1]], atol=1e-9)


@pytest.mark.parametrize("taps", [6, 7])
@pytest.mark.parametrize(("kind", "wanted"), [("differentiator", abs), ("hilbert", lambda w: -1)])
def test_band_limited_ideals_against_their_integrals(taps, kind, wanted):
    expected = [
        -integrate.quad(lambda w, k=k: wanted(w) * np.sin(w * k), 0, 0.6 * np.pi)[0] / np.pi
        for k in np.arange(taps) - (taps - 1) / 2
    ]
    assert_allclose(truncated(kind, taps, 0.6).ba[0], expected, atol=1e-12)


@pytest.mark.parametrize("window", ["bartlett", "hann", "hamming", "blackman", ("kaiser", 5)])
@pytest.mark.parametrize("kind", ["lowpass", "highpass", "bandpass", "bandstop"])
def test_against_firwin(kind, window):
    cutoff = [900, 2100] if kind.startswith("band") else 900
    expected = signal.firwin(33, cutoff, window=window, pass_zero=kind, scale=False, fs=8000)
    assert_allclose(
        fir.windowed(kind, 33, cutoff, window=window, fs=8000).ba[0], expected, 0, 1e-14
    )


def test_gibbs_and_hamming_overshoot():
    f = np.linspace(0, 0.3, 20_001)
    gibbs = fir.amplitude(truncated("lowpass", 1001, 0.3), f)
    assert (gibbs.max() - 1, gibbs[-1]) == approx((0.089, 0.5), abs=0.001)
    h = fir.windowed("lowpass", 81, 0.3, fs=2)
    assert (h.ba[0][40], fir.amplitude(h, f).max() - 1) == approx((0.3, 0.002), abs=0.0005)


def test_decibels_and_deviations():
    for delta, ripple, atten, factor in [(0.089, 1.55, 21, 0.92), (0.002, 0.03, 54, 3.21)]:
        assert fir.decibels(delta, delta)[0] == approx(ripple, abs=0.005)
        assert fir.decibels(delta, delta)[1] == approx(atten, abs=0.5)
        assert fir.kaiser_parameters(atten, 1e-5)[0] * 1e-5 == approx(factor, abs=0.005)
    assert fir.deviations(0.1, 80) == approx((0.0058, 0.0001), abs=5e-5)
    assert fir.decibels(1e-4, 1e-4)[0] == approx(0.0017, abs=5e-5)
    delta = fir.deviations(1, 65)[1]
    assert (delta, fir.decibels(delta, delta)[0]) == approx((0.00056, 0.0097), abs=1e-4)
    assert fir.decibels(0.02, 0.002, reference="peak") == approx((0.3475, 54.15), abs=0.002)
    assert fir.deviations(0.5, 60, reference="peak") == approx((0.028774, 0.001028), abs=1e-6)


def test_kaiser_parameters():
    assert fir.kaiser_parameters(80, 1000, fs=20_000) == approx((103, 7.857), abs=5e-4)
    assert fir.kaiser_parameters(65, 2000, fs=44_100) == approx((89, 6.204), abs=5e-4)
    assert [fir.kaiser_parameters(60, width, fs=2)[0] for width in (0.1, 0.05)] == [75, 147]
    assert fir.kaiser_parameters(65, 388, fs=44_100)[0] == 20_000_000 // 44_100 == 453
    for atten, beta in [(78, 7.63686), (44, 3.8614), (74, 7.1961), (10, 0)]:
        assert fir.kaiser_parameters(atten, 0.1)[1] == approx(beta, abs=1e-4)


@pytest.mark.parametrize(
    ("spec", "anchor", "cutoff", "reached"),
    [
        (LOWPASS, "passband", 4500, 79.862),
        (BANDPASS, "passband", [3500, 6500], 78.505),
        (BANDPASS, "stopband", [3500, 7500], 79.163),
    ],
)
def test_orfanidis_kaiser_examples_fall_just_short(spec, anchor, cutoff, reached):
    h = fir.kaiser_by_formula(spec, anchor=anchor)
    window = ("kaiser", 0.1102 * 71.3)
    expected = signal.firwin(
        103, cutoff, window=window, pass_zero=spec.kind, scale=False, fs=20_000
    )
    assert_allclose(h.ba[0], expected, atol=1e-14)
    assert spec.check(h).atten_db == approx(reached, abs=0.02)


@pytest.mark.parametrize(
    ("crossovers", "centres"),
    [
        ([3000], [0.13605, 0.86395]),
        ([3000, 7000], [0.13605, 0.18141, 0.68254]),
        ([3000, 7000, 11_000, 15_000], [0.13605, 0.18141, 0.18141, 0.18141, 0.31973]),
    ],
)
def test_bands_add_up_to_a_delay(crossovers, centres):
    options = {"window": ("kaiser", 6.204), "fs": 44_100}
    bands = [fir.multiband(89, crossovers, row, **options).ba[0] for row in np.eye(len(centres))]
    assert_allclose([taps[44] for taps in bands], centres, atol=1e-5)
    assert_allclose(np.sum(bands, axis=0), np.eye(89)[44], atol=1e-15)


def test_orfanidis_example_10_2_6():
    length, beta = fir.kaiser_for_spectrum(70, 500 / 3, fs=10_000)
    assert (length, beta) == approx((193, 9.49), abs=5e-4)
    x = np.cos(2 * np.pi * np.outer(np.arange(length), [0.2, 0.25, 0.3])) @ [1, 0.00316227766, 1]
    strong, weak = db(dtft(x * np.kaiser(length, beta), [0.2, 0.25]))
    assert weak - strong == approx(-50, abs=0.5)
    for level in (25, 45, 70, 110):
        window = np.kaiser(*fir.kaiser_for_spectrum(level, 0.01))
        assert lobes(window).sidelobe_db == approx(-level, abs=0.5)


@pytest.mark.parametrize(
    ("kind", "taps", "cutoff", "middle", "f", "gains"),
    [
        ("lowpass", 61, 0.25, [0.25, 0.22507908, 0.15915494], [], []),
        ("highpass", 51, 0.3, [0.7, -0.25751811, -0.15136535, -0.03278772],
         [0, 0.3, 1], [0.01150888, 0.49538031, 0.98758791]),
        ("bandpass", 79, [0.25, 0.55], [0.3, 0.08931188, -0.20833653, -0.16956509],
         [0, 0.25, 0.4, 0.55, 1], [0.0123783, 0.49488679, 0.96916189, 0.49412512, 0.00601545]),
        ("bandstop", 71, [0.45, 0.75], [0.7, 0.08931188, 0.20833653, -0.16956509],
         [0, 0.45, 0.6, 0.75, 1], [0.98260344, 0.48980875, 0.01377668, 0.49282557, 1.02207448]),
    ],
)  # fmt: skip
def test_isen_examples_2_3_to_2_7(kind, taps, cutoff, middle, f, gains):
    h = truncated(kind, taps, cutoff)
    assert_allclose(h.ba[0][taps // 2 :][: len(middle)], middle, atol=1e-7)
    assert_allclose([abs(h.response(each)) for each in f], gains, atol=1e-6)


@pytest.mark.parametrize(
    ("window", "levels"),
    [
        ("rectangular", {51: 20.9406, 50: 20.3607, 101: 20.9581}),
        ("hann", {51: 43.9447}),
        ("hamming", {51: 53.1160, 50: 54.5924, 101: 54.2180}),
        ("blackman", {51: 75.3532, 50: 75.2978, 101: 75.2842}),
        (("kaiser", 10), {50: 99.4550, 101: 99.5305}),
    ],
)
def test_isen_highest_stopband_lobes(window, levels):
    for taps, level in levels.items():
        gain = fir.amplitude(
            fir.windowed("lowpass", taps, 0.25, window=window), np.r_[0.25:0.5:5e-5]
        )
        assert -db(gain[np.argmax(gain < 0) :]).max() == approx(level, abs=0.02)


def test_isen_measured_designs():
    report = Spec.lowpass(0.4, 0.5, 1, 20, fs=2).check(truncated("lowpass", 17, 0.45))
    assert (-report.bottom_db, report.atten_db) == approx((0.9154, 20.3035), abs=0.03)
    hann = fir.windowed("lowpass", 67, 0.5, window="hann", fs=2)
    report = Spec.lowpass(0.45, 0.55, 0.2, 44, fs=2).check(hann)
    assert report.atten_db + report.top_db == approx(44, abs=0.005)
    assert not report.ok
    notch = Spec.bandstop((0.4, 0.7), (0.45, 0.65), 0.1, 74, fs=2)

    def reached(taps, window):
        report = notch.check(fir.windowed("bandstop", taps, [0.425, 0.675], window=window, fs=2))
        return report.atten_db + report.top_db

    assert reached(225, "blackman") == approx(75.222, abs=0.02)
    assert reached(207, ("kaiser", 7.1961)) == approx(74.052, abs=0.02)
    assert [n for n in range(193, 209, 2) if reached(n, ("kaiser", 7.1961)) >= 74] == [
        195,
        199,
        207,
    ]


@pytest.mark.parametrize(
    ("spec", "window", "taps"),
    [
        (Spec.lowpass(0.25, 0.32, 0.1, 74, fs=2), "blackman", 159),
        (Spec.bandpass((0.5, 0.8), (0.4, 0.9), 0.1, 78, fs=2), ("kaiser", 7.63686), 104),
        (Spec.lowpass(0.45, 0.55, 0.11, 43.95, fs=2), ("kaiser", 3.8614), 52),
        (Spec.bandstop((0.4, 0.7), (0.45, 0.65), 0.1, 74, fs=2), "blackman", 223),
        (Spec.bandstop((0.4, 0.7), (0.45, 0.65), 0.1, 74, fs=2), ("kaiser", 7.1961), 195),
        (Spec.lowpass(0.02, 0.12, 0.1, 70), ("kaiser", 6.75526), 49),
    ],
)
def test_shortest_with_a_given_window(spec, window, taps):
    assert len(fir.shortest_windowed(spec, window).ba[0]) == taps


def test_estimates():
    assert fir.estimate_taps(Spec.lowpass(0.25, 0.32, 0.1, 74, fs=2), "blackman") == 158
    assert fir.estimate_taps(Spec.lowpass(0.45, 0.55, 0.2, 60, fs=2), "equiripple") == 51
    assert fir.estimate_taps(LOWPASS, "equiripple") == 69


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fir.windowed("highpass", 30, 0.2), "no gain at fs/2: use taps=31"),
        (lambda: fir.windowed("lowpass", 31), "one frequency"),
        (lambda: fir.windowed("bandpass", 31, [0.3, 0.2]), "ascending"),
        (lambda: fir.windowed("lowpass", 31, 1000), "fs/2"),
        (lambda: fir.windowed("lowpass", 10**9, 0.1), "taps"),
        (lambda: fir.windowed("lowpass", 31, 0.1, window="kaiser"), "beta"),
        (lambda: fir.windowed("lowpass", 31, 0.1, window=("kaiser", 1e4)), "beta"),
        (lambda: fir.multiband(31, [0.1, 0.2], [1, 0]), "gains must be 3"),
        (lambda: fir.kaiser_parameters(60, 0), "width"),
        (lambda: fir.kaiser_by_formula(Spec.lowpass(0.1, 0.100001, 1, 60)), "widen"),
        (lambda: fir.shortest_windowed(LOWPASS, "rectangular"), "lower sidelobes"),
        (lambda: fir.estimate_taps((0.1, 0.2), "kaiser"), "Spec"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "window", ["boxcar", "bartlett", "nuttall", "flattop", ("kaiser", 7), ("tukey", 0.4)]
)
@pytest.mark.parametrize("kind", ["lowpass", "highpass", "bandpass", "bandstop"])
def test_unit_gain_is_firwins_scaling(kind, window):
    cutoff = [700, 2900] if kind.startswith("band") else 700
    for taps in (15, 16) if kind in ("lowpass", "bandpass") else (15,):
        h = fir.windowed(kind, taps, cutoff, window=window, fs=8000, unit_gain=True)
        expected = signal.firwin(taps, cutoff, window=window, pass_zero=kind, fs=8000)
        assert h.ba[0] == approx(expected, abs=1e-13)


def test_any_of_scipys_windows_has_an_estimate():
    assert fir.estimate_taps(LOWPASS, "boxcar") == fir.estimate_taps(LOWPASS, "rectangular")
    # A sum of four cosines has a main lobe eight bins wide.
    bins = fir.estimate_taps(Spec.lowpass(0.1, 0.11, 1, 90), "blackmanharris") / 100
    assert bins == approx(8, rel=0.1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fir.windowed("hilbert", 31, unit_gain=True), "four band types"),
        (lambda: fir.windowed("lowpass", 2, 0.1, window="hann", unit_gain=True), "more taps"),
        (lambda: fir.windowed("lowpass", 9, 0.1, window=signal.get_window("hann", 9)), "symmetric"),
        (lambda: fir.shortest_windowed(LOWPASS, np.hanning(64)), "any length"),
        (lambda: fir.estimate_taps(LOWPASS, "remez"), "equiripple"),
    ],
)
def test_window_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
