"""Case ids are Orfanidis's example numbers."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Filter, Signal, systems
from dsplab.convolution import Sequence, convolve
from dsplab.systems import Exponential, System, shift_probe, superposition_probe

EXAMPLES = systems.examples()
X1, X2 = np.random.default_rng(0).normal(size=(2, 20))
COEFFICIENTS = st.lists(st.integers(-4, 4).map(lambda k: k / 4), min_size=1, max_size=5)


@pytest.mark.parametrize("scale", [1e-3, 1, 1e6])
@pytest.mark.parametrize(
    ("names", "linear", "invariant"),
    [
        (["gain", "three taps", "recursion", "smoother"], True, True),
        (["offset", "squarer", "product", "median"], False, True),
        (["ramp", "running mean", "downsampler", "upsampler"], True, False),
    ],
)
def test_classification(names, linear, invariant, scale):  # 3.1.1 to 3.2.2
    for name in names:
        mixing = superposition_probe(EXAMPLES[name], scale * X1, scale * X2[:9], weights=(2, -3))
        assert mixing.agrees == linear, name
        assert shift_probe(EXAMPLES[name], scale * X1, delay=3).agrees == invariant, name


def test_a_median_scales_but_does_not_add():
    assert superposition_probe(signal.medfilt, X1, X2, weights=(-2, 0)).agrees
    probe = superposition_probe(signal.medfilt, [1], [0, 1])
    assert_array_equal(probe.difference[:3], [1, 1, 0])


def test_probes_raise_no_false_alarms():
    def in_place(x):
        x *= 2
        return x

    for system in (in_place, np.zeros_like, lambda x: signal.fftconvolve(x, X2), np.cumsum):
        assert superposition_probe(system, X1, X1 / 3, weights=(1, -3)).agrees
        assert shift_probe(system, X1, delay=40).agrees


def test_a_system_that_changes_the_length_is_compared_in_full():
    assert not shift_probe(lambda x: x[::2], [1], delay=40).agrees


def test_rate_changers():  # 3.1.15, 3.1.16
    x = np.arange(1, 8)
    assert_array_equal(EXAMPLES["downsampler"](x)[:4], [1, 3, 5, 7])
    assert_array_equal(EXAMPLES["downsampler"](np.append(0, x))[:4], [0, 2, 4, 6])
    assert_array_equal(EXAMPLES["upsampler"](np.arange(1, 10)), [1, 0, 2, 0, 3, 0, 4, 0, 5])
    probe = shift_probe(EXAMPLES["downsampler"], x)
    assert [probe.n[0], probe.before[0], probe.after[0]] == [1, 2, 1]


def test_signals_and_channels():
    y = EXAMPLES["running mean"](Signal([[2, 1], [4, 1], [9, 1]], 8))
    assert y.fs == 8
    assert_array_equal(y, [[0, 0], [2, 1], [3, 1]])


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        pytest.param(EXAMPLES["recursion"], [2, 4, 2, 1, 0.5, 0.25], id="3.1.6"),
        pytest.param(
            System(lambda x, n: 2 * x[n] + 3 * x[n - 1] + 5 * x[n - 2] + 2 * x[n - 3]),
            [2, 3, 5, 2],
            id="3.4.3a",
        ),
        pytest.param(System(lambda x, n: x[n] - x[n - 4]), [1, 0, 0, 0, -1], id="3.4.3b"),
        pytest.param(Filter.from_ba([1], [1, -1]).apply, [1] * 10, id="3.4.4"),
        pytest.param(Filter.from_ba([1], [1, 0.8]).apply, (-0.8) ** np.arange(10), id="3.4.6"),
        pytest.param(
            Filter.from_ba([1], [1, 0, -0.25]).apply,
            [1, 0, 0.25, 0, 0.0625, 0, 0.015625, 0, 0.00390625, 0],
            id="3.4.8",
        ),
    ],
)
def test_impulse_responses(system, expected):
    assert_allclose(systems.impulse_response(system, len(expected)), expected, atol=1e-12)


def test_recursions():  # 3.4.7, 3.4.9
    assert [c.tolist() for c in systems.recursion([2, 4], ratio=0.5)] == [[2, 3], [1, -0.5]]
    b, a = systems.recursion([2, 3, 4, 5], ratio=1, period=4)
    assert [b.tolist(), a.tolist()] == [[2, 3, 4, 5], [1, 0, 0, 0, -1]]


@given(COEFFICIENTS, st.sampled_from([-1, 0, 0.5, 1.25]), st.integers(1, 7))
def test_a_recursion_continues_its_head(head, ratio, period):
    expected = list(head)
    while len(expected) < 20:
        expected.append(ratio * expected[-period] if len(expected) >= period else 0)
    b, a = systems.recursion(head, ratio=ratio, period=period)
    assert_allclose(signal.lfilter(b, a, signal.unit_impulse(20)), expected, atol=1e-12)


def test_state_of_an_fir_filter():  # 3.1.4
    matrices = [m.tolist() for m in systems.state_space([2, 3, 4])]
    assert matrices == [[[0, 0], [1, 0]], [[1], [0]], [[3, 4]], [[2]]]


@given(COEFFICIENTS, COEFFICIENTS)
def test_the_canonical_state_gives_the_direct_output(b, feedback):  # 3.1.6, in general
    a = [2, *feedback[1:]]
    update, drive, readout, direct = systems.state_space(b, a)
    state = np.zeros((len(update), 1))
    for x, expected in zip(X1, signal.lfilter(b, a, X1), strict=True):
        assert_allclose(readout @ state + direct * x, expected, atol=1e-9)
        state = update @ state + drive * x


def test_a_delay_makes_a_smoother_causal():  # 3.5.1
    h = Sequence([0.2] * 5, start=-2)
    assert [h.delayed(d).causality for d in (1, 2)] == ["mixed", "causal"]
    assert_allclose(convolve(h.delayed(2), X1)[np.arange(2, 22)], EXAMPLES["smoother"](X1))


def test_stability():  # 3.5.2
    four = [
        Exponential(0.5),
        Exponential(0.5, -1, anticausal=True),
        Exponential(2),
        Exponential(2, -1, anticausal=True),
    ]
    assert [h.abs_sum for h in four] == [2, math.inf, math.inf, 1]
    assert [h.is_stable for h in four] == [True, False, False, True]
    assert not any(Exponential(a, anticausal=side).is_stable for a in (1, -1) for side in (0, 1))
    assert (Exponential(0).abs_sum, Exponential(5, gain=0).abs_sum) == (1, 0)


def test_clipping_bound():  # equation 3.5.6
    h = Exponential(2, gain=-1, anticausal=True)
    assert [h.clip_error(taps) for taps in (1, 4, 10)] == [0.5, 0.0625, 0.0009765625]
    assert h.clipped(2) == Sequence([-0.25, -0.5], start=-2)


@pytest.mark.parametrize("h", [Exponential(-0.7, 3), Exponential(-1.3, 3, anticausal=True)])
def test_the_bound_is_the_sum_left_out(h):
    left_out = h.clipped(400) - h.clipped(5)
    assert np.abs(left_out.values).sum() == pytest.approx(h.clip_error(5))


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: System("x[n]"), "rule"),
        (lambda: System(lambda x, n: 1)([1, 2]), "one value for each"),
        (lambda: System(lambda x, n: x[n] / n)([1, 2]), "finite"),
        (lambda: EXAMPLES["gain"]([]), "x is empty"),
        (lambda: EXAMPLES["gain"](Sequence([1], 2)), "start at n = 0"),
        (lambda: systems.impulse_response([1, 2], 4), "system"),
        (lambda: systems.impulse_response(np.cumsum, 10**12), "n must"),
        (lambda: shift_probe(np.cumsum, [1], delay=-1), "delay"),
        (lambda: superposition_probe(np.cumsum, [1], [np.nan]), "x2"),
        (lambda: superposition_probe(np.cumsum, [1], [1], weights=1), "weights"),
        (lambda: systems.recursion([1], ratio=1, period=0), "period"),
        (lambda: systems.state_space([1], [0, 1]), r"a\[0\]"),
        (lambda: systems.state_space(np.ones(5000)), "order"),
        (lambda: Exponential(0, anticausal=True), "base"),
        (lambda: Exponential(10).clipped(400), "overflows"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()
