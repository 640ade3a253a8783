from tickwire.blocks.kinematics._rigid_body import RobotBlock
from tickwire.runtime.signal_type import SignalType

CORNERS: SignalType

class SoleBlock(RobotBlock): ...
