"""Which of a file's axes points up, for a person who may lie down for some of the time.

A person is upright along an axis while the line from the ankles to the shoulders is within 32
degrees of it. One who lies is upright along a level axis, so the floor has to tell the two apart.
`points` go by frame, side and point, in legs. These rules are our own.
"""

from __future__ import annotations

import numpy as np

from tickwire.blocks.mocap._clip import directions
from tickwire.blocks.mocap.human import ANKLE, HIP, SHOULDER, TOE, UP_AXES
from tickwire.runtime.errors import InputError, Location, listing
from tickwire.runtime.signal_type import Floats

_WAYS = dict(zip(UP_AXES, np.vstack([np.eye(3), -np.eye(3)]), strict=True))
_COMMON = ("y", "z")
_UPRIGHT = 0.85  # a cosine
_LEAST_SECONDS, _LEAST_SHARE = 0.3, 0.1  # upright for less than both is only passing through
_SAME_FLOOR = 0.2  # legs
_FLOOR_AT_ZERO = (-0.1, 0.25)  # legs, for the lowest joint
_LYING_HIPS = (0.05, 0.4)  # legs


def mean_up(points: Floats) -> str | None:
    """The axis along which the person is upright on average, if there is one."""
    rise = directions((points[:, :, SHOULDER] - points[:, :, ANKLE]).mean(axis=(0, 1)))
    return next((axis for axis, way in _WAYS.items() if rise @ way > _UPRIGHT), None)


def find_up(points: Floats, rate: float, at_rest: str | None, at: Location) -> str:
    """`at_rest` is the axis along which the skeleton's offsets are upright, if there is one."""
    rises = directions((points[:, :, SHOULDER] - points[:, :, ANKLE]).mean(axis=1))
    least_frames = min(_LEAST_SECONDS * rate, _LEAST_SHARE * len(points))
    phases = {axis: rises @ way > _UPRIGHT for axis, way in _WAYS.items()}
    phases = {axis: frames for axis, frames in phases.items() if frames.sum() >= least_frames}
    usual = mean_up(points)
    axes = [axis for axis in UP_AXES if axis in phases or axis == usual]

    floors = {
        axis: [float(np.median(_lowest(points[one], axis))) for one in phases.values()] or [0.0]
        for axis in axes
    }
    least_change = min(map(np.ptp, floors.values()), default=0)
    for preferred in (
        [axis for axis in axes if np.ptp(floors[axis]) < least_change + _SAME_FLOOR],
        [axis for axis in axes if min(floors[axis]) > _FLOOR_AT_ZERO[0]],
        [axis for axis in axes if _has_floor_at_zero(points, axis)],
        _COMMON,
    ):
        axes = [axis for axis in axes if axis in preferred] or axes
    if len(axes) > 1:
        cause = f"the person is upright along {listing(axes)} in turn"
    elif not axes:
        cause = "the person is not upright along one"
    elif axes[0] not in ("y", at_rest) and (floor := lies_across(points, axes[0])):
        cause = f"the person may stand along {axes[0]}, or lie on a floor at {floor} = 0"
    else:
        return axes[0]
    raise InputError(f"its up axis is ambiguous, as {cause}; give 'up'", at)


def lies_across(points: Floats, up: str) -> str | None:
    """The axis of a floor at zero that the person may lie on, if `up` has no floor at zero."""
    if _has_floor_at_zero(points, up):
        return None
    for axis in _COMMON:
        low, high = np.quantile(points[:, :, HIP].mean(axis=1) @ _WAYS[axis], [0.1, 0.9])
        if (
            axis != up
            and _has_floor_at_zero(points, axis)
            and _LYING_HIPS[0] < low <= high < _LYING_HIPS[1]
        ):
            return axis
    return None


def z_up(up: str) -> Floats:
    """The rotation that takes the file's up axis to z."""
    half_turn = [[1], [-1], [-1]] if up[0] == "-" else 1
    return np.roll(np.eye(3), -"xyz".index(up[-1]) - 1, axis=0) * half_turn


def _lowest(points: Floats, axis: str) -> Floats:
    """By frame, without the arms: edited motions often put a hand through the floor."""
    return np.asarray(
        (points[:, :, [SHOULDER, *range(HIP, TOE + 1)]] @ _WAYS[axis]).min(axis=(1, 2))
    )


def _has_floor_at_zero(points: Floats, axis: str) -> bool:
    low, middle = np.quantile(_lowest(points, axis), [0.05, 0.5])
    return bool(_FLOOR_AT_ZERO[0] < low and middle < _FLOOR_AT_ZERO[1])
