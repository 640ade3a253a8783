"""A plant's joints as XM430 servos, on a pseudo-terminal."""

from __future__ import annotations

import os
import select
import struct
import threading
import time
import tty
from contextlib import suppress
from pathlib import Path

import numpy as np

from tickwire.hardware._link.command import Joints, Mode
from tickwire.hardware._link.plant import Counterpart, Plant, Sample
from tickwire.hardware._link.transport import POLL_SECONDS, MismatchError
from tickwire.hardware.dynamixel import _protocol as protocol
from tickwire.hardware.dynamixel._bus import OPERATING_MODES, Bus
from tickwire.hardware.dynamixel._protocol import Field, Packet, Parser

_MODEL, _FIRMWARE, _TABLE_BYTES = 1020, 45, 256
_BAD_INSTRUCTION, _OUT_OF_RANGE, _NO_ACCESS = 2, 4, 7
_GOALS = range(100, 120)


class Servo:
    def __init__(self, number: int, operating_mode: int) -> None:
        self.table = bytearray(_TABLE_BYTES)
        self.table[6:8] = _FIRMWARE, number
        self.put(protocol.MODEL, _MODEL)
        self.put(protocol.OPERATING_MODE, operating_mode)
        self.put(protocol.LIMITS, 1193, 1023, 4095, 0)
        self.has_been_on = False

    def put(self, field: Field, *values: int) -> None:
        struct.pack_into(field.format, self.table, field.address, *values)

    def __getitem__(self, field: Field) -> int:
        """The last number of the field."""
        return int(struct.unpack_from(field.format, self.table, field.address)[-1])

    def write(self, address: int, data: bytes) -> int:
        """Gives the error byte."""
        was_on = self[protocol.TORQUE_ENABLE]
        is_stored = address < protocol.TORQUE_ENABLE.address
        if address + len(data) > _GOALS.stop or (is_stored and was_on):
            return _NO_ACCESS
        if address in _GOALS and self[protocol.BUS_WATCHDOG] < 0:
            return _OUT_OF_RANGE
        self.table[address : address + len(data)] = data
        self.has_been_on |= bool(self[protocol.TORQUE_ENABLE])
        return 0

    def stop_if_silent(self, seconds: float) -> bool:
        limit = self[protocol.BUS_WATCHDOG] * protocol.WATCHDOG_SECONDS
        if not (self[protocol.TORQUE_ENABLE] and 0 < limit < seconds):
            return False
        self.put(protocol.BUS_WATCHDOG, -1)
        self.put(protocol.GOAL_POSITION, self[protocol.PRESENT])
        self.put(protocol.GOAL_VELOCITY, 0)
        self.put(protocol.GOAL_CURRENT, 0)
        return True


class SimulatedBus(Counterpart):
    """The driver's `port` becomes a link to the terminal."""

    def __init__(self, bus: Bus, plant: Plant) -> None:
        self.units, self.plant, self.places = bus.servos, plant, plant.places(bus.servos.joints)
        mode = OPERATING_MODES[bus.mode or Mode.POSITION][0]
        self.servos = {number: Servo(number, mode) for number in bus.servos.ids}
        self.link, self.parser, self.lock = Path(bus.port), Parser(), threading.Lock()
        if self.link.exists() or self.link.absolute().is_relative_to("/dev"):
            raise MismatchError(f"the port {self.link} may be a real one; name a free path for it")
        self.line, self._other_end = os.openpty()
        tty.setraw(self._other_end)
        os.set_blocking(self.line, False)
        self.link.unlink(missing_ok=True)
        self.link.symlink_to(os.ttyname(self._other_end))
        self.address, self.heard_at = str(self.link), time.monotonic()
        self.publish(plant.sample)
        for servo in self.servos.values():
            servo.put(protocol.GOAL_POSITION, servo[protocol.PRESENT])

    def publish(self, sample: Sample) -> None:
        counts = self.units.to_counts(*(sample[port][self.places] for port in ("tau", "qd", "q")))
        counts[0] = counts[0].clip(-(2**15), 2**15 - 1)
        with self.lock:
            for servo, own in zip(self.servos.values(), counts.T.clip(-1e9, 1e9), strict=True):
                servo.put(protocol.PRESENT, *map(int, own))
            silence = time.monotonic() - self.heard_at
            if sum(servo.stop_if_silent(silence) for servo in self.servos.values()):
                self.plant.say("the bus watchdog tripped; holding still")
                self._drive()

    def receive(self) -> None:
        if select.select([self.line], [], [], POLL_SECONDS)[0]:
            with self.lock:
                for packet in filter(None, self.parser.feed(os.read(self.line, 4096))):
                    self.heard_at = time.monotonic()
                    with suppress(BlockingIOError):
                        os.write(self.line, b"".join(one.encode() for one in self._answer(packet)))
                    if packet.instruction in (protocol.WRITE, protocol.SYNC_WRITE):
                        self._drive()

    def _answer(self, packet: Packet) -> list[Packet]:
        number, instruction, data = packet
        address, size = (int.from_bytes(data[i : i + 2], "little") for i in (0, 2))
        asked = list(self.servos) if number == protocol.BROADCAST else [number]
        if instruction == protocol.SYNC_WRITE:
            for start in range(4, len(data) - size, size + 1):
                if servo := self.servos.get(data[start]):
                    servo.write(address, data[start + 1 : start + 1 + size])
            return []
        answers = []
        for one in data[4:] if instruction == protocol.SYNC_READ else asked:
            if not (servo := self.servos.get(one)):
                break  # the rest wait for its answer, as on a real bus
            answer = bytes([_BAD_INSTRUCTION])
            if instruction == protocol.PING:
                answer = struct.pack("<BHB", 0, _MODEL, _FIRMWARE)
            elif instruction in (protocol.READ, protocol.SYNC_READ):
                answer = b"\0" + servo.table[address : address + size]
            elif instruction == protocol.WRITE:
                answer = bytes([servo.write(address, data[2:])])
            error = answer[0] | protocol.ALERT * bool(servo[protocol.HARDWARE_ERROR])
            answers.append(Packet(one, protocol.STATUS, bytes([error]) + answer[1:]))
        return [] if (instruction, number) == (protocol.WRITE, protocol.BROADCAST) else answers

    def _drive(self) -> None:
        servos = self.servos.values()
        fields = protocol.GOAL_CURRENT, protocol.GOAL_VELOCITY, protocol.GOAL_POSITION
        goals = np.array([[servo[field] for servo in servos] for field in fields], float)
        tau, qd, q = self.units.from_counts(goals)
        mode = np.array([_mode_of(servo) for servo in servos], float)
        tau, qd, zero = tau * (mode == Mode.TORQUE), qd * (mode == Mode.VELOCITY), 0 * q
        self.plant.apply(Joints(mode, q, qd, tau, zero, zero), self.places)

    def close(self) -> None:
        self.link.unlink(missing_ok=True)
        os.close(self.line)
        os.close(self._other_end)


def _mode_of(servo: Servo) -> Mode:
    if not servo[protocol.TORQUE_ENABLE]:
        return Mode.OFF if servo.has_been_on else Mode.NONE
    number = servo[protocol.OPERATING_MODE]
    return next((mode for mode, numbers in OPERATING_MODES.items() if number in numbers), Mode.OFF)
