"""Reading a log as a stream. Nothing in it is trusted, and nothing in it is run."""

from __future__ import annotations

import io
import json
import os
import struct
import zlib
from collections import deque
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import zstandard

from tickwire.runtime import limits
from tickwire.runtime.edits import KINDS, Edit
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Snapshot
from tickwire.runtime.language.recipe import Change, PathLike, Recipe
from tickwire.runtime.log import header as topics
from tickwire.runtime.log.chunks import MAGIC
from tickwire.runtime.log.header import Header, Rows, describe_gaps
from tickwire.runtime.log.tables import Collector
from tickwire.runtime.plan.memory import Floats
from tickwire.runtime.sources import Source

RECORD_BYTES = 512 << 20
_HEADER, _CHANNEL, _MESSAGE, _CHUNK, _DATA_END = 0x01, 0x04, 0x05, 0x06, 0x0F
_DAMAGE = (
    ValueError,
    TypeError,
    KeyError,
    AttributeError,
    OverflowError,
    RecursionError,
    struct.error,
    zstandard.ZstdError,
)


class Log:
    """A recorded run. `ending` is None until a pass has reached the end, and for a cut log."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        self.files: dict[str, bytes] = {}
        self.ending: dict[str, Any] | None = None
        self.gaps: list[tuple[int, int]] = []
        for topic, data in self._messages():
            if topic == topics.FILE:
                self.files |= _file(data)
            elif topic == topics.HEADER:
                self.header = self._decode_header(data)
                return
        raise InputError(f"{self.path}: this log ends before its header")

    def _decode_header(self, data: bytes) -> Header:
        try:
            fields = json.loads(data)
            if fields["format"] not in topics.READABLE_FORMATS:
                cause = f"log format {fields['format']!r} is not known"
                raise InputError(f"{self.path}: {cause}; this release reads up to {topics.FORMAT}")
            return Header.decode(fields)
        except _DAMAGE as error:
            raise self._damaged(error) from None

    def recipe(self, *, trust_code: bool = False) -> Recipe:
        """The graph that made this log, from the files inside the log."""
        header = self.header
        source = Source(header.graph, header.graph, None, dict(self.files))
        changes = tuple(Change(name, text, from_disk=False) for name, text in header.changes)
        return Recipe(source, changes, header.target, trust_code)

    def batches(self) -> Iterator[tuple[int, Rows]]:
        """(first tick, rows) through the whole log. After a gap, the ticks jump."""
        return (entry for entry in self.timeline() if isinstance(entry, tuple))

    def timeline(self) -> Iterator[tuple[int, Rows] | Edit | Snapshot]:
        """Batches, each edit just before its tick, and the snapshot that follows each gap."""
        tick, is_after_gap = 0, False
        edits: deque[Edit] = deque()
        files: dict[str, bytes] = {}
        self.gaps = []

        def edits_until(last_tick: int) -> Iterator[Edit]:
            while edits and edits[0].tick <= last_tick:
                yield edits.popleft()

        for topic, data in self._messages():
            try:
                if topic == topics.ROWS:
                    words = np.frombuffer(data, "<u8")
                    if len(words) < 2 or words[0] != tick or is_after_gap:
                        raise ValueError(f"the rows from tick {tick} on are missing")
                    rows = np.ascontiguousarray(words[1:].reshape(self.header.columns.width, -1).T)
                    while len(rows):
                        yield from edits_until(tick)
                        count = min(len(rows), edits[0].tick - tick) if edits else len(rows)
                        yield tick, rows[:count]
                        tick, rows = tick + count, rows[count:]
                elif topic == topics.FILE:
                    files |= _file(data)
                elif topic == topics.EDIT:
                    new = {key: content for key, content in files.items() if key not in self.files}
                    edits.append(_edit(json.loads(data), new))
                    files = {}
                elif topic == topics.GAP:
                    start, end = map(int, itemgetter("start", "end")(json.loads(data)))
                    if not tick == start < end <= limits.TICKS:
                        raise ValueError(f"a gap does not start at tick {tick}")
                    self.gaps.append((start, end))
                    tick, is_after_gap = end, True
                elif topic == topics.SNAPSHOT and is_after_gap:
                    if (snapshot := self._snapshot(data)).tick == tick:
                        yield from edits_until(tick)
                        yield snapshot
                        is_after_gap = False
                elif topic == topics.END:
                    self.ending = dict(json.loads(data))
                    if self.ending["ticks"] != tick:
                        raise ValueError(f"it has {tick} of its {self.ending['ticks']} ticks")
            except _DAMAGE as error:
                raise self._damaged(error) from None

    def edits(self) -> list[Edit]:
        return [entry for entry in self.timeline() if isinstance(entry, Edit)]

    def overruns(self) -> list[tuple[int, float]]:
        """Each late tick, and how late it was in seconds."""
        return [
            (tick, nanoseconds / 1e9)
            for topic, data in self._messages()
            if topic == topics.OVERRUNS and not len(data) % 16
            for tick, nanoseconds in struct.iter_unpack("<QQ", data)
        ]

    def _snapshot(self, data: bytes) -> Snapshot:
        tick = int.from_bytes(data[:8], "little")
        return Snapshot(tick, np.frombuffer(data, "<f8", offset=8), self.header.layout)

    def snapshots(self) -> Iterator[Snapshot]:
        """The controller's state at intervals, for a graph loaded for replay."""
        for topic, data in self._messages():
            if topic == topics.SNAPSHOT and len(data) >= 8 and not len(data) % 8:
                yield self._snapshot(data)

    def outputs(self) -> dict[str, Floats]:
        """`t` and the graph's outputs, whole and in memory."""
        collector = Collector(self.header.rate, self.header.columns.outputs)
        for first_tick, rows in self.batches():
            collector.add_rows(first_tick, rows)
        return collector.arrays()

    def warnings(self) -> list[str]:
        """What a finished pass found out about the log."""
        found = []
        if self.gaps:
            found.append(f"{self.path} lacks {describe_gaps(self.gaps, self.header.rate)}")
        if self.ending is None:
            found.append(f"{self.path} was cut short; its last ticks are missing")
        return found

    def _damaged(self, error: Exception) -> InputError:
        return InputError(f"{self.path}: this log is damaged: {error}")

    def _messages(self) -> Iterator[tuple[str, bytes]]:
        """The `mcap` package's reader neither bounds what it unpacks nor tells cut from damaged."""
        if not self.path.is_file():
            raise InputError(f"no such log file '{self.path}'")
        try:
            with self.path.open("rb") as file:
                if file.read(len(MAGIC)) != MAGIC:
                    raise InputError(f"{self.path}: this is not an MCAP file, so not a log")
                yield from self._scan(file)
        except OSError as error:
            raise InputError(f"cannot read '{self.path}': {error.strerror}") from None
        except _DAMAGE as error:
            raise self._damaged(error) from None

    def _scan(self, file: BinaryIO) -> Iterator[tuple[str, bytes]]:
        size = file.seek(-len(MAGIC), os.SEEK_END) + len(MAGIC)
        is_whole = size > 2 * len(MAGIC) and file.read() == MAGIC
        file.seek(len(MAGIC))
        channels: dict[int, str] = {}
        for opcode, body in _unpacked(_records(file, size, is_whole), is_whole):
            if opcode == _HEADER and _text(body, 0) != topics.PROFILE:
                raise InputError(f"{self.path}: this MCAP file was not written by tickwire run")
            if opcode == _CHANNEL:
                channels[int.from_bytes(body[:2], "little")] = _text(body, 4)
            elif opcode == _MESSAGE:
                yield channels[int.from_bytes(body[:2], "little")], body[22:]
            elif opcode == _DATA_END:
                return


