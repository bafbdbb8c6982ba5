import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter, Signal
from dsplab.convolution import tap_budget
from dsplab.structures import realize
from tests.structures.suitable import structures_for

GENERAL = ["direct1", "canonical", "transposed", "cascade", "parallel"]
FIR_ONLY = ["direct", "linear_phase", "linear_phase_cascade", "frequency_sampling"]
X = [1, 3, 2, 5, 4, 6, 0, 0, 0, 0]
FOURTH_ORDER = Filter.from_ba([2, -3, 0, 4], [1, 0.2, -0.3, 0, 0.5])
Y = [2, 2.6, -4.92, 9.764, 0.5712, 9.51496, 2.728368, 13.4268144, 21.84754752, -5.098945184]
TWO_SECTIONS = Filter.from_sos([[3, -4, 2, 1, -0.4, 0.5], [3, 4, 2, 1, 0.4, 0.5]])
NOISE = np.random.default_rng(0).standard_normal(300)


def comb(first, last):
    return [first, 0, 0, 0, 0, 0, 0, 0, last]


@pytest.mark.parametrize("buffer", ["linear", "circular"])
@pytest.mark.parametrize("structure", GENERAL)
def test_orfanidis_7_1_1_7_2_1_7_5_2_and_7_5_3(structure, buffer):
    assert_allclose(realize(FOURTH_ORDER, structure, buffer=buffer).apply(X), Y, atol=1e-9)
    echoes = realize(Filter.from_ba(comb(1, 1), comb(1, -0.0625)), structure, buffer=buffer)
    expected = [*X[:8], 1.0625, 3.1875, 2.125, 5.3125, 4.25, 6.375, 0, 0]
    expected += [0.06640625, 0.19921875, 0.1328125, 0.33203125]
    assert_allclose(echoes.apply(X + [0] * 10), expected, atol=1e-9)


def test_registers_of_the_direct_forms():
    direct, canonical = realize(FOURTH_ORDER, "direct1"), realize(FOURTH_ORDER, "canonical")
    last = [direct.step(x) for x in X[:5]][-1]
    assert_array_equal(last.registers["x"], [4, 5, 2, 3])
    assert_allclose(last.registers["y"], Y[4::-1])
    w = [1, 2.8, 1.74, 5.492, 2.9236, 5.66288, -1.125496, -0.8220368, -1.63504144, -2.751042752]
    assert_allclose([canonical.step(x).registers["w"][0] for x in X], w)
    assert (direct.cost.delays, canonical.cost.delays) == (7, 4)


def test_transposed_registers_are_scipys_state():
    transposed = realize(FOURTH_ORDER, "transposed")
    registers = [transposed.step(x) for x in X][-1].registers
    _, state = signal.lfilter(*FOURTH_ORDER.ba, X, zi=np.zeros(4))
    assert_allclose([registers[f"v{k}"][0] for k in (1, 2, 3, 4)], state)


def test_orfanidis_7_5_4_traces_a_circular_buffer():
    ring = realize(Filter.from_ba([1, 1, 2, 0], [1, 0, 0, -1]), "canonical", buffer="circular")
    steps = [ring.step(x) for x in X[:9]]

    def digits(lines):
        return " ".join("".join(f"{value:g}" for value in line["w"]) for line in lines)

    assert [s.pointers["w"] for s in steps] == [0, 3, 2, 1, 0, 3, 2, 1, 0]
    assert digits(s.memory for s in steps) == "1000 1003 1023 1623 7623 7628 7668 7768 8768"
    assert digits(s.registers for s in steps) == "1000 3100 2310 6231 7623 8762 6876 7687 8768"
    assert [s.output for s in steps] == [1, 4, 7, 14, 17, 27, 28, 29, 27]


def test_orfanidis_7_5_5_shows_the_signal_between_sections():
    cascade = realize(TWO_SECTIONS, "cascade", buffer="circular")
    steps = [cascade.step(x) for x in X]
    between = [
        3,
        6.2,
        -3.02,
        8.692,
        0.9868,
        8.04872,
        -13.273912,
        2.6660752,
        7.70338608,
        1.748316832,
    ]
    y = [9, 27, 6.44, 10.32, 24.3404, 30.5812, -30.055936, -32.268208, 35.16188624, 43.45999472]
    assert_allclose([s.registers["y1"][0] for s in steps], between)
    assert_allclose([s.output for s in steps], y)


