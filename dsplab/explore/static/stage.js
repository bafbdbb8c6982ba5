// An explorer across the whole screen, as large as it fits.
//
// The explorer is lifted over the page and scaled by a transform, which enlarges type, lines and
// controls alike, ipywidgets' too. The browser's own full screen only takes its bars away, so all
// else works where there is none.

/** The room that the layouts need, as explorer.css sets them out. The earlier one wins a near tie. */
const LAYOUTS = [{ name: "stacked", width: 774 }, { name: "beside", width: 970 }, { name: "tight", width: 774 }];
const NEAR_TIE = 1.08;

/**
 * The largest scale from 1 to `most` that fits, to about a hundredth; 0 if none does.
 * @param {(scale: number) => boolean} fits
 * @param {number} most
 */
export function largestScale(fits, most) {
  if (most < 1 || !fits(1)) return 0;
  if (fits(most)) return most;
  let [low, high] = [1, most];
  while (high > 1.01 * low) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * Takes all but `root` out of reach of the keyboard and of screen readers; returns what it took.
 * @param {HTMLElement} root
 */
function isolate(root) {
  const others = [];
  for (let node = root; node.parentElement && node !== document.body; node = node.parentElement) {
    for (const other of node.parentElement.children) {
      if (other !== node && other instanceof HTMLElement && !other.inert) others.push(other);
    }
  }
  for (const other of others) other.inert = true;
  return others;
}

export class Stage {
  /**
   * @param {HTMLElement} root
   * @param {Element} panels
   * @param {{ reflow: () => void, closed: () => void }} figure Told of each new width, and of the end.
   */
  constructor(root, panels, figure) {
    this.root = root;
    this.figure = figure;
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    // The page keeps its length, and so its place.
    this.gap = /** @type {HTMLElement} */ (root.parentElement);
    this.gapStyle = this.gap.style.minHeight;
    this.gap.style.minHeight = `${this.gap.offsetHeight}px`;
    this.others = isolate(root);
    // With a tabindex, a click on the background keeps the focus from JupyterLab's cell.
    this.attributes = { role: "dialog", "aria-modal": "true", "aria-label": "Full screen", tabindex: "-1", popover: "manual" };
    for (const [name, value] of Object.entries(this.attributes)) root.setAttribute(name, value);
    root.classList.add("dsp-presenting");
    document.documentElement.classList.add("dsp-behind-stage");
    root.showPopover?.(); // escapes the boxes in which JupyterLab confines even fixed elements
    this.fit();

    window.addEventListener("resize", () => this.fit(), { signal });
    window.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopImmediatePropagation();
      this.close();
    }, { capture: true, signal });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.close(), { signal });
    // A longer legend or note may need room. It is not given back, or the figure would pulse in a drag.
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => signal.aborted || !this.overflows() || this.shrink()));
    for (const part of [panels, ...root.children]) this.observer.observe(part);

    this.ownsScreen = false;
    if (document.fullscreenEnabled && !document.fullscreenElement) this.takeScreen();
  }

  async takeScreen() {
    try {
      await document.documentElement.requestFullscreen();
    } catch {
      return; // refused, so the window will do
    }
    if (this.listeners.signal.aborted) return document.exitFullscreen();
    this.ownsScreen = true;
    // The page has joined the top layer, above us.
    const focused = document.activeElement;
    this.root.hidePopover?.();
    this.root.showPopover?.();
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    this.fit();
  }

  overflows() {
    return this.root.scrollHeight > this.root.clientHeight + 1;
  }

  /**
   * @param {string} layout
   * @param {number} scale
   */
  arrange(layout, scale) {
    this.root.dataset.layout = layout;
    this.root.style.setProperty("--dsp-scale", String(scale));
    this.figure.reflow();
  }

  /** @param {typeof LAYOUTS[number]} layout */
  scaleFor({ name, width }) {
    return largestScale((trial) => { this.arrange(name, trial); return !this.overflows(); }, innerWidth / width);
  }

  /** Keeps the layout if it can, since a control may be under the pointer. */
  shrink() {
    const layout = LAYOUTS.find(({ name }) => name === this.root.dataset.layout);
    if (!layout) return;
    const scale = this.scaleFor(layout);
    if (scale) this.arrange(layout.name, scale);
    else this.fit();
  }

  /** If nothing fits, as on a phone, the explorer keeps its size and scrolls. */
  fit() {
    let best = { name: "scrolling", scale: 0 };
    for (const layout of LAYOUTS) {
      const scale = this.scaleFor(layout);
      if (scale > NEAR_TIE * best.scale) best = { name: layout.name, scale };
    }
    this.arrange(best.name, best.scale || 1);
  }

  close() {
    const { root } = this;
    this.listeners.abort();
    this.observer.disconnect();
    for (const name of [...Object.keys(this.attributes), "data-layout"]) root.removeAttribute(name);
    root.classList.remove("dsp-presenting");
    root.style.removeProperty("--dsp-scale");
    document.documentElement.classList.remove("dsp-behind-stage");
    for (const other of this.others) other.inert = false;
    this.figure.closed();
    this.gap.style.minHeight = this.gapStyle;
    if (this.ownsScreen && document.fullscreenElement) document.exitFullscreen();
  }
}
