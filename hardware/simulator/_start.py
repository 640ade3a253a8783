"""Where a robot starts, and where it is against the ground."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.simulator._elements import quaternion_of
from tickwire.hardware.simulator._figure import Figure
from tickwire.hardware.simulator._ground import Ground
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.errors import listing
from tickwire.runtime.robot.geometry import inverse, product, translation
from tickwire.runtime.robot.mjcf import placement_at
from tickwire.runtime.signal_type import Floats

_GEOMS = mujoco.mjtGeom
_LEVEL = 0.002  # m. Soles that are not quite parallel dip in by less.
_DEEP = 0.02  # m or rad. Vendors' keyframes sink their feet by nearly as much.


def posture(settings: Settings) -> Floats:
    return settings.per_joint("initial", settings.robot.per_joint["home"], -np.inf)


def has_flat_soles(settings: Settings) -> bool:
    feet = settings["feet"].values()
    return bool(feet) and all(foot["size"] is not None for foot in feet)


def base_placement(settings: Settings, ground: Ground, usual: Floats, q: Floats) -> Floats:
    """As the keys ask, or else `usual`. Flat soles, in the posture q, stand and face +x."""
    robot, placement = settings.robot, usual.copy()
    position, turn = settings["base_position"], settings["base_quaternion_wxyz"]
    if position is not None and len(position) not in (3, 3 - robot.floating):
        cause = f"'base_position' must have size 3, not {len(position)}"
        raise settings.error(cause + ", or 2 to stand there" * robot.floating, "base_position")
    if robot.floating and has_flat_soles(settings) and not settings["keyframe"]:
        placement = _on_soles(settings, q)
    if position is not None:
        placement[:2, 3] = position[:2] + placement[:2, 3] * has_flat_soles(settings)
    if robot.floating and (position is None or len(position) == 2):
        x, y = (0, 0) if position is None else position
        if not np.array_equal(surface := ground.surface(x, y), translation([x, y, 0])):
            placement = product(surface, translation([-x, -y, 0]), placement)
    if turn is not None:
        if not turn.any():
            raise settings.error("a quaternion cannot be zero", "base_quaternion_wxyz")
        placement = placement_at(placement[:3, 3], turn / math.hypot(*turn))
    if position is not None and len(position) == 3:
        placement[:3, 3] = position
    return placement


def _on_soles(settings: Settings, q: Floats) -> Floats:
    robot, placement = settings.robot, np.eye(4)
    soles = [
        product(robot.placement(robot.frame(foot["frame"]), q), translation(foot["center"]))
        for _, foot in sorted(settings["feet"].items())
    ]
    placement[:3, :3] = soles[0][:3, :3].T
    middles = np.array([product(placement, sole)[:3, 3] for sole in soles])
    placement[:3, 3] = -np.array([*middles[:, :2].mean(axis=0), middles[:, 2].min()])
    return placement


def pose_robot(figure: Figure, model: Any, data: Any, ground: Ground, floor: Floats | None) -> None:
    """Put the robot in `data`, which has its file's keyframe. `floor` is a level floor's frame."""
    settings = figure.settings
    before = data.qpos.copy()
    q = _pose_joints(figure, model, data)
    if not figure.free_joint:
        return
    is_reposed = figure.file is not None and not np.allclose(before, data.qpos, rtol=0, atol=1e-9)
    base = data.joint(figure.free_joint.id).qpos
    position = settings["base_position"]
    if figure.file:
        mujoco.mj_kinematics(model, data)
        usual = figure.base.in_world(data)
        if not np.array_equal(wanted := base_placement(settings, ground, usual, q), usual):
            moved = product(wanted, inverse(usual), placement_at(base[:3], base[3:]))
            base[:3], base[3:] = moved[:3, 3], quaternion_of(moved)
    has_own_soles = has_flat_soles(settings) and not figure.is_in_scene
    is_placed = settings["keyframe"] or (position is not None and len(position) == 3)
    if is_placed or (floor is None and not settings["feet"]):
        return
    mujoco.mj_kinematics(model, data)
    gap = _clearance(figure, model, data, ground if settings["terrain"] or floor is None else floor)
    must_stand = is_reposed or settings["feet"] or position is not None or settings["terrain"]
    is_sunk = gap < 0 and not (figure.file and (figure.is_in_scene or figure.file.has_floor))
    if has_own_soles:  # they stand already, unless a step is in the way
        must_stand, is_sunk = False, settings["terrain"] and gap < -_LEVEL
    if math.isfinite(gap) and (must_stand or is_sunk):
        base[2] -= gap


def is_placed_under_the_floor(figure: Figure, model: Any, data: Any) -> bool:
    """Whether the graph puts the robot where a floor that it never asked for would throw it out."""
    settings = figure.settings
    if any(settings[key] for key in ("collisions", "floor", "feet", "terrain", "scene", "world")):
        return False
    is_placed = figure.free_joint and settings["base_position"] is not None
    return bool(is_placed) and _clearance(figure, model, data, np.eye(4)) < -_DEEP


def bad_start(figure: Figure, model: Any, data: Any) -> Iterator[str]:
    """What will throw the robot about in its first steps."""
    outside = []
    for name, joint in figure.joints.items():
        q, (lower, upper) = data.qpos[model.jnt_qposadr[joint.id]], model.jnt_range[joint.id]
        if model.jnt_limited[joint.id] and not lower - _DEEP <= q <= upper + _DEEP:
            outside.append(f"{name} at {q:.3g}, outside {lower:.3g} to {upper:.3g}")
    if outside:
        yield f"it starts beyond its stops: {listing(outside, 4)}"
    contact = data.contact
    is_own = np.isin(model.geom_bodyid[contact.geom], [body.id for body in figure.bodies])
    depths = -contact.dist[(is_own.sum(axis=1) == 1) & (contact.exclude == 0)]
    if depths.max(initial=0) > _DEEP:
        yield f"it starts {depths.max():.2g} m inside something; move it with 'base_position'"


def depth_below_the_world(figure: Figure, model: Any, data: Any) -> float:
    """How far a floating robot is below every fixed shape, in a world that has no floor."""
    fixed = model.body_weldid[model.geom_bodyid] == 0
    if not (figure.free_joint and fixed.any()) or figure.settings["floor"] is not None:
        return 0.0
    if _GEOMS.mjGEOM_PLANE in model.geom_type:
        return 0.0
    bottom = (data.geom_xpos[:, 2] - model.geom_rbound)[fixed].min()
    return max(float(bottom - data.xpos[figure.free_joint.parent.id, 2]), 0.0)


def _pose_joints(figure: Figure, model: Any, data: Any) -> Floats:
    settings, robot = figure.settings, figure.robot
    places = {name: model.jnt_qposadr[joint.id] for name, joint in figure.joints.items()}
    stated = data.qpos[[places[name] for name in robot.joints]]
    is_keyed = settings["keyframe"] and figure.file
    is_keyed = is_keyed or (figure.is_in_scene and not robot.is_home_given)
    q = settings.per_joint("initial", stated, -np.inf) if is_keyed else posture(settings)
    for body in robot.bodies:
        if body.joint and body.joint.name in places:
            index, multiplier, offset = body.drive
            if figure.file is None or q[index] != stated[index]:
                data.qpos[places[body.joint.name]] = multiplier * q[index] + offset
    if figure.file and not (settings["keyframe"] or (is_keyed and not settings["initial"])):
        data.qvel[np.isin(model.dof_bodyid, [body.id for body in figure.bodies])] = 0
    for name, position in figure.held.items():
        data.joint(figure.prefix + name).qpos = position
    return q


def _clearance(figure: Figure, model: Any, data: Any, ground: Ground | Floats) -> float:
    """How far the robot can be lowered before it touches the ground, or the plane of a frame."""
    gaps = [math.inf]
    for geom in (one.id for one in figure.geoms):
        is_paired = geom in model.pair_geom1 or geom in model.pair_geom2
        if not (model.geom_contype[geom] or model.geom_conaffinity[geom] or is_paired):
            continue
        center, turn = data.geom_xpos[geom], data.geom_xmat[geom].reshape(3, 3)
        ends = [center[0] + way * _extent(model, geom, way * turn[0]) for way in (-1, 1)]
        for surface in ground.surfaces(*ends) if isinstance(ground, Ground) else [ground]:
            up = surface[:3, 2]
            gaps.append((up @ (center - surface[:3, 3]) - _extent(model, geom, -up @ turn)) / up[2])
    return min(gaps)


def _extent(model: Any, geom: int, direction: Floats) -> float:
    """How far a shape reaches from its centre along a unit vector in its own frame."""
    kind, size = model.geom_type[geom], model.geom_size[geom]
    if kind == _GEOMS.mjGEOM_SPHERE:
        return float(size[0])
    if kind == _GEOMS.mjGEOM_CAPSULE:
        return float(size[0] + size[1] * abs(direction[2]))
    if kind == _GEOMS.mjGEOM_CYLINDER:
        return float(size[0] * math.hypot(*direction[:2]) + size[1] * abs(direction[2]))
    if kind == _GEOMS.mjGEOM_ELLIPSOID:
        return math.hypot(*(size * direction))
    if kind == _GEOMS.mjGEOM_MESH:
        first, count = (
            a[model.geom_dataid[geom]] for a in (model.mesh_vertadr, model.mesh_vertnum)
        )
        return float((model.mesh_vert[first : first + count] @ direction).max())
    return float(size @ np.abs(direction))
