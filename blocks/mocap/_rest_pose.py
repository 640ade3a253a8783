"""Which way is forward, left and up in the axes that a file gives the pelvis, chest and head.

    turn = R C

R is a segment's rotation in the file. The columns of C are the ways forward, left and up in the
segment's own axes. Where the file has a standing pose, C = R_rest' B. R_rest is the segment's
rotation in that pose, and B has the body's ways forward, left and up in it.

Many rigs instead give each offset in its bone's own axes, so that the pose with no rotations is a
heap. C then comes from the bones, which does not depend on the pose that the clip starts in:

- Left is along the line between the hips, or between the collar bones.
- Up is the first of three guesses that the straight frames do not contradict: the segment's own
  nearest axis, its bone, and the trunk's direction in those frames.
- The head faces as the chest does in the median frame. That is then corrected by the head's own
  nearest axes, or by its bone.

A rig's own axes count only if both left directions lie along them. Without them, a calibration
pose in the first frame is the better guess. These rules are our own.
"""

from __future__ import annotations

import numpy as np
from scipy.spatial.transform import Rotation

from tickwire.blocks.mocap._clip import Clip, directions
from tickwire.blocks.mocap._limbs import Limbs
from tickwire.blocks.mocap.human import ANKLE, CHEST, ELBOW, HEAD, HIP, PELVIS, SHOULDER
from tickwire.runtime.errors import InputError
from tickwire.runtime.signal_type import Floats

_FORWARD, _UP = 0, 2  # columns of C
_QUARTER_TURNS = Rotation.create_group("O").as_matrix().round()
_SHORTEST_BONE = 0.03  # of a leg
# The rest are in degrees. Where there are several, they go by segment.
_ON_AN_AXIS = (6, 20)
_USUAL_SLOUCH = (15, 25)  # how far a segment tilts from the trunk of a person who stands straight
_NEAR_OWN_AXES = (23, 30, 40)
_OTHER_AXES = (60, 60, 75)  # a pose that is so far from the bones gives them other axes
_SAME_AXES = 1


def turns_of(clip: Clip, limbs: Limbs, starts_with_calibration: bool) -> tuple[Floats, str]:
    """By frame and segment: the turn in the file's axes. Also says how the rest pose was found."""
    rotations = clip.rotations[:, limbs.segments]
    by_bones, has_own_axes = _axes_by_bones(clip, limbs)
    places, rest_rotations = clip.rest[0][limbs.joints], clip.rest[1][limbs.segments]
    if _stands(places, limbs.leg):
        body = _body_axes(places, clip)
        is_near = _degrees_between(rest_rotations.mT @ body, by_bones) < _OTHER_AXES
        if is_near[[PELVIS, CHEST]].all():
            turns, finding = rotations @ rest_rotations.mT @ body, _describe_arms(places)
            if not is_near[HEAD]:
                turns[:, HEAD] = rotations[:, HEAD] @ by_bones[HEAD]
                finding += ", but the head has axes of its own, which are guessed"
            return turns, finding
    if _stands(first := clip.positions[0, limbs.joints], limbs.leg):
        apart = _degrees_between(rotations[0].mT @ _body_axes(first, clip), by_bones)
        is_best_guess = starts_with_calibration and not has_own_axes
        if (apart < (_OTHER_AXES if is_best_guess else _SAME_AXES)).all():
            finding = "the first frame, which stands straight although the offsets do not"
            return turns_from_frame(clip, limbs, 0), finding
    source = "own axes" if has_own_axes else "directions, so it may be some degrees off"
    return rotations @ by_bones, f"not in the offsets, and guessed from the bones' {source}"


def turns_from_frame(clip: Clip, limbs: Limbs, frame: int) -> Floats:
    """The turns of a person who stands upright in `frame`."""
    rotations = clip.rotations[:, limbs.segments]
    body = _body_axes(clip.positions[frame, limbs.joints], clip)
    return np.asarray(rotations @ rotations[frame].mT @ body)


def _stands(pose: Floats, leg: float) -> bool:
    """Whether the legs are long, and the body is neither bent nor twisted by over 26 degrees."""
    shoulders, hips, ankles = (pose[:, point].mean(axis=0) for point in (SHOULDER, HIP, ANKLE))
    shoulder_line, hip_line = pose[0, [SHOULDER, HIP]] - pose[1, [SHOULDER, HIP]]
    return bool(
        directions(shoulders - hips) @ directions(hips - ankles) >= 0.9
        and shoulder_line @ hip_line
        >= 0.9 * np.linalg.norm(shoulder_line) * np.linalg.norm(hip_line)
        and np.linalg.norm(hips - ankles) >= 0.8 * leg
    )


def _describe_arms(pose: Floats) -> str:
    trunk = (pose[:, SHOULDER] - pose[:, HIP]).mean(axis=0)
    droop = -directions(pose[0, ELBOW] - pose[0, SHOULDER]) @ directions(trunk)
    return "T-pose" if droop < 0.35 else "A-pose" if droop < 0.9 else "arms down"


def _body_axes(pose: Floats, clip: Clip) -> Floats:
    """Columns forward, left and up. A pose near the file's axes is taken to be on them."""
    up = pose[:, SHOULDER].mean(axis=0) - pose[:, HIP].mean(axis=0)
    forward = np.cross(pose[0, HIP] - pose[1, HIP] + pose[0, SHOULDER] - pose[1, SHOULDER], up)
    if not forward.any():
        raise _no_front(clip)
    axes = np.column_stack([forward, np.cross(up, forward), up])
    axes /= np.linalg.norm(axes, axis=0)
    return axes.round() if (abs(axes).max(axis=0) > 0.97).all() else axes


