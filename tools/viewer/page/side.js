// The side of the page: its tabs, and the panel that is open.
import { button, byId } from "tickwire/dom";

/** @typedef {import("tickwire/panels").Panel} Panel */

export class Side {
  /** @type {Panel | null} */
  panel = null;
  current = "";

  /**
   * @param {Record<string, () => Panel>} makers
   * @param {() => void} onOpen
   */
  constructor(makers, onOpen) {
    this.makers = makers;
    this.onOpen = onOpen;
    this.tabs = Object.keys(makers).map((name) => button(name, () => this.open(name)));
    if (this.tabs.length > 1) byId("tabs").replaceChildren(...this.tabs);
  }

  /** @param {string} name */
  open(name) {
    [this.current, this.panel] = [name, this.makers[name]()];
    for (const tab of this.tabs) tab.setAttribute("aria-pressed", `${tab.textContent === name}`);
    byId("panel").replaceChildren(this.panel.element);
    this.onOpen();
  }
}
