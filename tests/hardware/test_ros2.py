"""The ROS 2 blocks, against the CDR codec of `rosbags`."""

import importlib.util
import itertools
import time
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from rosbags.typesys import Stores, get_typestore

import tickwire
from support.dds import Peer
from support.devices import JOINTS, arm_graph, repeating
from support.live import UNPRIVILEGED, free_domain, running, until
from tickwire.hardware.ros2 import _messages
from tickwire.hardware.ros2._topic import TopicUse

ROS = get_typestore(Stores.ROS2_HUMBLE)
NAMES = {name.rpartition("/")[2]: name for name in ROS.types if not name.startswith("shape")}
PORTS = {
    "JointState": {"q": 3, "qd": 3, "tau": 3},
    "Imu": {"quaternion_wxyz": 4, "gyroscope": 3, "accelerometer": 3},
    "Float64MultiArray": {"data": 5},
    "WrenchStamped": {"wrench": 6},
    "PoseStamped": {"position": 3, "quaternion_wxyz": 4},
    "Twist": {"twist": 6},
}


def make(kind, *fields):
    return ROS.types[NAMES[kind]](*fields)


def encode(message):
    return bytes(ROS.serialize_cdr(message, message.__msgtype__))


def theirs(kind, x, stamp=(0, 0), frame="", names=JOINTS):
    header, x = make("Header", make("Time", *stamp), frame), np.array(x, float)
    first, second = make("Vector3", *x[:3]), make("Vector3", *x[-3:])
    if kind == "Imu":
        turn, unknown = make("Quaternion", *x[1:4], x[0]), np.zeros(9)
        return make(kind, header, turn, unknown, make("Vector3", *x[4:7]), unknown, second, unknown)
    if kind == "PoseStamped":
        return make(
            kind, header, make("Pose", make("Point", *x[:3]), make("Quaternion", *x[4:], x[3]))
        )
    if kind == "JointState":
        return make(kind, header, list(names), *x.reshape(3, -1))
    if kind == "WrenchStamped":
        return make(kind, header, make("Wrench", first, second))
    return (
        make(kind, first, second)
        if kind == "Twist"
        else make(kind, make("MultiArrayLayout", [], 0), x)
    )


@pytest.mark.parametrize("kind", PORTS)
@given(st.lists(st.floats(allow_nan=False), min_size=10, max_size=10), st.text("abcé_", max_size=9))
def test_each_message_is_the_same_bytes_as_in_rosbags(kind, numbers, frame):
    use = TopicUse("/a", kind, PORTS[kind], JOINTS, frame)
    numbers = numbers[: sum(use.ports.values())]
    ours = _messages.to_message(use, numbers)
    data = encode(theirs(kind, numbers, divmod(_messages.stamp_of(ours), 10**9), frame))
    assert ours.serialize(use_version_2=False) == data
    assert _messages.to_numbers(use, type(ours).deserialize(data)) == numbers
    assert type(ours).__idl_typename__ == NAMES[kind].replace("/msg/", "::msg::dds_::") + "_"


class RosRobot:
    """`change` gives what is sent in place of each joint state's bytes."""

    def __init__(self, peer, command_type="JointState"):
        self.send = peer.publisher("rt/joint_states", _messages.TYPES["JointState"])
        self.commands = peer.subscriber("rt/joint_commands", _messages.TYPES[command_type])
        self.command_type, self.stamps = NAMES[command_type], itertools.count(1)
        self.names, self.change = ("elbow", "extra", "pan", "shoulder"), lambda data: [data]

    def state(self, stamp, q=(0.3, 9, 0.1, 0.2)):
        return encode(theirs("JointState", [*q, *[0] * 8], (stamp, 0), names=self.names))

    def step(self):
        for data in self.change(self.state(next(self.stamps))):
            self.send(data)
        self.commands.poll()
        time.sleep(0.003)

    def last(self):
        heard = self.commands.heard
        return ROS.deserialize_cdr(heard[-1], self.command_type) if heard else None


def ros_graph(shop, domain, **keys):
    driver = {"type": "ros2_robot", "domain": domain, "in": {"tau": [1, 2, 3]}, **keys}
    return tickwire.load(arm_graph(shop, driver))


def test_bad_messages_are_dropped_and_silence_ends_in_zero_effort(shop):
    with Peer(domain := free_domain()) as peer, repeating((robot := RosRobot(peer)).step):
        with running(ros_graph(shop, domain), arm=True, log=shop.folder / "run.mcap") as live:
            assert until(robot.last).name == list(JOINTS)
            assert_array_equal(robot.last().effort, [1, 2, 3])
            old, wrong = robot.state(1, [5] * 4), encode(theirs("JointState", [5] * 3, names=["a"]))
            robot.change = lambda data: [data, old, wrong]
            live.pass_ticks(30)
            robot.change = lambda _: [old]
            result = live.result()
        until(lambda: not robot.last().effort.any())
    assert (result["q"] == [0.1, 0.2, 0.3]).all()
    assert "stale: the newest good JointState on /joint_states" in result.fault.cause
    assert all(word in str(result.warnings) for word in ("repeated or reordered", "but no pan"))
    assert tickwire.replay(result.log).status == "done"


