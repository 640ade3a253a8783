"""NatNet from 2.5, as far as rigid bodies need it. Whatever is not whole raises ValueError."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from typing import Any, NamedTuple

CONNECT, SERVER_INFO, ASK_MODELS, MODELS, FRAME = 0, 1, 4, 5, 7
KEEP_ALIVE, ASK_ECHO, ECHO, UNRECOGNIZED = 10, 12, 13, 100
Version = tuple[int, int]
OLDEST, NEWEST = (2, 5), (4, 3)  # whose layouts we know
ASKED = (4, 2)  # as the vendor's Python client does
_SIZED = (4, 1)  # from here on, each section gives its size
_NAME_BYTES = 256
_CONNECT = struct.Struct(f"<{_NAME_BYTES}s8xxBB4x")  # a sender, then its options
_BODY = struct.Struct("<i7ffH")
_END_BYTES = 54  # what follows the last section of a frame, from 4.1 on
_MODELS_CHANGED = 2


class LayoutError(ValueError):
    """A frame of a newer version differs from those that we know."""


class Body(NamedTuple):
    position: tuple[float, ...]
    quaternion_xyzw: tuple[float, ...]
    is_tracked: bool


class Frame(NamedTuple):
    """`time` is in seconds on the server's clock, or None before NatNet 2.6."""

    number: int
    time: float | None
    bodies: dict[int, Body]
    have_models_changed: bool = False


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
        self.skip(4 * (self.version >= _SIZED))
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


def encode_connect() -> bytes:
    """A unicast server from 4.0 on answers with frames of the version that is asked for."""
    return pack(CONNECT, _CONNECT.pack(b"Ping", *ASKED))


def decode_connect(payload: bytes) -> Version | None:
    _, major, minor = _CONNECT.unpack_from(payload.ljust(_CONNECT.size, b"\0"))
    return (major, minor) if major else None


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
        if version >= _SIZED:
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
    if version > NEWEST:
        _check_layout(payload)
    cursor = _Cursor(payload, version)
    (number,) = cursor.take("i")
    for _ in cursor.section():
        cursor.text()
        cursor.skip(12 * cursor.count())
    cursor.skip(12 * len(cursor.section()))
    bodies = dict(_body(cursor) for _ in cursor.section())
    if version < (2, 6):
        cursor.skip(4)
        return Frame(number, None, bodies)
    # The rest is of no use here, so the time is found from the end.
    stamps = 24 * (version >= (3, 0)) + 8 * (version >= _SIZED)
    end = f"{'f' if version < (2, 7) else 'd'}{stamps}xH4x"
    cursor.skip(len(payload) - cursor.at - struct.calcsize(f"<{end}"))
    time, flags = cursor.take(end)
    return Frame(number, time, bodies, bool(flags & _MODELS_CHANGED))


def _check_layout(payload: bytes) -> None:
    """More sections do no harm, if a body and the frame's end are of the sizes that we know."""
    cursor, sections = _Cursor(payload), []
    try:
        cursor.skip(4)
        while len(payload) - cursor.at > _END_BYTES:
            count, size = cursor.take("ii")
            cursor.skip(size)
            sections.append((count, size))
        _markers, _other_markers, (count, size), *_ = sections
    except ValueError:
        raise LayoutError from None
    if size != count * _BODY.size or len(payload) - cursor.at != _END_BYTES:
        raise LayoutError


def _body(cursor: _Cursor) -> tuple[int, Body]:
    number, *pose = cursor.take("i7f")
    if cursor.version < (3, 0):
        cursor.skip(20 * cursor.count())
    cursor.skip(4)
    is_tracked = cursor.take("H")[0] & 1 if cursor.version >= (2, 6) else any(pose[:3])
    return number, Body(tuple(pose[:3]), tuple(pose[3:]), bool(is_tracked))


def encode_server(name: str, version: Version, data_port: int) -> bytes:
    """The encoders are a unicast server's, from NatNet 3.0 on. Its clock counts nanoseconds."""
    fields = name.encode(), 3, 0, *version, 10**9, data_port, False
    return pack(SERVER_INFO, struct.pack(f"<{_NAME_BYTES}sBB2xBB2xQH?4x", *fields))


def encode_names(names: Iterable[tuple[str, int]], version: Version) -> bytes:
    parts = []
    for name, number in names:
        turn = struct.pack("<4f", 0, 0, 0, 1) * (version >= (4, 2))
        body = name.encode() + struct.pack("<xii12x", number, -1) + turn + bytes(4)
        parts.append(_section(1, body, version))
    return pack(MODELS, struct.pack("<i", len(parts)) + b"".join(parts))


def encode_frame(frame: Frame, version: Version) -> bytes:
    time = frame.time or 0.0
    bodies = b"".join(
        _BODY.pack(one, *body.position, *body.quaternion_xyzw, 0, body.is_tracked)
        for one, body in frame.bodies.items()
    )
    # Two kinds of marker come before. Skeletons, assets, markers, plates and devices come after.
    empty, is_sized = _section(0, b"", version), version >= _SIZED
    sections = 2 * empty + _section(len(frame.bodies), bodies, version) + (4 + is_sized) * empty
    flags, stamps = _MODELS_CHANGED * frame.have_models_changed, [round(time * 1e9)] * 3
    end = struct.pack(f"<8xd3Q{8 * is_sized}xH4x", time, *stamps, flags)
    return pack(FRAME, struct.pack("<i", frame.number % 2**31) + sections + end)


def _section(head: int, data: bytes, version: Version) -> bytes:
    return struct.pack("<i", head) + struct.pack("<i", len(data)) * (version >= _SIZED) + data
