// One signal against time. Each bin is drawn as both of its extremes, so a spike always shows.
import { button, byId, colour, html, short } from "tickwire/dom";
import uPlot from "uplot";

/** @typedef {{seek(tick: number): void, zoom(start: number, end: number): void}} Moves */

const AXIS_WIDTH = 64;
const LEGEND_WIDTH = 270;
const HEIGHT = 130;

/** @param {number} i Hues a golden angle apart, which both themes can show. */
export const hue = (i) => `hsl(${(210 + 137.5 * i) % 360} 62% ${i % 2 ? 47 : 55}%)`;

/** @type {(series: Series, rate: number) => uPlot.AlignedData} */
function lines({ names, ticks, low, high }, rate) {
  const times = Array.from(ticks).flatMap((tick) => [tick / rate, tick / rate]);
  const columns = names.map((_, column) => {
    let last = 0;
    return Array.from(ticks).flatMap((_tick, bin) => {
      const ends = [low, high].map((part) => part[bin * names.length + column]);
      if (Math.abs(ends[1] - last) < Math.abs(ends[0] - last)) ends.reverse();
      last = ends[1];
      return ends.map((value) => (Number.isFinite(value) ? value : null));
    });
  });
  return [times, ...columns];
}

export class Scope {
  /** @type {uPlot | null} */
  plot = null;
  /** @type {HTMLElement[]} */
  readouts = [];

  /**
   * @param {string} signal
   * @param {number} rate
   * @param {Moves & {remove(signal: string): void}} run
   */
  constructor(signal, rate, run) {
    this.signal = signal;
    this.rate = rate;
    this.run = run;
    this.title = html("b", {}, signal);
    this.legend = html("div", { class: "legend" });
    this.cursor = html("div", { class: "cursor" });
    const close = button("×", () => run.remove(signal), "close");
    const side = html("div", { class: "key" }, html("div", {}, this.title, close), this.legend);
    this.element = html("div", { class: "scope", "data-signal": signal }, side);
    byId("scopes").prepend(this.element);
  }

  /** @type {(series: Series, start: number, end: number) => void} */
  draw(series, start, end) {
    this.plot ??= this.build(series);
    const { plot } = this;
    plot.batch(() => {
      plot.setSize({ width: this.element.clientWidth - LEGEND_WIDTH, height: HEIGHT });
      plot.setData(lines(series, this.rate));
      plot.setScale("x", { min: start / this.rate, max: end / this.rate });
    });
  }

  /** @param {Series} series */
  build({ names, unit }) {
    const grid = { stroke: () => colour("--rule"), width: 1 };
    const axis = { stroke: () => colour("--faint"), grid, ticks: { show: false }, gap: 2 };
    /** @type {uPlot.Options} */
    const options = {
      width: 100,
      height: HEIGHT,
      padding: [6, 12, 0, 0],
      legend: { show: false },
      scales: { x: { time: false } },
      axes: [
        { ...axis, size: 20 },
        { ...axis, size: AXIS_WIDTH, space: 22, values: (_, at) => at.map(short) },
      ],
      series: [
        {},
        ...names.map((_, i) => ({ stroke: hue(i), width: 1.25, points: { show: false } })),
      ],
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 5 },
        bind: { dblclick: () => null },
      },
      hooks: { setSelect: [(plot) => this.zoomToSelection(plot)] },
    };
    const plot = new uPlot(options, undefined, (made, start) => {
      this.element.prepend(made.root);
      start();
    });
    plot.over.append(this.cursor);
    plot.over.onclick = ({ offsetX }) => this.run.seek(plot.posToVal(offsetX, "x") * this.rate);
    this.title.append(unit && ` (${unit})`);
    this.readouts = names.map((name, i) => {
      const readout = html("span");
      const entry = button(name, () => {
        const isHidden = entry.classList.toggle("off");
        plot.setSeries(i + 1, { show: !isHidden });
      });
      entry.style.borderLeftColor = hue(i);
      entry.append(readout);
      this.legend.append(entry);
      return readout;
    });
    return plot;
  }

  /** @param {uPlot} plot */
  zoomToSelection(plot) {
    const { left, width } = plot.select;
    const [start, end] = [left, left + width].map((x) => plot.posToVal(x, "x") * this.rate);
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width) this.run.zoom(start, end);
  }

  /** @param {Frame} frame */
  show({ signals }) {
    const values = signals.get(this.signal)?.values;
    this.readouts.forEach((readout, i) => {
      readout.textContent = values ? short(values[i]) : "";
    });
  }

  remove() {
    this.plot?.destroy();
    this.element.remove();
  }
}
