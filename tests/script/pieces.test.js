import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { stateIn, unpack } from "../../dsplab/explore/static/pieces.js";

test("unpacking sums the differences, which wrap round at 16 bits", async () => {
  const text = Buffer.from('{"start":["−π"]}');
  // The differences 0x0001, 0x012B, 0x7ED4, 0x7FFF, 0x1001: low bytes, then high bytes.
  const planes = Buffer.from("012bd4ff01" + "00017e7f10", "hex");
  const packed = deflateSync(Buffer.concat([Buffer.of(text.length, 0, 0, 0), text, planes]));
  assert.deepEqual(await unpack(packed.toString("base64")), { start: ["−π"], pool: Int16Array.of(1, 300, -32768, -1, 4096) });
});

test("a damaged recording is refused", async () => {
  await assert.rejects(unpack(btoa("not deflated")));
});

test("a state is found by its number, and its rows are looked up", () => {
  const piece = {
    states: [4, 9].map((number) => ({ number, panels: [1], frames: [1], sounds: 1 })),
    panels: [{ title: "unused", marks: [] }, { title: "shown", marks: [1, 0] }],
    marks: [{ kind: "line" }, { kind: "dot" }],
    frames: ["unused", "shown"],
    sounds: ["unused", "heard"],
    pool: "pool",
  };
  assert.deepEqual(stateIn(piece, 9), {
    number: 9, panels: [{ title: "shown", marks: [{ kind: "dot" }, { kind: "line" }] }], frames: ["shown"], sounds: "heard", pool: "pool",
  });
  assert.throws(() => stateIn(piece, 5), RangeError);
});
