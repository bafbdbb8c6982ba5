import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal

from dsplab import Spec, db
from dsplab.design import fir

HALVES = [(0, 0.45), (0.55, 1)]


def worst_error(h, bands, gains):
    return max(
        np.abs(
            np.abs(signal.freqz(h.ba[0], worN=np.linspace(*band, 2000), fs=h.fs)[1]) - gain
        ).max()
        for band, gain in zip(bands, gains, strict=True)
    )


@pytest.mark.parametrize("taps", [24, 25])
def test_all_four_types_against_scipy(taps):
    bands = [(0, 0.1), (0.17, 0.3), (0.36, 0.5)]
    ours = fir.equiripple(taps, bands, [0, 1, 0], weights=[3, 1, 2]).ba[0]
    theirs = signal.remez(taps, np.ravel(bands), [0, 1, 0], weight=[3, 1, 2], grid_density=512)
    assert_allclose(ours, theirs, atol=2e-5)
    ours = fir.equiripple(taps, [(0.05, 0.45)], [1], antisymmetric=True).ba[0]
    theirs = signal.remez(taps, [0.05, 0.45], [1], type="hilbert", grid_density=512)
    assert_allclose(ours, theirs, atol=2e-5)
    slope = [(0, 0.9 * np.pi)]
    ours = fir.equiripple(taps, [(0, 0.45)], slope, antisymmetric=True, relative=True).ba[0]
    theirs = signal.remez(taps, [0, 0.45], [2 * np.pi], type="differentiator", grid_density=512)
    assert_allclose(ours, theirs, atol=2e-5)


@pytest.mark.parametrize(
    ("extremals", "cosines", "delta"),
    [
        ([0, 0.225, 0.45, 0.55, 0.775, 1], [0.5, 0.67413942, 0, -0.39111726, 0], 0.21697784),
        ([0, 0.27, 0.45, 0.55, 0.675, 1],
         [0.49285075, 0.65005469, -0.00077576, -0.37714396, 0.00792501], 0.22708927),
    ],
)  # fmt: skip
def test_isen_example_2_25(extremals, cosines, delta):
    steps = fir.remez_steps(9, HALVES, [1, 0], extremals=extremals, fs=2)
    assert_allclose(steps[0].filter.ba[0][4:] * [1, 2, 2, 2, 2], cosines, atol=1e-6)
    assert steps[0].delta == approx(delta, abs=1e-6)
    assert (steps[-1].delta, steps[-1].peak) == approx((0.2319, 0.2319), abs=1e-4)


def test_isen_figure_2_46():
    last = fir.remez_steps(9, [(0, 0.4), (0.6, 1)], [1, 0], fs=2)[-1]
    assert last.delta == approx(0.11297447, abs=1e-5)
    # This half-band filter has seven equal extremes, of which the exchange needs six.
    f = np.array([0, 0.26013184, 0.4, 0.6, 0.73986816, 1])
    assert_allclose(np.abs(fir.amplitude(last.filter, f) - (f < 0.5)), last.delta, atol=1e-6)


def test_isen_examples_2_26_to_2_28():
    spec = Spec.lowpass(0.45, 0.55, 0.2, 60, fs=2)
    weights = 1 / np.array(fir.deviations(0.2, 60, reference="peak"))
    reports = [
        spec.check(fir.equiripple(n, HALVES, [1, 0], weights=weights, fs=2)) for n in (52, 53)
    ]
    assert [report.ripple_db <= 0.2 for report in reports] == [False, True]
    ripples = [
        np.ptp(db(fir.amplitude(h, np.linspace(0.1, 0.9, 2001))))
        for h in (fir.equiripple(n, (0.1, 0.9), -1, antisymmetric=True, fs=2) for n in (21, 23))
    ]
    assert ripples[0] > 0.2
    assert ripples[1] == approx(0.19378356, abs=0.005)


