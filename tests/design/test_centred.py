"""A centred specification: the passband lies within 1 ± δ."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import signal

from dsplab import Filter, Spec, db, design_filter
from dsplab.design import fir, iir
from dsplab.explore import Panel
from dsplab.explore.masks import draw_mask

FAMILIES = ["butterworth", "chebyshev1", "chebyshev2", "elliptic"]
KINDS = ["lowpass", "highpass", "bandpass", "bandstop"]
TENTH = Spec.lowpass(0.1, 0.4, *fir.decibels(0.1, 0.01), centred=True)


def random_spec(rng, kind):
    """A specification, and its two linear tolerances."""
    fs = float(rng.choice([1, 360, 48_000]))
    a, b, c, d = (fs * np.cumsum(rng.uniform(0.03, 0.115, 4))).tolist()
    edges = {
        "lowpass": (b, c),
        "highpass": (c, b),
        "bandpass": ((b, c), (a, d)),
        "bandstop": ((a, d), (b, c)),
    }[kind]
    tolerances = 10 ** rng.uniform(-3.5, -0.7), 10 ** rng.uniform(-4.5, -1)
    return getattr(Spec, kind)(*edges, *fir.decibels(*tolerances), fs=fs, centred=True), *tolerances


def gains(h, bands):
    f = np.concatenate([np.linspace(*band, 2000) for band in bands])
    if h.form == "sos":
        return abs(signal.sosfreqz(h.sos, f, fs=h.fs)[1])
    return abs(signal.freqz(*h.ba, f, fs=h.fs)[1])


def assert_within(h, spec, delta_pass, delta_stop):
    assert abs(gains(h, spec.passbands) - 1).max() <= delta_pass + 1e-9
    assert gains(h, spec.transitions).max() <= 1 + delta_pass + 1e-9
    assert gains(h, spec.stopbands).max() <= delta_stop * (1 + 1e-7)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["kaiser", "equiripple", *FAMILIES])
def test_every_method_keeps_within_delta_of_one(method, kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(2):
        spec, *tolerances = random_spec(rng, kind)
        assert_within(design_filter(spec, method), spec, *tolerances)


@pytest.mark.parametrize("window", [("kaiser", 5), "hamming", "blackmanharris"])
def test_a_given_window_keeps_within_delta_of_one(window):
    delta = 10**-2.5
    spec = Spec.lowpass(100, 900, *fir.decibels(delta, delta), fs=8000, centred=True)
    assert_within(fir.shortest_windowed(spec, window), spec, delta, delta)


def test_centring_is_stricter_than_the_same_ripple_anywhere():
    delta = 10**-2.5
    free = Spec.lowpass(100, 900, *fir.decibels(delta, delta), fs=8000)
    centred = replace(free, centred=True)
    assert not centred.check(design_filter(free, "kaiser"))
    assert_within(design_filter(centred, "kaiser"), centred, delta, delta)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_matched_band_is_met_exactly(family):
    spec, delta_pass, delta_stop = random_spec(np.random.default_rng(7), "lowpass")
    by_pass, by_stop = (iir.meet(spec, family, match=band) for band in ("passband", "stopband"))
    passband = gains(by_pass, spec.passbands)
    assert (passband.min(), passband.max()) == approx((1 - delta_pass, 1 + delta_pass))
    assert gains(by_stop, spec.stopbands).max() == approx(delta_stop)
    assert_within(by_stop, spec, delta_pass, delta_stop)


def test_the_order_allows_for_the_lifted_stopband():
    rng = np.random.default_rng(1)
    for _ in range(40):
        spec, delta_pass, delta_stop = random_spec(rng, "lowpass")
        from_peak = db((1 + delta_pass) / delta_stop)
        order, _ = signal.buttord(spec.f_pass, spec.f_stop, spec.ripple_db, from_peak, fs=spec.fs)
        assert iir.plan(spec, "butterworth").order == order


def test_tabulated_stages_carry_the_centring_gain():
    gain, stages = iir.plan(TENTH, "chebyshev1").stages()
    at_zero = gain * np.prod([b.sum() / a.sum() for b, a in stages])
    assert at_zero == approx(iir.meet(TENTH, "chebyshev1").response(0).real)


def test_the_report_speaks_of_the_distance_from_one():
    h = iir.meet(replace(TENTH, centred=False), "elliptic", match="passband")
    assert TENTH.check(h).deviation == approx(1 - 0.9 / 1.1)
    assert TENTH.check(h).problems[0].startswith("passband gain is 0.182 away from 1 at ")
    assert repr(TENTH.check(1.1 * h)).startswith("passes: passband within 1 ± 0.1 (0.1 allowed)")
    assert "0.10001 away from 1" in repr(TENTH.check(1.10001 * h))


def test_a_transition_may_not_rise_above_the_corridor():
    spec = Spec.lowpass(0.01, 0.45, *fir.decibels(0.1, 0.5), centred=True)
    hump = Filter.from_ba(np.convolve([0.5, 0.5], [-0.25, 1.5, -0.25]) * 1.05)
    assert replace(spec, centred=False).check(hump)
    assert [problem[:10] for problem in spec.check(hump).problems] == ["gain peaks"]


def test_centred_is_part_of_the_value():
    free = replace(TENTH, centred=False)
    assert len({free, TENTH, copy.deepcopy(TENTH), pickle.loads(pickle.dumps(TENTH))}) == 2
    assert eval(repr(TENTH)) == TENTH and eval(repr(free)) == free
    assert "centred" not in repr(free)
    with pytest.raises(ValueError, match="centred"):
        replace(TENTH, centred="no")


def test_the_mask_is_drawn_about_one():
    panel = Panel("f", "dB", xlim=(0, 0.5), ylim=(-60, 5))
    draw_mask(panel, TENTH, top_db=0.1)
    upper, lower = (mark for mark in panel._marks if mark.kind == "line")
    assert (upper.y[0], lower.y[1]) == approx((db(1.1), db(0.9)))
