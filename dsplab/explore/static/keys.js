// Outside an editor, JupyterLab takes plain keys for itself: an arrow leaves the cell and X cuts it.
// Our controls keep those, and pass on Escape and combinations such as Ctrl+S.
window.dsplabKeepKeys ??= ({ target, key, ctrlKey, metaKey, altKey, shiftKey }) => {
  if (!target.closest?.(".dsplab-explorer, .dsplab-still, .dsplab-exercise")) return;
  const combination = ctrlKey || metaKey || altKey;
  // Shift+Enter in a box would run the cell again, and so wipe what was typed.
  const passOn = key === "Enter" ? (combination || shiftKey) && !target.matches("input") : combination || key === "Escape";
  target.toggleAttribute("data-lm-suppress-shortcuts", !passOn);
};
window.addEventListener("keydown", window.dsplabKeepKeys, true);
