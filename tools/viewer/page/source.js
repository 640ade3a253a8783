// Where the page's data comes from: its server, or the file itself.

/** @param {Packed} text */
export function unpacked(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes.buffer;
}

/** @param {Packed} text */
const doubles = (text) => new Float64Array(unpacked(text));

/** @type {(route: string, query?: string[][], options?: RequestInit) => Promise<any>} */
async function request(route, query = [], options = {}) {
  const answer = await (await fetch(`/api/${route}?${new URLSearchParams(query)}`, options)).json();
  if (answer.error) throw new Error(answer.error);
  return answer;
}

/** @type {Source} */
export const served = {
  isServed: true,
  model: () => request("model"),
  status: () => request("status"),
  shapes: () => request("shapes"),
  async series(signal, start, end) {
    const got = await request(
      "series",
      Object.entries({ signal, start: `${start}`, end: `${end}` }),
    );
    return { ...got, ticks: doubles(got.ticks), low: doubles(got.low), high: doubles(got.high) };
  },
  async frame(tick, names) {
    const got = await request("frame", [["tick", `${tick}`], ...names.map((n) => ["signal", n])]);
    const signals = new Map();
    for (const [name, one] of Object.entries(got.signals)) {
      signals.set(name, { ...one, values: [...doubles(one.values)] });
    }
    return { signals, pose: got.pose };
  },
  ask: (verb, name = "", text = "") =>
    request("ask", [], {
      method: "POST",
      headers: { "X-Tickwire-Token": location.hash.slice(1) },
      body: JSON.stringify({ verb, name, text }),
    }),
};

/** @type {(data: Embedded) => Source} */
export function embedded(data) {
  const { step = 1, width = 0, poses = [], signals = {} } = data.overview ?? {};
  const [low, high, first] = /** @type {const} */ (["low", "high", "first"]).map(
    (part) => new Float32Array(unpacked(data.overview?.[part] ?? "")),
  );
  const known = new Map(Object.entries(signals));
  /** @param {string} name */
  function find(name) {
    const signal = known.get(name);
    if (!signal) throw new Error(`${name} is too large for this file; serve the log to see it`);
    const constants = doubles(signal.constants);
    /** @type {(part: Float32Array, bin: number) => number[]} */
    const row = (part, bin) =>
      signal.columns.map((column, i) => (column < 0 ? constants[i] : part[bin * width + column]));
    return { names: signal.names, unit: signal.unit, row };
  }
  return {
    isServed: false,
    model: async () => data.model,
    status: async () => data.status,
    shapes: async () => data.shapes ?? { bodies: [], weight: 1 },
    async series(name, start, end) {
      const { row, ...naming } = find(name);
      /** @type {number[]} */
      const bins = [];
      for (let bin = Math.floor(start / step); bin * step < end; bin++) bins.push(bin);
      const [lows, highs] = [low, high].map((part) => bins.flatMap((bin) => row(part, bin)));
      return { ...naming, ticks: bins.map((bin) => bin * step), low: lows, high: highs };
    },
    async frame(tick, names) {
      const [bin, readings] = [Math.floor(tick / step), new Map()];
      for (const name of names.filter((one) => known.has(one))) {
        const { row, ...naming } = find(name);
        readings.set(name, { ...naming, values: row(first, bin) });
      }
      return { signals: readings, pose: poses[bin] ?? null };
    },
    ask: () => Promise.reject(new Error("this graph is not running")),
  };
}
