"""An entry under `robots:`, or a robot file, made into a model."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.declare import (
    Array,
    Fields,
    Flag,
    Names,
    Number,
    Parameter,
    Text,
    parse_fields,
)
from tickwire.runtime.errors import (
    InputError,
    LimitError,
    Location,
    Problems,
    UnknownNameError,
    suggest,
)
from tickwire.runtime.files.formats import MJCF, URDF
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.versions import versioned
from tickwire.runtime.files.xml_reader import read_xml
from tickwire.runtime.files.yaml_reader import read_yaml
from tickwire.runtime.robot.model import Drive, RobotModel
from tickwire.runtime.robot.urdf import Joint, Tree, read_urdf
from tickwire.runtime.robot.variations import VARIATIONS, vary
from tickwire.runtime.robot.xacro import expanded, xacro_warnings
from tickwire.runtime.signal_type import Floats
from tickwire.runtime.signals.selection import by_label

_PER_JOINT = {
    "home": "The starting posture, in rad or m, by joint. Default: an MJCF file's keyframe or "
    "`ref`; else zero, or the middle of the range where zero is not inside the limits.",
    "lower": "The lower position limits, in rad or m, by joint. Default: as in the robot's file.",
    "upper": "The upper position limits, in rad or m, by joint. Default: as in the robot's file.",
    "velocity": "The speed limits, in rad/s or m/s, by joint. Default: as in the robot's file.",
    "effort": "The torque or force limits, in N m or N, by joint. Default: as in the robot's file.",
    "armature": "The motor's rotor inertia as the joint feels it, in kg m^2 or kg, by joint.",
    "damping": "The viscous friction, in N m s/rad or N s/m, by joint.",
    "friction": "The dry friction, in N m or N, by joint.",
}
_SIGNED = ("home", "lower", "upper")
KEYS: dict[str, Parameter] = {
    "doc": Text("A note for readers.", None),
    "extends": Text(
        "The path of a robot's YAML file to start from. The keys given here replace its keys.", None
    ),
    "urdf": Text("The robot's URDF or xacro file: a path, or package://NAME/PATH.", None),
    "xacro_args": Parameter("The arguments of a xacro file under `urdf`, by name.", None),
    "mjcf": Text("The path of the robot's MJCF file, in place of `urdf`.", None),
    "floating": Flag(
        "Whether the root link moves freely, as a legged robot's does. Default: as the robot's "
        "file has it.",
        None,
    ),
    "joints": Names(
        "The names of the joints in use, in the order that signals have them. The other joints "
        "are locked. Default: all joints.",
        None,
    ),
    "locked": Parameter(
        "The joints to hold still: a list of names or patterns, or a mapping from those to "
        "positions in rad or m.",
        None,
    ),
    "mimic": Flag("Whether mimic joints follow their leaders, or move freely.", True),
    "gravity": Array(
        "The acceleration of gravity, in m/s^2 along world axes. Default: as in an MJCF file, or "
        "else [0, 0, -9.81].",
        None,
        shape=(3,),
    ),
    **VARIATIONS,
    **{key: Parameter(doc, None) for key, doc in _PER_JOINT.items()},
}


def load_robot(name: str, node: Node, problems: Problems) -> RobotModel:
    owner = f"robot '{name}'"
    options = parse_fields(KEYS, _entries(node, owner, problems), node, owner)
    if (options["urdf"] is None) == (options["mjcf"] is None):
        raise InputError(f"{owner} needs one of 'urdf' and 'mjcf'", node.key_at)
    file = options["urdf"] or options["mjcf"]
    source = file.file(owner)
    with source.taken_for("a robot's URDF, xacro or MJCF file", URDF, MJCF):
        source = expanded(source, options["xacro_args"], file.at)
        tree = source.parsed(lambda: _read_tree(source, file.at))
    model = _build(name, tree, options)
    model.notices += xacro_warnings(source)
    return model


def _entries(node: Node, owner: str, problems: Problems, depth: int = 0) -> dict[str, Node]:
    if depth > limits.INCLUDES:
        raise LimitError(f"files are nested deeper than the limit of {limits.INCLUDES}", node.at)
    if not isinstance(node.value, str):
        own = node.mapping(owner)
    elif node.value.lower().endswith((".yaml", ".yml")):
        own = dict(versioned(read_yaml(node.file(owner), node.at, problems), "a robot file"))
        del own["tickwire"]
    else:
        return {"urdf": node}
    base = own.get("extends")
    return _entries(base, owner, problems, depth + 1) | own if base and base.value else own


def _read_tree(source: Source, at: Location) -> Tree:
    root = read_xml(source, at)
    if root.tag == "mujoco":

        def convert() -> bytes:
            from tickwire.runtime.robot.mjcf import mjcf_to_urdf

            return mjcf_to_urdf(source, at)

        converted = read_xml(source.derived(" (as URDF)", convert), at)
        return replace(read_urdf(converted), mjcf=source)
    if root.tag != "robot":
        raise InputError(f"expected <robot> or <mujoco>, not <{root.tag}>", root.at)
    return read_urdf(root)


def _build(name: str, file_tree: Tree, options: Fields) -> RobotModel:
    tree = vary(file_tree, options)
    moving = {key: joint for key, joint in tree.joints.items() if joint.kind != "fixed"}
    if len(moving) > limits.JOINTS:
        raise LimitError(
            f"this robot has more than the limit of {limits.JOINTS} joints", tree.root.at
        )
    mimics = {key: j.mimic for key, j in moving.items() if j.mimic and options["mimic"]}
    followers = {key for key, mimic in mimics.items() if mimic.joint in moving}
    free = [key for key in moving if key not in followers]
    locked = _locked(options["locked"], free)
    for key, item in (options["joints"] or {}).items():
        if key in followers or key in locked:
            state = "is locked" if key in locked else "mimics another joint"
            raise InputError(f"joint '{key}' {state}, so it cannot be in 'joints'", item.at)
        if key not in free:
            raise UnknownNameError("joint", key, free, item.at, f"robot '{name}'")
    joints = tuple(options["joints"] or [key for key in free if key not in locked])
    floating = tree.has_free_root if options["floating"] is None else options["floating"]
    drives = {key: Drive(index) for index, key in enumerate(joints)}
    for key in followers:
        leader, multiplier, offset = _leader(moving[key], moving)
        if leader in joints:
            drives[key] = Drive(joints.index(leader), multiplier, offset)
        else:
            locked[key] = multiplier * locked.get(leader, 0.0) + offset
    per_joint = _per_joint([moving[key] for key in joints], options)
    held = {key: locked.get(key, 0.0) for key in moving if key not in drives}
    gravity = np.array(tree.gravity if options["gravity"] is None else options["gravity"])
    model = RobotModel(name, tree, floating, gravity, joints, per_joint, held, file_tree)
    model.assemble(drives)
    model.notices += tree.notices
    # Published robots have this slip, and other tools load them.
    model.notices += [
        f"{mimic.at}: joint '{key}' moves freely: it mimics '{mimic.joint}', which is no "
        f"moving joint; {suggest(mimic.joint, moving)}"
        for key, mimic in mimics.items()
        if key not in followers
    ]
    model.notices += [
        f"{(options['home'] or options.node).at}: the home of '{key}', {home:.4g}, is outside "
        f"its limits, {lower:.4g} to {upper:.4g}"
        for key, home, lower, upper in zip(joints, *(per_joint[k] for k in _SIGNED), strict=True)
        if not lower <= home <= upper
    ]
    return model


def _leader(joint: Joint, moving: dict[str, Joint]) -> tuple[str, float, float]:
    """The free joint at the head of a chain of mimic joints, with the chain's scale and offset."""
    multiplier, offset, visited = 1.0, 0.0, set()
    while (mimic := joint.mimic) and mimic.joint in moving:
        visited.add(joint.name)
        if mimic.joint in visited:
            raise InputError(f"joint '{joint.name}' mimics itself through a loop", mimic.at)
        multiplier, offset = multiplier * mimic.multiplier, offset + multiplier * mimic.offset
        joint = moving[mimic.joint]
    return joint.name, multiplier, offset


