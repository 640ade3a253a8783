"""Finding a person in a clip, and putting them in one convention: metres, and z up.

    points = unit W (the file's positions)
    turns = W R C

W turns the file's axes so that its up axis is z, and unit is the file's length in metres. R is a
segment's rotation in the file, and C has the ways forward, left and up in the segment's own axes.

Files seldom state their up axis, unit or rest pose. Each is guessed from the body, and each guess
is reported in `findings`.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from tickwire.blocks.mocap._clip import Clip
from tickwire.blocks.mocap._joint_names import Scheme
from tickwire.blocks.mocap._limbs import find_limbs
from tickwire.blocks.mocap._rest_pose import turns_from_frame, turns_of
from tickwire.blocks.mocap._up_axis import find_up, lies_across, mean_up, z_up
from tickwire.blocks.mocap.human import USUAL_LEG, Human
from tickwire.runtime.errors import listing
from tickwire.runtime.signal_type import Floats

_UNITS = {
    "metres": 1.0,
    "centimetres": 0.01,
    "millimetres": 0.001,
    "inches": 0.0254,
    "CMU's unit": 0.0254 / 0.45,
    "decimetres": 0.1,
    "feet": 0.3048,
}


def human_of(
    clip: Clip,
    schemes: Mapping[str, Scheme],
    up: str | None = None,
    upright_frame: int | None = None,
    *,
    as_release_1: bool = False,
) -> Human:
    """Release 1 took the mean up axis, and its logs must open even where that is ambiguous."""
    limbs = find_limbs(clip, schemes)
    warnings = clip.warnings + limbs.warnings
    findings = {"skeleton": limbs.scheme or "unknown, so its joints are found by its shape"}
    if limbs.scheme is None:
        findings |= limbs.describe(clip)
    findings["rotation order"] = listing(sorted(clip.orders)) or "quaternions"
    points = clip.positions[:, limbs.joints]
    has_calibration = _starts_with_a_jump(points, limbs.leg)
    if upright_frame is None:
        turns, findings["rest pose"] = turns_of(clip, limbs, has_calibration)
    else:
        turns = turns_from_frame(clip, limbs, upright_frame)
        findings["rest pose"] = f"frame {upright_frame}, as 'upright_at' says"
    if has_calibration:
        points[0], turns[0] = points[1], turns[1]
        findings["first frame"] = "a calibration pose, which the second replaces"
    if up is None:
        in_legs, at_rest = points / limbs.leg, mean_up(clip.rest[0][None, limbs.joints])
        up = (as_release_1 and mean_up(in_legs)) or find_up(in_legs, clip.rate, at_rest, clip.at)
        if up != at_rest and (floor := lies_across(in_legs, up)):
            warnings.append(f"{up} is taken for up; if the person lies at {floor} = 0, give 'up'")
    findings["up axis"] = up
    unit, findings["unit"] = _find_unit(limbs.leg, clip.unit)
    to_world = z_up(up)
    points, turns = unit * points @ to_world.T, to_world @ turns
    if limbs.is_mirrored:
        flip_y = np.array([1.0, -1.0, 1.0])
        points, turns = points[:, ::-1] * flip_y, turns * np.outer(flip_y, flip_y)
        findings["axes"] = "left-handed, since the joints named left are on the body's right"
    return Human(clip.rate, points, turns, findings, warnings)


def _starts_with_a_jump(points: Floats, leg: float) -> bool:
    """Whether the first move is over a tenth of a leg, and four times any of the next ten."""
    moves = np.linalg.norm(np.diff(points[:12], axis=0), axis=3).max(axis=(1, 2))
    return len(moves) > 1 and bool(moves[0] > max(0.1 * leg, 4 * moves[1:].max()))


def _find_unit(leg: float, stated: float | None) -> tuple[float, str]:
    """The file's unit in metres, and how it was found. It must give legs of a human length."""
    if stated and 0.3 < leg * stated < 1.3:
        return stated, f"{stated:.6g} m, as the file says"
    name = min(_UNITS, key=lambda one: abs(np.log(leg * _UNITS[one] / USUAL_LEG)))
    if 0.68 < leg * _UNITS[name] < 1.02:
        return _UNITS[name], f"{name}, by the legs' length"
    return USUAL_LEG / leg, f"ambiguous, so the legs are taken to be {USUAL_LEG} m long"
