"""From a column of times to a sampling rate."""

import math
import re
import unicodedata
from collections.abc import Callable

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array

SECONDS_PER_UNIT = {
    "d": 86_400,
    "h": 3600,
    "min": 60,
    "s": 1,
    "ms": 1e-3,
    "us": 1e-6,
    "µs": 1e-6,
    "ns": 1e-9,
}
_SPELLINGS = {
    "h": "h|hrs?|hours?",
    "min": "mins?|minutes?",
    "s": "s|secs?|seconds?|sek|sekunden",
    "ms": "ms|msecs?|millis|milliseconds?",
    "us": "[uμ]s|[uμ]secs?|micros|microseconds?",
    "ns": "ns|nsecs?|nanoseconds?",
}
_TIME_WORDS = {"t", "time", "times", "timestamp", "datetime", "elapsed"}
_TIME_WORDS |= {"zeit", "temps", "tiempo", "tempo", "tijd", "tid", "czas", "čas", "время"}
_GAP = 1.75  # a step this many times the usual one has lost a sample


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading))
    return re.findall(r"[^\W\d_]+", spaced.lower())


def unit_in(heading: str) -> str | None:
    """The time unit that a heading names, as in "Time (ms)" or "t_us"."""
    for word in reversed(_words(heading)):
        for unit, spellings in _SPELLINGS.items():
            if re.fullmatch(spellings, word):
                return unit
    return None


def is_time_heading(heading: str) -> bool:
    """Whether a heading says time. "Speed (m/s)" and "T (°C)" do not."""
    words = _words(heading)
    others = [word for word in words if word not in ("t", "x", "in") and not unit_in(word)]
    if set(others) & _TIME_WORDS:
        return True
    return not others and ("t" in words or unit_in(heading) is not None) and words != ["h"]


def agreed_rate(own: float | None, given: float | None) -> float:
    """The file's own rate or the one given, which must not contradict it."""
    if given is None:
        if own is None:
            raise ValueError("it has no sampling rate and no time column; give fs= in hertz")
        return own
    if own is not None and not math.isclose(own, given, rel_tol=0.01):
        raise ValueError(f"fs={given:g} was given, but the file's own rate is {own:.6g} Hz")
    return given


def _resolution(times: Array, step: float) -> float:
    """The coarsest power of ten to which the times could have been rounded."""
    for power in range(math.floor(math.log10(step)), math.floor(math.log10(step)) - 4, -1):
        counts = times / 10.0**power
        if np.allclose(counts, np.rint(counts), rtol=0, atol=0.01):
            return 10.0**power
    return 0


def _roundest_rate(seconds: Array, step: float) -> float:
    """The rate with the fewest digits that explains the times about as well as the best fit."""
    n = np.arange(len(seconds))
    allowed = max(1.5 * np.ptp(seconds - n * step), 1e-9 * step)
    rates = (float(f"{1 / step:.{digits}g}") for digits in range(1, 13))
    return next((r for r in rates if np.ptp(seconds - n / r) <= allowed), 1 / step)


def _check_steps(times: Array, accept_jitter: bool, where: Callable[[int], str]) -> None:
    steps = np.diff(times)
    if (steps < 0).any() or not steps.any():
        raise ValueError(f"time does not advance at {where(int(steps.argmin()) + 1)}")
    if not steps.all() and not accept_jitter:
        place = where(int(steps.argmin()) + 1)
        raise ValueError(f"the time repeats at {place}; if the clock is merely coarse, give fs=")
    usual = np.quantile(steps[steps > 0], 0.5, method="lower")
    if steps.max() >= _GAP * usual:
        raise ValueError(
            f"there is a gap before {where(int(steps.argmax()) + 1)}: time advances by "
            f"{steps.max():.6g} there, but usually by {usual:.6g}; fill it or cut the file there"
        )


def rate_of(times: Array, unit: str | None, fs: float | None, where: Callable[[int], str]) -> float:
    """The rate of evenly spaced `times`. A given `fs` must fit them, and allows jitter."""
    if len(times) < 2:
        return agreed_rate(None, fs)
    could_be_dates = 20_000 < times[0] < 80_000  # a spreadsheet counts days from 1900
    times, n = times - times[0], np.arange(len(times))
    _check_steps(times, fs is not None, where)
    step, offset = np.polyfit(n, times, 1)
    stray = np.abs(times - offset - step * n)
    if fs is not None:
        scales = [SECONDS_PER_UNIT[unit]] if unit else [*SECONDS_PER_UNIT.values(), 1 / fs]
        scale = min(scales, key=lambda each: abs(math.log(step * each * fs)))
        explained = abs(times[-1] * scale - n[-1] / fs) <= 2 * stray.max() * scale
        return fs if explained else agreed_rate(1 / (step * scale), fs)

    if stray.max() > max(0.05 * step, min(0.7 * _resolution(times, step), 0.3 * step)):
        raise ValueError(
            f"the sampling is uneven: the time at {where(int(stray.argmax()))} is "
            f"{stray.max() / step:.0%} of a step off; to take it as even anyway, give fs="
        )
    if unit is None:
        if step > 0.999 or could_be_dates:
            raise ValueError(
                f'the time column rises by {step:.6g} but has no unit; give time_unit= ("s", '
                '"ms", "us", "d") or fs='
            )
        message = (
            'the time column has no unit, so it is taken as seconds; confirm with time_unit="s"'
        )
        check.warn(message)
    scale = SECONDS_PER_UNIT[unit or "s"]
    return _roundest_rate(times * scale, step * scale)
