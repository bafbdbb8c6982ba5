// The rules of _sound.py, for sounds that the browser makes: what is muted, its rate and its gain.
import { inBlocks, resample } from "./operations.js";
/** @import { Signal } from "./recipe.js" */

/** @typedef {Signal & { peak: number } | { muted: string }} Playable */

const LOWEST_RATE = 8000, HIGHEST_RATE = 96000;
const FULL_SCALE = 32767 / 32768;
const RUNAWAY = 1e3;
const LONGEST_SECONDS = 600;

/**
 * The largest size of a sample, or NaN if one is not a number.
 * @param {ArrayLike<number>[]} channels
 */
export async function peakOf(channels) {
  let peak = 0;
  for (const samples of channels) {
    await inBlocks(samples.length, 2, (from, to) => {
      let largest = peak;
      for (let n = from; n < to; n++) largest = Math.max(largest, Math.abs(samples[n]));
      peak = largest;
    });
  }
  return peak;
}

/** @param {number} x */
function besselI0(x) {
  let sum = 1;
  for (let k = 1, term = 1; k < 30; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/**
 * @param {Signal} signal
 * @returns {Promise<Signal>}
 */
async function atPlayableRate(signal) {
  const up = Math.ceil(LOWEST_RATE / signal.fs), down = Math.ceil(signal.fs / HIGHEST_RATE);
  if (up * down === 1) return signal;
  const half = 64 * up * down;
  const shape = Float64Array.from({ length: 2 * half + 1 }, (_, k) => {
    const angle = (0.97 * Math.PI * (k - half)) / (up * down);
    return (angle ? Math.sin(angle) / angle : 1) * besselI0(9 * Math.sqrt(1 - (k / half - 1) ** 2));
  });
  const sum = shape.reduce((total, tap) => total + tap), taps = shape.map((tap) => (up * tap) / sum);
  const channels = await Promise.all(signal.channels.map((x) => resample(x, up, down, taps, half, false)));
  return { fs: (signal.fs * up) / down, channels };
}

/**
 * @param {Signal} signal
 * @returns {Promise<Playable>}
 */
export async function playable(signal) {
  if (signal.channels[0].length / signal.fs > LONGEST_SECONDS) {
    return { muted: `it lasts over ${LONGEST_SECONDS} s at fs=${Number(signal.fs.toPrecision(6))}; play an excerpt` };
  }
  const peak = await peakOf(signal.channels);
  if (!(peak <= RUNAWAY)) return { muted: "it is more than 60 dB above full scale" };
  const converted = await atPlayableRate(signal);
  return { ...converted, peak: converted === signal ? peak : await peakOf(converted.channels) };
}

/**
 * The largest gain up to 1 at which none of a scene's sounds clips, and what to say of it.
 * @param {Playable[]} sounds
 */
export function sharedGain(sounds) {
  const gain = FULL_SCALE / Math.max(FULL_SCALE, ...sounds.map((sound) => ("peak" in sound ? sound.peak : 0)));
  const caption = gain < 0.995 ? `All clips are turned down ${(-20 * Math.log10(gain)).toFixed(1)} dB to avoid clipping.` : "";
  return { gain, caption };
}

/**
 * A 24-bit WAV file. Browsers convert a file's rate well, but a bare buffer's with audible images.
 * @param {Signal} signal
 * @param {number} gain
 */
export async function wav({ fs, channels }, gain) {
  const width = 3 * channels.length, size = width * channels[0].length, rate = Math.round(fs);
  const bytes = new Uint8Array(44 + size + (size % 2)), view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  const words = { 4: bytes.length - 8, 16: 16, 20: 1 | (channels.length << 16), 24: rate, 28: rate * width, 32: width | (24 << 16), 40: size };
  for (const [at, word] of Object.entries(words)) view.setUint32(Number(at), word, true);
  for (const [i, samples] of channels.entries()) {
    await inBlocks(samples.length, 5, (from, to) => {
      for (let n = from, at = 44 + 3 * i + width * from; n < to; n++, at += width) {
        const code = Math.round(samples[n] * gain * 2 ** 23);
        bytes[at] = code;
        bytes[at + 1] = code >> 8;
        bytes[at + 2] = code >> 16;
      }
    });
  }
  return bytes.buffer;
}
