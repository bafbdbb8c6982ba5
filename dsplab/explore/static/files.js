// The anywidget entry point of files.py.
import { element, setText } from "../../_notebook/static/dom.js";
import "../../_notebook/static/keys.js";
/** @import { Model } from "../../_notebook/static/widget.js" */

/** @typedef {{ _status: string, _most_bytes: number, _labels?: string[] }} Traits */
/** @typedef {Model<Traits, { ticket: number, name: string }>} FilesModel */

const PIECE_BYTES = 4e6; // Jupyter drops the connection on a message over 10 MB
const LOAD_OPTIONS = ["fs", "column", "time_unit", "decimal"];

/**
 * @param {FilesModel} model
 * @param {HTMLElement} row
 * @param {HTMLElement} status
 */
function uploader(model, row, status) {
  const input = Object.assign(element("input", "", element("label", "", row, "Your file ")), { type: "file" });
  const boxes = LOAD_OPTIONS.map((name) => Object.assign(
    element("input", "", element("label", "", row, `${name} `)),
    { type: "text", size: 7, placeholder: "if asked" },
  ));
  /** @type {(() => void) | undefined} */
  let acknowledge;
  model.on("msg:custom", () => acknowledge?.());

  async function send() {
    const file = input.files?.[0];
    if (!file) return;
    if (file.size > model.get("_most_bytes")) {
      return setText(status, `${file.name} is over the limit of ${model.get("_most_bytes") / 1e6} MB.`);
    }
    const options = Object.fromEntries(LOAD_OPTIONS.map((name, i) => [name, boxes[i].value]));
    for (let offset = 0, last = false; !last; offset += PIECE_BYTES) {
      setText(status, `Reading… ${Math.round(100 * offset / (file.size || 1))}%`);
      last = offset + PIECE_BYTES >= file.size;
      const piece = await file.slice(offset, offset + PIECE_BYTES).arrayBuffer();
      await new Promise((resolve) => {
        acknowledge = () => resolve(null);
        model.send({ name: file.name, offset, last, options }, undefined, [piece]);
      });
    }
    setText(status, model.get("_status"));
  }
  let queue = Promise.resolve();
  row.addEventListener("change", () => {
    queue = queue.then(send).catch((error) => setText(status, `Choose the file again: ${error.message}`));
  });
  // JupyterLab cancels what Enter would do in a text box; leaving it commits the text.
  for (const box of boxes) {
    box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      box.blur();
      box.focus();
    });
  }
}

/**
 * @param {FilesModel} model
 * @param {HTMLElement} row
 */
function buttons(model, row) {
  const tickets = new Set();
  for (const label of model.get("_labels") ?? []) {
    element("button", "", row, label).addEventListener("click", () => {
      const ticket = Math.random();
      tickets.add(ticket);
      model.send({ label, ticket });
    });
  }
  model.on("msg:custom", ({ ticket, name }, buffers) => {
    if (!tickets.delete(ticket)) return;
    const href = URL.createObjectURL(new Blob(buffers));
    Object.assign(element("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

/** @param {{ model: FilesModel, el: HTMLElement }} widget */
function render({ model, el }) {
  const root = element("div", "dsplab-still", el);
  const row = element("div", "dsp-files", root);
  const status = element("p", "dsp-note", root, model.get("_status"));
  status.setAttribute("role", "status");
  model.on("change:_status", () => setText(status, model.get("_status")));
  (model.get("_labels") ? buttons : uploader)(model, row, status);
}

export default { render };
