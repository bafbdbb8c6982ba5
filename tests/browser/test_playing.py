"""The browser's sound against Python's, on a bare page that is opened from disk."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect
from scipy import signal

import dsplab.explore
from dsplab import Filter, Signal
from dsplab._notebook import scripts
from dsplab.effects import Allpass, Comb, Compressor, Echo, Expander, Flanger, Gate, MultiDelay
from dsplab.explore import Muted, Recipe, Scene, Slider, _soundtrack, explore, through
from dsplab.explore._sound import render

STATIC = Path(dsplab.explore.__file__).parent / "static"
ENTRY = """
import { Playback } from "STATIC/playback.js";
import { Soundtrack } from "STATIC/soundtrack.js";
window.Playback = Playback;
window.mount = (states, track) => {
  const root = document.body.appendChild(document.createElement("section"));
  root.go = ([k]) => {
    root.dataset.k = k;
    soundtrack.show(states[k], [k]);
  };
  const goTo = (setting) => new Promise((go) => setTimeout(go, 20)).then(() => root.go(setting));
  const soundtrack = new Soundtrack(root, track, "", goTo);
  root.go([0]);
};
"""
RANDOM = np.random.default_rng(0)
NOISE = Signal(RANDOM.uniform(-0.2, 0.2, 16_000), 16_000)
STEREO = Signal(RANDOM.uniform(-0.2, 0.2, (9000, 2)), 44_100)
TIES = Signal(np.arange(-300, 300) / 256, 8000)
X = Recipe(NOISE)
ELLIPTIC = (8, 1, 60, 0.1)


@pytest.fixture
def mount(page, heard, tmp_path):
    """Adds the play buttons of an explorer whose state k has the sounds `states[k]`."""
    entry = tmp_path / "entry.js"
    entry.write_text(ENTRY.replace("STATIC", Path(os.path.relpath(STATIC, tmp_path)).as_posix()))
    (tmp_path / "joined.js").write_text(scripts.join(entry), encoding="utf-8")
    (tmp_path / "page.html").write_text('<meta charset="utf-8"><script src="joined.js"></script>')
    page.goto((tmp_path / "page.html").as_uri())

    def add(*states):
        explorer = explore(k=Slider(0, max(len(states) - 1, 1)))(lambda k: Scene(sounds=states[k]))
        track = _soundtrack.Soundtrack(explorer, tmp_path)
        stored = [track.add(explorer(k=k), (k,), k == 0) for k in range(len(states))]
        page.evaluate("text => mount(...JSON.parse(text))", json.dumps([stored, track.finish()]))
        return page.locator("section").nth(page.locator("section").count() - 1)

    return add


def move(root, k):
    root.evaluate("(root, k) => root.go([k])", k)


def button(root, name="x"):
    return root.get_by_role("button", name=f"Play {name}", exact=True)


def pressed(root, name="x"):
    return button(root, name).get_attribute("aria-pressed") == "true"


def at_rate(fs, frames=4000):
    return Recipe(Signal(NOISE.samples[:frames], fs))


def test_every_step_gives_pythons_samples(mount, heard):
    sixteen = {"fs": 16_000}
    swelling = X * Recipe.tones(2, 1, sin=1, **sixteen)
    recipes = {
        "sections": through(Filter.from_zpk(*signal.ellip(*ELLIPTIC, output="zpk"), **sixteen), X),
        "direct form": through(Filter.from_ba(*signal.ellip(*ELLIPTIC), **sixteen), X),
        "order 100": through(
            Filter.from_sos(signal.butter(100, 0.3, output="sos"), **sixteen), NOISE
        ),
        "long FIR": through(Filter.from_ba(signal.firwin(4001, 0.2), **sixteen), X),
        "no taps": through(Filter.from_ba(np.zeros(9), **sixteen), X),
        "stereo": through(Filter.from_ba([1, 1], [1, -0.5], fs=44_100), STEREO) - STEREO,
        "comb": through(Comb(0.02, Filter.from_ba([0.4], [1, -0.4]), **sixteen), X, tail=0.3),
        "echo": through(Echo(0.1, -0.7, repeats=3, **sixteen), X),
        "allpass": through(Allpass(0.01, 0.7, **sixteen), X),
        "in series": through(MultiDelay([0.1, 0.03], 0.5, feedback=0.5, **sixteen), X),
        "compressor": through(Compressor(-30, fs=44_100, release=0.001, makeup_db=6), STEREO),
        "expander": through(Expander(-20, 3, detector="rms", attack=0, **sixteen), swelling),
        "gate": through(Gate(-25, lookahead=0.003, **sixteen), swelling),
        "tones": Recipe.tones([0, 440, 9000], 1, cos=[0.1, 0, 0.2], sin=0.1, decay=3, **sixteen),
        "no tones": Recipe.tones([], 0.1, **sixteen),
        "arithmetic": 0.1 - X * X.delayed(5) + 0.5 * X,
        "long delay": X.delayed(20_000),
        "cut and repeat": X.lasting(0.01).lasting(0.02).repeated(3),
        "a few samples": Recipe(Signal([[0.1, 0.2], [0.3, 0.4]], 8000)).repeated(500),
        "20 bits": 1e5 * (X.quantized(20) - X),
        **{
            rule: 0.5 * Recipe(TIES).quantized(4, rounding=rule)
            for rule in ("half_up", "half_even", "floor")
        },
        "drop and hold": X.resampled(down=4, taps=[1]).resampled(4, taps=[1] * 4, delay=0),
        "3 for 2": X.resampled(3, 2, taps=3 * signal.firwin(60, 0.3)),
        "slow": at_rate(2999),
        "fast": at_rate(250_000, 16_000),
        "too loud": 30 * X,
        "faint": 1e-4 * X,
    }
    root = mount(*({"x": recipe} for recipe in recipes.values()))
    expect(root.locator(".dsp-sounds")).to_have_attribute("data-heard", "everywhere")
    for k, (name, recipe) in enumerate(recipes.items()):
        move(root, k)
        button(root).click()
        samples, rate, _ = heard()
        button(root).click()
        clips = render({"x": recipe})
        expected = clips.signals["x"]
        assert rate == round(expected.fs), name
        assert_allclose(samples, clips.gain * expected.samples, rtol=0, atol=5e-7, err_msg=name)


def test_what_only_python_can_make_is_heard_to_16_bits(mount, heard):
    sound = through(Flanger(fs=44_100), STEREO)
    button(mount({"x": sound})).click()
    assert_allclose(heard().samples, sound().samples, rtol=0, atol=2**-16)


def test_a_scenes_sounds_share_one_gain_and_a_runaway_is_muted(mount, heard):
    root = mount({"x": NOISE, "loud": 10 * X, "runaway": 1e5 * X}, {"x": X * 1e200 * 1e200 * 0})
    button(root).click()
    assert_allclose(heard().samples, NOISE.samples / 2, atol=1e-4)
    expect(root.get_by_role("status")).to_contain_text("turned down 6.0 dB")
    button(root).click()
    for k, name in enumerate(["runaway", "x"]):
        move(root, k)
        button(root, name).click()
        expect(root.get_by_role("status")).to_contain_text("Muted: it is more than 60 dB")
        assert not pressed(root, name)
    assert root.page.evaluate("started.length") == 0


def test_a_sound_follows_the_controls_and_stops_where_there_is_none(mount, heard):
    root = mount({"x": X}, {"x": 2 * X}, {"x": 3 * X}, {"x": Muted("it is unstable")}, {})
    button(root).click()
    assert heard().position == 0
    for k in (1, 2):
        move(root, k)
        samples, _, position = heard()
        assert_allclose(samples, (k + 1) * NOISE.samples, atol=1e-6)
    assert position > 0
    assert pressed(root)
    move(root, 3)
    assert not pressed(root)
    expect(button(root)).to_be_disabled()
    expect(root.get_by_role("status")).to_have_text("Muted: it is unstable.")
    move(root, 0)
    button(root).click()
    move(root, 4)
    move(root, 0)
    assert not pressed(root)


def test_play_moves_to_the_nearest_recording(mount, heard, monkeypatch):
    monkeypatch.setattr(_soundtrack, "ENOUGH_SOURCES", 4)
    root = mount(*({"x": lambda k=k: NOISE * (k / 8), "dry": NOISE * 2} for k in range(9)))
    move(root, 5)
    expect(root.get_by_role("status")).to_have_text("Play moves to the nearest recorded setting.")
    button(root, "dry").click()
    assert_allclose(heard().samples, 2 * NOISE.samples, atol=2**-15)
    assert root.get_attribute("data-k") == "5"
    button(root).click()
    assert_allclose(heard().samples, NOISE.samples / 2, atol=2**-15)
    assert root.get_attribute("data-k") == "4"
    move(root, 3)
    expect(button(root)).to_have_attribute("aria-pressed", "false")
    assert root.get_attribute("data-k") == "3"


def test_only_one_sound_plays(mount, heard):
    first, second = mount({"x": X, "y": -X}), mount({"x": X})
    for root, name in [(first, "x"), (first, "y"), (second, "x")]:
        button(root, name).click()
        heard()
        assert pressed(root, name)
        assert root.page.locator('[aria-pressed="true"]').count() == 1


def test_a_missing_file_is_reported_and_tried_again(mount, heard, tmp_path):
    root = mount({"x": X})
    [file] = tmp_path.glob("*.sound.js")
    hidden = file.rename(tmp_path / "hidden")
    button(root).click()
    expect(root.get_by_role("status")).to_contain_text("its file did not load")
    hidden.rename(file)
    button(root).click()
    assert_allclose(heard().samples, NOISE.samples, atol=1e-6)


def test_the_button_comes_up_when_the_sound_ends(mount):
    root = mount({"x": X.lasting(0.1)})
    root.page.evaluate("AudioContext.prototype.resume = () => {}; 0")  # lets the clock run
    button(root).click()
    root.page.wait_for_function("started.length")
    expect(button(root)).to_have_attribute("aria-pressed", "false")


OFFLINE = """async (events) => {
  const context = new OfflineAudioContext(1, 48000, 48000), speaker = { context, quietAt: 0 };
  let playback = new Playback(speaker, () => {});
  const act = (amplitude) => {
    if (amplitude === null) {
      playback.stop();
      playback = new Playback(speaker, () => {});
      return;
    }
    const buffer = context.createBuffer(1, 48000, 48000), samples = buffer.getChannelData(0);
    samples.set(samples.map((_, n) => amplitude * Math.sin(2 * Math.PI * 101 * n / 48000)));
    playback.play(buffer, 1);
  };
  for (const [time, ...amplitudes] of events) {
    context.suspend(time).then(() => { amplitudes.forEach(act); context.resume(); });
  }
  return [...(await context.startRendering()).getChannelData(0)];
}"""
STEEPEST = 2 * np.pi * 101 / 48_000  # the largest step of that full-scale tone


def rendered(page, *events):
    """The output when, at each time, that tone is played at some amplitudes; None stops it."""
    return np.array(page.evaluate(OFFLINE, events))


@pytest.mark.usefixtures("mount")
def test_a_crossfade_keeps_the_position(page):
    y = rendered(page, [0, 1], [0.1, 1], [0.213, 1, 1], [0.4, 0.5])
    began = np.flatnonzero(y)[0] - 1
    tone = np.sin(STEEPEST * np.arange(48_000 - began))
    assert_allclose(y[began:][:18_000], tone[:18_000], atol=2e-4)
    assert_allclose(y[began:][24_000:], tone[24_000:] / 2, atol=2e-4)


@pytest.mark.usefixtures("mount")
def test_moves_stops_and_a_second_sound_neither_click_nor_clip(page):
    burst = [[0.3 + 0.007 * k, (-1) ** k] for k in range(8)]
    y = rendered(page, [0, 1], [0.1, -1], [0.2, 0.1, 1], *burst, [0.65, 1, None, 1], [0.85, None])
    assert 0.99 < np.abs(y).max() <= 1 + 1e-6
    assert np.abs(np.diff(y)).max() < 1.05 * STEEPEST
    assert np.abs(y[38_000:42_000]).max() > 0.99
    assert not y[45_000:].any()
