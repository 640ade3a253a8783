"""Writing a log, so that what was written survives a crash and an older log survives too."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tickwire.runtime.files.atomic import unused_name
from tickwire.runtime.files.sources import without_assets
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.log import header as topics
from tickwire.runtime.log.chunks import ChunkFile
from tickwire.runtime.log.header import Header, Rows

_ENCODINGS = {
    topics.HEADER: "json",
    topics.FILE: "tickwire.file",
    topics.ROWS: "tickwire.rows",
    topics.SNAPSHOT: "tickwire.snapshot",
    topics.END: "json",
    topics.EDIT: "json",
    topics.GAP: "json",
    topics.OVERRUNS: "tickwire.overruns",
}


class LogWriter:
    """Writes at `path` if that is free. If not, it writes beside it until the run succeeds.

    After a write has failed, the log goes on from the next rows that have a snapshot.
    """

    def __init__(self, path: Path, header: Header, files: dict[str, bytes]) -> None:
        self.wanted = path.resolve() if path.is_symlink() else path
        self.path = unused_name(self.wanted)
        self.gaps: list[tuple[int, int]] = []
        self.edits: list[Edit] = []  # kept until written: a replay needs every one
        self._rate, self._ticks = header.rate, 0
        self._file = ChunkFile(self.path, topics.PROFILE, _ENCODINGS)
        try:
            self._add_files(0, files)
            self._add(topics.HEADER, 0, header.encode())
            self._file.flush()
        except OSError:
            self._file.close()
            self.path.unlink()
            raise

    def _add(self, topic: str, tick: int, data: bytes | dict[str, Any]) -> None:
        time = min(round(tick * 1e9 / self._rate), 2**63)
        self._file.add(topic, time, data if isinstance(data, bytes) else json.dumps(data).encode())

    def _add_files(self, tick: int, files: dict[str, bytes]) -> None:
        for key, data in sorted(without_assets(files).items()):
            self._add(topics.FILE, tick, os.fsencode(key) + b"\0" + data)

    def add_overruns(self, late_ticks: Rows) -> None:
        if len(late_ticks):
            self._add(topics.OVERRUNS, int(late_ticks[0, 0]), late_ticks.tobytes())

    def write(self, first_tick: int, rows: Rows, snapshots: Sequence[Rows]) -> None:
        """Hand rows, with the snapshots among them, to the operating system."""
        if first_tick > self._ticks:
            if not snapshots:
                return
            rows, first_tick = rows[int(snapshots[0][0]) - first_tick :], int(snapshots[0][0])
        self._add_edits_and_gap(first_tick)
        for snapshot in snapshots:
            self._add(topics.SNAPSHOT, int(snapshot[0]), snapshot.tobytes())
        # Column by column: a signal's neighbouring ticks are alike, and compress well.
        self._add(topics.ROWS, first_tick, first_tick.to_bytes(8, "little") + rows.T.tobytes())
        self._flush(first_tick, first_tick + len(rows))

    def _add_edits_and_gap(self, next_tick: int) -> None:
        for edit in self.edits:
            self._add_files(edit.tick, edit.files)
            fields = {key: value for key, value in vars(edit).items() if key != "files"}
            self._add(topics.EDIT, edit.tick, fields)
        if next_tick > self._ticks:
            self._add(topics.GAP, self._ticks, {"start": self._ticks, "end": next_tick})

    def _flush(self, first_tick: int, end: int) -> None:
        self._file.flush()
        self.edits.clear()
        self.gaps += [(self._ticks, first_tick)] * (first_tick > self._ticks)
        self._ticks = end

    def sync(self) -> None:
        self._file.sync()

    def finish(self, ticks: int, ending: dict[str, Any], *, replace: bool) -> Path:
        self._add_edits_and_gap(ticks)
        self._add(topics.END, ticks, {"ticks": ticks, **ending})
        self._flush(ticks, ticks)
        self._file.finish()
        if replace and not self.gaps:
            self.path = self.path.replace(self.wanted)
        return self.path

    def close(self) -> None:
        self._file.close()
