"""Recipes in Python, against NumPy and SciPy. tests/browser/test_playing.py has the browser."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from dsplab import Filter, Signal
from dsplab.effects import Comb, Multitap
from dsplab.explore import Muted, Recipe, through

SAMPLES = np.random.default_rng(0).uniform(-1, 1, (50, 2))
SIGNAL = Signal(SAMPLES, 8000)
X = Recipe(SIGNAL)
T = np.arange(80) / 8000
POLE = Filter.from_ba([1], [1, -0.5], fs=8000)


@pytest.mark.parametrize(
    ("recipe", "expected"),
    [
        (np.float64(2) * X + 1, 2 * SAMPLES + 1),
        (1 - X * X, 1 - SAMPLES**2),
        (SIGNAL - 3 * X - 1, -2 * SAMPLES - 1),
        (X - SIGNAL, 0 * SAMPLES),
        (X.delayed(3), np.pad(SAMPLES, ((3, 0), (0, 0)))[:50]),
        (X.delayed(70), 0 * SAMPLES),
        (X.lasting(0.001).repeated(2), np.tile(SAMPLES[:8], (2, 1))),
        (X.quantized(3, rounding="floor"), np.floor(4 * SAMPLES) / 4),
        (X.resampled(down=3, taps=[1]), SAMPLES[::3]),
        (X.resampled(3, taps=[1, 1, 1], delay=0), SAMPLES.repeat(3, axis=0)),
        (
            through(POLE, X, tail=0.001),
            lfilter([1], [1, -0.5], np.pad(SAMPLES, ((0, 8), (0, 0))), axis=0),
        ),
        (through(Comb(1 / 8000, 0.5, fs=8000), SIGNAL), lfilter([1], [1, -0.5], SAMPLES, axis=0)),
        (
            Recipe.tones([100, 250], 0.01, fs=8000, cos=[1, 0], sin=[0, 2], decay=30),
            np.exp(-30 * T) * (np.cos(200 * np.pi * T) + 2 * np.sin(500 * np.pi * T)),
        ),
    ],
)
def test_a_recipe_makes_what_it_says(recipe, expected):
    assert_allclose(recipe().samples, expected, atol=1e-12)
    assert repr(recipe) == f"<Recipe for {len(expected)} frames at fs={recipe().fs:g}>"


def test_nothing_is_computed_until_the_recipe_is_called():
    calls = []

    class Spy:
        def apply(self, x):
            calls.append(x)
            return x

    recipe = 2 * through(Spy(), SIGNAL)
    assert calls == []
    assert_allclose(recipe().samples, 2 * SAMPLES)


def test_an_unstable_stage_mutes_the_chain():
    runaway = through(Multitap([0.001], [1], feedback=1.1, fs=8000), X)
    assert through(POLE, runaway) == Muted("the filter is unstable")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Recipe(SAMPLES), "must be a Signal"),
        (lambda: through(POLE, SAMPLES), "must be a Signal"),
        (lambda: through([1, 1], X), "must be a Filter"),
        (lambda: through(POLE, X, tail=-1), "tail"),
        (lambda: through(Filter.from_ba([1, 1]), X)(), "fs=8000"),
        (lambda: X + Signal(SAMPLES, 16_000), "one shape and rate"),
        (lambda: X * X.repeated(2), "one shape and rate"),
        (lambda: X * SAMPLES, "must be a Signal"),
        (lambda: X * float("nan"), "finite"),
        (lambda: X.delayed(0.25), "whole number"),
        (lambda: X.lasting(0), "duration"),
        (lambda: X.repeated(0), "count"),
        (lambda: X.quantized(8, rounding="up"), "rounding"),
        (lambda: X.resampled(2, taps=[1], delay=1), "delay"),
        (lambda: Recipe.tones(440, 1, fs=8000, sin=1, decay=-1), "decay"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
