from tickwire.runtime.declare import Input, Output
from tickwire.runtime.engine.block import Block
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import SignalType

GAINS: dict[str, Input]
OUTPUTS: dict[str, Output]

class Pd(Block):
    def bind_position(self, s: Setup, port: str, kind: SignalType) -> None: ...
    def bind_rotation(self, s: Setup) -> None: ...
    def bind_law(self, s: Setup, velocity: str, acceleration: str, kind: SignalType) -> None: ...
