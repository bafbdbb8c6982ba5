// What JupyterLab loads: a module-federation container, written out so that nothing needs building.
// The plugin itself comes from the server extension, and so always matches the Python package.
(() => {
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  /** @type {Record<string, Record<string, { get(): Promise<() => any>, loaded?: unknown }>>} */
  let shared;

  /** JupyterLab's own instance of one of its packages. @param {string} name */
  async function jupyter(name) {
    const versions = Object.values(shared[name]);
    return (await (versions.find((version) => version.loaded) ?? versions[0]).get())();
  }

  const containers = (/** @type {any} */ (window)._JUPYTERLAB ??= {});
  containers["dsplab-reader"] = {
    /** @param {typeof shared} scope */
    init(scope) {
      shared = scope;
    },
    async get() {
      const { baseUrl } = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
      const { makePlugin } = await import(new URL(`${baseUrl}dsplab/static/plugin.js`, script.src).href);
      const plugin = await makePlugin(jupyter);
      return () => plugin;
    },
  };
})();
