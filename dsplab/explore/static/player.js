// Play buttons, and the clip that is playing.
import { element, setText } from "../../_notebook/static/dom.js";
/** @import { Sound } from "./wire.js" */

/** @typedef {{ url?: string | null, caption: string }} Clip Without a url if there is nothing to play. */

const PLAY_EVENT = "dsplab-play";

export class Player {
  /**
   * @param {Element} parent
   * @param {(name: string) => Promise<Clip>} fetchClip
   */
  constructor(parent, fetchClip) {
    this.fetchClip = fetchClip;
    this.root = element("div", "dsp-sounds", parent);
    this.row = element("span", "dsp-sound-buttons", this.root);
    this.caption = element("span", "dsp-caption", this.root);
    this.caption.setAttribute("role", "status");
    this.audio = element("audio", "", this.root);
    this.audio.addEventListener("ended", () => this.stop());
    /** @type {Map<string, HTMLButtonElement>} */
    this.buttons = new Map();
    /** @type {string | null} */
    this.playing = null;
    this.url = "";
    /** @param {Event} event */
    this.yieldToOther = (event) => /** @type {CustomEvent} */ (event).detail !== this && this.stop();
    document.addEventListener(PLAY_EVENT, this.yieldToOther);
  }

  /**
   * A playing clip follows the controls.
   * @param {Sound[]} sounds
   */
  show(sounds) {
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
    setText(this.caption, [...new Set(sounds.map(([, obstacle]) => obstacle).filter(Boolean))].join(" "));
    if (this.playing === null) return;
    if (this.buttons.get(this.playing)?.disabled === false) this.load();
    else this.stop();
  }

  /** @param {string} name */
  newButton(name) {
    const button = element("button", "dsp-play", this.row, name);
    button.type = "button";
    button.ariaLabel = `Play ${name}`;
    button.ariaPressed = "false";
    button.addEventListener("click", () => (this.playing === name ? this.stop() : this.play(name)));
    return button;
  }

  /** @param {string | null} name */
  mark(name) {
    this.playing = name;
    for (const [each, button] of this.buttons) button.ariaPressed = String(each === name);
  }

  /** @param {string} name */
  play(name) {
    document.dispatchEvent(new CustomEvent(PLAY_EVENT, { detail: this }));
    this.audio.pause();
    this.mark(name);
    this.load();
  }

  stop() {
    this.audio.pause();
    this.mark(null);
  }

  // One request at a time: settings that pass by in the meantime are never computed.
  async load() {
    this.stale = true;
    if (this.loading) return;
    this.loading = true;
    while (this.stale && this.playing !== null) {
      this.stale = false;
      /** @type {string} */
      const name = this.playing;
      const { url, caption } = await this.fetchClip(name);
      if (name !== this.playing) {
        if (url) URL.revokeObjectURL(url);
        continue;
      }
      if (caption) setText(this.caption, caption);
      if (url) this.swap(url);
      else this.stop();
    }
    this.loading = false;
  }

  /** @param {string} url */
  swap(url) {
    const position = this.audio.paused ? 0 : this.audio.currentTime;
    if (url !== this.url) {
      if (this.url) URL.revokeObjectURL(this.url);
      this.audio.src = this.url = url;
    }
    this.audio.currentTime = position;
    this.audio.play().catch((error) => {
      if (error.name === "AbortError") return; // a newer clip took over
      setText(this.caption, `The browser could not play this: ${error.message}`);
      this.stop();
    });
  }

  dispose() {
    this.stop();
    if (this.url) URL.revokeObjectURL(this.url);
    document.removeEventListener(PLAY_EVENT, this.yieldToOther);
  }
}
