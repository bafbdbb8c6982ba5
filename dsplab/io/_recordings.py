"""The recordings that ship with the package; data/NOTICE credits them."""

import functools
from pathlib import Path

import numpy as np

from dsplab import _checks as check
from dsplab._signal import Signal

_FILES = {
    "speech": "librivox_0880.flac",
    "speech_long": "librivox_0870.flac",
    "guitar": "guit_em9.flac",
    "harmonics": "guit_harmonics.flac",
    "piano": "ambi_piano.flac",
    "tabla": "loop_tabla.flac",
    "ecg": "mitbih_208.npz",
}
_ECG_ZERO, _ECG_CODES_PER_MV, _ECG_RATE = 1024, 200, 360


def recording(name: str, *, mono: bool = True) -> Signal:
    """A real signal, at the level at which it was recorded.

    Parameters
    ----------
    name
        "speech" or "speech_long" (16 kHz); "guitar", "harmonics", "piano" or "tabla" (44.1 kHz);
        or "ecg" (360 Hz, five minutes).
    mono
        If false, a stereo recording keeps both channels.

    Returns
    -------
    Signal
        Sound on a full scale of ±1, or the ECG in millivolts.

    Examples
    --------
    >>> from dsplab.io import recording
    >>> ecg = recording("ecg")
    >>> ecg.fs, len(ecg) / ecg.fs
    (360.0, 300.0)
    """
    signal = _read(check.one_of("name", name, _FILES))
    return signal.mono() if mono else signal


@functools.cache
def _read(name: str) -> Signal:
    path = Path(__file__).parent / "data" / _FILES[name]
    if name == "ecg":
        with np.load(path) as archive:
            codes = archive["ecg"].astype(float)
        return Signal((codes - _ECG_ZERO) / _ECG_CODES_PER_MV, _ECG_RATE)
    import soundfile

    return Signal(*soundfile.read(path))
