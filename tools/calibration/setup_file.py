"""What is to be calibrated: the robot, its markers, its sensors and its loops."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from tickwire.runtime.declare import Choice, Integer, Names, Parameter, Table, Text, parse_fields
from tickwire.runtime.errors import InputError, Location, loading
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import SHIPPED, Source, shipped_folder
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.versions import versioned
from tickwire.runtime.files.yaml_reader import read_yaml
from tickwire.runtime.language import table_keys
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.robot.loader import load_robot, override_per_joint
from tickwire.runtime.robot.model import Frame, RobotModel
from tickwire.runtime.robot.variations import VARIATIONS
from tickwire.runtime.signal_type import Floats
from tickwire.runtime.signals.selection import by_label

KEYS: dict[str, Parameter] = {
    "doc": Text("A note for readers.", None),
    "robot": Parameter(
        "The robot model that is the first guess, written as under a graph's `robots`."
    ),
    "markers": Parameter("The frame that carries each marker, by the marker's name.", None),
    "readings": Text(
        "The stem of the names of the joint sensors' columns, as q is in q.elbow. Default: q.", None
    ),
    "gain": Parameter(
        "The first guess of each sensor's gain in q = gain (reading - bias), in rad or m per "
        "unit of the reading, by joint. Default: 1.",
        None,
    ),
    "bias": Parameter(
        "The first guess of each sensor's bias in q = gain (reading - bias), in the unit of "
        "the reading, by joint. Default: 0.",
        None,
    ),
    "passive": Names(
        "The names or patterns of the joints that have no sensor, and that `loops` move.", {}
    ),
    "loops": Table(
        "The robot's closed kinematic loops, by name: pairs of frames that stay together.",
        {},
        fields={
            "frame": Text("The robot's frame at one end of the loop."),
            "reference": Text("The robot's frame at the other end of the loop."),
            "kind": Choice(
                "What the loop's two frames share: only their position, or their whole pose.",
                "pose",
                of=("position", "pose"),
            ),
        },
    ),
    "poses": Integer(
        "The most rows of the data to use. They are taken evenly from the whole recording.",
        1000,
        least=1,
        most=20_000,
    ),
    **table_keys.KEYS,
    "units": Choice(
        "What becomes of a column whose stated unit is not SI, such as deg or mm: its numbers "
        "stay as written, or are converted. Default: the column is refused.",
        None,
        of=("as_written", "si"),
    ),
}


@dataclass
class Loop:
    ends: tuple[Frame, Frame]
    rows: int


@dataclass
class Setup:
    """With no `markers`, they are the frames that the data has columns for."""

    at: Location
    robot: RobotModel
    gain: Floats
    bias: Floats
    readings: str = "q"
    poses: int = 1000
    markers: dict[str, str] = field(default_factory=dict)
    passive: list[int] = field(default_factory=list)
    loops: list[Loop] = field(default_factory=list)
    reading: Reading = field(default_factory=Reading)

    @property
    def sensed(self) -> list[int]:
        return [i for i in range(len(self.robot.joints)) if i not in self.passive]

    def frame(self, marker: str) -> Frame:
        return self.robot.frame(Node(self.markers[marker], self.at))


def read_setup(file: PathLike) -> Setup:
    """A set-up file, or a bare URDF or MJCF."""
    name = os.fspath(file)
    path = shipped_folder() / name.removeprefix(SHIPPED) if name.startswith(SHIPPED) else Path(name)
    source = Source.on_disk(path)
    with loading() as problems:
        if path.suffix.lower() in (".yaml", ".yml"):
            root = read_yaml(source, None, problems)
            entries = versioned(root, "a calibration")
        else:
            root = Node(path.name, Location(source))
            entries = {"robot": root}
        keys = parse_fields(KEYS, entries, root, "a calibration", other_keys=("tickwire",))
        robot = load_robot("robot", keys["robot"], problems)
    if robot.floating or len(robot.bodies) != len(robot.joints) + 1 or not robot.joints:
        cause = "calibration needs a fixed base and joints, and no mimic joint may move; lock those"
        raise InputError(cause, keys["robot"].at)
    if isinstance(keys["robot"].value, dict) and VARIATIONS.keys() & keys["robot"].value.keys():
        raise InputError("the corrected URDF would lack this robot's variations", keys["robot"].at)
    setup = Setup(
        root.at, robot, np.ones(len(robot.joints)), np.zeros(len(robot.joints)), poses=keys["poses"]
    )
    for key, values in (("gain", setup.gain), ("bias", setup.bias)):
        if keys[key]:
            override_per_joint(values, robot.joints, keys[key], f"'{key}'")
    if not setup.gain.all():
        raise InputError("a 'gain' cannot be zero", keys["gain"].at)
    setup.reading = table_keys.reading_of(keys.__getitem__)
    setup.readings = keys["readings"].value if keys["readings"] else setup.readings
    for marker, node in keys["markers"].named("'markers'").items() if keys["markers"] else ():
        robot.frame(node)
        setup.markers[marker] = node.text("a frame")
    passive = {
        one
        for name, node in keys["passive"].items()
        for one in by_label(robot.joints, {name: node}, "the joints", node.at, every=False)
    }
    setup.passive = sorted(map(robot.joints.index, passive))
    for _, loop in sorted(keys["loops"].items()):
        ends = robot.frame(loop["frame"]), robot.frame(loop["reference"])
        setup.loops.append(Loop(ends, 6 if loop["kind"] == "pose" else 3))
    if len(setup.passive) > sum(loop.rows for loop in setup.loops):
        raise InputError(
            "there are more 'passive' joints than the 'loops' can settle", entries["passive"].at
        )
    return setup
