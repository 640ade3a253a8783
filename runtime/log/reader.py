"""Reading a log as a stream. Nothing in it is trusted, and nothing in it is run."""

from __future__ import annotations

import io
import json
import os
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import zstandard

from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Snapshot
from tickwire.runtime.language.recipe import Change, PathLike, Recipe
from tickwire.runtime.log import header as topics
from tickwire.runtime.log.header import Header, Rows, column
from tickwire.runtime.plan.memory import Floats
from tickwire.runtime.sources import Source

RECORD_BYTES = 512 << 20
_MAGIC = b"\x89MCAP0\r\n"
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
        for topic, data in self._messages():
            if topic == topics.FILE:
                key, _, content = data.partition(b"\0")
                self.files[os.fsdecode(key)] = content
            elif topic == topics.HEADER:
                self.header = self._decode_header(data)
                return
        raise InputError(f"{self.path}: this log ends before its header")

    def _decode_header(self, data: bytes) -> Header:
        try:
            fields = json.loads(data)
            if fields["format"] != topics.FORMAT:
                cause = f"log format {fields['format']!r} is not known"
                raise InputError(f"{self.path}: {cause}; this release reads {topics.FORMAT}")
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
        """(first tick, rows) through the whole log."""
        tick = 0
        for topic, data in self._messages():
            try:
                if topic == topics.ROWS:
                    words = np.frombuffer(data, "<u8")
                    if len(words) < 2 or words[0] != tick:
                        raise ValueError(f"the rows from tick {tick} on are missing")
                    rows = np.ascontiguousarray(words[1:].reshape(self.header.columns.width, -1).T)
                    yield tick, rows
                    tick += len(rows)
                elif topic == topics.END:
                    self.ending = dict(json.loads(data))
                    if self.ending["ticks"] != tick:
                        raise ValueError(f"it has {tick} of its {self.ending['ticks']} ticks")
            except _DAMAGE as error:
                raise self._damaged(error) from None

    def snapshots(self) -> Iterator[Snapshot]:
        """The controller's state at intervals, for a graph loaded for replay."""
        for topic, data in self._messages():
            if topic == topics.SNAPSHOT and len(data) >= 8 and not len(data) % 8:
                tick = int.from_bytes(data[:8], "little")
                yield Snapshot(tick, np.frombuffer(data, "<f8", offset=8), self.header.layout)

    def outputs(self) -> dict[str, Floats]:
        """`t` and the graph's outputs, whole and in memory."""
        columns = self.header.columns
        empty = np.zeros((0, columns.width), np.uint64)
        rows = np.concatenate([empty, *(rows for _, rows in self.batches())])
        values = {name: column(rows, tap) for name, tap in columns.outputs.items()}
        return {"t": np.arange(len(rows)) / self.header.rate, **values}

    def warnings(self) -> list[str]:
        """What a finished pass found out about the log."""
        if self.ending is None:
            return [f"{self.path} was cut short; its last ticks are missing"]
        return []

    def _damaged(self, error: Exception) -> InputError:
        return InputError(f"{self.path}: this log is damaged: {error}")

    def _messages(self) -> Iterator[tuple[str, bytes]]:
        """The `mcap` package's reader neither bounds what it unpacks nor tells cut from damaged."""
        if not self.path.is_file():
            raise InputError(f"no such log file '{self.path}'")
        try:
            with self.path.open("rb") as file:
                if file.read(len(_MAGIC)) != _MAGIC:
                    raise InputError(f"{self.path}: this is not an MCAP file, so not a log")
                yield from self._scan(file)
        except OSError as error:
            raise InputError(f"cannot read '{self.path}': {error.strerror}") from None
        except _DAMAGE as error:
            raise self._damaged(error) from None

    def _scan(self, file: BinaryIO) -> Iterator[tuple[str, bytes]]:
        size = file.seek(-len(_MAGIC), os.SEEK_END) + len(_MAGIC)
        is_whole = size > 2 * len(_MAGIC) and file.read() == _MAGIC
        file.seek(len(_MAGIC))
        channels: dict[int, str] = {}
        for opcode, body in _unpacked(_records(file, size, is_whole)):
            if opcode == _HEADER and _text(body, 0) != topics.PROFILE:
                raise InputError(f"{self.path}: this MCAP file was not written by tickwire run")
            if opcode == _CHANNEL:
                channels[int.from_bytes(body[:2], "little")] = _text(body, 4)
            elif opcode == _MESSAGE:
                yield channels[int.from_bytes(body[:2], "little")], body[22:]
            elif opcode == _DATA_END:
                return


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


def _unpacked(records: Iterator[tuple[int, bytes]]) -> Iterator[tuple[int, bytes]]:
    for opcode, body in records:
        if opcode != _CHUNK:
            yield opcode, body
            continue
        size, checksum = struct.unpack_from("<QI", body, 16)
        compression = _text(body, 28)
        data = body[28 + 4 + len(compression) + 8 :]
        if size > RECORD_BYTES or compression not in ("", "zstd"):
            raise ValueError("a chunk is too large, or packed in an unknown way")
        if compression:
            data = zstandard.ZstdDecompressor().stream_reader(data).read(size)
        if len(data) != size or checksum not in (0, zlib.crc32(data)):
            raise ValueError("a chunk fails its checksum")
        yield from _records(io.BytesIO(data), size, is_whole=True)
