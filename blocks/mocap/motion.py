"""Finding a motion: the keys that name it, its mapping, and the reader for its file."""

from __future__ import annotations

import hashlib
import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from tickwire.blocks.mocap._acclaim import read_acclaim, skeleton_beside
from tickwire.blocks.mocap._bvh import read_bvh
from tickwire.blocks.mocap._clip import Clip
from tickwire.blocks.mocap._generated import MOTIONS, generate
from tickwire.blocks.mocap._joint_names import Scheme
from tickwire.blocks.mocap.human import NAMED_POINTS, SIDES, UP_AXES, Human
from tickwire.blocks.mocap.mvnx import read_mvnx
from tickwire.blocks.mocap.recognition import human_of
from tickwire.runtime.declare import Choice, Number, Parameter, Text
from tickwire.runtime.errors import InputError, Location, Problems, listing
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import SHIPPED, Source, source_of
from tickwire.runtime.files.versions import versioned
from tickwire.runtime.files.yaml_reader import read_yaml
from tickwire.runtime.plan.setup import Setup

ROBOT_MAPPING_KEY = Text(
    "A mapping file, which says which of the robot's links are which parts of a body. It may also "
    "name the joints of more skeletons."
)
SKELETON_MAPPING_KEY = Text(
    "A mapping file that names the joints of a skeleton which Tickwire does not know.", None
)
MOTION_KEYS: dict[str, Parameter] = {
    "motion": Text(
        "The person's motion: a BVH, AMC or MVNX file, or one that Tickwire generates "
        f"({', '.join(MOTIONS)}). Default: {next(iter(MOTIONS))}.",
        None,
    ),
    "skeleton": Text("The ASF skeleton of an AMC file. Default: the one beside that file.", None),
    "up": Choice(
        "The file's axis that points up. Default: found from the motion.", None, of=UP_AXES
    ),
    "upright_at": Number(
        "A time in the file at which the person stands straight and looks ahead, s. Default: the "
        "skeleton's offsets or its bones say what is straight.",
        None,
        least=0,
    ),
    "frame_rate": Number(
        "The rate of the file's frames, Hz. Default: the file's own, or 120 for AMC.",
        None,
        above=0.1,
        most=1e4,
    ),
    "start": Number("The time in the file at which to start, s.", 0.0, least=0),
    "end": Number("The time in the file at which to stop, s. Default: its end.", None, above=0),
    "speed": Number("How many times faster than recorded to play it.", 1.0, least=0.01, most=100),
}
_SECTIONS = ("tickwire", "doc", "skeletons", "links", "straight")
_ROLES = ("head", *(f"{side}_{name}" for side in SIDES for name in NAMED_POINTS))


@dataclass
class MappingFile:
    """`sections` are as written. `schemes` are the file's own, and then the shipped ones."""

    at: Location
    sections: dict[str, Node]
    schemes: dict[str, Scheme]

    @classmethod
    def read(cls, node: Node | None, at: Location) -> MappingFile:
        sources = [node.file("'mapping'")] if node else []
        sources.append(source_of(at).resolve(f"{SHIPPED}mappings/skeletons.yaml", at))
        files = [_sections(source, at) for source in sources]
        schemes: dict[str, Scheme] = {}
        for sections in files:
            for name, entry in (
                sections.get("skeletons", Node(None, at)).mapping("'skeletons'").items()
            ):
                schemes.setdefault(name, _scheme(name, entry))
        return cls(Location(sources[0]), files[0], schemes)


def _sections(source: Source, at: Location) -> dict[str, Node]:
    problems = Problems()
    root = read_yaml(source, at, problems)
    problems.raise_any()
    versioned(root, "a mapping")
    return root.mapping("a mapping", _SECTIONS)


def _scheme(name: str, node: Node) -> Scheme:
    """A role with no side stands for both, with * for each of `sides`."""
    entries = node.mapping(f"skeleton '{name}'", ("sides", *NAMED_POINTS, *_ROLES))
    side_words = (
        [one.text("a side") for one in entries["sides"].items("'sides'")]
        if "sides" in entries
        else []
    )
    scheme = {role: entry.text(f"'{role}'") for role, entry in entries.items() if role in _ROLES}
    for role in set(NAMED_POINTS) & entries.keys():
        for side, word in zip(SIDES, side_words, strict=False):
            scheme.setdefault(f"{side}_{role}", entries[role].text(f"'{role}'").replace("*", word))
    if missing := [role for role in _ROLES[1:] if role not in scheme]:
        raise InputError(f"skeleton '{name}' lacks {listing(missing)}", node.key_at)
    return {role: scheme[role] for role in _ROLES if role in scheme}


def read_clip(file: Source, skeleton: Source | None, at: Location) -> Clip:
    suffix = posixpath.splitext(file.key)[1].lower()
    if suffix == ".bvh":
        return read_bvh(file, at)
    if suffix == ".mvnx":
        return read_mvnx(file, at)
    if suffix == ".amc":
        file.read(at)  # so that a missing motion is not blamed on its skeleton
        return read_acclaim(file, skeleton or skeleton_beside(file, at), at)
    with file.taken_for("a motion in a .bvh, .amc or .mvnx file"):
        cause = f"'{file.name}' is neither a .bvh, .amc or .mvnx file"
        raise InputError(f"{cause}, nor one of {listing(MOTIONS)}", at)


def load_motion(
    keys: Mapping[str, Any], mapping: MappingFile, *, as_release_1: bool = False
) -> Human:
    """The person that the values of `MOTION_KEYS` name."""
    node = keys["motion"]
    if node is None or node.value in MOTIONS:
        human = generate(node.value if node else next(iter(MOTIONS)))
    else:
        skeleton = keys["skeleton"] and keys["skeleton"].file("'skeleton'")
        clip = read_clip(node.file("'motion'"), skeleton, node.at)
        upright = _upright_frame(keys, clip)
        human = human_of(clip, mapping.schemes, keys["up"], upright, as_release_1=as_release_1)
    rate = keys["frame_rate"] or human.rate
    last = round(min(keys["end"] or 1e9, 1e9) * rate) + 1
    span = slice(round(min(keys["start"], 1e9) * rate), last)
    if not len(human.points[span]):
        seconds = len(human.points) / rate
        cause = f"the motion lasts {seconds:.4g} s, and none of it is between 'start' and 'end'"
        raise InputError(cause, node and node.at)
    return replace(
        human, rate=rate * keys["speed"], points=human.points[span], turns=human.turns[span]
    )


def _upright_frame(keys: Mapping[str, Any], clip: Clip) -> int | None:
    if keys["upright_at"] is None:
        return None
    rate, last = keys["frame_rate"] or clip.rate, len(clip.positions) - 1
    if (frame := round(min(keys["upright_at"], 1e9) * rate)) > last:
        cause = f"'upright_at' is past the motion's end, which is at {last / rate:.4g} s"
        raise InputError(cause, keys["motion"].at)
    return int(frame)


def settings_digest(s: Setup) -> str:
    """A hash of a block's keys, its files and its robot's limits, as the key for `s.precomputed`.

    What the block works out from them differs by machine in its last bits, so a log keeps it.
    """
    values = s.leaf.values
    assert values is not None
    named = [values[key].file(key) for key in ("motion", "skeleton", "mapping") if values.get(key)]
    files = [source_of(s.leaf.at).store.get(source.key, b"") for source in named]
    robot = values.get("robot")
    limits = robot and (robot.joints, [one.tolist() for one in robot.per_joint.values()])
    return hashlib.sha256(
        b"\0".join([repr((values.node.plain(), limits)).encode(), *files])
    ).hexdigest()
