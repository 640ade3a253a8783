import numpy as np

from tickwire.blocks.filters._cascade import INPUTS, OUTPUTS, Cascade
from tickwire.runtime.declare import Array, Setting
from tickwire.runtime.plan.setup import Setup


class DiscreteFilter(Cascade):
    """Any difference equation: a0 y[k] + a1 y[k - 1] + ... = b0 x[k] + b1 x[k - 1] + ..."""

    parameters = {
        "numerator": Array("b0, b1, ...", shape=(None,)),
        "denominator": Array("a0, a1, ...", (1.0,), shape=(None,)),
    }
    inputs = INPUTS | {"initial": Setting("The x that it has settled on before the first tick.", 0)}
    outputs = OUTPUTS
    example = "mean: {type: discrete_filter, numerator: [0.25, 0.5, 0.25], in: {x: wave.y}}"

    def setup(self, s: Setup) -> None:
        b, a = s["numerator"], s["denominator"]
        if not a[0]:
            raise s.error("the first number of 'denominator' cannot be zero", "denominator")
        section = np.zeros((1, 2, max(len(b), len(a))))
        section[0, 0, : len(b)], section[0, 1, : len(a)] = b, a
        self.bind_sections(s, section / a[0])
