from tickwire.hardware._link import robot_keys
from tickwire.hardware._link.dds_keys import NEEDS, Network
from tickwire.hardware._link.plant import Counterpart, Plant
from tickwire.hardware._link.robot import RobotLink
from tickwire.hardware.ros2 import _keys
from tickwire.hardware.ros2._topics import SimulatedTopics, Topics
from tickwire.runtime.declare import Choice, Names, Output, Parameter, Text
from tickwire.runtime.errors import listing
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import wrench

_ROWS = {"torque": "tau", "position": "q", "velocity": "qd"}


class Ros2Robot(RobotLink):
    """A robot on ROS 2 topics: JointState in, and JointState or Float64MultiArray out.

    Its messages carry no gains, so `kp` and `kd` act only in the ramp of torque mode. ROS 2 has
    no watchdog of its own. It needs the extra `dds`.
    """

    parameters = {
        "states": Text("The topic of JointState. Default: /joint_states.", None),
        "commands": Text("The topic of commands. Default: /joint_commands.", None),
        "command_message": Choice(
            "Their type.", "JointState", of=("JointState", "Float64MultiArray")
        ),
        "command_order": Names(
            "For an array: the device's joints, as its controller lists them.", None
        ),
        "imu": Text("A topic of Imu.", None),
        "feet": Parameter("A mapping of names to topics of WrenchStamped.", None),
        "reads": Names("Which of the joints' and the Imu's outputs exist. Default: all.", None),
        "names": robot_keys.NAMES,
        **_keys.NETWORK,
        **robot_keys.PARAMETERS,
    }
    inputs = robot_keys.INPUTS
    outputs = {
        **robot_keys.OUTPUTS,
        **robot_keys.IMU_OUTPUTS,
        "<foot>_wrench": Output("For each of `feet`, along the sensor's axes."),
    }
    example = """
        robot: {type: ros2_robot, robot: arm, mode: velocity, reads: [q, qd], in: {qd_ref: wave.y}}
    """
    needs = NEEDS

    def setup(self, s: Setup) -> None:
        joints, names = robot_keys.joint_outputs(s), robot_keys.device_names(s)
        ports = joints | (robot_keys.IMU if s["imu"] else {})
        ports = ports if s["reads"] is None else _keys.chosen(ports, s["reads"])
        if "q" not in ports or (s["mode"] == "torque" and "qd" not in ports):
            raise s.error("'reads' needs q, and in torque mode qd too, for the limits", "reads")
        streams = [{port: kind for port, kind in ports.items() if port in joints}]
        reads = [_keys.topic_use(s["states"] or "/joint_states", "JointState", streams[0], names)]
        if imu := {port: kind for port, kind in ports.items() if port not in joints}:
            streams.append(imu)
            bare = {port.removeprefix("imu_"): kind for port, kind in imu.items()}
            reads.append(_keys.topic_use(s["imu"], "Imu", bare))
        for foot, topic in s["feet"].named("'feet'").items() if s["feet"] else ():
            streams.append({f"{foot}_wrench": wrench("local")})
            reads.append(_keys.topic_use(topic, "WrenchStamped", streams[-1]))
        self.sources = [list(stream) for stream in streams]
        self.topics = Topics(Network.of(s), reads)
        if s["mode"] != "none":
            self._add_commands(s, names)
        named = {
            f"{use.message} on {use.topic}": one for use, one in zip(reads, streams, strict=True)
        }
        if len(named) < len(reads):
            raise s.error("two feet have one topic", "feet")
        self.declare_robot(s, named, takes_gains=False, can_switch_off=False)

    def _add_commands(self, s: Setup, names: tuple[str, ...]) -> None:
        topics, order = self.topics, tuple(s["command_order"] or names)
        if s["command_message"] != "JointState" and s["command_order"] is None:
            raise s.error("an array has no names, so give 'command_order'", "command_message")
        if sorted(order) != sorted(names):
            raise s.error(f"'command_order' must list {listing(names)}", "command_order")
        topics.row, topics.order = _ROWS[s["mode"]], [names.index(name) for name in order]
        values = {topics.row: s["robot"].joint_type()}
        topic = s["commands"] or "/joint_commands"
        topics.writes = _keys.topic_use(topic, s["command_message"], values, order)
        topics.needs_reader = True

    def transport(self) -> Topics:
        return self.topics

    def counterpart(self, plant: Plant) -> Counterpart:
        return SimulatedTopics(self.topics, self.sources, plant)
