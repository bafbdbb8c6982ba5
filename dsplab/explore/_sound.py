"""Sound at honest levels: nothing is normalized, and clips that are compared share one gain."""

import io
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from dsplab._checks import Array
from dsplab._signal import Signal

_LOWEST_RATE, _HIGHEST_RATE = 8_000, 96_000  # what every browser plays
_FULL_SCALE = 32767 / 32768
_RUNAWAY = 1e3
_LONGEST_SECONDS = 600


@dataclass(frozen=True)
class Muted:
    """Stands in for a sound that must not be played.

    Parameters
    ----------
    reason
        Told to the reader, after the word "Muted".

    Examples
    --------
    >>> from dsplab.explore import Muted, Scene
    >>> Scene(sounds={"output": Muted("the loop gain exceeds 1")}).sounds["output"].reason
    'the loop gain exceeds 1'
    """

    reason: str


Sound = Signal | Muted | Callable[[], Signal | Muted]


def playable(name: str, sound: Sound) -> Signal | Muted:
    """Make a sound, at a rate that browsers play. static/levels.js follows the same rules."""
    signal = sound() if callable(sound) else sound
    if isinstance(signal, Muted):
        return signal
    if not isinstance(signal, Signal):
        raise ValueError(f"the sound {name!r} must be a Signal: use Signal(samples, fs)")
    if signal.channels > 2:
        raise ValueError(
            f"the sound {name!r} has shape {signal.samples.shape}; "
            "playback needs (frames,) or (frames, 2)"
        )
    if signal.duration > _LONGEST_SECONDS:
        return Muted(f"it lasts over {_LONGEST_SECONDS} s at fs={signal.fs:g}; play an excerpt")
    if np.abs(signal.samples).max() > _RUNAWAY:
        return Muted("it is more than 60 dB above full scale")
    return _at_playable_rate(signal)


def _at_playable_rate(signal: Signal) -> Signal:
    if _LOWEST_RATE <= signal.fs <= _HIGHEST_RATE:
        return signal
    from scipy.signal import firwin, resample_poly

    up = math.ceil(_LOWEST_RATE / signal.fs)
    down = math.ceil(signal.fs / _HIGHEST_RATE)
    factor = up * down
    # Far sharper than scipy's default, which would add audible images of its own.
    taps = firwin(128 * factor + 1, 0.97 / factor, window=("kaiser", 9))
    return Signal(resample_poly(signal.samples, up, down, window=taps), signal.fs * up / down)


def bits_for(peak: float) -> int:
    """16 bits, or 24 for a clip so faint that 16 would colour it."""
    return 16 if peak > 2**-8 else 24


def flac(codes: Array, bits: int, rate: int) -> bytes:
    """Whole numbers of so many bits, as a FLAC file."""
    import soundfile

    file, words = io.BytesIO(), codes.astype(np.int32) << (32 - bits)
    soundfile.write(file, words, rate, subtype=f"PCM_{bits}", format="FLAC")
    return file.getvalue()


@dataclass
class Clips:
    """A scene's sounds, ready to play, and the gain that they share."""

    signals: dict[str, Signal | Muted]
    gain: float

    def flac(self, name: str) -> bytes:
        """One clip, losslessly."""
        signal = self.signals[name]
        assert isinstance(signal, Signal)
        samples = signal.samples * self.gain
        bits = bits_for(np.abs(samples).max())
        return flac(np.rint(samples * 2 ** (bits - 1)), bits, round(signal.fs))

    def caption(self, name: str) -> str:
        """What the listener should know about a clip: why it is muted, or turned down."""
        signal = self.signals[name]
        if isinstance(signal, Muted):
            return f"Muted: {signal.reason}."
        if self.gain < 0.995:
            return (
                f"All clips are turned down {-20 * math.log10(self.gain):.1f} dB to avoid clipping."
            )
        return ""


def render(sounds: Mapping[str, Sound]) -> Clips:
    """Make every sound, and find the largest gain up to 1 at which none of them clips."""
    signals = {name: playable(name, sound) for name, sound in sounds.items()}
    peaks = [np.abs(s.samples).max() for s in signals.values() if isinstance(s, Signal)]
    return Clips(signals, float(_FULL_SCALE / max([_FULL_SCALE, *peaks])))
