from tickwire.blocks.control._pd import GAINS, OUTPUTS, Pd
from tickwire.runtime.declare import Input
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import xyz


class PdSo3(Pd):
    """PD on a rotation: y = acceleration_ref + kp log(R_ref R') + kd (velocity error).

    All vectors are along world axes. The error is right up to and including a half turn.
    """

    inputs = {
        "rotation": Input("R, 3x3: from the frame's axes to the world's."),
        "velocity": Input("Angular velocity, rad/s."),
        "rotation_ref": Input("R_ref, the desired rotation."),
        "velocity_ref": Input("The desired angular velocity.", 0),
        "acceleration_ref": Input("Added to the result.", 0),
        **GAINS,
    }
    outputs = OUTPUTS
    example = """
        hand: {type: forward_kinematics, robot: arm, frame: tool0, in: {q: wave.y}}
        level:
          type: pd_so3
          kp: 6
          in: {rotation: hand.rotation, velocity: 0, rotation_ref: eye(3)}
    """

    def setup(self, s: Setup) -> None:
        self.bind_rotation(s)
        self.bind_law(s, "velocity", "acceleration", xyz())
