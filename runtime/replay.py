"""Recomputing a controller from a log's recorded inputs, and comparing it with the log."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tickwire.runtime.edits import Edit, Editor
from tickwire.runtime.engine.block import Block
from tickwire.runtime.engine.tape import Tape
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph, Snapshot
from tickwire.runtime.language.recipe import PathLike, Recipe
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.log.header import (
    Columns,
    Rows,
    column,
    digest_keys,
    lay_out_row,
    locate_columns,
    made_with,
)
from tickwire.runtime.log.reader import Log
from tickwire.runtime.log.tables import Collector, TableWriter
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.result import Result
from tickwire.runtime.runner import Progress
from tickwire.runtime.signal_type import SignalType
from tickwire.runtime.sources import find_graph


@dataclass(frozen=True)
class Difference:
    """The first number that differs. With no `signal`, only the tick's digest shows it."""

    tick: int
    time: float
    signal: str | None = None
    element: str | None = None
    logged: float | None = None
    replayed: float | None = None

    def __str__(self) -> str:
        where = f"first difference at tick {self.tick} (t = {self.time:g} s)"
        if self.signal is None:
            return f"{where}, in a signal that the log holds only as a digest"
        if self.element is None:
            return f"{where}, in signal {self.signal}, which is gone or has another size"
        values = f"{self.element} was {self.logged!r} and is now {self.replayed!r}"
        return f"{where}, in signal {self.signal}: {values}"


@dataclass
class ReplayResult(Result):
    """`status` is done when the replay agrees with the log, and differs when it does not."""

    difference: Difference | None = None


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


def load_for_replay(log: Log, recipe: Recipe) -> Graph:
    """The graph of `recipe`, with the log in place of its devices."""

    def make_block(leaf: Leaf) -> Block:
        return Recorded(log.header.columns) if leaf.type.device else leaf.type()

    graph = Graph(recipe, make_block)
    if graph.rate != log.header.rate:
        cause = f"the log was made at {log.header.rate:g} Hz, so a graph at {graph.rate:g} Hz"
        raise InputError(f"{cause} cannot replay it", graph.structure.root.at)
    return graph