@pytest.mark.parametrize(
    ("sos", "b", "a"),
    [
        (TWO_SECTIONS.sos, [9, 0, -4, 0, 4], [1, 0, 0.84, 0, 0.25]),
        (
            [[1, 1, 1, 1, 0, -0.7], [1, 0, -1, 1, -0.6, 0.4], [1, -1, 1, 1, 0.5, 0.3]],
            [1, 0, 0, 0, 0, 0, -1],
            [1, -0.1, -0.3, 0.09, -0.16, -0.014, -0.084],
        ),
        (
            [[1, -0.9, 0, 1, 0.8, 0], [1, 1, 0.74, 1, 1.4, 0.65], [1, -1.6, 0.8, 1, 0, 0]],
            [1, -1.5, 0.48, -0.33, 0.9376, -0.5328],
            [1, 2.2, 1.77, 0.52],
        ),
    ],
    ids=["7.3.1", "7.3.2", "7.4.5"],
)
def test_orfanidis_sections_multiply_out(sos, b, a):
    [(top, bottom)] = realize(Filter.from_sos(sos), "canonical").sections
    assert_allclose(top, b, atol=1e-12)
    assert_allclose(bottom, a, atol=1e-12)


def test_orfanidis_7_3_2_gain_and_settling():
    h = Filter.from_sos([[1, 1, 1, 1, 0, -0.7], [1, 0, -1, 1, -0.6, 0.4], [1, -1, 1, 1, 0.5, 0.3]])
    cascade = realize(h, "cascade")
    radius = abs(cascade.filter.poles).max()
    assert radius == pytest.approx(0.8367, abs=5e-5)
    assert round(np.log(0.01) / np.log(radius)) == 26
    assert cascade.apply(np.ones(300))[-1] == pytest.approx(0, abs=1e-12)


def ring_factors(c1, c2):
    return [[-c1, c2], [0, -c2], [0, c2], [c1, c2]]


@pytest.mark.parametrize(
    ("b", "a", "tops", "bottoms", "tolerance"),
    [
        (
            [1, -1.5, 0.48, -0.33, 0.9376, -0.5328],
            [1, 2.2, 1.77, 0.52],
            [[-1.6, 0.8], [-0.9, 0], [1, 0.74]],
            [[0.8, 0], [1.4, 0.65]],
            1e-9,
        ),
        (
            [1, 0, -0.48, 0, 0.5476],
            [1, 0, 0.96, 0, 0.64],
            [[-1.4, 0.74], [1.4, 0.74]],
            [[-0.8, 0.8], [0.8, 0.8]],
            1e-9,
        ),
        (
            comb(1, 1),
            comb(1, -0.0625),
            [[-1.8478, 1], [-0.7654, 1], [0.7654, 1], [1.8478, 1]],
            ring_factors(1, 0.5),
            5e-5,
        ),
        (
            comb(1, -0.96),
            comb(1, -0.98),
            ring_factors(1.40701556549169, 0.989846400767953),
            ring_factors(1.41064670020008, 0.994962056392688),
            1e-9,
        ),
    ],
    ids=["7.4.1", "7.4.2", "7.4.3", "7.4.4"],
)
def test_orfanidis_factors(b, a, tops, bottoms, tolerance):
    sections = realize(Filter.from_ba(b, a), "cascade").sections
    for side, expected in enumerate((tops, bottoms)):
        found = [[*s[side].round(11), 0][1:3] for s in sections if len(s[side]) > 1]
        assert_allclose(sorted(found), expected, atol=tolerance)


def test_orfanidis_7_4_1_roots_and_7_4_4_radii():
    h = Filter.from_ba([1, -1.5, 0.48, -0.33, 0.9376, -0.5328], [1, 2.2, 1.77, 0.52])
    zeros, poles, _ = realize(h, "cascade").filter.zpk
    expected = [-0.5 - 0.7j, -0.5 + 0.7j, 0.8 - 0.4j, 0.8 + 0.4j, 0.9]
    assert_allclose(np.sort(zeros.round(10)), expected)
    assert_allclose(np.sort(poles.round(10)), [-0.8, -0.7 - 0.4j, -0.7 + 0.4j, 0, 0])
    for power, radius in [(0.94, 0.9923), (0.96, 0.9949), (0.98, 0.9975)]:
        cascade = realize(Filter.from_ba(1, comb(1, -power)), "cascade")
        assert_allclose(abs(cascade.filter.poles), radius, atol=5e-5)


