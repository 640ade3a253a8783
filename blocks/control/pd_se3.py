from tickwire.blocks.control._pd import GAINS, OUTPUTS, Pd
from tickwire.runtime.declare import Input
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import twist, xyz


class PdSe3(Pd):
    """PD on a pose: `pd_r3` on the position, then `pd_so3` on the rotation, as six numbers."""

    inputs = {
        "position": Input("m, in the world."),
        "rotation": Input("3x3: from the frame's axes to the world's."),
        "twist": Input("Linear then angular velocity, along world axes."),
        "position_ref": Input("The desired position."),
        "rotation_ref": Input("The desired rotation."),
        "twist_ref": Input("The desired twist.", 0),
        "acceleration_ref": Input("Added to the result.", 0),
        **GAINS,
    }
    outputs = OUTPUTS
    example = """
        hand: {type: forward_kinematics, robot: arm, frame: tool0, in: {q: wave.y, qd: 0.1}}
        reach:
          type: pd_se3
          kp: [10, 10, 10, 6, 6, 6]
          in:
            position: hand.position
            rotation: hand.rotation
            twist: hand.twist
            position_ref: [0.4, 0, 0.3]
            rotation_ref: rot_y(90 deg)
    """

    def setup(self, s: Setup) -> None:
        self.bind_position(s, "position", xyz())
        self.bind_rotation(s)
        self.bind_law(s, "twist", "acceleration", twist("world", unit=""))
