"""A MuJoCo model and its data, for all the simulators that share them."""

from __future__ import annotations

import warnings
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.simulator import _sharing as sharing
from tickwire.hardware.simulator._actuators import enabled_actuators
from tickwire.hardware.simulator._contact_rules import excuse_overlaps
from tickwire.hardware.simulator._differences import differences
from tickwire.hardware.simulator._elements import attach, placement_of, pose
from tickwire.hardware.simulator._ground import Ground
from tickwire.hardware.simulator._instruments import Sensed, port_name, pose_sensors
from tickwire.hardware.simulator._member import Member
from tickwire.hardware.simulator._mjcf import Mjcf
from tickwire.hardware.simulator._motor_laws import motors_of
from tickwire.hardware.simulator._options import set_options
from tickwire.hardware.simulator._settings import Settings, agreed, simulators_beside, world_name
from tickwire.hardware.simulator._start import bad_start, is_placed_under_the_floor, pose_robot
from tickwire.runtime.errors import UnknownNameError, listing
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.robot.mjcf import home_keyframe, mujoco_error
from tickwire.runtime.robot.mjcf.compiled import driven_bodies
from tickwire.runtime.robot.mjcf.opening import keep_mujoco_from_logging
from tickwire.runtime.signal_type import Floats, SignalType


def world_of(s: Setup) -> World:
    name = world_name(s.leaf)
    return s.shared(("world", name or s.leaf), lambda: World(s, name))


