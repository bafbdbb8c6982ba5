document.addEventListener("DOMContentLoaded", () => {
  for (const slot of document.querySelectorAll("[data-rules]")) answerBox(slot, JSON.parse(slot.dataset.rules));
});
