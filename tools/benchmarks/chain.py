"""A chain of scalar gains: the cost of a block, beside Drake's and a user's own."""

import math
import tempfile
from pathlib import Path

import numpy as np

from tickwire.runtime.graph import Graph, load
from tickwire.runtime.runner import run
from tickwire.tools.benchmarks.peers import ROUNDS, Figures, run_peer, times_as_fast, typical

_RATE = 1000
_OWN_GAIN = """
from tickwire.runtime.declare import Input, Number, Output
from tickwire.runtime.engine.block cimport Block

cdef class OwnGain(Block):
    parameters = {"gain": Number("")}
    inputs = {"x": Input("")}
    outputs = {"y": Output("")}
    cdef double* x
    cdef double* y
    cdef double gain

    def setup(self, s):
        self.bind(&self.x, s.input("x"))
        self.bind(&self.y, s.output("y"))
        self.gain = s["gain"]

    cdef void output(self) noexcept nogil:
        self.y[0] = self.gain * self.x[0]
"""


def _load_chain(kind: str, gains: list[float]) -> Graph:
    lines = [f"tickwire: 1\nrate: {_RATE}\nmodules: [own_gain.pyx]\nblocks:"]
    lines.append("  g0: {type: sine, frequency: 0.37}")
    lines += [
        f"  g{i + 1}: {{type: {kind}, gain: {gain!r}, in: {{x: g{i}.y}}}}"
        for i, gain in enumerate(gains)
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "own_gain.pyx").write_text(_OWN_GAIN)
        Path(folder, "chain.yaml").write_text("\n".join(lines))
        return load(Path(folder, "chain.yaml"))


def measure(peers: Path | None, count: int = 1000, ticks: int = 20_000) -> Figures:
    gains = np.random.default_rng(0).uniform(0.9, 1.1, count).tolist()
    graph, own_graph = _load_chain("gain", gains), _load_chain("own_gain", gains)
    ours, own, theirs = [], [], []
    for _ in range(ROUNDS):
        ours.append(run(graph, ticks / _RATE, keep=False).tick_us)
        own.append(run(own_graph, ticks / _RATE, keep=False).tick_us)
        task = {"gains": gains, "inputs": np.linspace(2, graph["g0.y"], 500).tolist()}
        theirs += [run_peer(peers, "drake", task)] if peers else []
    figures: Figures = {
        "tickwire_us": {**typical(ours), "result": float(graph[f"g{count}.y"])},
        "user_block_us": {**typical(own), "result": float(own_graph[f"g{count}.y"])},
    }
    if peers:
        drake = figures["drake_us"] = typical(theirs)
        agrees = math.isclose(drake["result"], figures["tickwire_us"]["result"])
        figures["times_as_fast"] = times_as_fast(typical(ours), drake, did_the_work=agrees)
    return figures
