export default {
  render({ model, el }) {
    const rules = model.get("rules");
    if (Object.keys(rules).length) answerBox(el, rules);
  },
};
