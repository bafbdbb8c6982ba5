// Turns encoded marks (see _wire.py) into SVG elements over a frame.
const SPAN = 4096;
const GAP = -32768;
const SVG = "http://www.w3.org/2000/svg";
const DASHES = { solid: "none", dashed: "6 4", dotted: "0.5 4" };

function element(tag, className, parent, text) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  if (text !== undefined) node.textContent = text;
  parent?.append(node);
  return node;
}

function svgElement(tag, attributes, parent) {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  parent?.append(node);
  return node;
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Like replaceChildren, but keeps nodes and changes only what differs: in JupyterLab, adding or
// removing a node restyles much of the page.
function patchChildren(parent, wanted) {
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((node, i) => {
    const old = parent.childNodes[i];
    if (!old) return parent.append(node);
    if (old.nodeType === Node.TEXT_NODE && node.nodeType === Node.TEXT_NODE) return setText(old, node.data);
    if (old.nodeName !== node.nodeName || old.attributes.length !== node.attributes.length) return old.replaceWith(node);
    for (const { name, value } of node.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
    patchChildren(old, [...node.childNodes]);
  });
}

// Pixel positions within the axes box; null where the line has a gap.
function pointsOf(mark, pool, width, height) {
  const points = new Array(mark.n);
  for (let i = 0; i < mark.n; i++) {
    const x = pool[mark.x + i];
    const y = pool[mark.y + i];
    points[i] = x === GAP || y === GAP ? null : [tenth(x * width / SPAN), tenth(height - y * height / SPAN)];
  }
  return points;
}

const tenth = (value) => Math.round(value * 10) / 10;
const each = (points, shape) => points.map((p) => (p ? shape(p[0], p[1]) : "")).join("");
const polyline = (points) => points.map((p, i) => (p ? `${points[i - 1] ? "L" : "M"}${p[0]} ${p[1]}` : "")).join("");
const circles = (points, r) => each(points, (x, y) => `M${x} ${y}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`);
const crosses = (points, r) => each(points, (x, y) => `M${x} ${y}m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`);

function arrowheads(points) {
  let path = "";
  for (let i = 0; i + 1 < points.length; i += 3) {
    const [tail, head] = [points[i], points[i + 1]];
    if (!tail || !head || (tail[0] === head[0] && tail[1] === head[1])) continue;
    const angle = Math.atan2(tail[1] - head[1], tail[0] - head[0]);
    const barb = (turn) => `${tenth(head[0] + 8 * Math.cos(angle + turn))} ${tenth(head[1] + 8 * Math.sin(angle + turn))}`;
    path += `M${head[0]} ${head[1]}L${barb(0.4)}L${barb(-0.4)}Z`;
  }
  return path;
}

function drawMark(mark, points, baseline) {
  const colour = `var(--dsp-${mark.colour})`;
  const group = svgElement("g", { "data-kind": mark.kind, "data-label": mark.label, opacity: mark.alpha });
  const stroke = (d) => svgElement("path", { d, fill: "none", stroke: colour, "stroke-width": mark.width, "stroke-dasharray": DASHES[mark.dash] }, group);
  const fill = (d) => svgElement("path", { d, fill: colour }, group);
  switch (mark.kind) {
    case "line": stroke(polyline(points)); break;
    case "arrow": stroke(polyline(points)); fill(arrowheads(points)); break;
    case "area": fill(polyline(points)); break;
    case "dot": fill(circles(points, mark.size)); break;
    case "ring": stroke(circles(points, mark.size)); break;
    case "cross": stroke(crosses(points, mark.size)); break;
    case "stem":
      stroke(each(points, (x, y) => `M${x} ${y}V${baseline}`));
      fill(circles(points, mark.size));
      break;
    case "text":
      points.forEach((p, i) => {
        if (!p) return;
        svgElement("text", {
          x: p[0], y: p[1], fill: colour, "font-size": mark.size, "font-weight": mark.bold ? 700 : 400,
          "text-anchor": { left: "start", center: "middle", right: "end" }[mark.ha],
          dy: { top: "0.85em", center: "0.35em", bottom: "-0.25em" }[mark.va],
        }, group).textContent = mark.texts[i];
      });
      break;
    case "image": {
      const [[left, bottom], [right, top]] = points;
      svgElement("image", {
        href: `data:image/png;base64,${mark.png}`, width: 1, height: 1, preserveAspectRatio: "none",
        transform: `matrix(${right - left} 0 0 ${bottom - top} ${left} ${top})`,
      }, group);
    }
  }
  return group;
}

function legendEntry(mark) {
  const entry = element("span");
  const swatch = svgElement("svg", { width: 20, height: 12, "aria-hidden": "true" }, entry);
  const shape = { line: [[1, 6], [19, 6]], arrow: [[1, 6], [19, 6]], area: [[2, 1], [18, 1], [18, 11], [2, 11]], stem: [[10, 3]] };
  const small = { ...mark, size: Math.min(mark.size, 4), alpha: Math.max(mark.alpha, 0.3) };
  const drawn = drawMark(small, shape[mark.kind] ?? [[10, 6]], 12);
  drawn.removeAttribute("data-label");
  swatch.append(drawn);
  entry.append(mark.label);
  return entry;
}
