// Follows the steps that _recipe.py described.
import { add, dynamics, filter, multiply, place, quantize, repeat, resample, tones } from "./operations.js";
/** @import { Samples } from "./operations.js" */

/** @typedef {{ fs: number, channels: Samples[] }} Signal */
/** @typedef {number | [step: string, inputs: any[], ...settings: any[]]} Recipe A stored source's number, or a step on other recipes. */

/** @type {Record<string, (x: Samples, ...settings: any[]) => Samples | Promise<Samples>>} */
const ON_EACH_CHANNEL = { add, filter, multiply, place, quantize, repeat, resample };

/**
 * @param {Recipe} recipe
 * @returns {number[]}
 */
export function sourcesOf(recipe) {
  return typeof recipe === "number" ? [recipe] : recipe[1].flatMap(sourcesOf);
}

/**
 * @param {Recipe} recipe
 * @param {(source: number) => Promise<Signal>} load
 * @returns {Promise<Signal>}
 */
export async function follow(recipe, load) {
  if (typeof recipe === "number") return load(recipe);
  const [step, inputs, ...settings] = recipe;
  if (step === "tones") {
    const [fs, frames, lines, decay] = settings;
    return { fs, channels: [await tones(fs, frames, lines, decay)] };
  }
  const [x, ...others] = await Promise.all(inputs.map((input) => follow(input, load)));
  if (step === "dynamics") return { fs: x.fs, channels: await dynamics(x.channels, settings[0]) };
  const channels = [];
  for (const [i, samples] of x.channels.entries()) {
    channels.push(await ON_EACH_CHANNEL[step](samples, ...others.map((other) => other.channels[i]), ...settings));
  }
  return { fs: step === "resample" ? (x.fs * settings[0]) / settings[1] : x.fs, channels };
}
