// Widgets in outputs. One that no kernel holds is parked in its output's metadata, so that the
// still beside it shows instead of an error. server.py parks ours in the same way before a save.
export const VIEW = "application/vnd.jupyter.widget-view+json";
const SAVED_STATE = "application/vnd.jupyter.widget-state+json";

/**
 * @typedef {{ output_type: string, data?: Record<string, any>, metadata?: Record<string, any> }} Output
 */

/**
 * @param {Output} output
 * @param {Record<string, any>} [widgets] The notebook's saved widget state, which needs no kernel.
 * @returns {Output}
 */
export function parked(output, widgets) {
  const { [VIEW]: view, ...data } = output.data ?? {};
  if (!view || widgets?.[SAVED_STATE]?.state?.[view.model_id]) return output;
  return { ...output, data, metadata: { ...output.metadata, dsplab: { view } } };
}

/** The id of an output's parked widget, if it has one. @param {Output} output */
export const parkedId = (output) => output.metadata?.dsplab?.view?.model_id;

/**
 * @param {Output} output
 * @param {Set<string>} alive The ids of the kernel's widgets.
 * @returns {Output}
 */
export function revived(output, alive) {
  if (!alive.has(parkedId(output))) return output;
  const { dsplab, ...metadata } = output.metadata ?? {};
  return { ...output, data: { ...output.data, [VIEW]: dsplab.view }, metadata };
}

/** Whether the output is an explorer that could not draw itself. @param {Output} output */
export const isBroken = (output) => Boolean(output.data?.[VIEW]?.dsplab?.failed);
