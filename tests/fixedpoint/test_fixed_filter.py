import copy
import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from benchmarks.fixedpoint import races
from dsplab import Filter, Signal
from dsplab.fixedpoint import FixedFilter, to_integers
from dsplab.fixedpoint._machine import advance
from dsplab.structures import realize
from tests.compiler import cmsis
from tests.structures.suitable import structures_for

HALF = Fraction(1, 2)
ROUND = {
    "half_up": lambda v: math.floor(v + HALF),
    "half_even": round,
    "half_away": lambda v: math.floor(abs(v) + HALF) * (1 if v > 0 else -1),
    "floor": math.floor,
    "toward_zero": math.trunc,
}
IIR = Filter.from_sos(signal.ellip(5, 1, 40, 0.3, output="sos"))
FIR = Filter.from_ba(signal.firwin(12, 0.4))
NOISE = to_integers(np.random.default_rng(0).uniform(-1, 1, 30_000), 16) / 32768


def fit(word, bits, overflow):
    half = 2 ** (bits - 1)
    return (
        (word + half) % (2 * half) - half if overflow == "wrap" else max(-half, min(half - 1, word))
    )


def test_words_saturate_wrap_and_multiply():
    assert to_integers([1.0, -1.0, 1e300, -1e300], 16).tolist() == [32767, -32768, 32767, -32768]
    assert to_integers([9, -10], 4, fraction_bits=0, overflow="wrap").tolist() == [-7, 6]
    assert to_integers(2.5, 8, fraction_bits=0) == 3
    assert to_integers(2.5, 8, fraction_bits=0, rounding="half_even") == 2
    assert to_integers(200, 16, fraction_bits=0) ** 2 == 40_000


@pytest.mark.parametrize("rounding", ROUND)
@pytest.mark.parametrize("overflow", ["saturate", "wrap"])
def test_words_against_fractions(rounding, overflow):
    values = [*np.arange(-40, 40, 0.25), 0.49999999999999994, -0.49999999999999994, -1e-300, 1e22]
    found = to_integers(values, 4, fraction_bits=0, rounding=rounding, overflow=overflow)
    assert found.tolist() == [fit(ROUND[rounding](Fraction(v)), 4, overflow) for v in values]


def by_hand(form, b, a, x, bits, rounding, overflow, each_product):
    """One biquad in exact fractions of a step."""
    b, a = [Fraction(v) for v in b], [Fraction(v) for v in a]

    def stored(*products):
        if each_product:  # an accumulator as short as the signal, which wraps
            return fit(sum(map(ROUND[rounding], products)), bits, "wrap")
        return fit(ROUND[rounding](sum(products)), bits, overflow)

    p = q = r = s = 0
    for v in x:
        if form == "direct1":
            y = stored(b[0] * v, b[1] * p, b[2] * q, -a[1] * r, -a[2] * s)
            p, q, r, s = v, p, y, r
        elif form == "canonical":
            w = stored(v, -a[1] * p, -a[2] * q)
            y, p, q = stored(b[0] * w, b[1] * p, b[2] * q), w, p
        else:
            y = stored(b[0] * v, p)
            p, q = stored(b[1] * v, -a[1] * y, q), stored(b[2] * v, -a[2] * y)
        yield y


@pytest.mark.parametrize("form", ["direct1", "canonical", "transposed"])
@pytest.mark.parametrize("rounding", ROUND)
def test_bit_true_against_fractions(form, rounding):
    b, a = [0.375, -0.625, 0.75], [1, -1.25, 0.875]
    for bits, overflow, short in itertools.product([6, 30], ["saturate", "wrap"], [False, True]):
        words = to_integers(NOISE[:80] * np.repeat([0.2, 3], 40), bits)
        fixed = FixedFilter(
            Filter.from_ba(b, a),
            form,
            bits=bits,
            accumulator_bits=bits if short else 64,
            rounding=rounding,
            overflow=overflow,
        )
        y, _, overflows = fixed.run(words / 2 ** (bits - 1))
        expected = by_hand(form, b, a, words.tolist(), bits, rounding, overflow, short)
        assert (y * 2 ** (bits - 1)).tolist() == list(expected)
        assert overflows > 0


