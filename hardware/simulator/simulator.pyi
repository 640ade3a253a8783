from tickwire.hardware.simulator._member import Member
from tickwire.hardware.simulator._world import World
from tickwire.runtime.engine.block import Block

class Simulator(Block):
    world: World
    member: Member
