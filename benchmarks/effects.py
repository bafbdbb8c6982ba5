"""Audio effects against pedalboard's nearest ones.

Each side gets the same samples in its own format: float64 ``(frames, channels)`` for ours, and
float32 ``(channels, frames)`` for pedalboard. Both start from rest at every call.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.race import Race
from dsplab import effects

_FS = 48_000


def _race(job: str, ours: effects.Effect, theirs: Any, x: Any) -> Race:
    native = np.ascontiguousarray(x.T, dtype=np.float32)
    peer = f"pedalboard.{type(theirs).__name__}"
    return Race(job, partial(ours.apply, x), peer, partial(theirs, native, _FS))


def races(frames: int) -> Iterator[Race]:
    """Flanger, chorus, reverb and compressor, on `frames` frames of noise."""
    import pedalboard

    stereo = 0.2 * np.random.default_rng(0).standard_normal((frames, 2))
    mono = stereo[:, 0].copy()
    burst = np.where(np.arange(frames) < 1000, mono, 0)

    # pedalboard's chorus is one voice on a sine, swinging 10 ms × depth about its centre.
    swept = pedalboard.Chorus(rate_hz=1, depth=0.25, centre_delay_ms=7, feedback=0.5, mix=0.5)
    flanger = effects.Flanger(fs=_FS, delay=(0.0045, 0.0095), rate=1, feedback=0.5)
    yield _race("flanger", flanger, swept, mono)
    yield _race("flanger, stereo", flanger, swept, stereo)
    doubled = pedalboard.Chorus(rate_hz=2, depth=0.5, centre_delay_ms=20)
    yield _race("chorus, one voice", effects.Chorus(fs=_FS, voices=1), doubled, mono)

    # Both rooms have eight damped combs and four allpass sections a channel.
    room = effects.Reverb(fs=_FS)
    yield _race("reverb", room, pedalboard.Reverb(), mono)
    yield _race("reverb, stereo", room, pedalboard.Reverb(), stereo)
    # The shortest decay reaches the range of denormal numbers soonest.
    booth = effects.Reverb(0.1, fs=_FS)
    yield _race("reverb, dying tail", booth, pedalboard.Reverb(room_size=0), burst)

    # The noise stays above this threshold, so both compute a gain at every sample.
    theirs = pedalboard.Compressor(threshold_db=-20, ratio=4, attack_ms=1, release_ms=100)
    compressor = effects.Compressor(-20, 4, fs=_FS, attack=0.001, release=0.1)
    yield _race("compressor", compressor, theirs, mono)
    yield _race("compressor, stereo", compressor, theirs, stereo)
