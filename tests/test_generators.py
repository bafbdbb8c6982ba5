"""Case ids are Orfanidis's example and section numbers."""

import copy
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, special

from dsplab import Filter, Signal, generators
from dsplab.generators import Wavetable, one_cycle

WAVE = [3, 1, 4, 15, 9, 2, 6, 5]
LOOKUPS = ["floor", "ceil", "nearest", "linear"]


def test_all_three_oscillators_ring_alike():  # 8.1.1
    cos = [1.0, 0.7685661446562, 0.27888783742339, -0.26494344555222, -0.658949398274609]
    cos += [-0.7737809375, -0.594701831942835, -0.215798092298818, 0.205008187683877]
    sin = [0.0, 0.558395989677849, 0.858328505956376, 0.815412080658557, 0.478754761650046]
    sin += [0.0, -0.432076172389167, -0.664158236021899, -0.630950324220804]
    expected = [[*cos, 0.509882483161988], [*sin, -0.370451308302162]]
    assert_allclose(generators.coupled_oscillator(0.1, 10, radius=0.95), expected, atol=1e-12)
    for kind, wave in zip(["cosine", "sine"], expected, strict=True):
        h = generators.oscillator(800, fs=8000, radius=0.95, kind=kind)
        assert_allclose(h.impulse_response(10), wave, atol=1e-12)


@given(st.floats(0, 0.5), st.floats(0, 1))
def test_rotation_is_a_complex_power(f, radius):
    cos, sin = generators.coupled_oscillator(f, 500, radius=radius)
    n = np.arange(500)
    assert_allclose(cos + 1j * sin, radius**n * np.exp(2j * np.pi * f * n), atol=1e-11)


@given(st.floats(0, 0.5), st.floats(0.1, 1), st.integers(1, 16))
def test_rounded_poles(f, radius, bits):
    exact, scale = radius * np.exp(2j * np.pi * f), 2**bits
    coupled = generators.rounded_pole(f, bits, radius=radius, form="coupled")
    assert (coupled.real * scale).is_integer() and (coupled.imag * scale).is_integer()
    assert abs(coupled - exact) <= 0.7072 / scale
    roots = np.roots(np.rint(np.array([1, -2 * exact.real, radius**2]) * scale) / scale)
    direct = generators.rounded_pole(f, bits, radius=radius)
    assert np.abs(roots - direct).min() < 1e-7
    assert abs(direct) == pytest.approx(np.abs(roots).max(), abs=1e-7)


