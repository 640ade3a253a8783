"""The messages of a log file, as a stream. Nothing in it is trusted.

The `mcap` package's reader neither bounds what it unpacks nor tells a cut file from a damaged one.
"""

from __future__ import annotations

import io
import os
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import zstandard

from tickwire.runtime.errors import InputError
from tickwire.runtime.log.chunks import MAGIC
from tickwire.runtime.log.header import PROFILE

RECORD_BYTES = 512 << 20
_HEADER, _CHANNEL, _MESSAGE, _CHUNK, _DATA_END = 0x01, 0x04, 0x05, 0x06, 0x0F
DAMAGE = (
    ValueError,
    TypeError,
    KeyError,
    AttributeError,
    OverflowError,
    RecursionError,
    IndexError,
    struct.error,
    zstandard.ZstdError,
)


class Messages:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._channels: dict[int, str] = {}

    def damaged(self, error: Exception) -> InputError:
        return InputError(f"{self.path}: this log is damaged: {error}")

    def read(self, offset: int = len(MAGIC)) -> Iterator[tuple[int, str, bytes]]:
        """(the offset of its chunk, topic, data), from a chunk that an earlier pass has met."""
        if not self.path.is_file():
            raise InputError(f"no such log file '{self.path}'")
        try:
            with self.path.open("rb") as file:
                if file.read(len(MAGIC)) != MAGIC:
                    raise InputError(f"{self.path}: this is not an MCAP file, so not a log")
                yield from self._scan(file, offset)
        except OSError as error:
            raise InputError(f"cannot read '{self.path}': {error.strerror}") from None
        except DAMAGE as error:
            raise self.damaged(error) from None

    def _scan(self, file: BinaryIO, offset: int) -> Iterator[tuple[int, str, bytes]]:
        size = file.seek(-len(MAGIC), os.SEEK_END) + len(MAGIC)
        is_whole = size > 2 * len(MAGIC) and file.read() == MAGIC
        file.seek(offset)
        for start, opcode, body in _unpacked(_records(file, size, is_whole), is_whole):
            if opcode == _HEADER and _text(body, 0) != PROFILE:
                raise InputError(f"{self.path}: this MCAP file was not written by tickwire run")
            if opcode == _CHANNEL:
                self._channels[int.from_bytes(body[:2], "little")] = _text(body, 4)
            elif opcode == _MESSAGE:
                yield start, self._channels[int.from_bytes(body[:2], "little")], body[22:]
            elif opcode == _DATA_END:
                return


Record = tuple[int, int, bytes]  # its offset, opcode and body


def _text(body: bytes, offset: int) -> str:
    (length,) = struct.unpack_from("<I", body, offset)
    return body[offset + 4 : offset + 4 + length].decode()


def _records(file: BinaryIO, size: int, is_whole: bool) -> Iterator[Record]:
    while len(head := file.read(9)) == 9:
        opcode, length = struct.unpack("<BQ", head)
        if length > min(size - file.tell(), RECORD_BYTES) or not opcode:
            if is_whole:
                raise ValueError(f"the record at byte {file.tell() - 9} is not valid")
            return
        yield file.tell() - 9, opcode, file.read(length)


def _unpacked(records: Iterator[Record], is_whole: bool) -> Iterator[Record]:
    for start, opcode, body in records:
        if opcode != _CHUNK:
            yield start, opcode, body
            continue
        try:
            data = _chunk_data(body)
        except DAMAGE:
            # A power cut can leave a last chunk of the right length, but not all on the disk.
            if is_whole or next(records, None):
                raise
            return
        for _, inner, content in _records(io.BytesIO(data), len(data), is_whole=True):
            yield start, inner, content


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
