// Making and updating elements.
const SVG = "http://www.w3.org/2000/svg";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [className]
 * @param {Element} [parent]
 * @param {string} [text]
 */
export function element(tag, className, parent, text) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  if (text !== undefined) node.textContent = text;
  parent?.append(node);
  return node;
}

/**
 * @param {Element} node
 * @param {Record<string, string | number>} attributes
 */
export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {Element} [parent]
 */
export function svgElement(tag, attributes, parent) {
  const node = document.createElementNS(SVG, tag);
  setAttributes(node, attributes);
  parent?.append(node);
  return node;
}

/**
 * @param {Element} parent
 * @param {string} text
 * @param {() => void} action
 * @param {string} [label]
 */
export function button(parent, text, action, label) {
  const node = Object.assign(element("button", "", parent, text), { type: "button" });
  if (label) node.ariaLabel = label;
  node.addEventListener("click", action);
  return node;
}

/**
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Like replaceChildren, but keeps nodes and changes only what differs: in JupyterLab, adding or
 * removing a node restyles much of the page.
 * @param {Element} parent
 * @param {Node[]} wanted
 */
export function patchChildren(parent, wanted) {
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
  wanted.forEach((node, i) => {
    const old = parent.childNodes[i];
    if (!old) return parent.append(node);
    if (old instanceof Text && node instanceof Text) return setText(old, node.data);
    if (!(old instanceof Element && node instanceof Element)) return old.replaceWith(node);
    if (old.nodeName !== node.nodeName || old.attributes.length !== node.attributes.length) return old.replaceWith(node);
    for (const { name, value } of node.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
    patchChildren(old, [...node.childNodes]);
  });
}
