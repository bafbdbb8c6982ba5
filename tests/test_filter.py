"""Filter against closed forms and 60-digit arithmetic. Case ids are Orfanidis's examples."""

import pickle

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter, Signal, Spec
from dsplab.design import iir

FORMS = ["ba", "sos", "zpk"]


@pytest.fixture(autouse=True)
def sixty_digits():
    with mp.workdps(60):
        yield


def remade(h, form):
    given = getattr(h, form)
    return getattr(Filter, f"from_{form}")(*([given] if form == "sos" else given), fs=h.fs)


def all_pole(poles, form):
    if form == "ba":
        return Filter.from_ba([1], np.poly(poles))
    return remade(Filter.from_zpk(np.zeros(len(poles)), poles), form)


def exact_value(c, f, power=0):
    w = mp.expjpi(-2 * mp.mpf(float(f)))
    return mp.fsum(mp.mpmathify(v) * k**power * w**k for k, v in enumerate(np.asarray(c).tolist()))


def exact_delay(c, f):
    return float(mp.re(exact_value(c, f, 1) / exact_value(c, f)))


def assert_same_roots(found, expected, atol=1e-12):
    assert len(found) == len(expected)
    left = list(found)
    for root in expected:
        nearest = left.pop(np.abs(np.array(left) - root).argmin())
        assert abs(nearest - root) <= atol


def summed(terms, direct, f):
    w = np.exp(-2j * np.pi * np.asarray(f))
    return sum(r / (1 - p * w) ** m for r, p, m in terms) + np.polyval(direct[::-1], w)


def test_running_example():
    h = Filter.from_ba([5, 2], [1, -0.8])
    terms, direct = h.partial_fractions()
    assert_allclose(terms, [(7.5, 0.8, 1)])
    assert_allclose(direct, [-2.5])
    assert_allclose([*h.zeros, *h.poles], [-0.4, 0.8])
    assert_allclose(h.response([0, 0.5]), [35, 5 / 3])
    assert 20 * np.log10(abs(h.response(0.5) / h.response(0))) == pytest.approx(-26.4, abs=0.05)
    steps = [5, 11, 15.8, 19.64, 22.712, 25.1696, 27.13568, 28.708544]
    assert_allclose(h.step_response(8), steps)
    alternating = [5, 1, 3.8, 0.04, 3.032, -0.5744, 2.54048, -0.967616]
    assert_allclose(h.apply((-1) ** np.arange(8)), alternating)


@pytest.mark.parametrize(
    ("b", "zeros", "f", "gain"),
    [
        pytest.param([1, 6, 11, 6], [-3, -2, -1], [0, 0.5], [24, 0], id="6.2.1"),
        pytest.param(
            [1, 0, 0, 0, -1],
            [-1, -1j, 1j, 1],
            [0, 1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2],
            [0, 2**0.5, 2, 0, 2, 0],
            id="6.2.2",
        ),
    ],
)
def test_fir_examples(b, zeros, f, gain):
    h = Filter.from_ba(b)
    assert_same_roots(h.zeros, zeros)
    assert_allclose(abs(h.response(f)), gain, atol=1e-12)


@pytest.mark.parametrize(
    ("a2", "pole", "gain"),
    [(-0.25, 0.5, [4 / 3, 0.8, 4 / 3]), (0.25, 0.5j, [0.8, 4 / 3, 0.8])],
    ids=["6.2.3a", "6.2.3b"],
)
def test_two_sample_feedback(a2, pole, gain):
    h = Filter.from_ba([1], [1, 0, a2])
    assert_allclose(h.partial_fractions()[0], [(0.5, -pole, 1), (0.5, pole, 1)])
    assert_allclose(h.impulse_response(8), [1, 0, -a2, 0, 0.0625, 0, -a2 / 16, 0])
    assert_allclose(abs(h.response([0, 0.25, 0.5])), gain)


