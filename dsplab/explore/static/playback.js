// One sound on its way to the loudspeaker, whose samples can be replaced as it plays.

/** Changes are scheduled this far ahead, in seconds: one that came late would jump, and click. */
const LEAD = 0.05;
const FADE = 0.03;

/** @typedef {{ context: BaseAudioContext, quietAt: number }} Speaker Whatever played last has faded out by `quietAt`. */

const SPEAKER = Symbol.for("dsplab.speaker");

/**
 * The page's one speaker: in JupyterLab, each widget has its own copy of this module.
 * Call it inside a click, or Safari keeps it silent.
 * @returns {Speaker}
 */
export function wakeSpeaker() {
  const page = /** @type {{ [SPEAKER]?: Speaker & { context: AudioContext } }} */ (globalThis);
  const speaker = (page[SPEAKER] ??= { context: new AudioContext(), quietAt: 0 });
  // Otherwise an iPhone's ringer switch would silence it.
  if ("audioSession" in navigator) Object.assign(/** @type {object} */ (navigator.audioSession), { type: "playback" });
  speaker.context.resume();
  return speaker;
}

/**
 * @param {AudioParam} gain
 * @param {number} from
 * @param {number} to
 * @param {number} when
 */
function fade(gain, from, to, when) {
  gain.setValueAtTime(from, when);
  gain.linearRampToValueAtTime(to, when + FADE);
}

export class Playback {
  /**
   * @param {Speaker} speaker
   * @param {() => void} onEnd Called when the sound has played to its end.
   */
  constructor(speaker, onEnd) {
    this.speaker = speaker;
    this.onEnd = onEnd;
    this.output = new GainNode(speaker.context);
    this.output.connect(speaker.context.destination);
    /** @type {{ source: AudioBufferSourceNode, volume: GainNode, level: number } | null} */
    this.voice = null;
    this.began = 0;
    this.fadedAt = 0;
  }

  /**
   * The next moment at which something can be changed, on a whole frame.
   * @param {number} earliest
   */
  soon(earliest) {
    const { currentTime, sampleRate } = this.speaker.context;
    return Math.ceil(Math.max(currentTime + LEAD, earliest) * sampleRate) / sampleRate;
  }

  /** How many seconds the crossfades that are waiting will hold up another. */
  backlog() {
    return Math.max(this.fadedAt - this.soon(0), 0);
  }

  /**
   * Starts a buffer, or crossfades to it at the same position. Crossfades are straight and
   * never overlap, so the gains add up to 1 and the sum is no louder than its louder part.
   * @param {AudioBuffer} buffer
   * @param {number} level
   */
  play(buffer, level) {
    const { context, quietAt } = this.speaker, old = this.voice;
    const source = new AudioBufferSourceNode(context, { buffer }), volume = new GainNode(context, { gain: old ? 0 : level });
    source.connect(volume).connect(this.output);
    const when = this.soon(Math.max(quietAt, this.fadedAt));
    if (old) {
      fade(volume.gain, 0, level, when);
      fade(old.volume.gain, old.level, 0, when);
      old.source.stop(when + FADE);
      this.fadedAt = when + FADE;
    } else {
      this.began = this.fadedAt = when;
    }
    source.start(when, Math.min(when - this.began, buffer.duration));
    source.addEventListener("ended", () => this.voice?.source === source && this.onEnd());
    this.voice = { source, volume, level };
  }

  stop() {
    if (!this.voice) return this.output.disconnect();
    const when = this.soon(0);
    fade(this.output.gain, 1, 0, when);
    this.voice.source.stop(when + FADE);
    this.speaker.quietAt = Math.max(this.speaker.quietAt, when + FADE);
    this.voice = null;
  }
}
