// A scene as one SVG document that stands alone: plain shapes and text, in literal colours.
import { element, setAttributes, svgElement } from "../../_notebook/static/dom.js";
import { drawSwatch, legendMarks } from "./marks.js";
import { drawMarks, frameFor } from "./panel.js";
import { handlePlace } from "./pointer.js";
/** @import { Frame, Frames, Panel, Scene } from "./wire.js" */

/** @typedef {{ width: number, draw: (x: number, y: number) => void }} Item Its y is a baseline. */
/** @typedef {{ x: number, y: number, width: number, centred?: boolean }} Place */

const [WIDTH, MARGIN, GUTTER, LINE] = [750, 12, 10, 18];
const FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif";
const SLACK = 1.08; // another program may choose a wider font
const XLINK = "http://www.w3.org/1999/xlink";

/**
 * Breaks items into rows no wider than `width`. One that is too wide has a row to itself.
 * @template {{ width: number }} T
 * @param {T[]} items
 * @param {number} width
 * @param {number} gap
 */
export function rowsOf(items, width, gap) {
  /** @type {{ items: T[], width: number }[]} */
  const rows = [];
  for (const item of items) {
    const row = rows.at(-1);
    if (row && row.width + gap + item.width <= width) {
      row.items.push(item);
      row.width += gap + item.width;
    } else rows.push({ items: [item], width: item.width });
  }
  return rows;
}

/**
 * Draws items in rows, and returns the y below them.
 * @param {Item[]} items
 * @param {Place} place
 */
function flow(items, { x, y, width, centred }) {
  const gap = 14, rows = rowsOf(items, width, gap);
  rows.forEach((row, i) => {
    let left = x + (centred ? Math.max(width - row.width, 0) / 2 : 0);
    for (const item of row.items) {
      item.draw(left, y + LINE * i + 13);
      left += item.width + gap;
    }
  });
  return y + LINE * rows.length;
}

/**
 * Many programs blur an image that they enlarge, whatever they are told, so its pixels are repeated.
 * @param {SVGImageElement} image
 */
