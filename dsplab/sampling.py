"""Sampling and reconstruction: aliases, replicas, prefilters and the staircase.

Frequencies are in the units of `fs`, times in the reciprocal units, and attenuations in positive
decibels.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like, samples_of, signal_argument
from dsplab.spectrum import dtft

__all__ = [
    "StopbandNeed",
    "Tones",
    "convert_frequency",
    "fold",
    "hold_images",
    "hold_response",
    "lowest_rate",
    "postfilter_need",
    "prefilter_need",
    "reconstruct",
    "replicas",
    "rolloff_db",
    "sample",
    "sampled_spectrum",
]

_BLOCK = 1 << 20  # entries of a kernel matrix held at once


def fold(f: ArrayLike, fs: float) -> Array:
    """The signed frequency in ``[-fs/2, fs/2)`` that has the same samples as `f`.

    A real tone is heard at ``abs(fold(f, fs))``. At exactly ``fs/2`` the sign has no meaning; it
    comes out negative, as in ``numpy.fft.fftfreq``.

    Parameters
    ----------
    f
        Frequencies of any size or sign.
    fs
        The sampling rate.

    Returns
    -------
    Array
        Shaped like `f`.

    Examples
    --------
    >>> from dsplab.sampling import fold
    >>> fold([1, 7, 9, 4], 8).tolist()
    [1.0, -1.0, 1.0, -4.0]
    """
    fs = check.positive("fs", fs)
    rest = np.fmod(check.array("f", f), fs)  # exact, whatever the size of f
    return (rest - fs * (rest >= fs / 2) + fs * (rest < -fs / 2) + 0.0)[()]


def replicas(f: float, fs: float, *, count: int = 3) -> Array:
    """The frequencies ``f + m*fs`` for m from `-count` to `count`.

    Parameters
    ----------
    f
        One frequency.
    fs
        The sampling rate.
    count
        How many on each side, up to a million.

    Returns
    -------
    Array
        ``2 * count + 1`` frequencies, ascending.

    Examples
    --------
    >>> from dsplab.sampling import replicas
    >>> replicas(1, 8, count=1).tolist()
    [-7.0, 1.0, 9.0]
    """
    count = check.integer("count", count, 0, 10**6)
    return check.number("f", f) + check.positive("fs", fs) * np.arange(-count, count + 1)


def convert_frequency(value: ArrayLike, source: str, target: str, *, fs: float) -> Array:
    """A frequency in other units.

    Parameters
    ----------
    value
        Frequencies in the `source` units.
    source, target
        "Hz", "rad/s", "cycles/sample" or "rad/sample".
    fs
        The sampling rate in hertz.

    Returns
    -------
    Array
        In the `target` units, shaped like `value`.

    Examples
    --------
    >>> from dsplab.sampling import convert_frequency
    >>> convert_frequency([1000, 4000], "Hz", "rad/sample", fs=8000).round(4).tolist()
    [0.7854, 3.1416]
    """
    fs = check.positive("fs", fs)
    hertz = {"Hz": 1, "rad/s": 1 / math.tau, "cycles/sample": fs, "rad/sample": fs / math.tau}
    unit, wanted = check.one_of("source", source, hertz), check.one_of("target", target, hertz)
    return (check.array("value", value) * hertz[unit] / hertz[wanted])[()]


class Tones:
    """An analog signal: the sum of ``cos[k]·cos(2πf[k]t) + sin[k]·sin(2πf[k]t)``.

    Negative frequencies are turned positive and equal ones merged, so `f` ascends and tones that
    cancel are gone. Call it to evaluate it at any times; tones can be added and multiplied.

    Parameters
    ----------
    f
        The frequencies.
    cos, sin
        The amplitudes: each one number, or one per frequency.

    Examples
    --------
    >>> from dsplab.sampling import Tones
    >>> x = Tones(3, cos=2) * Tones(4, cos=1)
    >>> x
    1 cos(2π·1t) + 1 cos(2π·7t)
    >>> x.aliased(8)
    2 cos(2π·1t)
    >>> x.filtered(lambda f: f < 4).aliased(8)
    1 cos(2π·1t)
    """

    def __init__(self, f: ArrayLike, *, cos: ArrayLike = 0, sin: ArrayLike = 0) -> None:
        given = [
            check.vector(n, v, allow_empty=True) for n, v in (("f", f), ("cos", cos), ("sin", sin))
        ]
        if any(len(amplitudes) not in (1, len(given[0])) for amplitudes in given[1:]):
            raise ValueError("cos and sin must each be one number, or one per frequency in f")
        signed, even, odd = np.broadcast_arrays(*given)
        close = 1e-12 * np.abs(signed).max(initial=0)
        signed = np.where(np.abs(signed) <= close, 0, signed)
        order = np.argsort(np.abs(signed))
        ascending = np.abs(signed)[order]
        first = np.flatnonzero(np.diff(ascending, prepend=-np.inf) > close)
        merged = np.add.reduceat((even + 1j * odd * np.sign(signed))[order], first)
        kept = np.abs(merged) > 1e-13 * np.hypot(even, odd).max(initial=0)
        self.f, self.cos, self.sin = ascending[first][kept], merged.real[kept], merged.imag[kept]

    def __call__(self, t: ArrayLike) -> Array:
        angle = math.tau * np.multiply.outer(check.array("t", t), self.f)
        return np.cos(angle) @ self.cos + np.sin(angle) @ self.sin

    @property
    def nyquist_rate(self) -> float:
        """Twice the highest frequency: the sampling rate must exceed this."""
        return 2 * float(self.f.max(initial=0))

    def aliased(self, fs: float) -> "Tones":
        """What an ideal reconstructor makes of the samples taken at rate `fs`.

        Parameters
        ----------
        fs
            The sampling rate.

        Returns
        -------
        Tones
            With the same samples, and no frequency above ``fs/2``.
        """
        if not len(self.f):
            return self
        folded = fold(self.f, fs)
        close = 1e-12 * max(fs, self.f.max())
        at_edge = np.abs(np.abs(folded) - fs / 2) <= close  # where a sine samples to zero
        folded = np.where(np.abs(folded) <= close, 0, folded)
        return Tones(folded, cos=self.cos, sin=np.where(at_edge, 0, self.sin))

    def filtered(self, response: Callable[[Array], ArrayLike]) -> "Tones":
        """The output of an analog filter whose complex gain at `f` is ``response(f)``.

        Parameters
        ----------
        response
            A function from an array of frequencies to their gains, such as ``h.response``. A real
            filter has a real gain at 0, so only the real part counts there.

        Returns
        -------
        Tones
            At the same frequencies, less any that are removed.
        """
        if not callable(response):
            raise ValueError(
                f"response must be a function of f, such as h.response, not {response!r:.60}"
            )
        gains = check.vector("response(f)", response(self.f), allow_complex=True, allow_empty=True)
        if len(gains) not in (1, len(self.f)):
            raise ValueError(f"response(f) must give {len(self.f)} gains, not {len(gains)}")
        phasors = (self.cos - 1j * self.sin) * gains
        return Tones(self.f, cos=phasors.real, sin=-phasors.imag)

    def __add__(self, other: "Tones") -> "Tones":
        if not isinstance(other, Tones):
            return NotImplemented
        f, cos, sin = np.hstack([[t.f, t.cos, t.sin] for t in (self, other)])
        return Tones(f, cos=cos, sin=sin)

    def __mul__(self, other: "Tones | float") -> "Tones":
        if not isinstance(other, Tones):
            other = Tones(0, cos=check.number("the factor", other))
        mine, theirs = self.cos - 1j * self.sin, other.cos - 1j * other.sin
        f = np.append(np.add.outer(self.f, other.f), np.subtract.outer(self.f, other.f))
        phasors = np.append(np.outer(mine, theirs), np.outer(mine, theirs.conj())) / 2
        return Tones(f, cos=phasors.real, sin=-phasors.imag)

    __rmul__ = __mul__

    def __repr__(self) -> str:
        terms = [
            f"{amplitude:.4g}" + (f" {wave}(2π·{f:g}t)" if f else "")
            for f, cos, sin in zip(self.f, self.cos, self.sin, strict=True)
            for wave, amplitude in (("cos", cos), ("sin", sin))
            if abs(amplitude) > 1e-12 * math.hypot(cos, sin)
        ]
        return " + ".join(terms).replace("+ -", "- ") or "0"


def sample(x: Signal, fs: float, *, prefilter: bool = False) -> Signal:
    """Treat the recording `x` as an analog signal and sample it afresh at the lower rate `fs`.

    Parameters
    ----------
    x
        A `Signal`.
    fs
        The new rate in hertz, at most ``x.fs``. It need not divide that.
    prefilter
        First remove whatever lies above ``fs/2``, with an ideal lowpass filter. Otherwise that part
        aliases, as in a bare converter.

    Returns
    -------
    Signal
        At `fs`, and as long in time as `x`.

    See Also
    --------
    scipy.signal.resample : Always removes what would alias, and treats `x` as periodic.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab import Signal
    >>> from dsplab.sampling import sample
    >>> tone = Signal(np.cos(2 * np.pi * 7000 * np.arange(48_000) / 48_000), 48_000)
    >>> int(abs(np.fft.rfft(sample(tone, 8000).samples)).argmax())
    1000
    """
    from scipy import fft, ndimage

    signal_argument(x)
    fs = check.number("fs", check.positive("fs", fs), high=x.fs)
    size = fft.next_fast_len(len(x) + 4096, real=True)  # room for the filter to ring out
    spectrum = fft.rfft(x.samples, size, axis=0)
    if prefilter:
        spectrum[fft.rfftfreq(size, 1 / x.fs) >= fs / 2] = 0
    positions = np.arange(math.ceil(len(x) * fs / x.fs - 1e-9)) * (x.fs / fs)
    if (x.fs / fs).is_integer():
        return like(x, fft.irfft(spectrum, size, axis=0)[positions.astype(int)], fs)
    # A spline is accurate between the points of a grid four times finer than the signal needs.
    if size % 2 == 0:
        spectrum[-1] /= 2
    fine = 4 * fft.irfft(spectrum, 4 * size, axis=0)

    def read(channel: Array) -> Array:
        return ndimage.map_coordinates(channel, [4 * positions], order=5, mode="grid-wrap")

    return like(x, np.apply_along_axis(read, 0, fine), fs)


def sampled_spectrum(x: ArrayLike, f: ArrayLike, *, fs: float) -> Array:
    """T times the DTFT of the samples `x`: an estimate of the analog spectrum at `f`.

    Parameters
    ----------
    x
        Samples, or a `Signal` at `fs`.
    f
        Frequencies.
    fs
        The sampling rate, 1/T.

    Returns
    -------
    Array
        Complex values, shaped like `f`, with a last axis for any channels.

    Examples
    --------
    >>> from dsplab.sampling import sampled_spectrum
    >>> pulse = [1] * 50  # half a second long
    >>> abs(sampled_spectrum(pulse, [0, 2], fs=100)).round(6).tolist()
    [0.5, 0.0]
    """
    return dtft(x, f, fs=check.positive("fs", fs)) / fs


def rolloff_db(f: ArrayLike, f_pass: float, db_per_octave: float) -> Array:
    """The attenuation of a response that is flat up to `f_pass` and then falls at a fixed slope.

    Parameters
    ----------
    f
        Frequencies.
    f_pass
        Where the fall begins, above 0.
    db_per_octave
        The slope, at least 0.

    Returns
    -------
    Array
        Attenuations in dB, shaped like `f`.

    Examples
    --------
    >>> from dsplab.sampling import rolloff_db
    >>> rolloff_db([2, 8, 16], 4, 12).tolist()
    [0.0, 12.0, 24.0]
    """
    ratio = np.abs(check.array("f", f)) / check.positive("f_pass", f_pass)
    return (check.number("db_per_octave", db_per_octave, 0) * np.log2(np.maximum(ratio, 1)))[()]


class StopbandNeed(NamedTuple):
    """What an analog filter must do: give `atten_db` from `f_stop` up, on top of `free_db`.

    Attributes
    ----------
    f_stop
        Where the stopband begins: ``fs - f_pass``.
    free_db
        The attenuation there that needs no filter.
    atten_db
        What is left for the filter to give, at least 0.

    Examples
    --------
    >>> from dsplab.sampling import prefilter_need
    >>> prefilter_need(4, 60, fs=12)
    StopbandNeed(f_stop=8.0, free_db=0.0, atten_db=60.0)
    """

    f_stop: float
    free_db: float
    atten_db: float


def _stop_edge(f_pass: float, fs: float) -> float:
    fs = check.positive("fs", fs)
    return fs - check.number("f_pass", check.positive("f_pass", f_pass), high=fs / 2)


def prefilter_need(
    f_pass: float, target_db: float, *, fs: float, signal_db_per_octave: float = 0
) -> StopbandNeed:
    """The loosest prefilter that keeps aliases in the band up to `f_pass` down by `target_db`.

    Parameters
    ----------
    f_pass
        The top of the band of interest, above 0 and at most ``fs/2``.
    target_db
        At least 0.
    fs
        The sampling rate.
    signal_db_per_octave
        How fast the signal's own spectrum falls beyond `f_pass`.

    Returns
    -------
    StopbandNeed
        Its `free_db` is what that fall contributes.

    Examples
    --------
    >>> from dsplab.sampling import prefilter_need
    >>> prefilter_need(4, 60, fs=12, signal_db_per_octave=15).atten_db
    45.0
    """
    f_stop = _stop_edge(f_pass, fs)
    slope = check.number("signal_db_per_octave", signal_db_per_octave, 0)
    free = float(rolloff_db(f_stop, f_pass, slope))
    return StopbandNeed(f_stop, free, max(check.number("target_db", target_db, 0) - free, 0.0))


def postfilter_need(f_pass: float, target_db: float, *, fs: float) -> StopbandNeed:
    """The loosest postfilter that keeps the images of the band up to `f_pass` `target_db` down.

    Parameters
    ----------
    f_pass
        The top of the band of interest, above 0 and at most ``fs/2``.
    target_db
        At least 0.
    fs
        The sampling rate.

    Returns
    -------
    StopbandNeed
        Its `free_db` is what the staircase contributes at the nearest image, relative to its gain
        at DC.

    Examples
    --------
    >>> from dsplab.sampling import postfilter_need
    >>> round(postfilter_need(20, 60, fs=160).free_db, 1)
    17.1
    """
    f_stop = _stop_edge(f_pass, fs)
    free = -20 * math.log10(abs(hold_response(f_stop, fs=fs)))
    return StopbandNeed(f_stop, free, max(check.number("target_db", target_db, 0) - free, 0.0))


def lowest_rate(f_pass: float, target_db: float, db_per_octave: float) -> float:
    """The lowest sampling rate that keeps aliases `target_db` down.

    Parameters
    ----------
    f_pass
        The top of the band of interest, above 0.
    target_db
        At least 0.
    db_per_octave
        The fall beyond `f_pass`: the signal's plus the prefilter's.

    Returns
    -------
    float
        In the units of `f_pass`.

    Examples
    --------
    >>> from dsplab.sampling import lowest_rate
    >>> lowest_rate(4, 60, 30)
    20.0
    """
    slope = check.positive("db_per_octave", db_per_octave)
    octaves = check.number("target_db", target_db, 0, 200 * slope) / slope
    return check.positive("f_pass", f_pass) * (1 + 2**octaves)


_KERNELS: dict[str, Callable[[Array], Array]] = {
    "sinc": np.sinc,
    # The nudge keeps a time that rounding left just short of a sample on that sample's step.
    "hold": lambda u: np.floor(u + 1e-9) == 0,
    "linear": lambda u: np.maximum(1 - np.abs(u), 0),
}


def reconstruct(x: ArrayLike, t: ArrayLike, *, fs: float, kernel: str = "sinc") -> Array:
    """The sum of one "sinc", "hold" or "linear" pulse per sample, at the times `t`.

    Sample n stands at time ``n/fs``, and samples outside `x` count as zero.

    Parameters
    ----------
    x
        Real or complex samples, or a `Signal` at `fs`.
    t
        Times in seconds, or in samples for ``fs=1``.
    fs
        The sampling rate.
    kernel
        "sinc", "hold" or "linear".

    Returns
    -------
    Array
        Shaped like `t`, with a last axis for any channels.

    See Also
    --------
    numpy.interp : The "linear" kernel, but holding the end values.

    Examples
    --------
    >>> from dsplab.sampling import reconstruct
    >>> reconstruct([1, 1], [0, 0.05], fs=10).round(3).tolist()  # it bulges between samples
    [1.0, 1.273]
    """
    fs = check.positive("fs", fs)
    samples = samples_of(x, fs=fs, allow_complex=True)
    pulse, n = _KERNELS[check.one_of("kernel", kernel, _KERNELS)], np.arange(len(samples))
    times, rows = check.array("t", t), max(1, _BLOCK // len(samples))
    column = times.reshape(-1, 1) * fs
    if (
        fs > 1
        and len(column) > 2
        and (column >= len(samples)).sum() >= len(column) - 1
        and np.array_equal(times, times.round())
    ):
        check.warn("t is in seconds, and lies past the end of x; for sample numbers, write t / fs")
    blocks = [pulse(column[k : k + rows] - n) @ samples for k in range(0, len(column), rows)]
    return np.concatenate(blocks).reshape(times.shape + samples.shape[1:])[()]


def hold_response(f: ArrayLike, *, fs: float, duty: float = 1) -> Array:
    """The complex gain, divided by T, of holding each sample for `duty` of a sampling interval.

    Parameters
    ----------
    f
        Frequencies.
    fs
        The sampling rate, 1/T.
    duty
        Above 0 and at most 1, which is the staircase.

    Returns
    -------
    Array
        Complex gains, shaped like `f`.

    Examples
    --------
    >>> from dsplab.sampling import hold_response
    >>> abs(hold_response([0, 4, 8], fs=8)).round(3).tolist()
    [1.0, 0.637, 0.0]
    """
    duty = check.number("duty", check.positive("duty", duty), high=1)
    cycles = check.array("f", f) * duty / check.positive("fs", fs)
    return (duty * np.sinc(cycles) * np.exp(-1j * np.pi * cycles))[()]


def hold_images(
    f: float, *, fs: float, count: int = 3, equalized: bool = False
) -> tuple[Array, Array]:
    """The frequencies and complex amplitudes in the staircase of a unit tone at `f`.

    Parameters
    ----------
    f
        The frequency of a complex tone, from ``-fs/2`` to ``fs/2``.
    fs
        The sampling rate.
    count
        The number of images on each side, up to a million.
    equalized
        Let a digital filter first undo the droop and delay at `f` itself.

    Returns
    -------
    tuple of Array
        The ``2 * count + 1`` frequencies, ascending, and their amplitudes.

    Examples
    --------
    >>> from dsplab.sampling import hold_images
    >>> lines, amplitudes = hold_images(1, fs=8, count=1, equalized=True)
    >>> lines.tolist(), abs(amplitudes).round(3).tolist()
    ([-7.0, 1.0, 9.0], [0.143, 1.0, 0.111])
    """
    fs = check.positive("fs", fs)
    lines = replicas(check.number("f", f, -fs / 2, fs / 2), fs, count=count)
    return lines, hold_response(lines, fs=fs) / (hold_response(f, fs=fs) if equalized else 1)
