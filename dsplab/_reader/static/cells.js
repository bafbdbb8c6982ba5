// Which cells are the edition's own, and running one out of sight.
/** @import { Output } from "./views.js" */
import { isBroken } from "./views.js";

/** A cell's text as edition.py compares it. @param {string} source */
export const wording = (source) => source.replaceAll("\r\n", "\n").trimEnd();

/**
 * For each source, whether it is one of the edition's cells. A second copy of one is the reader's.
 * @param {string[]} sources
 * @param {string[]} code
 */
export function matches(sources, code) {
  const unused = [...code];
  return sources.map((source) => {
    const at = unused.indexOf(wording(source));
    if (at >= 0) unused.splice(at, 1);
    return at >= 0;
  });
}

/**
 * Run code on behalf of a cell. The cell keeps what it shows until the caller has seen the result.
 * @param {any} kernel
 * @param {string} code
 * @param {string} cellId
 * @returns {Promise<{ outputs: Output[], count: number, worked: boolean }>}
 */
export async function execute(kernel, code, cellId) {
  const future = kernel.requestExecute({ code, stop_on_error: false, allow_stdin: false }, true, { cellId });
  /** @type {Output[]} */
  const outputs = [];
  future.onIOPub = (/** @type {any} */ { header: { msg_type }, content }) => {
    if (msg_type === "clear_output") outputs.length = 0;
    if (!["stream", "display_data", "execute_result", "error"].includes(msg_type)) return;
    const output = { ...content, output_type: msg_type };
    delete output.transient;
    outputs.push(output);
  };
  const { content } = await future.done;
  return { outputs, count: content.execution_count, worked: content.status === "ok" && !outputs.some(isBroken) };
}
