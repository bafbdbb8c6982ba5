"""How far an exported filter is from its design: in its response, and in a run."""

import contextlib
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._extremes import centred_response, root_grid
from dsplab._filter import Filter, stages_of
from dsplab.fixedpoint import to_integers

Runner = Callable[[Array, int], Array]  # the output for an input, from a given sample on


class _Limits(NamedTuple):
    """In dB: the change of gain, the loss of attenuation, and the error in a run."""

    gain: float
    stopband: float
    run: float


# Whoever chooses a word length expects some rounding.
_FINE, _COARSE = _Limits(0.1, 1, -40), _Limits(0.5, 6, -20)
_DEEPEST_STOPBAND, _DEEPEST_NOTCH = 120, 30  # dB; more attenuation than this is not missed
_TONES, _SHORTEST_RUN, _LONGEST_RUN = 7, 2048, 1 << 18
_MOST_ROOTS = 512  # that are worth finding
_FLAT = 1e-4  # dB; less is round-off, not ripple
_TINY = 1e-10  # ratios are reported down to -200 dB


class Fidelity(NamedTuple):
    """What was measured and, if that makes it a different filter, why. Neither has commas."""

    figures: str
    fault: str = ""


def _db(ratio: float) -> float:
    return 20 * math.log10(min(max(ratio, _TINY), 1 / _TINY))


def is_silent(h: Filter) -> bool:
    """Whether a numerator is all zeros."""
    return not all(top.gain for top, _ in stages_of(h))


def _poles(h: Filter) -> Array:
    too_long = h.form == "ba" and h.order > _MOST_ROOTS
    return np.empty(0, complex) if h.is_fir or too_long else h.poles


def _frequencies(design: Filter, rounded: Filter) -> Array:
    """In cycles per sample, crowded where either filter changes quickly."""
    roots = np.concatenate([_poles(design), _poles(rounded)])
    if not design.is_fir and design.order <= _MOST_ROOTS:
        roots = np.append(roots, design.zeros)
    f = root_grid(design.order, roots.real + 1j * abs(roots.imag))
    return f if design.is_real else np.r_[-f[:0:-1], f]


def _gain(h: Filter, f: Array) -> Array:
    if h.is_fir and h.form == "ba" and h.is_real:
        return abs(centred_response(h.ba[0])(f))
    return abs(h.response(f * h.fs))


def _spans(marks: Array, gaps: Array) -> list[slice]:
    """From the first to the last of the indices `marks`, in each stretch between `gaps`."""
    groups = np.split(marks, np.flatnonzero(np.diff(np.cumsum(gaps)[marks])) + 1)
    return [slice(group[0], group[-1] + 1) for group in groups if len(group)]


def _stopband(wanted: Array, got: Array) -> tuple[float, float]:
    """The attenuation in dB, as designed and as exported, of the stopband that loses most.

    A stopband is a stretch over 20 dB down, from its first dip to its last. One dip is a notch.
    """
    padded = np.pad(wanted, 1, constant_values=np.inf)
    dips = np.flatnonzero((wanted <= padded[:-2]) & (wanted <= padded[2:]) & (wanted < 0.1))
    found = []
    for band in _spans(dips, wanted >= 0.1):
        depth, left = (-_db(gain[band].max()) for gain in (wanted, got))
        has_lobes = len(wanted[band]) > 1 and depth < -_db(_TINY)
        found.append((min(depth, _DEEPEST_STOPBAND if has_lobes else _DEEPEST_NOTCH), left))
    return max(found, key=lambda pair: pair[0] - pair[1], default=(0, 0))


def _ripple(wanted: Array, got: Array, passband: Array) -> tuple[float, float]:
    """The ripple in dB, as designed and as exported, from each passband's first top to its last."""
    padded = np.pad(wanted, 1)
    tops = np.flatnonzero((wanted >= padded[:-2]) & (wanted >= padded[2:]) & passband)
    bands = _spans(tops, ~passband)
    designed, exported = (
        max(_db(gain[band].max()) - _db(gain[band].min()) for band in bands)
        for gain in (wanted, got)
    )
    return designed, exported


