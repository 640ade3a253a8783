from tickwire.blocks.control._pd import GAINS, OUTPUTS, Pd
from tickwire.runtime.declare import Input
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import xyz


class PdR3(Pd):
    """PD on a point: y = acceleration_ref + kp (position_ref - position) + kd (velocity error)."""

    inputs = {
        "position": Input("m, in the world."),
        "velocity": Input("m/s, along world axes."),
        "position_ref": Input("The desired position."),
        "velocity_ref": Input("The desired velocity.", 0),
        "acceleration_ref": Input("Added to the result.", 0),
        **GAINS,
    }
    outputs = OUTPUTS
    example = "pull: {type: pd_r3, kp: 5, in: {position: wave.y, velocity: 0, position_ref: 0}}"

    def setup(self, s: Setup) -> None:
        self.bind_position(s, "position", xyz())
        self.bind_law(s, "velocity", "acceleration", xyz())