def test_orfanidis_7_5_1_processor_time():
    rate = 50e6 / 4
    assert (rate / 1e6, 2 * rate / 1e6, 1e9 / rate) == (12.5, 25, 80)
    taps = realize(Filter.from_ba(np.arange(2, 102)), "direct").cost.multiplies
    assert (taps + 11) / rate == pytest.approx(8.88e-6)
    assert [tap_budget(rate, fs=fs, overhead=11) for fs in (112_612, 112_613)] == [100, 99]
    for count, microseconds, khz in [(1, 1.26, 793.6), (5, 3.02, 331.1), (10, 5.22, 191.6)]:
        cost = realize(Filter.from_sos([[3, -4, 2, 1, -0.4, 0.5]] * count), "cascade").cost
        seconds = (cost.multiplies + 10) / rate + (cost.delays + 1) / 50e6
        assert seconds * 1e6 == pytest.approx(microseconds)
        assert 1e-3 / seconds == pytest.approx(khz, abs=0.06)


def test_isen_1_11_cascades_of_a_half_band_filter():
    taps = signal.firwin(7, 0.5)
    expected = [-0.00872183, 0, 0.25184279, 0.51375808, 0.25184279, 0, -0.00872183]
    zeros = [-3.99030391, -1.50138122, -0.66605336, -0.25060748, 0.16004347, 6.24830249]
    for structure in ("cascade", "linear_phase_cascade"):
        cascade = realize(Filter.from_ba(taps), structure)
        assert_allclose(cascade.apply(np.eye(7)[0]), expected, atol=1e-8)
        found = np.concatenate([np.roots(b) for b, _ in cascade.sections])
        assert_allclose(np.sort(found), zeros, atol=1e-6)
        assert cascade.sections[0][0][0] == pytest.approx(-0.00872183, abs=1e-8)


def test_isen_1_12_comb_and_resonators():
    bank = realize(Filter.from_ba([0.5, 1, 1, 0.5]), "frequency_sampling")
    assert_allclose(bank.sections[0][0], [0.25, 0, 0, 0, -0.25])
    assert [(b.tolist(), a.tolist()) for b, a in bank.branches] == [
        ([3], [1, -1]),
        ([-1, 1], [1, 0, 1]),
    ]


@pytest.mark.parametrize("count", [8, 9])
def test_a_radius_damps_the_taps(count):
    bank = realize(Filter.from_ba(NOISE[:count]), "frequency_sampling", radius=0.9)
    expected = np.pad(NOISE[:count] * 0.9 ** np.arange(count), (0, 30))
    assert_allclose(bank.apply(np.eye(len(expected))[0]), expected, atol=1e-13)
    assert_allclose(bank.filter.impulse_response(len(expected)), expected)


def filters():
    random = np.random.default_rng(1)
    yield from (Filter.from_ba(b) for b in ([0], [2], [0, 0, 1], [0, 1, 2, 1, 0], [1, 0, 0, -1]))
    yield from (Filter.from_ba([0, 0, 1], [1, -0.5]), Filter.from_zpk([], [0.75] * 3))
    yield Filter.from_zpk([1, -1], [0.5 + 0.6j, 0.5 - 0.6j] * 2)
    yield Filter.from_ba(signal.firwin(21, 0.5))  # its end taps are round-off
    yield Filter.from_ba([1, 4, 6, 4, 1])
    for count in range(2, 12):
        taps = random.standard_normal(count)
        yield from map(Filter.from_ba, (taps, taps + taps[::-1], taps - taps[::-1]))
        poles = random.uniform(0.4, 0.95, 2) * np.exp(1j * random.uniform(0.2, 3, 2))
        yield Filter.from_ba(taps[:7], np.poly([*poles, *poles.conj(), 0.7][: 4 + count % 2]))


@pytest.mark.parametrize("h", list(filters()))
def test_every_structure_gives_scipys_output_for_any_split(h):
    expected = signal.lfilter(*h.ba, NOISE)
    for structure in structures_for(h):
        for section, buffer in [
            ("direct1", "circular"),
            ("canonical", "linear"),
            ("transposed", "circular"),
        ]:
            made = realize(h, structure, section=section, buffer=buffer)
            whole = made.apply(NOISE)
            assert_allclose(whole, expected, atol=1e-8 * abs(expected).max(), err_msg=structure)
            blocks = [made.process(part) for part in np.split(NOISE, [1, 2, 9, 100])]
            assert_array_equal(np.concatenate(blocks), whole)


