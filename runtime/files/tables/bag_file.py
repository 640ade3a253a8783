"""The topics of a ROS 2 bag in MCAP, decoded by the definitions that the bag itself holds.

A bag may be far larger than memory, so it is read from disk, and only wanted fields are kept.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO, Any

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location, UnknownNameError
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.bag_topic import STAMP, Topic
from tickwire.runtime.files.tables.naming import matches
from tickwire.runtime.files.tables.table_file import (
    Contents,
    reading_with_library,
    too_large,
    too_large_unpacked,
)

TO_MCAP = "convert it to a bag in MCAP, with `ros2 bag convert` or `rosbags-convert`"
_FEWER = "; name fewer 'columns', or cut the bag"


def read_bag(source: Source, wanted: Sequence[str], most: int | None = None) -> Contents:
    """The `wanted` columns, or all. With `most`, only so many messages of each topic."""
    if source.path is None:
        raise InputError("a bag can only be read from disk", Location(source))
    files = sorted(source.path.glob("*.mcap")) if source.path.is_dir() else [source.path]
    if not files:
        is_bag = (source.path / "metadata.yaml").exists()
        cause = f"this bag has no .mcap file; {TO_MCAP}" if is_bag else "this folder is not a bag"
        raise InputError(cause, Location(source))
    bag = _Bag(source, wanted, most)
    with reading_with_library(source, "bag"):
        for path in files:
            with path.open("rb") as file:
                bag.read(file, path)
    for name in wanted:
        if name.startswith("/") and not any(_may_hold(topic, name) for topic in bag.seen):
            raise UnknownNameError("topic", name, bag.seen, Location(source))
    tables = [topic.finished(bag.start) for topic in bag.topics.values() if topic.names]
    bag.left_out |= {name: "has no numbers" for name, one in bag.topics.items() if not one.names}
    return Contents([*tables], bag.left_out, list(bag.notes))


def _may_hold(topic: str, wanted: str) -> bool:
    """A name that does not start as topics do may be the end of a column's name in any topic."""
    start = wanted.partition("*")[0]
    is_within = f"{start}/".startswith(f"{topic}/")
    return is_within or topic.startswith(start) or not start.startswith("/")


class _Bag:
    def __init__(self, source: Source, wanted: Sequence[str], most: int | None) -> None:
        self.source, self.wanted, self.most = source, wanted, most
        self.topics: dict[str, Topic] = {}
        self.seen: set[str] = set()
        self.left_out: dict[str, str] = {}
        self.notes: dict[str, None] = {}
        self.start, self.messages, self.numbers = 2**63, 0, 0
        self._keeps = cache(self._is_kept)

    def _is_kept(self, name: str) -> bool:
        is_wanted = any(matches(one, [name]) for one in self.wanted)
        return is_wanted or not self.wanted or name.endswith(STAMP)

    def _reads(self, topic: str) -> bool:
        self.seen.add(topic)
        return not self.wanted or any(_may_hold(topic, one) for one in self.wanted)

    def read(self, file: IO[bytes], path: Path) -> None:
        decoders: dict[int, Callable[[bytes], Any] | None] = {}
        for schema, channel, message in self._messages(file, path):
            if channel.id not in decoders:
                decoders[channel.id] = self._decoder(schema, channel)
            if not (decode := decoders[channel.id]):
                continue
            if channel.topic not in self.topics:
                self.topics[channel.topic] = Topic(self.source, channel.topic, self.left_out)
            topic = self.topics[channel.topic]
            if topic.length == self.most:
                self.notes[f"only the first {self.most} messages of each topic were read"] = None
                continue
            with reading_with_library(self.source, f"bag, in the topic '{channel.topic}'"):
                self.numbers += topic.add(message.log_time, decode(message.data), self._keeps)
            self.messages += 1
            self._require_room(self.messages)
            if self.numbers > limits.TABLE_NUMBERS or len(topic.names) > limits.TABLE_COLUMNS:
                raise too_large(self.source, _FEWER)

    def _require_room(self, messages: int) -> None:
        if messages > limits.BAG_MESSAGES:
            cause = f"these topics have more than the limit of {limits.BAG_MESSAGES:,} messages"
            raise LimitError(cause + _FEWER, Location(self.source))

    def _decoder(self, schema: Any, channel: Any) -> Callable[[bytes], Any] | None:
        from mcap_ros2.decoder import DecoderFactory

        decode: Callable[[bytes], Any] | None = None
        if schema and schema.data and "/srv/" not in schema.name and "/action/" not in schema.name:
            with suppress(Exception):  # a definition that the library cannot parse
                decode = DecoderFactory().decoder_for(channel.message_encoding, schema)
        if not decode:
            self.left_out[channel.topic] = "has no ROS 2 .msg definition in the bag"
        return decode

    def _messages(self, file: IO[bytes], path: Path) -> Iterator[tuple[Any, Any, Any]]:
        from mcap.reader import SeekingReader

        reader = SeekingReader(file, validate_crcs=True, record_size_limit=limits.UNPACKED_BYTES)
        if reader.get_header().profile == "tickwire":
            cause = "this is a log; write a table from it with `tickwire export LOG --out F.npz`"
            raise InputError(cause, Location(self.source))
        summary = None
        with suppress(Exception):  # a recorder that is killed writes no summary
            summary = reader.get_summary()
        if not (summary and summary.chunk_indexes and summary.statistics and summary.channels):
            yield from self._unindexed(file, path)
            return
        if any(one.uncompressed_size > limits.UNPACKED_BYTES for one in summary.chunk_indexes):
            raise too_large_unpacked(self.source, limits.UNPACKED_BYTES)
        self.start = min(self.start, summary.statistics.message_start_time)
        counts = summary.statistics.channel_message_counts
        chosen = {key: one.topic for key, one in summary.channels.items() if self._reads(one.topic)}
        if self.most is None:
            self._require_room(self.messages + sum(counts.get(key, 0) for key in chosen))
            yield from reader.iter_messages(set(chosen.values()))
            return
        for topic in dict.fromkeys(chosen.values()):
            first = zip(range(self.most + 1), reader.iter_messages([topic]), strict=False)
            yield from (message for _, message in first)

    def _unindexed(self, file: IO[bytes], path: Path) -> Iterator[tuple[Any, Any, Any]]:
        from mcap.exceptions import EndOfFile
        from mcap.reader import NonSeekingReader

        file.seek(0)
        reader = NonSeekingReader(file, True, record_size_limit=limits.UNPACKED_BYTES)
        count = 0
        try:
            for schema, channel, message in reader.iter_messages(log_time_order=False):
                self.start, count = min(self.start, message.log_time), count + 1
                if self._reads(channel.topic):
                    yield schema, channel, message
        except Exception as error:
            is_cut = isinstance(error, EndOfFile | struct.error) or not file.read(1)
            if not (is_cut and count):
                raise
            self.notes[f"'{path.name}' is cut short; its first {count} messages were read"] = None