def test_each_key_holds_its_row_and_column():
    for index, key in enumerate("123A456B789C*0#D"):
        pair = [697, 770, 852, 941][index // 4], [1209, 1336, 1477, 1633][index % 4]
        assert generators.dtmf_frequencies(key) == pair
        lines = np.abs(np.fft.rfft(generators.dtmf(key, duration=1, gap=0).samples)) / 4000
        assert tuple(np.flatnonzero(lines > 1e-9)) == pair
        assert_allclose(lines[list(pair)], 0.1)


def test_dialling_leaves_a_gap_after_each_key():
    presses = generators.dtmf("5#", fs=4000).samples.reshape(2, 600)
    assert_array_equal(presses[1], generators.dtmf("#", fs=4000).samples)
    assert not presses[:, 400:].any() and presses[:, 399].all()


@pytest.mark.parametrize(
    ("f", "fs", "period"),
    [(1000, 8000, 8), (440, 8000, 200), (-697, 8000, 8000), (0.1, 0.3, 3), (0, 1, 1)]
    + [(1, math.tau, None), (math.sqrt(2), 8, None), (1e-9, 1, None)],
)
def test_sample_period(f, fs, period):
    assert generators.sample_period(f, fs=fs) == period


def test_periodic_generator():  # 8.1.2, the table of buffer contents
    # fmt: off
    cells = [
        [3, 0, 0, 0, 0], [3, 0, 0, 0, 1], [3, 0, 0, 4, 1], [3, 0, 15, 4, 1], [3, 3, 15, 4, 1],
        [1, 3, 15, 4, 1], [1, 3, 15, 4, 4], [1, 3, 15, 15, 4], [1, 3, 3, 15, 4], [1, 1, 3, 15, 4],
        [4, 1, 3, 15, 4], [4, 1, 3, 15, 15], [4, 1, 3, 3, 15], [4, 1, 1, 3, 15], [4, 4, 1, 3, 15],
        [15, 4, 1, 3, 15], [15, 4, 1, 3, 3], [15, 4, 1, 1, 3], [15, 4, 4, 1, 3], [15, 15, 4, 1, 3],
        [3, 15, 4, 1, 3], [3, 15, 4, 1, 1], [3, 15, 4, 4, 1], [3, 15, 15, 4, 1], [3, 3, 15, 4, 1],
    ]
    # fmt: on
    output = np.resize(WAVE[:4], 25)
    circular = generators.periodic_trace(WAVE[:4], 25)
    assert_array_equal(circular.offsets, [0, 4, 3, 2, 1] * 5)
    assert_array_equal(circular.cells, cells)
    assert_array_equal(circular.output, output)
    linear = generators.periodic_trace(WAVE[:4], 25, buffer="linear")
    assert_array_equal(linear.cells[5], [1, 3, 15, 4, 1])
    assert_array_equal(linear.output, output)
    assert_allclose(generators.periodic(WAVE[:4]).impulse_response(25), output)


@pytest.mark.parametrize(
    ("delay", "offsets", "outputs"),
    [
        (0, [0, 16 / 3, 8 / 3], [[3, 4, 2], [3, 15, 6], [3, 15, 2], [3, 34 / 3, 10 / 3]]),
        (0.5, [4 / 3, 20 / 3, 4], [[6, 1, 9], [5, 4, 9], [5, 1, 9], [16 / 3, 2, 9]]),
    ],
    ids=["8.1.2", "8.1.3"],
)
def test_lookup_rules(delay, offsets, outputs):
    """The book's offset is minus our position, and its "up" is our "floor"."""
    for lookup, period in zip(LOOKUPS, outputs, strict=True):
        table = Wavetable(WAVE, lookup=lookup, start=-delay * 8 / 3)
        for offset, value in zip(offsets, period, strict=True):
            assert -table.position % 8 == pytest.approx(offset)
            assert table.play(1 / 3, 1) == pytest.approx([value])
        assert_allclose(table.play(1 / 3, 30_000), np.tile(period, 10_000), atol=1e-9)


def test_steps_and_shifts():  # 8.1.3, text
    sine = one_cycle("sine", 1000)
    for f, step in [(0.001, 1), (0.005, 5), (0.0105, 10.5)]:
        table = Wavetable(sine)
        table.play(f, 1)
        assert table.position == pytest.approx(step)
    for offset, delay in [(125, 25), (875, -25)]:
        shifted = np.sin(math.tau * 0.005 * (np.arange(400) - delay))
        assert_allclose(Wavetable(sine, start=-offset).play(0.005, 400), shifted, atol=1e-11)


@given(st.fractions(-20, 20, max_denominator=12), st.integers(1, 8))
def test_lookups_match_exact_arithmetic(step, size):
    rules = {"floor": math.floor, "ceil": math.ceil, "nearest": lambda q: (q + Fraction(1, 2)) // 1}
    for lookup, rule in rules.items():
        played = Wavetable(WAVE[:size], fs=2, lookup=lookup).play(float(2 * step / size), 100)
        assert_array_equal(played, [WAVE[rule(step * n) % size] for n in range(100)])


def test_positions_wrap_into_the_table():
    assert Wavetable(WAVE, start=-1e-17).position == 0
    assert_allclose(Wavetable(WAVE).play(-0.5 / 8, 3), [3, 4, 5])


@pytest.mark.parametrize("lookup", LOOKUPS)
def test_blocks_equal_one_pass(lookup):
    f = np.random.default_rng(1).uniform(-1, 1, 300)
    table = Wavetable(WAVE, lookup=lookup, start=2.2)
    blocks = [table.play(part, amplitude=part) for part in np.split(f, [1, 1, 120])]
    table.reset()
    assert_array_equal(np.concatenate(blocks), table.play(f, amplitude=f))


def test_modulation_makes_the_expected_sidebands():
    sine, wobble = one_cycle("sine", 4096), np.cos(math.tau * 10 * np.arange(8000) / 8000)
    am = Wavetable(sine, fs=8000).play(1000, amplitude=1 + 0.6 * wobble)
    assert_allclose(np.abs(np.fft.rfft(am))[990:1011:10] / 4000, [0.3, 1, 0.3], atol=1e-5)
    fm = Wavetable(sine, fs=8000).play(1000 + 20 * wobble)
    bessel = np.abs(special.jv(np.arange(-4, 5), 2))
    assert_allclose(np.abs(np.fft.rfft(fm))[960:1041:10] / 4000, bessel, atol=1e-4)


def test_shapes():
    angle = math.tau * np.arange(7) / 7
    assert_allclose(one_cycle("square", 7, duty=0.3), signal.square(angle, 0.3))
    assert_allclose(one_cycle("sawtooth", 7), signal.sawtooth(angle + np.pi), atol=1e-12)
    assert_allclose(one_cycle("triangle", 7), signal.sawtooth(angle + np.pi / 2, 0.5), atol=1e-12)
    assert_allclose(generators.trapezoid(8, 2, 2), [0, 0.5, 1, 1, 1, 0.75, 0.5, 0.25])
    assert_allclose(generators.trapezoid(3, 0, 3), [1, 1, 1])


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("f", lambda: generators.oscillator(440)),
        ("radius", lambda: generators.oscillator(0.1, radius=1.1)),
        ("n", lambda: generators.coupled_oscillator(0.1, 10**12)),
        ("form", lambda: generators.rounded_pole(0.1, 8, form="lattice")),
        ("key", lambda: generators.dtmf_frequencies("12")),
        ("keys", lambda: generators.dtmf(555)),
        ("keys", lambda: generators.dtmf("5-5")),
        ("fs", lambda: generators.dtmf("5", fs=3000)),
        ("duration", lambda: generators.dtmf("5", duration=1e9)),
        ("period", lambda: generators.periodic([])),
        ("n", lambda: generators.periodic_trace(WAVE, 10**7)),
        ("hold", lambda: generators.trapezoid(8, 5, 4)),
        ("shape", lambda: one_cycle("noise", 8)),
        ("table", lambda: Wavetable([0, np.nan])),
        ("n", lambda: Wavetable(WAVE).play(0.1)),
        ("f, amplitude", lambda: Wavetable(WAVE).play([0.1, 0.2], 3)),
    ],
)
def test_refusals(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()


def test_the_wavetable_equals_the_plain_one():
    for f in (440, -1234.5, 9000):
        plain = generators._plain_wavetable(np.array(WAVE), f, 300, 8000)
        assert_allclose(Wavetable(WAVE, fs=8000).play(f, 300), plain, atol=1e-9)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda w: pickle.loads(pickle.dumps(w))]
)
def test_a_copy_of_a_wavetable_carries_on_by_itself(clone):
    table = Wavetable(WAVE, fs=8)
    table.play(1, 3)
    twin = clone(table)
    assert repr(twin) == "Wavetable(8 cells, fs=8, lookup='linear', at position 3)"
    assert table.play(1, 2).tolist() == twin.play(1, 2).tolist() == [15, 9]


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: Wavetable(WAVE).play(440, 100), r"Wavetable\(\.\.\., fs="),
        (lambda: Wavetable(WAVE).play([0.1, -440.5]), "cycles per sample"),
        (lambda: generators.sample_period(440), r"sample_period\(\.\.\., fs="),
        (lambda: Wavetable(WAVE, fs=8000).play(440, 2.0), "n=16000"),
        (lambda: Wavetable(WAVE, fs=8000).play(440, amplitude=Signal([1], 100)), "amplitude.fs"),
    ],
)
def test_mistaken_units_are_pointed_out(call, advice):
    with pytest.warns(UserWarning, match=advice) as caught:
        call()
    assert len(caught) == 1


def test_an_oscillator_in_hertz_without_a_rate_asks_for_one():
    with pytest.raises(ValueError, match="^f .*for hertz, give fs"):
        generators.oscillator(440)


def test_an_fir_filter_serves_as_a_period_and_keeps_its_rate():
    h = generators.periodic(Filter.from_ba([1, 2, 0], fs=100))
    assert (h.fs, h.impulse_response(5).tolist()) == (100, [1, 2, 0, 1, 2])
