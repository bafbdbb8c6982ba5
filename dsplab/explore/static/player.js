// Play buttons, and the sound that is playing.
import { element, setText } from "../../_notebook/static/dom.js";
import { peakOf } from "./levels.js";
import { Playback, wakeSpeaker } from "./playback.js";
/** @import { Sound } from "./wire.js" */

/**
 * @typedef {object} Clip
 * @property {string} caption
 * @property {ArrayBuffer} [file] FLAC or WAV. Without it, the sound stops.
 * @property {boolean} [later] Another state has been shown meanwhile, and its clip comes next.
 */

const PLAY_EVENT = "dsplab-play";
const LONGEST_REST_MS = 250;

export class Player {
  /**
   * @param {Element} parent
   * @param {(name: string, pressed: boolean) => Promise<Clip>} fetchClip `pressed` is false when it only follows a move.
   */
  constructor(parent, fetchClip) {
    this.fetchClip = fetchClip;
    this.root = element("div", "dsp-sounds", parent);
    this.row = element("span", "dsp-sound-buttons", this.root);
    this.caption = element("span", "dsp-caption", this.root);
    this.caption.setAttribute("role", "status");
    /** @type {Map<string, HTMLButtonElement>} */
    this.buttons = new Map();
    /** @type {{ name: string, playback: Playback, stale: boolean, loading: boolean } | null} */
    this.playing = null;
    this.aboutState = "";
    this.aboutClip = "";
    /** @param {Event} event */
    this.yieldToOther = (event) => /** @type {CustomEvent} */ (event).detail !== this && this.stop();
    document.addEventListener(PLAY_EVENT, this.yieldToOther);
  }

  /**
   * A playing sound follows the controls.
   * @param {Sound[]} sounds
   * @param {string} [remark]
   */
  show(sounds, remark = "") {
    this.root.hidden = sounds.length === 0;
    const names = sounds.map(([name]) => name);
    if (names.join("\n") !== [...this.buttons.keys()].join("\n")) {
      this.row.replaceChildren();
      this.buttons = new Map(names.map((name) => [name, this.newButton(name)]));
    }
    for (const [name, obstacle] of sounds) {
      const button = this.buttons.get(name);
      if (button) button.disabled = Boolean(obstacle);
    }
    if (this.playing && this.buttons.get(this.playing.name)?.disabled !== false) this.stop();
    this.aboutState = [...new Set(sounds.map(([, obstacle]) => obstacle)), remark].filter(Boolean).join(" ");
    this.say(this.playing ? this.aboutClip : "");
    this.load(false);
  }

  /** @param {string} aboutClip */
  say(aboutClip) {
    this.aboutClip = aboutClip;
    setText(this.caption, `${this.aboutState} ${this.aboutState.includes(aboutClip) ? "" : aboutClip}`.trim());
  }

  /** @param {string} name */
  newButton(name) {
    const button = element("button", "dsp-play", this.row, name);
    button.type = "button";
    button.setAttribute("aria-label", `Play ${name}`);
    button.setAttribute("aria-pressed", String(this.playing?.name === name));
    button.addEventListener("click", () => (this.playing?.name === name ? this.stop() : this.play(name)));
    return button;
  }

  /** @param {string} name */
  play(name) {
    document.dispatchEvent(new CustomEvent(PLAY_EVENT, { detail: this }));
    this.stop();
    this.playing = { name, playback: new Playback(wakeSpeaker(), () => this.stop()), stale: false, loading: false };
    this.buttons.get(name)?.setAttribute("aria-pressed", "true");
    this.load(true);
  }

  stop() {
    if (!this.playing) return;
    this.playing.playback.stop();
    this.buttons.get(this.playing.name)?.setAttribute("aria-pressed", "false");
    this.playing = null;
  }

  /**
   * One request at a time: settings that pass by in the meantime are never computed.
   * @param {boolean} pressed
   */
  async load(pressed) {
    const { playing } = this;
    if (!playing) return;
    playing.stale = true;
    if (playing.loading) return;
    playing.loading = true;
    for (; playing.stale && playing === this.playing; pressed = false) {
      playing.stale = false;
      const began = performance.now();
      try {
        await this.deliver(playing, await this.fetchClip(playing.name, pressed));
      } catch (error) {
        const reason = error instanceof Error ? error.message : error;
        await this.deliver(playing, { caption: `The browser could not play this: ${reason}.` });
      }
      // Resting as long as that took leaves the kernel, or the page, half its time for drawing.
      const rest = Math.max(performance.now() - began, 1000 * playing.playback.backlog());
      if (playing.playback.voice) await new Promise((resolve) => setTimeout(resolve, Math.min(rest, LONGEST_REST_MS)));
    }
    playing.loading = false;
  }

  /**
   * @param {{ playback: Playback }} playing
   * @param {Clip} clip
   */
  async deliver(playing, { file, caption, later }) {
    if (playing !== this.playing || later) return;
    this.say(caption);
    if (!file) return this.stop();
    const buffer = await playing.playback.speaker.context.decodeAudioData(file);
    // The peaks between samples show at the loudspeaker's rate, and can pass full scale.
    const peak = await peakOf(Array.from({ length: buffer.numberOfChannels }, (_, i) => buffer.getChannelData(i)));
    if (playing === this.playing) playing.playback.play(buffer, 1 / Math.max(peak, 1));
  }

  dispose() {
    this.stop();
    document.removeEventListener(PLAY_EVENT, this.yieldToOther);
  }
}
