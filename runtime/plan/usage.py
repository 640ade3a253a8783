"""Which of a block's outputs the rest of its graph reads."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.plan.wiring import value_of


def wired_outputs(s: Setup) -> dict[str, NDArray[np.bool_]]:
    """By port and element, whether any wire, gate, check or output of the graph names it.

    The answer is whole only once every block is set up, so ask for it in the block's `link`.
    """
    wires = s._shared.wiring._resolved.values()
    read = np.concatenate([np.zeros(0, np.int64), *(wire.slots for wire in wires)])
    return {port: np.isin(value_of(region, port).slots, read) for port, region in s.outputs.items()}
