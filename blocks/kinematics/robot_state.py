from tickwire.runtime.declare import Choice, Input, Output, Robot
from tickwire.runtime.engine.block import Block
from tickwire.runtime.expression.code import Code, Operand
from tickwire.runtime.expression.functions import FUNCTIONS
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import SignalType, quaternion, twist, vector, xyz


class RobotState(Block):
    """Bundle a robot's positions and velocities into the one wire that its blocks take.

    y is [base position, base quaternion wxyz, q, base twist along its own axes, qd], without
    the base if that is fixed. Its last part is the velocity that Jacobians multiply.
    """

    parameters = {
        "robot": Robot(),
        "base_twist_frame": Choice("The axes of `base_twist`.", "world", of=("world", "local")),
    }
    inputs = {
        "q": Input("Joint positions."),
        "qd": Input("Joint velocities."),
        "base_position": Input("A floating root link's origin, in the world.", None),
        "base_quaternion_wxyz": Input("Its orientation, with the scalar part first.", None),
        "base_quaternion_xyzw": Input("Or its orientation, with the scalar part last.", None),
        "base_twist": Input("The linear velocity of its origin, then its angular velocity.", None),
    }
    outputs = {"y": Output("The state.")}
    example = "state: {type: robot_state, robot: arm, in: {q: wave.y, qd: 0}}"

    def setup(self, s: Setup) -> None:
        robot, code = s["robot"], Code(s.memory, s.leaf.at)

        def read(port: str, kind: SignalType) -> Operand:
            return Operand(s.input(port, kind), vector(kind.size))

        positions = [read("q", robot.joint_type())] if robot.joints else []
        velocities = [read("qd", robot.joint_type())] if robot.joints else []
        if robot.floating:
            if s.has("base_quaternion_wxyz") and s.has("base_quaternion_xyzw"):
                raise s.error("wire one base quaternion, not both", "base_quaternion_xyzw")
            order = "xyzw" if s.has("base_quaternion_xyzw") else "wxyz"
            turn = read(f"base_quaternion_{order}", quaternion(order))
            wxyz = code.pick(turn, vector(4), [order.index(part) for part in "wxyz"])
            positions[:0] = read("base_position", xyz()), wxyz
            motion = read("base_twist", twist(s["base_twist_frame"]))
            if s["base_twist_frame"] == "world":
                rows = motion._replace(type=SignalType((2, 3)))
                motion = code.matmul(rows, FUNCTIONS["from_quaternion_wxyz"](code, wxyz))
            velocities.insert(0, motion)
        state = code.join(positions + velocities)
        code.assign(Operand.of(s.output("y", robot.state_type())), state, "y")
        s.stage(code.program(), s.requests, ["y"])
