"""Which of a graph's numbers make up a recorded row, and where each one stands in it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tickwire.runtime.graph.graph import Graph
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.signals.selection import Slots


@dataclass
class Columns:
    """Taps into a row, whose column 0 is the digest.

    `sensed` are the devices' outputs and `commands` their inputs, both named `block.port`. The
    graph's own inputs are among `sensed`.
    """

    width: int
    outputs: dict[str, Tap]
    sensed: dict[str, Tap]
    commands: dict[str, Tap]


def _arena_taps(graph: Graph, names: Iterable[str], *, with_devices: bool) -> list[dict[str, Tap]]:
    sensed: dict[str, Tap] = {}
    commands: dict[str, Tap] = {}
    for leaf, _ in graph.blocks():
        if leaf.type.device and with_devices:
            setup = graph.plan.placed[leaf].setup
            signals = [f"{leaf.name}.{port}" for port in setup.outputs]
            if leaf.is_fed:  # a replay computes its other outputs
                signals = [port.signal for port in setup.graph_inputs.values()]
            sensed |= {signal: graph.tap(signal) for signal in signals}
            for port, request in setup.requests.items():
                assert request.value
                tap = graph.plan.tap(request.value)
                commands[f"{leaf.name}.{port}"] = tap._replace(type=request.region.type)
    return [{name: graph.tap(name) for name in names}, sensed, commands]


def lay_out_row(
    graph: Graph, *, with_devices: bool, more: Iterable[str] = ()
) -> tuple[Columns, Slots]:
    """The columns of a row, and the arena index behind each. No number is stored twice.

    `more` are other signals, which are laid out like outputs.
    """
    groups = _arena_taps(graph, [*graph.outputs, *more], with_devices=with_devices)
    every = [tap.indices for group in groups for tap in group.values()]
    indices = np.unique(np.concatenate([np.zeros(0, np.int64), *every]))
    placed = [
        {name: Tap(kind, 1 + np.searchsorted(indices, at)) for name, (kind, at) in group.items()}
        for group in groups
    ]
    return Columns(1 + len(indices), *placed), indices


def locate_columns(graph: Graph, columns: Columns) -> Slots | None:
    """The arena index behind each column of another graph's rows, if this one fits them."""
    groups = zip(
        _arena_taps(graph, columns.outputs, with_devices=True),
        (columns.outputs, columns.sensed, columns.commands),
        strict=True,
    )
    pairs = [(ours.get(name), tap) for ours, theirs in groups for name, tap in theirs.items()]
    indices = np.zeros(columns.width, np.int64)
    for ours, tap in pairs:
        if ours is None or ours.type.size != tap.type.size:
            return None
        indices[tap.indices] = ours.indices
    fits = all(ours and (indices[tap.indices] == ours.indices).all() for ours, tap in pairs)
    return indices[1:] if fits else None
