"""Recomputing a controller from a log's recorded inputs, and comparing it with the log."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tickwire.runtime.graph import Snapshot
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.graph.result import Result
from tickwire.runtime.language.mappings import GraphLike, graph_source
from tickwire.runtime.language.recipe import PathLike, Recipe, changes_of
from tickwire.runtime.log.header import (
    Rows,
    column,
    made_with,
)
from tickwire.runtime.log.reader import Log
from tickwire.runtime.log.tables import Collector, TableWriter
from tickwire.runtime.plan.planner import Tap
from tickwire.runtime.replay.logged_edits import LoggedEdits
from tickwire.runtime.replay.player import Player, digested, load_for_replay
from tickwire.runtime.replay.recording import require_apart
from tickwire.runtime.running.runner import Progress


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


def replay(
    log: PathLike,
    params: Mapping[str, Any] | None = None,
    *,
    param_files: Iterable[PathLike] = (),
    graph: GraphLike | None = None,
    start: float | None = None,
    end: float | None = None,
    signals: Iterable[str] = (),
    out: PathLike | None = None,
    keep: bool = True,
    trust_code: bool = False,
    progress: Progress | None = None,
) -> ReplayResult:
    """Replay a log, as it was or with other parameters or another graph.

    This is open loop: the recorded inputs do not respond to changed commands. `start` and `end`
    are seconds; a change acts from `start`. `signals` are recovered, and kept like outputs.
    `params` and `param_files` win over the log's edits.
    """
    opened = Log(log)
    original = opened.recipe(trust_code=trust_code)
    recipe = opened.recipe(trust_code=trust_code)  # its own files, which a change may replace
    if graph is not None:
        source, logged_files = graph_source(graph), original.source.store
        if isinstance(graph, Mapping):  # which reads no file again that its store already has
            logged_files = {key: data for key, data in logged_files.items() if "://" in key}
        source.store.update(logged_files)
        recipe = replace(recipe, source=source)
    recipe = replace(recipe, ruling=changes_of(params, param_files))
    is_changed = graph is not None or bool(recipe.ruling)
    span = opened.span(start, end)
    require_apart(out)
    comparison = _Comparison(opened, recipe, original if is_changed else None, list(signals))
    replayed, outputs = comparison.player.graph, comparison.player.columns.outputs
    collector = Collector(replayed.rate, outputs) if keep else None
    with ExitStack() as cleanup:
        table = None
        if out is not None:
            table = cleanup.enter_context(closing(TableWriter(Path(out), replayed.rate, outputs)))
        for first_tick, rows in comparison.through(opened, *span):
            for sink in (collector, table):
                if sink:
                    sink.add_rows(first_tick, rows)
            if progress:
                progress(replayed.tick, None)
        difference = comparison.difference
        result = ReplayResult.of(replayed, "differs" if difference else "done")
        result.ticks, result.difference = comparison.ticks, difference
        result.warnings = opened.warnings() + comparison.warnings + replayed.warnings()
        if comparison.edits:
            result.warnings += comparison.edits.warnings()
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

    def __init__(self, log: Log, recipe: Recipe, original: Recipe | None, more: list[str]) -> None:
        self.header = header = log.header
        self.difference: Difference | None = None
        self.ticks = 0
        self.warnings: list[str] = []
        graph = load_for_replay(log, recipe)
        self.common = digested(graph, header)
        make_player = partial(Player, logged=header.columns, signals=self.common)
        self.player, self.reference = make_player(graph, more=more), None
        self.edits = original and LoggedEdits(recipe, original, header.rate)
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

    def through(self, log: Log, start: int, end: int) -> Iterator[tuple[int, Rows]]:
        """Our own rows for some ticks of a log, with its edits made and its gaps jumped."""
        logged = self.reference or self.player
        players = [player for player in (self.player, self.reference) if player]
        has_begun = not start
        for entry in log.timeline(start if logged.graph.layout == log.header.layout else 0):
            if isinstance(entry, Edit):
                if entry.tick >= end:
                    return
                logged.editor.apply(entry)
                if self.edits:
                    self.edits.make(entry, self.player.editor)
            elif isinstance(entry, Snapshot):
                active = players if has_begun else [logged]
                if self.player.graph.fault() or not all(one.graph.fits(entry) for one in active):
                    self.warnings.append(
                        f"this graph cannot go on after the gap at tick {entry.tick}"
                    )
                    return
                for player in active:
                    player.graph.restore(entry)
            elif (tick := entry[0]) >= end:
                return
            else:
                early = max(start - tick, 0)
                if early:
                    logged.play(entry[1][:early])
                if len(rows := entry[1][early : end - tick]):
                    if not has_begun and self.reference:
                        self.player.graph.restore(self.reference.graph.snapshot())
                    has_begun, rows = True, self.advance(tick + early, rows)
                    self.ticks += len(rows)
                    yield tick + early, rows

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