@pytest.mark.parametrize("structure", ["cascade", *FIR_ONLY])
def test_long_fir_filters(structure):
    taps = signal.firwin(200, 0.23, window=("kaiser", 8))
    made = realize(Filter.from_ba(taps), structure)
    assert_allclose(made.apply(NOISE), np.convolve(taps, NOISE)[:300], atol=1e-8)
    if structure == "linear_phase_cascade":
        assert {len(b) for b, _ in made.sections} == {2, 3, 5}
        assert all((b == b[::-1]).all() for b, _ in made.sections)


@pytest.mark.parametrize("structure", ["cascade", "parallel"])
def test_sections_keep_a_narrow_filter_that_a_direct_form_loses(structure):
    h = Filter.from_zpk(*signal.butter(8, 100, fs=48_000, output="zpk"))
    assert realize(h, structure).apply(np.ones(20_000))[-1] == pytest.approx(1, abs=1e-8)
    assert not realize(h, "canonical").filter.is_stable


def test_costs():
    biquad = Filter.from_ba([3, -4, 2], [1, -0.4, 0.5])
    assert [realize(biquad, s).cost for s in GENERAL[:3]] == [(5, 4, 4), (5, 4, 2), (5, 4, 2)]
    for taps, cost in [([2, 3, 4, 3, 2], (3, 4, 4)), ([2, 3, 0, -3, -2], (2, 3, 4))]:
        assert realize(Filter.from_ba(taps), "linear_phase").cost == cost
    assert realize(Filter.from_ba(comb(1, 1), comb(1, -0.5)), "canonical").cost == (1, 2, 8)


def test_equations():
    assert realize(Filter.from_ba([-1, 0, 2], [1, 0.5]), "canonical").equations == [
        "w[n] = x[n] - 0.5 w[n-1]",
        "y[n] = -w[n] + 2 w[n-2]",
    ]


def test_signals_channels_and_reset():
    h = Filter.from_sos(TWO_SECTIONS.sos, fs=8000)
    x, made = Signal(NOISE.reshape(-1, 2), 8000), realize(h, "cascade")
    first = made.process(x)
    assert first.fs == 8000
    assert_allclose(first.samples, signal.sosfilt(h.sos, x.samples, axis=0), atol=1e-12)
    assert_array_equal(made.apply(x).samples, first.samples)
    with pytest.raises(ValueError, match="same channels.*reset"):
        made.step(1)
    made.reset()
    assert made.step(1).output == 9


def test_overflow_is_an_error_that_keeps_the_state():
    doubling = realize(Filter.from_ba(1, [1, -2]), "direct1")
    doubling.step(1)
    with pytest.raises(ValueError, match="unstable"):
        doubling.process(np.ones(2000))
    assert doubling.step(0).output == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: realize([1, 2], "direct"), "h must be a Filter"),
        (lambda: realize(FOURTH_ORDER, "lattice"), "structure must be one of"),
        (lambda: realize(FOURTH_ORDER, "direct"), "has feedback"),
        (lambda: realize(FOURTH_ORDER, "cascade", section="parallel"), "section"),
        (lambda: realize(FOURTH_ORDER, "cascade", buffer="ring"), "buffer"),
        (lambda: realize(FOURTH_ORDER, "cascade", radius=0.9), "radius"),
        (lambda: realize(Filter.from_ba([1, 2]), "frequency_sampling", radius=1.1), "radius"),
        (lambda: realize(Filter.from_ba([1, 2]), "linear_phase"), "symmetric"),
        (lambda: realize(Filter.from_ba([1, 1j]), "direct"), "complex"),
        (lambda: realize(Filter.from_ba(np.ones(600)), "cascade"), "limited to 512"),
        (lambda: realize(Filter.from_ba(np.ones(30), [1, -0.1]), "parallel"), "round-off"),
        (lambda: realize(FOURTH_ORDER, "cascade").apply([]), "empty"),
        (lambda: realize(FOURTH_ORDER, "cascade").process([np.nan]), "finite"),
        (lambda: realize(FOURTH_ORDER, "cascade").apply(Signal([1], 8)), "fs=8"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
