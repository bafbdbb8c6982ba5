import numpy as np
import pytest

from dsplab.convolution import Sequence, convolve


def test_indexing_is_by_time():
    x = Sequence([5, 6, 7], start=-1)
    assert (x.start, x.end, x.n.tolist()) == (-1, 1, [-1, 0, 1])
    assert x[-1] == 5
    assert x[[-2, 0, 1, 2, 10**30]].tolist() == [0, 6, 7, 0, 0]
    assert list(x) == np.asarray(x).tolist() == [5, 6, 7]
    assert list(reversed(x)) == [7, 6, 5]


def test_shifts_and_clips():
    x = Sequence([1, 2, 3], start=1)
    assert x.reversed().delayed(4) == Sequence([3, 2, 1], start=1)
    assert repr(x.between(-1, 2)) == "Sequence([0, 0, 1, 2], start=-1)"
    assert repr(Sequence(range(20))) == "Sequence([0, 1, 2, 3, 4, 5, …, 17, 18, 19], start=0)"


def test_arithmetic_keeps_the_origin():
    x = Sequence([1, 2], start=-1)
    assert np.float64(2) * x - x.delayed(3) == Sequence([2, 4, 0, -1, -2], start=-1)
    assert (1j * x)[0] == 2j
    assert x == Sequence([0, 1, 2, 0], start=-2)
    assert x != x.delayed(1)


def test_a_sequence_never_changes():
    source = np.ones(2)
    x = Sequence(source)
    source[0] = 9
    assert x[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        x.values[0] = 9


@pytest.mark.parametrize(
    ("values", "start", "expected"),
    [([1], 0, "causal"), ([0, 1], -1, "causal"), ([1, 0], -1, "anticausal"), ([1, 1], -1, "mixed")],
)
def test_causality(values, start, expected):
    assert Sequence(values, start).causality == expected


def test_starts_add_under_convolution():
    assert convolve(Sequence([1, 2], -3), Sequence([1, 1], 1)) == Sequence([1, 3, 2], -2)
    assert convolve([1, 2], Sequence([1, 1], -1)) == Sequence([1, 3, 2], -1)


def test_the_absolute_sum_is_reached_by_the_signs_of_the_taps():
    h = Sequence([0.5, -2, 1j], start=-1)
    worst = Sequence(np.sign(h.values).conj(), h.start).reversed()
    assert convolve(h, worst)[0] == np.abs(h.values).sum() == 3.5


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: Sequence([]), "values"),
        (lambda: Sequence([np.nan]), "values"),
        (lambda: Sequence([[1, 2]]), "values"),
        (lambda: Sequence(Sequence([1], 3)), "values"),
        (lambda: Sequence([1], 0.5), "start"),
        (lambda: Sequence([1])[0.5], "n must"),
        (lambda: Sequence([1])[0:2], "n must"),
        (lambda: Sequence([1]).delayed(10**30), "delay"),
        (lambda: Sequence([1]).between(2, 1), "last"),
        (lambda: Sequence([1]).between(0, 10**12), "at most"),
        (lambda: Sequence([1]) + Sequence([1], 10**12), "at most"),
        (lambda: Sequence([1]) * Sequence([1]), "convolve"),
        (lambda: Sequence([1e300]) * 1e300, "finite"),
    ],
)
def test_refusals(call, named):
    with pytest.raises(ValueError, match=named):
        call()
