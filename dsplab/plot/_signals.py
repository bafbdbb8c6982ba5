"""Pictures of a signal."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab import spectrum as analysis
from dsplab._checks import Array
from dsplab._filter import Filter, _drawing
from dsplab._signal import Signal, rate_of, samples_of
from dsplab._windows import Window
from dsplab.convolution import Sequence
from dsplab.plot._canvas import SIGNAL_ROLES, Canvas, plain_ticks
from dsplab.plot._filters import against_time
from dsplab.sampling import Tones
from dsplab.systems import Exponential
from dsplab.ztransform import Transform

if TYPE_CHECKING:
    from matplotlib.axes import Axes

AnySignal = Signal | Sequence | ArrayLike
_MOST_CHANNELS = 32
_MOST_COLUMNS = 2000
_SHADED_DB = 80


def _record(x: Any, fs: float | None) -> tuple[Array, float]:
    if isinstance(x, Tones):
        raise ValueError("x is analog; sample it first, as in Signal(x(np.arange(1000) / fs), fs)")
    if isinstance(x, analysis.ShortTimeSpectrum):
        raise ValueError("x must be a signal, not its STFT; draw istft(x)")
    if isinstance(x, Filter | Transform) or hasattr(x, "apply") and not hasattr(x, "__array__"):
        raise ValueError(f"x must be a signal; draw a {type(x).__name__} with magnitude or impulse")
    rate = rate_of(x, fs)
    samples = samples_of(x.values if isinstance(x, Sequence) else x, fs=rate, allow_complex=True)
    if samples[0].size > _MOST_CHANNELS:
        raise ValueError(f"x has {samples[0].size} channels; at most {_MOST_CHANNELS} are drawn")
    return samples, rate


def _time_label(fs: float) -> str:
    return "n (samples)" if fs == 1 else "time (s)"


def waveform(
    x: AnySignal | Transform | Exponential | Tones,
    *,
    ax: "Axes | None" = None,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The samples against time: as stems if up to 100 are in view, and otherwise as a line.

    Parameters
    ----------
    x
        A Signal, a Sequence, or real or complex samples. Each of up to 32 channels gets a
        curve. A Transform or an Exponential is drawn until it has died away.
        `Tones` are drawn for ten cycles of the highest, with frequencies read as hertz.
    ax
        The axes to draw on; by default those of a new figure.
    fs
        The sampling rate; by default that of a Signal, or 1. At 1 the axis counts samples,
        and otherwise seconds.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    matplotlib.pyplot.stem : Stems at any positions.

    Examples
    --------
    >>> from dsplab import Signal, plot
    >>> plot.waveform(Signal([0, 1, 0, -1], fs=4)).lines[0].get_xdata().tolist()
    [0.0, 0.25, 0.5, 0.75]
    """
    canvas = Canvas(ax, look, SIGNAL_ROLES)
    if isinstance(x, Tones) and fs is None:
        highest = x.nyquist_rate / 2 or 1
        start, stop = canvas.xlim or (0, 10 / highest)
        t = np.linspace(start, stop, int(np.clip(40 * highest * (stop - start), 1000, 1e6)))
        canvas.open("time (s)", "amplitude")
        canvas.curves(t, x(t))
        return canvas.close()
    if isinstance(x, Transform | Exponential):
        if fs is not None:
            raise ValueError(f"a {type(x).__name__} is drawn against n; leave out fs")
        return against_time(x, None, canvas, "amplitude")
    samples, rate = _record(x, fs)
    n = x.n if isinstance(x, Sequence) else np.arange(len(samples))
    canvas.open(_time_label(rate), "amplitude")
    canvas.samples(n if rate == 1 else n / rate, samples)
    return canvas.close()


def _draw_levels(canvas: Canvas, f: Array, y: Array, fs: float, ylabel: str) -> "Axes":
    shown = f > 0 if canvas.log else np.full(len(f), True)
    if not shown.any():
        raise ValueError("x is too short to have a frequency above 0 for a logarithmic axis")
    canvas.open(_drawing.frequency_label(fs), ylabel)
    canvas.curves(f[shown], y[shown], linewidth=1)
    if "dB" in ylabel:
        canvas.fit_decibels()
    return canvas.close()


