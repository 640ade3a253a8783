"""The keys and ports of the simulator block."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

from tickwire.runtime import limits
from tickwire.runtime.declare import (
    Array,
    Choice,
    Context,
    Flag,
    Input,
    Integer,
    Number,
    Output,
    Parameter,
    Record,
    Robot,
    Schema,
    Table,
    Text,
)
from tickwire.runtime.errors import LimitError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.robot.variations import VARIATIONS


@dataclass(frozen=True)
class _ChoiceByJoint(Choice):
    """The block gets one word, or the node of a mapping whose words are all valid."""

    summary: ClassVar[str] = "word, or mapping by joint"

    def parse(self, node: Node, what: str, context: Context | None = None) -> Any:
        if not isinstance(node.value, dict):
            return super().parse(node, what)
        for entry in node.value.values():
            super().parse(entry, what)
        return node

    def schema(self) -> Schema:
        word = super().schema()
        return {"anyOf": [word, {"type": "object", "additionalProperties": word}]}


@dataclass(frozen=True)
class _Changes(Record):
    summary: ClassVar[str] = "list of mappings"

    def parse(self, node: Node, what: str, context: Context | None = None) -> Any:
        if len(items := node.items(what)) > limits.TERRAIN_CHANGES:
            cause = f"{what} has more than the limit of {limits.TERRAIN_CHANGES:,} entries"
            raise LimitError(cause, node.at)
        return [Record.parse(self, item, f"an entry of {what}") for item in items]

    def schema(self) -> Schema:
        return {"type": "array", "items": super().schema()}


_MOTORS: dict[str, Parameter] = {
    "mode": _ChoiceByJoint(
        "Which command each joint follows: `tau` in torque mode, `q_ref` in position mode, "
        "`qd_ref` in velocity mode, or all three with `servo_kp` and `servo_kd` in impedance "
        "mode. In the mode `actuators`, the joint is left to the actuators of its MJCF file, "
        "which follow `ctrl`. A passive joint has no motor.",
        "torque",
        of=("torque", "position", "velocity", "impedance", "actuators", "passive"),
    ),
    "kp": Parameter(
        "The stiffness of the position servos, in N m/rad, by joint. Default: 100 where `kd` is "
        "given. Otherwise, that of the MJCF file's servo, or else enough to hold the robot.",
        None,
    ),
    "kd": Parameter(
        "The damping of the position and velocity servos, in N m s/rad, by joint. Default: 10 "
        "where `kp` is given. Otherwise, that of the MJCF file's servo, or else to suit the robot.",
        None,
    ),
    "ki": Parameter(
        "The integral gain of the velocity servos, in N m/rad, by joint. Default: enough to hold "
        "the robot, or 0 where `kd` is given.",
        None,
    ),
    "interpolate": Flag(
        "Whether the motors ramp to each new command over one tick, in any mode but impedance. "
        "Stiff position servos need this, or force sensors read the ripple of the steps.",
        False,
    ),
}
_START: dict[str, Parameter] = {
    "initial": Parameter(
        "The starting posture, in rad or m, by joint. Default: that of `keyframe` if it is given, "
        "or else the robot's home. A scene that holds the robot has its own posture, unless the "
        "robot is given a `home`.",
        None,
    ),
    "keyframe": Text(
        "The name of the keyframe to start from, in the robot's MJCF file or in the scene.", None
    ),
    "base_position": Array(
        "The position of the base at the start, in m in the world. With only x and y, a floating "
        "robot stands on the ground there. Default: a fixed base is at the origin, and a floating "
        "robot stands about the origin, or is where its MJCF file puts it.",
        None,
        shape=(None,),
    ),
    "base_quaternion_wxyz": Array(
        "The orientation of the base at the start, in the world, as a quaternion with w first. "
        "Default: flat soles are level with the ground and face +x.",
        None,
        shape=(4,),
    ),
}
_SENSORS: dict[str, Parameter] = {
    "feet": Table(
        "The feet, which sense the force of the ground, by name. A foot with neither `size` nor "
        "`radius` keeps the robot's own collision shapes, as does any foot in a scene that holds "
        "the robot.",
        {},
        fields={
            "frame": Text(
                "The robot's frame that carries the foot. For a flat sole, its z axis points up "
                "into the robot."
            ),
            "size": Array(
                "The length and the width of a flat sole, in m along the frame's x and y.",
                None,
                shape=(2,),
                above=0,
            ),
            "radius": Number("The radius of a round foot, in m.", None, above=0),
            "center": Array(
                "The middle of the sole or of the ball, in m in the foot's frame.",
                (0, 0, 0),
                shape=(3,),
            ),
        },
    ),
    "frames": Parameter(
        "More frames whose pose and twist are outputs, as a mapping from a name of your choice "
        "to a frame of the robot.",
        None,
    ),
    "force_sensors": Parameter(
        "Force and torque sensors, as a mapping from a name of your choice to a frame of the "
        "robot. Each sits between the frame's link and that link's parent.",
        None,
    ),
    "imu": Text("The robot's frame that carries an inertial sensor.", None),
    "push_frame": Text(
        "The robot's frame at whose origin `push` acts. Default: the root link.", None
    ),
    "impact_above": Number(
        "The speed of approach above which a contact is reported as an impact, in m/s.",
        0.5,
        least=0,
    ),
}
_FLAWS: dict[str, Parameter] = {
    "noise": Parameter(
        "The standard deviation of Gaussian noise on outputs, in each output's unit, by the "
        "output's name or a pattern.",
        None,
    ),
    "delay": Parameter(
        "The delay of outputs, in s, by the output's name or a pattern. Each delay must be a "
        "whole number of ticks.",
        None,
    ),
    "bias": Parameter(
        "A constant error of outputs, in each output's unit, by the output's name or a pattern.",
        None,
    ),
    "drift": Parameter(
        "A random walk in the bias of outputs, as its standard deviation after one second, by "
        "the output's name or a pattern.",
        None,
    ),
    "resolution": Parameter(
        "The step to which outputs are rounded, as by an encoder, in each output's unit, by the "
        "output's name or a pattern.",
        None,
    ),
    "imu_tilt": Array(
        "How the inertial sensor is turned on its frame: roll, pitch and yaw, in rad.",
        (0.0, 0.0, 0.0),
        shape=(3,),
    ),
    "seed": Integer("The seed of the random noise and drift.", 0, least=0, most=2**53),
    "command_delay": Parameter(
        "How late each command reaches its motor, in s, by joint. Each delay must be a whole "
        "number of physics steps.",
        None,
    ),
    "motor_lag": Parameter(
        "The time constant of a first-order lag on each motor's command, in s, by joint.", None
    ),
    "torque_error": Parameter(
        "The share by which each motor's torque is too large, by joint: -0.1 gives 90%.", None
    ),
    "torque_offset": Parameter(
        "A torque that each motor adds to what it is asked for, in N m, by joint.", None
    ),
    "backlash": Parameter(
        "The whole play between each motor and its link, in rad or m, by joint. The outputs `q` "
        "and `qd` are the motor's. The joint needs armature.",
        None,
    ),
    "mass_scale": Number(
        "A factor on all the simulated robot's masses and inertias, but not the model's.",
        1.0,
        above=0,
    ),
    "payloads": replace(
        VARIATIONS["payloads"],
        doc="Point masses to add to the simulated robot, but not to the model, by name.",
    ),
    "armature": Parameter(
        "The simulated rotor inertia, in kg m^2, by joint. Default: the robot's own.", None
    ),
    "damping": Parameter(
        "The simulated viscous friction, in N m s/rad, by joint. Default: the robot's own.", None
    ),
    "friction": Parameter(
        "The simulated dry friction, in N m, by joint. Default: the robot's own.", None
    ),
    "joint_stops": Flag("Whether joints stop at their position limits.", True),
}
_WORLD: dict[str, Parameter] = {
    "scene": Text(
        "The path of an MJCF file with the world. If it has the robot's joints, it holds the "
        "robot already, and runs as it is. Otherwise the robot is added to it.",
        None,
    ),
    "joint_names": Parameter(
        "The scene's names for the robot's joints, where they differ: a mapping from the "
        "model's names to the scene's, or a text such as `left_*`, where * is the model's name.",
        None,
    ),
    "locked": Parameter(
        "Joints to hold still that the scene's robot has, and that the model lacks or locks, as a "
        "mapping from the scene's names or patterns to positions in rad or m.",
        None,
    ),
    "world": Text(
        "A name of your choice. Simulators that give the same name share one world, in which "
        "their robots touch each other and the same objects.",
        None,
    ),
    "floor": Flag(
        "Whether a floor is added at z = 0. Default: true for a floating robot with no scene, "
        "unless its own MJCF file has a floor.",
        None,
    ),
    "terrain": _Changes(
        "Slopes and steps, in place of the level floor: a list of changes of the ground, in "
        "order along x. The ground is at z = 0 where x = 0.",
        None,
        fields={
            "at": Number(
                "The x at which the ground changes, in m. Only the first entry may leave it out, "
                "to give a slope with no beginning.",
                None,
                least=-limits.TERRAIN_REACH,
                most=limits.TERRAIN_REACH,
            ),
            "step": Number("The height of a step up, in m. A step down is negative.", 0.0),
            "slope": Number(
                "The angle at which the ground rises from here on, in rad. Default: as before.",
                None,
                least=-1.0,
                most=1.0,
            ),
        },
    ),
    "collisions": Flag(
        "Whether the robot's collision shapes touch the world, as its soles do. Default: true "
        "for a robot from MJCF, with a scene, terrain or a shared world, and for a floating robot "
        "that has no other feet to stand on.",
        None,
    ),
    "self_collisions": Flag(
        "Whether the robot's collision shapes also stop one another, when they touch the world. "
        "Default: a robot from MJCF follows its file's rules. One from URDF touches itself in a "
        "shared world, and otherwise passes through itself, which the run reports.",
        None,
    ),
    "ground_friction": Number(
        "The friction coefficient of the floor and of the robot's shapes. Shapes from an MJCF "
        "file keep their own friction unless this key is given.",
        1.0,
        least=0,
    ),
    "link_friction": Parameter(
        "The friction coefficient with which some links touch anything, by the link's name or a "
        "pattern. Default: as in the robot's file, or else `ground_friction`.",
        None,
    ),
    "timestep": Number(
        "The longest step that the physics may take, in s. An MJCF file that runs as it is keeps "
        "its own step unless this key is given.",
        0.001,
        above=0,
    ),
}
PARAMETERS: dict[str, Parameter] = {
    "robot": Robot(),
    **_MOTORS,
    **_START,
    **_SENSORS,
    **_WORLD,
    **_FLAWS,
}
INPUTS = {
    "tau": Input(
        "The commanded torques, in N m, of the joints in torque and impedance mode.", direct=False
    ),
    "q_ref": Input(
        "The commanded positions, in rad or m, of the joints in position and impedance mode.",
        direct=False,
    ),
    "qd_ref": Input(
        "The commanded velocities, in rad/s or m/s, of the joints in velocity and impedance mode.",
        direct=False,
    ),
    "servo_kp": Input(
        "The stiffness of each joint's servo, in N m/rad, in impedance mode.", direct=False
    ),
    "servo_kd": Input(
        "The damping of each joint's servo, in N m s/rad, in impedance mode.", direct=False
    ),
    "ctrl": Input(
        "MuJoCo's controls of the MJCF file's actuators that no other input commands, by the "
        "actuator's name, in the file's own units.",
        None,
        direct=False,
    ),
    "start": Input(
        "The starting pose, which is read in the first tick: the joint positions. For a "
        "floating robot, the base's position and its quaternion wxyz in the world come first.",
        None,
    ),
    "push": Input(
        "An outside force in N and then a torque in N m, along world axes, which act at the "
        "origin of `push_frame`.",
        0,
        direct=False,
    ),
}
_FRAMES = (
    "The frames are `base` if the robot floats or is placed, each of `feet` and `frames`, and "
    "each free object of the world"
)
OUTPUTS = {
    "q": Output("The joint positions, in rad or m."),
    "qd": Output("The joint velocities, in rad/s or m/s."),
    "tau": Output("The torques that the motors give under the last tick's command, in N m."),
    "com": Output("The position of the robot's centre of mass, in m in the world."),
    "com_velocity": Output("The velocity of the robot's centre of mass, in m/s along world axes."),
    "<frame>_position": Output(f"The position of a frame's origin, in m in the world. {_FRAMES}."),
    "<frame>_quaternion_wxyz": Output(
        f"The orientation of a frame in the world, as a quaternion with w first. {_FRAMES}, and "
        "also `imu` if it is given."
    ),
    "<frame>_twist": Output(
        "The velocity of a frame's origin in m/s and then its angular velocity in rad/s, along "
        f"world axes. {_FRAMES}."
    ),
    "<foot>_wrench": Output(
        "A force in N and then a torque in N m, along a frame's own axes. For one of `feet`, it "
        "is what the ground puts on the foot, at its `center`. For one of `force_sensors`, it is "
        "what the links beyond the sensor put on it, their weight included, at the frame's origin."
    ),
    "imu_gyroscope": Output(
        "The angular velocity of the inertial sensor, in rad/s along the sensor's axes. It "
        "needs the key `imu`."
    ),
    "imu_accelerometer": Output(
        "The acceleration of the inertial sensor less gravity, in m/s^2 along the sensor's "
        "axes, so at rest it points up. It needs the key `imu`."
    ),
    "scene_<sensor>": Output(
        "The reading of each named sensor in the file `scene`, or in the robot's MJCF file."
    ),
    "impact": Output(
        "The greatest speed at which the robot moved into a contact during the last tick, in m/s."
    ),
    "speed_share": Output(
        "The greatest speed of any joint during the last tick, as a share of its speed limit."
    ),
    "self_contact": Output("1 if the robot touched itself during the last tick, and otherwise 0."),
}
