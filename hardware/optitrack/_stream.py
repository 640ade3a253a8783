"""Both ends of a NatNet stream."""

from __future__ import annotations

import math
import select
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from tickwire.hardware._link.plant import Counterpart, Plant, Sample
from tickwire.hardware._link.sockets import DATAGRAM_BYTES, Address, listening, talking_to
from tickwire.hardware._link.transport import (
    POLL_SECONDS,
    MismatchError,
    SenderClock,
    Station,
    Transport,
)
from tickwire.hardware.optitrack import _packets as packets
from tickwire.hardware.optitrack._packets import Body
from tickwire.runtime.errors import listing

_ASK_SECONDS = 0.5
_OLD_MULTICAST = ("239.255.42.99", 1511)
_UNIT_TOLERANCE = 0.01


@dataclass
class Stream(Transport):
    """`bodies` has, for each of our names, the server's name or id."""

    server: Address
    bodies: dict[str, str | int]
    is_y_up: bool

    def open(self, station: Station) -> None:
        self.station, self.clock, self.asked_at = station, SenderClock(), 0.0
        self.command = talking_to(self.server)
        self.sockets = [self.command]
        station.note("no NatNet server answers at {}:{}".format(*self.server))
        server = packets.decode_server(self._await(packets.CONNECT, packets.SERVER_INFO))
        self.version = server.version
        if not packets.VERSIONS[0] <= self.version <= packets.VERSIONS[1]:
            raise MismatchError("it speaks NatNet {}.{}, not 2.5 to 4.2".format(*self.version))
        names = {}
        if any(isinstance(body, str) for body in self.bodies.values()):
            names = packets.decode_names(
                self._await(packets.ASK_MODELS, packets.MODELS), self.version
            )
        for body in self.bodies.values():
            if isinstance(body, str) and body not in names:
                raise MismatchError(f"no rigid body '{body}'; the server has {listing(names)}")
        self.ids = [names[one] if isinstance(one, str) else one for one in self.bodies.values()]
        if server.multicast:
            self._join(*server.multicast)
        elif self.version < (3, 0):
            with suppress(OSError):  # such a server does not say how it sends
                self._join(*_OLD_MULTICAST)

    def _join(self, group: str, port: int) -> None:
        """On the interface that leads to the server, and no other."""
        data = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        data.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        data.bind((group, port))
        membership = socket.inet_aton(group) + socket.inet_aton(self.command.getsockname()[0])
        data.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        self.sockets.append(data)

    def _await(self, request: int, answer: int) -> bytes:
        self.asked_at = 0.0
        while True:
            for kind, payload in self._exchange(request):
                if kind == answer:
                    return payload

    def _exchange(self, request: int) -> Iterator[tuple[int, bytes]]:
        with suppress(ConnectionRefusedError, TimeoutError):
            if time.monotonic() - self.asked_at > _ASK_SECONDS:
                self.asked_at = time.monotonic()
                self.command.send(packets.pack(request, b"Ping\0" * (request == packets.CONNECT)))
            for ready in select.select(self.sockets, [], [], POLL_SECONDS)[0]:
                data, (host, _) = ready.recvfrom(DATAGRAM_BYTES)
                try:
                    if host == self.command.getpeername()[0]:
                        yield packets.unpack(data)
                except ValueError:
                    self.station.reject("a cut or corrupt packet")

    def receive(self) -> None:
        for kind, payload in self._exchange(packets.KEEP_ALIVE):
            try:
                if kind == packets.FRAME:
                    self._post(packets.decode_frame(payload, self.version))
            except ValueError:
                self.station.reject("a cut or corrupt packet")

    def _post(self, frame: packets.Frame) -> None:
        sent = frame.number if frame.time is None else frame.time
        if not math.isfinite(sent):
            raise ValueError
        if (late := self.clock.lateness(sent)) is None:
            self.station.reject("a repeated or reordered sample")
            return
        for stream, (name, number) in enumerate(zip(self.bodies, self.ids, strict=True)):
            body = frame.bodies.get(number)
            if not body or not body.is_tracked:
                self.station.reject(f"a frame that does not track '{name}'")
            elif not abs(math.hypot(*body.quaternion_xyzw) - 1) < _UNIT_TOLERANCE:
                raise ValueError  # NatNet has no checksum of its own
            else:
                *axis, w = body.quaternion_xyzw
                shift = 2 * self.is_y_up
                pose = [*_rolled(body.position, shift), w, *_rolled(axis, shift)]
                self.station.post(stream, pose, 0 if frame.time is None else late)

    def close(self) -> None:
        for one in self.sockets:
            one.close()


def _rolled(vector: Sequence[float], shift: int) -> tuple[float, ...]:
    """By 2, Y up becomes Z up: (z, x, y). By 1, the other way."""
    return (*vector[shift:], *vector[:shift])


class SimulatedServer(Counterpart):
    """Each body is the simulator's frame that has our name for it."""

    def __init__(self, stream: Stream, plant: Plant) -> None:
        plant.require(f"{name}_position" for name in stream.bodies)
        self.stream, self.socket = stream, listening(stream.server)
        self.address = "NatNet at {}:{}".format(*stream.server)
        free = max((one for one in stream.bodies.values() if isinstance(one, int)), default=0) + 1
        self.ids = {
            name: body if isinstance(body, int) else free + i
            for i, (name, body) in enumerate(stream.bodies.items())
        }
        self.client: Address | None = None
        self.frames = 0

    def publish(self, sample: Sample) -> None:
        self.frames += 1
        bodies, shift = {}, int(self.stream.is_y_up)
        for name, number in self.ids.items():
            w, *axis = sample[f"{name}_quaternion_wxyz"]
            position = _rolled(sample[f"{name}_position"].tolist(), shift)
            bodies[number] = Body(position, (*_rolled(axis, shift), w), is_tracked=True)
        if self.client:
            self.socket.sendto(
                packets.encode_frame(self.frames, time.monotonic(), bodies), self.client
            )

    def receive(self) -> None:
        with suppress(TimeoutError, ValueError):
            data, sender = self.socket.recvfrom(DATAGRAM_BYTES)
            kind, _ = packets.unpack(data)
            if kind == packets.CONNECT:
                self.client = sender
                self.socket.sendto(packets.encode_server("Tickwire"), sender)
            elif kind == packets.ASK_MODELS:
                names = ((str(self.stream.bodies[name]), one) for name, one in self.ids.items())
                self.socket.sendto(packets.encode_names(names), sender)

    def close(self) -> None:
        self.socket.close()
