// The site's entry point for exercises.
import { answerBox } from "./answer.js";

document.addEventListener("DOMContentLoaded", () => {
  for (const slot of document.querySelectorAll("[data-rules]")) {
    answerBox(slot, JSON.parse(/** @type {string} */ (slot.getAttribute("data-rules"))));
  }
});
