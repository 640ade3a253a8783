"""What is in a robot file, and what is wrong with it."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from tickwire.runtime.errors import InputError, Location, loading
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.yaml_reader import parse_yaml
from tickwire.runtime.language.recipe import PathLike, as_yaml
from tickwire.runtime.robot.loader import load_robot
from tickwire.runtime.robot.model import RobotModel
from tickwire.runtime.robot.xacro import Expansion
from tickwire.tools.authoring.robot_tree import as_text as as_text

_COLUMNS = ("home", "lower", "upper", "velocity", "effort", "armature", "damping", "friction")


def describe_robot(file: PathLike, xacro_args: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The joints, frames, limits and mass of a URDF, xacro or MJCF file, or a robot's YAML file.

    Each of `bodies` is a group of `links` that move as one, with their masses in kg. It has the
    `joint` that moves it, and its `parent`'s place in the list. The first is the root.
    A joint's `axis` is along the root link's axes, with every joint at zero. `soft_limits` has
    the ranges, in rad or m, that drivers keep to by default, where those are narrower.
    The report's `xacro_args` are those given, and the defaults of the others.
    """
    holder = Source.on_disk(file).command_line("tickwire robot", from_disk=True)
    with loading() as problems:
        entry = Node(os.fspath(file), Location(holder))
        if xacro_args:
            given = parse_yaml(as_yaml("xacro_args", xacro_args), holder, problems, numbered=False)
            entry = Node({"extends": entry, "xacro_args": given}, entry.at)
        robot = load_robot("it", entry, problems)
    source = robot.tree.root.at.source
    joints = robot.tree.joints
    moving = {body.joint.name for body in robot.bodies if body.joint}
    return {
        "name": robot.tree.name,
        "floating": robot.floating,
        "mass": robot.mass,
        "joints": [
            {"name": name, "type": joints[name].kind, "axis": _axis(robot, name)}
            | {key: float(robot.per_joint[key][i]) for key in _COLUMNS}
            for i, name in enumerate(robot.joints)
        ],
        "mimic": {
            body.joint.name: f"{body.drive.multiplier:g} * {robot.joints[body.drive.joint]}"
            f" + {body.drive.offset:g}"
            for body in robot.bodies
            if body.joint and body.joint.name not in robot.joints
        },
        "locked": [
            name for name, joint in joints.items() if joint.kind != "fixed" and name not in moving
        ],
        "soft_limits": {
            name: [float(lower), float(upper)]
            for i, (name, lower, upper) in enumerate(
                zip(robot.joints, *robot.soft_limits, strict=True)
            )
            if (lower, upper) != (robot.per_joint["lower"][i], robot.per_joint["upper"][i])
        },
        "bodies": _bodies(robot),
        "frames": list(robot.links),
        "xacro_args": source.arguments if isinstance(source, Expansion) else {},
        "warnings": robot.warnings() + _missing_meshes(robot),
    }


def _axis(robot: RobotModel, name: str) -> list[float]:
    joint = robot.tree.joints[name]
    placement = robot.placement(robot.links[joint.child.name][1], np.zeros(len(robot.joints)))
    return [float(part) for part in placement[:3, :3] @ joint.axis]


def _bodies(robot: RobotModel) -> list[dict[str, Any]]:
    masses: list[dict[str, float]] = [{} for _ in robot.bodies]
    for name, (link, frame) in robot.links.items():
        masses[frame.body][name] = float(link.inertia.mass)
    return [
        {
            "joint": body.joint and body.joint.name,
            "parent": body.joint and body.parent,
            "links": links,
        }
        for body, links in zip(robot.bodies, masses, strict=True)
    ]


def _missing_meshes(robot: RobotModel) -> list[str]:
    errors = []
    for link, _ in robot.links.values():
        try:
            for shape in link.shapes():
                if shape.mesh:
                    shape.mesh_path()
        except InputError as error:
            errors.append(str(error))
    if not errors:
        return []
    return [f"{len(errors)} links lack collision shapes, which control does not need; {errors[0]}"]
