// The panel that changes a live run: parameters, events and stopping.
import { button, html, latest } from "tickwire/dom";

/**
 * A slider's ends: the declared bounds, or else some way around the values that it has had.
 * @param {Parameter} parameter
 * @param {number} value
 */
function travelOf({ value: written, least, above, most, below }, value) {
  const first = Number.isFinite(Number(written)) ? Number(written) : value;
  const [lower, upper] = [least ?? above, most ?? below];
  const reach = 4 * Math.max(Math.abs(first), Math.abs(value) / 4) || 1;
  const low = lower ?? (Math.min(first, value) > 0 ? 0 : -reach);
  const high = upper ?? reach;
  // Three digits of the travel, however far it is from zero.
  const offset = Math.max(Math.abs(low), Math.abs(high)) / (high - low);
  const digits = Math.min(3 + Math.max(Math.ceil(Math.log10(offset)) || 0, 0), 17);
  /** @param {number} number */
  const rounded = (number) => +number.toPrecision(digits);
  const margin = (high - low) / 100;
  const min = above === undefined ? low : Math.min(rounded(low + margin), value);
  const max = below === undefined ? high : Math.max(rounded(high - margin), value);
  /** @param {number} position */
  const valueAt = (position) => Math.min(Math.max(rounded(position), min), max);
  return { min, max, valueAt };
}

/** @param {Parameter} parameter */
function noteOf({ doc = "", least, above, most, below }) {
  const bounds = Object.entries({ "at least": least, above, "at most": most, below })
    .flatMap(([words, limit]) => (limit === undefined ? [] : [`${words} ${+limit.toPrecision(7)}`]))
    .join(" and ");
  return `${doc} ${bounds && `(${bounds})`}`.trim();
}

/** @type {(model: Model, status: Status, source: Source, warn: (error: unknown) => void) => import("tickwire/panels").Panel} */
export function tuningPanel({ params = {}, events = [] }, { changes = {} }, source, warn) {
  const rows = Object.entries(params).map(([name, parameter]) => {
    let accepted = Object.hasOwn(changes, name) ? changes[name] : parameter.value;
    const field = html("input", { value: accepted, "aria-label": `${name} value` });
    const value = Number(accepted);
    const { min, max, valueAt } = travelOf(parameter, value);
    const slider = html("input", {
      type: "range",
      min,
      max,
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
      field.value = `${valueAt(slider.valueAsNumber)}`;
      send();
    };
    field.onchange = () => {
      slider.value = field.value;
      send();
    };
    const slides = accepted.trim() && Number.isFinite(value) && min < max;
    return html(
      "div",
      { class: "parameter" },
      html("span", {}, name, " ", html("span", { class: "unit" }, parameter.unit ?? "")),
      ...(slides ? [slider, field] : [field]),
      html("small", { class: "meaning" }, noteOf(parameter)),
    );
  });
  /** @type {(text: string, verb: string, name?: string) => HTMLElement} */
  const action = (text, verb, name) =>
    button(text, () => source.ask(verb, name, "1").catch(warn), verb);
  const actions = [
    action("Stop", "stop"),
    button("Stop now", () => source.ask("stop", "now", "").catch(warn), "stop"),
    action("Disarm", "disarm"),
    ...events.map((name) => action(name, "event", name)),
  ];
  const fields = html(
    "fieldset",
    {},
    html("p", { class: "actions" }, ...actions),
    ...(rows.length ? [html("h3", {}, "Parameters"), ...rows] : []),
  );
  fields.disabled = !location.hash;
  const note = fields.disabled
    ? "To change anything, open the whole address that the command printed."
    : "";
  return { element: html("div", {}, note, fields), signals: [], show() {} };
}
