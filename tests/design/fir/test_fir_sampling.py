import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from dsplab import Spec
from dsplab.design import fir


def padded(taps, values):
    return np.pad(np.array(values, float), (0, taps // 2 + 1 - len(values)))


@pytest.mark.parametrize("taps", [2, 3, 16, 17])
@pytest.mark.parametrize("antisymmetric", [False, True])
@pytest.mark.parametrize("half_bin", [False, True])
def test_every_type_and_grid_interpolates(taps, antisymmetric, half_bin):
    known = np.random.default_rng(taps).normal(size=taps)
    known += (-1 if antisymmetric else 1) * known[::-1]
    samples = fir.amplitude(known, fir.sample_frequencies(taps, half_bin=half_bin))
    h = fir.frequency_sampling(taps, samples, antisymmetric=antisymmetric, half_bin=half_bin)
    assert_allclose(h.ba[0], known, atol=1e-12)


def test_isen_examples_2_13_and_2_14():
    for taps, spectrum in [(8, [1, 1, 0, 0, 0, 0, 0, 1]), (9, [1, 1, 0, 0, 0, 0, 0, 0, 1])]:
        assert_allclose(fir.sample_frequencies(taps, fs=taps), [0, 1, 2, 3, 4])
        h = fir.frequency_sampling(taps, [1, 1, 0, 0, 0])
        assert_allclose(np.abs(np.fft.fft(h.ba[0])), spectrum, atol=1e-14)


@pytest.mark.parametrize(
    ("taps", "samples", "options", "half"),
    [
        (9, [1, 1, 1, 0, 0], {}, [0.07252263, -0.11111111, -0.05912099, 0.31993169, 0.55555556]),
        (8, [1, 1, 1, 0, 0], {}, [0.07080681, -0.14744755, 0.04389416, 0.53274658]),
        (20, [1] * 5 + [0] * 6, {}, [0.03813786, -0.02686727, -0.05, 0.01368956, 0.06555165,
                                     0.00604044, -0.09305001, -0.05, 0.18262092, 0.41387684]),
        (20, [0] * 4 + [1] * 3 + [0] * 4, {},
         [0.06896955, -0.05529667, -0.02928932, -0.00650673, -0.0485875, 0.09283385, 0.13491463,
          -0.17071068, -0.19671803, 0.2103909]),
        (24, np.arange(13) * np.pi / 12, {"antisymmetric": True},
         [-0.00547758, 0.00566995, -0.00608263, 0.00678056, -0.00788923, 0.00964888, -0.01254587,
          0.01767052, -0.02788147, 0.05278724, -0.14330322, 1.27505915, -1.27505915]),
        (7, [1, 1, 0.4, 0.2], {"half_bin": True},
         [-0.04016609, -0.07613927, 0.22116968, 0.71428571]),
        (8, [1, 1, 0.4, 0], {"half_bin": True}, [-0.00697302, -0.08679473, 0.06101629, 0.50862075]),
        (7, [0.4, 1, 0.4, 0], {"half_bin": True, "antisymmetric": True},
         [-0.06237338, 0.10189862, 0.41748971, 0]),
        (8, [0, 0.4, 1, 1], {"half_bin": True, "antisymmetric": True},
         [0.00697302, -0.08679473, -0.06101629, 0.50862075]),
    ],
)  # fmt: skip
def test_isen_taps(taps, samples, options, half):
    h = fir.frequency_sampling(taps, samples, **options)
    assert_allclose(h.ba[0][: len(half)], half, atol=1e-7)


def test_isen_hilbert_filter():
    h = fir.frequency_sampling(51, [0, 0.75, *[1] * 23, 0.55], antisymmetric=True)
    assert_allclose(h.ba[0][24:29], [0.6341273, 0, -0.6341273, 0.00143206, -0.2048181], atol=1e-7)


def band(first, second):
    return [0] * 9 + [first, second] + [1] * 12 + [second, first]


BANDPASS = Spec.bandpass((22, 44), (16, 50), 1, 40, fs=130)


@pytest.mark.parametrize(
    ("taps", "samples", "spec", "ripple", "atten"),
    [
        (40, [1] * 11 + [0.387], Spec.lowpass(0.5, 0.6, 1, 40, fs=2), 0.67, 43.1508),
        (60, [1] * 16 + [0.592, 0.109], Spec.lowpass(0.5, 0.6, 1, 40, fs=2), 0.3148, 66.7496),
        (65, [1] * 6 + [0.5943, 0.109], Spec.lowpass(5, 8, 1, 40, fs=65), 0.2974, 67.2565),
        (65, band(0.109, 0.5943), BANDPASS, 0.3266, 56.7952),
        (65, band(0.0875, 0.5446), BANDPASS, 0.4479, 70.2153),
        (67, [0] * 16 + [0.0165, 0.2042, 0.6765] + [1] * 15,
         Spec.highpass(19, 15, 1, 40, fs=67), 0.2278, 90.9313),
    ],
)  # fmt: skip
def test_isen_transition_samples_and_our_tuning(taps, samples, spec, ripple, atten):
    printed = padded(taps, samples)
    report = spec.check(fir.frequency_sampling(taps, printed, fs=spec.fs))
    assert (report.ripple_db, report.atten_db + report.top_db) == approx((ripple, atten), abs=0.01)
    tuned = fir.tune_transition(taps, printed, np.flatnonzero(printed % 1))
    better = spec.check(fir.frequency_sampling(taps, tuned, fs=spec.fs))
    assert better.atten_db > report.atten_db - 0.02
    assert_allclose(printed, padded(taps, samples))


def test_isen_example_2_19():
    assert fir.tune_transition(40, padded(40, [1] * 11), 11)[11] == approx(0.387, abs=0.001)


def test_a_window_tapers_the_taps():
    plain, smooth = (
        fir.frequency_sampling(9, [1, 1, 0, 0, 0], window=w) for w in ("rectangular", "hann")
    )
    assert_allclose(smooth.ba[0], plain.ba[0] * np.hanning(9))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fir.frequency_sampling(8, [1, 1, 0, 0]), "must be 5 values"),
        (lambda: fir.frequency_sampling(8, [0, 0, 1, 1, 1]), "no gain at fs/2"),
        (lambda: fir.frequency_sampling(5, [1, 1, 1], antisymmetric=True), "no gain at 0 Hz"),
        (lambda: fir.tune_transition(9, [1, 1, 0, 0, 0], [7]), "free"),
        (lambda: fir.tune_transition(8, [1, 1, 0, 0, 0], [4]), "forced null"),
        (lambda: fir.tune_transition(9, [1, 1, 1, 0, 0], [3]), "two zeros"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
