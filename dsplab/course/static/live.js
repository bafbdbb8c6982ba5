// The anywidget entry point of an exercise. Its rules are empty if Python does the marking.
import "../../_notebook/static/keys.js";
import { answerBox } from "./answer.js";
/** @import { Model } from "../../_notebook/static/widget.js" */
/** @import { Rules } from "./marking.js" */

export default {
  /** @param {{ model: Model<{ rules: Rules }>, el: HTMLElement }} widget */
  render({ model, el }) {
    const rules = model.get("rules");
    if (Object.keys(rules).length) answerBox(el, rules);
  },
};
