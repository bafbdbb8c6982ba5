// The anywidget entry point: joins the figure and the player to the kernel.
import "../../_notebook/static/keys.js";
import { FigureView } from "./figure.js";
import { Player } from "./player.js";
/** @import { Model } from "../../_notebook/static/widget.js" */
/** @import { About } from "./figure.js" */
/** @import { Clip } from "./player.js" */
/** @import { Frames, Indices, Scene, Slider } from "./wire.js" */

/**
 * The traits of _Canvas in _live.py.
 * @typedef {object} Traits
 * @property {{ error: string } | Scene & { pool: DataView, indices: Indices, settings: About["settings"] }} state
 * @property {string} name
 * @property {Frames[]} frames
 * @property {Record<string, Slider>} sliders
 * @property {{ indices: Indices, at: number }} dragged
 */

const KERNEL_PATIENCE_MS = 30000;

/**
 * ipywidgets leaves its sliders and play buttons without a name for screen readers.
 * @param {Element} root
 */
function nameControls(root) {
  for (const handle of root.querySelectorAll(".noUi-handle")) {
    handle.ariaLabel = handle.closest(".widget-slider")?.querySelector(".widget-label")?.textContent ?? null;
  }
  // A readout accepts only a label typed exactly, so it is not worth a stop on the way by Tab.
  for (const readout of root.querySelectorAll(".widget-readout")) readout.setAttribute("contenteditable", "false");
  for (const player of root.querySelectorAll(".widget-play")) {
    player.querySelectorAll("button").forEach((button, i) => { button.ariaLabel = ["Play or pause", "Stop", "Repeat"][i]; });
  }
}

/** @param {{ model: Model<Traits, { ticket: number, caption: string }>, el: HTMLElement }} widget */
function render({ model, el }) {
  /** @type {Indices} */
  let indices = {};
  /** @type {About["settings"]} */
  let settings = [];
  const figure = new FigureView(el, {
    describe: (name) => model.get("sliders")[name],
    index: (name) => indices[name],
    set(wanted) {
      if (Object.entries(wanted).every(([name, index]) => indices[name] === index)) return;
      Object.assign(indices, wanted);
      model.set("dragged", { indices: wanted, at: performance.now() });
      model.save_changes();
    },
  }, () => ({ name: model.get("name"), settings }));

  /** @type {Map<number, (clip: Clip) => void>} */
  const waiting = new Map();
  const player = new Player(el, (sound) => new Promise((resolve) => {
    const ticket = Math.random();
    waiting.set(ticket, resolve);
    setTimeout(resolve, KERNEL_PATIENCE_MS, { caption: "The kernel did not answer; run the cell again." });
    model.send({ sound, ticket });
  }));
  model.on("msg:custom", ({ ticket, caption }, buffers) => {
    const resolve = waiting.get(ticket);
    if (!resolve) return;
    waiting.delete(ticket);
    if (buffers?.length) new Blob(buffers).arrayBuffer().then((file) => resolve({ caption, file }));
    else resolve({ caption });
  });

  function update() {
    const state = model.get("state");
    if ("error" in state) {
      figure.fail(state.error);
      player.stop();
    } else {
      const { buffer, byteOffset, byteLength } = state.pool;
      indices = { ...state.indices };
      settings = state.settings;
      figure.show(state, model.get("frames"), new Int16Array(buffer.slice(byteOffset, byteOffset + byteLength)));
      player.show(state.sounds);
    }
  }
  model.on("change:state", update);
  update();
  const onceShown = new ResizeObserver(() => nameControls(el.closest(".dsplab-explorer") ?? el));
  onceShown.observe(el);
  return () => {
    onceShown.disconnect();
    figure.dispose();
    player.dispose();
  };
}

export default { render };
