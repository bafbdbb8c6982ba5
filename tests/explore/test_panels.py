"""The shared panels."""

import numpy as np
import pytest

from dsplab import Filter
from dsplab.explore.panels import magnitude, zplane


def texts(panel):
    return [text for mark in panel._marks for text in mark.style.get("texts", ())]


def test_zplane_counts_repeated_and_distant_roots():
    panel = zplane([-1, -1 + 1e-9, -1, 40], [0.9, 0.9005, 0, 0])
    assert texts(panel) == ["3", "2", "1 out of view"]
    assert [len(mark.x) for mark in panel._marks if mark.kind in ("ring", "cross")] == [1, 3]
    assert texts(zplane([], [])) == []


def test_magnitude_finds_a_narrow_peak_and_includes_nyquist():
    pole = 0.9999 * np.exp(1.2345j)
    h = Filter.from_zpk([], [pole, pole.conjugate()], fs=8000)
    curve = magnitude(h)._marks[0]
    assert curve.x[-1] == 4000
    assert curve.y.max() == pytest.approx(-20 * np.log10(2e-4 * np.sin(1.2345)), abs=0.01)


@pytest.mark.parametrize(("pole", "expected"), [(0.5, []), (1, ["unstable"]), (2, ["unstable"])])
def test_an_unstable_filter_is_drawn_and_labelled(pole, expected):
    panel = magnitude(Filter.from_ba([1], [1, -pole]))
    assert texts(panel) == expected
    assert np.isfinite(panel._marks[0].y).all()


def test_refusals():
    with pytest.raises(ValueError, match="poles must be finite"):
        zplane([], [np.nan])
    with pytest.raises(ValueError, match="h must be a Filter"):
        magnitude([1, 2])
