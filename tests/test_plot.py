"""The plots are judged by the data that they hand to matplotlib."""

import re
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import signal

from dsplab import Filter, Signal, Spec, design_filter, effects, plot
from dsplab._notebook.display import AUDIT_VARIABLE
from dsplab.convolution import Sequence
from dsplab.design.iir import AnalogFilter
from dsplab.fixedpoint import FixedFilter
from dsplab.sampling import Tones
from dsplab.structures import realize
from dsplab.systems import Exponential
from dsplab.ztransform import Transform

SMOOTHER = Filter.from_ba([1, 2, 1], [1, -0.5], fs=8000)
EVERY_PLOT = [plot.delay, plot.impulse, plot.magnitude, plot.phase, plot.pole_zero, plot.step]
SIGNAL_PLOTS = [plot.density, plot.spectrogram, plot.spectrum, plot.waveform]


@pytest.fixture
def ax():
    return Figure().subplots()


def test_magnitude_reaches_nyquist_and_ignores_the_depth_of_a_null(ax):
    f, level = plot.magnitude(SMOOTHER, ax=ax).lines[0].get_data()
    assert (f[0], f[-1], ax.get_xlabel()) == (0, 4000, "frequency (Hz)")
    expected = abs(signal.freqz(*SMOOTHER.ba, f, fs=8000)[1])
    assert_allclose(10 ** (level / 20), expected, atol=1e-12)
    assert np.ptp(ax.get_ylim()) < 130


def test_a_narrow_peak_is_drawn_to_its_tip(ax):
    pole = 0.99999 * np.exp(0.1234j)
    f, gain = plot.magnitude(Filter.from_ba([1], [1, -pole]), ax=ax, db=False).lines[0].get_data()
    assert (f[0], gain.max()) == (-0.5, pytest.approx(1e5))


def test_phase_and_delays_of_a_pure_delay(ax):
    h = Filter.from_ba([0, 0, 0, 0, 0, 1])
    f, angle = plot.phase(h, ax=ax, unwrap=True).lines[-1].get_data()
    assert_allclose(angle, -10 * np.pi * f, atol=1e-9)
    wrapped = plot.phase(h, ax=ax).lines[-1].get_ydata()
    assert_allclose(np.exp(1j * wrapped), np.exp(1j * angle), atol=1e-7)
    for kind in ("group", "phase"):
        assert_allclose(plot.delay(h, ax=ax, kind=kind).lines[-1].get_ydata(), 5)


def test_multiplicities_are_written_beside_the_roots(ax):
    plot.pole_zero(Filter.from_ba(np.poly([-1, -1, -1, 50]), [1, -0.5]), ax=ax)
    assert [text.get_text() for text in ax.texts] == ["3", "3", "1 out of view"]
    assert_allclose([text.xy for text in ax.texts[:2]], [(-1, 0), (0, 0)], atol=1e-9)


def test_time_responses(ax):
    assert_allclose(plot.impulse(SMOOTHER, 3, ax=ax).lines[-1].get_ydata(), [1, 2.5, 2.25])
    assert plot.step(SMOOTHER, ax=ax).lines[-1].get_ydata()[-1] == pytest.approx(8, rel=0.01)


@pytest.mark.parametrize("draw", EVERY_PLOT)
def test_awkward_filters_share_axes(draw, ax):
    draw(Filter.from_ba([1]), ax=ax, label="wire")
    assert ax.get_title("right") == ""
    for a in ([1, -1], [1, -3], [1, 0.5j]):
        draw(Filter.from_ba([1], a), ax=ax)
    assert ax.get_title("right") == "unstable"
    assert ax.get_legend_handles_labels()[1][0] == "wire"
    assert len({line.get_color() for line in ax.lines}) >= 4
    assert np.isfinite(ax.get_ylim()).all()


@pytest.mark.parametrize("draw", EVERY_PLOT)
def test_refusals(draw, ax):
    with pytest.raises(ValueError, match="h must be a Filter"):
        draw(([1, 2], [1, 0.5, 0.1]), ax=ax)
    with pytest.raises(ValueError, match="ax must be"):
        draw(SMOOTHER, ax=[ax])


def curve(ax):
    return [np.asarray(each) for each in ax.lines[-1].get_data()]


TAPS = [0.5, 0, 0.25]
SAME_FILTER = {
    "taps": TAPS,
    "signal": Signal(TAPS, 1),
    "sequence": Sequence(TAPS),
    "transform": Transform(TAPS),
    "realization": realize(Filter.from_ba(TAPS), "direct"),
    "fixed": FixedFilter(Filter.from_ba(TAPS)),
}


@pytest.mark.parametrize("draw", EVERY_PLOT)
@pytest.mark.parametrize("kind", SAME_FILTER)
def test_every_description_of_a_filter_gives_one_picture(draw, kind, ax):
    expected = curve(draw(Filter.from_ba(TAPS), ax=ax))
    assert_allclose(curve(draw(SAME_FILTER[kind], ax=ax)), expected, atol=1e-9)


