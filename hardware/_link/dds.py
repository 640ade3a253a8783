"""A DDS participant on one network interface. Only I/O processes and serve-sim import this."""

from __future__ import annotations

import socket
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any
from xml.sax.saxutils import quoteattr

from cyclonedds.core import (
    DDSException,
    InstanceState,
    ReadCondition,
    SampleState,
    ViewState,
    WaitSet,
)
from cyclonedds.domain import Domain, DomainParticipant
from cyclonedds.idl import IdlStruct, types
from cyclonedds.internal import InvalidSample
from cyclonedds.pub import DataWriter
from cyclonedds.qos import Policy, Qos
from cyclonedds.sub import DataReader
from cyclonedds.topic import Topic

from tickwire.hardware._link.dds_keys import LOOPBACK, Network
from tickwire.hardware._link.transport import POLL_SECONDS, MismatchError
from tickwire.runtime.errors import listing

array: Any = types.array  # subscripted at run time, in a way that no checker follows
sequence: Any = types.sequence
_ANY = SampleState.Any | ViewState.Any | InstanceState.Any
_NANOSECONDS = 10**9


@cache
def _domain(network: Network) -> Domain:
    """A process can set a domain up only once."""
    interfaces = [name for _, name in socket.if_nameindex()]
    if network.interface not in interfaces:
        raise MismatchError(f"no interface '{network.interface}'; there are {listing(interfaces)}")
    general = f"<Interfaces><NetworkInterface name={quoteattr(network.interface)}/></Interfaces>"
    discovery = ""
    if network.interface == LOOPBACK:
        general += "<AllowMulticast>false</AllowMulticast>"
        discovery = """<ParticipantIndex>auto</ParticipantIndex>
            <MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>
            <Peers><Peer Address="127.0.0.1"/></Peers>"""
    parts = f"<General>{general}</General><Discovery>{discovery}</Discovery>"
    return Domain(network.domain, f"<CycloneDDS><Domain Id='any'>{parts}</Domain></CycloneDDS>")


class Participant:
    """Readers are best-effort and writers reliable, which matches a peer of either kind."""

    def __init__(self, network: Network) -> None:
        _domain(network)
        self._participant = DomainParticipant(network.domain)
        self._waiting = WaitSet(self._participant)
        self._topics: dict[str, Topic[Any]] = {}
        self._readers: list[tuple[DataReader[Any], ReadCondition]] = []
        self._writers: list[DataWriter[Any]] = []

    def _topic(self, name: str, kind: type[IdlStruct]) -> Topic[Any]:
        if name not in self._topics:
            self._topics[name] = Topic(self._participant, name, kind)
        return self._topics[name]

    def reader(self, name: str, kind: type[IdlStruct]) -> DataReader[Any]:
        qos = Qos(
            Policy.Reliability.BestEffort,
            Policy.History.KeepLast(5),
            Policy.IgnoreLocal.Participant,
        )
        return DataReader(self._participant, self._topic(name, kind), qos)

    def subscribe(self, name: str, kind: type[IdlStruct]) -> None:
        reader = self.reader(name, kind)
        self._readers.append((reader, ReadCondition(reader, _ANY)))
        self._waiting.attach(self._readers[-1][1])

    def writer(self, name: str, kind: type[IdlStruct]) -> DataWriter[Any]:
        qos = Qos(
            Policy.Reliability.Reliable(max_blocking_time=_NANOSECONDS // 100),
            Policy.History.KeepLast(1),
            Policy.DataRepresentation(use_cdrv0_representation=True),
        )
        self._writers.append(DataWriter(self._participant, self._topic(name, kind), qos))
        return self._writers[-1]

    def messages(self, reject: Callable[[str], None]) -> Iterator[tuple[int, Any]]:
        """(the subscription's number, a message) for what has come, after a short wait."""
        self._waiting.wait(int(POLL_SECONDS * _NANOSECONDS))
        for number, (reader, _) in enumerate(self._readers):
            try:
                taken = reader.take(5)
            except DDSException:
                raise
            except Exception:  # the library's decoder raises whatever it happens to meet
                reject("a cut or corrupt message")
                continue
            yield from ((number, one) for one in taken if not isinstance(one, InvalidSample))

    def await_readers(self) -> None:
        """What is written before discovery ends is lost."""
        while not all(writer.get_matched_subscriptions() for writer in self._writers):
            time.sleep(0.01)

    def close(self) -> None:
        for writer in self._writers:
            with suppress(DDSException):
                writer.wait_for_acks(_NANOSECONDS // 2)
        self._participant.__del__()  # the library's only way to say goodbye at once


def sent_at(message: Any) -> float:
    return float(message.sample_info.source_timestamp / _NANOSECONDS)
