// Mends what the theme leaves undone on every page.

/** @type {Window & { MathJax?: { startup?: { promise: Promise<void> } } }} */
const page = window;

// Whatever scrolls sideways must say so, and be reachable by keyboard.
window.addEventListener("load", async () => {
  await page.MathJax?.startup?.promise;
  const observer = new ResizeObserver((entries) => requestAnimationFrame(() => {
    for (const { target } of entries) {
      const inline = target.matches("mjx-container:not([display])");
      const needed = inline ? /** @type {HTMLElement} */ (target.firstChild).offsetWidth : target.scrollWidth;
      const scrolls = needed > target.clientWidth + 2 && (inline || getComputedStyle(target).overflowX !== "visible");
      if (scrolls) target.setAttribute("tabindex", "0");
      target.classList.toggle("dsp-sideways", scrolls);
    }
  }));
  const candidates = ".bd-article :is(pre, div.math, mjx-container, .output, .pst-scrollable-table-container)";
  for (const node of document.querySelectorAll(candidates)) observer.observe(node);
});

/* global DOCUMENTATION_OPTIONS */
// Search results fetch an excerpt of each page, which a page opened from disk may not do.
document.addEventListener("DOMContentLoaded", () => {
  // @ts-expect-error Sphinx declares it with const, so it is not a property of the window.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
});
