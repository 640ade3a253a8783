"""Small edits of a MuJoCo spec."""

from __future__ import annotations

from typing import Any

import mujoco
import numpy as np
from numpy.typing import ArrayLike

from tickwire.runtime.robot.geometry import Inertia, product
from tickwire.runtime.robot.mjcf import placement_at
from tickwire.runtime.signal_type import Floats

STIFF = (0.005, 1.0)  # MuJoCo's solref: a time constant and a damping ratio
# MuJoCo's solimp: the least and greatest impedance, then the width, midpoint and power between.
DRY_FRICTION_IMPEDANCE = (0.99, 0.999, 0.001, 0.5, 2)
RIGID_IMPEDANCE = (0.999, 0.9999, 0.001, 0.5, 2)
_TORSIONAL_FRICTION, _ROLLING_FRICTION = 0.005, 0.0001
_LEAST_MASS, _LEAST_MOMENT = 1e-10, 1e-12  # kg, and kg m^2
_BLANK = mujoco.MjSpec()
PLAIN = _BLANK.default  # what we add to a user's file must not take that file's defaults


def pose(placement: Floats) -> dict[str, Floats]:
    return {"pos": placement[:3, 3], "quat": quaternion_of(placement)}


def quaternion_of(placement: Floats) -> Floats:
    found = np.zeros(4)
    mujoco.mju_mat2Quat(found, placement[:3, :3].flatten())
    return found


def placement_of(position: Floats, matrix: Floats) -> Floats:
    placement = np.eye(4)
    placement[:3, :3], placement[:3, 3] = matrix.reshape(3, 3), position
    return placement


def move_body(spec: Any, body: Any, motion: Floats) -> None:
    """Move a body, and all that it carries, by `motion` in its own frame."""
    turn = np.array(body.quat)
    if body.alt.type != mujoco.mjtOrientation.mjORIENTATION_QUAT:
        turn = np.array(
            spec.resolve_orientation(body.compiler.degree, body.compiler.eulerseq, body.alt)
        )
    moved = product(placement_at(body.pos, turn / np.linalg.norm(turn)), motion)
    body.alt.type = mujoco.mjtOrientation.mjORIENTATION_QUAT
    body.pos, body.quat = moved[:3, 3], quaternion_of(moved)


def set_range(joint: Any, lower: float, upper: float) -> None:
    limits = np.clip([lower, upper], -1e6, 1e6)
    joint.limited = bool(0 < limits[1] - limits[0] < 2e6)
    in_degrees = joint.compiler.degree and joint.type == mujoco.mjtJoint.mjJNT_HINGE
    joint.range = np.degrees(limits) if in_degrees else limits


def set_resistance(joint: Any, key: str, value: float) -> None:
    """`key` is armature, damping or friction."""
    if key == "damping":
        joint.damping[0] = value
    else:
        setattr(joint, "frictionloss" if key == "friction" else key, value)


def couple(spec: Any, joint: str, offset: float, leader: str = "", multiplier: float = 0) -> None:
    """Hold `joint` at offset + multiplier * leader, with both counted from their `ref`."""
    coupling = spec.add_equality(
        default=PLAIN,
        type=mujoco.mjtEq.mjEQ_JOINT,
        objtype=mujoco.mjtObj.mjOBJ_JOINT,
        name1=joint,
        name2=leader,
        solref=STIFF,
        solimp=RIGID_IMPEDANCE,
    )
    coupling.data[:2] = offset, multiplier


def add_shape(body: Any, kind: str, friction: float, **options: Any) -> Any:
    """A weightless shape that other shapes can touch."""
    return body.add_geom(
        default=PLAIN,
        type=getattr(mujoco.mjtGeom, f"mjGEOM_{kind.upper()}"),
        friction=[friction, _TORSIONAL_FRICTION, _ROLLING_FRICTION],
        solref=STIFF,
        density=0,
        **options,
    )


def set_inertia(body: Any, inertia: Inertia) -> None:
    """MuJoCo refuses an impossible inertia, so one is raised to the nearest possible.

    The two smaller principal moments must add up to the largest. Each gains half of what they lack.
    """
    moments, axes = np.linalg.eigh(inertia.tensor)
    axes[:, 2] = np.cross(axes[:, 0], axes[:, 1])
    moments = np.maximum(moments, _LEAST_MOMENT)
    moments[:2] += max(moments[2] * (1 + 1e-12) - moments[0] - moments[1], 0) / 2
    body.explicitinertial, body.ialt.type = True, mujoco.mjtOrientation.mjORIENTATION_QUAT
    body.fullinertia[0] = np.nan  # which MuJoCo takes as not given
    body.mass, body.inertia = max(inertia.mass, _LEAST_MASS), moments
    body.ipos, body.iquat = inertia.center, quaternion_of(axes)


def make_weightless(body: Any, center: ArrayLike = (0, 0, 0)) -> None:
    body.explicitinertial, body.mass, body.inertia, body.ipos = True, 0, [0, 0, 0], center


def collides(geom: Any) -> bool:
    return bool(geom.contype or geom.conaffinity)


def stated_options(spec: Any) -> dict[str, Any]:
    """The options that differ from MuJoCo's defaults."""
    values = {key: getattr(spec.option, key) for key in dir(spec.option) if key[0] != "_"}
    return {
        key: np.copy(value) if isinstance(value, np.ndarray) else value
        for key, value in values.items()
        if not np.array_equal(value, getattr(_BLANK.option, key))
    }


def copy_options(to: Any, source: Any) -> None:
    """MuJoCo warns when it attaches a spec whose options differ."""
    for key in stated_options(to).keys() | stated_options(source).keys():
        setattr(to.option, key, getattr(source.option, key))


def attach(spec: Any, child: Any, prefix: str, frame: Any) -> None:
    """Once a spec holds any file in memory, MuJoCo puts the prefix on its files on disk too."""
    assets, in_memory = (*child.meshes, *child.hfields, *child.textures), set(child.assets)
    on_disk = [(asset, asset.file) for asset in assets if asset.file not in in_memory]
    copy_options(child, spec)
    spec.attach(child, prefix=prefix, frame=frame)
    for asset, path in on_disk:
        asset.file = path
