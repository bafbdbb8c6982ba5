import numpy as np
import pytest

from dsplab import Signal, db
from dsplab._jit import compiled
from dsplab.io import recording


def test_a_signal_is_its_own_unscaled_copy():
    codes = np.int16([[200, 0], [-4, 2]])
    x = Signal(codes, 4)
    codes[0] = 9
    assert (x.channels, x.duration, x.times.tolist()) == (2, 0.5, [0, 0.25])
    assert (np.asarray(x.mono()) ** 2).tolist() == [10_000, 1]
    assert x.excerpt(0.25, 9).samples.tolist() == [[-4, 2]]
    with pytest.raises(ValueError, match="read-only"):
        x.samples[0] = 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Signal([], 1), "samples is empty"),
        (lambda: Signal([1, np.inf], 1), "inf at index 1"),
        (lambda: Signal([1j], 1), "must be real"),
        (lambda: Signal([[1], [1, 2]], 1), "array of numbers"),
        (lambda: Signal([1], True), "fs must be"),
        (lambda: Signal([1, 2], 1).excerpt(5, 6), "start must be"),
        (lambda: Signal([1, 2], 1).excerpt(1, 1), "at least a frame"),
        (lambda: recording("amen"), "name must be one of 'speech'"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_decibels_stop_at_the_floor():
    assert db([10j, -0.1, 0], floor=-80).tolist() == [20, -20, -80]


def test_the_ecg_matches_its_published_statistics():
    ecg = recording("ecg")
    assert (ecg.fs, len(ecg)) == (360, 108_000)
    assert [ecg.samples.mean(), ecg.samples.std()] == pytest.approx([-0.16510875, 0.5992474])
    assert (recording("guitar").channels, recording("guitar", mono=False).channels) == (1, 2)


def test_loops_run_without_numba(monkeypatch):
    monkeypatch.setitem(__import__("sys").modules, "numba", None)
    assert compiled(lambda items: sorted(items, key=str))({10, 9}) == [10, 9]
