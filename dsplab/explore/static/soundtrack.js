// An explorer's sounds on the site. _soundtrack.py is the other end.
import { playable, sharedGain, wav } from "./levels.js";
import { Player } from "./player.js";
import { follow, sourcesOf } from "./recipe.js";
import { loadSource } from "./sources.js";
/** @import { Playable } from "./levels.js" */
/** @import { Clip } from "./player.js" */
/** @import { Recipe } from "./recipe.js" */
/** @import { Source } from "./sources.js" */

/** @typedef {number[]} Setting Each control's index among all the values that it has in JupyterLab. */
/** @typedef {[name: string, obstacle: string, recipe?: Recipe][]} StateSounds What Soundtrack.add returned. */

/**
 * What Soundtrack.finish returned.
 * @typedef {object} Track
 * @property {Record<number, Source | { muted: string }>} sources Those that are stored.
 * @property {[name: string, settings: Setting[]][]} recorded Where each sound can be heard, unless that is everywhere.
 * @property {number[]} spans For each control, the change of index that counts as a distance of 1.
 * @property {boolean} audible Whether any state has a sound.
 */

const UNRECORDED = "Play moves to the nearest recorded setting.";

/**
 * @param {Setting[]} settings
 * @param {Setting} from
 * @param {number[]} spans Below 1 for a choice, whose values are all equally far apart.
 * @returns {Setting | undefined}
 */
export function nearestSetting(settings, from, spans) {
  const distances = settings.map((to) =>
    spans.reduce((sum, span, i) => sum + Math.min(Math.abs(to[i] - from[i]), Math.ceil(span)) / span, 0));
  return settings[distances.indexOf(distances.reduce((least, each) => Math.min(least, each), Infinity))];
}

export class Soundtrack {
  /**
   * @param {Element} parent
   * @param {Track} track
   * @param {string} folder The address of the explorer's files, with its last slash.
   * @param {(setting: Setting) => unknown} goTo Moves the controls to a stored state, and settles once that is shown or has failed to load.
   */
  constructor(parent, track, folder, goTo) {
    this.track = track;
    this.folder = folder;
    this.goTo = goTo;
    this.player = new Player(parent, (name, pressed) => this.clip(name, pressed));
    if (track.audible) this.player.root.dataset.heard = track.recorded.length ? "at some settings" : "everywhere";
    /** @type {Map<string, Recipe>} The present state's sounds whose sources are all stored. */
    this.recipes = new Map();
    /** @type {Map<string, Playable>} The sounds that were made last, by recipe. */
    this.made = new Map();
    /** @type {Setting} */
    this.setting = [];
  }

  /**
   * @param {StateSounds} sounds
   * @param {Setting} setting
   */
  show(sounds, setting) {
    this.setting = setting;
    this.recipes = new Map();
    let remark = "";
    /** @type {[string, string][]} */
    const buttons = sounds.map(([name, obstacle, recipe]) => {
      if (recipe === undefined) return [name, obstacle];
      const sources = sourcesOf(recipe).map((number) => this.track.sources[number]);
      if (sources[0] && "muted" in sources[0]) return [name, `Muted: ${sources[0].muted}.`];
      if (sources.every(Boolean)) this.recipes.set(name, recipe);
      else remark = UNRECORDED;
      return [name, ""];
    });
    this.player.show(buttons, remark);
  }

  /**
   * @param {string} name
   * @param {boolean} pressed
   * @returns {Promise<Clip>}
   */
  async clip(name, pressed) {
    const { recipes } = this;
    if (!recipes.has(name)) return pressed ? this.moveToRecording(name) : { caption: "" };
    // Every sound is made, since the loudest sets the gain of all.
    const made = new Map();
    for (const recipe of recipes.values()) {
      const key = JSON.stringify(recipe);
      made.set(key, this.made.get(key) ?? (await playable(await follow(recipe, (number) => this.load(number)))));
    }
    this.made = made;
    const sound = made.get(JSON.stringify(recipes.get(name)));
    if ("muted" in sound) return { caption: `Muted: ${sound.muted}.` };
    const { gain, caption } = sharedGain([...made.values()]);
    return { file: await wav(sound, gain), caption };
  }

  /** @param {number} number */
  load(number) {
    return loadSource(this.folder, /** @type {Source} */ (this.track.sources[number]));
  }

  /**
   * @param {string} name
   * @returns {Promise<Clip>}
   */
  async moveToRecording(name) {
    const settings = this.track.recorded.find(([each]) => each === name)?.[1] ?? [];
    const nearest = nearestSetting(settings, this.setting, this.track.spans);
    if (!nearest) return { caption: "Muted: it has no sound at any recorded setting." };
    await this.goTo(nearest);
    return { caption: "", later: this.recipes.has(name) };
  }
}
