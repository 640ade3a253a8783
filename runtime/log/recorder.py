"""Draining what the loop records into a log, a table and memory."""

from __future__ import annotations

from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from tickwire.runtime.atomic import require_writable
from tickwire.runtime.engine.ring import Ring
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.log.header import Header, Rows, digest_keys, lay_out_row
from tickwire.runtime.log.tables import Collector, TableWriter
from tickwire.runtime.log.writer import LogWriter

SNAPSHOT_TICKS = 1000
_BATCH_BYTES = 256 << 10
_RING_BATCHES = 32
_PACED_BATCH_SECONDS = 0.25


class Recorder:
    """Batches have a fixed number of ticks, so that two runs write the same bytes."""

    def __init__(
        self,
        graph: Graph,
        paced: bool,
        log: PathLike | None,
        out: PathLike | None,
        keep: bool,
        cleanup: ExitStack,
    ) -> None:
        self.loop, self.paced, self.tick = graph.plan.loop, paced, 0
        columns, indices = lay_out_row(graph, with_devices=log is not None)
        self.log = self.table = self.rows = self.snapshots = None
        self.collector = Collector(graph.rate, columns.outputs) if keep else None
        if log is not None:
            require_writable(Path(log), ".mcap")
        if out is not None:
            table = TableWriter(Path(out), graph.rate, columns.outputs)
            self.table = cleanup.enter_context(closing(table))
        if log is not None:
            writer = LogWriter(Path(log), Header.of(graph, columns), graph.recipe.source.store)
            self.log = cleanup.enter_context(closing(writer))
        self.sinks = [sink for sink in (self.log, self.table, self.collector) if sink]
        self.batch = max(min(_BATCH_BYTES // (8 * columns.width), 8 * SNAPSHOT_TICKS), 1)
        capacity = self.batch * _RING_BATCHES
        if paced:
            self.batch = max(min(self.batch, int(graph.rate * _PACED_BATCH_SECONDS)), 1)
        if self.sinks:
            self.rows = Ring(capacity, columns.width)
            # At most a fifth of the log goes to snapshots, however large the state.
            period = SNAPSHOT_TICKS * (
                1 + 4 * graph.controller_size // (SNAPSHOT_TICKS * columns.width)
            )
            if self.log:
                self.snapshots = Ring(capacity // period + 2, 1 + graph.controller_size)
            keys = digest_keys(graph, graph.signals if self.log else ())
            self.loop.record(self.rows, indices, keys, self.snapshots, period)
            self.period = period
            cleanup.callback(self.loop.record, None)

    def drain(self, *, whole_batches: bool) -> bool:
        """Pass on one batch, or part of one unless `whole_batches`. False if there was none."""
        if self.rows is None or len(self.rows) < (self.batch if whole_batches else 1):
            return False
        self._pass_on(self.rows.take(self.batch))
        return True

    def _pass_on(self, rows: Rows) -> None:
        if self.log and self.snapshots is not None:
            due = range(-self.tick % self.period, len(rows), self.period)
            for snapshot in self.snapshots.take(len(due)):
                self.log.add_snapshot(snapshot)
        for sink in self.sinks:
            sink.add_rows(self.tick, rows)
        if self.log and self.paced:
            self.log.flush()
        self.tick += len(rows)

    def finish(
        self, ending: dict[str, Any], *, is_complete: bool
    ) -> tuple[Path | None, Path | None]:
        """Close the log and the table, and say where each is."""
        log = self.log.finish(self.tick, ending, replace=is_complete) if self.log else None
        return log, self.table.finish(replace=is_complete) if self.table else None
