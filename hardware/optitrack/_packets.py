"""NatNet 2.5 to 4.2, as far as rigid bodies need it. Whatever is not whole raises ValueError."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

CONNECT, SERVER_INFO, ASK_MODELS, MODELS, FRAME, KEEP_ALIVE = 0, 1, 4, 5, 7, 10
Version = tuple[int, int]
VERSIONS = ((2, 5), (4, 2))
_NAME_BYTES = 256


class Body(NamedTuple):
    position: tuple[float, ...]
    quaternion_xyzw: tuple[float, ...]
    is_tracked: bool


class Frame(NamedTuple):
    """`time` is in seconds on the server's clock, or None before NatNet 2.6."""

    number: int
    time: float | None
    bodies: dict[int, Body]


class Server(NamedTuple):
    """`multicast` is (group, port), None for unicast, and not told before NatNet 3."""

    version: Version
    multicast: tuple[str, int] | None


class _Cursor:
    def __init__(self, data: bytes, version: Version = (0, 0)) -> None:
        self.data, self.at, self.version = data, 0, version

    def skip(self, size: int) -> None:
        if not 0 <= size <= len(self.data) - self.at:
            raise ValueError("it is cut")
        self.at += size

    def take(self, layout: str) -> tuple[Any, ...]:
        start = self.at
        self.skip(struct.calcsize(f"<{layout}"))
        return struct.unpack_from(f"<{layout}", self.data, start)

    def count(self) -> int:
        (count,) = self.take("i")
        if not 0 <= count <= len(self.data):
            raise ValueError("it has an impossible count")
        return int(count)

    def section(self) -> range:
        """From 4.1 on, a section's count is followed by its size."""
        count = self.count()
        self.skip(4 * (self.version >= (4, 1)))
        return range(count)

    def text(self) -> str:
        start, self.at = self.at, self.data.index(b"\0", self.at) + 1
        return self.data[start : self.at - 1].decode(errors="replace")


def pack(kind: int, payload: bytes = b"") -> bytes:
    return struct.pack("<HH", kind, len(payload)) + payload


def unpack(packet: bytes) -> tuple[int, bytes]:
    kind, size = _Cursor(packet).take("HH")
    if size != len(packet) - 4:
        raise ValueError("it is cut")
    return kind, packet[4:]


def decode_server(payload: bytes) -> Server:
    cursor = _Cursor(payload)
    major, minor = cursor.take(f"{_NAME_BYTES}x4xBB2x")
    if major < 3:
        return Server((major, minor), None)
    port, is_multicast, *group = cursor.take("8xH?4B")
    return Server((major, minor), (".".join(map(str, group)), port) if is_multicast else None)


def decode_names(payload: bytes, version: Version) -> dict[str, int]:
    """The id of each rigid body."""
    cursor, names = _Cursor(payload, version), {}
    for _ in range(cursor.count()):
        (kind,) = cursor.take("i")
        if version >= (4, 1):
            size = cursor.count()
            part = _Cursor(payload[cursor.at :][:size])
            cursor.skip(size)
            if kind == 1:
                name = part.text()
                (names[name],) = part.take("i")
        elif kind == 0:
            cursor.text()
            for _ in range(cursor.count()):
                cursor.text()
        elif kind == 1:
            names |= _describe_body(cursor)
        elif kind == 2:
            cursor.text()
            cursor.skip(4)
            for _ in range(cursor.count()):
                _describe_body(cursor)
        else:
            break  # force plates, devices and cameras, which follow the bodies
    return names


def _describe_body(cursor: _Cursor) -> dict[str, int]:
    name, (number,) = cursor.text(), cursor.take("i16x")
    if cursor.version >= (3, 0):
        markers = cursor.count()
        cursor.skip(16 * markers)
        for _ in range(markers if cursor.version >= (4, 0) else 0):
            cursor.text()
    return {name: number}


def decode_frame(payload: bytes, version: Version) -> Frame:
    cursor = _Cursor(payload, version)
    (number,) = cursor.take("i")
    for _ in cursor.section():
        cursor.text()
        cursor.skip(12 * cursor.count())
    cursor.skip(12 * len(cursor.section()))
    bodies = dict(_body(cursor) for _ in cursor.section())
    # The rest is of no use here, so the time is found from the end.
    after = 4 + 2 + 24 * (version >= (3, 0)) + 8 * (version >= (4, 1))
    layout = "" if version < (2, 6) else "f" if version < (2, 7) else "d"
    cursor.skip(len(payload) - cursor.at - (after + struct.calcsize(layout) if layout else 4))
    return Frame(number, cursor.take(layout)[0] if layout else None, bodies)


def _body(cursor: _Cursor) -> tuple[int, Body]:
    number, *pose = cursor.take("i7f")
    if cursor.version < (3, 0):
        cursor.skip(20 * cursor.count())
    cursor.skip(4)
    is_tracked = cursor.take("H")[0] & 1 if cursor.version >= (2, 6) else any(pose[:3])
    return number, Body(tuple(pose[:3]), tuple(pose[3:]), bool(is_tracked))


def encode_server(name: str) -> bytes:
    """The encoders write NatNet 3.0, for a unicast server."""
    fields = name.encode(), 2, 1, 3, 0, 10**9, 0, False
    return pack(SERVER_INFO, struct.pack(f"<{_NAME_BYTES}sBB2xBB2xQH?4x", *fields))


def encode_names(names: Iterable[tuple[str, int]]) -> bytes:
    parts = [
        struct.pack("<i", 1) + name.encode() + struct.pack("<xii16x", number, -1)
        for name, number in names
    ]
    return pack(MODELS, struct.pack("<i", len(parts)) + b"".join(parts))


def encode_frame(number: int, time: float, bodies: Mapping[int, Body]) -> bytes:
    parts = [
        struct.pack("<i7f4xH", one, *body.position, *body.quaternion_xyzw, body.is_tracked)
        for one, body in bodies.items()
    ]
    head = struct.pack("<i8xi", number % 2**31, len(parts))
    return pack(FRAME, head + b"".join(parts) + struct.pack("<24xd30x", time))
