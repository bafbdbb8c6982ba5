import numpy as np
import pytest
from scipy import signal

from dsplab import Filter, Spec, design_filter
from dsplab.explore import Panel
from dsplab.explore.masks import draw_mask

LOWPASS = Spec.lowpass(4000, 5000, ripple_db=0.1, atten_db=80, fs=20_000)


def test_bands_of_each_kind():
    assert (LOWPASS.passbands, LOWPASS.stopbands) == ([(0, 4000)], [(5000, 10_000)])
    high = Spec.highpass(0.3, 0.2, 1, 40)
    assert (high.passbands, high.stopbands) == ([(0.3, 0.5)], [(0, 0.2)])
    band = Spec.bandpass([0.2, 0.3], np.array([0.1, 0.35]), 1, 40)
    assert (band.passbands, band.stopbands) == ([(0.2, 0.3)], [(0, 0.1), (0.35, 0.5)])
    notch = Spec.bandstop((0.1, 0.35), (0.2, 0.3), 1, 40)
    assert (notch.passbands, notch.stopbands) == (band.stopbands, band.passbands)
    assert notch.transitions == band.transitions == [(0.1, 0.2), (0.3, 0.35)]
    assert {band: 1}[Spec.bandpass((0.2, 0.3), (0.1, 0.35), 1, 40)] == 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Spec.bandpass((60, 500), (-40, 600), 1, 40, fs=8000), "f_stop"),
        (lambda: Spec.lowpass(1000, 2000, 1, 40), "f_pass .with fs=1."),
        (lambda: Spec.lowpass(0.2, 0.2, 1, 40), "f_pass < f_stop"),
        (lambda: Spec.highpass(0.1, 0.2, 1, 40), "f_stop < f_pass"),
        (lambda: Spec.bandstop((0.2, 0.3), (0.1, 0.4), 1, 40), "bandstop needs"),
        (lambda: Spec.bandpass(0.2, (0.1, 0.4), 1, 40), "pair"),
        (lambda: Spec.lowpass(0.1, 0.5, 1, 40), "f_stop"),
        (lambda: Spec.lowpass(np.nan, 0.2, 1, 40), "f_pass"),
        (lambda: Spec.lowpass(0.1, 0.2, 0, 40), "ripple_db"),
        (lambda: Spec.lowpass(0.1, 0.2, 1, -40), "atten_db"),
        (lambda: Spec.lowpass(0.1, 0.2, 3, 2), "above ripple_db"),
        (lambda: LOWPASS.check([1, 1]), "must be a Filter"),
        (lambda: LOWPASS.check(Filter.from_ba([1, 1])), "fs=20000"),
        (lambda: design_filter(LOWPASS, "remez"), "equiripple"),
        (lambda: design_filter((0.1, 0.2), "kaiser"), "must be a Spec"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_two_tap_average_against_its_closed_form():
    report = Spec.lowpass(0.1, 0.4, 1, 20).check(Filter.from_ba([0.5, 0.5]))
    assert report.ripple_db == pytest.approx(-20 * np.log10(np.cos(0.1 * np.pi)))
    assert report.atten_db == pytest.approx(-20 * np.log10(np.cos(0.4 * np.pi)))
    assert str(report) == "fails: stopband reaches 10.2 dB at 0.4; 20 needed"
    assert not report


def test_ripple_includes_unit_gain():
    report = Spec.lowpass(0.001, 0.499, 1, 20).check(Filter.from_ba([0.25, 0.25]))
    assert report.ripple_db == pytest.approx(6.02, abs=0.001)


@pytest.mark.parametrize("taps", [31, 400, 3001])
def test_long_fir_peaks_match_a_very_fine_grid(taps):
    h = signal.firwin(taps, 0.4, window=("kaiser", 9)) + 1e-6 * np.sin(1.3 * np.arange(taps) ** 2)
    spec = Spec.lowpass(0.2 - 4 / taps, 0.2 + 4 / taps, 1, 20)
    f = np.r_[np.fft.rfftfreq(1 << 21), spec.edges]
    gain = np.abs(np.r_[np.fft.rfft(h, 1 << 21), signal.freqz(h, worN=spec.edges, fs=1)[1]])
    report = spec.check(Filter.from_ba(h))
    assert report.atten_db == pytest.approx(-20 * np.log10(gain[f >= spec.f_stop].max()), abs=1e-4)
    assert report.bottom_db == pytest.approx(20 * np.log10(gain[f <= spec.f_pass].min()), abs=1e-7)


def test_a_needle_of_a_resonance_is_found():
    at = np.exp(2j * np.pi * 0.312345 * np.array([1, -1]))
    needle = Filter.from_zpk((1 - 1e-6) * at, (1 - 1e-8) * at, 0.001)
    report = Spec.lowpass(0.1, 0.2, 1, 40).check(needle)
    assert report.atten_db == pytest.approx(20, abs=1e-3)
    assert report.atten_at == pytest.approx(0.312345, abs=1e-9)


def test_a_sharp_elliptic_filter_touches_its_limits():
    order, edge = signal.ellipord(100, 100.5, 0.05, 100, fs=48_000)
    h = Filter.from_zpk(*signal.ellip(order, 0.05, 100, edge, fs=48_000, output="zpk"), fs=48_000)
    report = Spec.lowpass(100, 100.5, 0.05, 100, fs=48_000).check(h)
    assert (report.ripple_db, report.atten_db) == pytest.approx((0.05, 100), abs=1e-5)


def test_a_peak_between_the_bands_fails():
    taps = signal.remez(45, [0, 0.1, 0.13, 0.2, 0.34, 0.5], [0, 1, 0])
    report = Spec.bandpass((0.13, 0.2), (0.1, 0.34), 1, 30).check(Filter.from_ba(taps))
    assert 10 ** (report.peak_db / 20) == pytest.approx(139, abs=1)
    assert len(report.problems) == 1
    assert "between the bands" in str(report)


@pytest.mark.parametrize("pole", [1, 1.25])
def test_an_unstable_filter_fails_with_finite_numbers(pole):
    report = Spec.lowpass(0.001, 0.4, 1, 10).check(Filter.from_ba([0.25], [1, -pole]))
    assert report.problems[0] == "the filter is unstable"
    assert np.isfinite([report.ripple_db, report.atten_db, report.peak_db]).all()


def test_the_mask_follows_the_specification():
    panel = Panel(xlim=(0, 10), ylim=(-100, 5))
    draw_mask(panel, LOWPASS, scale=0.001, top_db=0.04)
    upper, lower = (mark for mark in panel._marks if mark.kind == "line")
    np.testing.assert_allclose(upper.x, [0, 4, 4, 5, 5, 10])
    np.testing.assert_allclose(upper.y, [0.04] * 4 + [-80] * 2)
    np.testing.assert_allclose(lower.y[1:3], -0.06)
