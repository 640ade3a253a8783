"""Protocol 2.0, against the manual's packets and the vendor's SDK."""

import os
import struct
import time
from contextlib import contextmanager

import dynamixel_sdk as sdk
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import tickwire
from support.devices import arm_graph, repeating, still_plant
from support.live import UNPRIVILEGED, running, until
from tickwire.hardware.dynamixel import _protocol as protocol
from tickwire.hardware.dynamixel._protocol import Packet, Parser

COUNT = 2 * np.pi / 4096
TRICKY_BYTES = st.lists(st.sampled_from([b"\xff\xff\xfd", b"\xff", b"\xfd", b"\0", b"\x07"])).map(
    b"".join
)
MANUAL = {
    "01 03 00 01 19 4E": Packet(1, protocol.PING),
    "FE 09 00 82 84 00 04 00 01 02 CE FA": protocol.sync_read(protocol.Field(132, "<i"), [1, 2]),
    "01 08 00 55 00 A6 00 00 00 8C C0": Packet(1, protocol.STATUS, struct.pack("<Bi", 0, 166)),
    "02 08 00 55 00 1F 08 00 00 BA BE": Packet(2, protocol.STATUS, struct.pack("<Bi", 0, 2079)),
    "FE 11 00 83 74 00 04 00 01 96 00 00 00 02 AA 00 00 00 82 87": protocol.sync_write(
        protocol.GOAL_POSITION, {1: 150, 2: 170}
    ),
}


@pytest.mark.parametrize("text", MANUAL)
def test_the_manuals_packets(text):
    data = bytes.fromhex(f"FF FF FD 00 {text}")
    assert (MANUAL[text].encode(), list(Parser().feed(data))) == (data, [MANUAL[text]])
    assert protocol.crc(b"123456789") == 0xFEE8


@given(TRICKY_BYTES)
def test_stuffing_and_crc_are_the_sdks(data):
    """By its parts, since the SDK's Python `txPacket` throws its own stuffing away."""
    handler, ours = sdk.PacketHandler(2.0), Packet(7, protocol.WRITE, data)
    bare = [0xFF, 0xFF, 0xFD, 0, 7, *struct.pack("<H", len(data) + 3), 3, *data, 0, 0]
    stuffed = handler.addStuffing(bare)[:-2]
    crc = handler.updateCRC(0, stuffed, len(stuffed))
    assert ours.encode() == bytes(stuffed) + struct.pack("<H", crc)
    assert list(Parser().feed(ours.encode())) == [ours]


@given(TRICKY_BYTES, TRICKY_BYTES, st.integers(1, 9), st.integers(1, 11))
def test_a_packet_is_found_after_noise_and_a_cut_one_in_any_pieces(noise, data, piece, cut):
    packet, parser = Packet(3, protocol.STATUS, b"\0" + data), Parser()
    stream = noise + packet.encode()[:-cut] + packet.encode()
    pieces = (stream[i : i + piece] for i in range(0, len(stream), piece))
    assert [one for part in pieces for one in parser.feed(part) if one][-1:] == [packet]


@contextmanager
def servos(shop, **keys):
    """A graph, and simulated servos for it."""
    driver = {
        "type": "dynamixel",
        "port": str(shop.folder / "tty"),
        "baud": 1000000,
        "mode": "position",
    }
    driver |= {"ids": {"pan": 5, "shoulder": 2, "elbow": 9}, "in": {"q_ref": [0.11, -0.21, 0.31]}}
    graph, plant = tickwire.load(arm_graph(shop, driver | keys)), still_plant()
    bus = next(iter(graph.drivers().values())).counterpart(plant)
    bus.is_plugged = True

    def receive():
        bus.receive() if bus.is_plugged else time.sleep(0.01)

    with repeating(receive, lambda: (bus.publish(plant.sample), time.sleep(0.005))):
        yield graph, bus, plant
    if bus.is_plugged:
        bus.close()


def test_the_sdk_drives_the_simulated_servos_and_trips_their_watchdog(shop):
    with servos(shop) as (_, bus, plant):
        port, handler = sdk.PortHandler(bus.address), sdk.PacketHandler(2.0)
        port.openPort()
        port.isPacketTimeout = lambda: (
            False
        )  # the SDK's few milliseconds are too few on a busy machine
        assert handler.ping(port, 2) == (1020, sdk.COMM_SUCCESS, 0)
        reader = sdk.GroupSyncRead(port, handler, 132, 4)
        assert all(map(reader.addParam, (5, 9))) and reader.txRxPacket() == sdk.COMM_SUCCESS
        assert [reader.getData(i, 132, 4) for i in (5, 9)] == [2048 + 65, 2048 + 196]
        assert handler.write1ByteTxRx(port, 5, 64, 1) == (0, 0)
        assert handler.write1ByteTxRx(port, 5, 11, 1) == (0, 7)
        assert handler.write4ByteTxRx(port, 5, 116, 3072) == (0, 0)
        until(lambda: plant.driven[-1][1, 0] == np.pi / 2)
        handler.write1ByteTxRx(port, 5, 98, 1)
        until(lambda: plant.said)
        assert handler.read1ByteTxRx(port, 5, 98)[0] == 255
        assert handler.write4ByteTxRx(port, 5, 116, 100) == (0, 4)
        port.closePort()


