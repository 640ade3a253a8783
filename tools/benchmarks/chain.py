"""A chain of scalar gains: the cost of a block, beside Drake's."""

import tempfile
from pathlib import Path

import numpy as np

from tickwire.runtime.graph import load
from tickwire.runtime.runner import run
from tickwire.tools.benchmarks.peers import ROUNDS, Figures, run_peer, typical

_RATE = 1000


def measure(peers: Path | None, count: int = 1000, ticks: int = 20_000) -> Figures:
    gains = np.random.default_rng(0).uniform(0.9, 1.1, count).tolist()
    lines = [f"tickwire: 1\nrate: {_RATE}\nblocks:", "  g0: {type: sine, frequency: 0.37}"]
    lines += [
        f"  g{i + 1}: {{type: gain, gain: {gain!r}, in: {{x: g{i}.y}}}}"
        for i, gain in enumerate(gains)
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "chain.yaml").write_text("\n".join(lines))
        graph = load(Path(folder, "chain.yaml"))
    ours, theirs = [], []
    for _ in range(ROUNDS):
        ours.append(run(graph, ticks / _RATE, keep=False).tick_us)
        task = {"gains": gains, "inputs": np.linspace(2, graph["g0.y"], 500).tolist()}
        theirs += [run_peer(peers, "drake", task)] if peers else []
    result = float(graph[f"g{count}.y"])
    figures: Figures = {"tickwire_us": {**typical(ours), "result": result}}
    if peers:
        figures["drake_us"] = typical(theirs)
        figures["times_as_fast"] = figures["drake_us"]["median"] / figures["tickwire_us"]["median"]
    return figures
