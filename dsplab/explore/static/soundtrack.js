// An explorer's sounds on the site. _soundtrack.py is the other end.
import { Player } from "./player.js";
/** @import { Sound } from "./wire.js" */

/** @typedef {number[]} Setting Each control's index among all the values that it has in JupyterLab. */
/** @typedef {Sound[]} StateSounds What Soundtrack.add returned. */
/** @typedef {{ clips: [Setting, Record<string, { file: string | null, caption: string }>][] }} Track What Soundtrack.finish returned. */

export class Soundtrack {
  /**
   * @param {Element} parent
   * @param {Track} track
   * @param {string} folder The address of the explorer's files, with its last slash.
   * @param {(setting: Setting) => unknown} goTo Moves the controls to a stored state, which is then shown, at once or later.
   */
  constructor(parent, track, folder, goTo) {
    this.track = track;
    this.goTo = goTo;
    this.player = new Player(parent, async (name) => {
      const { file, caption } = this.clips?.[name] ?? { caption: "" };
      return { url: file && folder + file, caption };
    });
  }

  /**
   * @param {StateSounds} sounds
   * @param {Setting} setting
   */
  show(sounds, setting) {
    this.clips = this.track.clips.find(([at]) => String(at) === String(setting))?.[1];
    const unrecorded = "Here, sound is recorded for the preset buttons and Reset; the notebook plays any setting.";
    this.player.show(sounds.map(([name, muted]) => [name, muted || (this.clips ? "" : unrecorded)]));
  }
}
