from collections.abc import Sequence

from tickwire.runtime.engine.block import Block
from tickwire.runtime.plan.handover import Handover
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import Floats, SignalType

class Piecewise(Block):
    def bind_pieces(
        self,
        s: Setup,
        knots: Floats,
        coefficients: Floats,
        kind: SignalType,
        *,
        outside: str,
        x_type: SignalType = ...,
        rates: tuple[str, ...] = ...,
    ) -> None: ...

class Path(Piecewise):
    def bind_path(
        self,
        s: Setup,
        knots: Floats,
        coefficients: Floats,
        kind: SignalType,
        *,
        outside: str,
        rates: tuple[str, ...],
        epoch: float = ...,
    ) -> None: ...
    def is_same_path(self, edit: Handover) -> bool: ...
    def carry_on(self, edit: Handover) -> None: ...

def straight_pieces(knots: Floats, values: Floats, interpolation: str) -> Floats: ...
def merged_pieces(
    knots: Floats, samples: Sequence[tuple[Floats, Floats]], interpolation: str
) -> Floats: ...
def checked_points(
    s: Setup, knots_key: str, values_key: str
) -> tuple[Floats, Floats, SignalType]: ...