async function sharpen(image) {
  const source = Object.assign(new Image(), { src: image.getAttribute("href") ?? "" });
  await source.decode();
  const [width, height] = [source.width, source.height].map((pixels) => pixels * Math.ceil(WIDTH / pixels));
  const canvas = Object.assign(element("canvas"), { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingEnabled = false;
  context.drawImage(source, 0, 0, width, height);
  image.removeAttribute("href");
  image.setAttributeNS(XLINK, "xlink:href", canvas.toDataURL()); // the form that older programs know
}

class Sheet {
  constructor() {
    this.svg = svgElement("svg", { "font-family": FONT, "font-size": 13, fill: "currentColor" });
    this.svg.setAttributeNS("http://www.w3.org/2000/xmlns/", "xmlns:xlink", XLINK);
    this.title = svgElement("title", {}, this.svg);
    this.paper = svgElement("rect", { fill: "var(--dsp-paper)" }, this.svg);
    this.ruler = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
    this.clips = 0;
  }

  /**
   * @param {string} text
   * @param {number} weight
   */
  measure(text, weight = 400) {
    this.ruler.font = `${weight} 13px ${FONT}`;
    return this.ruler.measureText(text).width * SLACK;
  }

  /**
   * @param {string} text
   * @param {Record<string, string | number>} attributes
   */
  write(text, attributes) {
    return Object.assign(svgElement("text", attributes, this.svg), { textContent: text });
  }

  /**
   * Wraps text at spaces, and returns the y below it.
   * @param {string} text
   * @param {Place} place
   * @param {number} weight
   * @param {string} fill
   */
  paragraph(text, { x, y, width }, weight, fill = "currentColor") {
    const lines = (text ? text.split("\n") : []).flatMap((line) => {
      const words = line.split(" ").map((word) => ({ word, width: this.measure(word, weight) }));
      return rowsOf(words, width, this.measure(" ", weight)).map((row) => row.items.map(({ word }) => word).join(" "));
    });
    lines.forEach((line, i) => this.write(line, { x, y: y + LINE * i + 13, "font-weight": weight, fill }));
    return y + LINE * lines.length;
  }

  /**
   * Names with their values in bold; returns the y below them.
   * @param {[string, string][]} pairs
   * @param {string} sign
   * @param {Place} place
   */
  facts(pairs, sign, place) {
    let { y } = place;
    /** @type {Item[]} */
    let items = [];
    for (const [name, value] of pairs) {
      const width = this.measure(name + sign) + this.measure(value, 700);
      if (width > place.width || value.includes("\n")) {
        y = this.paragraph(name + sign + value, { ...place, y: flow(items, { ...place, y }) }, 400);
        items = [];
      } else items.push({ width, draw: (x, y) => { svgElement("tspan", { "font-weight": 700 }, this.write(name + sign, { x, y })).textContent = value; } });
    }
    return flow(items, { ...place, y });
  }

  /**
   * The axes, marks, handles and legend; returns the y below them.
   * @param {Panel} panel
   * @param {Frame} frame
   * @param {Int16Array} pool
   * @param {{ x: number, y: number }} corner
   */
  plot(panel, frame, pool, { x, y }) {
    const { size, box } = frame, id = `panel-${this.clips++}`;
    const group = svgElement("g", { transform: `translate(${x} ${y})`, "stroke-linejoin": "round" }, this.svg);
    svgElement("g", {}, group).innerHTML = frame.svg;
    svgElement("rect", { x: -4, y: -4, width: box[2] + 8, height: box[3] + 8 }, svgElement("clipPath", { id }, group));
    const inBox = svgElement("g", { transform: `translate(${box[0]} ${box[1]})` }, group);
    svgElement("g", { "clip-path": `url(#${id})`, "stroke-linecap": "round" }, inBox).append(...drawMarks(panel, frame, pool));
    for (const mark of panel.marks.filter(({ kind }) => kind === "handle")) {
      const { left, top } = handlePlace(frame, pool[mark.x], pool[mark.y]), colour = `var(--dsp-${mark.colour})`;
      svgElement("circle", { cx: left * size[0] / 100, cy: top * size[1] / 100, r: 8, stroke: colour, fill: colour, "fill-opacity": 0.18 }, group);
    }
    const entries = legendMarks(panel).map((mark) => /** @type {Item} */ ({
      width: 24 + this.measure(mark.label),
      draw: (x, y) => {
        svgElement("g", { transform: `translate(${x} ${y - 10.5})`, "stroke-linecap": "round" }, this.svg).append(drawSwatch(mark));
        this.write(mark.label, { x: x + 24, y });
      },
    }));
    return flow(entries, { x, y: y + size[1], width: size[0], centred: true });
  }

  /**
   * @param {number} height
   * @param {CSSStyleDeclaration} theme
   */
  async finish(height, theme) {
    const { svg } = this, size = { width: WIDTH + 2 * MARGIN, height: Math.ceil(height) };
    setAttributes(svg, { ...size, viewBox: `0 0 ${size.width} ${size.height}` });
    setAttributes(this.paper, size);
    for (const text of svg.querySelectorAll("text")) text.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
    for (const node of [svg, ...svg.querySelectorAll("*")]) {
      for (const attribute of [...node.attributes]) {
        if (attribute.name.startsWith("data-")) node.removeAttributeNode(attribute);
        else attribute.value = attribute.value.replace(/var\((--dsp-\w+)\)|currentColor/g, (_, name) => theme.getPropertyValue(name ?? "--dsp-samples").trim());
      }
    }
    await Promise.all([...svg.querySelectorAll("image")].map(sharpen));
    // XML has no way to write most control characters.
    const text = new XMLSerializer().serializeToString(svg).replace(/[^\t\n\r -\uFFFD]/g, " ");
    return { ...size, text: `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n` };
  }
}

/**
 * Laid out as on a wide page, whatever the width of this one.
 * @param {[Scene, Frames[], Int16Array]} shown
 * @param {[label: string, text: string][]} settings
 * @param {CSSStyleDeclaration} theme Holds the palette.
 */
export function picture([scene, frames, pool], settings, theme) {
  const sheet = new Sheet();
  sheet.title.textContent = scene.panels.map((panel) => panel.description).join(". ");
  const cells = scene.panels.map((panel, i) => {
    const frame = frameFor(frames[i], false);
    return { panel, frame, width: frame.size[0] };
  });
  let y = MARGIN;
  for (const { items } of rowsOf(cells, WIDTH, GUTTER)) {
    const lefts = [MARGIN, MARGIN + items[0].width + GUTTER];
    const top = Math.max(...items.map(({ panel, width }, i) => sheet.paragraph(panel.title, { x: lefts[i], y, width }, 700)));
    y = 8 + Math.max(...items.map(({ panel, frame }, i) => sheet.plot(panel, frame, pool, { x: lefts[i], y: top })));
  }
  const across = { x: MARGIN, width: WIDTH };
  y = sheet.facts(scene.readouts, ": ", { ...across, y });
  y = sheet.paragraph(scene.note, { ...across, y }, 400, "var(--dsp-output)");
  if (settings.length) {
    svgElement("path", { d: `M${MARGIN} ${y + 5}h${WIDTH}`, stroke: "var(--dsp-guide)", "stroke-width": 0.5 }, sheet.svg);
    y = sheet.facts(settings, " = ", { ...across, y: y + 10 });
  }
  return sheet.finish(y + MARGIN, theme);
}
