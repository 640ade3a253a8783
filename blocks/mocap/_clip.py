"""A motion-capture file as it stands: a skeleton, in the file's own axes and unit."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial.transform import Rotation

from tickwire.runtime.errors import InputError, LimitError, Location
from tickwire.runtime.signal_type import Floats

MOST_JOINTS, MOST_POSES = 1000, 3_000_000  # poses are frames times joints
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)


@dataclass
class Clip:
    """`positions` and `rotations` are in the world, by frame and joint. A parent comes before its
    children. `rest` is the skeleton's own pose, and `unit` is in metres, where the file says.
    """

    at: Location
    names: list[str]
    parents: list[int]
    rate: float
    positions: Floats
    rotations: Floats
    rest: tuple[Floats, Floats]
    orders: set[str]
    unit: float | None = None
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def from_local(
        cls,
        at: Location,
        names: list[str],
        parents: list[int],
        rate: float,
        offsets: Floats,
        turns: Floats,
        orders: set[str],
    ) -> Clip:
        """Forward kinematics, in place: p = p_parent + R_parent offset, and R = R_parent turn.

        Row 0 of `offsets` and `turns` is the rest pose, and the frames follow.
        """
        for joint, parent in enumerate(parents):
            if parent >= 0:
                moved = (turns[:, parent] @ offsets[:, joint, :, None])[..., 0]
                offsets[:, joint] = offsets[:, parent] + moved
                turns[:, joint] = turns[:, parent] @ turns[:, joint]
        return cls(at, names, parents, rate, offsets[1:], turns[1:], (offsets[0], turns[0]), orders)

    def children(self, joint: int) -> list[int]:
        return [child for child, parent in enumerate(self.parents) if parent == joint]

    def common_ancestor(self, first: int, second: int) -> int:
        """A parent comes before its children, so the later joint is never the ancestor."""
        while first != second:
            first, second = min(first, second), self.parents[max(first, second)]
        return int(first)

    def path(self, start: int, end: int) -> list[int]:
        """The joints from `start` to `end`, with both of those."""
        rising, falling = [start], [end]
        while rising[-1] != falling[-1]:
            later = rising if rising[-1] > falling[-1] else falling
            later.append(self.parents[later[-1]])
        return rising + falling[-2::-1]


def directions(vectors: Floats) -> Floats:
    """Unit vectors along the last axis. A vector of zeros stays so."""
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-30))


def require_few(joints: int, frames: int, at: Location) -> None:
    if joints > MOST_JOINTS or joints * frames > MOST_POSES:
        cause = (
            f"a motion has a limit of {MOST_JOINTS:,} joints, and {MOST_POSES:,} over all frames"
        )
        raise LimitError(cause, at)


def numbers(words: list[str], count: int | None, what: str, at: Location) -> list[float]:
    """Some exporters write the decimal comma of their machine."""
    if count is not None and len(words) != count:
        raise InputError(f"{what} needs {count} numbers, but has {len(words)}", at)
    try:
        values = list(map(float, words))
    except ValueError:
        values = [float(w.replace(",", ".")) if _NUMBER.fullmatch(w) else math.nan for w in words]
    if not math.hypot(*values) < 1e9:
        wrong = next((w for w, v in zip(words, values, strict=True) if not abs(v) < 1e7), words[0])
        raise InputError(f"{what} holds '{wrong[:40]}', which is not a usable number", at)
    return values


def turned(axes: str, angles: Floats) -> Floats:
    """The product, from left to right, of turns about `axes` by the columns of `angles`."""
    result = np.tile(np.eye(3), (len(angles), 1, 1))
    for axis, column in zip(axes.lower(), angles.T, strict=True):
        result = result @ Rotation.from_euler(axis, column[:, None]).as_matrix()
    return result
