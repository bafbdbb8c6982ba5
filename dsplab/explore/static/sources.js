// Loads the samples that _sound_files.py stored.
import { element } from "../../_notebook/static/dom.js";
import { multiply } from "./operations.js";
/** @import { Signal } from "./recipe.js" */

/** @typedef {{ file: string, fs: number, frames: number, scale: number }} Source FLAC of that full scale, or doubles if it is 0. */

const LABELLED_RATE = 48000;
const MOST_KEPT = 24;

/**
 * The latest to be used comes last.
 * @type {Map<string, Promise<Float64Array[]>>}
 */
const kept = new Map();

/**
 * A script element, unlike fetch, also loads from file://.
 * @param {string} src
 * @returns {Promise<string>}
 */
function loadText(src) {
  /** @type {(script: { receive: (base64: string) => void }, base64: string) => void} */
  const dsplabSound = (script, base64) => script.receive(base64);
  Object.assign(window, { dsplabSound });
  return new Promise((receive, reject) => {
    const script = element("script");
    // This comes after a good file has been received, and then rejects nothing.
    const settle = () => {
      script.remove();
      reject(new Error("its file did not load"));
    };
    document.head.append(Object.assign(script, { src, receive, onload: settle, onerror: settle }));
  });
}

/**
 * @param {string} base64
 * @param {Source} source
 */
async function decode(base64, { frames, scale }) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  if (!scale) {
    return Array.from({ length: bytes.length / (8 * frames) }, (_, i) => new Float64Array(bytes.buffer, 8 * frames * i, frames));
  }
  const buffer = await new OfflineAudioContext(1, 1, LABELLED_RATE).decodeAudioData(bytes.buffer);
  return Array.from({ length: buffer.numberOfChannels }, (_, i) => {
    const samples = new Float64Array(frames);
    samples.set(buffer.getChannelData(i).subarray(0, frames));
    return multiply(samples, scale);
  });
}

/**
 * @param {string} folder
 * @param {Source} source
 * @returns {Promise<Signal>}
 */
export async function loadSource(folder, source) {
  // Signals that differ by a power of two share a file.
  const key = `${source.file} ${source.scale} ${source.frames}`;
  const channels = kept.get(key) ?? loadText(folder + source.file).then((base64) => decode(base64, source));
  kept.delete(key);
  kept.set(key, channels);
  for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
  try {
    return { fs: source.fs, channels: await channels };
  } catch (error) {
    kept.delete(key);
    throw error;
  }
}
