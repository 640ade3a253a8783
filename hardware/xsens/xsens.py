from __future__ import annotations

import socket
from contextlib import suppress
from dataclasses import dataclass

from tickwire.blocks.mocap._person import PERSON
from tickwire.hardware._link.link import SENSING, SENSING_OUTPUTS, Link
from tickwire.hardware._link.sockets import DATAGRAM_BYTES, Address
from tickwire.hardware._link.transport import (
    POLL_SECONDS,
    LinkError,
    SenderClock,
    Station,
    Transport,
)
from tickwire.hardware.xsens import _packets
from tickwire.hardware.xsens._body import person_of
from tickwire.runtime.declare import Choice, Integer, Output, Text
from tickwire.runtime.plan.setup import Setup


class Xsens(Link):
    """A person, live from Xsens MVN's network streamer. Set it to send position and quaternion."""

    parameters = {
        "host": Text("Our address that it sends to. Default: only this computer can.", None),
        "port": Integer("UDP.", 9763, least=1, most=65535),
        "character": Integer("Which of its actors.", 0, least=0, most=255),
        "up": Choice("The stream's up axis.", "z", of=("y", "z")),
        **SENSING,
    }
    outputs = {"person": Output("As from `motion_playback`."), **SENSING_OUTPUTS}
    example = "suit: {type: xsens}"

    def setup(self, s: Setup) -> None:
        address = s["host"].value if s["host"] else "127.0.0.1", s["port"]
        self.receiver = Receiver(address, s["character"], s["up"] == "y")
        self.declare(s, {"pose of the person": {"person": PERSON}})

    def transport(self) -> Receiver:
        return self.receiver


@dataclass
class Receiver(Transport):
    address: Address
    character: int
    is_y_up: bool

    def open(self, station: Station) -> None:
        self.station, self.clock, self.assembler = station, SenderClock(), _packets.Assembler()
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.settimeout(POLL_SECONDS)
        try:
            self.socket.bind(self.address)
        except OSError as error:
            self.socket.close()
            raise LinkError(
                "cannot listen at {}:{}: ".format(*self.address) + str(error.strerror)
            ) from None
        station.note("nothing of type 02 has come to {}:{}".format(*self.address))

    def receive(self) -> None:
        with suppress(TimeoutError):
            data = self.socket.recv(DATAGRAM_BYTES)
            try:
                part = _packets.decode(data)
                is_ours = (part.kind, part.character) == (_packets.POSES, self.character)
                if is_ours and (poses := self.assembler.add(part)) is not None:
                    person = person_of(poses, self.is_y_up)
                    if self.clock.lateness(part.sample) is None:  # a counter is no clock
                        self.station.reject("a repeated or reordered sample")
                    else:
                        self.station.post(0, person)
            except ValueError:
                self.station.reject("a cut or corrupt packet")

    def close(self) -> None:
        self.socket.close()
