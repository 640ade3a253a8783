// The panel that changes a live run: parameters, events and stopping.
import { button, html, latest } from "tickwire/dom";
import { table } from "tickwire/panels";

/** @type {(model: Model, status: Status, source: Source, warn: (error: unknown) => void) => import("tickwire/panels").Panel} */
export function tuningPanel({ params = {}, events = [] }, { changes = {} }, source, warn) {
  const rows = Object.entries(params).map(([name, first]) => {
    let accepted = Object.hasOwn(changes, name) ? changes[name] : first;
    const field = html("input", { value: accepted, "aria-label": `${name} value` });
    const [value, reach] = [Number(accepted), 4 * Math.abs(Number(first)) || 1];
    const range = {
      min: Math.min(value, Number(first) > 0 ? 0 : -reach),
      max: Math.max(value, reach),
    };
    const slider = html("input", {
      type: "range",
      ...range,
      step: "any",
      value,
      "aria-label": name,
    });
    // A change loads the graph anew, so one goes at a time, and a drag sends only its newest.
    const send = latest(
      async () => {
        const text = field.value;
        await source.ask("set", name, text);
        accepted = text;
      },
      (error) => {
        field.value = slider.value = accepted;
        warn(error);
      },
    );
    slider.oninput = () => {
      field.value = `${+slider.valueAsNumber.toPrecision(3)}`;
      send();
    };
    field.onchange = () => {
      slider.value = field.value;
      send();
    };
    return [name, accepted.trim() && Number.isFinite(value) ? slider : "", field];
  });
  /** @type {(text: string, verb: string, name?: string) => HTMLElement} */
  const action = (text, verb, name) =>
    button(text, () => source.ask(verb, name, "1").catch(warn), verb);
  const actions = [
    action("Stop", "stop"),
    action("Disarm", "disarm"),
    ...events.map((name) => action(name, "event", name)),
  ];
  const fields = html(
    "fieldset",
    {},
    html("p", { class: "actions" }, ...actions),
    ...table("Parameters", rows),
  );
  fields.disabled = !location.hash;
  const note = fields.disabled
    ? "To change anything, open the whole address that the command printed."
    : "";
  return { element: html("div", {}, note, fields), signals: [], show() {} };
}
