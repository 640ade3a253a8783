// Finding a block by its name, its type, a port, a state or a note.
import { button, byId, html } from "tickwire/dom";

const MOST_FOUND = 12;

/** @type {(states: ChartState[]) => string[]} */
const stateNames = (states) => states.flatMap((one) => [one.name, ...stateNames(one.states)]);

/** @param {import("tickwire/diagram").Diagram} diagram */
export function startSearch(diagram) {
  const [input, list] = [byId("search"), byId("found")];
  input.oninput = () => {
    const wanted = input.value.trim().toLowerCase();
    const ranked = [...diagram.tree.boxes.values()].slice(1).flatMap((box) => {
      const ports = box.outputs.map((port) => `${box.id}.${port.name}`);
      const texts = [box.id, box.kind, ...ports, ...stateNames(box.states), box.doc];
      const at = texts.findIndex((text) => text.toLowerCase().includes(wanted));
      const isExact = [box.name, box.id].some((text) => text.toLowerCase() === wanted);
      return at < 0 ? [] : [{ box, rank: isExact ? -1 : at, why: texts[at || 1] }];
    });
    const best = ranked.sort((a, b) => a.rank - b.rank).slice(0, MOST_FOUND);
    const entries = best.map(({ box, why }) => {
      const entry = button(box.id, () => {
        list.hidden = true;
        diagram.reveal(box.id);
      });
      entry.append(html("small", {}, why));
      return entry;
    });
    list.replaceChildren(...(entries.length ? entries : [html("p", {}, "Nothing has that name.")]));
    list.hidden = !wanted;
  };
  input.onkeydown = ({ key }) => {
    if (key === "Enter" && !list.hidden) list.querySelector("button")?.click();
    if (key === "Escape") list.hidden = true;
  };
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    input.select();
  });
}
