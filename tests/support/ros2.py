"""Peers for the ROS 2 blocks: a real node, and a robot that speaks in the bytes of `rosbags`."""

import itertools
import json
import subprocess
import time
from contextlib import closing, contextmanager
from functools import partial
from types import SimpleNamespace

import numpy as np
from rosbags.typesys import Stores, get_typestore

import tickwire
from support.devices import JOINTS, arm_graph
from support.peers import ROOT, require_peer
from tickwire.hardware.ros2 import _messages

ROS = get_typestore(Stores.ROS2_HUMBLE)
NAMES = {name.rpartition("/")[2]: name for name in ROS.types if not name.startswith("shape")}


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
    if kind == "TwistStamped":
        return make(kind, header, make("Twist", first, second))
    if kind == "WrenchStamped":
        return make(kind, header, make("Wrench", first, second))
    return (
        make(kind, first, second)
        if kind == "Twist"
        else make(kind, make("MultiArrayLayout", [], 0), x)
    )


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


def ros_graph(shop, domain, name="graph.yaml", **keys):
    driver = {"type": "ros2_robot", "domain": domain, "in": {"tau": [1, 2, 3]}, **keys}
    return tickwire.load(arm_graph(shop, driver, name=name))


@contextmanager
def opened(graph):
    """The transport of a graph's one driver, in this process. Its station keeps what it hears."""
    (driver,) = graph.drivers().values()
    station = SimpleNamespace(posted=[], notes=[], warnings=[])
    station.post = lambda _, numbers, age: station.posted.append(numbers.tolist())
    station.note = station.reject = station.notes.append
    with closing(topics := driver.transport()):
        topics.open(station)
        yield topics


class Node:
    """The methods of `Peer` in tests/peers/ros2/node.py, called in its process."""

    def __init__(self, process, domain):
        self.process, self.domain = process, domain

    def __getattr__(self, method):
        return partial(self._call, method)

    def _call(self, *order):
        print(json.dumps(order), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


@contextmanager
def real_node(domain):
    folder = require_peer("build/peers-ros2/installed", "make ros2-peer").parent
    command = [folder / "bin/python", "-I", ROOT / "tests/peers/ros2/node.py", str(domain)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        try:
            yield Node(process, domain)
        finally:
            process.kill()