@pytest.mark.parametrize("seed", range(6))
def test_q15_cascade_equals_cmsis_even_when_saturating(seed):
    cmsisdsp = cmsis()
    random, shift, count = np.random.default_rng(seed), seed % 3, seed + 1
    rows = random.integers(-32768, 32768, (count, 6)) >> np.array([1, 0, 1, 1, 0, 1])
    rows[:, 1], rows[0, 0] = 0, 32767
    words = to_integers(NOISE[:3000], 16).astype(np.int16)
    instance = cmsisdsp.arm_biquad_casd_df1_inst_q15()
    cmsisdsp.arm_biquad_cascade_df1_init_q15(
        instance, count, rows.ravel().astype(np.int16), np.zeros(4 * count, np.int16), shift
    )
    b0, _, b1, b2, a1, a2 = rows.T / 2 ** (15 - shift)
    h = Filter.from_sos(np.column_stack([b0, b1, b2, np.ones(count), -a1, -a2]))
    y = FixedFilter(h, rounding="floor", scaling=None).apply(words / 32768)
    assert_array_equal(y * 32768, cmsisdsp.arm_biquad_cascade_df1_q15(instance, words))


def test_both_sides_of_the_benchmark_agree():
    cmsis()
    [race] = races(2500)
    assert_array_equal(race.ours() * 32768, race.theirs())


CASES = [(h, structure) for h in (IIR, FIR) for structure in structures_for(h)]


def made(h, structure, **options):
    radius = 0.98 if structure == "frequency_sampling" else 1
    return FixedFilter(h, structure, radius=radius, **options)


@pytest.mark.parametrize(("h", "structure"), CASES)
@pytest.mark.parametrize("rounding", ROUND)
def test_the_plain_machine_equals_its_tuned_twin(h, structure, rounding):
    x = NOISE[:24] * np.repeat([0.3, 1.5], 12)
    for bits, accumulator, overflow in [(9, 64, "saturate"), (9, 12, "wrap"), (32, 64, "wrap")]:
        fixed = made(
            h,
            structure,
            bits=bits,
            accumulator_bits=accumulator,
            rounding=rounding,
            overflow=overflow,
        )
        program, words, overflows = fixed._program, [], 0
        registers = {name: [0] * program.sizes[k] for name, k in program.signals.items()}
        for v in x:
            overflows += advance(
                v, program.sums, fixed._machine.fractions, registers, fixed._arithmetic
            )
            words.append(registers["y"][0])
        run = fixed.run(x)
        assert (words, overflows) == ((run.output * 2 ** (bits - 1)).tolist(), run.overflows)


@pytest.mark.parametrize(("h", "structure"), CASES)
def test_blocks_steps_and_one_pass_agree(h, structure):
    fixed, x = made(h, structure, bits=10, overflow="wrap"), NOISE[:1200]
    parts = [fixed.process(x[:2]), [fixed.step(v).output for v in x[2:9]], fixed.process(x[9:])]
    assert_array_equal(np.concatenate(parts), fixed.apply(x))


@pytest.mark.parametrize(("h", "structure"), CASES)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rounding": "floor", "section": "canonical"},
        {"rounding": "half_even", "accumulator_bits": 20, "section": "transposed"},
    ],
)
def test_round_off_follows_theory(h, structure, options):
    fixed, x = made(h, structure, **options), to_integers(0.02 * NOISE, 16) / 32768
    y, rounded, overflows = fixed.run(x)
    assert overflows == 0
    # Stopband resonators carry only a few steps of signal, so their errors are far from white.
    slack = 0.35 if structure == "frequency_sampling" else 0.15
    assert np.mean((y - rounded.apply(x)) ** 2) == pytest.approx(fixed.noise_power(), rel=slack)


def test_noise_of_a_first_order_filter_has_its_closed_form():
    fixed = FixedFilter(Filter.from_ba(0.1, [1, -0.9]))
    assert fixed.noise_power() == pytest.approx(2.0**-30 / 12 / (1 - 0.81), rel=1e-3)


@pytest.mark.parametrize("section", ["direct1", "canonical", "transposed"])
def test_scaling_keeps_the_response_and_makes_room(section):
    sos = IIR.sos * np.repeat([[100, 1], [1, 1], [0.01, 1]], 3, axis=1)
    x = 0.4 * np.sin(0.8 * np.arange(2000)) * np.hanning(2000)
    assert FixedFilter(Filter.from_sos(sos), section=section, scaling=None).run(x).overflows
    y, _, overflows = FixedFilter(Filter.from_sos(sos), section=section, bits=24).run(x)
    assert overflows == 0
    assert_allclose(y, IIR.apply(x), atol=1e-4)


