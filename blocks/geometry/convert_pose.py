from tickwire.blocks._formulas import Formulas
from tickwire.runtime.declare import Flag, Input, Output
from tickwire.runtime.engine.block import Block
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import ROTATION, matrix, xyz


class ConvertPose(Block):
    """Between a position with a rotation, and a 4x4 homogeneous matrix."""

    parameters = {"invert": Flag("Give the inverse pose.", False)}
    inputs = {
        "position": Input("Three numbers.", None),
        "rotation": Input("3x3.", None),
        "matrix": Input("4x4, in place of the other two.", None),
    }
    outputs = {"position": Output("m."), "rotation": Output("3x3."), "matrix": Output("4x4.")}
    example = "pose: {type: convert_pose, in: {position: wave.y, rotation: rot_z(30 deg)}}"

    def setup(self, s: Setup) -> None:
        if s.has("matrix"):
            formulas = Formulas(s, {"matrix": matrix(4, 4)})
            formulas.let("position", "matrix[0:3, 3]")
            formulas.let("rotation", "matrix[0:3, 0:3]")
        else:
            formulas = Formulas(s, {"position": xyz(), "rotation": ROTATION})
        if s["invert"]:
            formulas.let("rotation", "rotation.T")
            formulas.let("position", "-rotation @ position")
        formulas.write("position", "position", xyz("m"))
        formulas.write("rotation", "rotation", ROTATION)
        formulas.write("matrix", "vstack(hstack(rotation, position), [0, 0, 0, 1])")
        formulas.schedule()
