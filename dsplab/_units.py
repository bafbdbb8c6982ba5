"""Checks that catch a frequency or a tolerance in the wrong unit."""

from typing import Any

from dsplab import _checks as check

LEAST_AUDIO_RATE = 8000


def rate_hint(fs: float) -> str:
    """What to add to the refusal of a frequency, if `fs` may have been forgotten."""
    return "; for hertz pass fs, and for fractions of Nyquist fs=2" if fs == 1 else ""


def below_nyquist(name: str, f: Any, fs: float) -> float:
    """A frequency strictly between 0 and ``fs/2``."""
    top = check.positive("fs", fs) / 2
    try:
        return check.between(f"{name} (with fs={fs:g})", f, 0, top)
    except ValueError as error:
        raise ValueError(f"{error}{rate_hint(fs)}") from None


def warn_if_fraction(name: str, highest: float, fs: float) -> None:
    """Warn if even the `highest` frequency of a design is under 1 Hz at an audio rate."""
    if highest < 1 and fs >= LEAST_AUDIO_RATE:
        check.warn(
            f"{name} is in the units of fs={fs:g}, so {highest:g} means {highest:g} Hz; "
            f"for that fraction of Nyquist write {highest * fs / 2:g}"
        )


def warn_if_linear(atten_db: float) -> None:
    """Warn of an attenuation so slight that it is more likely a linear tolerance."""
    if 0 < atten_db < 0.5:
        check.warn(
            f"atten_db={atten_db:g} is in decibels, and stops almost nothing; "
            "fir.decibels(delta_pass, delta_stop) converts linear tolerances"
        )
