// Elements are built from text nodes only, so nothing that a user wrote can become markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, `${value}`);
  element.append(...children);
  return element;
}

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, ...children: (Node | string)[]) => HTMLElementTagNameMap[K]} */
export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

/** @type {<K extends keyof SVGElementTagNameMap>(tag: K, attributes?: Attributes, ...children: (Node | string)[]) => SVGElementTagNameMap[K]} */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {(text: string, act: () => unknown, style?: string) => HTMLButtonElement} */
export function button(text, act, style = "") {
  const made = html("button", { class: style }, text);
  made.onclick = act;
  return made;
}

/** @param {string} name A colour of the theme, in a form that a canvas takes. */
export function colour(name) {
  document.head.style.color = `var(${name})`;
  return getComputedStyle(document.head).color;
}

/** @type {(value: number) => string} */
export const short = (value) => (Number.isFinite(value) ? `${+value.toPrecision(4)}` : `${value}`);

/** @type {(text: string, most: number) => string} */
export const clipped = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/**
 * Runs a task one call at a time. Calls that come meanwhile become one more, and end with it.
 * @param {() => Promise<unknown>} task
 * @param {(error: unknown) => void} onError
 */
export function latest(task, onError) {
  let isDue = false;
  /** @type {Promise<void> | null} */
  let busy = null;
  async function work() {
    while (isDue) {
      isDue = false;
      await task().catch(onError);
    }
    busy = null;
  }
  return () => {
    isDue = true;
    busy ??= work();
    return busy;
  };
}
