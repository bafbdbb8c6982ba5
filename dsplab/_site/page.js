// Whatever scrolls sideways must be reachable by keyboard.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  for (const node of document.querySelectorAll(".bd-article :is(pre, div.math, mjx-container, .output)")) {
    if (node.scrollWidth > node.clientWidth + 1) node.tabIndex = 0;
  }
});

// Search results fetch an excerpt of each page, which a page opened from disk may not do.
document.addEventListener("DOMContentLoaded", () => {
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
});
