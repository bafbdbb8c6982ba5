// What happens to one notebook as it opens.
/** @import { Notice } from "./notice.js" */
/** @import { Output } from "./views.js" */
import { execute, matches, wording } from "./cells.js";
import { holdPlace } from "./place.js";
import { parked, parkedId, revived } from "./views.js";

/**
 * @typedef {{ code: string[], newer: string | null }} Edition What server.py says of the notebook.
 * @typedef {object} Host
 * @property {() => Promise<Edition>} edition
 * @property {() => Notice} newNotice
 * @property {(cells: any[]) => void} runCells
 * @property {(name: string) => void} openBeside
 */

const WAITING = "Cells that you wrote or changed have not run, and later cells need them.";
const OUTDATED = "Cells that differ from the new edition have not run, and later cells need them.";
const RESTARTED = "The kernel has restarted, so the explorers are still pictures.";

/** A restored tab in the background waits its turn. @param {HTMLElement} node */
function onceSeen(node) {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      resolve(undefined);
    });
    observer.observe(node);
  });
}

/** JupyterLab writes the kernel's version into each notebook that it opens. That is nothing to save. @param {any} model */
function ignoreKernelMetadata(model) {
  let wasClean = !model.dirty;
  model.stateChanged.connect((/** @type {unknown} */ _, /** @type {any} */ { name }) => {
    if (name === "dirty") queueMicrotask(() => { wasClean = !model.dirty; });
  });
  model.metadataChanged.connect((/** @type {unknown} */ _, /** @type {any} */ { key, oldValue, newValue }) => {
    const byTheKernel = key === "language_info" || (key === "kernelspec" && oldValue?.name === newValue?.name);
    if (byTheKernel && wasClean) queueMicrotask(() => { model.dirty = false; wasClean = true; });
  });
}

export class Opening {
  /**
   * @param {any} panel
   * @param {Host} host
   */
  constructor(panel, host) {
    this.panel = panel;
    this.host = host;
    this.model = panel.context.model;
    this.notice = host.newNotice();
    this.readersOwn = new WeakSet();
    this.isOurs = false;
  }

  get codeCells() {
    return [...this.model.cells].filter((cell) => cell.type === "code");
  }

  async begin() {
    const { context, sessionContext, node } = this.panel;
    const asked = this.host.edition();
    await context.ready;
    this.park();
    ignoreKernelMetadata(this.model);
    const { code, newer } = await asked;
    this.isOurs = code.length > 0;
    if (newer) {
      const text = `You changed this notebook, so it was kept. Its new edition is ${newer}.`;
      this.host.newNotice().show(text, "Open it", () => this.host.openBeside(newer));
    }
    await sessionContext.ready;
    const kernel = sessionContext.session?.kernel;
    sessionContext.kernelChanged.connect(() => this.lostKernel());
    sessionContext.statusChanged.connect((/** @type {unknown} */ _, /** @type {string} */ status) => {
      if (status.endsWith("restarting") || status === "dead") this.lostKernel();
    });
    if (!kernel) return;
    const stillRunning = await this.revive(kernel, code);
    if (stillRunning || !this.isOurs) return;
    await onceSeen(node);
    const letGo = holdPlace(this.panel.content);
    await this.run(code, newer ? OUTDATED : WAITING).finally(letGo);
  }

  /** The reader's own run of a cell takes the place of ours. @param {any} cell */
  readerRan(cell) {
    this.readersOwn.add(cell);
    if (this.codeCells.every((each) => this.readersOwn.has(each) || !wording(each.sharedModel.getSource()))) this.notice.hide();
  }

  /**
   * Change what a cell shows. That is not the reader's work, so it leaves nothing to be saved.
   * @param {any} cell
   * @param {Record<string, unknown>} properties
   * @param {Output[]} [outputs]
   */
  show(cell, properties, outputs) {
    const { dirty } = this.model;
    if (outputs) cell.outputs.clear();
    Object.assign(cell, properties);
    for (const output of outputs ?? []) cell.outputs.add(output);
    this.model.dirty = dirty;
  }

  /**
   * @param {(output: Output) => Output} change Returns its argument to leave it alone.
   * @param {Record<string, unknown>} properties For each cell that changes.
   * @returns {boolean} Whether any did.
   */
  changeOutputs(change, properties) {
    return this.codeCells.filter((cell) => {
      /** @type {Output[]} */
      const before = cell.outputs.toJSON();
      const after = before.map(change);
      const differs = after.some((output, i) => output !== before[i]);
      if (differs) this.show(cell, properties, after);
      return differs;
    }).length > 0;
  }

  park() {
    const widgets = this.model.getMetadata("widgets");
    return this.changeOutputs((output) => parked(output, widgets), {});
  }

  lostKernel() {
    if (this.panel.isDisposed) return;
    this.readersOwn = new WeakSet();
    if (this.park() && this.isOurs) this.offerToRun(RESTARTED);
  }

  /** @param {string} reason */
  offerToRun(reason) {
    const isCode = (/** @type {any} */ cell) => cell.model.type === "code";
    this.notice.show(reason, "Run everything", () => {
      const letGo = holdPlace(this.panel.content);
      Promise.resolve(this.host.runCells(this.panel.content.widgets.filter(isCode))).finally(letGo);
    });
  }

  /** @param {string[]} code */
  editionsOwn(code) {
    const cells = this.codeCells;
    const found = matches(cells.map((cell) => cell.sharedModel.getSource()), code);
    return cells.filter((_, i) => found[i]);
  }

  /**
   * Bring back the widgets that the kernel holds, as it does when only the page was reloaded.
   * @param {any} kernel
   * @param {string[]} code
   * @returns {Promise<boolean>} Whether the edition's cells are all alive again.
   */
  async revive(kernel, code) {
    const idsIn = (/** @type {any[]} */ cells) => cells.flatMap((cell) => cell.outputs.toJSON().map(parkedId)).filter(Boolean);
    if (!idsIn(this.codeCells).length) return false;
    const { content } = await kernel.requestCommInfo({ target_name: "jupyter.widget" });
    const alive = new Set(Object.keys(content.comms ?? {}));
    const ids = idsIn(this.editionsOwn(code));
    // A widget's id cannot be guessed, so a cell that has one was run in this very kernel.
    this.changeOutputs((output) => revived(output, alive), { trusted: true });
    return ids.length > 0 && ids.every((id) => alive.has(id));
  }

  /**
   * Queue the edition's cells at once, so that whatever the reader runs comes after them.
   * @param {string[]} code
   * @param {string} excuse What to say if one fails for want of a cell that was left out.
   */
  async run(code, excuse) {
    const kernel = this.panel.sessionContext.session?.kernel;
    if (!kernel) return;
    const ours = this.editionsOwn(code);
    const written = this.codeCells.filter((cell) => wording(cell.sharedModel.getSource()));
    const asDelivered = written.length === code.length && written.every((cell, i) => wording(cell.sharedModel.getSource()) === code[i]);
    const runs = ours.filter((cell) => !this.readersOwn.has(cell)).map(async (cell) => {
      this.show(cell, { executionState: "running" });
      const result = await execute(kernel, cell.sharedModel.getSource(), cell.id).catch(() => null); // on a restart
      if (cell.isDisposed || this.readersOwn.has(cell)) return;
      this.show(cell, { executionState: "idle" });
      if (!result) return;
      if (result.worked || asDelivered) this.show(cell, { trusted: true, executionCount: result.count }, result.outputs);
      else this.offerToRun(excuse);
    });
    await Promise.all(runs);
  }
}
