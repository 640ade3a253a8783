from tickwire.blocks.kinematics._rigid_body import RobotBlock
from tickwire.runtime.declare import Parameter

PARAMETERS: dict[str, Parameter]

class LeggedBlock(RobotBlock): ...
