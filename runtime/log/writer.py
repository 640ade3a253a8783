"""Writing a log, so that what was written survives a crash and an older log survives too."""

import json
import os
from pathlib import Path
from typing import Any

from mcap.writer import IndexType, Writer

from tickwire.runtime.atomic import unused_name
from tickwire.runtime.log import header as topics
from tickwire.runtime.log.header import Header, Rows


class LogWriter:
    """Writes at `path` if that is free. If not, it writes beside it until the run succeeds."""

    def __init__(self, path: Path, header: Header, files: dict[str, bytes]) -> None:
        self._wanted = path.resolve() if path.is_symlink() else path
        self.path = unused_name(self._wanted)
        self._rate = header.rate
        self._file = self.path.open("xb")
        self._writer = Writer(self._file, chunk_size=128 << 10, index_types=IndexType.CHUNK)
        self._writer.start(topics.PROFILE, "tickwire")
        self._channels = {
            topic: self._writer.register_channel(topic, encoding, 0)
            for topic, encoding in (
                (topics.HEADER, "json"),
                (topics.FILE, "tickwire.file"),
                (topics.ROWS, "tickwire.rows"),
                (topics.SNAPSHOT, "tickwire.snapshot"),
                (topics.END, "json"),
            )
        }
        for key, data in sorted(files.items()):
            self._add(topics.FILE, 0, os.fsencode(key) + b"\0" + data)
        self._add(topics.HEADER, 0, header.encode())
        self.flush()

    def _add(self, topic: str, tick: int, data: bytes) -> None:
        time = min(round(tick * 1e9 / self._rate), 2**63)
        self._writer.add_message(self._channels[topic], time, data, time)

    def add_rows(self, first_tick: int, rows: Rows) -> None:
        # Column by column: a signal's neighbouring ticks are alike, and compress well.
        self._add(topics.ROWS, first_tick, first_tick.to_bytes(8, "little") + rows.T.tobytes())

    def add_snapshot(self, row: Rows) -> None:
        self._add(topics.SNAPSHOT, int(row[0]), row.tobytes())

    def flush(self) -> None:
        """Hand everything so far to the operating system."""
        self._writer.flush()

    def finish(self, ticks: int, ending: dict[str, Any], *, replace: bool) -> Path:
        self._add(topics.END, ticks, json.dumps({"ticks": ticks, **ending}).encode())
        self._writer.finish()
        self._file.flush()
        os.fsync(self._file.fileno())
        self._file.close()
        if replace:
            self.path = self.path.replace(self._wanted)
        return self.path

    def close(self) -> None:
        self._file.close()
