"""The tuned effects equal the versions that are written to be read."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsplab import Filter, effects
from dsplab.effects import _plain as plain

X = np.random.default_rng(0).standard_normal(600) * np.repeat([0.1, 1, 0.02], 200)
COMBS, ALLPASSES = [(29, 0.8), (37, -0.7)], [(5, 0.7), (2, 0.5)]
TAPS = [(7, 0.5, 0.3), (12, -0.8, -0.4)]
DELAYS, GAINS, FEEDBACK = zip(*TAPS, strict=True)
CHORUS = effects.Chorus(fs=1, voices=3, delay=(10, 20), rate=0.02, mix=0.4)
TWINS = {
    "echo": (effects.Echo(9, 0.6), plain.echo, 9, 0.6),
    "comb": (effects.Comb(9, -0.8), plain.comb, 9, -0.8),
    "lowpass comb": (effects.Comb(9, Filter.from_ba(0.56, [1, -0.3])), plain.comb, 9, 0.8, 0.3),
    "allpass": (effects.Allpass(9, 0.7), plain.allpass, 9, 0.7),
    "multitap": (effects.Multitap(DELAYS, GAINS, feedback=FEEDBACK), plain.multitap, TAPS, 1),
    "multidelay": (effects.MultiDelay(DELAYS, GAINS, feedback=FEEDBACK), plain.multidelay, TAPS, 1),
    "schroeder": (
        effects.Schroeder(
            [effects.Comb(*c) for c in COMBS], [effects.Allpass(*a) for a in ALLPASSES]
        ),
        *(plain.schroeder, COMBS, ALLPASSES),
    ),
    "flanger": (effects.Flanger(fs=1, delay=(0, 9), rate=0.01), plain.flanger, 0, 9, 0.01, 0.5),
    "chorus": (CHORUS, plain.chorus, CHORUS.delays(len(X)).T, 0.4),
    "phaser": (
        effects.Phaser(fs=1, sweep=(0.05, 0.2), rate=0.01, ratios=1, q=2),
        *(plain.phaser, 0.05, 0.2, 0.01, 2),
    ),
    "compressor": (
        effects.Compressor(-20, 3, fs=1, attack=5, release=30),
        plain.compressor,
        0.1,
        3,
        5,
        30,
    ),
    "expander": (
        effects.Expander(-20, 3, fs=1, attack=30, release=5),
        plain.expander,
        0.1,
        3,
        30,
        5,
    ),
    "limiter": (effects.Limiter(-20, fs=1, release=20, lookahead=6), plain.limiter, 0.1, 20, 6),
}


@pytest.mark.parametrize("twins", TWINS.values(), ids=TWINS)
def test_tuned_equals_plain(twins):
    effect, function, *arguments = twins
    assert_allclose(effect.apply(X), function(X, *arguments), atol=1e-10)


def test_a_plucked_string_equals_the_plain_one():
    y = effects.pluck(1 / 20.5, 500, fs=1, tuned=False).samples
    assert_allclose(y, plain.pluck(y[:20], 500), atol=1e-14)
