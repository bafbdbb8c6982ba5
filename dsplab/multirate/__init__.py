"""Changing the sampling rate, and trading rate for bits.

`up` and `down` are the whole factors L and M. Taps run at the fast rate, `up` times the input's,
and carry their own gain of `up`: ``scipy.signal.resample_poly`` wants them divided by `up`.
"""

from dsplab.multirate._convert import (
    Resampler,
    rate_ratio,
    resample,
    resample_to,
    schedule,
    upsample,
)
from dsplab.multirate._postfilter import postfilter_cutoff, postfilter_response
from dsplab.multirate._shaping import (
    Modulation,
    band_snr_db,
    delta_sigma,
    mash,
    predicted_snr_db,
    requantize,
)
from dsplab.multirate._stages import Stages, plan_stages
from dsplab.multirate._taps import conversion_taps, hold_taps, interpolation_taps, polyphase

__all__ = [
    "Modulation",
    "Resampler",
    "Stages",
    "band_snr_db",
    "conversion_taps",
    "delta_sigma",
    "hold_taps",
    "interpolation_taps",
    "mash",
    "plan_stages",
    "polyphase",
    "postfilter_cutoff",
    "postfilter_response",
    "predicted_snr_db",
    "rate_ratio",
    "requantize",
    "resample",
    "resample_to",
    "schedule",
    "upsample",
]
