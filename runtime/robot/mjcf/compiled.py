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
    keys = keyframes(model)
    return next((key for key in keys if model.key(key).name == "home"), keys[0] if keys else None)


def keyframes(model: Any) -> list[int]:
    """Without the blank ones that `<size nkey>` reserves."""
    return [
        index
        for index, key in enumerate(map(model.key, range(model.nkey)))
        if key.name or (key.qpos != model.qpos0).any() or key.qvel.any() or key.ctrl.any()
    ]


def body_name(model: Any, body: int) -> str:
    return str(model.body(body).name or _unused(model, mujoco.mjtObj.mjOBJ_BODY, f"body_{body}"))


def joint_name(model: Any, joint: int) -> str:
    kind = mujoco.mjtObj.mjOBJ_JOINT
    return str(model.joint(joint).name or _unused(model, kind, f"joint_{joint}"))


def _unused(model: Any, kind: Any, name: str) -> str:
    while mujoco.mj_name2id(model, kind, name) >= 0:
        name += "_"
    return name


def reference(model: Any, joint: int) -> float:
    """The joint's position in the posture that the file draws."""
    return float(model.qpos0[model.jnt_qposadr[joint]])


def is_disabled(model: Any, *features: str) -> bool:
    flags = [int(getattr(mujoco.mjtDisableBit, f"mjDSBL_{feature}")) for feature in features]
    return any(model.opt.disableflags & flag for flag in flags)


def active_equalities(model: Any) -> list[int]:
    if is_disabled(model, "CONSTRAINT", "EQUALITY"):
        return []
    return [int(equality) for equality in np.flatnonzero(model.eq_active0)]


def tendon_path(model: Any, tendon: int) -> range:
    return range(model.tendon_adr[tendon], model.tendon_adr[tendon] + model.tendon_num[tendon])


def tendon_bodies(model: Any, tendon: int) -> set[int]:
    owners = {"JOINT": model.jnt_bodyid, "SITE": model.site_bodyid}
    return {
        int(owners.get(kind, model.geom_bodyid)[model.wrap_objid[step]])
        for step in tendon_path(model, tendon)
        if (kind := kind_name(mujoco.mjtWrap, model.wrap_type[step])) not in ("PULLEY", "NONE")
    }


def constrained_bodies(model: Any, equality: int) -> set[int]:
    """Those that an equality acts on. Flexes' equalities count for none."""
    ends = [end for end in (model.eq_obj1id[equality], model.eq_obj2id[equality]) if end >= 0]
    match kind_name(mujoco.mjtEq, model.eq_type[equality]):
        case "JOINT":
            ends = model.jnt_bodyid[ends]
        case "TENDON":
            ends = [body for end in ends for body in tendon_bodies(model, end)]
        case "CONNECT" | "WELD":
            on_sites = model.eq_objtype[equality] == mujoco.mjtObj.mjOBJ_SITE
            ends = model.site_bodyid[ends] if on_sites else ends
        case _:
            ends = []
    return {int(body) for body in ends}


def driven_bodies(model: Any, actuator: int) -> set[int]:
    target = int(model.actuator_trnid[actuator, 0])
    match kind_name(mujoco.mjtTrn, model.actuator_trntype[actuator]):
        case "TENDON":
            return tendon_bodies(model, target)
        case "BODY":
            return {target}
        case "JOINT" | "JOINTINPARENT":
            return {int(model.jnt_bodyid[target])}
        case "SO3" if model.actuator_trnid[actuator, 1] < 0:  # on a ball joint, not between sites
            return {int(model.jnt_bodyid[target])}
    return {int(model.site_bodyid[target])}


def actuators(model: Any) -> range:
    return range(len(model.actuator_trntype))


def actuated_bodies(model: Any) -> set[int]:
    return {body for actuator in actuators(model) for body in driven_bodies(model, actuator)}


def kind_name(enumeration: Any, value: int) -> str:
    """`HINGE` for `mjJNT_HINGE`, and so on."""
    return str(enumeration(int(value)).name.partition("_")[2])
