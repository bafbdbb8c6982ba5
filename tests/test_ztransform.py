"""Case ids are Orfanidis's example numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import inf
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter
from dsplab.ztransform import Transform, delayed_inverse, inverse_dtft, reciprocal

N = np.arange(-4, 8)
power = Transform.exponential
THIRD = np.exp(1j * np.pi / 3)


def test_polynomials():
    z = [1, -1, 1j, 2]
    assert_allclose(Transform([2, 3, 5, 2])(z), [12, 2, -3 - 1j, 5], atol=1e-12)
    assert_allclose(Transform([1, 0, 0, 0, -1])(z), [0, 0, 0, 0.9375], atol=1e-12)
    product = Transform([1, 2, -1, 1]) * Transform([1, 1, 2, 1, 2, 2, 1, 1])
    assert_allclose(product.ba[0], [1, 3, 3, 5, 3, 7, 4, 3, 3, 0, 1])
    early = Transform([1, 2], start=-1)
    assert (early(3), early.side, early.is_causal) == (pytest.approx(5), "neither", False)


@pytest.mark.parametrize(
    ("transform", "b", "a", "radius", "x"),
    [
        (Transform([1], start=10) * power(1), [0] * 10 + [1], [1, -1], 1, lambda n: n >= 10),
        (power(-0.8), [1], [1, 0.8], 0.8, lambda n: (-0.8) ** n),
        (0.5 * (power(1) + power(-1)), [1], [1, 0, -1], 1, lambda n: n % 2 == 0),
        (
            0.5 * (power(0.8) + power(-0.8)),
            [1],
            [1, 0, -0.64],
            0.8,
            lambda n: 0.8**n * (n % 2 == 0),
        ),
        (0.5 * (power(1j) + power(-1j)), [1], [1, 0, 1], 1, lambda n: np.cos(np.pi * n / 2)),
        (0.5 * (power(0.8j) + power(-0.8j)), [1], [1, 0, 0.64], 0.8, lambda n: (0.8j**n).real),
        (
            0.5 * (power(THIRD) + power(1 / THIRD)),
            [1, -0.5],
            [1, -1, 1],
            1,
            lambda n: (THIRD**n).real,
        ),
        (
            -0.5j * (power(THIRD) - power(1 / THIRD)),
            [0, 0.8660254037844],
            [1, -1, 1],
            1,
            lambda n: np.sin(np.pi * n / 3),
        ),
        (
            Transform([1, 2, 3]) * Transform([1], [1, 0, 0, -1]),
            [1, 2, 3],
            [1, 0, 0, -1],
            1,
            lambda n: n % 3 + 1,
        ),
    ],
    ids=[f"5.2.2-{part}" for part in (1, 2, 4, 5, 6, 7, "9a", "9b", 10)],
)
def test_causal_signals(transform, b, a, radius, x):
    assert_allclose(np.pad(transform.ba[0], (transform.start, 0)), b, atol=1e-12)
    assert_allclose(transform.ba[1], a, atol=1e-12)
    assert_allclose(transform.roc, [radius, inf])
    assert transform.is_causal
    assert transform.samples(np.arange(15)).dtype == float
    assert_allclose(transform.samples(np.arange(15)), x(np.arange(15)), atol=1e-12)


def test_a_cancelled_pole_frees_the_plane():
    given = Transform([1, *[0] * 9, -0.1073741824], [1, 0.8])
    built = power(-0.8) - 0.8**10 * Transform([1], start=10) * power(-0.8)
    for x in (given, built):
        assert (x.roc, x.side) == ((0, inf), "neither")
        assert_allclose(x.samples(np.arange(12)), [*(-0.8) ** np.arange(10), 0, 0], atol=1e-12)
    assert (power(2) - power(2)).roc == (0, inf)
    assert Transform([1, -0.8001], [1, -0.8]).roc == (0.8, inf)


@pytest.mark.parametrize(
    ("sides", "roc", "stable"),
    [
        (("right", "right"), (1.25, inf), False),
        (("right", "left"), (0.8, 1.25), True),
        (("left", "left"), (0, 0.8), False),
    ],
)
def test_sums_of_example_5_2_3(sides, roc, stable):
    x = power(0.8, side=sides[0]) + power(1.25, side=sides[1])
    assert_allclose(np.concatenate(x.ba), [2, -2.05, 1, -2.05, 1])
    assert_allclose(x.roc, roc)
    assert x.is_stable == stable


@pytest.mark.parametrize(
    ("b", "a", "poles", "residues", "direct", "edges", "stable"),
    [
        ([2, -2.05], [1, -2.05, 1], [0.8, 1.25], [1, 1], [], [0.8, 1.25], 1),
        ([6, 1], [1, 0, -0.25], [-0.5, 0.5], [2, 4], [], [0.5], 1),
        ([10, 1, -1], [1, 0, -0.25], [-0.5, 0.5], [2, 4], [4], [0.5], 1),
        ([6, 0, 0, 0, 0, 1], [1, 0, -0.25], [-0.5, 0.5], [-13, 19], [0, -16, 0, -4], [0.5], 1),
        (
            [7, -9.5, -3.5, 5.5],
            [1, -2, -0.25, 2, -0.75],
            [-1, 0.5, 1, 1.5],
            [1, 3, 1, 2],
            [],
            [0.5, 1, 1.5],
            None,
        ),
        ([4, -3, 1], [1, 0, 0.25], [-0.5j, 0.5j], [-3j, 3j], [4], [0.5], 1),
    ],
    ids=["5.5.2", "5.5.4", "5.5.5", "5.5.6", "5.5.7", "5.5.8"],
)
def test_every_inverse(b, a, poles, residues, direct, edges, stable):
    terms, quotient = Transform(b, a).partial_fractions()
    assert_allclose(terms, np.column_stack([residues, poles, np.ones(len(poles))]), atol=1e-12)
    assert_allclose(quotient, direct, atol=1e-12)
    options = Transform(b, a).alternatives()
    assert_allclose([x.roc for x in options], list(zip([0, *edges], [*edges, inf], strict=True)))
    for index, x in enumerate(options):
        expected = sum(c * np.equal(N, k) for k, c in enumerate(direct))
        for pole, residue in zip(poles, residues, strict=True):
            side = 1.0 * (N >= 0) if abs(pole) < x.roc.outer - 1e-6 else -1.0 * (N < 0)
            expected = expected + residue * complex(pole) ** N * side
        assert_allclose(x.samples(N), expected, atol=1e-10)
        assert (x.is_stable, x.is_causal) == (index == stable, index == len(edges))


def test_printed_samples():
    options = Transform([7, -9.5, -3.5, 5.5], [1, -2, -0.25, 2, -0.75]).alternatives()
    assert [x.is_bounded for x in options] == [False, True, True, False]
    assert [x.side for x in options] == ["left", "both", "both", "right"]
    expected = [[-50.3950617284, 0], [-2.395061728395, 0.0234375], [-0.3950617283951, 0.0234375]]
    assert_allclose([x.samples([-4, 7]) for x in options], [*expected, [0, 34.1953125]])
    long = Transform([6, 0, 0, 0, 0, 1], [1, 0, -0.25])
    assert_allclose(long.samples(np.arange(8)), [6, 0, 1.5, 0, 0.375, 1, 0.09375, 0.25])
    remainder = long - Transform(long.partial_fractions()[1])
    assert_allclose(remainder.ba[0], [6, 16])


def test_a_double_pole_on_the_circle_is_a_ramp():
    ramp = power(1) * power(1)
    assert_allclose(ramp.samples([-1, 0, 1, 999]), [0, 1, 2, 1000])
    assert (power(1).is_bounded, ramp.is_bounded) == (True, False)


def test_a_long_numerator_over_a_small_pole():
    x = Transform([1, *[0] * 59, 1], np.poly([0.01, 2]), roc="stable")
    assert_allclose(
        x.samples(np.arange(-5, 70)), inverse_dtft(x.spectrum, range(-5, 70)), atol=1e-12
    )


@given(st.integers(0, 10**6), st.integers(1, 7), st.integers(-3, 3))
def test_every_inverse_obeys_the_equation_and_sums_to_the_formula(seed, taps, start):
    rng = np.random.default_rng(seed)
    pair = 0.7 * np.exp(1j * rng.uniform(0.3, 2.8))
    poles = [0.4, pair, pair.conjugate(), *[-1.5] * (seed % 3 + 1)] + [2.5j] * (seed % 2)
    b, a, n = rng.standard_normal(taps), np.poly(poles), np.arange(-200, 201)
    for x in Transform(b, a, start=start).alternatives():
        samples = x.samples(n)
        driven = np.convolve(samples, a)[195:212]
        assert_allclose(driven, np.pad(b, (5 + start, 12 - start - taps)), atol=1e-7)
        z = np.sqrt(max(x.roc.inner, 0.1) * min(x.roc.outer, 9)) * np.exp(0.9j)
        assert_allclose(np.sum(samples * z ** (-1.0 * n)), x(z), rtol=1e-7)


@pytest.mark.parametrize(
    ("x", "text"),
    [
        (Transform([2, -2.05], [1, -2.05, 1], roc=1), "(0.8)^n u[n] - (1.25)^n u[-n-1]"),
        (Transform([4, -3, 1], [1, 0, 0.25]), "4 δ[n] + 6 (0.5)^n cos(0.5πn + 0.5π) u[n]"),
        (Transform([1], [1, 0, 4], roc="left"), "-(2)^n cos(0.5πn) u[-n-1]"),
        (Transform([0, 0, 3], [1, -1]), "3 u[n-2]"),
        (Transform([1], [1, 2], start=2, roc="left"), "-(-2)^(n-2) u[-n+1]"),
        (Transform([1], [1, -1, 0.25]), "(n+1) (0.5)^n u[n]"),
        (Transform([1], [1, -3, 3, -1]), "C(n+2, 2) u[n]"),
        (Transform([1, 0, -2], start=-1), "δ[n+1] - 2 δ[n-1]"),
        (Transform([0]), "0"),
    ],
)
def test_formulas(x, text):
    assert str(x.formula()) == f"x[n] = {text}"


def test_typesetting():
    assert (
        power(2, side="left")._repr_latex_() == r"$X(z) = \dfrac{1}{1 - 2\,z^{-1}}, \qquad |z| < 2$"
    )
    assert power(0.5).formula()._repr_latex_() == r"$x[n] = (0.5)^{n}\,u[n]$"


def test_the_inverse_filter_of_section_6_5():
    h = Filter.from_ba([1, -1.25], [1, -0.5])
    for each, residue, direct in ((h, -1.5, 2.5), (reciprocal(h), 0.6, 0.4)):
        terms, quotient = each.partial_fractions()
        assert_allclose([terms[0].residue, *quotient], [residue, direct])
    expected = [-0.196608, -0.24576, -0.3072, -0.384, -0.48, 0.4, 0, 0]
    assert_allclose(reciprocal(h).samples(np.arange(-5, 3)), expected, atol=1e-12)
    bounds = [delayed_inverse(h, delay).error_bound for delay in (5, 10, 20)]
    assert_allclose(bounds, [0.786432, 0.25769803776, 0.0276701161105643])


@given(st.integers(0, 10**6), st.integers(0, 3), st.integers(0, 3), st.integers(0, 30))
def test_a_delayed_inverse_is_the_clipped_stable_one(seed, inside, outside, delay):
    rng = np.random.default_rng(seed)
    radii = np.append(rng.uniform(0.2, 0.8, inside), rng.uniform(1.3, 3, outside))
    b = np.append(np.zeros(seed % 4), np.poly(radii * rng.choice([-1, 1], len(radii))))
    h = Filter.from_ba(b, np.poly(rng.uniform(-0.8, 0.8, seed % 5)), fs=8)
    true = np.fft.ifft(1 / h.response(np.fft.fftfreq(2048, 1 / 8))).real
    inverse, bound = delayed_inverse(h, delay)
    assert (inverse.is_stable, inverse.fs) == (True, 8)
    assert_allclose(inverse.impulse_response(90), true[np.arange(90) - delay], atol=1e-8)
    assert bound == pytest.approx(abs(true[np.arange(-500, -delay)]).sum(), abs=1e-8)
    x = rng.standard_normal(200)
    y = h.apply(x)
    assert abs(inverse.apply(y)[delay:] - x[: 200 - delay]).max() <= bound * abs(y).max() + 1e-8


def test_a_long_channel_is_undone():
    channel = np.random.default_rng(3).standard_normal(24) * 0.9 ** np.arange(24)
    inverse, bound = delayed_inverse(Filter.from_ba(channel), 3000)
    assert bound < 1e-6
    assert_allclose(inverse.apply(np.pad(channel, (0, 3100))), np.eye(1, 3124, 3000)[0], atol=1e-6)


def test_a_strong_echo_is_undone():
    inverse, bound = delayed_inverse(Filter.from_ba([1, *[0] * 99, 1.25]), 2000)
    expected = np.zeros(2001)
    expected[:2000:100] = -((-1.25) ** np.arange(-20, 0))
    assert_allclose(inverse.impulse_response(2001), expected, atol=1e-9)
    assert bound == pytest.approx(4 * 1.25**-20)


def test_parseval_and_the_inverse_dtft():
    x = Transform([1, 0.3], np.poly([0.6, -2]), roc="stable")
    n = np.arange(-80, 80)
    assert_allclose(inverse_dtft(x.spectrum, n), x.samples(n), atol=1e-12)
    assert_allclose(
        np.sum(x.samples(n) ** 2), np.mean(abs(x.spectrum(np.arange(256), fs=256)) ** 2)
    )
    assert_allclose(x.spectrum([0.1]), signal.freqz([1, 0.3], np.poly([0.6, -2]), [0.1], fs=1)[1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: power(0.8, side="left") + power(1.25), "do not overlap"),
        (lambda: power(1, side="left") * power(1), "do not overlap"),
        (lambda: Transform([1], [1, -1], roc="stable"), "a pole lies on"),
        (lambda: Transform([1], [1, -1], roc=(0.5, 2)), "holds a pole"),
        (lambda: Transform([1], roc="causal"), "roc must be one of"),
        (lambda: Transform([1], [0, 1]), r"a\[0\]"),
        (lambda: Transform([1], start=0.5), "start must"),
        (lambda: power(0, side="left"), "pole must not be 0"),
        (lambda: power(0.5)(0.4), "z must lie"),
        (lambda: power(2).spectrum(0), "no spectrum"),
        (lambda: power(2).samples(5000), "overflows"),
        (lambda: power(2).samples(0.5), "n must"),
        (lambda: power(0.5).samples(10**12), "n must"),
        (lambda: reciprocal(Filter.from_ba([0])), "no inverse"),
        (lambda: reciprocal([1, 2]), "h must be a Filter"),
        (lambda: delayed_inverse(Filter.from_ba([1, 1]), 5), "on or just outside"),
        (lambda: delayed_inverse(Filter.from_ba([1, 2]), -1), "delay must"),
        (lambda: inverse_dtft(np.cos, 9, points=16), "n must"),
        (lambda: inverse_dtft([1, 2], 0), "must be a function"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
