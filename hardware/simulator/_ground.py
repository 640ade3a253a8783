"""The floor, or slopes and steps along x."""

from __future__ import annotations

import itertools
import math
from typing import Any, NamedTuple

import numpy as np

from tickwire.hardware.simulator import _elements as elements
from tickwire.runtime import limits
from tickwire.runtime.declare import Fields
from tickwire.runtime.errors import InputError
from tickwire.runtime.robot.geometry import product, rotation, translation
from tickwire.runtime.signal_type import Floats

_REACH = 2 * limits.TERRAIN_REACH  # m, in each direction


class Stretch(NamedTuple):
    """Straight ground from x = `start`, where it has `height`, up to the next stretch."""

    start: float
    height: float
    slope: float

    def height_at(self, x: float) -> float:
        return self.height + math.tan(self.slope) * (x - self.start)

    def surface(self, x: float, y: float = 0) -> Floats:
        return product(translation([x, y, self.height_at(x)]), rotation([0, 1, 0], -self.slope))


class Ground:
    """With no `changes`, it is the plane z = 0."""

    def __init__(self, changes: list[Fields]) -> None:
        self._stretches = [Stretch(-_REACH, 0.0, 0.0)]
        for change in changes:
            last = self._stretches[-1]
            slope = last.slope if change["slope"] is None else change["slope"]
            if change["at"] is None and change is changes[0] and not change["step"]:
                self._stretches = [last._replace(slope=slope)]
            elif change["at"] is None:
                raise InputError("this entry of 'terrain' needs 'at'", change.node.at)
            elif change["at"] <= last.start:
                cause = f"'at' must be beyond the entry before it, which is at {last.start:g} m"
                raise InputError(cause, change.node.at)
            else:
                height = last.height_at(change["at"]) + change["step"]
                self._stretches.append(Stretch(change["at"], height, slope))
        level = self._under(0).height_at(0)
        self._stretches = [one._replace(height=one.height - level) for one in self._stretches]
        self._depth = 1 + max((abs(change["step"]) for change in changes), default=0)

    def _under(self, x: float) -> Stretch:
        return [one for one in self._stretches if one.start <= max(x, -_REACH)][-1]

    def surface(self, x: float, y: float) -> Floats:
        """A frame on the ground, whose z axis is the ground's normal."""
        return self._under(x).surface(x, y)

    def surfaces(self, start: float, end: float) -> list[Floats]:
        """One for each stretch between two values of x."""
        later = [one for one in self._stretches if start < one.start < end]
        return [one.surface(start) for one in (self._under(start), *later)]

    def add_to(self, spec: Any, friction: float) -> list[Any]:
        """Returns the geoms."""
        if len(self._stretches) == 1:
            place = elements.pose(self.surface(0, 0))
            return [elements.add_shape(spec.worldbody, "plane", friction, size=[0, 0, 1], **place)]
        boxes = []
        for stretch, following in itertools.pairwise([*self._stretches, Stretch(_REACH, 0, 0)]):
            length = (following.start - stretch.start) / math.cos(stretch.slope)
            top = stretch.surface((stretch.start + following.start) / 2)
            place = elements.pose(product(top, translation([0, 0, -self._depth / 2])))
            size = np.array([length, 2 * _REACH, self._depth]) / 2
            boxes.append(elements.add_shape(spec.worldbody, "box", friction, size=size, **place))
        return boxes
