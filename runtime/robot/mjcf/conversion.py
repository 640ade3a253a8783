"""MJCF, turned into URDF by MuJoCo's own compiler, which knows its defaults and includes."""

from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import mujoco
import numpy as np

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.robot.geometry import translation
from tickwire.runtime.robot.mjcf.compiled import body_name, home_keyframe, joint_name, placement_at
from tickwire.runtime.robot.mjcf.opening import compile_mjcf
from tickwire.runtime.signal_type import Floats

_PRIMITIVES = {
    mujoco.mjtGeom.mjGEOM_BOX: "box",
    mujoco.mjtGeom.mjGEOM_SPHERE: "sphere",
    mujoco.mjtGeom.mjGEOM_CYLINDER: "cylinder",
    mujoco.mjtGeom.mjGEOM_CAPSULE: "capsule",
}


def mjcf_to_urdf(source: Source, at: Location) -> bytes:
    """Bodies and sites become links. A body with several joints gets a link for each."""
    (spec, model, notices), at = compile_mjcf(source, at), Location(source, 1)
    robot = Element("robot", name=spec.modelname)
    extras = SubElement(robot, "tickwire", gravity=_words(model.opt.gravity))
    for notice in notices:
        SubElement(extras, "notice", text=notice)
    for body in range(model.nbody):
        _add_body(robot, model, body, at)
    for site in range(model.nsite):
        if name := model.site(site).name:
            name += "_site" if robot.find(f"link[@name={name!r}]") is not None else ""
            parent = body_name(model, model.site_bodyid[site])
            _attach(robot, parent, name, placement_at(model.site_pos[site], model.site_quat[site]))
    _drop_world_under_free_body(robot, at)
    indent(robot)
    return bytes(tostring(robot, "utf-8"))


def _words(values: Any) -> str:
    return " ".join(repr(float(value)) for value in np.ravel(values))


def _origin(parent: Element, placement: Floats) -> None:
    r = placement
    yaw = np.arctan2(r[1, 0], r[0, 0])
    sine, cosine = np.sin(yaw), np.cos(yaw)
    roll = np.arctan2(sine * r[0, 2] - cosine * r[1, 2], cosine * r[1, 1] - sine * r[0, 1])
    pitch = np.arctan2(-r[2, 0], np.hypot(r[0, 0], r[1, 0]))
    SubElement(parent, "origin", xyz=_words(r[:3, 3]), rpy=_words([roll, pitch, yaw]))


def _attach(robot: Element, parent: str, child: str, placement: Floats) -> tuple[Element, Element]:
    joint = SubElement(robot, "joint", name=f"{child}/mount", type="fixed")
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    _origin(joint, placement)
    return joint, SubElement(robot, "link", name=child)


def _add_body(robot: Element, model: Any, body: int, at: Location) -> None:
    name = body_name(model, body)
    if not body:
        SubElement(robot, "link", name=name)
        return
    parent = body_name(model, model.body_parentid[body])
    placement = placement_at(model.body_pos[body], model.body_quat[body])
    is_free = False
    for joint in range(model.body_jntadr[body], model.body_jntadr[body] + model.body_jntnum[body]):
        is_free = model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_FREE
        if not is_free:
            child = f"{name}/{joint}"
            pivot = translation(model.jnt_pos[joint])
            _make_moving(_attach(robot, parent, child, placement @ pivot)[0], model, joint, at)
            parent, placement = child, _undo_reference(model, joint) @ np.linalg.inv(pivot)
    mount, link = _attach(robot, parent, name, placement)
    if is_free:
        mount.set("type", "floating")
    inertial = SubElement(link, "inertial")
    _origin(inertial, placement_at(model.body_ipos[body], model.body_iquat[body]))
    SubElement(inertial, "mass", value=_words(model.body_mass[body]))
    moments = map(_words, model.body_inertia[body])
    SubElement(inertial, "inertia", dict(zip(("ixx", "iyy", "izz"), moments, strict=True)))
    for geom in np.flatnonzero(model.geom_bodyid == body):
        kind = _PRIMITIVES.get(mujoco.mjtGeom(model.geom_type[geom]))
        if kind and (model.geom_contype[geom] or model.geom_conaffinity[geom]):
            collision = SubElement(link, "collision")
            _origin(collision, placement_at(model.geom_pos[geom], model.geom_quat[geom]))
            size = model.geom_size[geom]
            sizes = {"size": 2 * size, "radius": size[0], "length": 2 * size[1]}
            attributes = {key: _words(value) for key, value in sizes.items()}
            SubElement(SubElement(collision, "geometry"), kind, attributes)


