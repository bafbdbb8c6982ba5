"""Numbers in the wrong unit: hertz for rad/s, fractions for hertz, ratios for decibels."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, Spec, db, design_filter
from dsplab.design import fir, iir

UNIT = iir.prototype("butterworth", 4)
SPEC = Spec.lowpass(1000, 2000, 1, 40, fs=8000)
HALF_POWER_DB = -10 * np.log10(2)


@pytest.mark.parametrize("to_z", [iir.bilinear, iir.impulse_invariant])
@pytest.mark.parametrize(
    "analog",
    [
        UNIT,
        iir.prototype("butterworth", 4, edge=1000),
        iir.prototype("chebyshev2", 4, atten_db=40, edge=1000),
        UNIT.to_lowpass(1000),
        UNIT.to_highpass(50),
        UNIT.to_bandpass(300, 3400),
        UNIT.to_bandstop(300, 3400),
        iir.AnalogFilter.from_ba([1], [1, 1]).to_lowpass(1000),
        iir.analog_plan("elliptic", 1000, 2000, ripple_db=1, atten_db=40).analog(),
    ],
)
def test_an_analog_edge_in_hertz_is_noticed(analog, to_z):
    with pytest.warns(UserWarning, match=r"is in rad/s.*prewarp.*butterworth") as caught:
        to_z(analog, 8000)
    assert [each.filename for each in caught] == [__file__]


def test_the_doubtful_call_still_means_radians():
    with pytest.warns(UserWarning, match="159.2 Hz"):
        h = iir.bilinear(iir.prototype("butterworth", 4, edge=1000), 8000)
    assert_allclose(iir.crossings(h, HALF_POWER_DB), 8000 / np.pi * np.arctan(1 / 16))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("f", [0.5, 50, 1000, 2000])
def test_an_analog_edge_in_radians_is_not(f):
    h = iir.bilinear(UNIT.to_lowpass(iir.prewarp(f, 8000)), 8000)
    matched = iir.bilinear(UNIT.to_lowpass(2 * np.pi * f), 8000, f_match=f)
    doubled = iir.bilinear(UNIT.to_lowpass(np.pi * f).to_lowpass(2), 8000, f_match=f)
    assert_allclose(db([g.response(f) for g in (h, matched, doubled)]), HALF_POWER_DB, atol=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: iir.bilinear(iir.plan(SPEC, "elliptic").analog(), 8000), "iir.meet"),
        (lambda: iir.butterworth(4, 0.25, fs=8000), "write 1000"),
        (lambda: iir.notch(0.25, 0.01, fs=8000), "write 1000"),
        (lambda: Spec.lowpass(0.2, 0.25, 1, 40, fs=8000), "write 1000"),
        (lambda: fir.windowed("lowpass", 101, 0.25, fs=1000), "fraction of Nyquist"),
        (lambda: fir.windowed("bandpass", 101, [1, 3], fs=48_000), "kHz"),
        (lambda: fir.amplitude([1, 2, 1], 1000), "cycles per sample"),
        (lambda: Spec.lowpass(0.1, 0.2, 0.001, 0.01), "fir.decibels"),
        (lambda: fir.kaiser_parameters(0.001, 0.1), "fir.decibels"),
        (lambda: iir.chebyshev2(4, 0.1, atten_db=0.01), "decibels"),
        (lambda: UNIT.impulse_response(10, 8000), "interval=1/8000"),
        (lambda: UNIT.step_response(10, 8000), "interval=1/8000"),
    ],
)
def test_doubtful_calls_warn_once(call, message):
    with pytest.warns(UserWarning, match=message) as caught:
        call()
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Spec.lowpass(1000, 2000, 1, 40), "pass fs"),
        (lambda: fir.windowed("lowpass", 31, 1000), "pass fs"),
        (lambda: fir.equiripple(31, [(0, 1000), (2000, 4000)], [1, 0]), "pass fs"),
        (lambda: iir.notch(50, 2), "pass fs"),
        (lambda: fir.comb(0.01, fs=8000), "in samples"),
        (lambda: iir.comb("notch", 0.02, 1, fs=400), "in samples"),
        (lambda: design_filter(4, "butterworth"), r"iir.butterworth\(4, 1000"),
        (lambda: SPEC.check(Filter.from_ba([1], fs=8000.0003)), "8000.0003"),
        (lambda: iir.prony(iir.butterworth(2, 0.1), zeros=2, poles=2), "impulse_response"),
    ],
)
def test_refusals_say_what_to_write(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_prony_takes_an_fir_filter_at_its_rate():
    taps = signal.lfilter([1], [1, -0.5], np.arange(20) == 0)
    h = iir.prony(Filter.from_ba(taps, fs=8000), zeros=0, poles=1)
    assert_allclose(h.ba[1], [1, -0.5])
    assert h.fs == 8000


def test_analog_filters_are_values():
    same = {UNIT, copy.deepcopy(UNIT), pickle.loads(pickle.dumps(UNIT))}
    assert same == {iir.prototype("butterworth", 4)}
    assert UNIT.to_lowpass(2) not in same
