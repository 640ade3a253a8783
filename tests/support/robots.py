"""Robot files for tests, and the same robots in Pinocchio's Python API."""

import sysconfig
from pathlib import Path

import icub_models
import numpy as np
import pinocchio as pin

ICUB = icub_models.get_model_file("iCubGazeboV2_5")
EXAMPLES = Path(sysconfig.get_path("platlib"), "cmeel.prefix/share/example-robot-data/robots")


def link(name, mass=1.0, center="0.1 0.02 0", extra=""):
    return f"""<link name="{name}"><inertial><origin xyz="{center}"/><mass value="{mass}"/>
<inertia ixx="0.01" iyy="0.012" izz="0.014" ixy="0" ixz="0" iyz="0"/></inertial>{extra}</link>"""


def joint(name, parent, child, kind="revolute", axis="0 1 0", xyz="0.2 0 0", extra=""):
    limit = "" if kind == "continuous" else '<limit lower="-2" upper="2" effort="50" velocity="5"/>'
    return f"""<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>
<origin xyz="{xyz}"/><axis xyz="{axis}"/>{limit}{extra}</joint>"""


def urdf(*parts):
    return '<robot name="test">\n' + "\n".join(parts) + "\n</robot>\n"


class Reference:
    """Takes joints by name, one number each, and returns results in the order of `joints`."""

    def __init__(self, path, joints=None, floating=False):
        root = [pin.JointModelFreeFlyer()] if floating else []
        self.model = pin.buildModelFromUrdf(str(path), *root)
        if joints:
            names = self.model.names[1 + floating :]
            locked = [self.model.getJointId(name) for name in names if name not in joints]
            self.model = pin.buildReducedModel(self.model, locked, pin.neutral(self.model))
        self.data = self.model.createData()
        self.floating = floating
        self.joints = list(joints or self.model.names[1 + floating :])
        self._joints = [self.model.joints[self.model.getJointId(name)] for name in self.joints]
        self.columns = [*range(6 * floating), *(one.idx_v for one in self._joints)]

    def configuration(self, q, base=None):
        full = pin.neutral(self.model)
        if base is not None:
            full[:7] = base
        for one, value in zip(self._joints, q, strict=True):
            full[one.idx_q :][: one.nq] = value if one.nq == 1 else (np.cos(value), np.sin(value))
        return full

    def velocity(self, v):
        full = np.zeros(self.model.nv)
        full[self.columns] = v
        return full

    def frame(self, name):
        return self.model.getFrameId(name, pin.FrameType.BODY)

    def mass_matrix(self, q):
        upper = np.triu(pin.crba(self.model, self.data, q))
        return (upper + np.triu(upper, 1).T)[np.ix_(self.columns, self.columns)]

    def jacobian(self, q, frame, axes=pin.LOCAL_WORLD_ALIGNED):
        found = pin.computeFrameJacobian(self.model, self.data, q, self.frame(frame), axes)
        return found.reshape(6, -1)[:, self.columns]

    def bias(self, q, v, frame):
        pin.forwardKinematics(self.model, self.data, q, v, 0 * v)
        arguments = self.model, self.data, self.frame(frame), pin.LOCAL_WORLD_ALIGNED
        return pin.getFrameClassicalAcceleration(*arguments).vector


def random_state(rng, joints, floating):
    """Inputs for `robot_state` with a local base twist, and the base as Pinocchio writes it."""
    inputs = {"q": rng.uniform(-1, 1, joints), "qd": rng.uniform(-2, 2, joints)}
    if not floating:
        return inputs, None, inputs["qd"]
    turn = rng.normal(size=4)
    inputs |= {
        "base_position": rng.normal(size=3),
        "base_quaternion_xyzw": turn / np.linalg.norm(turn),
        "base_twist": rng.normal(size=6),
    }
    base = np.concatenate([inputs["base_position"], inputs["base_quaternion_xyzw"]])
    return inputs, base, np.concatenate([inputs["base_twist"], inputs["qd"]])


def state_block(inputs):
    return {"type": "robot_state", "robot": "it", "base_twist_frame": "local", "in": inputs}
