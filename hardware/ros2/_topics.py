"""Both ends of a set of ROS 2 topics."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from tickwire.hardware._link.command import HEAD, Floats, Joints, Mode
from tickwire.hardware._link.dds_keys import Network
from tickwire.hardware._link.plant import Counterpart, Plant, Sample
from tickwire.hardware._link.transport import SenderClock, Station, Transport
from tickwire.hardware.ros2._topic import TopicUse


@dataclass
class Topics(Transport):
    """With `row`, commands are a robot's, and that row of them is published in `order`."""

    network: Network
    reads: list[TopicUse]
    writes: TopicUse | None = None
    row: str = ""
    order: list[int] = field(default_factory=list)
    needs_reader: bool = False

    def open(self, station: Station) -> None:
        from tickwire.hardware._link import dds
        from tickwire.hardware.ros2 import _messages

        self.station, self.codec, self.sent_at = station, _messages, dds.sent_at
        self.participant = dds.Participant(self.network)
        self.clocks = [(SenderClock(), SenderClock()) for _ in self.reads]
        if self.writes:
            kind = _messages.TYPES[self.writes.message]
            self.writer = self.participant.writer(self.writes.dds_name, kind)
            if self.needs_reader:
                station.note(f"nothing subscribes to {self.writes.topic} in {self.network}")
                self.participant.await_readers()
        for use in self.reads:
            self.participant.subscribe(use.dds_name, _messages.TYPES[use.message])

    def receive(self) -> None:
        for stream, message in self.participant.messages(self.station.reject):
            try:
                numbers = self.codec.to_numbers(self.reads[stream], message)
            except self.codec.UnusableError as error:
                self.station.reject(str(error))
                continue
            # Stamps may be in simulated time, so they give only the order.
            by_stamp, by_sending = self.clocks[stream]
            stamp = self.codec.stamp_of(message)
            if stamp and by_stamp.lateness(stamp / 1e9) is None:
                self.station.reject("a repeated or reordered sample")
            else:
                by_sending.post(self.station, stream, numbers, self.sent_at(message))

    def send(self, command: Floats) -> None:
        assert self.writes
        values = getattr(Joints.of(command), self.row)[self.order] if self.row else command[HEAD:]
        self.writer.write(self.codec.to_message(self.writes, values.tolist()))

    def close(self) -> None:
        self.participant.close()


class SimulatedTopics(Counterpart):
    """As on most ROS 2 robots, there is no watchdog: the last command stays."""

    def __init__(self, topics: Topics, sources: list[list[str]], plant: Plant) -> None:
        from tickwire.hardware._link import dds
        from tickwire.hardware.ros2 import _messages

        topics.network.require_loopback()
        plant.require(port for ports in sources for port in ports)
        self.topics, self.sources, self.plant, self.codec = topics, sources, plant, _messages
        self.address = str(topics.network)
        self.order = plant.places(topics.reads[0].joints)
        self.participant = dds.Participant(topics.network)
        self.writers = [
            self.participant.writer(use.dds_name, _messages.TYPES[use.message])
            for use in topics.reads
        ]
        if topics.writes:
            self.participant.subscribe(
                topics.writes.dds_name, _messages.TYPES[topics.writes.message]
            )

    def publish(self, sample: Sample) -> None:
        for use, ports, writer in zip(self.topics.reads, self.sources, self.writers, strict=True):
            parts = [sample[port][self.order] if use.joints else sample[port] for port in ports]
            writer.write(self.codec.to_message(use, np.concatenate(parts).tolist()))

    def receive(self) -> None:
        use, row = self.topics.writes, self.topics.row
        for _, message in self.participant.messages(lambda _: None):
            assert use
            command = Joints.blank(len(use.joints))
            command.mode[:] = {"q": Mode.POSITION, "qd": Mode.VELOCITY, "tau": Mode.TORQUE}[row]
            try:
                getattr(command, row)[:] = self.codec.to_numbers(use, message)
            except self.codec.UnusableError:
                continue
            self.plant.apply(command, self.plant.places(use.joints))

    def close(self) -> None:
        self.participant.close()
