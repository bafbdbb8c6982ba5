// The site's entry point: replays the states that _record.py stored.
async function unpack(base64) {
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const inflated = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
  const start = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const count = (bytes.length - start) / 2;
  const pool = new Int16Array(count);
  for (let i = 0, sum = 0; i < count; i++) {
    sum = (sum + (bytes[start + i] | (bytes[start + count + i] << 8))) & 0xffff;
    pool[i] = sum;
  }
  return { ...JSON.parse(new TextDecoder().decode(bytes.subarray(4, start))), pool };
}

function replay(root, data) {
  const body = root.querySelector(".dsp-body");
  body.replaceChildren();
  const { controls } = data;
  const position = (name) => controls.findIndex((control) => control.name === name);
  let stops = [...data.start];
  let state;

  let showControls = [];
  if (controls.length) {
    const box = element("div", "dsp-controls", body);
    showControls = controls.map((control, i) => buildControl(control, box, (index) => go(stops.with(i, index))));
    const presets = element("div", "dsp-presets", body);
    for (const [name, at] of [...data.presets, ["Reset", data.start]]) button(presets, name, () => go(at));
  }
  const figure = new FigureView(body, {
    describe: (name) => controls[position(name)],
    index: (name) => stops[position(name)],
    set: (wanted) => go(stops.map((stop, i) => wanted[controls[i].name] ?? stop)),
  });
  const folder = root.dataset.states.replace(/[^/]*$/, "");
  const player = new Player(body, async (name) => {
    const { file, caption } = state.clips[name];
    return { url: file && folder + file, caption };
  });
  if (controls.some((control) => control.kind === "numbers")) {
    const remark = element("p", "dsp-caption", body, "Typing numbers of your own needs Python: ");
    Object.assign(element("a", "", remark, "download this notebook"), { href: root.dataset.notebook, download: "" });
  }

  function go(wanted) {
    stops = [...wanted];
    showControls.forEach((show, i) => show(stops[i]));
    state = data.states[stops.reduce((number, stop, i) => number * controls[i].texts.length + stop, 0)];
    const panels = state.panels.map((n) => ({ ...data.panels[n], marks: data.panels[n].marks.map((m) => data.marks[m]) }));
    figure.show({ ...state, panels }, state.frames.map((n) => data.frames[n]), data.pool);
    const unrecorded = `Here, sound is recorded for ${data.presets.length ? "the preset buttons and " : ""}Reset; the notebook plays any setting.`;
    player.show(state.sounds.map(([name, muted]) => [name, muted || (state.clips ? "" : unrecorded)]));
  }
  go(stops);
  root.dataset.ready = "true";
}

// A script element, unlike fetch, also loads from file://.
function loadStates(root) {
  const fail = () => element("p", "dsp-caption", root, "The controls could not be loaded, so this is a still picture.");
  const script = Object.assign(document.createElement("script"), { src: root.dataset.states, onerror: fail });
  script.receive = (base64) => unpack(base64).then((data) => replay(root, data), fail);
  document.head.append(script);
}

window.dsplabLoaded = (script, base64) => script.receive(base64);

document.addEventListener("DOMContentLoaded", () => {
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      loadStates(target);
    }
  }, { rootMargin: "1200px" });
  document.querySelectorAll("[data-states]").forEach((root) => observer.observe(root));
});