def test_comb_radii_of_example_6_4_5():
    h = Filter.from_ba([1, *[0] * 19, -0.96], [1, *[0] * 19, -0.98])
    assert_allclose(abs(h.zeros), [0.998] * 20, atol=5e-5)
    assert_allclose(abs(h.poles), [0.999] * 20, atol=5e-5)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("delay", range(7))
def test_delays_survive_conversion(form, delay):
    h = remade(Filter.from_ba([0] * delay + [1], [1, -0.5]), form)
    assert h.order == max(delay, 1)
    assert_allclose(h.impulse_response(delay + 3), [0] * delay + [1, 0.5, 0.25])
    assert h.group_delay(0) == pytest.approx(delay + 1)
    pure = remade(Filter.from_ba([0] * delay + [-2]), form)
    assert_array_equal(pure.impulse_response(delay + 2), [0] * delay + [-2, 0])
    assert (len(pure.zeros), pure.poles.tolist(), pure.zpk[2]) == (0, [0] * delay, -2)


def test_roots_at_the_origin():
    assert_allclose(signal.sosfilt(Filter.from_zpk([], [0.5], 1).sos, [1, 0, 0]), [0, 1, 0.5])
    assert_array_equal(Filter.from_ba([1, 2, 3]).poles, [0, 0])
    assert_same_roots(Filter.from_ba([6, 1], [1, 0, -0.25]).zeros, [0, -1 / 6])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("gain", [1e-15, 1e-200, 1e200])
def test_extreme_gains_keep_their_zeros(form, gain):
    h = remade(Filter.from_ba(gain * np.array([1, 5, 10, 10, 5, 1])), form)
    assert_same_roots(h.zeros, [-1] * 5)
    assert h.response(0) == pytest.approx(32 * gain, rel=1e-12, abs=0)
    assert_allclose(h.group_delay([0.1, 0.5]), 2.5)


@pytest.mark.parametrize("form", FORMS)
def test_the_zero_filter(form):
    h = remade(Filter.from_ba([0, 0], [1, -0.5]), form)
    assert (h.response(0.1), h.noise_gain(), h.zpk[2]) == (0, 0, 0)
    assert not h.step_response(3).any()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("pole", "count"), [(0.75, 5), (0.9, 2), (0.9, 5), (-0.3, 12), (1, 3)])