def spectrum(
    x: AnySignal,
    *,
    ax: "Axes | None" = None,
    db: bool = True,
    log: bool = False,
    window: Window = "hann",
    size: int | None = None,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The amplitude at each frequency, scaled so that a unit sine on a bin reads 0 dB.

    It suits tones. For noise use `density`, and for a filter's taps `magnitude`.

    Parameters
    ----------
    x
        A Signal, a Sequence, or real or complex samples. Each of up to 32 channels gets a
        curve.
    ax
        The axes to draw on; by default those of a new figure.
    db
        Show decibels, to at most 120 dB below the peak; if False, amplitudes.
    log
        Use a logarithmic frequency axis.
    window
        Any that `dsplab.spectrum.window` knows, such as ``("kaiser", 9)``.
    size
        The length to which `x` is padded with zeros, for a smoother curve.
    fs
        The sampling rate; by default that of a Signal, or 1.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    dsplab.spectrum.amplitude_spectrum : The same, as numbers.
    matplotlib.pyplot.magnitude_spectrum : Reads a sine 6 dB lower.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab import plot
    >>> tone = 0.1 * np.sin(2 * np.pi * 1000 * np.arange(800) / 8000)
    >>> f, level = plot.spectrum(tone, fs=8000).lines[0].get_data()
    >>> print(f[level.argmax()], level.max().round(1))
    1000.0 -20.0
    """
    (samples, rate), canvas = _record(x, fs), Canvas(ax, look, SIGNAL_ROLES, log=log)
    f, amplitude = analysis.amplitude_spectrum(samples, fs=rate, window=window, size=size)
    if db:
        return _draw_levels(canvas, f, _drawing.decibels(amplitude), rate, "level (dB)")
    return _draw_levels(canvas, f, amplitude, rate, "amplitude")


def density(
    x: AnySignal,
    *,
    ax: "Axes | None" = None,
    log: bool = False,
    window: Window = "hann",
    size: int | None = None,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The power per hertz in dB, by Welch's method of averaging over segments. It suits noise.

    Parameters
    ----------
    x
        A Signal, a Sequence, or real or complex samples. Each of up to 32 channels gets a
        curve.
    ax
        The axes to draw on; by default those of a new figure.
    log
        Use a logarithmic frequency axis.
    window
        Any that `dsplab.spectrum.window` knows, such as ``("kaiser", 9)``.
    size
        The samples in a segment, as for `dsplab.spectrum.welch`. Fewer give a steadier curve,
        with less detail.
    fs
        The sampling rate; by default that of a Signal, or 1.
    **look
        `title`, `xlim`, `ylim`, `label`, `role`, or any property of a matplotlib line.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    scipy.signal.welch : The density as numbers; by default it removes each segment's mean.

    Examples
    --------
    Unit power, spread over 1,000 Hz:

    >>> import numpy as np
    >>> from dsplab import plot
    >>> noise = np.random.default_rng(0).normal(size=50_000)
    >>> print(np.median(plot.density(noise, fs=2000).lines[0].get_ydata()).round())
    -30.0
    """
    (samples, rate), canvas = _record(x, fs), Canvas(ax, look, SIGNAL_ROLES, log=log)
    f, power = analysis.welch(samples, fs=rate, window=window, size=size)
    ylabel = "power density (dB)" if rate == 1 else "power density (dB/Hz)"
    return _draw_levels(canvas, f, _drawing.decibels(np.sqrt(power)), rate, ylabel)


def spectrogram(
    x: AnySignal,
    *,
    ax: "Axes | None" = None,
    log: bool = False,
    window: Window = "hann",
    size: int = 512,
    fs: float | None = None,
    **look: Any,
) -> "Axes":
    """The level against time and frequency, shaded over the top 80 dB. A unit sine reads 0 dB.

    Parameters
    ----------
    x
        A Signal, a Sequence, or real or complex samples. The channels' powers are averaged.
    ax
        The axes to draw on; by default those of a new figure.
    log
        Use a logarithmic frequency axis.
    window
        Any that `dsplab.spectrum.window` knows, such as ``("kaiser", 9)``.
    size
        The samples in each column. More give finer detail in frequency, and coarser in time.
    fs
        The sampling rate; by default that of a Signal, or 1.
    **look
        `title`, `xlim` and `ylim`; `cmap` for the colours, and `vmin` and `vmax` for the
        levels in dB at their ends.

    Returns
    -------
    matplotlib.axes.Axes
        To draw more on.

    See Also
    --------
    dsplab.spectrum.spectrogram : The same, as numbers.
    matplotlib.pyplot.specgram : Shades a power density by default.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab import plot
    >>> t = np.arange(8000) / 8000
    >>> plot.spectrogram(np.sin(2 * np.pi * 2000 * t**2), fs=8000, size=256).figure
    [Figure: spectrogram; frequency (Hz) against time (s). Run this cell to see it.]
    """
    shading: dict[str, Any] = {"cmap": "magma"}
    shading |= {k: look.pop(k) for k in ("cmap", "vmin", "vmax") if k in look}
    for name in look.keys() - {"title", "xlim", "ylim"}:
        raise ValueError(f"a spectrogram takes title, xlim, ylim, cmap, vmin or vmax, not {name!r}")
    (samples, rate), canvas = _record(x, fs), Canvas(ax, look, SIGNAL_ROLES)
    # More columns than pixels would only cost memory, but no sample may fall between them.
    size = check.integer("size", size, 2)
    hop = int(np.clip(len(samples) // _MOST_COLUMNS, max(size // 4, 1), size // 2))
    t, f, level = analysis.spectrogram(samples, fs=rate, window=window, size=size, hop=hop)
    t = t + (x.start / rate if isinstance(x, Sequence) else 0)
    top = shading.setdefault("vmax", level.max())
    shading.setdefault("vmin", top - _SHADED_DB)

    ax = canvas.open(_time_label(rate), _drawing.frequency_label(rate))
    ax.grid(visible=False)
    ax.set_label(ax.get_label() or "spectrogram")
    times = np.append(t, t[-1] + hop / rate) - hop / rate / 2
    bins = np.append(f, f[-1] + rate / size) - rate / size / 2
    if log:
        ax.set_yscale("log")
        plain_ticks(ax.yaxis)
        f, bins, level = f[f > 0], bins[bins > 0], level[f > 0]
    mesh = ax.pcolormesh(times, bins, level, rasterized=True, **shading)
    ax.figure.colorbar(mesh, ax=ax, label="level (dB)", pad=0.02).ax.spines[:].set_visible(False)
    return canvas.close()
