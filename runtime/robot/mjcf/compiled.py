"""Small questions about a model that MuJoCo has compiled."""

from typing import Any

import mujoco
import numpy as np

from tickwire.runtime.robot.geometry import translation
from tickwire.runtime.signal_type import Floats


def placement_at(position: Floats, quaternion_wxyz: Floats) -> Floats:
    placement = translation(position)
    turn = np.zeros(9)
    mujoco.mju_quat2Mat(turn, quaternion_wxyz)
    placement[:3, :3] = turn.reshape(3, 3)
    return placement


def home_keyframe(model: Any) -> int | None:
    """The keyframe named `home`, or else the first."""
    if not model.nkey:
        return None
    return max(int(mujoco.mj_name2id(model, mujoco.mjtObj.mjOBJ_KEY, "home")), 0)


def body_name(model: Any, body: int) -> str:
    return str(model.body(body).name or _unused(model, mujoco.mjtObj.mjOBJ_BODY, f"body_{body}"))


def joint_name(model: Any, joint: int) -> str:
    kind = mujoco.mjtObj.mjOBJ_JOINT
    return str(model.joint(joint).name or _unused(model, kind, f"joint_{joint}"))


def _unused(model: Any, kind: Any, name: str) -> str:
    while mujoco.mj_name2id(model, kind, name) >= 0:
        name += "_"
    return name
