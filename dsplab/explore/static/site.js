// The site's entry point: loads each explorer's recording as the reader comes near it.
import { element } from "../../_notebook/static/dom.js";
import { unpack } from "./recording.js";
import { replay } from "./replay.js";

/** @typedef {HTMLScriptElement & { receive: (base64: string) => void }} StatesScript */

/**
 * A script element, unlike fetch, also loads from file://.
 * @param {HTMLElement} root
 */
function loadStates(root) {
  const fail = () => element("p", "dsp-caption", root, "The controls could not be loaded, so this is a still picture.");
  /** @param {string} base64 */
  const receive = (base64) => unpack(base64).then((data) => replay(root, data), fail);
  document.head.append(Object.assign(element("script"), { src: root.dataset.states, onerror: fail, receive }));
}

/** @type {(script: StatesScript, base64: string) => void} */
const dsplabLoaded = (script, base64) => script.receive(base64);
Object.assign(window, { dsplabLoaded });

document.addEventListener("DOMContentLoaded", () => {
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      loadStates(/** @type {HTMLElement} */ (target));
    }
  }, { rootMargin: "1200px" });
  document.querySelectorAll("[data-states]").forEach((root) => observer.observe(root));
});
