"""MJCF, turned into URDF by MuJoCo's own compiler, which knows its defaults and includes.

What a URDF has no place for goes in <tickwire> elements. A log keeps the result, so a replay needs
neither MuJoCo nor the model's files.
"""

from collections.abc import Mapping
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import mujoco
import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location, listing
from tickwire.runtime.files.sources import Source
from tickwire.runtime.robot.geometry import translation
from tickwire.runtime.robot.mjcf.compiled import (
    active_equalities,
    actuators,
    body_name,
    home_keyframe,
    is_disabled,
    joint_name,
    kind_name,
    placement_at,
    reference,
)
from tickwire.runtime.robot.mjcf.drives import Drives
from tickwire.runtime.robot.mjcf.omissions import omissions
from tickwire.runtime.robot.mjcf.opening import compile_mjcf
from tickwire.runtime.robot.mjcf.selection import Selection, select
from tickwire.runtime.robot.mjcf.shapes import Shapes
from tickwire.runtime.robot.mjcf.urdf_text import add_origin, words
from tickwire.runtime.signal_type import Floats

_NOT_XML = bytes(set(range(32)) - set(b"\t\n\r"))  # though MuJoCo accepts them
_ON_JOINTS = ("JOINT", "JOINTINPARENT", "SO3")


def mjcf_to_urdf(source: Source, at: Location, roots: Mapping[str, Location]) -> bytes:
    """Bodies and sites become links. A body with several joints gets a link for each."""
    opened, at = compile_mjcf(source, at), Location(source, 1)
    model = opened.model
    selection = select(model, roots, at)
    drives = Drives(model, _hinges_and_slides(model, selection, at))
    shapes = Shapes(opened, source)
    robot = Element("robot", name=opened.spec.modelname)
    gravity = np.zeros(3) if is_disabled(model, "GRAVITY") else model.opt.gravity
    extras = SubElement(robot, "tickwire", gravity=words(gravity))
    SubElement(robot, "link", name=body_name(model, 0))
    for body in filter(None, selection.bodies):
        shapes.add(_add_body(robot, model, body, drives), body)
    _add_sites(robot, model, selection)
    for notice in opened.notices:
        SubElement(extras, "notice", text=notice)
    remarks = omissions(model, selection, drives, shapes.boxed), _doubt(model, selection)
    for remark in filter(None, remarks):
        SubElement(extras, "notice", text=f"{at}: {remark}")
    indent(robot)
    return bytes(tostring(robot, "utf-8")).translate(None, _NOT_XML)


def _doubt(model: Any, selection: Selection) -> str | None:
    if not selection.passengers:
        return None
    names = listing((body_name(model, body) for body in selection.passengers), 4)
    return f"the robot includes trees that have no actuator ({names}); its key 'root' can choose"


def _hinges_and_slides(model: Any, selection: Selection, at: Location) -> set[int]:
    """A passive ball joint is held rigid. A robot that moves by ball joints is refused."""
    joints = [int(one) for one in np.flatnonzero(np.isin(model.jnt_bodyid, selection.bodies))]
    kinds = {joint: kind_name(mujoco.mjtJoint, model.jnt_type[joint]) for joint in joints}
    simple = {joint for joint in joints if kinds[joint] in ("HINGE", "SLIDE")}
    if len(simple) > limits.JOINTS:
        raise LimitError(f"this robot has more than the limit of {limits.JOINTS} joints", at)
    actuated = {
        model.actuator_trnid[one, 0]
        for one in actuators(model)
        if kind_name(mujoco.mjtTrn, model.actuator_trntype[one]) in _ON_JOINTS
        and model.actuator_trnid[one, 1] < 0
    }
    for joint in joints:
        if kinds[joint] == "BALL" and (joint in actuated or not simple):
            cause = f"'{joint_name(model, joint)}' is a ball joint, which no block can command"
            raise InputError(f"{cause}; write it as three hinges", at)
    return simple


def _attach(robot: Element, parent: str, child: str, placement: Floats) -> tuple[Element, Element]:
    joint = SubElement(robot, "joint", name=f"{child}/mount", type="fixed")
    SubElement(joint, "parent", link=parent)
    SubElement(joint, "child", link=child)
    add_origin(joint, placement)
    return joint, SubElement(robot, "link", name=child)