def _tones(f: Array, passband: Array, length: int) -> Array:
    """Spread evenly over the passband, and starting abruptly."""
    width = np.cumsum(np.gradient(f) * passband)
    chosen = f[np.searchsorted(width, width[-1] * (np.arange(_TONES) + 0.5) / _TONES)]
    phases = 2 * np.pi * np.outer(chosen, np.arange(length)) + np.arange(_TONES)[:, None] ** 2
    return np.cos(phases).sum(axis=0)


def _error_db(got: Array, wanted: Array) -> float:
    if not np.isfinite(got).all():
        return _db(math.inf)
    scale = abs(wanted).max() or 1
    with np.errstate(over="ignore"):
        error, size = (float(np.linalg.norm(y / scale)) for y in (got - wanted, wanted))
    return _db(error / (size or 1))


def _run_error(design: Filter, run: Runner, f: Array, passband: Array, bits: int | None) -> float:
    """The rms error over the rms output, in dB, with input and output within half of full scale."""
    start = design.order if design.is_fir else 0
    poles = _poles(design)
    settling = 10 / (1 - abs(poles).max(initial=0))
    x = _tones(f, passband, design.order + int(np.clip(settling, _SHORTEST_RUN, _LONGEST_RUN)))
    x *= 0.5 / max(abs(x).max(), abs(design.apply(x)).max() if bits else 0)
    if bits:
        x = to_integers(x, bits) / 2 ** (bits - 1)
    # Multiplied-out feedback has round-off of its own, which is no fault of the export.
    exact = Filter.from_sos(design.sos) if design.form == "ba" and len(poles) else design
    return _error_db(run(x, start), exact.apply(x)[start:])


def _measure_unstable(design: Filter, rounded: Filter, limits: _Limits) -> Fidelity:
    """No tone ever settles, so the start of the impulse response stands in for the response."""
    length, error = _SHORTEST_RUN, _db(math.inf)
    while length > 1:
        with contextlib.suppress(ValueError):  # one of them overflows
            wanted = design.impulse_response(length)
            if abs(wanted).max() <= abs(wanted[: design.order + 1]).max() / _TINY:
                error = _error_db(rounded.impulse_response(length), wanted)
                break
        length //= 2
    figure = (
        f"rounding changes the first {length} samples of its impulse response by {round(error)} dB"
    )
    return Fidelity(figure, figure if error > limits.run else "")


def measure(
    design: Filter, rounded: Filter, run: Runner, *, coarse: bool, bits: int | None = None
) -> Fidelity:
    """Compare `rounded` and its `run` with `design`. `bits` is the run's word length, if any.

    The gain is compared in dB where the design is within 3 dB of its peak, and elsewhere as a
    share of that peak. `coarse` chooses the limits for short words.
    """
    limits = _COARSE if coarse else _FINE
    if not design.is_stable:
        return _measure_unstable(design, rounded, limits)
    if not rounded.is_stable:
        return Fidelity("not stable", "rounding has made it unstable")
    f = _frequencies(design, rounded)
    wanted, got = _gain(design, f), _gain(rounded, f)
    if is_silent(design) and not coarse:  # a loaded FixedFilter is its own design, however silent
        return Fidelity("silent as designed")
    if is_silent(rounded):
        return Fidelity("silent", "a numerator is all zeros and so the output is silence")

    wanted, got = wanted / wanted.max(), got / wanted.max()
    passband = wanted >= math.sqrt(0.5)
    ratios = np.where(passband, got / np.maximum(wanted, _TINY), 1 + abs(got - wanted))
    change = max(_db(ratios.max()), -_db(ratios.min()))
    depth, left = _stopband(wanted, got)
    error = _run_error(design, run, f, passband, bits)

    figures = [
        (f"its gain is off by up to {change:.3f} dB", change > limits.gain),
        (f"a run of passband tones has an error of {round(error)} dB", error > limits.run),
    ]
    designed, ripple = _ripple(wanted, got, passband)
    if designed > _FLAT and ripple > designed + limits.gain / 5:
        growth = f"the passband ripple is {ripple:.3f} dB where the design has {designed:.3f} dB"
        figures.insert(1, (growth, ripple > 2 * designed))
    if depth - left > 1:
        loss = (
            f"a stopband is {left:.0f} dB down where the design has at least {math.floor(depth)} dB"
        )
        figures.insert(1, (loss, depth - left > limits.stopband))
    return Fidelity(
        "; ".join(text for text, _ in figures), "; ".join(text for text, bad in figures if bad)
    )
