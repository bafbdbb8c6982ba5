// Keeps the reader's place while outputs above it change height. Not every browser anchors its scroll.
const SETTLE_MS = 3000;

/**
 * @param {any} notebook
 * @returns {() => void} Lets go, once the last outputs have had time to draw.
 */
export function holdPlace(notebook) {
  /** @type {HTMLElement} */
  const scroller = notebook.outerNode;
  /** @type {HTMLElement[]} */
  const cells = notebook.widgets.map((/** @type {any} */ cell) => cell.node);
  const offsetOf = (/** @type {HTMLElement} */ cell) => cell.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
  /** @type {HTMLElement | undefined} */
  let anchor;
  let depth = 0; // of the anchor in the whole notebook, which scrolling leaves as it is

  function choose() {
    const inView = cells.filter((cell) => cell.isConnected && offsetOf(cell) + cell.offsetHeight > 0);
    // Text keeps its height, and is what the reader is reading.
    const text = inView.find((cell) => cell.matches(".jp-MarkdownCell") && offsetOf(cell) < scroller.clientHeight);
    anchor = scroller.scrollTop > 0 ? text ?? inView[0] : undefined;
    depth = anchor ? offsetOf(anchor) + scroller.scrollTop : 0;
  }

  function follow() {
    if (!scroller.clientHeight) return; // in a hidden tab
    const grown = anchor?.isConnected ? offsetOf(anchor) + scroller.scrollTop - depth : 0;
    if (Math.abs(grown) >= 1) scroller.scrollTop += grown;
    choose();
  }

  const observer = new ResizeObserver(follow);
  for (const cell of cells) observer.observe(cell);
  scroller.addEventListener("scroll", follow);
  scroller.style.overflowAnchor = "none";
  choose();
  return () => setTimeout(() => {
    observer.disconnect();
    scroller.removeEventListener("scroll", follow);
    scroller.style.overflowAnchor = "";
  }, SETTLE_MS);
}