def _no_front(clip: Clip) -> InputError:
    return InputError("this skeleton has no width or no trunk, so its front is ambiguous", clip.at)


def _axes_by_bones(clip: Clip, limbs: Limbs) -> tuple[Floats, bool]:
    """C for each segment, and whether the rig's own axes count."""
    points, (pelvis, chest, head) = clip.positions[:, limbs.joints], limbs.segments
    shoulders, hips, ankles = (points[:, :, one].mean(axis=1) for one in (SHOULDER, HIP, ANKLE))
    trunk, legs = shoulders - hips, hips - ankles
    is_straight = ((directions(trunk) * directions(legs)).sum(axis=1) > 0.98) & (
        np.linalg.norm(legs, axis=1) > 0.93 * limbs.leg
    )
    collars = [clip.path(chest, shoulder)[:2][-1] for shoulder in limbs.joints[:, SHOULDER]]
    hip_line, shoulder_line, collar_line = (
        clip.positions[:, left] - clip.positions[:, right]
        for left, right in (limbs.joints[:, HIP], limbs.joints[:, SHOULDER], collars)
    )
    shoulder_line = _first_long([shoulder_line, hip_line], limbs)
    if np.median((directions(collar_line) * directions(shoulder_line)).sum(axis=1)) > 0.9:
        shoulder_line = _first_long([collar_line, shoulder_line], limbs)
    lefts = [
        _in_own_axes(clip.rotations[:, pelvis], _first_long([hip_line, shoulder_line], limbs)),
        _in_own_axes(clip.rotations[:, chest], shoulder_line),
    ]
    has_own_axes = bool((abs(np.array(lefts)).max(axis=1) > np.cos(np.radians(_ON_AN_AXIS))).all())
    axes = []
    for segment, (joint, above) in enumerate([(pelvis, chest), (chest, head)]):
        rotations = clip.rotations[:, joint]
        bones = [
            clip.positions[:, one] - clip.positions[:, joint] for one in clip.path(joint, above)
        ]
        bone = _first_long([*bones, shoulders - clip.positions[:, joint], trunk], limbs)
        points_down = np.median((directions(bone) * directions(trunk)).sum(axis=1)) < -0.5
        if points_down or abs(_in_own_axes(rotations, bone) @ lefts[segment]) > 0.9:
            bone = trunk
        by_bone = _axes_from(lefts[segment], _in_own_axes(rotations, bone), clip)
        judge = by_bone
        if is_straight.any():
            up = _in_own_axes(rotations[is_straight], trunk[is_straight])
            judge = _axes_from(lefts[segment], up, clip)
        if (
            has_own_axes
            and _degrees_between(own := _nearest_own_axes(judge), judge) < _NEAR_OWN_AXES[segment]
        ):
            axes.append(own)
        else:
            axes.append(
                by_bone if _degrees_between(by_bone, judge) < _USUAL_SLOUCH[segment] else judge
            )
    return np.array([*axes, _head_axes(clip, limbs, axes[CHEST], has_own_axes)]), has_own_axes


def _head_axes(clip: Clip, limbs: Limbs, chest_axes: Floats, has_own_axes: bool) -> Floats:
    _, chest, head = limbs.segments
    if head == chest:
        return chest_axes
    rotations = clip.rotations[:, head]
    as_chest = rotations.mT @ clip.rotations[:, chest] @ chest_axes
    usual = np.median(as_chest, axis=0)
    usual = as_chest[np.linalg.norm(as_chest - usual, axis=(1, 2)).argmin()]
    guesses = [_nearest_own_axes(usual)] * has_own_axes
    if len(children := clip.children(head)) == 1:
        up = _in_own_axes(rotations, clip.positions[:, children[0]] - clip.positions[:, head])
        if up @ usual[:, _UP] > np.cos(np.radians(_NEAR_OWN_AXES[HEAD])):
            guesses.append(_axes_from(np.cross(up, usual[:, _FORWARD]), up, clip))
    return next(
        one for one in [*guesses, usual] if _degrees_between(one, usual) < _NEAR_OWN_AXES[HEAD]
    )


def _first_long(lines: list[Floats], limbs: Limbs) -> Floats:
    """The first of `lines` that is long enough to have a direction, or else the last."""
    least = _SHORTEST_BONE * limbs.leg
    return next((one for one in lines if np.median(np.linalg.norm(one, axis=1)) > least), lines[-1])


def _in_own_axes(rotations: Floats, line: Floats) -> Floats:
    """The usual direction of a line that goes by frame, in the axes of a segment."""
    own = np.einsum("fji,fj->fi", rotations, directions(line))
    usual = np.median(own, axis=0)
    return directions(usual if usual.any() else own[0])


def _axes_from(left: Floats, up: Floats, clip: Clip) -> Floats:
    forward = np.cross(left, up)
    if not np.linalg.norm(forward) > 1e-6:
        raise _no_front(clip)
    return directions(np.array([forward, left, np.cross(forward, left)])).T


def _nearest_own_axes(axes: Floats) -> Floats:
    return np.asarray(_QUARTER_TURNS[_degrees_between(_QUARTER_TURNS, axes).argmin()])


def _degrees_between(first: Floats, second: Floats) -> Floats:
    """The angle of the rotation from one to the other, by trace = 1 + 2 cos(angle)."""
    return np.asarray(
        np.degrees(np.arccos((((first * second).sum(axis=(-2, -1)) - 1) / 2).clip(-1, 1)))
    )
