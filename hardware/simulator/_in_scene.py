"""A robot that the scene holds already, matched to the controller's model by its joints' names."""

from __future__ import annotations

import mujoco
import numpy as np

from tickwire.hardware.simulator._from_file import FileFigure
from tickwire.hardware.simulator._mjcf import Mjcf
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.declare import Number
from tickwire.runtime.errors import InputError, UnknownNameError, listing
from tickwire.runtime.robot.mjcf.compiled import actuated_bodies
from tickwire.runtime.signals.selection import by_label

_KINDS = {int(mujoco.mjtJoint.mjJNT_HINGE): "turns", int(mujoco.mjtJoint.mjJNT_SLIDE): "slides"}


class SceneFigure(FileFigure):
    is_in_scene = True

    def __init__(self, settings: Settings, scene: Mjcf, names: dict[str, str]) -> None:
        _require_like_joints(settings, scene, names)
        super().__init__(settings, scene, names, _top_body(settings, scene, names))
        model, robot = scene.model, self.robot
        others = [
            model.joint(joint).name
            for joint in np.flatnonzero(self.inside[model.jnt_bodyid])
            if model.jnt_type[joint] in _KINDS and model.joint(joint).name not in names.values()
        ]
        if node := settings["locked"]:
            what = "'locked' (the scene's joints that the model lacks)"
            entries = by_label(others, node.mapping(what), what, node.at, every=False)
            for name, entry in entries.items():
                self.hold(name, Number("").parse(entry, "a position in 'locked'"))
        if loose := [name for name in others if name not in self.held]:
            cause = f"the scene's robot also moves {listing(loose, 6)}, which the model does not"
            settings.warnings.append(f"{cause}; the key 'locked' holds such joints")
        if bool(self.free_joint) != robot.floating:
            kinds = ("fixed", "floating") if robot.floating else ("floating", "fixed")
            settings.warnings.append("the scene's robot is {}, but the model is {}".format(*kinds))

    @classmethod
    def find(cls, settings: Settings, scene: Mjcf | None) -> SceneFigure | None:
        """None if the scene has nothing of this robot."""
        robot = settings.robot
        names = _scene_names(settings, scene.names("joint") if scene else [])
        is_there = bool(names) if robot.joints else _free_root(settings, scene) > 0
        if scene is None or not is_there:
            if scene and settings["joint_names"]:
                cause = "'joint_names' gives the robot none of the scene's joints, which are"
                raise settings.error(f"{cause} {listing(scene.names('joint'))}", "joint_names")
            for key in ("joint_names", "locked"):
                if settings[key]:
                    raise settings.error(f"'{key}' is for a 'scene' that holds the robot", key)
            return None
        if missing := [name for name in robot.joints if name not in names]:
            cause = f"the scene has the robot's joint '{next(iter(names.values()))}', but not "
            cure = "match them with 'joint_names', or lock them in the model"
            raise settings.error(f"{cause}{listing(missing, 6)}; {cure}", "scene")
        return cls(settings, scene, names)

    @property
    def has_actuators(self) -> bool:
        return any(self.inside[body] for body in actuated_bodies(self.file.model))


def _scene_names(settings: Settings, there: list[str]) -> dict[str, str]:
    """The scene's name for each of the model's moving joints that it has."""
    moving = [body.joint.name for body in settings.robot.bodies if body.joint]
    names, node = {name: name for name in moving}, settings["joint_names"]
    if node and isinstance(node.value, str):
        if "*" not in node.value:
            raise node.mismatch("'joint_names'", "a mapping, or a text with * in it")
        names = {name: node.value.replace("*", name) for name in moving}
    elif node and there:
        for name, entry in node.mapping("'joint_names'").items():
            if name not in moving:
                raise UnknownNameError("joint", name, moving, entry.key_at, "the robot's model")
            if entry.text("a joint's name") not in there:
                raise UnknownNameError("joint", entry.value, there, entry.at, "the scene")
            names[name] = entry.value
    spelt = {name.strip(): name for name in there}  # a model's names have no outer spaces
    found = {
        name: spelt[theirs.strip()] for name, theirs in names.items() if theirs.strip() in spelt
    }
    if len(set(found.values())) < len(found):
        raise InputError(
            "'joint_names' gives one joint of the scene to two of the model's", node.at
        )
    return found


def _require_like_joints(settings: Settings, scene: Mjcf, names: dict[str, str]) -> None:
    for name, there in names.items():
        ours = "slides" if settings.robot.tree.joints[name].kind == "prismatic" else "turns"
        theirs = _KINDS.get(scene.model.joint(there).type[0], "has several freedoms")
        if ours != theirs:
            cause = f"joint '{name}' {ours} in the model, but '{there}' {theirs} in the scene"
            raise settings.error(cause, "scene")


def _free_root(settings: Settings, scene: Mjcf | None) -> int:
    """For a robot with no joints, such as a drone: the free body that has its root link's name."""
    root = settings.robot.tree.root.name
    if scene is None or root not in scene.names("body"):
        return 0
    body = scene.model.body(root)
    return int(body.id) if body.dofnum[0] == 6 else 0


def _top_body(settings: Settings, scene: Mjcf, names: dict[str, str]) -> int:
    """The body above the robot's first joints, and any that it is fixed to, short of the world."""
    model = scene.model
    if not names:
        return _free_root(settings, scene)
    first = min(int(model.joint(there).bodyid[0]) for there in names.values())
    above = int(model.body_parentid[first])
    if model.body_weldid[above]:
        return int(
            model.body_rootid[above] if settings.robot.floating else model.body_weldid[above]
        )
    # A table that the robot stands on is no part of it.
    top = above
    while model.body_parentid[top] and _is_link(settings, scene, model.body_parentid[top]):
        top = int(model.body_parentid[top])
    return top


def _is_link(settings: Settings, scene: Mjcf, body: int) -> bool:
    return any(scene.model.body(body).name.endswith(link) for link in settings.robot.links)