def test_cut_and_corrupt_messages_never_reach_the_graph(shop):
    with Peer(domain := free_domain()) as peer, repeating((robot := RosRobot(peer)).step):
        with running(ros_graph(shop, domain), arm=True) as live:
            robot.change = lambda data: [data[:60], data[:20] + b"\xff" * 4 + data[24:]]
            result = live.result()
        assert result.fault.cause.startswith("stale")
        assert (result["q"] == [0.1, 0.2, 0.3]).all()


def test_an_array_of_commands_is_in_the_controllers_order(shop):
    keys = {"command_message": "Float64MultiArray", "command_order": ["elbow", "pan", "shoulder"]}
    with Peer(domain := free_domain()) as peer:
        robot = RosRobot(peer, "Float64MultiArray")
        with repeating(robot.step), running(ros_graph(shop, domain, **keys), arm=True):
            assert_array_equal(until(robot.last).data, [3, 1, 2])


def test_a_missing_joint_or_listener_is_named_at_the_start(shop):
    graph = ros_graph(shop, domain := free_domain(), connect_timeout=5, names={"pan": "base"})
    with Peer(domain) as peer:
        with pytest.raises(tickwire.DeviceError, match="nothing subscribes to /joint_commands"):
            tickwire.run(graph, timing=UNPRIVILEGED)
        with repeating(RosRobot(peer).step), pytest.raises(tickwire.DeviceError, match="no base"):
            tickwire.run(graph, timing=UNPRIVILEGED)


def test_a_subscriber_can_hold_and_a_publisher_ends_with_its_safe_value(shop):
    common = {"domain": (domain := free_domain())}
    blocks = {
        "pose": {"type": "ros2_subscriber", "topic": "/pose", "message": "PoseStamped", **common},
        "drive": {"type": "ros2_publisher", "topic": "/cmd_vel", "message": "Twist", **common},
        "plot": {"type": "ros2_publisher", "topic": "/x", "message": "Float64MultiArray", **common},
    }
    blocks["pose"]["on_stale"] = "hold"
    blocks["drive"] |= {"watchdog": 1, "in": {"twist": ["pose.position", 0, 0, 1]}}
    blocks["plot"] |= {"telemetry": True, "in": {"data": "pose.quaternion_wxyz"}}
    pose, is_sending = encode(theirs("PoseStamped", [1, 2, 3, 0.8, 0, 0.6, 0])), True
    with Peer(domain) as peer:
        send = peer.publisher("rt/pose", _messages.TYPES["PoseStamped"])
        twists = peer.subscriber("rt/cmd_vel", _messages.TYPES["Twist"])
        arrays = peer.subscriber("rt/x", _messages.TYPES["Float64MultiArray"])
        with (
            repeating(lambda: (is_sending and send(pose), time.sleep(0.005))),
            running(shop.load({"blocks": blocks})) as live,
        ):
            assert until(arrays.poll)[-1] == encode(theirs("Float64MultiArray", [0.8, 0, 0.6, 0]))
            assert not twists.poll()
            is_sending = False
            until(lambda: live.control.get("pose.stale"))
            live.control.arm()
            assert until(twists.poll)[-1] == encode(theirs("Twist", [1, 2, 3, 0, 0, 1]))
            assert "the response was 'hold'" in str(live.stop().warnings)
        until(lambda: twists.poll()[-1] == encode(theirs("Twist", [0] * 6)))


def test_discovery_stays_on_loopback():
    with Peer(domain := free_domain()):
        ports = range(7400 + 250 * domain, 7650 + 250 * domain)
        rows = [
            line.split()[1].split(":")
            for line in Path("/proc/net/udp").read_text().splitlines()[1:]
        ]
        assert any(int(port, 16) in ports for _, port in rows)
        assert "0100FFEF" not in Path("/proc/net/igmp").read_text()  # DDS's group, 239.255.0.1


def test_a_missing_extra_or_interface_is_named(shop, monkeypatch):
    with pytest.raises(tickwire.InputError, match=r"no interface 'nowhere0'; there are .*lo"):
        tickwire.run(ros_graph(shop, free_domain(), interface="nowhere0"), timing=UNPRIVILEGED)
    graph = ros_graph(shop, free_domain())
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    with pytest.raises(tickwire.InputError, match="extra 'dds': pip install cyclonedds"):
        tickwire.run(graph, timing=UNPRIVILEGED)
