// The site's entry point: loads each explorer as the reader comes near it, or follows a link to it.
import { element } from "../../_notebook/static/dom.js";
import { leadsTo } from "./link.js";
import { dsplabLoaded, loadPiece } from "./pieces.js";
import { Recording } from "./recording.js";
import { replay } from "./replay.js";

/** @type {Window & { MathJax?: { startup?: { promise: Promise<void> } } }} */
const page = Object.assign(window, { dsplabLoaded });
const pageLoaded = new Promise((resolve) => window.addEventListener("load", resolve));

/**
 * @param {HTMLElement} root
 * @param {string} id
 */
async function open(root, id) {
  const source = root.dataset.states ?? "";
  const folder = source.replace(/[^/]*$/, "");
  const first = await loadPiece(source).catch(() => undefined);
  if (first) return replay(root, id, new Recording(first, (file) => loadPiece(folder + file)), folder);
  element("p", "dsp-caption", root, "The controls could not be loaded, so this is a still picture.");
}

/**
 * @param {HTMLElement} root
 * @param {number} place
 * @param {HTMLElement[]} roots
 */
function explorerAt(root, place, roots) {
  const { name = "" } = root.dataset;
  const namesakes = roots.slice(0, place).filter((other) => other.dataset.name === name).length;
  const id = namesakes ? `${name}-${namesakes + 1}` : name;
  /** @type {ReturnType<typeof open> | undefined} */
  let opening;
  return { root, id, load: () => (opening ??= open(root, id)) };
}

/** @param {ReturnType<typeof explorerAt>[]} explorers */
async function followLink(explorers) {
  const fragment = location.hash;
  const place = explorers.findIndex(({ id }) => leadsTo(fragment, id));
  if (place < 0) return;
  const { root, load } = explorers[place];
  const reveal = () => root.scrollIntoView({ behavior: "instant" });
  reveal();
  await (await load())?.(fragment);
  // What stands above it changes height as it loads.
  await Promise.all([pageLoaded, ...explorers.slice(0, place).map((above) => above.load())]);
  await page.MathJax?.startup?.promise;
  reveal();
}

document.addEventListener("DOMContentLoaded", () => {
  const explorers = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-states]"))].map(explorerAt);
  for (const { root, load } of explorers) {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      load();
    }, { rootMargin: "1200px" });
    observer.observe(root);
  }
  followLink(explorers);
  window.addEventListener("hashchange", () => followLink(explorers));
});
