import math

import numpy as np

from tickwire.blocks.filters._cascade import INPUTS, Cascade
from tickwire.runtime.declare import Number, Output
from tickwire.runtime.plan.setup import Setup


class Derivative(Cascade):
    """The backward difference (x[k] - x[k - 1]) / dt, which is zero in the first tick."""

    parameters = {"cutoff": Number("Smooth it as `low_pass` does, at this many Hz.", None, above=0)}
    inputs = INPUTS
    outputs = {"y": Output("The rate of change.")}
    example = "speed: {type: derivative, cutoff: 10, in: {x: wave.y}}"

    def setup(self, s: Setup) -> None:
        pole = math.exp(-2 * math.pi * s["cutoff"] * s.dt) if s["cutoff"] else 0.0
        gain = (1 - pole) / s.dt
        self.bind_sections(s, np.array([[[gain, -gain], [1, -pole]]]))
