from tickwire.blocks.control._pd import GAINS, OUTPUTS, Pd
from tickwire.runtime.declare import Input
from tickwire.runtime.plan.setup import Setup


class PdJoint(Pd):
    """PD in joint space: y = qdd_ref + kp (q_ref - q) + kd (qd_ref - qd)."""

    inputs = {
        "q": Input("Joint positions."),
        "qd": Input("Joint velocities."),
        "q_ref": Input("Desired positions."),
        "qd_ref": Input("Desired velocities.", 0),
        "qdd_ref": Input("Added to the result.", 0),
        **GAINS,
    }
    outputs = OUTPUTS
    example = "posture: {type: pd_joint, kp: 25, in: {q: wave.y, qd: 0, q_ref: [0, 0.5, 1]}}"

    def setup(self, s: Setup) -> None:
        kind = s.type_of("q", "q_ref").computed()
        self.bind_position(s, "q", kind)
        self.bind_law(s, "qd", "qdd", kind)
