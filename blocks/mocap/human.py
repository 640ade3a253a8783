"""A person's motion in one convention, whatever file it came from: metres, and Z up."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from tickwire.runtime.signal_type import Floats

SIDES = ("left", "right")
NAMED_POINTS = ("shoulder", "elbow", "wrist", "hip", "knee", "ankle")  # by a skeleton's scheme
POINTS = (*NAMED_POINTS, "toe")
SHOULDER, ELBOW, WRIST, HIP, KNEE, ANKLE, TOE = range(len(POINTS))
TRUNK_SEGMENTS = ("pelvis", "chest", "head")
PELVIS, CHEST, HEAD = range(len(TRUNK_SEGMENTS))
UP_AXES = ("x", "y", "z", "-x", "-y", "-z")
USUAL_LEG = 0.82  # m, from hip to ankle


@dataclass
class Human:
    """`points` go by frame, side and `POINTS`; `turns` by frame and `TRUNK_SEGMENTS`.

    A segment's turn is the identity for a person who stands upright and faces +x. `findings` say
    how the file was read, and `warnings` are the guesses that its user should check.
    """

    rate: float
    points: Floats
    turns: Floats
    findings: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def duration(self) -> float:
        return (len(self.points) - 1) / self.rate

    @property
    def leg(self) -> float:
        return leg_length(self.points)


def leg_length(points: Floats) -> float:
    """Thigh plus shin: the median over all frames and both sides."""
    bones = np.diff(points[:, :, HIP : ANKLE + 1], axis=2)
    return float(np.median(np.linalg.norm(bones, axis=3).sum(axis=2)))