class World:
    """`members` are its robots, by the names of their blocks."""

    state_kind = int(mujoco.mjtState.mjSTATE_INTEGRATION)

    def __init__(self, s: Setup, name: str | None) -> None:
        keep_mujoco_from_logging()
        beside = simulators_beside(s.leaf) if name else [s.leaf]
        group = [Settings(leaf) for leaf in beside if world_name(leaf) == name]
        sharing.require_one_rate(group)
        self._group, self._scene = group, _open_scene(agreed(group, "scene"))
        terrain = agreed(group, "terrain")["terrain"]
        self._ground, is_alone = Ground(terrain or []), len(group) == 1
        members = [Member(one, self._scene, self._ground, is_alone=is_alone) for one in group]
        self.members = {member.settings.name: member for member in members}
        sharing.require_distinct_robots(members)
        sharing.warn_of_copied_files(members)
        figure = members[0].figure
        is_whole = is_alone and figure.file and np.array_equal(members[0].mount, np.eye(4))
        spec = self._scene.spec if self._scene else figure.spec if is_whole else mujoco.MjSpec()
        self.substeps = set_options(spec, members, s.dt)
        self._floors: list[Any] = []
        self._add_ground(spec, has_terrain=terrain is not None)
        for member in members:
            self._attach(spec, member)
        objects = self._sense_objects(spec)
        self._compile(spec)
        if self._floors and is_placed_under_the_floor(figure, self.model, self.data):
            spec.delete(*self._floors)
            figure.settings.warnings.append("it starts below z = 0, so it is given no floor")
            self._compile(spec)
        if sum(excuse_overlaps(one.figure, spec, self.model, self.data) for one in members):
            self._compile(spec)
        sharing.warn_of_overlaps(members, self.model, self.data)
        for member in members:
            self._connect(member, objects)
        self.initial_state = np.zeros(mujoco.mj_stateSize(self.model, self.state_kind))
        mujoco.mj_getState(self.model, self.data, self.initial_state, self.state_kind)
        self._kept = spec  # the members' elements point into it

    def _add_ground(self, spec: Any, *, has_terrain: bool) -> None:
        """Robots bring the floors of their own files, but the world needs only one."""
        figures = [member.figure for member in self.members.values()]
        floor = agreed(self._group, "floor")
        if floor["floor"] is False and has_terrain:
            raise floor.error("'terrain' is the floor, so 'floor' cannot be false", "floor")
        is_settled = floor["floor"] is not None or has_terrain
        has_floor = bool(self._scene and self._scene.has_floor)
        for figure in figures:
            if figure.file and not figure.is_in_scene:
                for geom in figure.file.floors() if has_floor or is_settled else ():
                    figure.file.remove_floor(geom)
                has_floor |= bool(figure.file.floors())
        is_wanted = not (self._scene or has_floor) and any(one.free_joint for one in figures)
        if has_terrain and self._scene:
            for geom in self._scene.floors():
                self._scene.remove_floor(geom)
        if has_terrain or floor["floor"] or (is_wanted and not is_settled):
            friction = min(one["ground_friction"] for one in self._group)
            self._floors = self._ground.add_to(spec, friction)
        elif self._scene and not (is_settled or has_floor or self._scene.has_fixed_shapes):
            for figure in figures:
                if figure.free_joint and spec.option.gravity.any():
                    figure.settings.warnings.append(
                        "the scene has no ground; 'floor: true' adds one"
                    )

    def _attach(self, spec: Any, member: Member) -> None:
        figure = member.figure
        if figure.spec is not spec:
            figure.prefix = f"{member.settings.name}/"
            if figure.file:
                figure.file.prefix, figure.file.mount = figure.prefix, member.mount
            attach(spec, figure.spec, figure.prefix, spec.worldbody.add_frame(**pose(member.mount)))

    def _sense_objects(self, spec: Any) -> dict[str, Sensed]:
        figures = [member.figure for member in self.members.values()]
        robots = {figure.free_joint.name for figure in figures if figure.free_joint}
        prefix = figures[0].prefix if len(figures) == 1 else ""
        found: dict[str, Sensed] = {}
        for joint in spec.joints:
            if joint.type == mujoco.mjtJoint.mjJNT_FREE and joint.name not in robots:
                name = port_name(joint.parent.name.removeprefix(prefix))
                found = pose_sensors(spec, name, joint.parent, "XBODY") | found
        return dict(sorted(found.items()))

    def _compile(self, spec: Any) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):  # the files' own have been heard
                self.model = spec.compile()
        except ValueError as error:
            raise mujoco_error(error, self._group[0].leaf.at, keep_line=True) from None
        self.data = mujoco.MjData(self.model)
        self._use_keyframes()
        mujoco.mj_kinematics(self.model, self.data)
        floor = self._level_floor()
        for member in self.members.values():
            pose_robot(member.figure, self.model, self.data, self._ground, floor)
        mujoco.mj_fwdPosition(self.model, self.data)
        mujoco.mj_fwdVelocity(self.model, self.data)

    def _use_keyframes(self) -> None:
        """A file that holds a robot starts at its home, as the controller's model does."""
        chosen: dict[Mjcf, int | None] = {}
        for member in self.members.values():
            if file := member.figure.file:
                chosen[file] = home_keyframe(file.model)
        for member in self.members.values():
            if node := member.settings["keyframe"]:
                files = [file for file in (member.figure.file, self._scene) if file]
                keys = {n: (f, i) for f in files[::-1] for i, n in enumerate(f.names("key"))}
                if node.value not in keys:
                    raise UnknownNameError("keyframe", node.value, filter(None, keys), node.at)
                chosen.update([keys[node.value]])
        for file, key in chosen.items():
            if key is not None:
                file.start_from(key, self.model, self.data)

    def _level_floor(self) -> Floats | None:
        model, data = self.model, self.data
        planes = np.flatnonzero(model.geom_type == mujoco.mjtGeom.mjGEOM_PLANE)
        frames = [placement_of(data.geom_xpos[one], data.geom_xmat[one]) for one in planes]
        if not frames and agreed(self._group, "terrain")["terrain"] is not None:
            return self._ground.surface(0, 0)
        floors = [frame for frame in frames if frame[2, 2] > 0.5]
        return max(floors, key=lambda frame: frame[2, 3], default=None)

    def _connect(self, member: Member, objects: dict[str, Sensed]) -> None:
        model, data, figure = self.model, self.data, member.figure
        others = self._other_actuators(member)
        if others and not member.settings.written("ctrl"):
            names = [model.actuator(one).name.removeprefix(figure.prefix) for one in others]
            cause = f"nothing commands the actuators {listing(names, 6)}; wire 'ctrl'"
            is_added = self._scene and not figure.is_in_scene
            hint = ", or give 'joint_names' if the scene has this robot" if is_added else ""
            member.settings.warnings.append(cause + hint)
            others = []
        member.motors = motors_of(member.drives, model, data, others, self.substeps)
        for motor in member.motors:
            data.ctrl[motor.control] = motor.scale * motor.rest * (not motor.law) + motor.offset
        member.readings = member.instruments.readings(model, data)
        for port, sensed in (self._file_sensors(member) | objects).items():
            if port in member.readings:
                member.settings.warnings.append(f"its own output '{port}' hides that of the scene")
            else:
                member.readings[port] = sensed.reading(model, data)
        ids = [figure.joints[name].id for name in figure.robot.joints]
        member.posture = data.qpos[model.jnt_qposadr[ids]]
        member.settings.warnings += [
            *differences(member, model, data),
            *bad_start(member.figure, model, data),
        ]

    def _other_actuators(self, member: Member) -> list[int]:
        """Those that no mode uses. The block that names the scene also gets those on no robot."""
        members = list(self.members.values())
        host = self.members[agreed(self._group, "scene").name]
        used = {actuator.id for one in members for actuator in one.drives.used}
        owners = {body.id: one for one in members for body in one.figure.bodies}
        return [
            actuator
            for actuator in enabled_actuators(self.model)
            if actuator not in used
            and owners.get(max(driven_bodies(self.model, actuator)), host) is member
        ]

    def _file_sensors(self, member: Member) -> dict[str, Sensed]:
        found = {}
        for file in (member.figure.file, self._scene):
            for name in filter(None, file.names("sensor")) if file else ():
                assert file
                sensor = self.model.sensor(file.prefix + name)
                kind = SignalType((int(sensor.dim[0]),) if sensor.dim[0] > 1 else ())
                found[f"scene_{port_name(name)}"] = Sensed(kind, [sensor])
        return found


def _open_scene(settings: Settings) -> Mjcf | None:
    if not (node := settings["scene"]):
        return None
    scene = Mjcf(node.file("'scene'"), node.at)
    settings.warnings += [text for text in scene.notices if text not in settings.robot.notices]
    sharing.warn_of_copied_scene(settings, scene)
    return scene