def test_a_sequence_keeps_its_origin(ax):
    centred = Sequence([1, 4, 1], start=-1)
    assert_allclose(curve(plot.phase(centred, ax=ax))[1], 0, atol=1e-12)
    assert_allclose(curve(plot.phase(centred, ax=ax, unwrap=True))[1], 0, atol=1e-12)
    for kind in ("group", "phase"):
        assert_allclose(curve(plot.delay(centred, ax=ax, kind=kind))[1], 0, atol=1e-8)
    assert curve(plot.pole_zero(centred, ax=ax))[0].tolist() == [0]
    assert not ax.texts, "z + 4 + 1/z has one pole at the origin, not two"
    for draw in (plot.impulse, plot.waveform):
        assert curve(draw(centred, ax=Figure().subplots()))[0][:3].tolist() == [-1, 0, 1]


def test_signals_that_run_to_the_left(ax):
    both = Transform.exponential(0.5) - Transform.exponential(2, side="left")
    n, x = curve(plot.waveform(both, ax=ax))
    assert n[0] < -5 < 5 < n[-1]
    assert_allclose(x, 0.5 ** np.abs(n))
    n, y = curve(plot.step(both, ax=ax))
    assert_allclose(y, np.where(n < 0, 2.0 ** (n + 1), 3 - 0.5**n))
    n, x = curve(plot.impulse(Exponential(2, gain=3, anticausal=True), ax=ax))
    assert_allclose(x, 3 * 2.0**n * (n < 0))
    assert ax.get_title("right") == ""
    with pytest.raises(ValueError, match="no step response"):
        plot.step(Transform.exponential(0.5, side="left"), ax=ax)


def test_an_analog_filter_is_drawn_in_its_own_units():
    rc = AnalogFilter([], [-1000], 1000)
    for draw, options, exact in [
        (plot.magnitude, {"log": True}, lambda w: -10 * np.log10(1 + (w / 1000) ** 2)),
        (plot.phase, {"unwrap": True}, lambda w: -np.arctan(w / 1000)),
        (plot.delay, {}, lambda w: 1000 / (1e6 + w**2)),
        (plot.delay, {"kind": "phase"}, lambda w: np.arctan(w / 1000) / w),
        (plot.impulse, {}, lambda t: 1000 * np.exp(-1000 * t)),
        (plot.step, {}, lambda t: 1 - np.exp(-1000 * t)),
    ]:
        ax = draw(rc, ax=Figure().subplots(), **options)
        x, y = curve(ax)
        assert ax.get_xlabel() in ("frequency (rad/s)", "time (s)")
        assert_allclose(y, exact(x), rtol=1e-6, atol=1e-9)
    assert curve(plot.pole_zero(rc, ax=ax))[0].tolist() == [-1000]


@pytest.mark.parametrize("draw", EVERY_PLOT)
@pytest.mark.parametrize("poles", [[0], [1j, -1j], [2]])
def test_an_unstable_analog_filter_says_so(draw, poles, ax):
    draw(AnalogFilter([], poles), ax=ax)
    assert ax.get_title("right") == "unstable"
    assert np.isfinite(ax.get_ylim()).all()


def test_a_long_comb_needs_no_roots(ax):
    comb = effects.Comb(0.5, 0.5, fs=44_100)
    f, gain = curve(plot.magnitude(comb, ax=ax, db=False, xlim=(0, 10)))
    assert_allclose(gain, abs(1 / (1 - 0.5 * np.exp(-1j * np.pi * f))))
    n, h = curve(plot.impulse(comb, ax=Figure().subplots()))
    assert_allclose(h[::22_050], 0.5 ** np.arange(10))
    plot.pole_zero(effects.Comb(4, 0.5), ax=ax)
    assert_allclose(np.hypot(*curve(ax)), [0.5**0.25] * 4)
    with pytest.raises(ValueError, match="Compressor varies with time or level"):
        plot.magnitude(effects.Compressor(-20, 4, fs=8000), ax=ax)


@pytest.mark.parametrize("draw", [plot.magnitude, plot.phase, plot.delay])
def test_a_logarithmic_axis_reaches_below_a_low_cutoff(draw, ax):
    h = Filter.from_sos(signal.butter(2, 5, fs=48_000, output="sos"), fs=48_000)
    f, _ = curve(draw(h, ax=ax, log=True))
    assert (ax.get_xscale(), ax.get_xlim()[1]) == ("log", pytest.approx(24_000))
    assert 0 < f[0] < 5
    assert (f[1:] / f[:-1])[f[1:] < 20_000].max() < 1.01


