import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter
from dsplab.fixedpoint import arrange, pole_movement, round_coefficients, section_gains

ELLIPTIC = Filter.from_sos(signal.ellip(6, 1, 60, 0.1, output="sos"))


def radius(denominators, structure, decimals):
    h = Filter.from_sos([[1, 0, 0, 1, *a] for a in denominators])
    return abs(round_coefficients(h, structure, places=decimals, base=10).poles).max()


def test_orfanidis_problems_7_20_and_7_21():
    resonators = [(-1.8955, 0.9930), (-1.6065, 0.9859)]
    assert radius(resonators, "cascade", 2) == pytest.approx(0.995, abs=5e-4)
    assert radius(resonators, "canonical", 2) == pytest.approx(1.004, abs=5e-4)
    chebyshev = [(-1.86711351, 0.96228613), (-1.84679822, 0.89920764), (-1.85182222, 0.86344488)]
    assert radius(chebyshev, "canonical", 5) == pytest.approx(0.979, abs=5e-4)
    assert radius(chebyshev, "canonical", 4) == pytest.approx(1.008, abs=5e-4)
    assert radius(chebyshev, "cascade", 2) < 1


def test_pole_movement_matches_poles_up():
    h = Filter.from_zpk([0, 0, 0], [0.9, -0.52, 0.01])
    moves = pole_movement(h, round_coefficients(h, "parallel", places=4))
    assert_allclose(moves, [0.875 - 0.9, 0.02, -0.01], atol=1e-12)
    assert pole_movement(Filter.from_ba(1), h).size == 0


def test_norms_of_a_first_order_section():
    h = Filter.from_ba(1, [1, 0.8])
    found = [section_gains(h, norm=norm)[0] for norm in ("peak", "energy", "worst_case")]
    assert_allclose(found, [5, 1 / 0.6, 5], rtol=1e-6)


def test_a_narrow_peak_is_not_missed():
    r, angle = 0.99999, 1.2345
    h = Filter.from_ba(1, [1, -2 * r * np.cos(angle), r**2])
    assert section_gains(h)[0] == pytest.approx(1 / ((1 - r**2) * np.sin(angle)), rel=1e-3)


@pytest.mark.parametrize("norm", ["peak", "energy", "worst_case"])
def test_arranging_keeps_the_filter(norm):
    h = arrange(ELLIPTIC, pairing=[2, 0, 1], order="sharpest_first", scaling=norm)
    assert_allclose(h.impulse_response(300), ELLIPTIC.impulse_response(300), atol=1e-12)
    assert (np.diff(h.sos[:, 5]) < 0).all()
    for count in (1, 2):
        response = signal.sosfilt(h.sos[:count], np.eye(1, 8000)[0])
        size = {
            "peak": abs(np.fft.rfft(response, 2**16)).max(),
            "energy": np.linalg.norm(response),
            "worst_case": abs(response).sum(),
        }
        assert size[norm] == pytest.approx(1, rel=2e-3)


def test_pairing_and_order_move_the_right_rows():
    sos = arrange(ELLIPTIC, pairing=[1, 2, 0], order=[2, 0, 1]).sos
    assert_allclose(sos[:, :3], ELLIPTIC.sos[:, :3])
    assert_allclose(sos[:, 3:], ELLIPTIC.sos[[2, 0, 1], 3:])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: arrange(ELLIPTIC, pairing=[0, 0, 1]), "pairing must"),
        (lambda: arrange(ELLIPTIC, order="up"), "order must"),
        (lambda: arrange(Filter.from_ba(1, [1, -1]), scaling="peak"), "unstable"),
        (lambda: section_gains(ELLIPTIC, norm=2), "norm must"),
        (lambda: section_gains(Filter.from_ba(1, [1, 1e-9 - 1]), norm="energy"), "too close"),
        (lambda: round_coefficients(ELLIPTIC, "cascade", places=-1), "places must"),
        (lambda: round_coefficients(ELLIPTIC, "cascade", places=3, base=3), "base must"),
        (lambda: pole_movement(ELLIPTIC, [1]), "rounded must"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
