"""URDF, read as links and joints. Meshes are only named here, never opened."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from tickwire.runtime.errors import InputError, Location, Problems, UnknownNameError, listing
from tickwire.runtime.files.sources import Source, source_of
from tickwire.runtime.files.xml_reader import Element
from tickwire.runtime.robot.geometry import Inertia, from_xyz_rpy
from tickwire.runtime.signal_type import Floats

_ZERO = [0.0, 0.0, 0.0]
_GRAVITY = (0.0, 0.0, -9.81)
_NO_RANGE = (-math.inf, math.inf)
_JOINT_KINDS = ("revolute", "continuous", "prismatic", "fixed", "floating")


@dataclass(frozen=True)
class Shape:
    """Geometry. `size` holds edges, radius and length, radius, or a mesh's scale.

    Among a link's looks, an MJCF's ellipsoid is a sphere whose `placement` stretches it.
    """

    kind: str
    size: list[float]
    placement: Floats
    mesh: str
    at: Location

    def mesh_path(self) -> Path:
        """Raises `InputError`, with the places tried, when the file is not to be found."""
        path = source_of(self.at).resolve(self.mesh.removeprefix("file://"), self.at).path
        if path is None or not os.path.isfile(path):
            raise InputError(f"cannot find the mesh '{self.mesh}'; tried {path}", self.at)
        return path


@dataclass
class Link:
    name: str
    inertia: Inertia
    collisions: list[Element]
    at: Location
    visuals: list[Element] = field(default_factory=list)
    children: list[Joint] = field(default_factory=list)
    friction: float | None = None  # the coefficient of its contacts, where the file gives one
    origin: Source | None = None  # the MJCF file that it was made from, where mesh paths start

    def shapes(self) -> list[Shape]:
        """Read on demand: a flaw in geometry must not stop a controller from loading."""
        return [_shape(collision, self.origin) for collision in self.collisions]

    def looks(self) -> list[Shape]:
        return [_shape(visual, self.origin) for visual in self.visuals]


@dataclass(frozen=True)
class Mimic:
    joint: str
    multiplier: float
    offset: float
    at: Location


@dataclass(frozen=True)
class Joint:
    name: str
    kind: str
    child: Link
    placement: Floats
    axis: Floats
    lower: float
    upper: float
    velocity: float
    effort: float
    damping: float
    friction: float
    armature: float
    mimic: Mimic | None
    at: Location
    home: float | None = None
    held: float | None = None  # where an MJCF's equality holds it
    soft_range: tuple[float, float] = _NO_RANGE

    def soft_range_meets(self, lower: float, upper: float) -> bool:
        least, most = self.soft_range
        return self.soft_range == _NO_RANGE or max(least, lower) < min(most, upper)


@dataclass(frozen=True)
class Tree:
    """`joints` are depth first, with siblings in order of name, as Pinocchio has them."""

    name: str
    root: Link
    joints: dict[str, Joint]
    has_free_root: bool
    gravity: tuple[float, ...] = _GRAVITY
    notices: tuple[str, ...] = ()
    mjcf: Source | None = None


def read_urdf(robot: Element, origin: Source | None = None) -> Tree:
    problems = Problems()
    links: dict[str, Link] = {}
    for element in _distinct(robot, "link", problems):
        with problems.collect():
            name = element.text("name")
            links[name] = Link(
                name,
                _inertia(element),
                element.all("collision"),
                element.at,
                element.all("visual"),
                origin=origin,
            )
    problems.raise_any()
    if not links:
        raise InputError("<robot> has no <link>", robot.at)
    parents: dict[str, Joint] = {}
    for element in _distinct(robot, "joint", problems):
        with problems.collect():
            joint = _joint(element, _link(element, "child", links))
            _link(element, "parent", links).children.append(joint)
            other = parents.setdefault(joint.child.name, joint)
            if other is not joint:
                cause = f"link '{joint.child.name}' already hangs from joint '{other.name}'"
                raise InputError(f"{cause}; a URDF cannot close a loop", joint.at)
    problems.raise_any()
    roots = [name for name in links if name not in parents]
    if len(roots) != 1:
        found = f"these have no parent: {listing(roots)}" if roots else "the joints form a loop"
        raise InputError(f"a robot has one root link, but {found}", robot.at)
    tree = _tree(robot.attributes.get("name", ""), links[roots[0]])
    if len(tree.joints) + tree.has_free_root != len(parents):
        raise InputError("some joints form a loop that the root does not reach", robot.at)
    notices = _read_friction(robot, links)
    extras = robot.optional("tickwire")  # what an MJCF says and a URDF has no place for
    notices += [notice.text("text") for notice in extras.all("notice")]
    gravity = tuple(extras.numbers("gravity", 3, list(_GRAVITY)))
    return replace(tree, gravity=gravity, notices=tuple(notices))


def _read_friction(robot: Element, links: dict[str, Link]) -> list[str]:
    """From PyBullet's tag or, before that, Gazebo's. Returns notices: control needs neither."""
    stated = [
        (link.text("name"), tag)
        for link in robot.all("link")
        for tag in link.optional("contact").all("lateral_friction")
    ]
    for gazebo in robot.all("gazebo"):
        surface = gazebo.optional("collision").optional("surface")
        tags = surface.optional("friction").optional("ode").all("mu") + gazebo.all("mu1")
        stated += [(gazebo.attributes.get("reference", "").strip(), tag) for tag in tags]
    notices = []
    for name, tag in stated:
        if name in links:
            text = tag.attributes.get("value", tag.content).strip()
            try:
                friction = float(text)
            except ValueError:
                friction = math.nan
            if 0 <= friction < math.inf:
                links[name].friction = friction
            else:
                cause = f"<{tag.tag}> must be a number from 0 up, not '{text[:80]}'"
                notices.append(f"{tag.at}: the friction of link '{name}' is left out: {cause}")
    return notices


def _tree(name: str, root: Link) -> Tree:
    has_free_root = [joint.kind for joint in root.children] == ["floating"]
    if has_free_root:
        root = root.children[0].child
    joints: dict[str, Joint] = {}
    pending = sorted(root.children, key=lambda joint: joint.name, reverse=True)
    while pending:
        joint = pending.pop()
        if joint.kind == "floating":
            raise InputError("only the first joint of a robot may be floating", joint.at)
        joints[joint.name] = joint
        pending += sorted(joint.child.children, key=lambda joint: joint.name, reverse=True)
    return Tree(name, root, joints, has_free_root)


def _distinct(robot: Element, tag: str, problems: Problems) -> list[Element]:
    elements: dict[str, Element] = {}
    for element in robot.all(tag):
        first = elements.setdefault(element.text("name"), element)
        if first is not element:
            cause = f"duplicate {tag} '{element.text('name')}'; it was first given at {first.at}"
            problems.add(InputError(cause, element.at))
    return list(elements.values())


def _link(joint: Element, role: str, links: dict[str, Link]) -> Link:
    element = joint.required(role)
    if element.text("link") not in links:
        raise UnknownNameError("link", element.text("link"), links, element.at)
    return links[element.text("link")]


def _origin(element: Element) -> Floats:
    origin = element.optional("origin")
    return from_xyz_rpy(origin.numbers("xyz", 3, _ZERO), origin.numbers("rpy", 3, _ZERO))


def _inertia(link: Element) -> Inertia:
    if not link.all("inertial"):
        return Inertia()
    inertial = link.optional("inertial")
    moments = inertial.optional("inertia")
    tensor = [[moments.number("i" + "".join(sorted(a + b)), 0.0) for b in "xyz"] for a in "xyz"]
    mass = inertial.required("mass").number("value")
    return Inertia(mass, np.zeros(3), np.array(tensor)).moved(_origin(inertial))


def _joint(element: Element, child: Link) -> Joint:
    name, kind = element.text("name"), element.text("type")
    if kind not in _JOINT_KINDS:
        raise UnknownNameError("or unsupported joint type", kind, _JOINT_KINDS, element.at)
    axis = [1.0, 0.0, 0.0]
    lower, upper = -math.inf, math.inf
    limit, dynamics = element.optional("limit"), element.optional("dynamics")
    if kind not in ("fixed", "floating"):
        axis = element.optional("axis").numbers("xyz", 3, axis)
        if not any(axis):
            raise InputError(f"the axis of joint '{name}' is zero", element.optional("axis").at)
    if kind in ("revolute", "prismatic"):
        lower, upper = element.required("limit").number("lower", 0.0), limit.number("upper", 0.0)
        if lower > upper:
            raise InputError(f"joint '{name}' has its lower limit above its upper", limit.at)
    mimic, extras = None, element.optional("tickwire")
    for tag in element.all("mimic")[:1]:
        scale, offset = tag.number("multiplier", 1.0), tag.number("offset", 0.0)
        mimic = Mimic(tag.text("joint"), scale, offset, tag.at)
    return Joint(
        name,
        kind,
        child,
        _origin(element),
        np.array(axis) / math.hypot(*axis),
        lower,
        upper,
        # Exporters write 0 or -1 for a limit that they do not know.
        velocity=max(limit.number("velocity", 0.0), 0.0) or math.inf,
        effort=max(limit.number("effort", 0.0), 0.0) or math.inf,
        damping=dynamics.number("damping", 0.0),
        friction=dynamics.number("friction", 0.0),
        armature=dynamics.number("armature", 0.0),
        mimic=mimic,
        at=element.at,
        home=extras.number("home") if "home" in extras.attributes else None,
        held=extras.number("held") if "held" in extras.attributes else None,
        soft_range=_NO_RANGE if kind == "continuous" else _soft_range(element),
    )


def _soft_range(joint: Element) -> tuple[float, float]:
    """Empty if it cannot be read: that must not stop a controller from loading."""
    safety = joint.optional("safety_controller")
    try:
        return (
            safety.number("soft_lower_limit", -math.inf),
            safety.number("soft_upper_limit", math.inf),
        )
    except InputError:
        return math.inf, -math.inf


def _shape(collision: Element, origin: Source | None) -> Shape:
    forms = collision.required("geometry").children
    if not forms:
        raise InputError("<geometry> is empty", collision.at)
    form, mesh = forms[0], ""
    if form.tag == "box":
        size = form.numbers("size", 3)
    elif form.tag == "sphere":
        size = [form.number("radius")]
    elif form.tag in ("cylinder", "capsule"):
        size = [form.number("radius"), form.number("length")]
    elif form.tag == "mesh":
        size, mesh = form.numbers("scale", 3, [1.0, 1.0, 1.0]), form.text("filename")
    else:
        raise UnknownNameError("geometry", form.tag, ("box", "sphere", "cylinder", "mesh"), form.at)
    placement = _origin(collision)
    if collision.tag == "visual":
        placement[:3, :3] *= form.numbers("stretch", 3, [1.0, 1.0, 1.0])
    return Shape(form.tag, size, placement, mesh, Location(origin) if origin else form.at)
