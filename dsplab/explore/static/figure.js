// Panels, handles and readouts. `sliders` is { describe(name), index(name), set(indices) }.
const TWO_COLUMNS = 560;

function nearest(values, target) {
  let best = 0;
  values.forEach((value, i) => {
    if (Math.abs(value - target) < Math.abs(values[best] - target)) best = i;
  });
  return best;
}

const shortNumber = (value) => String(Number(value.toPrecision(3))).replace("-", "−");

class PanelView {
  constructor(parent, sliders) {
    this.sliders = sliders;
    this.root = element("div", "dsp-panel", parent);
    const head = element("div", "dsp-panel-head", this.root);
    this.title = element("span", "dsp-title", head);
    this.pointer = element("span", "dsp-pointer", head);
    this.scroller = element("div", "dsp-scroller", this.root);
    this.plot = element("div", "dsp-plot", this.scroller);
    this.svg = svgElement("svg", { role: "img" }, this.plot);
    this.backdrop = svgElement("g", { fill: "currentColor", "stroke-linejoin": "round" }, this.svg);
    this.marks = svgElement("svg", { class: "dsp-marks" }, this.svg);
    this.legend = element("div", "dsp-legend", this.root);
    this.handles = [];
    this.plot.addEventListener("pointermove", (event) => this.showPointer(event));
    this.plot.addEventListener("pointerleave", () => setText(this.pointer, ""));
  }

  setFrame(frame) {
    if (frame.svg !== this.frame?.svg) this.backdrop.innerHTML = frame.svg;
    this.frame = frame;
    this.svg.setAttribute("viewBox", `0 0 ${frame.size[0]} ${frame.size[1]}`);
    // The clip is a little larger than the box, so that a dot on the edge stays whole.
    const [x, y, width, height] = frame.box;
    const clip = { x: x - 4, y: y - 4, width: width + 8, height: height + 8, viewBox: `-4 -4 ${width + 8} ${height + 8}` };
    for (const [name, value] of Object.entries(clip)) this.marks.setAttribute(name, value);
  }

  setScrolling(scrolls) {
    const { scroller } = this;
    scroller.classList.toggle("dsp-scrolls", scrolls);
    if (!scrolls) return scroller.removeAttribute("tabindex");
    scroller.tabIndex = 0;
    scroller.scrollLeft = (scroller.scrollWidth - scroller.clientWidth) / 2; // diagrams are centred
  }

  show(panel, frames, pool, narrow) {
    const frame = (narrow ? frames.narrow : frames.wide) ?? frames.narrow ?? frames.wide;
    if (frame !== this.frame) this.setFrame(frame);
    this.root.classList.toggle("dsp-wide", Boolean(frames.wide));
    const scrolls = narrow && !frames.narrow;
    if (scrolls !== this.scroller.classList.contains("dsp-scrolls")) this.setScrolling(scrolls);
    setText(this.title, panel.title);
    this.svg.setAttribute("aria-label", panel.description);
    const [, , width, height] = frame.box;
    const drawn = panel.marks.filter((mark) => mark.kind !== "handle");
    patchChildren(
      this.marks,
      drawn.map((mark) => drawMark(mark, pointsOf(mark, pool, width, height), tenth(height - mark.bottom * height / SPAN))),
    );
    this.showLegend(drawn.filter((mark) => mark.label));
    this.showHandles(panel.marks.filter((mark) => mark.kind === "handle"), pool);
  }

  showLegend(marks) {
    const key = JSON.stringify(marks.map((mark) => [mark.label, mark.kind, mark.colour, mark.dash]));
    if (key === this.legendKey) return;
    this.legendKey = key;
    this.legend.replaceChildren(...[...new Map(marks.map((mark) => [mark.label, mark])).values()].map(legendEntry));
  }

  // Handles outlive a redraw, so that a drag or the keyboard focus is never lost.
  showHandles(marks, pool) {
    while (this.handles.length > marks.length) this.handles.pop().remove();
    while (this.handles.length < marks.length) this.handles.push(this.newHandle());
    const { box, size } = this.frame;
    const inside = (position) => Math.min(Math.max(position / SPAN, 0), 1);
    marks.forEach((mark, i) => {
      const handle = this.handles[i];
      handle.sets = mark.sets;
      const labels = Object.values(mark.sets).map(([name]) => this.sliders.describe(name).label);
      handle.title = handle.ariaLabel = `Drag, or use the arrow keys, to set ${labels.join(" and ")}`;
      handle.style.color = `var(--dsp-${mark.colour})`;
      handle.style.left = `${100 * (box[0] + inside(pool[mark.x]) * box[2]) / size[0]}%`;
      handle.style.top = `${100 * (box[1] + (1 - inside(pool[mark.y])) * box[3]) / size[1]}%`;
    });
  }

