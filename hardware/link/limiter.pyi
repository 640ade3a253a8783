from collections.abc import Mapping

from tickwire.runtime.engine.block import Step
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signals.memory import Region

class Limiter(Step):
    def __init__(
        self, s: Setup, sensed: Mapping[str, Region], *, takes_gains: bool, can_switch_off: bool
    ) -> None: ...
