"""An entry under `robots:`, or a robot file, made into a model."""

import re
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
from tickwire.runtime.robot.per_joint import PER_JOINT, PerJoint
from tickwire.runtime.robot.per_joint import override_per_joint as override_per_joint
from tickwire.runtime.robot.urdf import Joint, Tree, read_urdf
from tickwire.runtime.robot.variations import VARIATIONS, vary
from tickwire.runtime.robot.xacro import expanded, xacro_warnings
from tickwire.runtime.signals.selection import by_label

# Only MuJoCo may judge an MJCF file, since it accepts much that is not well-formed XML.
_MJCF_START = re.compile(r"(?:[^<]++|<!--.*?-->|<\?.*?\?>|<!(?!--)[^>]*+>)*+<\s*mujoco[\s/>]", re.S)
KEYS: dict[str, Parameter] = {
    "doc": Text("A note for readers.", None),
    "extends": Text(
        "The path of a robot's YAML file to start from. The keys given here replace its keys.", None
    ),
    "urdf": Text("The robot's URDF or xacro file: a path, or package://NAME/PATH.", None),
    "xacro_args": Parameter("The arguments of a xacro file under `urdf`, by name.", None),
    "mjcf": Text("The path of the robot's MJCF file, in place of `urdf`.", None),
    "root": Parameter(
        "The body of an MJCF file at which the robot starts, or a list of bodies that are fixed to "
        "the world. Default: found from the file's actuators and joints.",
        None,
    ),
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
    **{key: Parameter(doc, None) for key, doc in PER_JOINT.items()},
}


def load_robot(
    name: str, node: Node, problems: Problems, *, as_release_1: bool = False
) -> RobotModel:
    owner = f"robot '{name}'"
    options = parse_fields(KEYS, _entries(node, owner, problems), node, owner)
    if (options["urdf"] is None) == (options["mjcf"] is None):
        raise InputError(f"{owner} needs one of 'urdf' and 'mjcf'", node.key_at)
    file = options["urdf"] or options["mjcf"]
    source = file.file(owner)
    roots = _roots(options["root"])
    with source.taken_for("a robot's URDF, xacro or MJCF file", URDF, MJCF):
        source = expanded(source, options["xacro_args"], file.at)
        chosen = replace(source, key=source.key + _chosen(roots))
        tree = chosen.parsed(lambda: _read_tree(source, file.at, roots))
    if roots and not tree.mjcf:
        cause = "'root' chooses among the trees of an MJCF file, and a URDF has only one"
        raise InputError(cause, options["root"].at)
    model = _build(name, tree, options, as_release_1=as_release_1)
    model.notices += xacro_warnings(source)
    return model


def _roots(node: Node | None) -> dict[str, Location]:
    if node is None:
        return {}
    items = node.value if isinstance(node.value, list) else [node]
    return {item.text("a body's name in 'root'"): item.at for item in items}


def _chosen(roots: dict[str, Location]) -> str:
    """It tells apart the robots of one file, in a log."""
    return f" (from {', '.join(sorted(roots))})" if roots else ""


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


def _read_mjcf(source: Source, at: Location, roots: dict[str, Location]) -> Tree:
    def convert() -> bytes:
        from tickwire.runtime.robot.mjcf import mjcf_to_urdf

        return mjcf_to_urdf(source, at, roots)

    converted = source.derived(_chosen(roots) + " (as URDF)", convert)
    tree = read_urdf(read_xml(replace(converted, name=source.name + " (as URDF)"), at), source)
    return replace(tree, mjcf=source)


def _read_tree(source: Source, at: Location, roots: dict[str, Location]) -> Tree:
    if _MJCF_START.match(source.text(at)):
        return _read_mjcf(source, at, roots)
    root = read_xml(source, at)
    if root.tag != "robot":
        raise InputError(f"expected <robot> or <mujoco>, not <{root.tag}>", root.at)
    return read_urdf(root)


def _build(name: str, file_tree: Tree, options: Fields, *, as_release_1: bool) -> RobotModel:
    tree = vary(file_tree, options)
    moving = {key: joint for key, joint in tree.joints.items() if joint.kind != "fixed"}
    if len(moving) > limits.JOINTS:
        raise LimitError(
            f"this robot has more than the limit of {limits.JOINTS} joints", tree.root.at
        )
    mimics = {key: j.mimic for key, j in moving.items() if j.mimic and options["mimic"]}
    followers = {key for key, mimic in mimics.items() if mimic.joint in moving}
    free = [key for key in moving if key not in followers]
    locked = {key: j.held for key, j in moving.items() if j.held is not None and options["mimic"]}
    locked |= _locked(options["locked"], free)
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
    dragged = [(moving[key], drives[key]) for key in moving if key in followers and key in drives]
    numbers = PerJoint([moving[key] for key in joints], dragged, options, as_release_1=as_release_1)
    held = {key: locked.get(key, 0.0) for key in moving if key not in drives}
    gravity = np.array(tree.gravity if options["gravity"] is None else options["gravity"])
    model = RobotModel(
        name,
        tree,
        floating,
        gravity,
        joints,
        numbers.values,
        held,
        file_tree,
        numbers.soft,
        as_release_1,
        is_home_given=options["home"] is not None,
    )
    model.assemble(drives)
    model.notices += tree.notices
    # Published robots have this slip, and other tools load them.
    model.notices += [
        f"{mimic.at}: joint '{key}' moves freely: it mimics '{mimic.joint}', which is no "
        f"moving joint; {suggest(mimic.joint, moving)}"
        for key, mimic in mimics.items()
        if key not in followers
    ]
    model.notices += numbers.notices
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