def _file(data: bytes) -> dict[str, bytes]:
    key, _, content = data.partition(b"\0")
    return {os.fsdecode(key): content}


def _edit(fields: dict[str, Any], files: dict[str, bytes]) -> Edit:
    if fields["kind"] not in KINDS:
        raise ValueError("it holds an edit of an unknown kind")
    return Edit(
        fields["kind"], str(fields["name"]), str(fields["text"]), int(fields["tick"]), files
    )


def _text(body: bytes, offset: int) -> str:
    (length,) = struct.unpack_from("<I", body, offset)
    return body[offset + 4 : offset + 4 + length].decode()


def _records(file: BinaryIO, size: int, is_whole: bool) -> Iterator[tuple[int, bytes]]:
    while len(head := file.read(9)) == 9:
        opcode, length = struct.unpack("<BQ", head)
        if length > min(size - file.tell(), RECORD_BYTES) or not opcode:
            if is_whole:
                raise ValueError(f"the record at byte {file.tell() - 9} is not valid")
            return
        yield opcode, file.read(length)


def _unpacked(records: Iterator[tuple[int, bytes]], is_whole: bool) -> Iterator[tuple[int, bytes]]:
    for opcode, body in records:
        if opcode != _CHUNK:
            yield opcode, body
            continue
        try:
            data = _chunk_data(body)
        except _DAMAGE:
            # A power cut can leave a last chunk of the right length, but not all on the disk.
            if is_whole or next(records, None):
                raise
            return
        yield from _records(io.BytesIO(data), len(data), is_whole=True)


def _chunk_data(body: bytes) -> bytes:
    size, checksum = struct.unpack_from("<QI", body, 16)
    compression = _text(body, 28)
    data = body[28 + 4 + len(compression) + 8 :]
    if size > RECORD_BYTES or compression not in ("", "zstd"):
        raise ValueError("a chunk is too large, or packed in an unknown way")
    if compression:
        data = zstandard.ZstdDecompressor().stream_reader(data).read(size)
    if len(data) != size or checksum not in (0, zlib.crc32(data)):
        raise ValueError("a chunk fails its checksum")
    return data
