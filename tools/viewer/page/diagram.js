// The block diagram: drawing it, folding it, and lighting what a block is wired to.
import { Camera } from "tickwire/camera";
import { byId, svg } from "tickwire/dom";
import { LINE_HEIGHT, layOut } from "tickwire/layout";
import { Tree } from "tickwire/tree";

/** @typedef {import("tickwire/layout").Shape} Shape */
/** @typedef {import("tickwire/layout").Wire} Wire */

const MOST_SHOWN = 2000;

export class Diagram {
  /** @type {Map<string, {shape: Shape, element: SVGElement}>} */
  drawn = new Map();
  /** @type {{bundle: Bundle, element: SVGElement}[]} */
  wires = [];
  selected = "";
  /** @type {string[]} */
  faulty = [];
  /** @type {Set<string>} */
  activeStates = new Set();
  whole = {};

  /**
   * @param {Box} root
   * @param {{select(box: Box | null): void, plot(signal: string): void, warn(error: unknown): void}} page
   */
  constructor(root, page) {
    /** @type {Tree} */
    this.tree = new Tree(root);
    this.page = page;
    this.group = svg("g");
    const tip = svg("path", { d: "M0,0 L8,4 L0,8 z", fill: "context-stroke" });
    const size = { markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse" };
    const arrow = svg("marker", { id: "arrow", refX: 8, refY: 4, orient: "auto", ...size }, tip);
    byId("diagram").replaceChildren(arrow, this.group);
    this.camera = new Camera(byId("diagram"), this.group);
    byId("diagram").onclick = () => this.camera.hasDragged || this.select("");
  }

  /** @param {Box} root What is open, what is selected and the view all stay. */
  async reload(root) {
    const { open } = this.tree;
    this.tree = Object.assign(new Tree(root), { open });
    await this.draw();
    this.select(this.tree.boxes.has(this.selected) ? this.selected : "");
  }

  /** @param {string[]} ids */
  async setOpen(ids) {
    const before = this.tree.open;
    this.tree.open = new Set(ids);
    if (this.tree.shown().length > MOST_SHOWN) this.tree.open = before;
    if (this.tree.open === before)
      return this.page.warn(`a diagram shows up to ${MOST_SHOWN} blocks`);
    await this.draw();
    this.fit();
  }

  openAll() {
    const all = [...this.tree.boxes.values()].filter((box) => box.id && this.tree.hasInside(box));
    return this.setOpen(all.map((box) => box.id));
  }

  /** @param {string} id */
  async toggle(id) {
    const others = [...this.tree.open].filter((one) => one !== id);
    await this.setOpen(this.tree.open.has(id) ? others : [...others, id]);
    if (this.camera.scale < 0.6 && this.tree.open.has(id)) this.focus(id);
  }

  /** @param {string} id Open whatever hides it, then show it and select it. */
  async reveal(id) {
    const around = this.tree.outward(this.tree.get(id)).slice(1);
    if (this.tree.standIn(id) !== id)
      await this.setOpen([...this.tree.open, ...around.map((box) => box.id)]);
    this.select(id);
    this.focus(id);
  }

  /** @param {string} id */
  focus(id) {
    const { x = 0, y = 0, width = 0, height = 0 } = this.drawn.get(`/${id}`)?.shape ?? {};
    const margin = Math.max(0, 300 - width / 2) + 20;
    this.camera.show({ x: x - margin, y: y - 20, width: width + 2 * margin, height: height + 40 });
  }

  fit() {
    this.camera.show(this.whole);
  }

  async draw() {
    if (this.tree.shown().length > MOST_SHOWN) {
      return this.page.warn(
        `a diagram shows up to ${MOST_SHOWN} blocks; fold some into subsystems`,
      );
    }
    const placed = await layOut(this.tree);
    const wasFitted = this.camera.target === this.whole;
    [this.drawn, this.wires] = [new Map(), []];
    this.whole = { width: placed.width, height: placed.height };
    const shapes = placed.children.flatMap((shape) => this.drawShape(shape));
    this.group.replaceChildren(...shapes, ...placed.edges.map((wire) => this.drawWire(wire)));
    this.paint();
    if (wasFitted) this.fit();
  }

  /** @type {(lines: Line[], x: number, y: number) => SVGElement[]} */
  drawLines = (lines, x, y) =>
    lines.map(({ text, style, signal }, i) => {
      const element = svg("text", { class: style, x, y: y + i * LINE_HEIGHT + 11 }, text);
      if (signal) element.dataset.signal = signal;
      return element;
    });

  /** @type {(element: SVGElement, act: (event: MouseEvent) => unknown) => void} */
  onClick(element, act) {
    element.onclick = (event) => {
      event.stopPropagation();
      if (!this.camera.hasDragged) act(event);
    };
  }

  /** @type {(shape: Shape) => SVGElement[]} */
  drawShape(shape) {
    const { x = 0, y = 0, width = 0, height = 0, box = "" } = shape;
    const frame = svg("rect", { x, y, width, height, rx: shape.style === "state" ? 14 : 5 });
    const element = svg("g", { class: shape.style, "data-id": shape.id.replace(/^\//, "") }, frame);
    element.append(...this.drawLines(shape.lines, x + 9, y + 8));
    this.onClick(element, () => this.select(box));
    if (shape.style.includes("folds")) {
      const sign = svg("text", { x: x + width - 10, y: y + 15 }, shape.children.length ? "−" : "+");
      const corner = svg("rect", { x: x + width - 20, y, width: 20, height: 20 });
      const handle = svg("g", { class: "fold" }, corner, sign);
      this.onClick(handle, () => this.toggle(box));
      element.ondblclick = () => this.toggle(box);
      element.append(handle);
    }
    this.drawn.set(shape.id, { shape, element });
    return [element, ...shape.children.flatMap((child) => this.drawShape(child))];
  }

  /** @param {Wire} wire */
  drawWire({ sections = [], labels = [], style, lines, bundle }) {
    const points = sections.flatMap((one) => [
      one.startPoint,
      ...(one.bendPoints ?? []),
      one.endPoint,
    ]);
    if (style.includes("backward")) points.reverse();
    const d = points.map(({ x, y }, i) => `${i ? "L" : "M"}${x},${y}`).join("");
    const element = svg(
      "g",
      { class: style },
      svg("path", { d, class: "reach" }),
      svg("path", { d, class: "line" }),
    );
    element.append(...this.drawLines(lines, labels[0]?.x ?? 0, labels[0]?.y ?? 0));
    if (bundle) {
      this.wires.push({ bundle, element });
      this.onClick(element, ({ target }) => {
        const named = target instanceof SVGElement && target.dataset.signal;
        for (const signal of named ? [named] : bundle.lines.map((line) => line.signal)) {
          if (signal) this.page.plot(signal);
        }
      });
    }
    return element;
  }

  /** @param {string} id */
  select(id) {
    this.selected = id;
    this.paint();
    this.page.select(id ? this.tree.get(id) : null);
  }

  paint() {
    const chosen = this.selected && this.tree.standIn(this.selected);
    /** @param {string} id */
    const isChosen = (id) => Boolean(chosen) && `${id}/`.startsWith(`${chosen}/`);
    const [feeding, fed] = [new Set(), new Set()];
    for (const { bundle, element } of this.wires) {
      const [isFrom, isTo] = [isChosen(bundle.from), isChosen(bundle.to)];
      if (isTo && !isFrom) feeding.add(`/${bundle.from}`);
      if (isFrom && !isTo) fed.add(`/${bundle.to}`);
      element.classList.toggle("feeding", isTo && !isFrom);
      element.classList.toggle("fed", isFrom && !isTo);
    }
    const faulty = new Set(this.faulty.map((id) => `/${this.tree.standIn(id)}`));
    const marks = {
      feeding,
      fed,
      faulty,
      selected: new Set([`/${chosen}`]),
      active: this.activeStates,
    };
    for (const [id, { element }] of this.drawn) {
      for (const [mark, ids] of Object.entries(marks)) element.classList.toggle(mark, ids.has(id));
    }
  }
}
