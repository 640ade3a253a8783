from tickwire.hardware.simulator._instruments import Reading
from tickwire.runtime.engine.block import Step
from tickwire.runtime.plan.setup import Setup

class Sensors(Step):
    def __init__(self, s: Setup, readings: dict[str, Reading]) -> None: ...
