// Draws marks, and their entries in the legend, as SVG elements.
import { element, svgElement } from "../../_notebook/static/dom.js";
import { arrowheads, circles, crosses, polyline, stems } from "./paths.js";
/** @import { Point } from "./paths.js" */
/** @import { DrawnMark, Panel } from "./wire.js" */

const DASHES = { solid: "none", dashed: "6 4", dotted: "0.5 4" };

/**
 * @param {DrawnMark} mark
 * @param {(Point | null)[]} points
 * @param {number} baseline
 */
export function drawMark(mark, points, baseline) {
  const colour = `var(--dsp-${mark.colour})`;
  const group = svgElement("g", { "data-kind": mark.kind, "data-label": mark.label, opacity: mark.alpha });
  /** @param {string} d */
  const stroke = (d) => svgElement("path", { d, fill: "none", stroke: colour, "stroke-width": mark.width, "stroke-dasharray": DASHES[mark.dash] }, group);
  /** @param {string} d */
  const fill = (d) => svgElement("path", { d, fill: colour }, group);
  switch (mark.kind) {
    case "line": stroke(polyline(points)); break;
    case "arrow": stroke(polyline(points)); fill(arrowheads(points)); break;
    case "area": fill(polyline(points)); break;
    case "dot": fill(circles(points, mark.size)); break;
    case "ring": stroke(circles(points, mark.size)); break;
    case "cross": stroke(crosses(points, mark.size)); break;
    case "stem":
      stroke(stems(points, baseline));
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
      const [[left, bottom], [right, top]] = /** @type {Point[]} */ (points);
      svgElement("image", {
        href: `data:image/png;base64,${mark.png}`, width: 1, height: 1, preserveAspectRatio: "none",
        transform: `matrix(${right - left} 0 0 ${bottom - top} ${left} ${top})`,
      }, group);
    }
  }
  return group;
}

/**
 * The marks that a panel's legend lists, one for each label.
 * @param {Panel} panel
 */
export function legendMarks(panel) {
  const labelled = panel.marks.filter((mark) => mark.kind !== "handle").filter((mark) => mark.label);
  return [...new Map(labelled.map((mark) => [mark.label, mark])).values()];
}

/**
 * A sample of the mark, 20 wide and 12 high.
 * @param {DrawnMark} mark
 */
export function drawSwatch(mark) {
  /** @type {Record<string, Point[]>} */
  const shape = { line: [[1, 6], [19, 6]], arrow: [[1, 6], [19, 6]], area: [[2, 1], [18, 1], [18, 11], [2, 11]], stem: [[10, 3]] };
  const small = { ...mark, alpha: Math.max(mark.alpha, 0.3) };
  if ("size" in small) small.size = Math.min(small.size, 4);
  const drawn = drawMark(small, shape[mark.kind] ?? [[10, 6]], 12);
  drawn.removeAttribute("data-label");
  return drawn;
}

/** @param {DrawnMark} mark */
export function legendEntry(mark) {
  const entry = element("span");
  svgElement("svg", { width: 20, height: 12, "aria-hidden": "true" }, entry).append(drawSwatch(mark));
  entry.append(mark.label);
  return entry;
}