def test_isen_examples_2_22_and_2_23():
    taps = fir.equiripple(255, (0.02, 0.48), -1, antisymmetric=True).ba[0]

    def quarter_turn(x):
        """One period of the steady output, with the delay taken out."""
        return np.convolve(np.pad(x, 127, mode="wrap"), taps, "valid")

    x = np.array([1.0, 0, -1, 0])
    for expected in ([0, 1, 0, -1], [-1, 0, 1, 0], [0, -1, 0, 1], [1, 0, -1, 0]):
        x = quarter_turn(x)
        assert_allclose(x, expected, atol=1e-7)
    n = np.arange(50)
    carrier, tone = np.cos(0.2 * np.pi * n + np.pi / 2), np.cos(0.04 * np.pi * n + np.pi / 6)
    for sign, expected in [(0, [0.5, 0.5]), (1, [1, 0]), (-1, [0, 1])]:
        y = carrier * tone + sign * quarter_turn(carrier) * quarter_turn(tone)
        assert_allclose(np.abs(np.fft.rfft(y))[[4, 6]] / 25, expected, atol=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_the_steps_close_in_on_an_alternating_error(seed):
    rng = np.random.default_rng(seed)
    taps, edge = int(rng.integers(8, 80)), rng.uniform(0.05, 0.35)
    bands = [(0, edge), (edge + 0.05, 0.5)]
    steps = fir.remez_steps(taps, bands, [1, 0])
    assert (np.diff([step.delta for step in steps]) > -1e-12).all()
    last = steps[-1]
    errors = fir.amplitude(last.filter, last.extremals) - (last.extremals <= edge)
    assert len(errors) == (taps + 1) // 2 + 1
    assert_allclose(errors[1:], -errors[:-1], rtol=1e-6)
    assert worst_error(last.filter, bands, [1, 0]) == approx(abs(errors[0]), rel=1e-4)


@pytest.mark.parametrize(
    ("taps", "bands", "error"),
    [
        (9, [(0, 0.01), (0.49, 0.5)], 3.7e-7),
        (101, [(0, 0.1), (0.3, 0.5)], 1e-9),
        (173, [(0, 0.03), (0.2, 0.5)], 1e-9),
        (4096, [(0, 0.1), (0.3, 0.5)], 1e-9),
        (601, [(0, 0.1), (0.105, 0.5)], 2e-3),
    ],
)
def test_designs_that_trouble_scipy(taps, bands, error):
    h = fir.equiripple(taps, bands, [1, 0])
    assert len(h.ba[0]) == taps
    assert worst_error(h, bands, [1, 0]) < error
    assert np.abs(np.fft.rfft(h.ba[0], 1 << 14)).max() < 1.01


def test_the_free_optimum_may_peak_between_the_bands():
    h = fir.equiripple(45, [(0, 0.1), (0.13, 0.2), (0.34, 0.5)], [0, 1, 0])
    assert np.abs(np.fft.rfft(h.ba[0], 4096)).max() == approx(139, rel=0.02)


@pytest.mark.parametrize("seed", range(30))
def test_wild_bands_give_finite_taps_or_advice(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(2, 5))
    pieces = 10 ** rng.uniform(-4, 0, 2 * count + 1)
    bands = (0.5 * np.cumsum(pieces) / pieces.sum())[:-1].reshape(-1, 2)
    gains, options = np.arange(count) % 2, {"antisymmetric": seed % 2 == 1}
    try:
        h = fir.equiripple(int(rng.integers(2, 90)), bands, gains, **options)
    except ValueError as error:
        assert "fewer taps" in str(error)
    else:
        assert worst_error(h, bands, gains) <= 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fir.equiripple(61, [(0.2, 0.201)], [1]), "plain delay"),
        (lambda: fir.equiripple(61, [(0, 0.1), (0.2, 0.2)], [1, 0]), "wide"),
        (lambda: fir.equiripple(30, [(0, 0.2), (0.3, 0.5)], [0, 1]), "no gain at fs/2"),
        (lambda: fir.equiripple(30, [(0, 0.4)], [1], antisymmetric=True), "no gain at 0 Hz"),
        (lambda: fir.equiripple(31, [0, 0.2, 0.3, 0.5], [1, 0]), "pairs"),
        (lambda: fir.equiripple(31, HALVES, [1, 0]), "fs/2"),
        (lambda: fir.equiripple(31, HALVES, [1, 0, 1], fs=2), "gains"),
        (lambda: fir.equiripple(31, HALVES, [1, 0], weights=[1, 0], fs=2), "weights"),
        (lambda: fir.equiripple(31, HALVES, [(1, 0), (0, 0)], relative=True, fs=2), "relative"),
        (lambda: fir.equiripple(10**6, HALVES, [1, 0], fs=2), "4096"),
        (lambda: fir.equiripple(201, [(0.1, 0.15), (0.16, 0.21)], [1, 0]), "fewer taps"),
        (lambda: fir.remez_steps(9, HALVES, [1, 0], extremals=[0, 1], fs=2), "6 ascending"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
