import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { stateAt, unpack } from "../../dsplab/explore/static/recording.js";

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

test("a state is found with the last control changing fastest, and its rows are looked up", () => {
  const data = {
    controls: [{ texts: ["a", "b"] }, { texts: ["x", "y", "z"] }],
    states: ["ax", "ay", "az", "bx", "by", "bz"].map((note) => ({ note, panels: [1], frames: [1] })),
    panels: [{ title: "unused", marks: [] }, { title: "shown", marks: [1, 0] }],
    marks: [{ kind: "line" }, { kind: "dot" }],
    frames: ["unused", "shown"],
  };
  assert.equal(stateAt(data, [0, 2]).note, "az");
  assert.deepEqual(stateAt(data, [1, 1]), {
    note: "by", panels: [{ title: "shown", marks: [{ kind: "dot" }, { kind: "line" }] }], frames: ["shown"],
  });
});