def _add_body(robot: Element, model: Any, body: int, drives: Drives) -> Element:
    name, parent = body_name(model, body), body_name(model, model.body_parentid[body])
    placement = placement_at(model.body_pos[body], model.body_quat[body])
    joints = range(model.body_jntadr[body], model.body_jntadr[body] + model.body_jntnum[body])
    for joint in joints:
        if joint in drives.joints:
            child, pivot = f"{name}/{joint}", translation(model.jnt_pos[joint])
            _make_moving(_attach(robot, parent, child, placement @ pivot)[0], model, joint, drives)
            parent, placement = child, _undo_reference(model, joint) @ np.linalg.inv(pivot)
    mount, link = _attach(robot, parent, name, placement)
    if any(model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_FREE for joint in joints):
        mount.set("type", "floating")
    inertial = SubElement(link, "inertial")
    add_origin(inertial, placement_at(model.body_ipos[body], model.body_iquat[body]))
    SubElement(inertial, "mass", value=words(model.body_mass[body]))
    moments = map(words, model.body_inertia[body])
    SubElement(inertial, "inertia", dict(zip(("ixx", "iyy", "izz"), moments, strict=True)))
    return link


def _add_sites(robot: Element, model: Any, selection: Selection) -> None:
    taken = {body_name(model, body) for body in range(model.nbody)}
    sites = {model.site(site).name: site for site in range(model.nsite)}
    for name, site in sites.items():
        if name and model.site_bodyid[site] in selection.bodies:
            link = name
            while link in taken or (link != name and link in sites):
                link += "_site"
            taken.add(link)
            parent = body_name(model, model.site_bodyid[site])
            _attach(robot, parent, link, placement_at(model.site_pos[site], model.site_quat[site]))


def _undo_reference(model: Any, joint: int) -> Floats:
    """MJCF draws a body at its joint's `ref` value; URDF draws it at zero."""
    motion = -reference(model, joint) * model.jnt_axis[joint]
    if model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_SLIDE:
        return translation(motion)
    turn = np.array([1.0, 0, 0, 0])
    mujoco.mju_quatIntegrate(turn, motion, 1)
    return placement_at(np.zeros(3), turn)


def _has_loop(model: Any) -> bool:
    """MuJoCo closes a loop where the joints are at `ref`, so no other posture is safe to assume."""
    kinds = {kind_name(mujoco.mjtEq, model.eq_type[one]) for one in active_equalities(model)}
    return bool(kinds & {"CONNECT", "WELD", "TENDON"})


def _make_moving(element: Element, model: Any, joint: int, drives: Drives) -> None:
    dof, limited = model.jnt_dofadr[joint], model.jnt_limited[joint]
    is_slide = model.jnt_type[joint] == mujoco.mjtJoint.mjJNT_SLIDE
    element.set("name", joint_name(model, joint))
    element.set("type", "prismatic" if is_slide else "revolute" if limited else "continuous")
    SubElement(element, "axis", xyz=words(model.jnt_axis[joint]))
    lower, upper = model.jnt_range[joint] if limited else (-np.inf, np.inf)
    effort = np.abs(drives.force_range(joint)).max()
    SubElement(element, "limit", lower=words(lower), upper=words(upper), effort=words(effort))
    damping, friction = model.dof_damping[dof] + drives.damping[joint], model.dof_frictionloss[dof]
    SubElement(
        element,
        "dynamics",
        damping=words(0 if is_disabled(model, "DAMPER") else damping),
        friction=words(0 if is_disabled(model, "FRICTIONLOSS", "CONSTRAINT") else friction),
        armature=words(model.dof_armature[dof] + drives.armature[joint]),
    )
    extras = {}
    if (key := home_keyframe(model)) is not None:
        extras["home"] = words(model.key_qpos[key, model.jnt_qposadr[joint]])
    elif lower < reference(model, joint) < upper or _has_loop(model):
        extras["home"] = words(reference(model, joint))
    if coupling := drives.couplings.get(joint):
        scale, offset = words(coupling.scale), words(coupling.offset)
        if coupling.leader is None:
            extras["held"] = offset
        else:
            leader = joint_name(model, coupling.leader)
            SubElement(element, "mimic", joint=leader, multiplier=scale, offset=offset)
    if extras:
        SubElement(element, "tickwire", extras)
