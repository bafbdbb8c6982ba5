"""Case ids are Orfanidis's example numbers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import db
from dsplab.design import iir

FS = 10_000


@pytest.mark.parametrize(
    ("kind", "cutoff", "power", "b0", "a1"),
    [
        pytest.param("lowpass", 1000, 0.5, 0.2453, -0.5095, id="11.2.1a"),
        pytest.param("lowpass", 1000, 0.9, 0.4936, -0.0128, id="11.2.1b"),
        pytest.param("lowpass", 3500, 0.5, 0.6625, 0.3249, id="11.2.1c"),
        pytest.param("lowpass", 3500, 0.9, 0.8548, 0.7096, id="11.2.1d"),
        pytest.param("highpass", 1000, 0.5, 0.7548, -0.5095, id="11.2.2a"),
        pytest.param("highpass", 1000, 0.9, 0.9023, -0.8046, id="11.2.2b"),
    ],
)
def test_first_order(kind, cutoff, power, b0, a1):
    h = iir.first_order(kind, cutoff, fs=FS, edge_db=10 * np.log10(power))
    assert_allclose(np.r_[h.ba], [b0, b0 if kind == "lowpass" else -b0, 1, a1], atol=1e-4)


def test_peak_and_notch_11_3_1():
    peak, notch = iir.peak(1750, 500, fs=FS), iir.notch(1750, 500, fs=FS)
    assert_allclose(peak.sos, [[0.1367, 0, -0.1367, 1, -0.7838, 0.7265]], atol=1e-4)
    assert_allclose(max(peak.poles, key=np.imag), 0.3919 + 0.7569j, atol=1e-4)
    assert_allclose(notch.sos, [[0.8633, -0.908 * 0.8633, 0.8633, 1, -0.7838, 0.7265]], atol=1e-4)
    deep = iir.peak(1750, 500, fs=FS, edge_db=-10)
    assert_allclose(deep.sos, [[0.0501, 0, -0.0501, 1, -0.8624, 0.8997]], atol=1e-4)
    assert_allclose(notch.ba, signal.iirnotch(1750, 3.5, fs=FS))
    assert_allclose(peak.ba[0] + notch.ba[0], notch.ba[1])


@pytest.mark.parametrize(
    ("centre", "width", "gain", "edge", "b", "a2"),
    [
        pytest.param(1750, 500, 9, 6, [1.2196, -0.7983, 0.5388], 0.7584, id="11.4.1a"),
        pytest.param(1750, 500, 9, 3, [1.1106, -0.8527, 0.7677], 0.8783, id="11.4.1b"),
        pytest.param(3000, 1000, -9, -6, [0.7144, 0.3444, 0.4002], 0.1146, id="11.4.1c"),
        pytest.param(3000, 1000, -9, -3, [0.8242, 0.4496, 0.6308], 0.455, id="11.4.1d"),
        pytest.param(1750, 500, 2, "arithmetic", [1.0354, -0.7838, 0.6911], 0.7265, id="11.4.1e"),
        pytest.param(3000, 1000, -2, "arithmetic", [0.9496, 0.4665, 0.56], 0.5095, id="11.4.1f"),
    ],
)
def test_parametric(centre, width, gain, edge, b, a2):
    h = iir.parametric(centre, width, gain, fs=FS, edge_db=edge)
    assert_allclose(h.sos, [[*b, 1, b[1], a2]], atol=1e-4)


@pytest.mark.parametrize(
    ("given", "band", "b", "a2"),
    [
        ({"centre": 0.6, "high": 0.7}, [0.4887, 0.6, 0.7], [0.9387, 0.4666, 0.5713], 0.5101),
        ({"centre": 0.6, "low": 0.5}, [0.5, 0.6, 0.6908], [0.9436, 0.4787, 0.6056], 0.5492),
        ({"low": 0.5, "high": 0.7}, [0.5, 0.6053, 0.7], [0.9414, 0.4976, 0.5901], 0.5315),
        ({"centre": 0.6, "width": 0.2}, [0.49495, 0.6, 0.69495], [0.9414, 0.4732, 0.5901], 0.5315),
    ],
)
def test_any_two_edges_11_4_2(given, band, b, a2):
    found = iir.band_edges(**given, fs=2)
    assert_allclose(found[:3], band, atol=1e-4)
    h = iir.parametric(found.centre, found.width, -2.5, fs=2, edge_db=-1)
    assert_allclose(h.sos, [[*b, 1, b[1], a2]], atol=1e-4)


@pytest.mark.parametrize(
    ("gain", "edge", "a", "b", "c"),
    [(9, 3, 0.8495, 1.1368, 0.7127), (-12, -3, 0.6498, 0.8689, 0.7809)],
)
def test_comb_equalizer_11_5_1(gain, edge, a, b, c):
    for shifted, sign in ((False, -1), (True, 1)):
        h = iir.comb_equalizer(10, 0.025, gain, fs=2, edge_db=edge, shifted=shifted)
        assert_allclose(h.ba, [[b, *[0] * 9, sign * c], [1, *[0] * 9, sign * a]], atol=1e-4)


@pytest.mark.parametrize("kind", ["notch", "peak"])
def test_plain_combs_agree_with_scipy(kind):
    assert_allclose(
        iir.comb(kind, 8, 5, fs=400).ba,
        signal.iircomb(50, 10, kind, fs=400, pass_zero=kind == "peak"),
    )


@pytest.mark.parametrize("seed", range(20))
def test_levels_land_where_asked(seed):
    rng = np.random.default_rng(seed)
    (centre, width), (gain, reference) = rng.uniform(0.001, 0.499, 2), rng.uniform(-30, 30, 2)
    powers = 10 ** (np.array([gain, reference]) / 10)
    number = reference + (gain - reference) * rng.uniform(0.05, 0.95)
    band = iir.band_edges(centre=centre, width=width)
    assert_allclose([band.centre, band.width], [centre, width])
    assert_allclose(iir.band_edges(low=band.low, width=width), band)
    assert_allclose(iir.band_edges(high=band.high, width=width), band)
    for edge, level in {
        number: number,
        "geometric": (gain + reference) / 2,
        "arithmetic": 10 * np.log10(powers.mean()),
        "harmonic": -10 * np.log10((1 / powers).mean()),
    }.items():
        options = {"edge_db": edge, "reference_db": reference}
        for h, points in [
            (iir.parametric(centre, width, gain, **options), [centre, band.low, 0]),
            (iir.parametric(centre, width, gain, **options), [centre, band.high, 0.5]),
            (iir.shelf("low", centre, gain, **options), [0, centre, 0.5]),
            (iir.shelf("high", centre, gain, **options), [0.5, centre, 0]),
            (iir.comb_equalizer(5, width / 3, gain, **options), [0.2, 0.2 + width / 6, 0.3]),
        ]:
            assert h.is_stable
            assert_allclose(db(h.response(points)), [gain, level, reference], atol=1e-6)


def test_a_cut_undoes_a_boost_and_no_gain_is_flat():
    f = np.linspace(0, 0.5, 40)
    both = iir.parametric(0.1, 0.03, 11) * iir.parametric(0.1, 0.03, -11)
    assert_allclose(both.response(f), 1)
    for edge in ("geometric", "harmonic", 3):
        assert_allclose(iir.parametric(0.1, 0.03, 0, edge_db=edge).response(f), 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: iir.parametric(0.1, 0.05, 2, edge_db=3), "strictly between reference_db"),
        (lambda: iir.parametric(0.1, 0.05, -6, edge_db=3), "strictly between reference_db"),
        (lambda: iir.parametric(0.1, 0.05, 6, edge_db="mean"), "edge_db"),
        (lambda: iir.parametric(0.1, 0.05, np.inf), "gain_db"),
        (lambda: iir.notch(60, 2), "centre"),
        (lambda: iir.notch(1e-12, 0.01), "centre"),
        (lambda: iir.notch(0.1, 1e-20), "width"),
        (lambda: iir.peak(0.1, 0.5), "width"),
        (lambda: iir.peak(0.1, 0.01, edge_db=3), "edge_db"),
        (lambda: iir.first_order("bandpass", 0.1), "kind"),
        (lambda: iir.shelf("middle", 0.1, 3), "side"),
        (lambda: iir.comb("notch", 10, 0.1), "width"),
        (lambda: iir.comb("notch", 10**9, 1e-12), "delay"),
        (lambda: iir.band_edges(centre=0.1), "exactly two"),
        (lambda: iir.band_edges(low=0.2, centre=0.1), "low < centre"),
        (lambda: iir.band_edges(low=0.3, width=0.3), "fs/2"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