def test_a_phase_drawn_from_part_way_is_still_followed_from_zero(ax):
    f, angle = curve(
        plot.phase(effects.Multitap([9], [1], direct=0), ax=ax, unwrap=True, xlim=(0.3, 0.4))
    )
    assert_allclose(angle, -18 * np.pi * f)


def test_the_mask_shades_what_the_specification_forbids(ax):
    spec = Spec.lowpass(1000, 1500, 1, 40, fs=8000)
    plot.magnitude(design_filter(spec, "elliptic"), ax=ax, spec=spec)
    points = [(500, -0.5), (500, -2), (500, 1), (1200, -20), (2000, -39), (2000, -41)]
    shaded = [any(p.get_path().contains_point(at) for p in ax.patches) for at in points]
    assert shaded == [False, True, True, False, True, False]
    with pytest.raises(ValueError, match="h has fs=1, but fs=8000"):
        plot.magnitude(Filter.from_ba(TAPS), ax=ax, spec=spec)


def test_mixed_units_on_one_axis_get_a_warning(ax):
    plot.magnitude(SMOOTHER, ax=ax)
    with pytest.warns(UserWarning, match="give both the same fs"):
        plot.magnitude(TAPS, ax=ax)


def test_each_channel_of_a_signal_gets_a_curve(ax):
    t = np.arange(800) / 8000
    x = Signal(np.sin(2 * np.pi * np.outer(t, [1000, 3000])) * [1, 0.1], 8000)
    peaks = [max(line.get_xydata(), key=lambda p: p[1]) for line in plot.spectrum(x, ax=ax).lines]
    assert_allclose(peaks, [(1000, 0), (3000, -20)], atol=1e-9)
    assert ax.get_legend_handles_labels()[1] == ["channel 0", "channel 1"]
    assert_allclose(curve(plot.waveform(x, ax=Figure().subplots())), [t, x.samples[:, 1]])


def test_tones_are_drawn_as_a_curve(ax):
    t, x = curve(plot.waveform(Tones(50, sin=2), ax=ax))
    assert t[-1] == pytest.approx(0.2)
    assert_allclose(x, 2 * np.sin(100 * np.pi * t), atol=1e-12)
    with pytest.raises(ValueError, match="sample it first"):
        plot.spectrum(Tones(50, sin=2))


def test_the_density_is_scipys(ax):
    x = np.random.default_rng(0).normal(size=2000)
    f, power = signal.welch(x, 100, nperseg=64, detrend=False)
    drawn = curve(plot.density(x, ax=ax, fs=100, size=64))
    assert_allclose(drawn, [f, 10 * np.log10(power)], atol=1e-9)


@pytest.mark.parametrize("log", [False, True])
def test_a_spectrogram_puts_a_burst_at_its_time_and_frequency(ax, log):
    t = np.arange(8000) / 8000
    burst = np.sin(2 * np.pi * 1000 * t) * np.exp(-(((t - 0.4) / 0.02) ** 2))
    mesh = plot.spectrogram(burst, ax=ax, fs=8000, size=128, log=log).collections[0]
    row, column = np.unravel_index(mesh.get_array().argmax(), mesh.get_array().shape)
    corners = mesh.get_coordinates()[row : row + 2, column : column + 2]
    assert_allclose(corners.mean(axis=(0, 1)), (0.4, 1000))


@pytest.mark.parametrize("draw", SIGNAL_PLOTS)
def test_signal_plots_refuse_before_they_make_a_figure(draw):
    before = plt.get_fignums()
    for x, options, message in [
        (SMOOTHER, {}, "with magnitude or impulse"),
        (Signal(TAPS, 8000), {"fs": 100}, "sampled at fs=8000"),
        ([0, np.nan], {}, "must be finite"),
        (TAPS, {"colour": "red"}, "'colour'"),
        (TAPS, {"xlim": (1, 1)}, r"xlim must be \(low, high\)"),
    ]:
        with pytest.raises(ValueError, match=message):
            draw(x, **options)
    assert plt.get_fignums() == before


def test_a_notebook_gets_themed_pictures_in_two_widths(monkeypatch):
    monkeypatch.delenv(AUDIT_VARIABLE, raising=False)
    figure = plot.magnitude(SMOOTHER, title='<b>"', label="<i> #000000").figure
    size = figure.get_size_inches().tolist()
    page = ElementTree.fromstring(text := figure._repr_html_())
    plt.close(figure)
    assert page.get("aria-label") == '<b>"; gain (dB) against frequency (Hz); showing <i> #000000'
    assert "<i> #000000" in [each.strip() for each in page[1].itertext()]
    assert [round(float(svg.get("width")[:-2])) for svg in page[1:]] == [490, 266]
    assert re.findall(r"(?:fill|stroke): #\w+", text) == []
    ids = re.findall(r' id="([^"]*)', text + figure._repr_html_())
    assert len(ids) == len(set(ids)) > 0
    assert figure.get_size_inches().tolist() == size
