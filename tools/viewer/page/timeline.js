// Lanes over time: each state machine's state, how many constraints are active, and what happened.
import { byId, html } from "tickwire/dom";
import { hue } from "tickwire/scope";

/** @typedef {{start: number, end: number, text: string, shade: string}} Span */

const MOST_LANES = 6;

/**
 * The runs of bins that `describe` says the same of.
 * @type {(series: Series, end: number, describe: (on: number[]) => [string, string]) => Span[]}
 */
function spans({ names, ticks, low, high }, end, describe) {
  /** @type {Span[]} */
  const found = [];
  for (let bin = 0; bin < ticks.length; bin++) {
    const on = [...names.keys()].filter(
      (i) => high[bin * names.length + i] || low[bin * names.length + i],
    );
    const [text, shade] = on.length ? describe(on) : ["", ""];
    const last = found.at(-1);
    if (last?.text === text) continue;
    if (last) last.end = ticks[bin];
    found.push({ start: ticks[bin], end, text, shade });
  }
  return found.filter((span) => span.text);
}

export class Timeline {
  /**
   * @param {Model} model
   * @param {Source} source
   * @param {import("tickwire/scope").Moves} run
   */
  constructor(model, source, run) {
    this.model = model;
    this.source = source;
    this.view = [0, 1];
    this.signals = [...model.machines, ...model.constraints].slice(0, MOST_LANES);
    const titles = this.signals.map((signal) => {
      const owner = signal.replace(/\.active$/, "");
      return `${owner}: ${model.machines.includes(signal) ? "state" : "active constraints"}`;
    });
    this.lanes = [...titles, "edits, overruns, gaps and faults"].map((title) => {
      const [marks, cursor] = [html("div"), html("div", { class: "cursor" })];
      const lane = html("div", { class: "lane" }, marks, cursor);
      lane.onclick = ({ clientX }) => {
        const { left, width } = lane.getBoundingClientRect();
        run.seek(this.view[0] + ((clientX - left) / width) * (this.view[1] - this.view[0]));
      };
      byId("timeline").append(
        html("div", { class: "row" }, lane, html("div", { class: "key" }, title)),
      );
      return marks;
    });
    this.run = run;
  }

  /** @type {(start: number, end: number, marks: Mark[]) => Promise<void>} */
  async draw(start, end, marks) {
    const all = await Promise.all(this.signals.map((one) => this.source.series(one, start, end)));
    this.view = [start, end];
    /** @param {number} ticks */
    const share = (ticks) => `${(100 * ticks) / (end - start)}%`;
    all.forEach((series, lane) => {
      /** @type {(on: number[]) => [string, string]} */
      const describe = (on) => {
        const text = on.map((i) => series.names[i]).join(", ");
        if (lane < this.model.machines.length)
          return [text, `color-mix(in srgb, ${hue(on[0])} 55%, white)`];
        return [text, `hsl(25 85% 55% / ${Math.min(0.25 + on.length / 16, 1)})`];
      };
      const drawn = spans(series, end, describe).map((span) => {
        const isWide = (span.end - span.start) / (end - start) > 0.02;
        const element = html("span", { title: span.text }, isWide ? span.text : "");
        const [left, width] = [share(span.start - start), share(span.end - span.start)];
        Object.assign(element.style, { left, width, background: span.shade });
        return element;
      });
      this.lanes[lane].replaceChildren(...drawn);
    });
    const flags = marks.map(({ kind, tick, text }) => {
      const element = html("span", { class: `mark ${kind}`, title: `${kind}: ${text}` });
      element.style.left = share(tick - start);
      element.onclick = (event) => {
        event.stopPropagation();
        this.run.seek(tick);
      };
      return element;
    });
    this.lanes[all.length].replaceChildren(...flags);
  }
}