def _locked(node: Node | None, free: list[str]) -> dict[str, float]:
    if node is None:
        return {}
    if isinstance(node.value, dict):
        entries = node.value
    else:
        entries = {key: Node(0, item.at) for key, item in Names("").parse(node, "'locked'").items()}
    chosen = by_label(free, entries, "'locked'", node.at, every=False)
    return {key: Number("").parse(value, f"'{key}' in 'locked'") for key, value in chosen.items()}


def _per_joint(joints: list[Joint], options: Fields) -> dict[str, Floats]:
    names = [joint.name for joint in joints]
    values: dict[str, Floats] = {}
    for key in [*list(_PER_JOINT)[1:], "home"]:
        if key == "home":
            ranges = zip(joints, values["lower"], values["upper"], strict=True)
            values[key] = np.array([_resting_place(*one) for one in ranges])
        else:
            values[key] = np.array([getattr(joint, key) for joint in joints])
        if options[key]:
            least = -np.inf if key in _SIGNED else 0
            override_per_joint(values[key], names, options[key], f"'{key}'", least)
    for joint, lower, upper in zip(names, values["lower"], values["upper"], strict=True):
        if lower > upper:
            raise InputError(f"'{joint}' has its lower limit above its upper", options.node.at)
    return values


def _resting_place(joint: Joint, lower: float, upper: float) -> float:
    narrowed = (lower, upper) != (joint.lower, joint.upper)
    if joint.home is not None and (lower < joint.home < upper or not narrowed):
        return joint.home
    if lower < 0 < upper:
        return 0.0
    return (lower + upper) / 2 if np.isfinite(upper - lower) else min(max(0.0, lower), upper)


def override_per_joint(
    values: Floats, joints: Sequence[str], node: Node, what: str, least: float = -np.inf
) -> None:
    """Change `values` by one number, a list of them all, or a mapping of names and patterns."""
    if isinstance(node.value, dict):
        for joint, entry in by_label(joints, node.value, what, node.at, every=False).items():
            values[joints.index(joint)] = Number("", least=least).parse(entry, what)
    else:
        given = Array("", least=least).parse(node, what)
        if given.ndim and given.shape != values.shape:
            cause = f"{what} has {given.size} numbers, but the robot has {len(joints)} joints"
            raise InputError(cause, node.at)
        values[:] = given
