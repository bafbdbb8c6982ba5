"""Verified, shortest designs against SciPy's estimate-then-design, which measures nothing."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from scipy import signal

from benchmarks.race import Race
from dsplab import Spec, design_filter
from dsplab.design import fir


def _kaiser_recipe(spec: Spec) -> Any:
    f_pass, f_stop = spec.edges
    taps, beta = signal.kaiserord(spec.atten_db, 2 * (f_stop - f_pass) / spec.fs)
    return signal.firwin(taps, (f_pass + f_stop) / 2, window=("kaiser", beta), fs=spec.fs)


def _remez_recipe(spec: Spec) -> Any:
    weights = [1 / delta for delta in fir.deviations(spec.ripple_db, spec.atten_db)]
    taps = fir.estimate_taps(spec, "equiripple")
    return signal.remez(taps, [0, *spec.edges, spec.fs / 2], [1, 0], weight=weights, fs=spec.fs)


def _elliptic_recipe(spec: Spec) -> Any:
    limits = spec.f_pass, spec.f_stop, spec.ripple_db, spec.atten_db
    return signal.iirdesign(*limits, ftype="ellip", output="sos", fs=spec.fs)


def races(frames: int) -> Iterator[Race]:
    """One lowpass of 150 to 200 taps by each method. `frames` plays no part."""
    spec = Spec.lowpass(4000, 5100, ripple_db=0.1, atten_db=75, fs=48_000)
    for method, peer, recipe in [
        ("kaiser", "scipy kaiserord + firwin, unverified", _kaiser_recipe),
        ("equiripple", "scipy remez at the estimated length, unverified", _remez_recipe),
        ("elliptic", "scipy iirdesign, unverified", _elliptic_recipe),
    ]:
        ours = partial(design_filter, spec, method)
        yield Race(f"Design a lowpass: {method}", ours, peer, partial(recipe, spec))
