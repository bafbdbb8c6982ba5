"""Case ids are Isen's example numbers, unless they start with 11."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, db
from dsplab.design import iir
from dsplab.design.iir import AnalogFilter, _elliptic, prototype

SCIPY = {
    "butterworth": lambda n, rp, rs: signal.buttap(n),
    "chebyshev1": lambda n, rp, rs: signal.cheb1ap(n, rp),
    "chebyshev2": lambda n, rp, rs: signal.cheb2ap(n, rs),
    "elliptic": signal.ellipap,
}
OMEGA = np.geomspace(0.03, 30, 61)
ONE_POLE = AnalogFilter([], [-1])


def ripple_of(epsilon):
    return iir.convert_loss(epsilon, "epsilon", "dB")


def upper(roots):
    return sorted(roots[roots.imag >= 0], key=lambda root: root.imag)


def random_filter(rng):
    def roots(count):
        pairs = -rng.uniform(0.1, 2, rng.integers(count // 2 + 1)) * (1 + 2j * rng.uniform())
        return np.r_[pairs, pairs.conj(), -rng.uniform(0.1, 3, count - 2 * len(pairs))]

    order = rng.integers(1, 7)
    zeros = roots(rng.integers(order + 1)) * rng.choice([1, -1, 0])
    return zeros, roots(order), rng.uniform(-3, 3)


@pytest.mark.parametrize("family", SCIPY)
def test_prototypes_agree_with_scipy(family):
    for order in range(1, 13):
        ripple = None if family == "butterworth" else 0.3
        ours = prototype(family, order, ripple_db=ripple, atten_db=70)
        theirs = signal.freqs_zpk(*SCIPY[family](order, 0.3, 70), OMEGA)[1]
        assert_allclose(ours.response(OMEGA), theirs, rtol=1e-7)


def test_factoring_3_3():
    poles, zeros = [-0.2273 + 0.9766j, -0.2273 - 0.9766j, -0.5237], [2.7584j, -2.7584j]
    h = AnalogFilter(zeros, poles)
    assert_allclose(np.r_[h.ba], [1, 0, 7.6088, 1, 0.9783, 1.2435, 0.5265], atol=1e-4)
    assert_allclose(h.sections[:, 3:], [[0, 1, 0.5237], [1, 0.4546, 1.0054]], atol=1e-4)
    assert_allclose(1 / h.response(0), 0.0692, atol=1e-4)


def test_magnitudes_3_4_to_3_14():
    fifth = prototype("butterworth", 5, edge=np.pi)
    assert_allclose(-db(fifth.response([0, np.pi, 2 * np.pi])), [0, 3.0103, 30.107239], atol=1e-5)
    third = abs(prototype("butterworth", 3).response([0, 1, 2, 4]))
    assert_allclose(third, [1, 0.70710678, 0.12403473, 0.01562309], atol=1e-7)
    first = prototype("chebyshev1", 5, ripple_db=ripple_of(0.4)).response([0, 0.5, 1, 1.5])
    assert_allclose(abs(first) ** 2, [1, 0.96153846, 0.86206897, 0.00164973], atol=1e-7)
    second = prototype("chebyshev2", 5, atten_db=ripple_of(2)).response([0.5, 0.8, 1, 2])
    assert_allclose(abs(second) ** 2, [0.99996948, 0.98464493, 0.2, 0.05882353], atol=1e-7)


@pytest.mark.parametrize(
    ("h", "poles", "gain", "tolerance"),
    [
        (prototype("butterworth", 3, edge=2), [-2, -1 + 1.73205081j], 8, 1e-6),
        (prototype("butterworth", 3, edge=3), [-3, -1.5 + 2.598j], 27, 1e-3),
        (
            prototype("chebyshev1", 5, ripple_db=ripple_of(0.5)),
            [-0.29275539, -0.23684409 + 0.61245579j, -0.09046639 + 0.99097429j],
            0.125,
            1e-6,
        ),
        (prototype("chebyshev1", 2, ripple_db=0.2), [-0.9635 + 1.1952j], 2.3032, 1e-3),
        (prototype("chebyshev1", 2, ripple_db=0.2, edge=4), [-3.8542 + 4.7807j], 36.85, 1e-3),
        (prototype("chebyshev2", 3, atten_db=40, edge=2), [-0.7046, -0.3222 + 0.5918j], 0.06, 2e-4),
        (prototype("butterworth", 2, edge=2).to_lowpass(1.5), [-2.121 + 2.121j], 9, 1e-3),
        (
            prototype("chebyshev1", 7, ripple_db=1, edge=3).to_highpass(9),
            [-14.604631, -0.138138 + 3.007871j, -0.587984 + 3.664316j, -2.409266 + 5.766233j],
            1,
            1e-5,
        ),
    ],
    ids=["3.5", "3.7", "3.10", "3.12-unit", "3.12", "3.15", "3.19", "3.21"],
)
def test_poles_and_gain(h, poles, gain, tolerance):
    assert_allclose([*upper(h.poles), h.gain], [*poles, gain], atol=tolerance)


def test_polynomials_3_7_to_3_21():
    assert_allclose(prototype("butterworth", 3, edge=3).ba[1], [1, 6, 18, 27])
    even = prototype("chebyshev1", 2, ripple_db=0.2, edge=4)
    assert_allclose([*even.ba[1], even.response(0)], [1, 7.7083, 37.7093, 0.97724], atol=1e-3)
    inverse = prototype("chebyshev2", 3, atten_db=40, edge=2)
    assert_allclose(upper(inverse.zeros), [2.3094j], atol=1e-4)
    assert_allclose(inverse.sections[1, 3:], [1, 0.6446, 0.4542], atol=2e-4)
    low = prototype("butterworth", 2, edge=2)
    for b, a in (low.to_highpass(6).ba, iir.substitute(*low.ba, [6], [1, 0])):
        assert_allclose([*b, *a], [1, 0, 0, 1, 4.2426, 9], atol=1e-4)
    assert prototype("chebyshev1", 7, ripple_db=1).to_highpass(3).zeros.tolist() == [0] * 7


def test_butterworth_factors_table_11_6_1():
    table = [[1.4142], [1], [0.7654, 1.8478], [0.618, 1.618], [0.5176, 1.4142, 1.9319]]
    for order, middles in enumerate([*table, [0.445, 1.247, 1.8019]], start=2):
        rows = prototype("butterworth", order).sections
        assert_allclose(sorted(rows[rows[:, 3] == 1, 4]), middles, atol=1e-4)


def test_elliptic_3_17_and_3_18():
    h = prototype("elliptic", 5, ripple_db=0.2, atten_db=40, edge=2)
    expected = [[0, 1, 1.1663], [1, 1.4092, 2.8782], [1, 0.3548, 4.343]]
    assert_allclose(h.sections[:, 3:], expected, atol=2e-4)
    assert_allclose([h.gain, *np.abs(upper(h.zeros)) ** 2], [0.1119, 7.8151, 16.6687], atol=2e-4)
    assert_allclose(_elliptic.quarter_period(_elliptic.modulus(2)), 1.6858, atol=1e-4)
    assert_allclose(iir.exact_order("elliptic", 1.2, ripple_db=1.25, atten_db=50), 5.89510777)


@pytest.mark.parametrize("ratio", [1 + 1e-10, 1.01, 3, 1e9])
def test_elliptic_functions_against_mpmath(ratio):
    k = _elliptic.modulus(ratio)
    with mpmath.workdps(50):
        m = 1 / mpmath.mpf(ratio) ** 2
        quarter, other = mpmath.ellipk(m), mpmath.ellipk(1 - m)
        value = complex(mpmath.ellipfun("sn", (0.7 + 0.05j) * quarter, m=m))
    assert_allclose(_elliptic.period_ratio(k), float(other / quarter), rtol=1e-13)
    assert_allclose(_elliptic.modulus_with(float(other / quarter)), k, rtol=1e-12)
    assert_allclose(_elliptic.sn(np.array(0.7 + 0.05j), k), value, rtol=1e-13)


def test_losses_convert_every_way():
    same = {"dB": 20 * np.log10(1.25), "gain": 0.8, "A": 1.25, "epsilon": 0.75, "delta": 1 / 9}
    for source, value in same.items():
        for target, expected in same.items():
            assert_allclose(iir.convert_loss(value, source, target), expected)


@pytest.mark.parametrize("seed", range(30))
def test_any_filter_follows_its_substitutions(seed):
    zpk = random_filter(np.random.default_rng(seed))
    h, s = AnalogFilter(*zpk), 1j * OMEGA
    b, a = signal.zpk2tf(*zpk)
    for made, top, bottom in [
        (h, [1, 0], [1]),
        (h.to_lowpass(3), [1, 0], [3]),
        (h.to_highpass(3), [3], [1, 0]),
        (h.to_bandpass(0.5, 7), [1, 0, 3.5], [6.5, 0]),
        (h.to_bandstop(2, 3), [1, 0], [1, 0, 6]),
    ]:
        inner = np.polyval(top, s) / np.polyval(bottom, s)
        expected = np.polyval(b, inner) / np.polyval(a, inner)
        assert_allclose(made.response(OMEGA), expected, rtol=1e-9)
        rows = [np.polyval(row[:3], s) / np.polyval(row[3:], s) for row in made.sections]
        assert_allclose(np.prod(rows, axis=0), expected, rtol=1e-9)
        by_convolution = signal.freqs(*iir.substitute(b, a, top, bottom), OMEGA)[1]
        assert_allclose(by_convolution, expected, rtol=1e-6, atol=1e-12)

    t = np.arange(50) * 0.2
    assert_allclose(h.impulse_response(50, 0.2), signal.impulse((b, a), T=t)[1], atol=1e-8)
    assert_allclose(h.step_response(50, 0.2), signal.step((b, a), T=t)[1], atol=1e-8)
    slope = np.angle(h.response(OMEGA + 1e-6) / h.response(OMEGA - 1e-6)) / 2e-6
    assert_allclose(h.group_delay(OMEGA), -slope, atol=1e-6)


def test_repeated_and_unstable_poles():
    t = np.arange(20) * 0.5
    repeated = AnalogFilter([], [-1] * 4)
    assert_allclose(repeated.impulse_response(20, 0.5), t**3 * np.exp(-t) / 6, atol=1e-14)
    growing = AnalogFilter.from_ba([0, 2], [2, -0.2])
    assert_allclose(growing.impulse_response(20, 0.5), np.exp(0.1 * t))
    assert repeated.is_stable and not growing.is_stable


def test_measurements_find_ripples_and_edges():
    h = prototype("elliptic", 9, ripple_db=0.3, atten_db=60, edge=1000)
    assert_allclose(iir.gain_range(h, 10, 990), [-0.3, 0], atol=1e-9)
    (stop,) = iir.crossings(h, -60)
    assert_allclose(iir.exact_order("elliptic", stop / 1000, ripple_db=0.3, atten_db=60), 9)
    assert_allclose(iir.gain_range(h, 1.01 * stop, np.inf)[1], -60, atol=1e-9)
    assert len(iir.crossings(h, -0.29999)) == 9
    assert_allclose(iir.crossings(Filter.from_ba([0.5, 0.5], fs=6), db(0.5)), [2])
    assert iir.crossings(h, 3).size == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AnalogFilter([1, 2], [-1]), "at least as many"),
        (lambda: AnalogFilter([], [-1 + 1j]), "poles must be real or come in conjugate"),
        (lambda: AnalogFilter([1j, -2j], [-1, -1]), "zeros must be real or come in conjugate"),
        (lambda: AnalogFilter([], [np.nan]), "poles"),
        (lambda: AnalogFilter([], [-1e200]), "1e100"),
        (lambda: AnalogFilter([], [-1], 0), "gain"),
        (lambda: AnalogFilter.from_ba([1, 1], [0, 1]), "degree"),
        (lambda: AnalogFilter([], [0]).response(0), "omega"),
        (lambda: AnalogFilter([], [0]).to_highpass(1), "poles must not include 0"),
        (lambda: AnalogFilter([], [5]).impulse_response(1000, 1), "overflows"),
        (lambda: ONE_POLE.to_bandpass(3, 2), "high"),
        (lambda: ONE_POLE.to_lowpass(0), "edge"),
        (lambda: prototype("butterworth", 200, edge=1e4).gain, "use sections"),
        (lambda: prototype("butterworth", 300).step_response(5, 1), "at most 200"),
        (lambda: prototype("butterworth", 2001).to_bandstop(1, 2), "at most 2000"),
        (lambda: prototype("butterworth", 10**9), "order"),
        (lambda: prototype("chebyshev1", 3), "ripple_db"),
        (lambda: prototype("chebyshev2", 3), "atten_db"),
        (lambda: prototype("elliptic", 3, ripple_db=3, atten_db=2), "above ripple_db"),
        (lambda: prototype("elliptic", 4000, ripple_db=1, atten_db=40), "lower it"),
        (lambda: iir.exact_order("elliptic", 1, ripple_db=1, atten_db=40), "ratio"),
        (lambda: iir.convert_loss(1.5, "gain", "dB"), "value"),
        (lambda: iir.convert_loss(-1, "epsilon", "dB"), "value"),
        (lambda: iir.substitute([1], [1, 1], [1], [0]), "bottom"),
        (lambda: iir.substitute([1], [1, 1], [-1], [1]), "vanish"),
        (lambda: iir.gain_range(ONE_POLE, 2, 1), "high"),
        (lambda: iir.crossings([1, 1], -3), "h must be"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
