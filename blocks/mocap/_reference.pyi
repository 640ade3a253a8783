from collections.abc import Sequence

from tickwire.runtime.engine.block import Block
from tickwire.runtime.plan.memory import Floats
from tickwire.runtime.plan.setup import Setup

class Reference(Block):
    def bind_table(self, s: Setup, table: Floats, rate: float, names: Sequence[str]) -> None: ...