def test_the_rounded_parallel_form_of_a_narrow_filter():
    h = Filter.from_zpk(*signal.butter(8, 0.01, output="zpk"))
    fixed = FixedFilter(h, "parallel", bits=20)
    z = np.exp(-2j * np.pi * (f := np.linspace(0, 0.02, 50)))
    expected = sum(np.polyval(b[::-1], z) / np.polyval(a[::-1], z) for b, a in fixed.branches)
    assert_allclose(fixed.filter.response(f), expected, atol=1e-7)


def test_rounding_keeps_linear_phase():
    taps = FixedFilter(Filter.from_ba([0.3, 0.1875, -0.1875, -0.3]), bits=4).filter.ba[0]
    assert taps.tolist() == [0.25, 0.25, -0.25, -0.25]


def test_limit_cycles():
    def tail(rounding):
        fixed = FixedFilter(Filter.from_ba(1, [1, 0.875]), bits=8, rounding=rounding)
        return (128 * fixed.apply(0.5 * np.eye(100)[0])[-2:]).tolist()

    assert sorted(tail("half_away")) == [-4, 4]  # the dead band: 0.5 / (1 - 0.875) steps
    assert tail("toward_zero") == [0, 0]


def test_overflow_oscillation_needs_wrapping():
    h, x = Filter.from_ba(1, [1, -1.5, 0.875]), np.pad([0.9, 0.9, -0.9, 0.9], (0, 400))
    assert abs(FixedFilter(h, overflow="wrap").apply(x)[-20:]).max() > 0.3
    assert abs(FixedFilter(h, overflow="saturate").apply(x)[-20:]).max() < 1e-3


def test_unstable_and_silent_filters_still_run():
    unstable = FixedFilter(Filter.from_ba(1, [1, -1.5]))
    assert unstable.apply(np.full(5000, 0.1))[-1] == 32767 / 32768
    assert unstable.noise_power() == math.inf
    silent = FixedFilter(Filter.from_ba(1e-9, [1, -0.5]), "parallel").run(NOISE[:50])
    assert not silent.output.any()
    assert silent.filter.response(0) == 0


def test_a_stereo_signal_comes_back_as_one():
    x = Signal(np.column_stack([[2, 0.5, -2], [0.25, 0, 0]]), 8000)
    y, rounded, overflows = FixedFilter(Filter.from_ba([0.5], fs=8000), bits=4).run(x)
    assert y.samples.tolist() == [[0.5, 0.125], [0.25, 0], [-0.5, 0]]
    assert (y.fs, rounded.fs, overflows) == (8000, 8000, 2)


def test_long_words_approach_floating_point():
    for h, structure in CASES:
        y = FixedFilter(h, structure, bits=32).apply(0.01 * NOISE[:200])
        assert_allclose(y, realize(h, structure).apply(0.01 * NOISE[:200]), atol=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bits": 1}, "bits must"),
        ({"bits": 33}, "bits must"),
        ({"bits": 7.5}, "bits must"),
        ({"coefficient_bits": 0}, "coefficient_bits must"),
        ({"accumulator_bits": 15}, "accumulator_bits must"),
        ({"rounding": "nearest"}, "rounding must"),
        ({"overflow": "clip"}, "overflow must"),
        ({"scaling": "l2"}, "scaling must"),
        ({"structure": "direct1", "bits": 2}, "coefficient_bits of at least"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        FixedFilter(IIR, **options)


def test_words_given_for_samples_get_a_warning():
    with pytest.warns(UserWarning, match="divide them by 32768"):
        FixedFilter(IIR).apply(to_integers(NOISE[:50], 16))


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda r: pickle.loads(pickle.dumps(r))]
)
@pytest.mark.parametrize("make", [FixedFilter, realize])
def test_a_copy_runs_on_by_itself(make, duplicate):
    first = make(IIR, "cascade")
    first.process(NOISE[:10])
    second = duplicate(first)
    for each in (first, second):
        assert_array_equal(each.process(NOISE[10:20]), first.apply(NOISE[:20])[10:])
