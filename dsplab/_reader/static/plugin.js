// The JupyterLab plugin. JupyterLab's own objects are typed `any`: its packages are not installed.
import { Notice } from "./notice.js";
import { Opening } from "./opening.js";

/** @param {(name: string) => Promise<any>} jupyter Loads one of JupyterLab's packages. */
export async function makePlugin(jupyter) {
  const names = ["@jupyterlab/notebook", "@jupyterlab/services", "@lumino/widgets"];
  const [{ INotebookTracker, NotebookActions }, { ServerConnection }, { Widget }] = await Promise.all(names.map(jupyter));

  /**
   * @param {any} app
   * @param {string} path
   * @returns {Promise<import("./opening.js").Edition>}
   */
  async function editionAt(app, path) {
    const settings = app.serviceManager.serverSettings;
    const url = `${settings.baseUrl}dsplab/edition?${new URLSearchParams({ path })}`;
    const response = await ServerConnection.makeRequest(url, {}, settings);
    return response.ok ? response.json() : { code: [], newer: null };
  }

  /**
   * @param {any} app
   * @param {any} tracker
   */
  function activate(app, tracker) {
    /** @type {WeakMap<object, Opening>} By model, which two views of a notebook share. */
    const openings = new WeakMap();
    /** @param {any} panel */
    function open(panel) {
      const { context } = panel;
      if (openings.has(context.model)) return;
      const opening = new Opening(panel, {
        edition: () => editionAt(app, context.path.replace(/^RTC:/, "")),
        newNotice: () => new Notice(new Widget(), panel.contentHeader),
        runCells: (cells) => NotebookActions.runCells(panel.content, cells, panel.sessionContext),
        openBeside: (name) => app.commands.execute("docmanager:open", { path: context.path.replace(/[^/]*$/, () => name) }),
      });
      openings.set(context.model, opening);
      opening.begin().catch((error) => panel.isDisposed || console.error(error));
    }
    tracker.forEach(open);
    tracker.widgetAdded.connect((/** @type {unknown} */ _, /** @type {any} */ panel) => open(panel));
    NotebookActions.executionScheduled.connect((/** @type {unknown} */ _, /** @type {any} */ { notebook, cell }) => {
      openings.get(notebook.model)?.readerRan(cell.model);
    });
  }

  return {
    id: "dsplab-reader:opening",
    description: "Runs the book's own cells when a notebook opens, and shows stills for dead widgets.",
    autoStart: true,
    requires: [INotebookTracker],
    activate,
  };
}