@pytest.mark.parametrize("safe", ["hold", "off"])
def test_arming_sets_torque_and_watchdog_and_a_stop_leaves_the_servos_usable(shop, safe):
    keys = {"direction": {"shoulder": -1}, "zero": {"elbow": 1}, "safe": safe}
    with servos(shop, **keys) as (graph, bus, plant):
        fields = protocol.TORQUE_ENABLE, protocol.BUS_WATCHDOG, protocol.GOAL_POSITION
        table = lambda: [[servo[field] for servo in bus.servos.values()] for field in fields]  # noqa: E731
        with running(graph) as live:
            assert_allclose(live.control.get("q"), [0.1, -0.2, 0.3], atol=COUNT / 2)
            assert table()[:2] == [[0] * 3] * 2
            live.control.arm()
            goals = [2048 + round(angle / COUNT) for angle in (0.11, 0.21, 0.31 - 1)]
            until(lambda: table() == [[1] * 3, [25] * 3, goals])
        until(lambda: table() == [[int(safe == "hold")] * 3, [0] * 3, goals])
        assert max(abs(drive[1] - plant.sample["q"]).max() for drive in plant.driven[:6]) < 0.02


@pytest.mark.parametrize(
    ("mode", "port", "field", "counts"),
    [
        ("velocity", "qd_ref", protocol.GOAL_VELOCITY, -21),
        ("torque", "tau", protocol.GOAL_CURRENT, -100),
    ],
)
def test_velocities_and_torques_in_counts_and_zero_at_the_end(shop, mode, port, field, counts):
    keys = {"mode": mode, "in": {port: -0.5}, "torque_per_count": 0.005}
    with servos(shop, **keys) as (graph, bus, _):
        with running(graph, arm=True):
            until(lambda: bus.servos[9][field] == counts)
        until(lambda: bus.servos[9][field] == 0)


def test_corrupt_cut_and_lost_answers_are_dropped(shop, monkeypatch):
    write, random = os.write, np.random.default_rng(0)

    def badly(line, data):
        at = random.integers(len(data) or 1)
        spoilt = [data[:at], data[:at] + b"\x21" + data[at + 1 :], b"", data + data]
        return write(line, spoilt[random.integers(4)] if random.random() < 0.3 else data)

    with servos(shop) as (graph, _, _), running(graph, log=shop.folder / "run.mcap") as live:
        monkeypatch.setattr(os, "write", badly)
        live.pass_ticks(100)
        result = live.stop()
    assert (result["q"] == result["q"][0]).all() and result.status == "stopped"
    assert "cut or corrupt" in str(result.warnings) and "no answer from servo" in str(
        result.warnings
    )
    assert tickwire.replay(result.log).status == "done"


def unplug(bus):
    bus.is_plugged = False
    time.sleep(0.1)
    bus.close()


def lose_a_servo(bus):
    answer = bus._answer
    bus._answer = lambda packet: [one for one in answer(packet) if one.id != 9]


def overheat(bus):
    bus.servos[2].put(protocol.HARDWARE_ERROR, 4)


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (unplug, "tty is gone or stuck"),
        (lose_a_servo, "no answer from servo 9 (elbow)"),
        (overheat, "servo 2 (shoulder) reports a hardware error: overheating"),
        (lambda bus: bus.servos[5].put(protocol.BUS_WATCHDOG, 0), "servo 5 (pan) has restarted"),
        (lambda bus: bus.servos[5].put(protocol.BUS_WATCHDOG, -1), "its watchdog stopped it"),
    ],
)
def test_a_mishap_on_the_bus_is_a_fault_that_names_it(shop, mishap, cause):
    with servos(shop) as (graph, bus, _), running(graph, arm=True) as live:
        until(lambda: bus.servos[9][protocol.BUS_WATCHDOG])
        live.pass_ticks(10)
        mishap(bus)
        result = live.result()
    assert cause in result.fault.cause
    assert ("the safe command could not be sent" in str(result.warnings)) == (mishap is unplug)


def test_a_servo_that_is_not_as_declared_is_refused(shop):
    with servos(shop) as (graph, bus, _):
        bus.servos[2].put(protocol.OPERATING_MODE, 1)
        with pytest.raises(
            tickwire.InputError, match=r"servo 2 \(shoulder\) is in operating mode 1"
        ):
            tickwire.run(graph, timing=UNPRIVILEGED)
        bus.servos[2].put(protocol.MODEL, 350)
        with pytest.raises(tickwire.InputError, match="is model 350"):
            tickwire.run(graph, timing=UNPRIVILEGED)
    with pytest.raises(tickwire.DeviceError, match="cannot open"):
        tickwire.run(graph, timing=UNPRIVILEGED)
    with servos(shop, write_mode=True) as (graph, bus, _):
        bus.servos[2].put(protocol.OPERATING_MODE, 1)
        assert tickwire.run(graph, 0.02, timing=UNPRIVILEGED).ok
        assert bus.servos[2][protocol.OPERATING_MODE] == 3
