// One line above a notebook, with a button that acts on it and another that dismisses it.
const LOOK = `display: flex; align-items: center; gap: 10px; padding: 0 12px; min-height: 36px; box-sizing: border-box;
  color: var(--jp-ui-font-color0); background: var(--jp-layout-color2); font-size: var(--jp-ui-font-size1);
  border-left: 4px solid var(--jp-warn-color1); border-bottom: 1px solid var(--jp-border-color1)`;
const BUTTON = `flex: none; font: inherit; color: inherit; background: var(--jp-layout-color0); cursor: pointer;
  border: 1px solid var(--jp-border-color0); border-radius: 4px; padding: 2px 10px`;

export class Notice {
  /**
   * @param {any} widget An empty Lumino widget.
   * @param {any} header The panel that it joins when first shown.
   */
  constructor(widget, header) {
    this.widget = widget;
    this.header = header;
    widget.addClass("dsplab-notice");
    widget.node.style.cssText = LOOK;
    widget.node.setAttribute("role", "status");
  }

  /**
   * @param {string} text
   * @param {string} label
   * @param {() => void} action
   */
  show(text, label, action) {
    const line = Object.assign(document.createElement("span"), { textContent: text, title: text });
    line.style.cssText = "overflow: hidden; text-overflow: ellipsis; white-space: nowrap";
    const buttons = [label, "Dismiss"].map((textContent) => {
      const button = Object.assign(document.createElement("button"), { textContent, type: "button" });
      button.style.cssText = BUTTON;
      button.addEventListener("click", () => this.hide());
      return button;
    });
    buttons[0].addEventListener("click", action);
    buttons[1].style.marginLeft = "auto";
    this.widget.node.replaceChildren(line, ...buttons);
    this.header.addWidget(this.widget);
    this.header.parent?.fit();
  }

  hide() {
    if (!this.widget.parent) return;
    this.widget.parent = null;
    this.header.parent?.fit();
  }
}
