"""Running a graph on a log's rows, with stand-ins for its devices."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from tickwire.runtime.engine.block import Block
from tickwire.runtime.engine.tape import Tape
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.columns import Columns, lay_out_row, locate_columns
from tickwire.runtime.graph.editor import Editor
from tickwire.runtime.language.recipe import Recipe
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.log.header import Header, Rows, digest_keys
from tickwire.runtime.log.reader import Log
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import SignalType


class Recorded(Block):
    """Stands in for a device: it has the same ports, and the log writes its outputs."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns

    def setup(self, s: Setup) -> None:
        sensed, commands = _ports(self.columns.sensed, s), _ports(self.columns.commands, s)
        if not sensed and not commands:
            raise s.error("the log has no recording of this device")
        for port, kind in sensed.items():
            s.output(port, kind)
        for port in [*s.leaf.wires, *s.leaf.settings]:
            if s.has(port) and port in commands:
                s.input(port, commands[port], spread=True, direct=False)


def _ports(taps: dict[str, Tap], s: Setup) -> dict[str, SignalType]:
    named = ((name.rpartition("."), tap) for name, tap in taps.items())
    return {port: tap.type for (block, _, port), tap in named if block == s.name}


def with_stand_ins(recipe: Recipe, columns: Columns) -> Graph:
    def make_block(leaf: Leaf) -> Block:
        return Recorded(columns) if leaf.is_stood_in_for else leaf.type()

    return Graph(recipe, make_block)


def load_for_replay(log: Log, recipe: Recipe) -> Graph:
    """The graph of `recipe`, with the log in place of its devices."""

    graph = with_stand_ins(recipe, log.header.columns)
    if graph.rate != log.header.rate:
        cause = f"the log was made at {log.header.rate:g} Hz, so a graph at {graph.rate:g} Hz"
        raise InputError(f"{cause} cannot replay it", graph.structure.root.at)
    _require_logged_inputs(graph, log.header.columns)
    return graph


def _require_logged_inputs(graph: Graph, columns: Columns) -> None:
    """A changed graph may have other inputs. A new one with a default keeps that."""
    for name, (signal, region, default) in graph.plan.inputs.items():
        logged, kind = columns.sensed.get(signal), region.type
        if logged is None and default is None:
            raise InputError(f"the log has no recording of the input '{name}'")
        if logged and (logged.type.shape, logged.type.labels) != (kind.shape, kind.labels):
            raise InputError(f"the input '{name}' has another size, or other names, in the log")


class Player:
    """Runs a graph on logged rows, and gives back its own, with a digest of `signals`.

    Its rows also hold the signals `more`, among their outputs.
    """

    def __init__(
        self, graph: Graph, logged: Columns, signals: list[str], more: Iterable[str] = ()
    ) -> None:
        self.graph = graph
        self.columns, _ = lay_out_row(graph, with_devices=True, more=more)
        self._keys = digest_keys(graph, signals)
        pairs = [
            np.column_stack([logged.sensed[name].indices, graph.tap(name).indices])
            for name in self.columns.sensed
            if name in logged.sensed
        ]
        self._pairs = np.concatenate([np.zeros((0, 2), np.int64), *pairs])
        self.editor = Editor(graph, self.columns)
        self._record(1)
        self._before = graph.snapshot()

    def _record(self, capacity: int) -> None:
        indices = locate_columns(self.graph, self.columns)
        assert indices is not None
        self._tape = Tape(capacity, indices, self._keys)
        self.graph.plan.loop.record(self._tape)

    def play(self, rows: Rows) -> Rows:
        loop = self.graph.plan.loop
        if self._tape.rows.capacity < len(rows):
            self._record(len(rows))
        self._before = self.graph.snapshot()
        loop.feed(rows, self._pairs)
        loop.run(len(rows))
        return self._tape.rows.take(len(rows))

    def play_again(self, rows: Rows) -> Rows:
        """Go back to before the last `play`, and play these rows instead."""
        self.graph.restore(self._before)
        return self.play(rows)


def digested(graph: Graph, header: Header) -> list[str]:
    """The signals of `graph` that a log's digest covers."""
    sizes = {name: region.type.size for name, region in graph.plan.signals.items()}
    return [name for name, size in sizes.items() if header.signals.get(name) == size]