class Player:
    """Runs a graph on logged rows, and gives back its own, with a digest of `signals`."""

    def __init__(self, graph: Graph, logged: Columns, signals: list[str]) -> None:
        self.graph = graph
        self.columns, _ = lay_out_row(graph, with_devices=True)
        self._keys = digest_keys(graph, signals)
        pairs = [
            np.column_stack([logged.sensed[name].indices, graph.tap(name).indices])
            for name in self.columns.sensed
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


def replay(
    log: PathLike,
    params: Mapping[str, Any] | None = None,
    *,
    param_files: Iterable[PathLike] = (),
    graph: PathLike | None = None,
    out: PathLike | None = None,
    keep: bool = True,
    trust_code: bool = False,
    progress: Progress | None = None,
) -> ReplayResult:
    """Replay a log, as it was or with other parameters or another graph.

    This is open loop: the recorded inputs do not respond to changed commands.
    """
    opened = Log(log)
    original = opened.recipe(trust_code=trust_code)
    recipe = opened.recipe(trust_code=trust_code)  # its own files, which a change may replace
    if graph is not None:
        source = find_graph(graph)
        source.store.update(original.source.store)
        recipe = replace(recipe, source=source)
    recipe = recipe.changed(params, param_files)
    is_changed = graph is not None or recipe.changes != original.changes
    comparison = _Comparison(opened, recipe, original if is_changed else None)
    replayed, outputs = comparison.player.graph, comparison.player.columns.outputs
    collector = Collector(replayed.rate, outputs) if keep else None
    with ExitStack() as cleanup:
        table = None
        if out is not None:
            table = cleanup.enter_context(closing(TableWriter(Path(out), replayed.rate, outputs)))
        for first_tick, rows in comparison.through(opened):
            for sink in (collector, table):
                if sink:
                    sink.add_rows(first_tick, rows)
            if progress:
                progress(replayed.tick, None)
        difference = comparison.difference
        result = ReplayResult.of(replayed, "differs" if difference else "done")
        result.ticks, result.difference = comparison.ticks, difference
        result.warnings = opened.warnings() + comparison.warnings + replayed.warnings()
        if difference and not is_changed and opened.header.made_with != made_with():
            result.warnings.append(
                f"the log was made with {opened.header.made_with}; this is {made_with()}"
            )
        result.arrays = collector.arrays() if collector else {}
        result.out = table.finish(replace=not (result.fault and difference)) if table else None
    return result


class _Comparison:
    """The log holds inner signals only as a digest. To name one that a change has altered, the
    logged graph runs beside the changed one until they part."""

    def __init__(self, log: Log, recipe: Recipe, original: Recipe | None) -> None:
        self.header = header = log.header
        self.difference: Difference | None = None
        self.ticks = 0
        self.warnings: list[str] = []
        graph = load_for_replay(log, recipe)
        sizes = {name: region.type.size for name, region in graph.plan.signals.items()}
        self.common = [name for name, size in sizes.items() if header.signals.get(name) == size]
        make_player = partial(Player, logged=header.columns, signals=self.common)
        self.player, self.reference = make_player(graph), None
        if original:
            self.reference = make_player(load_for_replay(log, original))
        self.pairs: dict[str, tuple[Tap, Tap]] = {}
        for group, prefix in (("commands", "command "), ("outputs", "")):
            ours = getattr(self.player.columns, group)
            for name, tap in getattr(header.columns, group).items():
                if name in ours and ours[name].type.size == tap.type.size:
                    self.pairs[prefix + name] = tap, ours[name]
                elif not self.difference:
                    self.difference = Difference(0, 0.0, prefix + name)

    def through(self, log: Log) -> Iterator[tuple[int, Rows]]:
        """Our own rows for all of a log, with its edits made and its gaps jumped."""
        players = [player for player in (self.player, self.reference) if player]
        for entry in log.timeline():
            if isinstance(entry, Edit):
                for player in players:
                    player.editor.apply(entry)
            elif not isinstance(entry, Snapshot):
                rows = self.advance(*entry)
                self.ticks += len(rows)
                yield entry[0], rows
            elif not self.player.graph.fault() and all(p.graph.fits(entry) for p in players):
                for player in players:
                    player.graph.restore(entry)
            else:
                self.warnings.append(f"this graph cannot go on after the gap at tick {entry.tick}")
                return

    def advance(self, first_tick: int, logged: Rows) -> Rows:
        rows = self.player.play(logged)
        if self.difference:
            return rows
        expected = self.reference.play(logged) if self.reference else logged
        count = min(len(rows), len(expected))
        differs = rows[:count, 0] != expected[:count, 0]
        for theirs, ours in self.pairs.values():
            differs |= (logged[:count, theirs.indices] != rows[:count, ours.indices]).any(axis=1)
        if differs.any():
            row = int(differs.argmax())
            self.difference = self._locate(first_tick + row, logged[: row + 1], rows[row : row + 1])
            self.player.play_again(logged)
        elif count < len(logged):
            tick, fault = first_tick + count, self.player.graph.fault()
            self.difference = Difference(
                tick, tick / self.header.rate, fault.source if fault else None
            )
        return rows

    def _locate(self, tick: int, logged: Rows, row: Rows) -> Difference:
        """`logged` ends at the tick that differs, and `row` is ours for that tick."""
        graph, candidates = self.player.graph, []
        if self.reference:
            self.player.play_again(logged)
            self.reference.play_again(logged)
            candidates += [
                (name, graph.tap(name).type, self.reference.graph[name], graph[name])
                for name in self.common
            ]
        candidates += [
            (name, ours.type, column(logged[-1:], theirs), column(row, ours))
            for name, (theirs, ours) in self.pairs.items()
        ]
        time = tick / self.header.rate
        for name, kind, before, now in candidates:
            before, now = before.ravel(), now.ravel()
            if (unequal := before.view(np.uint64) != now.view(np.uint64)).any():
                i = int(unequal.argmax())
                element = kind.element_names(name)[i]
                return Difference(tick, time, name, element, float(before[i]), float(now[i]))
        return Difference(tick, time)


def export(log: PathLike, out: PathLike) -> list[str]:
    """Write a log's `t` and outputs as NPZ or CSV, with no recomputing. Returns warnings."""
    opened = Log(log)
    header = opened.header
    with closing(TableWriter(Path(out), header.rate, header.columns.outputs)) as table:
        for first_tick, rows in opened.batches():
            table.add_rows(first_tick, rows)
        table.finish()
    return opened.warnings()
