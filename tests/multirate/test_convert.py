import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from dsplab import Signal, db
from dsplab.multirate import Resampler, hold_taps, rate_ratio, resample, schedule, upsample


def test_ratios_and_schedules():  # Orfanidis 12.6
    assert rate_ratio(32_000, 48_000) == (3, 2)
    assert rate_ratio(48_000, 44_100) == rate_ratio(48, 44.1) == (147, 160)
    assert rate_ratio(48_000 / 1.001, 48_000) == (1001, 1000)
    assert_array_equal(schedule(5, 3), [[0, 0, 1, 1, 2], [0, 3, 1, 4, 2]])
    assert_array_equal(schedule(3, 5), [[0, 1, 3], [0, 2, 1]])


def random_job(seed):
    random = np.random.default_rng(seed)
    up, down = random.choice([1, 1, 2, 3, 4, 7, 33, 100], 2)
    taps = random.normal(size=random.choice([1, 2, 5, 24, 301]))
    x = random.normal(size=(random.choice([1, 2, 9, 150]), *[(), (1,), (3,)][seed % 3]))
    return random, x * (1 + 2j) if seed % 4 == 0 else x, up, down, taps


@pytest.mark.parametrize("seed", range(60))
def test_polyphase_equals_the_direct_form(seed):
    random, x, up, down, taps = random_job(seed)
    delay, extra = random.integers(len(taps)), len(taps) // up + 1
    for edges, mode in [("hold", "edge"), ("zero", "constant"), ("wrap", "wrap")]:
        padded = np.pad(x, [(extra, extra)] + [(0, 0)] * (x.ndim - 1), mode)
        fast = signal.lfilter(taps, 1, upsample(padded, up), axis=0)
        expected = fast[extra * up + delay :][: len(x) * up : down]
        y = resample(x, up, down, taps=taps, edges=edges, delay=delay)
        assert y.shape == expected.shape
        assert_allclose(y, expected, atol=1e-11)


@pytest.mark.parametrize(("up", "down", "length"), [(147, 160, 3201), (1, 6, 200), (4, 1, 81)])
def test_long_signals_agree_with_scipy(up, down, length):
    random = np.random.default_rng(0)
    x, taps = random.normal(size=(70_001, 2)), random.normal(size=length)
    expected = signal.resample_poly(x, up, down, window=taps / up)
    assert_allclose(resample(x, up, down, taps=taps, edges="zero"), expected, atol=1e-11)


@pytest.mark.parametrize("seed", range(60))
def test_blocks_equal_one_pass(seed):
    random, x, up, down, taps = random_job(seed)
    options = {"taps": taps, "edges": random.choice(["hold", "zero"])}
    converter = Resampler(up, down, **options)
    for _ in range(2):  # a flush leaves it ready for another signal
        blocks = np.split(x, np.sort(random.integers(0, len(x) + 1, 8)))
        y = np.concatenate([*map(converter.process, blocks), converter.flush()])
        assert_allclose(y, resample(x, up, down, **options), atol=1e-11)


def test_the_delay_line_fills_before_output_begins():
    converter = Resampler(2, taps=[0, 0.5, 1, 0.5, 0], edges="zero")
    assert converter.latency == 1
    assert converter.process([4]).size == 0
    assert_array_equal(converter.process([8]), [4, 6])
    assert_array_equal(converter.state, [8, 4, 0])
    assert_array_equal(converter.flush(), [8, 4])
    assert converter.flush().size == 0


def test_hold_linear_and_bare_downsampling():
    x = np.array([3.0, -1, 4, 1, -5])
    assert_array_equal(resample(x, 3, taps=hold_taps(3), delay=0), np.repeat(x, 3))
    line = np.interp(np.arange(20) / 4, np.arange(5), x)
    assert_allclose(resample(x, 4, taps=hold_taps(4, 2)), line)
    assert_array_equal(resample(x, down=2, taps=[1]), x[::2])


@pytest.mark.parametrize(("up", "down"), [(3, 2), (2, 3), (1, 7), (160, 147), (5, 5)])
def test_a_constant_stays_constant_to_the_ends(up, down):
    assert_allclose(resample(np.ones(50), up, down), np.ones(-(-50 * up // down)), rtol=1e-12)


@pytest.mark.parametrize("f", [4000, 4010, 4200, 7900, 23_000])
def test_tones_above_the_new_nyquist_frequency_vanish(f):
    x = np.cos(2 * np.pi * f * np.arange(4800) / 48_000)
    assert db(np.abs(resample(x, 8000, 48_000, edges="wrap")).max()) < -80


def test_signals_get_their_new_rate_and_keep_their_timing():
    x = Signal(np.sin(2 * np.pi * 19_000 * np.arange(480) / 48_000), 48_000)
    y = resample(x, 44_100, x.fs, edges="wrap")
    assert (y.fs, len(y), upsample(x, 2).fs) == (44_100, 441, 96_000)
    assert_allclose(y.samples, np.sin(2 * np.pi * 19_000 * y.times), atol=2e-4)
    assert not np.shares_memory(resample(x.samples), x.samples)


def feed(*blocks):
    converter = Resampler(3, 2)
    return [converter.process(block) for block in blocks]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: resample([], 2), "x is empty"),
        (lambda: resample([1, np.nan], 2), "x must be finite"),
        (lambda: resample([1], 1.5), "up"),
        (lambda: resample([1], 2, 0), "down"),
        (lambda: resample([1], 2, edges="mirror"), "edges"),
        (lambda: resample([1], 2, taps=[[1]]), "taps"),
        (lambda: resample([1], 2, taps=[1, 1], delay=2), "delay"),
        (lambda: resample(np.ones(10**4), 10**6, taps=[1]), "too long"),
        (lambda: resample([1e308, 1e308], taps=[1, 1]), "overflows"),
        (lambda: upsample(np.ones(10**4), 10**6), "up times"),
        (lambda: rate_ratio(1, np.pi), "round the rates"),
        (lambda: rate_ratio(1e9, 1), "ratio of whole numbers"),
        (lambda: rate_ratio(0, 1), "fs_in"),
        (lambda: Resampler(2, edges="wrap"), "edges"),
        (lambda: feed(np.ones(3), np.ones((3, 2))), "same channels"),
        (lambda: feed(Signal([1], 8000), Signal([1], 9000)), "fs"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
