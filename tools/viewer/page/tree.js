// The graph's boxes, which of them are open, and the wires between those that are shown.

export class Tree {
  /** @type {Set<string>} */
  open = new Set();
  /** @type {Map<string, Box>} */
  boxes = new Map();

  /** @param {Box} root */
  constructor(root) {
    this.root = root;
    /** @param {Box} box */
    const add = (box) => {
      this.boxes.set(box.id, box);
      box.children.forEach(add);
    };
    add(root);
  }

  /** @param {string} id */
  get(id) {
    return this.boxes.get(id) ?? this.root;
  }

  /** @param {Box} box */
  parent(box) {
    return this.get(box.id.slice(0, Math.max(box.id.lastIndexOf("/"), 0)));
  }

  /** @type {(box: Box) => Box[]} It, and those around it but the root, from the inside out. */
  outward = (box) => (box === this.root ? [] : [box, ...this.outward(this.parent(box))]);

  /** @param {Box} box */
  hasInside = (box) => box.children.length + box.states.length > 0;

  /** @param {Box} box */
  showsChildren = (box) => box.children.length > 0 && this.open.has(box.id);

  /** @type {(scope?: Box) => Box[]} */
  shown = (scope = this.root) =>
    scope.children.flatMap((box) => (this.showsChildren(box) ? this.shown(box) : [box]));

  /** @param {string} id The box that stands for this one as things are folded. */
  standIn(id) {
    return (this.outward(this.get(id)).findLast((box) => !this.open.has(box.id)) ?? this.get(id))
      .id;
  }

  /** @type {(ports: Port[], scope: Box) => End[]} Where their wires start, among shown boxes. */
  sources = (ports, scope) =>
    ports
      .flatMap((port) => port.ends)
      .flatMap((end) => {
        /** @param {Port[]} all */
        const named = (all) => all.filter((port) => port.name === end.port);
        if (!end.box) return this.sources(named(scope.inputs), this.parent(scope));
        const box = this.get(end.box);
        return this.showsChildren(box) ? this.sources(named(box.outputs), box) : [end];
      });

  /** @returns {Bundle[]} */
  bundles() {
    /** @type {Map<string, Bundle>} */
    const bundles = new Map();
    const shown = this.shown();
    for (const box of shown) {
      /** @type {(end: End, note: string) => void} */
      const add = (end, note) => {
        const key = `${end.box} ${box.id}`;
        const bundle = bundles.get(key) ?? {
          from: end.box,
          to: box.id,
          isBackward: false,
          lines: [],
        };
        const text = `${end.text} [${end.size || 1}]${note}`;
        if (bundle.lines.every((line) => line.text !== text)) {
          bundle.lines.push({ text, style: "signal", signal: end.signal });
        }
        bundles.set(key, bundle);
      };
      for (const end of this.sources(box.inputs, this.parent(box))) add(end, "");
      for (const gated of this.outward(box)) {
        for (const gate of gated.gates) {
          for (const end of this.sources([gate], this.parent(gated))) add(end, ` ${gate.name}`);
        }
      }
    }
    markBackward(shown, [...bundles.values()]);
    return [...bundles.values()];
  }
}

/**
 * A search from the blocks that run first finds the wires that close loops.
 * @type {(boxes: Box[], bundles: Bundle[]) => void}
 */
function markBackward(boxes, bundles) {
  const order = new Map(boxes.map((box) => [box.id, box.order]));
  const lastFirst = bundles.toSorted((a, b) => (order.get(b.to) ?? 0) - (order.get(a.to) ?? 0));
  const leaving = Map.groupBy(lastFirst, (bundle) => bundle.from);
  const isOnPath = new Map();
  for (const start of boxes.toSorted((a, b) => a.order - b.order)) {
    const path = isOnPath.has(start.id) ? [] : [start.id];
    while (path.length) {
      const here = path[path.length - 1];
      const next = leaving.get(here)?.pop();
      isOnPath.set(here, Boolean(next));
      if (!next) path.pop();
      else if (!isOnPath.has(next.to)) path.push(next.to);
      else next.isBackward = isOnPath.get(next.to);
    }
  }
}
