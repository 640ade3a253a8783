"""The keys and ports of `external`: those of a driver, less all that concerns a connection."""

from dataclasses import replace

from tickwire.hardware.link import robot_keys
from tickwire.runtime.declare import Flag, Integer, Names, Number, Output, Parameter, Text
from tickwire.runtime.files.nodes import NAME
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import SCALAR, SignalType, vector, wrench

COMMAND_UNITS = {"q": "rad", "qd": "rad/s", "tau": "N m", "kp": "N m/rad", "kd": "N m s/rad"}
_OF_A_DRIVER = ("robot", "mode", "kp", "kd", "on_limit", "response")
PARAMETERS: dict[str, Parameter] = {
    **{key: robot_keys.PARAMETERS[key] for key in _OF_A_DRIVER},
    "limits": replace(
        robot_keys.PARAMETERS["limits"],
        doc="The limits on the commands. They do not bound the sum of the motor law, which your "
        "program must clip.",
    ),
    "ramp": Number(
        "The time from the first tick in which the command moves from the measured state to the "
        "controller's, s.",
        0.0,
        least=0,
    ),
    "safe": replace(
        robot_keys.PARAMETERS["safe"],
        doc="The command that `Stepper.safe_command` gives. Default: `hold` in position mode, and "
        "otherwise `damp`. `hold` needs `kp`, and `damp` needs `kd`.",
    ),
    "max_jump": Parameter(
        "By output name or pattern: the most that a number may change from one tick to the next, "
        "in that output's unit. A larger change is a fault.",
        None,
    ),
    "imu": Flag("Whether the program gives the three `imu_` readings.", False),
    "feet": Names("The names of feet. For each, the program gives `<foot>_wrench`.", {}),
    "sensors": Parameter(
        "The other readings that the program gives, as a mapping of names to sizes.", None
    ),
    "prefix": Text(
        "The text that starts each name that the program uses, such as `left_`, in a graph with "
        "several robots.",
        None,
    ),
}
OUTPUTS = {
    **{port: robot_keys.OUTPUTS[port] for port in ("q", "qd", "tau", "command", "limited")},
    **robot_keys.IMU_OUTPUTS,
    "<foot>_wrench": Output(
        "The ground's force in N and then its torque in N m on that foot, about the middle of the "
        "sole and along the sole's axes."
    ),
    "<sensor>": Output("The reading of each of `sensors`, in the robot's own unit."),
    "command_q": Output("By joint: the position that the motor's spring pulls toward, rad or m."),
    "command_qd": Output("By joint: the velocity that the motor's damper seeks, rad/s or m/s."),
    "command_tau": Output("By joint: the torque that the motor adds to its feedback, N m or N."),
    "command_kp": Output("By joint: the stiffness of the motor's spring, N m/rad or N/m."),
    "command_kd": Output("By joint: the motor's damping gain, N m s/rad or N s/m."),
    "armed": Output("The driver's flag that commands are sent. It is 1 in every tick."),
    "age": Output("The driver's age of a sample, s. It is 0, since every tick has a new sample."),
    "stale": Output("The driver's flag for an old sample. It is 0 in every tick."),
}


def sensors(s: Setup) -> dict[str, SignalType]:
    """All that the program gives, by output."""
    found = robot_keys.joint_outputs(s) | (robot_keys.IMU if s["imu"] else {})
    found |= {f"{foot}_wrench": wrench("local") for foot in s["feet"]}
    for name, node in s["sensors"].named("'sensors'").items() if s["sensors"] else ():
        if name in found:
            raise s.error(f"two outputs would be named '{name}'", "sensors")
        size = Integer("", least=1).parse(node, f"the size of '{name}'")
        found[name] = vector(size) if size > 1 else SCALAR
    return found


def prefix(s: Setup) -> str:
    text = str(s["prefix"].value) if s["prefix"] else ""
    if not NAME.fullmatch(f"{text}q"):
        raise s.error("'prefix' must be the start of a name, such as left_", "prefix")
    return text


def require_gains(s: Setup) -> None:
    """With the gains at zero, a motor would ignore the position or velocity that it is sent."""
    gain = {"position": "kp", "velocity": "kd"}.get(s["mode"])
    if gain and not s[gain]:
        cause = f"in {s['mode']} mode a motor gives no torque without '{gain}'"
        raise s.error(f"{cause}; write '{gain}: 0' if your motors have gains of their own", "mode")
