"""Placements (4x4) and inertias, for work done at load."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tickwire.runtime.signal_type import Floats


def translation(offset: ArrayLike) -> Floats:
    placement = np.eye(4)
    placement[:3, 3] = offset
    return placement


def rotation(axis: ArrayLike, angle: float) -> Floats:
    x, y, z = np.asarray(axis)
    cross = np.array([[0, -z, y, 0], [z, 0, -x, 0], [-y, x, 0, 0], [0, 0, 0, 0]], dtype=float)
    turned: Floats = np.eye(4) + math.sin(angle) * cross
    return turned + (1 - math.cos(angle)) * product(cross, cross)


def from_xyz_rpy(xyz: ArrayLike, rpy: list[float]) -> Floats:
    if not any(rpy):
        return translation(xyz)
    x, y, z = np.eye(3)
    return product(translation(xyz), rotation(z, rpy[2]), rotation(y, rpy[1]), rotation(x, rpy[0]))


def from_quaternion(w: float, x: float, y: float, z: float) -> Floats:
    """Of any length. SciPy would add half a second to the viewer's start."""
    sine = math.hypot(x, y, z)
    return rotation(np.divide([x, y, z], sine or 1), 2 * math.atan2(sine, w))


def product(first: Floats, *others: Floats) -> Floats:
    """A matrix product without BLAS, whose last bits depend on the processor."""
    for other in others:
        first = (first[:, :, None] * other[None, :, :]).sum(axis=1)
    return first


def inverse(placement: Floats) -> Floats:
    turned = np.eye(4)
    turned[:3, :3] = placement[:3, :3].T
    return product(turned, translation(-placement[:3, 3]))


@dataclass(frozen=True)
class Inertia:
    """A mass, its centre, and its inertia tensor about that centre."""

    mass: float = 0.0
    center: Floats = field(default_factory=lambda: np.zeros(3))
    tensor: Floats = field(default_factory=lambda: np.zeros((3, 3)))

    def moved(self, placement: Floats) -> Inertia:
        turn = placement[:3, :3]
        center = (turn * self.center).sum(axis=1) + placement[:3, 3]
        return Inertia(self.mass, center, product(turn, self.tensor, turn.T))

    def __add__(self, other: Inertia) -> Inertia:
        mass, tensor = self.mass + other.mass, self.tensor + other.tensor
        if not mass:
            return Inertia(0.0, self.center, tensor)
        gap = self.center - other.center
        spread = (gap * gap).sum() * np.eye(3) - np.outer(gap, gap)
        center = (self.mass * self.center + other.mass * other.center) / mass
        return Inertia(mass, center, tensor + self.mass * other.mass / mass * spread)

    def flaw(self) -> str | None:
        """Why no real body has this inertia, if none does."""
        least, middle, most = np.linalg.eigvalsh(self.tensor)
        tolerance = 1e-6 * abs(most)
        if self.mass < 0:
            return f"a negative mass, {self.mass:g} kg"
        if least < -tolerance:
            return f"a negative principal moment, {least:.3g}"
        if least + middle < most - tolerance:
            moments = f"{least:.3g} + {middle:.3g} < {most:.3g}"
            return f"principal moments that break the triangle inequality: {moments}"
        return None
