// Whatever scrolls sideways must say so, and be reachable by keyboard.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const observer = new ResizeObserver((entries) => requestAnimationFrame(() => {
    for (const { target } of entries) {
      const inline = target.matches("mjx-container:not([display])");
      const needed = inline ? target.firstChild.offsetWidth : target.scrollWidth;
      const scrolls = needed > target.clientWidth + 2 && (inline || getComputedStyle(target).overflowX !== "visible");
      if (scrolls) target.tabIndex = 0;
      target.classList.toggle("dsp-sideways", scrolls);
    }
  }));
  const candidates = ".bd-article :is(pre, div.math, mjx-container, .output, .pst-scrollable-table-container)";
  for (const node of document.querySelectorAll(candidates)) observer.observe(node);
});

// Search results fetch an excerpt of each page, which a page opened from disk may not do.
document.addEventListener("DOMContentLoaded", () => {
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
});
