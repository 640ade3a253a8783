"""MJCF files, read by MuJoCo's own compiler. Importing this imports MuJoCo, which is slow."""

from tickwire.runtime.robot.mjcf.compiled import home_keyframe, placement_at
from tickwire.runtime.robot.mjcf.conversion import mjcf_to_urdf
from tickwire.runtime.robot.mjcf.opening import mujoco_error, open_mjcf

__all__ = ["home_keyframe", "mjcf_to_urdf", "mujoco_error", "open_mjcf", "placement_at"]
