// A log or a live run: one cursor and one span of time, which everything else follows.
import { byId, latest } from "tickwire/dom";
import { Scope } from "tickwire/scope";
import { Timeline } from "tickwire/timeline";

const MOST_SCOPES = 8;

/** @param {Status} status Plots are redrawn only this often as a log replays, to keep seeks quick. */
const quarter = ({ progress = 1 }) => Math.floor(4 * progress);

export class Run {
  tick = 0;
  /** @type {[number, number] | null} The span that is zoomed to, if any. */
  zoomed = null;
  /** @type {Map<string, Scope>} */
  scopes = new Map();
  /** @type {Status} */
  status = { version: 0 };
  timer = 0;

  /**
   * @param {Model} model
   * @param {Source} source
   * @param {{signals(): string[], show(frame: Frame): void, warn(error: unknown): void}} page
   */
  constructor(model, source, page) {
    this.model = model;
    this.source = source;
    this.page = page;
    this.isLive = model.mode === "live";
    this.timeline = new Timeline(model, source, this);
    this.refreshFrame = latest(() => this.fetchFrame(), page.warn);
    this.refreshSeries = latest(() => this.fetchSeries(), page.warn);
    byId("run").hidden = false;
    byId("slider").oninput = () => this.seek(byId("slider").valueAsNumber);
    byId("play").onclick = () => this.setPlaying(!this.timer);
    byId("whole").onclick = byId("scopes").ondblclick = () => this.zoom(-Infinity, Infinity);
    window.addEventListener("resize", this.refreshSeries);
    this.setPlaying(this.isLive);
  }

  /** @returns {[number, number]} */
  get span() {
    const { start = 0, end = 1 } = this.status;
    return this.zoomed ?? [start, Math.max(end, start + 1)];
  }

  /** @param {Status} status */
  update(status) {
    if (this.isLive && !this.timer && this.status.version) return;
    const isNew = status.end !== this.status.end || quarter(status) !== quarter(this.status);
    this.status = status;
    if (!isNew) return;
    this.moveCursor(this.isLive ? Infinity : this.tick);
    this.refreshSeries();
  }

  /** @param {boolean} isPlaying A live run that is paused goes on; only the page stands still. */
  setPlaying(isPlaying) {
    clearInterval(this.timer);
    const [since, first] = [
      performance.now(),
      this.tick < this.span[1] - 1 ? this.tick : this.span[0],
    ];
    const advance = () => {
      if (this.isLive) return;
      this.moveCursor(first + ((performance.now() - since) / 1000) * this.model.rate);
      if (this.tick >= this.span[1] - 1) this.setPlaying(false);
    };
    this.timer = isPlaying ? setInterval(advance, 40) : 0;
    if (isPlaying && this.isLive) this.zoomed = null;
    byId("play").textContent = isPlaying ? "Pause" : this.isLive ? "Follow" : "Play";
  }

  /** @param {number} tick */
  seek(tick) {
    this.setPlaying(false);
    this.moveCursor(tick);
  }

  /** @type {(start: number, end: number) => void} */
  zoom(start, end) {
    this.zoomed = null;
    const [least, most] = this.span;
    if (end - start < most - least)
      this.zoomed = [Math.max(Math.floor(start), least), Math.min(Math.ceil(end) + 1, most)];
    this.seek(this.tick);
    this.refreshSeries();
  }

  /** @param {number} tick */
  moveCursor(tick) {
    const [start, end] = this.span;
    this.tick = Math.round(Math.min(Math.max(tick, start), end - 1));
    Object.assign(byId("slider"), { min: start, max: end - 1, value: this.tick });
    byId("run").style.setProperty("--cursor", `${(100 * (this.tick - start)) / (end - start)}%`);
    this.refreshFrame();
  }

  /** @param {string} signal */
  async plot(signal) {
    if (this.scopes.has(signal)) return;
    const [oldest] = this.scopes.keys();
    if (this.scopes.size >= MOST_SCOPES) this.remove(oldest);
    this.scopes.set(signal, new Scope(signal, this.model.rate, this));
    await this.refreshSeries();
    this.refreshFrame();
  }

  /** @param {string} signal */
  remove(signal) {
    this.scopes.get(signal)?.remove();
    this.scopes.delete(signal);
  }

  async fetchSeries() {
    const [start, end] = this.span;
    for (const [signal, scope] of this.scopes) {
      try {
        scope.draw(await this.source.series(signal, start, end), start, end);
      } catch (error) {
        this.remove(signal);
        this.page.warn(error);
      }
    }
    await this.timeline.draw(start, end, this.status.marks ?? []);
  }

  async fetchFrame() {
    const { tick } = this;
    const signals = new Set([...this.page.signals(), ...this.scopes.keys()]);
    const frame = await this.source.frame(tick, [...signals]);
    for (const scope of this.scopes.values()) scope.show(frame);
    this.page.show(frame);
    byId("clock").textContent = `t = ${+(tick / this.model.rate).toFixed(6)} s, tick ${tick}`;
  }
}
