// Outside an editor, JupyterLab takes plain keys for itself: an arrow leaves the cell and X cuts it.
// Our controls keep those, and pass on Escape and combinations such as Ctrl+S.

/** @param {KeyboardEvent} event */
function keepKeys({ target, key, ctrlKey, metaKey, altKey, shiftKey }) {
  if (!(target instanceof Element) || !target.closest(".dsplab-explorer, .dsplab-still, .dsplab-exercise")) return;
  const combination = ctrlKey || metaKey || altKey;
  // Shift+Enter in a box would run the cell again, and so wipe what was typed.
  const passOn = key === "Enter" ? (combination || shiftKey) && !target.matches("input") : combination || key === "Escape";
  target.toggleAttribute("data-lm-suppress-shortcuts", !passOn);
}

// Every widget runs its own copy of this module, and one listener serves them all.
/** @type {Window & { dsplabKeepKeys?: typeof keepKeys }} */
const page = window;
page.addEventListener("keydown", page.dsplabKeepKeys ??= keepKeys, true);
