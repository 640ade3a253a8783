// Panning and zooming an SVG group.

/** @typedef {{x?: number, y?: number, width?: number, height?: number}} Area */

const DOUBLE_CLICK_MS = 500;

export class Camera {
  pressedAt = -DOUBLE_CLICK_MS;
  x = 0;
  y = 0;
  scale = 1;
  hasDragged = false;
  /** @type {Area | null} What it keeps in view as the window changes, until it is moved. */
  target = null;

  /**
   * @param {HTMLElement} frame
   * @param {SVGElement} group
   */
  constructor(frame, group) {
    this.frame = frame;
    this.group = group;
    frame.onpointerdown = (down) => {
      const [x, y] = [this.x - down.clientX, this.y - down.clientY];
      this.hasDragged = false;
      this.pressedAt = performance.now();
      window.onpointermove = (move) => {
        this.hasDragged ||=
          Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) > 4;
        if (this.hasDragged) this.moveTo(x + move.clientX, y + move.clientY, this.scale);
      };
      window.onpointerup = () => {
        window.onpointermove = null;
      };
    };
    frame.addEventListener("wheel", (event) => this.zoom(event), { passive: false });
    new ResizeObserver(() => this.refit()).observe(frame);
  }

  /** A click may open the side panel, and the box must stay put for a second click. */
  refit() {
    const wait = this.pressedAt + DOUBLE_CLICK_MS - performance.now();
    if (wait > 0) setTimeout(() => this.refit(), wait);
    else if (this.target) this.show(this.target);
  }

  /** @param {WheelEvent} event */
  zoom(event) {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const scale = Math.min(Math.max(this.scale * Math.exp(-event.deltaY / 400), 0.002), 4);
    const ratio = scale / this.scale;
    this.moveTo(x - (x - this.x) * ratio, y - (y - this.y) * ratio, scale);
  }

  /** @type {(x: number, y: number, scale: number) => void} */
  moveTo(x, y, scale) {
    [this.x, this.y, this.scale, this.target] = [x, y, scale, null];
    this.group.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    this.group.classList.toggle("far", scale < 0.2);
  }

  /** @param {Area} area One that is too large to make out is shown from its left end. */
  show(area) {
    const { x = 0, y = 0, width = 1, height = 1 } = area;
    const room = this.frame.getBoundingClientRect();
    const fitting = Math.min((room.width - 16) / width, (room.height - 16) / height, 1.25);
    const scale = fitting < 0.08 ? 0.7 : fitting;
    const left = Math.max((room.width - width * scale) / 2, 8) - x * scale;
    this.moveTo(left, (room.height - height * scale) / 2 - y * scale, scale);
    this.target = area;
  }
}
