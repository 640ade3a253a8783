// Sizes for boxes, states and labels, and their places, by the Eclipse Layout Kernel.
import ELK from "elk";
import { clipped } from "tickwire/dom";

/** @typedef {Omit<import("elk").ElkNode, "children" | "edges"> & {lines: Line[], style: string, box?: string, children: Shape[]}} Shape */
/** @typedef {import("elk").ElkExtendedEdge & {lines: Line[], style: string, bundle?: Bundle}} Wire */

export const LINE_HEIGHT = 15;
const MOST_LINES = 6;
const LARGE = 300;
const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
const elk = new ELK();

/** @param {Line[]} lines */
function extent(lines) {
  const widths = lines.map(({ text, style }) => {
    ruler.font = `${style === "name" ? "bold 14px" : "12px"} system-ui, sans-serif`;
    return ruler.measureText(text).width;
  });
  return { width: Math.ceil(Math.max(0, ...widths)), height: lines.length * LINE_HEIGHT };
}

/** @type {(text: string, style: string, most?: number) => Line[]} */
function wrapped(text, style, most = 26) {
  const parts = text.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return few(parts.map((part) => ({ text: clipped(part, 40), style })));
}

/** @type {(lines: Line[]) => Line[]} */
const few = (lines) =>
  lines.length > MOST_LINES
    ? [
        ...lines.slice(0, MOST_LINES - 1),
        { text: `and ${lines.length - MOST_LINES + 1} more`, style: "note" },
      ]
    : lines;

const SPACING = {
  "elk.spacing.nodeNode": "18",
  "elk.spacing.edgeLabel": "2",
  "elk.spacing.edgeEdge": "8",
  "elk.spacing.edgeNode": "10",
  "elk.layered.spacing.nodeNodeBetweenLayers": "10",
  "elk.layered.spacing.edgeNodeBetweenLayers": "8",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "6",
  "elk.layered.edgeLabels.sideSelection": "ALWAYS_UP",
};

/** @type {(id: string, style: string, lines: Line[], children: Shape[], box?: string) => Shape} */
function shape(id, style, lines, children, box) {
  const { width, height } = extent(lines);
  const size = { width: width + 30, height: height + 16 };
  const padding = `[top=${size.height},left=12,bottom=12,right=12]`;
  const layoutOptions = {
    ...SPACING,
    "elk.padding": padding,
    "elk.nodeSize.constraints": "MINIMUM_SIZE",
    "elk.nodeSize.minimum": `(${size.width},${size.height})`,
  };
  return {
    id,
    style,
    lines,
    children,
    box,
    ...size,
    ...(children.length ? { layoutOptions } : {}),
  };
}

/** @type {(from: string, to: string, style: string, lines: Line[], bundle?: Bundle) => Wire} */
const wire = (from, to, style, lines, bundle) => ({
  id: "",
  sources: [from],
  targets: [to],
  style,
  lines,
  bundle,
  labels: lines.length ? [{ text: " ", ...extent(lines) }] : [],
});

/** @param {import("tickwire/tree").Tree} tree */
export async function layOut(tree) {
  const edges = tree.bundles().map((bundle) => {
    const [from, to] = bundle.isBackward ? [bundle.to, bundle.from] : [bundle.from, bundle.to];
    const rate = { text: `${+tree.get(bundle.from).rate.toPrecision(6)} Hz`, style: "note" };
    const lines = [
      ...few(bundle.lines.map((one) => ({ ...one, text: clipped(one.text, 40) }))),
      rate,
    ];
    return wire(`/${from}`, `/${to}`, bundle.isBackward ? "wire backward" : "wire", lines, bundle);
  });
  const recorded = Map.groupBy(
    tree.root.outputs.flatMap((port) =>
      tree.sources([port], tree.root).map((end) => [end.box, port.name]),
    ),
    ([box]) => box,
  );

  /** @type {(machine: Box, state: ChartState, order: string[]) => Shape} */
  function stateShape(machine, state, order) {
    order.push(state.name);
    const id = `${machine.id}.active.${state.name}`;
    for (const [name, exits] of Map.groupBy(state.exits, ([to]) => to)) {
      const lines = exits.flatMap(([, when], i) => wrapped(`${i ? "or " : ""}${when}`, "guard"));
      const target = `${machine.id}.active.${name}`;
      const isBackward = order.includes(name);
      edges.push(
        isBackward
          ? wire(target, id, "transition backward", lines)
          : wire(id, target, "transition", lines),
      );
    }
    const notes = few(state.notes.map((note) => ({ text: clipped(note, 28), style: "note" })));
    const name = { text: `${state.is_initial ? "● " : ""}${state.name}`, style: "name" };
    const inner = state.states.map((one) => stateShape(machine, one, order));
    return shape(id, "state", [name, ...notes], inner, machine.id);
  }

  /** @type {(box: Box) => Shape} */
  function boxShape(box) {
    const isOpen = tree.open.has(box.id);
    const names = new Set(recorded.get(box.id)?.map(([, name]) => name));
    const lines = [
      { text: clipped(box.name, 40), style: "name" },
      { text: clipped(box.kind, 30), style: "note" },
      ...wrapped(names.size ? `out: ${[...names].join(", ")}` : "", "recorded", 18),
    ];
    /** @type {string[]} */
    const order = [];
    const inner = isOpen
      ? [...box.children.map(boxShape), ...box.states.map((one) => stateShape(box, one, order))]
      : [];
    const style = `box ${box.role}${tree.hasInside(box) ? " folds" : ""}${inner.length ? " open" : ""}`;
    return shape(`/${box.id}`, style, lines, inner, box.id);
  }

  const children = tree.root.children.map(boxShape);
  const isLarge = tree.shown().length > LARGE;
  const layoutOptions = {
    ...SPACING,
    "elk.algorithm": "layered",
    "elk.direction": "RIGHT",
    "elk.hierarchyHandling": "INCLUDE_CHILDREN",
    "elk.json.edgeCoords": "ROOT",
    "elk.json.shapeCoords": "ROOT",
    "elk.layered.thoroughness": isLarge ? "1" : "10",
    "elk.layered.layering.strategy": isLarge ? "LONGEST_PATH_SOURCE" : "NETWORK_SIMPLEX",
    "elk.layered.nodePlacement.strategy": isLarge ? "SIMPLE" : "NETWORK_SIMPLEX",
  };
  const numbered = edges.map((edge, i) => ({ ...edge, id: `${i}` }));
  const placed = await elk.layout({ id: "root", layoutOptions, children, edges: numbered });
  return /** @type {Shape & {edges: Wire[]}} */ (/** @type {unknown} */ (placed));
}
