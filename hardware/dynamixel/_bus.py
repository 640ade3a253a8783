"""The controller's end of a bus of servos."""

from __future__ import annotations

import math
import select
import struct
import termios
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from tickwire.hardware._link.command import IS_SAFE, SESSION, TIMEOUT, Floats, Joints, Mode
from tickwire.hardware._link.transport import LinkError, MismatchError, Station, Transport
from tickwire.hardware.dynamixel import _protocol as protocol
from tickwire.hardware.dynamixel._protocol import Field, Packet, Parser

OPERATING_MODES = {
    Mode.TORQUE: (protocol.CURRENT_MODE,),
    Mode.VELOCITY: (protocol.VELOCITY_MODE,),
    Mode.POSITION: protocol.POSITION_MODES,
}
_ADAPTER_SECONDS = 0.02  # a USB adapter may hold bytes back for 16 ms
_CHECK_SECONDS = 0.2
_TRIES = 3
_ERRORS = {1: "voltage", 4: "overheating", 8: "encoder", 16: "electrical shock", 32: "overload"}


@dataclass
class Servos:
    """q = direction (its angle from the centre count) + zero."""

    joints: tuple[str, ...]
    ids: list[int]
    direction: Floats
    zero: Floats
    torque_per_count: Floats | None

    def units(self) -> Floats:
        """Of a count of current, velocity and position."""
        torque = 1.0 if self.torque_per_count is None else self.torque_per_count
        scales = torque, protocol.SPEED_PER_COUNT, protocol.RADIANS_PER_COUNT
        return np.array([self.direction * scale for scale in scales])

    def from_counts(self, counts: Floats) -> Floats:
        """Rows of tau, qd and q."""
        values: Floats = (counts - [[0], [0], [protocol.CENTER]]) * self.units()
        values[2] += self.zero
        return values

    def to_counts(self, tau: Floats, qd: Floats, q: Floats) -> Floats:
        counts: Floats = np.array([tau, qd, q - self.zero]) / self.units()
        counts[2] += protocol.CENTER
        return counts.round()

    def name(self, servo: int) -> str:
        return f"servo {servo} ({self.joints[self.ids.index(servo)]})"


