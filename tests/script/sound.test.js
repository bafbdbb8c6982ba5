// tests/browser/test_playing.py compares every step with Python's; these are the parts with no twin.
import assert from "node:assert/strict";
import { test } from "node:test";
import { playable, sharedGain, wav } from "../../dsplab/explore/static/levels.js";
import { inBlocks } from "../../dsplab/explore/static/operations.js";
import { follow, sourcesOf } from "../../dsplab/explore/static/recipe.js";
import { nearestSetting } from "../../dsplab/explore/static/soundtrack.js";

const mono = (fs, ...samples) => ({ fs, channels: [Float64Array.from(samples)] });

test("the nearest setting counts sliders by their span, and keeps a choice if it can", () => {
  assert.deepEqual(nearestSetting([[50, 0], [70, 2]], [50, 2], [100, 4]), [70, 2]);
  assert.deepEqual(nearestSetting([[0, 1], [10, 0]], [0, 0], [10, 0.25]), [10, 0]);
  assert.deepEqual(nearestSetting([[5, 1], [1, 3]], [0, 0], [10, 0.25]), [1, 3]);
  assert.equal(nearestSetting([], [0], [1]), undefined);
});

test("a recipe lists its sources, and leaves them unchanged", async () => {
  const sources = [mono(8000, 1, 0, 0), mono(8000, 1, 2, 3)];
  const recipe = ["add", [["filter", [0], [[1, 0, 0, 1, -0.5, 0]]], ["multiply", [1], 2]]];
  assert.deepEqual(sourcesOf(recipe), [0, 1]);
  assert.deepEqual(await follow(recipe, async (number) => sources[number]), mono(8000, 3, 4.5, 6.25));
  assert.deepEqual(sources, [mono(8000, 1, 0, 0), mono(8000, 1, 2, 3)]);
});

test("long work covers every frame once, and lets timers run meanwhile", async () => {
  let next = 0, nextWhenTimerRan;
  setTimeout(() => { nextWhenTimerRan = next; });
  await inBlocks(25, 10000, (from, to) => {
    assert.equal(from, next);
    next = to;
    for (const began = performance.now(); performance.now() - began < 5;);
  });
  assert.deepEqual([next, nextWhenTimerRan], [25, 10]);
});

test("a runaway, a NaN and an endless sound are muted, and set no gain", async () => {
  const sounds = await Promise.all([mono(8000, 1001), mono(8000, NaN, 0), mono(0.001, 0), mono(8000, -0.5)].map(playable));
  assert.deepEqual(sounds.map((sound) => "muted" in sound), [true, true, true, false]);
  assert.deepEqual(sharedGain(sounds), { gain: 1, caption: "" });
});

test("a WAV file of an odd number of bytes is padded", async () => {
  const bytes = Buffer.from(await wav(mono(8000, -1), 0.5));
  assert.deepEqual([bytes.length, bytes.readUInt32LE(4), bytes.readUInt32LE(40), bytes.readIntLE(44, 3)], [48, 40, 3, -(2 ** 22)]);
});
