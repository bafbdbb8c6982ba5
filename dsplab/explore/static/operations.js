// The steps of a recipe: twins of the package's functions that _recipe.py calls.

/** @typedef {Float64Array} Samples */
/** @typedef {[lags: number[], gains: number[]]} Terms A polynomial in z⁻¹, without its zeros. */
/** @typedef {number[] | { b: Terms, a: Terms }} Stage A section's row of six, or a ratio whose a lacks its leading 1. */

const SLICE_MS = 4;
const STEPS_PER_BLOCK = 100000;
const TINY = 1e-200; // a decay is cut off here, before it reaches the slow, denormal numbers
let rested = 0;

/**
 * Does some work in blocks, and lets the page draw between them, so that a drag stays smooth.
 * @param {number} frames
 * @param {number} cost Roughly how many multiplications a frame takes.
 * @param {(from: number, to: number) => void} work
 */
export async function inBlocks(frames, cost, work) {
  const size = Math.ceil(STEPS_PER_BLOCK / Math.max(cost, 1));
  for (let from = 0; from < frames; from += size) {
    work(from, Math.min(from + size, frames));
    if (performance.now() - rested < SLICE_MS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    rested = performance.now();
  }
}

/**
 * @param {Samples} x
 * @param {number[]} row
 */
async function section(x, [b0, b1, b2, , a1, a2]) {
  const state = new Float64Array(2);
  await inBlocks(x.length, 5, (from, to) => {
    let s1 = state[0], s2 = state[1];
    for (let n = from; n < to; n++) {
      const input = x[n], output = b0 * input + s1;
      s1 = b1 * input - a1 * output + s2;
      s2 = b2 * input - a2 * output;
      if (Math.abs(s1) + Math.abs(s2) < TINY) s1 = s2 = 0;
      x[n] = output;
    }
    state.set([s1, s2]);
  });
  return x;
}

/**
 * @param {Samples} x
 * @param {{ b: Terms, a: Terms }} terms
 */
async function ratio(x, { b, a }) {
  const y = new Float64Array(x.length), lags = Int32Array.from(a[0]), gains = Float64Array.from(a[1]);
  await inBlocks(x.length, b[0].length + lags.length, (from, to) => {
    for (let k = 0; k < b[0].length; k++) {
      const lag = b[0][k], gain = b[1][k];
      for (let n = Math.max(from, lag); n < to; n++) y[n] += gain * x[n - lag];
    }
    for (let n = from; lags.length && n < to; n++) {
      let sum = y[n];
      for (let k = 0; k < lags.length && lags[k] <= n; k++) sum -= gains[k] * y[n - lags[k]];
      y[n] = Math.abs(sum) < TINY ? 0 : sum;
    }
  });
  return y;
}

/**
 * @param {Samples} x
 * @param {Stage[]} stages
 */
export async function filter(x, stages) {
  /** @type {Samples} */
  let y = x.slice();
  for (const stage of stages) y = await (Array.isArray(stage) ? section(y, stage) : ratio(y, stage));
  return y;
}

/**
 * @param {number} fs
 * @param {number} frames
 * @param {[f: number, cos: number, sin: number][]} lines
 * @param {number} decay
 */
export async function tones(fs, frames, lines, decay) {
  const y = new Float64Array(frames), shrink = Math.exp(-decay / fs);
  for (const [f, cos, sin] of lines) {
    const angle = (2 * Math.PI * f) / fs, turnX = shrink * Math.cos(angle), turnY = shrink * Math.sin(angle);
    // Turning a phasor is far quicker than a sine for each sample. Each block starts it afresh.
    await inBlocks(frames, 20, (from, to) => {
      const size = Math.exp((-decay * from) / fs);
      let re = size * Math.cos(angle * from), im = size * Math.sin(angle * from);
      for (let n = from; n < to && Math.abs(re) + Math.abs(im) > TINY; n++) {
        y[n] += cos * re + sin * im;
        const next = re * turnX - im * turnY;
        im = re * turnY + im * turnX;
        re = next;
      }
    });
  }
  return y;
}

/**
 * @param {Samples} x
 * @param {number} bits
 * @param {number} fullRange
 * @param {string} rounding
 */
export async function quantize(x, bits, fullRange, rounding) {
  const y = new Float64Array(x.length), step = fullRange / 2 ** bits, top = 2 ** (bits - 1);
  await inBlocks(x.length, 10, (from, to) => {
    for (let n = from; n < to; n++) {
      const steps = x[n] / step, below = Math.floor(steps), rest = steps - below;
      const up = rounding !== "floor" && (rest > 0.5 || (rest === 0.5 && (rounding === "half_up" || below % 2 !== 0)));
      y[n] = Math.min(Math.max(up ? below + 1 : below, -top), top - 1) * step;
    }
  });
  return y;
}

/**
 * @param {Samples} x
 * @param {number} up
 * @param {number} down
 * @param {ArrayLike<number>} taps
 * @param {number} delay The tap that lines up with the input.
 * @param {boolean} [hold] Whether x keeps its first and last values beyond its ends, or is 0 there.
 */
export async function resample(x, up, down, taps, delay, hold = true) {
  const y = new Float64Array(Math.ceil((x.length * up) / down)), h = Float64Array.from(taps);
  const margin = Math.ceil(h.length / up) + 1, padded = new Float64Array(x.length + 2 * margin);
  if (hold) padded.fill(x[0], 0, margin).fill(x[x.length - 1], margin + x.length);
  padded.set(x, margin);
  await inBlocks(y.length, margin, (from, to) => {
    for (let m = from; m < to; m++) {
      const tick = m * down + delay;
      let sum = 0;
      for (let k = tick % up, n = margin + Math.floor(tick / up); k < h.length; k += up, n--) sum += h[k] * padded[n];
      y[m] = sum;
    }
  });
  return y;
}

/**
 * @param {Samples} x
 * @param {number} delay
 * @param {number} frames
 */
export function place(x, delay, frames) {
  const y = new Float64Array(frames);
  if (delay < frames) y.set(x.subarray(0, frames - delay), delay);
  return y;
}

/**
 * @param {Samples} x
 * @param {number} count
 */
export function repeat(x, count) {
  const y = new Float64Array(x.length * count);
  for (let k = 0; k < count; k++) y.set(x, k * x.length);
  return y;
}

/**
 * @param {Samples} x
 * @param {Samples | number} other
 */
export function add(x, other) {
  const y = typeof other === "number" ? new Float64Array(x.length).fill(other) : other.slice();
  for (let n = 0; n < y.length; n++) y[n] += x[n];
  return y;
}

/**
 * @param {Samples} x
 * @param {Samples | number} other
 */
export function multiply(x, other) {
  const y = typeof other === "number" ? new Float64Array(x.length).fill(other) : other.slice();
  for (let n = 0; n < y.length; n++) y[n] *= x[n];
  return y;
}

/**
 * A compressor, expander or gate. The loudest channel sets the gain of all.
 * @param {Samples[]} channels
 * @param {Record<string, number>} settings From averaging_settings in dsplab/effects/_dynamics.py.
 */
export async function dynamics(channels, { threshold, slope, makeup, rising, falling, rms, smoothing, lookahead }) {
  const frames = channels[0].length, gains = new Float64Array(frames);
  /** @param {number} level */
  const law = (level) => makeup * (slope < 1 ? Math.max(level / threshold, 1) : Math.min(level / threshold, 1)) ** (slope - 1);
  const recent = new Float64Array(smoothing).fill(law(0));
  let level = 0, total = smoothing * law(0);
  await inBlocks(frames, 50, (from, to) => {
    for (let n = from; n < to; n++) {
      let size = TINY;
      for (const x of channels) size = Math.max(size, rms ? x[n] * x[n] : Math.abs(x[n]));
      const memory = size > level ? rising : falling;
      level = memory * level + (1 - memory) * size;
      const gain = law(rms ? Math.sqrt(level) : level);
      total += gain - recent[n % smoothing];
      recent[n % smoothing] = gain;
      gains[n] = total / smoothing;
    }
  });
  return channels.map((x) => multiply(place(x, lookahead, frames), gains));
}