def test_a_repeated_pole(form, pole, count):
    terms, direct = all_pole([pole] * count, form).partial_fractions()
    expected = [(power == count, pole, power) for power in range(1, count + 1)]
    assert_allclose(terms, expected, atol=1e-10)
    assert len(direct) == 0


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("gap", [5e-4, 1e-5, 1e-6])
def test_close_poles_stay_apart(form, gap):
    terms, _ = all_pole([0.9, 0.9 + gap], form).partial_fractions()
    expected = [(-0.9 / gap, 0.9, 1), (0.9 / gap + 1, 0.9 + gap, 1)]
    assert_allclose(terms, expected, rtol=1e-15 / gap**2)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "counts",
    [
        {0.9: 2, 0.9005: 1},
        {0.9: 2, 0.901: 2},
        {0.5: 3, 0.52: 3},
        {0.75: 4, -0.5: 3, 0.2: 1},
        {0.6 + 0.5j: 3, 0.6 - 0.5j: 3, 0.6: 2},
        {0.9j: 2, -0.9j: 2},
        {1e-3: 3, 20: 2},
    ],
    ids=str,
)
def test_residues_of_mixed_multiplicities(form, counts):
    terms, _ = all_pole([p for p, m in counts.items() for _ in range(m)], form).partial_fractions()
    assert len(terms) == sum(counts.values())
    for pole, count in counts.items():

        def rest(v, pole=pole):
            others = [(q, m) for q, m in counts.items() if q != pole]
            return mp.fprod((1 - q * (1 - v) / mp.mpmathify(pole)) ** -m for q, m in others)

        expected = [complex(c) for c in mp.taylor(rest, 0, count - 1)][::-1]
        mine = [term for term in terms if abs(term.pole - pole) < 1e-9]
        assert [term.power for term in mine] == list(range(1, count + 1))
        assert_allclose([t.residue for t in mine], expected, atol=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize("form", ["sos", "zpk"])
def test_a_narrow_high_order_filter_stays_accurate(form):
    h = remade(Filter.from_zpk(*signal.butter(8, 100, fs=48000, output="zpk"), fs=48000), form)
    assert h.is_stable
    assert abs(h.poles).max() == pytest.approx(0.997450, abs=1e-6)
    assert h.step_response(20000)[-1] == pytest.approx(1, abs=1e-9)
    f = np.array([0, 50, 100, 200])
    assert_allclose(summed(*h.partial_fractions(), f / 48000), h.response(f), atol=1e-9)
    assert h.noise_gain() == pytest.approx(np.sum(h.impulse_response(20000) ** 2), rel=1e-9)


@pytest.mark.parametrize(("order", "kind"), [(6, "low"), (8, "low"), (8, "high"), (12, "low")])
def test_ill_conditioned_coefficients_are_taken_at_their_word(order, kind):
    b, a = signal.butter(order, 100, kind, fs=48000)
    h, f = Filter.from_ba(b, a), np.array([10, 100, 300]) / 48000
    poles = [complex(p) for p in mp.polyroots(a[::-1].tolist(), 500, extraprec=400, asc=True)]
    assert_same_roots(h.poles, poles)
    assert h.is_stable == (np.abs(poles).max() < 1)
    exact = [complex(exact_value(b, each) / exact_value(a, each)) for each in f]
    assert_allclose(h.response(f), exact, rtol=1e-8)
    assert_allclose(h.group_delay(f), [order / 2 - exact_delay(a, each) for each in f], rtol=1e-8)


def test_rounding_can_make_a_repeated_pole_unstable():
    h = Filter.from_ba([1], np.poly([0.999] * 8))
    assert abs(h.impulse_response(8000)[-1]) > 1e30
    assert not h.is_stable
    assert Filter.from_ba([1], np.poly([0.9] * 8)).is_stable


def test_two_hundred_poles():
    h = Filter.from_zpk(*signal.butter(200, 0.3, output="zpk"))
    for each in (h, Filter.from_sos(signal.butter(200, 0.3, output="sos"))):
        spectrum = np.fft.rfft(each.impulse_response(8192))
        assert_allclose(spectrum, h.response(np.fft.rfftfreq(8192)), atol=1e-9)


@pytest.mark.parametrize(("taps", "window"), [(41, "hamming"), (101, "blackman"), (301, "hamming")])
def test_long_fir_through_roots_and_back(taps, window):
    b = signal.firwin(taps, 0.2, window=window)
    for form in ("sos", "zpk"):
        h = remade(Filter.from_ba(b), form)
        assert_allclose(h.impulse_response(taps), b, atol=1e-10)
        assert_allclose(h.ba[0], b, atol=1e-10)


def test_long_filters_need_no_roots():
    b = np.random.default_rng(0).standard_normal(20001)
    h = Filter.from_ba(b) * Filter.from_sos([1, 0, 0, 1, -0.5, 0])
    x = np.random.default_rng(1).standard_normal((3000, 2))
    assert (h.is_stable, h.order, len(h.poles)) == (True, 20000, 20000)
    assert_allclose(h.apply(x), signal.lfilter(b[:3000], [1, -0.5], x, axis=0), atol=1e-9)
    assert_allclose(h.response([0.1]), signal.freqz(b, [1, -0.5], [0.1], fs=1)[1], rtol=1e-9)
    with pytest.raises(ValueError, match="up to 2048"):
        _ = h.zeros


@pytest.mark.parametrize("frames", [1, 300, 1000, 50_001])
def test_long_polynomials_run_like_lfilter(frames):
    rng = np.random.default_rng(4)
    x, comb = rng.standard_normal((frames, 2)), np.r_[1, np.zeros(299), -0.5]
    for b, a in [(comb, [1]), ([0, 2j], comb), (rng.standard_normal(300), [1, 0.5])]:
        assert_allclose(Filter.from_ba(b, a).apply(x), signal.lfilter(b, a, x, axis=0), atol=1e-10)


@pytest.mark.parametrize(("gain", "stable"), [(0.9, True), (1, False), (-1.01, False)])
def test_a_long_echo(gain, stable):
    h = Filter.from_ba([1], [1, *[0] * 9999, -gain])
    assert h.is_stable == stable
    assert_allclose(abs(h.poles), abs(gain) ** 1e-4)
    assert h.noise_gain() == pytest.approx(1 / (1 - gain**2) if stable else np.inf)


@pytest.mark.parametrize("form", FORMS)
def test_group_delay_at_and_near_nulls(form):
    f = np.array([0, 0.25, 0.25 + 1e-13, 0.25 + 1e-9, 0.25 - 1e-6, 0.4999999, 0.5])
    assert_allclose(remade(Filter.from_ba([1, 1, 1, 1]), form).group_delay(f), 1.5)
    for nulls in ([1, 1, 1, 1], [1, 2, 3, 4, 3, 2, 1], np.poly([-1] * 8)):
        h = remade(Filter.from_ba(np.convolve(nulls, [1, 0.3])), form)
        expected = [(len(nulls) - 1) / 2 + exact_delay([1, 0.3], each) for each in f]
        assert_allclose(h.group_delay(f), expected, atol=1e-7)


@pytest.mark.parametrize("nulls", [[1, 1, 1, 1], [1, 2, 3, 4, 3, 2, 1]])
def test_group_delay_at_the_nulls_of_a_long_lopsided_filter(nulls):
    rest = np.random.default_rng(2).standard_normal(400) * 0.98 ** np.arange(400)
    f = [0.1, 0.25, 0.25 + 1e-11, 0.251, 0.5]
    expected = [(len(nulls) - 1) / 2 + exact_delay(rest, each) for each in f]
    assert_allclose(Filter.from_ba(np.convolve(nulls, rest)).group_delay(f), expected, atol=1e-4)


@pytest.mark.parametrize("form", ["sos", "zpk"])
def test_group_delay_in_a_narrow_band(form):
    roots = signal.butter(6, [990, 1010], "band", fs=16000, output="zpk")
    h = remade(Filter.from_zpk(*roots, fs=16000), form)
    assert h.group_delay(1000) == pytest.approx(983.843, abs=1e-3)


def test_group_delay_of_a_narrow_band_spoilt_by_rounding():
    b, a = signal.butter(6, [990, 1010], "band", fs=16000)
    expected = exact_delay(b, 1 / 16) - exact_delay(a, 1 / 16)
    assert Filter.from_ba(b, a, fs=16000).group_delay(1000) == pytest.approx(expected)


def test_a_zero_just_off_the_circle_is_not_a_null():
    assert Filter.from_ba([1, -(1 - 1e-8)]).group_delay(0) == pytest.approx(-1e8, rel=1e-6)


@pytest.mark.parametrize("form", FORMS)
def test_poles_on_the_circle(form):
    assert remade(Filter.from_ba([1], [1, 0, -1]), form).response([0, 0.5]).tolist() == [np.inf] * 2
    running_sum = remade(Filter.from_ba([1, *[0] * 7, -1], [1, -1]), form)
    assert_allclose(running_sum.response([0, 0.125]), [8, 0], atol=1e-8)
    assert_allclose((running_sum * running_sum).response(0), 64)
    for angle in np.linspace(0.1, 3, 12):
        assert not all_pole([np.exp(1j * angle), np.exp(-1j * angle), 0.5], form).is_stable


def test_phase_delay_does_not_depend_on_the_grid():
    assert_allclose(Filter.from_ba([0] * 30 + [1]).phase_delay([0.4, 0, 0.5]), 30)
    assert_allclose(Filter.from_ba(signal.firwin(401, 0.5)).phase_delay([0, 0.2]), 200)
    f = np.linspace(0, 0.5, 4001)
    lopsided = np.convolve(0.8 ** np.arange(60), [1, 0.5, 2])
    for h in (Filter.from_sos(signal.cheby1(9, 1, 0.4, output="sos")), Filter.from_ba(lopsided)):
        unwrapped = np.unwrap(np.angle(h.response(f[:-1])))
        assert_allclose(
            h.phase_delay(f[[700, 3000]]), -unwrapped[[700, 3000]] / np.pi / [0.175, 0.75]
        )
        assert h.phase_delay(0) == pytest.approx(h.group_delay(0))
    assert Filter.from_ba([1, -1]).phase_delay(0) == -np.inf
    assert Filter.from_ba([1, -1]).phase_delay(0.25) == pytest.approx(-0.5)


@pytest.mark.parametrize("pole", [0.5, -0.999, 1 - 1e-9, 0.9999j])
def test_noise_gain_of_one_pole(pole):
    expected = 1 / ((1 - abs(pole)) * (1 + abs(pole)))
    assert Filter.from_ba([1], [1, -pole]).noise_gain() == pytest.approx(expected, rel=1e-6)


@given(st.integers(0, 10**6), st.integers(1, 8), st.integers(0, 6), st.booleans())
def test_every_form_is_the_same_filter(seed, taps, order, is_complex):
    rng = np.random.default_rng(seed)
    b = np.append(np.zeros(seed % 3), rng.standard_normal(taps))
    a = np.append(1, rng.uniform(0.3, 0.9, order) * rng.choice([-1, 1], order) / max(order, 1))
    if is_complex:
        b, a = b * np.exp(1j * rng.random(len(b))), a * np.exp(0.7j * np.arange(len(a)))
    f, x = rng.uniform(0.01, 0.5, 5), rng.standard_normal(40)
    gain = signal.freqz(b, a, f, fs=1)[1]
    energy = np.sum(abs(signal.lfilter(b, a, np.eye(1, 2000)[0])) ** 2)
    for form in FORMS:
        h = remade(Filter.from_ba(b, a), form)
        assert np.iscomplexobj(h.apply(x)) == is_complex
        assert_allclose(h.apply(x), signal.lfilter(b, a, x), atol=1e-9)
        assert_allclose(h.response(f), gain, atol=1e-9)
        assert_allclose(abs(gain) * np.exp(-2j * np.pi * f * h.phase_delay(f)), gain, atol=1e-9)
        assert_allclose(h.group_delay(f), signal.group_delay((b, a), f, fs=1)[1], atol=1e-6)
        assert_allclose(summed(*h.partial_fractions(), f), gain, atol=1e-6)
        assert h.noise_gain() == pytest.approx(energy)


@pytest.mark.parametrize("form", FORMS)
def test_a_filter_returns_what_it_was_made_from_and_never_changes(form):
    made_from = signal.ellip(5, 1, 40, 0.3, output=form)
    arguments = [made_from] if form == "sos" else made_from
    h = pickle.loads(pickle.dumps(getattr(Filter, f"from_{form}")(*arguments, fs=8)))
    assert (h.form, h.fs, h.order, (2 * h).form) == (form, 8, 5, form)
    getattr(h, form)[0][:] = 0
    for mine, theirs in zip(getattr(h, form), made_from, strict=True):
        assert_array_equal(mine, theirs)
    assert (np.float64(0.5) * h).response(0) == pytest.approx(0.5)


@pytest.mark.parametrize("first", FORMS)
@pytest.mark.parametrize("second", FORMS)
def test_a_cascade_keeps_its_poles(first, second):
    narrow = Filter.from_zpk(*signal.butter(4, 0.004, output="zpk"))
    h = remade(narrow, first) * remade(narrow, second)
    assert h.is_stable
    assert h.order == 8
    assert remade(h, h.form).step_response(9000)[-1] == pytest.approx(1, abs=1e-6)


def test_signals_keep_their_rate_and_channels():
    y = Filter.from_ba([1, 1], fs=8).apply(Signal([[1, 2], [3, 4]], 8))
    assert (y.fs, y.samples.tolist()) == (8, [[1, 2], [4, 6]])


@pytest.mark.parametrize(
    ("h", "tex"),
    [
        (Filter.from_ba([5, 2], [1, -0.8]), r"\dfrac{5 + 2\,z^{-1}}{1 - 0.8\,z^{-1}}"),
        (Filter.from_ba([0, -1, 1e-17, 2e-5]), r"-z^{-1} + 2 \cdot 10^{-5}\,z^{-3}"),
        (Filter.from_ba([1] * 99), r"1 + z^{-1} + z^{-2} + \cdots + z^{-97} + z^{-98}"),
        (Filter.from_ba([1], [1, -0.99999]), r"\dfrac{1}{1 - 0.99999\,z^{-1}}"),
        (Filter.from_zpk([-1, -1], [0.5j, -0.5j]), r"\dfrac{(1 + z^{-1})^{2}}{(1 + 0.25\,z^{-2})}"),
        (Filter.from_ba([1, 1 - 2j]), r"1 + (1 - 2\,j)\,z^{-1}"),
    ],
)
def test_typesetting(h, tex):
    assert h._repr_latex_() == f"$H(z) = {tex}$"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Filter.from_ba([], [1]), "b is empty"),
        (lambda: Filter.from_ba([1], [0, 1]), r"a\[0\] must not be 0"),
        (lambda: Filter.from_ba([np.nan]), "b must be finite"),
        (lambda: Filter.from_ba([1e300], [1e-300]), "b overflows"),
        (lambda: Filter.from_ba([1], fs=0), "fs must"),
        (lambda: Filter.from_sos([1, 2, 3]), "six numbers"),
        (lambda: Filter.from_sos([1, 0, 0, 0, 1, 0]), "column 3"),
        (lambda: Filter.from_zpk([1, 2], [0.5]), "not causal"),
        (lambda: Filter.from_zpk([], [], [1, 2]), "k must"),
        (lambda: Filter.from_ba([1]).apply([]), "x is empty"),
        (lambda: Filter.from_ba([1]).apply([1, np.nan]), "x must be finite"),
        (lambda: Filter.from_ba([1]).apply(Signal([1], 8)), "fs=8"),
        (lambda: Filter.from_ba([1j]).apply(Signal([1], 1)), "complex filter"),
        (lambda: Filter.from_ba([1]) * Filter.from_ba([1], fs=2), "one rate"),
        (lambda: Filter.from_ba([1], [1, -2]).impulse_response(2000), "1024 .* unstable"),
        (lambda: Filter.from_ba([1]).step_response(10**12), "n must"),
        (lambda: Filter.from_ba([1, *[0] * 9999, 1]).sos, "limited to order"),
        (lambda: Filter.from_ba([1e-300, 1, 1e10]).zeros, "a root overflows"),
        (lambda: Filter.from_zpk([], [1e200]), "at most 1e100"),
        (lambda: Filter.from_zpk([], [1e90] * 4).ba, "coefficients overflow"),
        (lambda: Filter.from_ba([1]).phase_delay(0.6), "f must"),
        (lambda: Filter.from_ba([1] * 200, [1, -1e-3]).partial_fractions(), "overflow"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("shuffled", [False, True])
def test_hundreds_of_sections_run_accurately_in_any_given_order(shuffled):
    spec = Spec.bandstop((0.1, 0.3), (0.102, 0.298), ripple_db=0.1, atten_db=80)
    h = iir.meet(spec, "butterworth")
    sos = h.sos[np.argsort(h.sos[:, 5])] if shuffled else h.sos
    n = np.arange(6000)
    tone = Filter.from_sos(sos).apply(np.cos(0.1 * n) * np.minimum(n / 500, 1))
    steady = (h.response(0.1 / (2 * np.pi)) * np.exp(0.1j * n)).real
    assert h.order > 1000
    assert_allclose(tone[-100:], steady[-100:], atol=1e-5)


def test_a_gain_that_would_underflow_is_refused():
    with pytest.raises(ValueError, match="use sos"):
        _ = Filter.from_sos([[1e-100, 0, 0, 1, -0.5, 0]] * 4).zpk
