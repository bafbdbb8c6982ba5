// An explorer on the site: joins the controls, the figure and the player to a recording.
import { button, element, setText } from "../../_notebook/static/dom.js";
import { buildControl } from "./controls.js";
import { FigureView } from "./figure.js";
import { fragmentFor, readFragment } from "./link.js";
import { Steering } from "./steering.js";
import { Soundtrack } from "./soundtrack.js";
/** @import { Setting } from "./grid.js" */
/** @import { Recording } from "./recording.js" */

/**
 * A line that screen readers read out when it changes.
 * @param {string} className
 * @param {Element} [parent]
 */
const announcer = (className, parent) => Object.assign(element("p", `dsp-caption ${className}`, parent), { ariaLive: "polite" });

/**
 * @param {Element} parent
 * @param {() => string} fragment
 * @param {(message: string) => void} say
 */
function linkButton(parent, fragment, say) {
  const box = Object.assign(element("input", "dsp-address"), { readOnly: true, hidden: true, ariaLabel: "Address of these settings" });
  button(parent, "Link", async () => {
    history.replaceState(history.state, "", fragment());
    Object.assign(box, { value: location.href, hidden: false });
    try {
      await navigator.clipboard.writeText(box.value);
      say("Copied. This address reopens the explorer as it is set now.");
    } catch {
      box.select();
      say("Copy this address to reopen the explorer as it is set now.");
    }
  }, "Link to these settings").classList.add("dsp-link");
  parent.after(box);
  return box;
}

/**
 * Returns a function that follows a link to this explorer.
 * @param {HTMLElement} root
 * @param {string} id What links call it.
 * @param {Recording} recording
 * @param {string} folder The address of its files.
 */
export function replay(root, id, recording, folder) {
  const { controls, start, presets } = recording.header;
  const body = /** @type {HTMLElement} */ (root.querySelector(".dsp-body"));
  const [message, snapNote] = [announcer("dsp-message"), announcer("dsp-snap-note")];
  /** @type {HTMLElement | undefined} */
  let address;
  /** @type {[control: number, index: number][]} */
  let noted = [];

  /** @param {string} text */
  function settle(text) {
    root.removeAttribute("aria-busy");
    setText(message, text);
  }

  const steering = new Steering(recording, {
    show(setting, state, snapped) {
      settle("");
      inputs.forEach((input, k) => input.show(setting[k]));
      for (const k of snapped) inputs[k].flash();
      const moves = snapped.map((k) => `${controls[k].label} moved to ${controls[k].texts[setting[k]]}`);
      // The note stays for as long as it is true, so that there is time to read it in a drag.
      if (moves.length) noted = snapped.map((k) => [k, setting[k]]);
      if (moves.length) setText(snapNote, `Nearest recorded setting: ${moves.join(", ")}.`);
      else if (noted.some(([k, index]) => setting[k] !== index)) setText(snapNote, "");
      if (address) address.hidden = true;
      figure.show(state, state.frames, state.pool);
      soundtrack.show(state.sounds, setting);
    },
    // The controls go back to what the picture shows, until the new one is here.
    wait(shown) {
      inputs.forEach((input, k) => input.show(shown[k]));
      root.setAttribute("aria-busy", "true");
    },
    fail: () => settle("That setting could not be loaded. Check the connection, and try again."),
  });

  body.replaceChildren();
  const box = element("div", "dsp-controls");
  const inputs = controls.map((control, k) => buildControl(control, box, {
    touch: () => steering.prepare([k]),
    drag: (index) => steering.drag(new Map([[k, index]])),
    step: (index) => steering.step(k, index),
  }));
  if (controls.length) {
    body.append(box);
    const actions = element("div", "dsp-actions", body);
    const buttons = element("div", "dsp-presets", actions);
    for (const [name, setting] of presets) button(buttons, name, () => steering.jump(setting));
    button(buttons, "Reset", () => steering.jump(start));
    address = linkButton(actions, () => fragmentFor(id, controls, steering.shown), (text) => setText(message, text));
    body.append(message);
  }
  /** @param {string} name */
  const position = (name) => controls.findIndex((control) => control.name === name);
  const figure = new FigureView(body, {
    describe: (name) => controls[position(name)],
    index: (name) => steering.shown[position(name)],
    set: (wanted) => steering.drag(new Map(Object.entries(wanted).map(([name, index]) => [position(name), index]))),
    step: (name, index) => steering.step(position(name), index),
  }, () => ({ name: root.dataset.name ?? "", settings: controls.map(({ label, texts }, k) => [label, texts[steering.shown[k]]]) }));
  const soundtrack = new Soundtrack(body, recording.header.soundtrack, folder, (/** @type {Setting} */ setting) => steering.jump(setting, steering.shown));
  if (controls.some((control) => control.kind === "numbers")) {
    const remark = element("p", "dsp-caption", body, "Typing numbers of your own needs Python: ");
    Object.assign(element("a", "", remark, "download this notebook"), { href: root.dataset.notebook, download: "" });
  }
  if (controls.length) body.append(snapNote);
  steering.jump(start);
  root.dataset.ready = "true";

  return async (/** @type {string} */ fragment) => {
    const link = readFragment(fragment, controls);
    const asked = link?.setting.map((index, k) => (link.exact[k] ? index : -1));
    if (!(await steering.jump(link?.setting ?? start, asked))) return;
    if (!asked) setText(message, "The link is damaged, so this is the starting setting.");
    else if (String(asked) !== String(steering.shown)) setText(message, "This is as near to the link's setting as the site can show.");
  };
}
