"""The numbers that describe each joint in use: the file's, and the user's changes to them."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from tickwire.runtime.declare import Array, Fields, Number
from tickwire.runtime.errors import InputError, listing
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.robot.model import Drive
from tickwire.runtime.robot.urdf import Joint
from tickwire.runtime.signal_type import Floats
from tickwire.runtime.signals.selection import by_label

PER_JOINT = {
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
_LEAST_SHARE = 0.1  # a follower's limits that leave less of its leader's range are a slip
_ROUNDING = 1e-3  # of a limit: files give coupled joints' limits to a few digits


class PerJoint:
    """`values` has an array for each key of `PER_JOINT`, and `soft` two rows: lower and upper.

    Release 1 took a range of 0 to 0 at its word, and ignored the limits of mimic joints.
    """

    def __init__(
        self,
        joints: list[Joint],
        followers: list[tuple[Joint, Drive]],
        options: Fields,
        *,
        as_release_1: bool,
    ) -> None:
        self._joints, self._options = joints, options
        self._given = {key: self._read(key) for key in PER_JOINT}
        self.notices: list[str] = []
        self.values = {
            key: np.array([getattr(joint, key) for joint in joints], float)
            for key in PER_JOINT
            if key != "home"
        }
        if not as_release_1:
            self._open_empty_ranges()
            for follower, drive in followers:
                self._keep_within(follower, drive)
        for key in self.values:
            self.values[key] = self._changed(key, self.values[key])
        lower, upper = self.values["lower"], self.values["upper"]
        homes = [_resting_place(*one) for one in zip(joints, lower, upper, strict=True)]
        self.values["home"] = self._changed("home", np.array(homes, float))
        self._check_ranges()
        self.soft = self._soft_limits()

    def _read(self, key: str) -> Floats:
        """NaN where the user gives no number."""
        given, names = np.full(len(self._joints), np.nan), [joint.name for joint in self._joints]
        if node := self._options[key]:
            override_per_joint(given, names, node, f"'{key}'", -np.inf if key in _SIGNED else 0)
        return given

    def _changed(self, key: str, values: Floats) -> Floats:
        return np.where(np.isnan(self._given[key]), values, self._given[key])

    def _is_given(self, index: int, *keys: str) -> bool:
        return any(not math.isnan(self._given[key][index]) for key in keys)

    def _open_empty_ranges(self) -> None:
        """CAD exporters write lower = upper = 0 for limits that nobody filled in."""
        empty = []
        for index, joint in enumerate(self._joints):
            if joint.lower == joint.upper == 0 and not self._is_given(index, "lower", "upper"):
                self.values["lower"][index], self.values["upper"][index] = -np.inf, np.inf
                empty.append(joint)
        if empty:
            names = listing((f"'{joint.name}'" for joint in empty), 6)
            self.notices.append(
                f"{empty[0].at}: a range of 0 to 0 is read as NO LIMITS, for {names}; give the "
                "robot 'lower' and 'upper', or 'locked' to hold a joint still"
            )

    def _keep_within(self, follower: Joint, drive: Drive) -> None:
        """A leader goes only as far and as fast as its follower can."""
        index, multiplier, offset = drive
        if not multiplier:
            return
        leader, values, changes = self._joints[index].name, self.values, []
        speed = follower.velocity / abs(multiplier)
        if speed < (1 - _ROUNDING) * values["velocity"][index]:
            values["velocity"][index] = speed
            changes += [f"a speed of {speed:.4g}"] * (not self._is_given(index, "velocity"))
        own = values["lower"][index], values["upper"][index]
        ends = sorted((end - offset) / multiplier for end in (follower.lower, follower.upper))
        lower, upper = max(own[0], ends[0]), min(own[1], ends[1])
        span = own[1] - own[0] if math.isfinite(own[1] - own[0]) else 0.0
        is_tighter = lower > own[0] + _ROUNDING * span or upper < own[1] - _ROUNDING * span
        is_replaced = self._is_given(index, "lower") and self._is_given(index, "upper")
        if is_tighter and not is_replaced and not follower.lower == follower.upper == 0:
            if upper - lower > _LEAST_SHARE * span:
                values["lower"][index], values["upper"][index] = lower, upper
                changes.append(f"a range of {lower:.4g} to {upper:.4g}")
            else:
                self.notices.append(
                    f"{follower.at}: the limits of mimic joint '{follower.name}' are ignored, "
                    f"since they would leave '{leader}' next to no range"
                )
        if changes:
            self.notices.append(
                f"{follower.at}: mimic joint '{follower.name}' limits '{leader}' to "
                + " and ".join(changes)
            )

    def _check_ranges(self) -> None:
        options, columns = self._options, (self.values[key] for key in _SIGNED)
        for joint, home, lower, upper in zip(self._joints, *columns, strict=True):
            if lower > upper:
                cause = f"'{joint.name}' has its lower limit above its upper"
                raise InputError(cause, options.node.at)
            if not lower <= home <= upper:
                self.notices.append(
                    f"{(options['home'] or options.node).at}: the home of '{joint.name}', "
                    f"{home:.4g}, is outside its limits, {lower:.4g} to {upper:.4g}"
                )

    def _soft_limits(self) -> Floats:
        """The limits, narrowed to the soft limits wherever those leave a range.

        A limit that the user has widened beyond the file's stays as the user gave it.
        """
        rows = np.array([self.values["lower"], self.values["upper"]])
        for index, joint in enumerate(self._joints):
            lower, upper = rows[:, index]
            if not self._given["lower"][index] < joint.lower:
                lower = max(lower, joint.soft_range[0])
            if not self._given["upper"][index] > joint.upper:
                upper = min(upper, joint.soft_range[1])
            if lower < upper:
                rows[:, index] = lower, upper
        return rows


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
