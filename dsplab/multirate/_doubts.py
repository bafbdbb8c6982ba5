"""Catching a rate given for a factor, and a filter made for another rate or gain."""

import math

from dsplab import _checks as check
from dsplab._filter import Filter
from dsplab.multirate._taps import factor


class _Unstated(int):
    """A default that can be told from the same number passed on purpose."""


UNSTATED = _Unstated(1)


def checked_factors(up: int, down: int, fs: float | None, *, doubt: bool) -> tuple[int, int]:
    """`up` and `down` for a signal at `fs`. With `doubt`, warn if they look like rates."""
    alone = down is UNSTATED
    try:
        up, down = factor("up", up), factor("down", down)
    except ValueError as error:
        raise ValueError(f"{error}; to name a new rate, use resample_to(x, fs)") from None
    if doubt and alone and _looks_like_rate(up, fs):
        check.warn(
            f"up={up} multiplies the rate and the length by {up}. For a rate of {up} Hz, write "
            f"resample_to(x, {up}) with a Signal x; if the factor is meant, add down=1"
        )
    elif doubt and up == fs and up != down and min(up, down) >= 50:
        check.warn(
            f"up={up} and down={down} give a rate of {fs * up / down:.10g} Hz. For a rate of "
            f"{down} Hz, write resample_to(x, {down})"
        )
    return up, down


def _looks_like_rate(up: int, fs: float | None) -> bool:
    """Too large for a factor, or a round number not far from the present rate."""
    return up >= 1000 or (fs is not None and up >= 50 and up % 5 == 0 and up / 10 < fs <= 20 * up)


def check_filter_rate(taps: object, up: int, fs: float | None) -> None:
    """Refuse a Filter that was not made for `up` times the input's rate `fs`."""
    if isinstance(taps, Filter) and fs is not None and not check.same_rate(taps.fs, up * fs):
        own, needed = check.distinct(taps.fs, up * fs)
        raise ValueError(
            f"taps is a Filter at fs={own}, but must run at up times the input's rate, "
            f"fs={needed}; design it for that rate, or pass taps.ba[0] to use its taps as they are"
        )


def warn_of_unit_gain(taps: object, up: int) -> None:
    """Warn of an ordinary lowpass, which does not make up for the inserted zeros."""
    if isinstance(taps, Filter) and up > 1 and math.isclose(taps.ba[0].sum(), 1, rel_tol=0.2):
        check.warn(
            f"taps has a gain of about 1, so the output will be {up} times too small; "
            f"write taps={up} * h"
        )