def _reference(model: Any, joint: int) -> float:
    return float(model.qpos0[model.jnt_qposadr[joint]])


def _undo_reference(model: Any, joint: int) -> Floats:
    """MJCF draws a body at its joint's `ref` value; URDF draws it at zero."""
    motion = -_reference(model, joint) * model.jnt_axis[joint]
    if model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_SLIDE:
        return translation(motion)
    turn = np.array([1.0, 0, 0, 0])
    mujoco.mju_quatIntegrate(turn, motion, 1)
    return placement_at(np.zeros(3), turn)


def _make_moving(element: Element, model: Any, joint: int, at: Location) -> None:
    name, dof = joint_name(model, joint), model.jnt_dofadr[joint]
    if model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_BALL:
        raise InputError(f"'{name}' is a ball joint; write it as three hinges", at)
    limited = model.jnt_limited[joint]
    is_slide = model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_SLIDE
    element.set("name", name)
    element.set("type", "prismatic" if is_slide else "revolute" if limited else "continuous")
    SubElement(element, "axis", xyz=_words(model.jnt_axis[joint]))
    lower, upper = model.jnt_range[joint] if limited else (-np.inf, np.inf)
    effort = _words(_effort(model, joint))
    SubElement(element, "limit", lower=_words(lower), upper=_words(upper), effort=effort)
    SubElement(
        element,
        "dynamics",
        damping=_words(model.dof_damping[dof]),
        friction=_words(model.dof_frictionloss[dof]),
        armature=_words(model.dof_armature[dof]),
    )
    key, reference = home_keyframe(model), _reference(model, joint)
    if key is not None:
        SubElement(element, "tickwire", home=_words(model.key_qpos[key, model.jnt_qposadr[joint]]))
    elif lower < reference < upper:
        SubElement(element, "tickwire", home=_words(reference))
    couplings = (model.eq_type == mujoco.mjtEq.mjEQ_JOINT) & (model.eq_obj1id == joint)
    for coupling in np.flatnonzero(couplings):
        leader, (offset, scale, *curved) = model.eq_obj2id[coupling], model.eq_data[coupling][:5]
        if leader < 0 or any(curved):
            raise InputError(f"the equality on joint '{name}' must be linear in another joint", at)
        offset += _reference(model, joint) - scale * _reference(model, leader)
        leader = joint_name(model, leader)
        SubElement(element, "mimic", joint=leader, multiplier=_words(scale), offset=_words(offset))


def _effort(model: Any, joint: int) -> float:
    """The tightest bound that the joint or its motor states."""
    bounds = [model.jnt_actfrcrange[joint]] if model.jnt_actfrclimited[joint] else []
    on_joints = model.actuator_trntype == mujoco.mjtTrn.mjTRN_JOINT
    for motor in np.flatnonzero(on_joints & (model.actuator_trnid[:, 0] == joint)):
        gear = model.actuator_gear[motor, 0]
        if model.actuator_forcelimited[motor]:
            bounds.append(gear * model.actuator_forcerange[motor])
        is_motor = model.actuator_biastype[motor] == mujoco.mjtBias.mjBIAS_NONE
        if is_motor and model.actuator_ctrllimited[motor]:
            bounds.append(gear * model.actuator_gainprm[motor, 0] * model.actuator_ctrlrange[motor])
    return min((float(np.abs(bound).max()) for bound in bounds), default=0.0)


def _drop_world_under_free_body(robot: Element, at: Location) -> None:
    """A floating robot's file often holds lights and markers on the world too."""
    free = robot.findall("joint[@type='floating']")
    if len(free) > 1:
        raise InputError("this has several free bodies; put objects in a simulator scene", at)
    if not free:
        return
    dropped = {"world"}
    for joint in robot.findall("joint"):
        parent, child = (joint.findall(role)[0].attrib["link"] for role in ("parent", "child"))
        if parent in dropped and joint is not free[0]:
            dropped.add(child)
            robot.remove(joint)
    for link in robot.findall("link"):
        if link.attrib["name"] in dropped - {"world"}:
            robot.remove(link)
