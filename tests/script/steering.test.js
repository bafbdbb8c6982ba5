import assert from "node:assert/strict";
import { test } from "node:test";
import { Recording } from "../../dsplab/explore/static/recording.js";
import { Steering } from "../../dsplab/explore/static/steering.js";

const all = [...Array(21).keys()];
const coarse = [0, 5, 10, 15, 20];
const slider = { kind: "slider", texts: all };
// Two fine lines through the start, in the first piece, and a coarse grid with a piece for each choice.
const header = {
  controls: [slider, slider, { kind: "choice", texts: ["a", "b"] }],
  start: [10, 10, 0],
  blocks: [[all, [10], [0]], [[10], all, [0]], [coarse, coarse, [0, 1]]],
  order: [2, 0, 1],
  pieces: [[0, ""], [42, "a"], [67, "b"]],
};
const counted = header.blocks.flatMap(([A, B, C]) => C.flatMap((c) => A.flatMap((a) => B.map((b) => [a, b, c]))));

function piece(file) {
  const [from, to] = { "": [0, 42], a: [42, 67], b: [67, 92] }[file];
  const states = counted.map((setting, number) => ({ number, note: String(setting), panels: [], frames: [] }));
  return { header, states: states.slice(from, to), sounds: [] };
}

function explorer(fetchPiece = async (file) => piece(file)) {
  const log = [];
  const steering = new Steering(new Recording(piece(""), fetchPiece), {
    show(setting, state, snapped) {
      assert.equal(state.note, String(setting));
      log.push(`${setting}${snapped.map((k) => ` snapped ${k}`).join("")}`);
    },
    wait: (shown) => log.push(`waiting at ${shown}`),
    fail: () => log.push("failed"),
  });
  const drag = async (targets) => {
    await steering.drag(new Map(Object.entries(targets).map(([k, index]) => [Number(k), index])));
    return log.at(-1);
  };
  return { steering, log, drag };
}

test("along a fine line nothing else moves, and the state is shown at once", () => {
  const { steering, log } = explorer();
  for (const index of all) steering.drag(new Map([[1, index]]));
  assert.deepEqual(log, all.map((index) => `10,${index},0`));
});

test("a second slider snaps the first, which goes back when it can", async () => {
  const { drag } = explorer();
  assert.equal(await drag({ 0: 3 }), "3,10,0");
  assert.equal(await drag({ 1: 11 }), "3,10,0");
  assert.equal(await drag({ 1: 14 }), "5,15,0 snapped 0");
  assert.equal(await drag({ 1: 19 }), "5,20,0");
  assert.equal(await drag({ 1: 9 }), "3,10,0 snapped 0");
  assert.equal(await drag({ 2: 1 }), "5,10,1 snapped 0");
  assert.equal(await drag({ 2: 0 }), "3,10,0 snapped 0");
});

test("a slider never changes a choice, or another slider, to gain finer stops", async () => {
  const { drag } = explorer();
  await drag({ 2: 1 });
  assert.equal(await drag({ 0: 3 }), "5,10,1");
  await drag({ 2: 0 });
  assert.equal(await drag({ 1: 16 }), "5,15,0");
});

test("a handle moves two sliders to the nearest state", async () => {
  const { drag } = explorer();
  assert.equal(await drag({ 0: 4, 1: 17 }), "5,15,0");
  assert.equal(await drag({ 0: 9, 1: 17 }), "10,17,0");
});

test("from every state, a step moves its slider that way and leaves the choice alone", async () => {
  const { steering } = explorer();
  for (const setting of counted) {
    for (const [k, by] of [[0, 1], [0, -1], [1, 1], [1, -1]].filter(([k, by]) => all.includes(setting[k] + by))) {
      await steering.jump(setting);
      await steering.step(k, setting[k] + by);
      const went = (steering.shown[k] - setting[k]) * by;
      assert.ok(went >= 1 && went <= 5 && steering.shown[2] === setting[2], `${setting} to ${steering.shown}`);
    }
  }
});

test("a jump to a state that is not recorded shows the nearest, and says what differs", async () => {
  const { steering, log } = explorer();
  await steering.jump([6, 20, 1]);
  assert.equal(log.at(-1), "5,20,1 snapped 0");
});

test("while a piece loads the old state stays, steps add up, and only the last is shown", async () => {
  const arrivals = [];
  const { steering, log, drag } = explorer((file) => new Promise((resolve) => arrivals.push(() => resolve(piece(file)))));
  await drag({ 0: 5 });
  const steps = [steering.step(1, 11), steering.step(1, 11)];
  assert.equal(arrivals.length, 1);
  arrivals[0]();
  await Promise.all(steps);
  assert.deepEqual(log, ["5,10,0", "waiting at 5,10,0", "waiting at 5,10,0", "5,20,0"]);
});

test("a piece that comes late does not undo a later move", async () => {
  const { steering, log } = explorer();
  await Promise.all([steering.jump([0, 0, 1]), steering.jump(header.start)]);
  assert.deepEqual(log, ["waiting at 10,10,0", "10,10,0"]);
});

test("a piece that fails is reported, forgotten, and asked for again", async () => {
  let online = false;
  const { drag } = explorer(async (file) => (online ? piece(file) : Promise.reject(new Error("offline"))));
  assert.equal(await drag({ 2: 1 }), "failed");
  assert.equal(await drag({ 0: 3 }), "3,10,0");
  online = true;
  assert.equal(await drag({ 2: 1 }), "5,10,1 snapped 0");
});