  newHandle() {
    const handle = element("button", "dsp-handle", this.plot);
    handle.type = "button";
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (handle.hasPointerCapture(event.pointerId)) this.drag(handle.sets, event);
    });
    handle.addEventListener("keydown", (event) => this.nudge(handle.sets, event));
    return handle;
  }

  drag(sets, event) {
    const [x, y] = this.dataAt(event).values;
    const place = { x, y, radius: Math.hypot(x, y), angle: Math.abs(Math.atan2(y, x)) };
    const indices = {};
    for (const [coordinate, [name, factor]] of Object.entries(sets)) {
      indices[name] = nearest(this.sliders.describe(name).values, place[coordinate] * factor);
    }
    this.sliders.set(indices);
  }

  nudge(sets, event) {
    const move = { ArrowRight: ["x", 1], ArrowLeft: ["x", -1], ArrowUp: ["y", 1], ArrowDown: ["y", -1] }[event.key];
    if (!move) return;
    event.preventDefault();
    event.stopPropagation();
    const [axis, direction] = move;
    // In the upper half-plane, moving right lowers the angle.
    const polar = axis === "x" ? sets.angle && [sets.angle[0], -sets.angle[1]] : sets.radius;
    const [name, factor] = sets[axis] ?? polar ?? Object.values(sets)[0];
    const index = this.sliders.index(name) + direction * Math.sign(factor);
    if (index >= 0 && index < this.sliders.describe(name).values.length) this.sliders.set({ [name]: index });
  }

  dataAt(event) {
    const { box, size, limits, log } = this.frame;
    const rect = this.svg.getBoundingClientRect();
    const scale = size[0] / rect.width;
    const fractions = [((event.clientX - rect.left) * scale - box[0]) / box[2], 1 - ((event.clientY - rect.top) * scale - box[1]) / box[3]];
    const values = fractions.map((f, axis) => {
      const [low, high] = limits[axis];
      return log[axis] ? low * (high / low) ** f : low + (high - low) * f;
    });
    return { values, inside: fractions.every((f) => f >= 0 && f <= 1) };
  }

  showPointer(event) {
    const { values, inside } = this.dataAt(event);
    setText(this.pointer, inside && this.frame.axes ? `(${values.map(shortNumber).join(", ")})` : "");
  }
}

class FigureView {
  constructor(parent, sliders) {
    this.sliders = sliders;
    this.root = element("div", "dsp-figure", parent);
    this.grid = element("div", "dsp-panels", this.root);
    this.readouts = element("dl", "dsp-readouts", this.root);
    this.note = element("p", "dsp-note", this.root);
    this.note.setAttribute("role", "status");
    this.panels = [];
    this.observer = new ResizeObserver(([entry]) => {
      const { width } = entry.contentRect;
      if (!width || width < TWO_COLUMNS === this.narrow) return;
      this.narrow = width < TWO_COLUMNS;
      // Redrawing inside the observer would resize what it observes.
      requestAnimationFrame(() => this.shown && this.draw(...this.shown));
    });
    this.narrow = parent.clientWidth > 0 && parent.clientWidth < TWO_COLUMNS;
    this.observer.observe(this.root);
  }

  show(state, frames, pool) {
    this.root.classList.toggle("dsp-failed", false);
    this.shown = [state, frames, pool];
    this.draw(state, frames, pool);
    patchChildren(this.readouts, state.readouts.map(([name, value]) => {
      const pair = element("div");
      element("dt", "", pair, name);
      element("dd", "", pair, value);
      return pair;
    }));
    setText(this.note, state.note);
  }

  draw(state, frames, pool) {
    this.grid.classList.toggle("dsp-narrow", this.narrow);
    while (this.panels.length > state.panels.length) this.panels.pop().root.remove();
    while (this.panels.length < state.panels.length) this.panels.push(new PanelView(this.grid, this.sliders));
    state.panels.forEach((panel, i) => this.panels[i].show(panel, frames[i], pool, this.narrow));
  }

  // The last good figure stays, dimmed, so that the page does not jump.
  fail(message) {
    this.root.classList.add("dsp-failed");
    setText(this.note, message);
  }
}
