"""An MCAP file that grows by whole chunks.

The `mcap` package's own writer keeps an index entry for each chunk, so its memory grows with
the run, and it cannot go on after a failed write. This uses that package's records directly.
"""

import os
import zlib
from collections import Counter
from pathlib import Path

import zstandard
from mcap import records
from mcap.data_stream import RecordBuilder

MAGIC = b"\x89MCAP0\r\n"


class ChunkFile:
    def __init__(self, path: Path, profile: str, encodings: dict[str, str]) -> None:
        self._file = path.open("xb", buffering=0)
        self._size = 0
        self._head = MAGIC + _encoded(records.Header(profile, "tickwire"))
        self._channels = {
            topic: records.Channel(number, topic, encoding, {}, 0)
            for number, (topic, encoding) in enumerate(encodings.items(), 1)
        }
        self._pending: list[records.Message] = []
        self._counts: Counter[int] = Counter()
        self._chunks = self._end_time = 0
        self._compressor = zstandard.ZstdCompressor()

    def add(self, topic: str, time: int, data: bytes) -> None:
        self._pending.append(records.Message(self._channels[topic].id, time, data, time, 0))

    def flush(self) -> None:
        """Write the messages so far as one chunk. On an `OSError`, they are gone."""
        messages, self._pending = self._pending, []
        is_first = not self._size
        data = _encoded(*(self._channels.values() if is_first else ()), *messages)
        times = [message.log_time for message in messages]
        chunk = records.Chunk(
            compression="zstd",
            data=self._compressor.compress(data),
            message_start_time=min(times),
            message_end_time=max(times),
            uncompressed_crc=zlib.crc32(data),
            uncompressed_size=len(data),
        )
        self._append(self._head * is_first + _encoded(chunk))
        self._counts.update(message.channel_id for message in messages)
        self._chunks += 1
        self._end_time = max(self._end_time, *times)

    def _append(self, data: bytes) -> None:
        written = 0
        try:
            while written < len(data):
                written += os.pwrite(self._file.fileno(), data[written:], self._size + written)
        except OSError as error:
            self._file.truncate(self._size)
            error.filename = self._file.name
            raise
        self._size += written

    def sync(self) -> None:
        os.fsync(self._file.fileno())

    def finish(self) -> None:
        statistics = records.Statistics(
            attachment_count=0,
            channel_count=len(self._channels),
            channel_message_counts=dict(self._counts),
            chunk_count=self._chunks,
            message_count=self._counts.total(),
            message_end_time=self._end_time,
            message_start_time=0,
            metadata_count=0,
            schema_count=0,
        )
        end = _encoded(records.DataEnd(0))
        footer = records.Footer(self._size + len(end), summary_offset_start=0, summary_crc=0)
        self._append(end + _encoded(*self._channels.values(), statistics, footer) + MAGIC)
        self.sync()

    def close(self) -> None:
        self._file.close()


def _encoded(*parts: records.McapRecord) -> bytes:
    builder = RecordBuilder()
    for part in parts:
        part.write(builder)
    return bytes(builder.end())
