"""A whole motion for a two-legged robot, from a person's. It looks ahead, so it is for files.

The block `retarget` gives the equations. The feet are in _footfalls.py, the centre of mass is in
_balance.py, and the inverse kinematics of one frame is in _body.py. Arrays go by frame. Lengths are
in metres and angles in radians, in a world whose origin is between the ankles in the first frame.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.ndimage import gaussian_filter1d, minimum_filter1d
from scipy.spatial.transform import Rotation

from tickwire.blocks.mocap import _footfalls
from tickwire.blocks.mocap._balance import GRAVITY, balanced_com, load_shares, pendulum_com
from tickwire.blocks.mocap._body import BASE_HEIGHT, BASE_WXYZ, JOINT_POSITIONS, Body, PoseGoal
from tickwire.blocks.mocap._footfalls import HEADING, XY, Z
from tickwire.blocks.mocap.human import ANKLE, CHEST, HEAD, HIP, PELVIS, SHOULDER, WRIST, Human
from tickwire.runtime.signal_type import Floats

RETARGET_RATE = 50  # frames a second
MOST_MOTION_SECONDS = 1200
_REST, _HALF_EASING = 0.35, 0.3  # s: it stands, and then takes twice the second to reach full pace
_LEAD = _HALF_EASING + _REST  # s that are added at each end
_POINT_SMOOTHING, _POSE_SMOOTHING, _HEIGHT_SMOOTHING = 0.02, 0.04, 0.12  # s, of Gaussians
_MOST_STRETCH = 0.965  # of a leg's length: a straight knee cannot balance
_LEAST_RISE = 0.6  # of a leg's length: the hips are never drawn lower for the sake of reach
_LEAST_STAND = 0.15  # of a leg's length, from the lower ankle up to the hips; any squat has more
_JOINT_SPEED = 7.0  # rad/s, above the legs
_FIRST_MARGIN, _LAST_MARGIN = 0.05, 0.01  # rad inside the limits, which leaves room to balance
_BALANCE_PASSES = 2  # moving the pelvis changes how the limbs swing
_TURN_WEIGHTS = {"pelvis": (PELVIS, 1.0), "chest": (CHEST, 3.0), "head": (HEAD, 0.1)}


@dataclass
class RobotMotion:
    """Each array goes by frame, at `RETARGET_RATE`."""

    positions: Floats  # the base's position and quaternion, and then the joints
    soles: Floats  # by side: x, y, z and heading of the sole's middle
    down: _footfalls.Flags  # by side: whether the foot is on the ground
    load_shares: Floats  # by side: the foot's share of the weight
    stride_shares: Floats  # how much of the person's stride is kept


def retarget(human: Human, body: Body, *, balance: bool, top_speed: float) -> RobotMotion:
    """With `balance`, the pelvis is moved so that the ground can push where the feet are."""
    rate, scale = RETARGET_RATE, body.leg / human.leg
    points, turns = _resampled(human)
    heading = np.unwrap(np.arctan2(*_pelvis_front(turns).T[::-1]))

    down = _footfalls.contacts(points, rate)
    strides = _footfalls.stride_shares(points, rate, top_speed / scale)
    points = _footfalls.shortened(points, heading, strides, 2 * body.half_width / scale)
    soles = _footfalls.footprint_paths(points, heading, down, rate, scale, 1.7 * body.half_width)
    ankles = soles[..., :HEADING] + [0, 0, body.ankle_height]
    forward = np.stack([np.cos(soles[..., HEADING]), np.sin(soles[..., HEADING])], axis=2)
    soles[..., XY] -= body.ankle_ahead * forward

    trunk = 0.65 * points[:, :, HIP] + 0.35 * points[:, :, SHOULDER]  # about where the mass is
    person_com = scale * trunk.mean(axis=1)[:, XY]
    loads = load_shares(person_com, soles, down, rate)
    pressure = (loads[..., None] * soles[..., XY]).sum(axis=1)
    if balance:  # a first guess, for a mass at the height of the hips
        lag = np.full(len(points), (body.leg + body.ankle_height) / GRAVITY)
        com = pendulum_com(pressure, lag, rate)
    else:
        com = person_com - person_com[0] + pressure[0]

    ankle_floor = np.quantile(points[:, :, ANKLE, Z], 0.2)
    hip_height = scale * (points[:, :, HIP, Z].mean(axis=1) - ankle_floor) + body.ankle_height
    pelvis_height = _within_reach(hip_height, com, heading, ankles, body) + body.hip_drop
    copied = _smoothed(_copied(body, points, turns, soles, com, pelvis_height), _POSE_SMOOTHING)
    positions = copied if balance else _planted(body, copied, soles, com)
    for _ in range(_BALANCE_PASSES if balance else 0):
        positions = _planted(body, copied, soles, balanced_com(body, positions, pressure, rate))
    return RobotMotion(positions, soles, down, loads, strides)


def first_time_down(human: Human) -> float | None:
    """When the person first sits or lies on the floor, or is upside down, s."""
    heights = human.points[..., Z]
    rise = heights[:, :, HIP].mean(axis=1) - heights[:, :, ANKLE].min(axis=1)
    frames = np.flatnonzero(rise < _LEAST_STAND * human.leg)
    return float(frames[0] / human.rate) if len(frames) else None


def _smoothed(values: Floats, seconds: float, rate: float = RETARGET_RATE) -> Floats:
    return np.asarray(gaussian_filter1d(values, seconds * rate, axis=0, mode="nearest"))


def _pelvis_front(turns: Floats) -> Floats:
    """x and y of the way that the pelvis faces, by its left axis, which stays level in a bow."""
    return turns[:, PELVIS, [1, 0], 1] * [1, -1]


def _eased_clock(t: Floats) -> Floats:
    """max(t, 0) with its corner rounded: its slope rises as 3 u^2 - 2 u^3, from 0 to 1."""
    u = np.clip((t + _HALF_EASING) / (2 * _HALF_EASING), 0, 1)
    return np.asarray(2 * _HALF_EASING * (u**3 - u**4 / 2) + np.maximum(t - _HALF_EASING, 0))


def _resampled(human: Human) -> tuple[Floats, Floats]:
    """Points and turns at our rate, from rest and to rest, starting at the origin and facing +x."""
    t = np.arange(np.ceil((human.duration + 2 * _LEAD) * RETARGET_RATE) + 1) / RETARGET_RATE - _LEAD
    clock = (_eased_clock(t) - _eased_clock(t - human.duration)).clip(0, human.duration)

    def sampled(values: Floats) -> Floats:
        values = _smoothed(values, _POINT_SMOOTHING, human.rate)
        padded = np.concatenate([values, values[-1:]])
        lines = make_interp_spline(np.arange(len(padded)), padded, k=1)
        return np.asarray(lines(clock * human.rate))

    points = sampled(human.points)
    u, _, v = np.linalg.svd(sampled(human.turns))  # u v is the rotation nearest to each blend
    x, y = _pelvis_front(u @ v)[0]
    to_world = Rotation.from_euler("z", -np.arctan2(y, x)).as_matrix()
    return (points - points[0, :, ANKLE].mean(axis=0) * [1, 1, 0]) @ to_world.T, to_world @ u @ v


def _within_reach(
    hip_height: Floats, com: Floats, heading: Floats, ankles: Floats, body: Body
) -> Floats:
    """The hips' height, lowered so that both legs reach, with the hips beside the centre of mass.

    A hip can be sqrt(leg^2 - away^2) above an ankle that is `away` from it along the floor. Taking
    the least over a third of a second leaves room for the smoothing.
    """
    to_left_hip = body.half_width * _footfalls.leftward(heading)
    away = np.stack([com + to_left_hip, com - to_left_hip], axis=1) - ankles[..., XY]
    squared_rise = (_MOST_STRETCH * body.leg) ** 2 - (away**2).sum(axis=2)
    rise = np.sqrt(np.maximum(squared_rise, (_LEAST_RISE * body.leg) ** 2))
    hip_height = np.minimum(hip_height, (ankles[..., Z] + rise).min(axis=1))
    return _smoothed(minimum_filter1d(hip_height, RETARGET_RATE // 3), _HEIGHT_SMOOTHING)


def _copied(
    body: Body, points: Floats, turns: Floats, soles: Floats, com: Floats, pelvis_height: Floats
) -> Floats:
    """Each frame's pose that is most like the person's, found from the one before."""
    home, (lower, upper) = body.robot.per_joint["home"], body.bounds(_FIRST_MARGIN)
    bones = np.diff(points[:, :, SHOULDER : WRIST + 1], axis=2).reshape(len(points), 4, 3)
    bones /= np.linalg.norm(bones, axis=2, keepdims=True).clip(1e-9)
    upright = Rotation.from_matrix(body.parts["pelvis"].placement[:3, :3].T)
    position = np.r_[
        com[0], pelvis_height[0], upright.as_quat(scalar_first=True), home.clip(lower, upper)
    ]
    move_a_frame = np.minimum(body.robot.per_joint["velocity"], _JOINT_SPEED) / RETARGET_RATE
    move_a_frame[body.leg_joints()] = np.inf  # the feet must keep to their paths
    positions = []
    for frame in range(len(points)):
        goal = PoseGoal(
            soles=soles[frame],
            com=com[frame],
            com_weight=1e3,
            pelvis_height=pelvis_height[frame],
            turns=[
                (part, turns[frame, segment], weight)
                for part, (segment, weight) in _TURN_WEIGHTS.items()
                if part in body.parts
            ],
            limb_directions=bones[frame],
            posture=home,
            posture_weights=np.full(len(home), 0.002),
        )
        most_move, iterations = (move_a_frame, 2) if frame else (np.inf, 100)
        least = np.maximum(lower, position[JOINT_POSITIONS] - most_move)
        most = np.minimum(upper, position[JOINT_POSITIONS] + most_move)
        for _ in range(iterations):
            if body.improve(position, goal, least, most) < 2e-3:
                break
        positions.append(position.copy())
    return np.array(positions)


def _planted(body: Body, copied: Floats, soles: Floats, com: Floats) -> Floats:
    """The copied poses, with their legs put right for the feet and the centre of mass."""
    lower, upper = body.bounds(_LAST_MARGIN)
    posture_weights = np.where(body.leg_joints(), 0.3, 300)
    pelvis_turns = (
        Rotation.from_quat(copied[:, BASE_WXYZ], scalar_first=True).as_matrix()
        @ body.parts["pelvis"].placement[:3, :3]
    )
    positions, last_correction = copied.copy(), np.zeros(copied.shape[1])
    for frame, position in enumerate(positions):
        position += last_correction
        goal = PoseGoal(
            soles=soles[frame],
            com=com[frame],
            com_weight=1e5,
            pelvis_height=copied[frame, BASE_HEIGHT],
            turns=[("pelvis", pelvis_turns[frame], 30)],
            limb_directions=None,
            posture=copied[frame, JOINT_POSITIONS],
            posture_weights=posture_weights,
        )
        for _ in range(8):
            if body.improve(position, goal, lower, upper) < 3e-3:
                break
        last_correction = position - copied[frame]
    return positions
