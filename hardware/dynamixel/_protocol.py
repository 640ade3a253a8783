"""Protocol 2.0 packets, and the control table of the X series."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

HEADER = b"\xff\xff\xfd\x00"
BROADCAST = 254
PING, READ, WRITE, STATUS, SYNC_READ, SYNC_WRITE = 0x01, 0x02, 0x03, 0x55, 0x82, 0x83
ALERT = 0x80
CURRENT_MODE, VELOCITY_MODE, POSITION_MODE, POSITION_MODES = 0, 1, 3, (3, 4, 5)
CENTER, RADIANS_PER_COUNT = 2048, 2 * math.pi / 4096
SPEED_PER_COUNT = 0.229 * 2 * math.pi / 60
WATCHDOG_SECONDS, WATCHDOG_MOST = 0.02, 127
_MARK, _STUFFED = b"\xff\xff\xfd", b"\xff\xff\xfd\xfd"
_LONGEST = 2048  # our largest packet is under 1,300 bytes


class Field(NamedTuple):
    address: int
    format: str

    @property
    def size(self) -> int:
        return struct.calcsize(self.format)


MODEL = Field(0, "<H")
OPERATING_MODE = Field(11, "<B")
LIMITS = Field(38, "<H4xIii")  # current, velocity, greatest and least position
TORQUE_ENABLE = Field(64, "<B")
HARDWARE_ERROR = Field(70, "<B")
BUS_WATCHDOG = Field(98, "<b")
GOAL_CURRENT = Field(102, "<h")
GOAL_VELOCITY = Field(104, "<i")
GOAL_POSITION = Field(116, "<i")
PRESENT = Field(126, "<hii")  # current, velocity, position


def has_x_table(model: int) -> bool:
    """The X series, and the MX series with its Protocol 2.0 firmware."""
    return 1000 <= model < 2000 or model in (30, 311, 321)


def _crc_of_byte(byte: int) -> int:
    value = byte << 8
    for _ in range(8):
        value = (value << 1 ^ (0x8005 if value & 0x8000 else 0)) & 0xFFFF
    return value


_CRC_TABLE = [_crc_of_byte(byte) for byte in range(256)]


def crc(data: bytes) -> int:
    value = 0
    for byte in data:
        value = (value << 8 & 0xFFFF) ^ _CRC_TABLE[value >> 8 ^ byte]
    return value


class Packet(NamedTuple):
    """A status packet's `parameters` start with its error byte."""

    id: int
    instruction: int
    parameters: bytes = b""

    def encode(self) -> bytes:
        body = (bytes([self.instruction]) + self.parameters).replace(_MARK, _STUFFED)
        data = HEADER + struct.pack("<BH", self.id, len(body) + 2) + body
        return data + struct.pack("<H", crc(data))


def sync_read(field: Field, ids: Sequence[int]) -> Packet:
    return Packet(BROADCAST, SYNC_READ, struct.pack("<HH", field.address, field.size) + bytes(ids))


def sync_write(field: Field, values: Mapping[int, int]) -> Packet:
    parts = [bytes([servo]) + struct.pack(field.format, value) for servo, value in values.items()]
    head = struct.pack("<HH", field.address, field.size)
    return Packet(BROADCAST, SYNC_WRITE, head + b"".join(parts))


class Parser:
    """Finds packets in a stream of bytes."""

    def __init__(self) -> None:
        self._data = b""

    def feed(self, data: bytes) -> Iterator[Packet | None]:
        """None stands for a packet that was cut or corrupt."""
        self._data += data
        while (start := self._data.find(HEADER)) >= 0:
            data = self._data = self._data[start:]
            if len(data) < 7:
                return
            end = 7 + int.from_bytes(data[5:7], "little")
            is_sized = 10 <= end <= _LONGEST
            # Stuffing keeps a header out of a packet's body, so one there means that it was cut.
            if is_sized and len(data) < end and data.find(HEADER, 4) < 0:
                return
            if is_sized and data[end - 2 : end] == struct.pack("<H", crc(data[: end - 2])):
                body, self._data = data[7 : end - 2].replace(_STUFFED, _MARK), data[end:]
                yield Packet(data[4], body[0], body[1:])
            else:
                self._data = data[len(HEADER) :]
                yield None
        self._data = self._data[1 - len(HEADER) :]
