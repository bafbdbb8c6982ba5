"""Audio effects: echoes and combs, swept delays and notches, reverberation and dynamics.

Times are in the reciprocal units of `fs`: seconds for a rate in hertz, and samples for ``fs=1``.
Every effect is an `Effect`, so it takes mono or stereo, whole or block by block. Its cost per
sample does not depend on its delays, which may be up to ``2**22`` samples long.

The loops are tuned for speed. To see how an effect works, read ``dsplab/effects/_plain.py``.
"""

from dsplab.effects._decay import decay_curve, decay_gain, decay_time, measure_decay
from dsplab.effects._delays import Allpass, Comb, Echo, MultiDelay, Multitap
from dsplab.effects._dynamics import Compressor, DynamicsTrace, Expander, Gate, Limiter
from dsplab.effects._effect import Effect
from dsplab.effects._reverb import Reverb, Schroeder, gated_response, pluck
from dsplab.effects._swept import Chorus, Flanger, Phaser, fractional_delay

__all__ = [
    "Allpass",
    "Chorus",
    "Comb",
    "Compressor",
    "DynamicsTrace",
    "Echo",
    "Effect",
    "Expander",
    "Flanger",
    "Gate",
    "Limiter",
    "MultiDelay",
    "Multitap",
    "Phaser",
    "Reverb",
    "Schroeder",
    "decay_curve",
    "decay_gain",
    "decay_time",
    "fractional_delay",
    "gated_response",
    "measure_decay",
    "pluck",
]
