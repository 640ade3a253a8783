"""A user's MJCF file: a spec to add to, and the model that the file alone gives."""

from __future__ import annotations

import functools
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.simulator._elements import quaternion_of, set_inertia
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.robot.geometry import Inertia, product
from tickwire.runtime.robot.mjcf import open_mjcf, placement_at
from tickwire.runtime.signal_type import Floats


class Mjcf:
    """In the world, the file's names begin with `prefix`, and its origin is at `mount`."""

    def __init__(self, source: Source, at: Location) -> None:
        self.source, self.prefix, self.mount = source, "", np.eye(4)
        self.spec, self.notices = open_mjcf(source, at)
        self.spec.compiler.fusestatic = False  # any body may have to carry a sensor
        taken = {actuator.name for actuator in self.spec.actuators}
        for index, actuator in enumerate(self.spec.actuators):
            if not actuator.name:
                name = f"actuator_{index}"
                actuator.name = f"{name}_unnamed" if name in taken else name
        self.model = self.spec.compile()
        for key in self.spec.keys:  # they would not fit once joints or motors are added
            self.spec.delete(key)

    def names(self, kind: str) -> list[str]:
        """Of all elements of a kind, such as `joint`, in the order of `model`."""
        count = {"joint": "njnt", "body": "nbody"}.get(kind, f"n{kind}")
        return [getattr(self.model, kind)(i).name for i in range(getattr(self.model, count))]

    @property
    def has_floor(self) -> bool:
        grounds = (int(mujoco.mjtGeom.mjGEOM_PLANE), int(mujoco.mjtGeom.mjGEOM_HFIELD))
        return bool(np.isin(self.model.geom_type, grounds).any())

    @property
    def has_fixed_shapes(self) -> bool:
        return not self.model.body_weldid[self.model.geom_bodyid].all()

    @functools.cached_property
    def inertias(self) -> dict[str, Inertia]:
        """Of each body, in its own frame."""
        found = {}
        for body in map(self.model.body, range(1, self.model.nbody)):
            principal = Inertia(body.mass[0], np.zeros(3), np.diag(body.inertia))
            found[body.name] = principal.moved(placement_at(body.ipos, body.iquat))
        return found

    def fix_inertias(self) -> None:
        """Some files have the compiler work out or scale all masses, whatever a body states."""
        compiler, ways = self.spec.compiler, mujoco.mjtInertiaFromGeom
        if compiler.settotalmass > 0 or compiler.inertiafromgeom == ways.mjINERTIAFROMGEOM_TRUE:
            compiler.settotalmass, compiler.inertiafromgeom = -1, ways.mjINERTIAFROMGEOM_AUTO
            for name, inertia in self.inertias.items():
                set_inertia(self.spec.body(name), inertia)

    def floors(self) -> list[Any]:
        """The planes that are still in the spec."""
        return [geom for geom in self.spec.geoms if geom.type == mujoco.mjtGeom.mjGEOM_PLANE]

    def remove_floor(self, geom: Any) -> None:
        for pair in self.spec.pairs:
            if geom.name in (pair.geomname1, pair.geomname2):
                cause = f"its floor '{geom.name}' is in a contact pair, so no other can replace it"
                raise InputError(cause, Location(self.source, 1))
        self.spec.delete(geom)

    def start_from(self, key: int, model: Any, data: Any) -> None:
        """Copy the keyframe `key` into the data of the whole world, element by element."""
        own, kept = self.model, mujoco.MjData(self.model)
        mujoco.mj_resetDataKeyframe(own, kept, key)
        for name in self.names("joint"):
            if mujoco.mj_name2id(model, mujoco.mjtObj.mjOBJ_JOINT, self.prefix + name) >= 0:
                joint = data.joint(self.prefix + name)
                joint.qpos, joint.qvel = kept.joint(name).qpos, kept.joint(name).qvel
                if len(joint.qpos) == 7:
                    self._move_into_world(joint.qpos[:3], joint.qpos[3:])
                    joint.qvel[:3] = self.mount[:3, :3] @ joint.qvel[:3]
        for index, name in enumerate(self.names("actuator")):
            there = model.actuator(self.prefix + name).id
            data.ctrl[controls_of(model, there)] = kept.ctrl[controls_of(own, index)]
            data.act[activations_of(model, there)] = kept.act[activations_of(own, index)]
        for body in np.flatnonzero(own.body_mocapid >= 0):
            there = model.body(self.prefix + own.body(body).name).mocapid[0]
            data.mocap_pos[there] = kept.mocap_pos[own.body_mocapid[body]]
            data.mocap_quat[there] = kept.mocap_quat[own.body_mocapid[body]]
            self._move_into_world(data.mocap_pos[there], data.mocap_quat[there])

    def _move_into_world(self, position: Floats, turn: Floats) -> None:
        if not np.array_equal(self.mount, np.eye(4)):
            moved = product(self.mount, placement_at(position, turn))
            position[:], turn[:] = moved[:3, 3], quaternion_of(moved)


def controls_of(model: Any, actuator: int) -> Any:
    return model.actuator_ctrladr[actuator] + np.arange(model.actuator_ctrlnum[actuator])


def activations_of(model: Any, actuator: int) -> Any:
    return model.actuator_actadr[actuator] + np.arange(model.actuator_actnum[actuator])


def subtree(model: Any, tops: list[int]) -> Any:
    """For each body, whether it is one of `tops` or hangs from one."""
    inside = np.zeros(model.nbody, bool)
    inside[tops] = True
    for body in range(1, model.nbody):
        inside[body] |= inside[model.body_parentid[body]]
    return inside
