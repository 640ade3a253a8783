"""Which of a clip's joints are a person's: by their names, or else by the skeleton's shape."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tickwire.blocks.mocap._clip import Clip, directions
from tickwire.blocks.mocap._joint_names import Scheme, match_names, side_named
from tickwire.blocks.mocap._shape import Indices, NoBodyError, Shape
from tickwire.blocks.mocap.human import (
    ANKLE,
    HIP,
    NAMED_POINTS,
    SHOULDER,
    SIDES,
    TOE,
    leg_length,
)
from tickwire.runtime.errors import InputError, listing

_SHORTEST_FOOT = 0.06  # of a leg
_LEAST_KNEE_BEND, _LEAST_FOOT_BEND = 0.1, 0.25  # sines, below which a bend shows no front


@dataclass
class Limbs:
    """Indices of a clip's joints: `joints` by side and `POINTS`, `segments` by `TRUNK_SEGMENTS`.

    `scheme` is None for joints that were found by shape, and `leg` is in the file's unit. In a
    mirrored file, `joints` has the side named right first, since that is on the body's left.
    """

    scheme: str | None
    joints: Indices
    segments: list[int]
    leg: float
    is_mirrored: bool
    warnings: list[str]

    def describe(self, clip: Clip) -> dict[str, str]:
        named = self.joints[:: -1 if self.is_mirrored else 1, :TOE]
        return {
            f"{side} {limb}": ", ".join(clip.names[joint] for joint in joints)
            for side, side_joints in zip(SIDES, named, strict=True)
            for limb, joints in (("arm", side_joints[:HIP]), ("leg", side_joints[HIP:]))
        } | {"head": clip.names[self.segments[-1]]}


def find_limbs(clip: Clip, schemes: Mapping[str, Scheme]) -> Limbs:
    scheme, roles, missing = match_names(clip.names, schemes)
    if not missing:
        named = np.array([[roles[f"{side}_{name}"] for name in NAMED_POINTS] for side in SIDES])
        return _completed(clip, named, roles.get("head"), scheme)
    unknown = "this skeleton's names are unknown"
    if len(missing) < len(NAMED_POINTS):
        unknown += f" (for '{scheme}', it lacks {listing(missing)})"
    try:
        limbs = _by_shape(clip)
    except NoBodyError as error:
        names = [name for name in clip.names if not name.endswith(" end")]
        cure = f"name each side's {listing(NAMED_POINTS)} under 'skeletons' in the mapping file"
        cause = f"{unknown}, and {error}; {cure}. Its joints are {listing(names, 60)}"
        raise InputError(cause, clip.at) from None
    found = "; ".join(f"{part}: {names}" for part, names in limbs.describe(clip).items())
    limbs.warnings.insert(0, f"{unknown}, so its shape gave the joints: {found}")
    return limbs


def _by_shape(clip: Clip) -> Limbs:
    shape = Shape(clip)
    named = shape.limbs()
    leg = leg_length(clip.positions[:, named])
    first, second = ([clip.names[joint] for joint in joints] for joints in named)
    side = side_named(first, second) or _side_by_bends(clip, _with_toes(clip, named, leg))
    if side is None:
        raise NoBodyError("neither its knees nor its feet tell its left from its right")
    named = named if side == "left" else named[::-1]
    head = shape.head(list(named[:, SHOULDER]), list(named[:, HIP]), leg)
    return _completed(clip, named, head, None)


def _completed(clip: Clip, named: Indices, head: int | None, scheme: str | None) -> Limbs:
    if not (leg := leg_length(clip.positions[:, named])) > 1e-9:
        raise InputError("this skeleton's legs have no length", clip.at)
    joints = _with_toes(clip, named, leg)
    pelvis, chest = (clip.common_ancestor(*joints[:, point]) for point in (HIP, SHOULDER))
    is_mirrored = _side_by_bends(clip, joints, beyond_doubt=True) == "right"
    segments = [pelvis, chest, chest if head is None else head]
    if not is_mirrored:
        return Limbs(scheme, joints, segments, leg, False, [])
    warning = "the joints named left are on the body's right, so the file is read as left-handed"
    return Limbs(scheme, joints[::-1], segments, leg, True, [warning])


def _with_toes(clip: Clip, named: Indices, leg: float) -> Indices:
    return np.column_stack([named, [_toe(clip, ankle, leg) for ankle in named[:, ANKLE]]])


def _toe(clip: Clip, ankle: int, leg: float) -> int:
    """The ankle's farthest child. One that is too near to show a heading gives way to its own."""
    reach = np.linalg.norm(clip.positions[0] - clip.positions[0, ankle], axis=1)
    toe = ankle
    while reach[toe] < _SHORTEST_FOOT * leg and (children := clip.children(toe)):
        toe = max(children, key=lambda child: reach[child])
    return toe


def _side_by_bends(clip: Clip, joints: Indices, *, beyond_doubt: bool = False) -> str | None:
    """Which side the first row of `joints` is. A knee bends back, and a foot points forward.

    So thigh x shin and foot x shin both point to the left. They must not disagree, and to be
    `beyond_doubt` the feet must show it.
    """
    legs = clip.positions[:, joints[:, HIP:]]
    to_first = directions(legs[:, :1, 0] - legs[:, 1:, 0])
    bones = np.diff(legs, axis=2)
    thigh, shin, foot = directions(bones).transpose(2, 0, 1, 3)
    has_feet = np.linalg.norm(bones[0, :, -1], axis=1).min() > _SHORTEST_FOOT * leg_length(
        clip.positions[:1, joints]
    )
    knee_bend, foot_bend = (
        (np.cross(one, shin) * to_first).sum(axis=2).mean() for one in (thigh, foot)
    )
    by_knees = np.sign(knee_bend) * (abs(knee_bend) > _LEAST_KNEE_BEND)
    by_feet = np.sign(foot_bend) * (has_feet and abs(foot_bend) > _LEAST_FOOT_BEND)
    if by_knees + by_feet == 0 or (beyond_doubt and not by_feet):
        return None
    return "left" if by_knees + by_feet > 0 else "right"