@dataclass
class Bus(Transport):
    port: str
    baud: int
    servos: Servos
    mode: Mode | None
    write_mode: bool
    period: float

    def open(self, station: Station) -> None:
        import serial

        self.station, self.lock = station, threading.Lock()
        self.session, self.is_guarded = 0.0, False
        self.next_read = self.next_check = 0.0
        try:
            self.line = serial.Serial(
                self.port, self.baud, 8, timeout=0, write_timeout=0.2, exclusive=True
            )
        except (OSError, ValueError) as error:
            raise LinkError(f"cannot open {self.port}: {error}") from None
        with suppress(OSError, ValueError):
            self.line.set_low_latency_mode(True)
        with self._using_line():
            for servo, (model,) in self._insist(protocol.MODEL).items():
                if not protocol.has_x_table(model):
                    cause = f"{self.servos.name(servo)} is model {model}"
                    raise MismatchError(f"{cause}; only the X and MX series are supported")
            if self.mode:
                self._prepare(OPERATING_MODES[self.mode])

    @contextmanager
    def _using_line(self) -> Iterator[None]:
        try:
            with self.lock:
                yield
        except (OSError, termios.error) as error:
            raise LinkError(f"{self.port} is gone or stuck: {error}") from None

    def _prepare(self, allowed: tuple[int, ...]) -> None:
        modes = self._insist(protocol.OPERATING_MODE)
        if self.write_mode:
            wrong = {servo: allowed[0] for servo, (mode,) in modes.items() if mode not in allowed}
            self._write(protocol.OPERATING_MODE, wrong)
            time.sleep(0.05 * bool(wrong))
            modes = self._insist(protocol.OPERATING_MODE)
        for servo, (mode,) in modes.items():
            if mode not in allowed:
                cause = f"{self.servos.name(servo)} is in operating mode {mode}, not {allowed[0]}"
                raise MismatchError(f"{cause}; switch its torque off and set 'write_mode: true'")
        # A servo ignores a goal past its own limits, and would go on with the one before.
        current, speed, most, least = np.array([*self._insist(protocol.LIMITS).values()], float).T
        self.one_turn = np.array([mode == protocol.POSITION_MODE for (mode,) in modes.values()])
        self.most = np.array([current, speed, np.where(self.one_turn, most, 2**20 - 1)])
        self.least = np.array([-current, -speed, np.where(self.one_turn, least, 1 - 2**20)])

    def _write(self, field: Field, values: dict[int, int] | int) -> None:
        values = values if isinstance(values, dict) else dict.fromkeys(self.servos.ids, values)
        if values:
            self.line.write(protocol.sync_write(field, values).encode())

    def _read(self, field: Field) -> dict[int, tuple[int, ...]]:
        """By id, in our order. Those that did not answer are left out."""
        ids, parser = self.servos.ids, Parser()
        answers: dict[int, tuple[int, ...]] = {}
        self.line.reset_input_buffer()  # an answer that came too late would pass for this one
        self.line.write(protocol.sync_read(field, ids).encode())
        bits = 10 * (28 + len(ids) * (17 + field.size))
        deadline = time.monotonic() + bits / self.baud + 5e-4 * len(ids) + _ADAPTER_SECONDS
        while len(answers) < len(ids) and (left := deadline - time.monotonic()) > 0:
            select.select([self.line], [], [], left)
            for packet in parser.feed(self.line.read(4096)):
                if packet is None:
                    self.station.reject("a cut or corrupt packet")
                elif packet.instruction == protocol.STATUS and packet.id in ids:
                    answers |= self._answer(packet, field)
        if silent := [servo for servo in ids if servo not in answers]:
            self.station.reject(f"a reading with no answer from {self.servos.name(silent[0])}")
        return {servo: answers[servo] for servo in ids if servo in answers}

    def _answer(self, packet: Packet, field: Field) -> dict[int, tuple[int, ...]]:
        if len(packet.parameters) != 1 + field.size or packet.parameters[0] & ~protocol.ALERT:
            return {}
        if packet.parameters[0] and field != protocol.HARDWARE_ERROR:
            (bits,) = self._read(protocol.HARDWARE_ERROR).get(packet.id, (0,))
            causes = ", ".join(name for bit, name in _ERRORS.items() if bits & bit) or "unknown"
            raise LinkError(f"{self.servos.name(packet.id)} reports a hardware error: {causes}")
        return {packet.id: struct.unpack(field.format, packet.parameters[1:])}

    def _insist(self, field: Field) -> dict[int, tuple[int, ...]]:
        for _ in range(_TRIES):
            if len(answers := self._read(field)) == len(self.servos.ids):
                return answers
        silent = next(servo for servo in self.servos.ids if servo not in answers)
        raise LinkError(f"{self.servos.name(silent)} does not answer at {self.baud} baud")

    def receive(self) -> None:
        time.sleep(max(self.next_read - time.monotonic(), 2e-4))  # which also lets `send` in
        with self._using_line():
            start = time.monotonic()
            self.next_read = max(self.next_read + self.period, start + self.period / 2)
            if len(answers := self._read(protocol.PRESENT)) == len(self.servos.ids):
                self.counts = np.array(list(answers.values()), float).T
                tau, qd, q = self.servos.from_counts(self.counts)
                parts = [q, qd] + [tau] * (self.servos.torque_per_count is not None)
                self.station.post(0, np.concatenate(parts), time.monotonic() - start)
            if self.is_guarded and start > self.next_check:
                self.next_check = start + _CHECK_SECONDS
                self._check_watchdogs()

    def _check_watchdogs(self) -> None:
        for servo, (value,) in self._read(protocol.BUS_WATCHDOG).items():
            if value < 0:
                self.station.give_up(self.session)
            elif not value:
                raise LinkError(f"{self.servos.name(servo)} has restarted, with its torque off")

    def send(self, command: Floats) -> None:
        joints, is_new = Joints.of(command), command[SESSION] != self.session
        if is_new and command[IS_SAFE]:
            return  # nothing of this session was sent, so there is nothing to end
        with self._using_line():
            if is_new:
                self._switch_on(command)
            elif command[IS_SAFE]:
                # Otherwise it trips once we are gone, and the servo refuses the next program.
                self._write(protocol.BUS_WATCHDOG, 0)
                self.is_guarded = False
            self._write_goals(joints)
            if joints.mode[0] == Mode.OFF:
                self._write(protocol.TORQUE_ENABLE, 0)

    def _write_goals(self, joints: Joints) -> None:
        assert self.mode
        row = (Mode.TORQUE, Mode.VELOCITY, Mode.POSITION).index(self.mode)
        field = (protocol.GOAL_CURRENT, protocol.GOAL_VELOCITY, protocol.GOAL_POSITION)[row]
        counts = self.servos.to_counts(joints.tau, joints.qd, joints.q).clip(self.least, self.most)
        self._write(field, dict(zip(self.servos.ids, map(int, counts[row]), strict=True)))

    def _switch_on(self, command: Floats) -> None:
        position = self.counts[2]
        if (outside := self.one_turn & ((position < 0) | (position >= 2 * protocol.CENTER))).any():
            name = self.servos.name(self.servos.ids[int(outside.argmax())])
            raise LinkError(
                f"{name} has been turned past its one turn, and would jump; turn it back"
            )
        count = min(math.ceil(command[TIMEOUT] / protocol.WATCHDOG_SECONDS), protocol.WATCHDOG_MOST)
        self.session = command[SESSION]
        for _ in range(_TRIES):
            self._write(protocol.BUS_WATCHDOG, 0)
            self._write_goals(Joints.of(command))  # before the torque, or it leaps to an old goal
            self._write(protocol.TORQUE_ENABLE, 1)
            self._write(protocol.BUS_WATCHDOG, count)
            checks = (protocol.TORQUE_ENABLE, 1), (protocol.BUS_WATCHDOG, count)
            if all([*self._read(f).values()] == [(v,)] * len(position) for f, v in checks):
                self.is_guarded = True
                return
        raise LinkError("a servo did not switch its torque and its watchdog on")

    def close(self) -> None:
        with self._using_line():
            self.line.flush()
            self.line.close()
