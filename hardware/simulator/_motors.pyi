from tickwire.hardware.simulator._member import Member
from tickwire.hardware.simulator._physics import Part
from tickwire.hardware.simulator._world import World
from tickwire.runtime.plan.setup import Setup

class Motors(Part):
    def __init__(self, s: Setup, world: World, member: Member) -> None: ...
    def warnings(self) -> list[str]: ...
