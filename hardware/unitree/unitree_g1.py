from tickwire.hardware._link import robot_keys
from tickwire.hardware._link.command import Mode
from tickwire.hardware._link.dds_keys import NEEDS, Network
from tickwire.hardware._link.plant import Counterpart, Plant
from tickwire.hardware._link.robot import RobotLink
from tickwire.hardware.ros2._keys import NETWORK
from tickwire.hardware.unitree._frames import MOTORS
from tickwire.hardware.unitree._low_level import LowLevel, SimulatedG1
from tickwire.runtime.declare import Flag, Number
from tickwire.runtime.errors import UnknownNameError
from tickwire.runtime.plan.setup import Setup


class UnitreeG1(RobotLink):
    """A Unitree G1 on rt/lowstate and rt/lowcmd, with ankles and waist as pitch and roll.

    Joints go by the names in Unitree's URDF. The inertial sensor is the pelvis's. Motors that
    the robot's model locks or lacks hold the pose that they had when it was armed. It needs the
    extra `dds`.
    """

    parameters = {
        **NETWORK,
        "names": robot_keys.NAMES,
        "other_kp": Number("The stiffness of the other motors.", 20.0, least=0),
        "other_kd": Number("Their damping.", 1.0, least=0),
        "check_states": Flag("Heed each state's CRC and tick, which some simulators omit.", True),
        **robot_keys.PARAMETERS,
    }
    inputs = robot_keys.INPUTS
    outputs = {**robot_keys.OUTPUTS, **robot_keys.IMU_OUTPUTS}
    example = """
        g1:
          type: unitree_g1
          robot: arm
          names: {pan: waist_yaw_joint, shoulder: waist_roll_joint, elbow: left_elbow_joint}
          mode: position
          kp: 40
          kd: 1
          in: {q_ref: wave.y}
    """
    needs = NEEDS

    def setup(self, s: Setup) -> None:
        names, commands = robot_keys.device_names(s), s["mode"] != "none"
        for name in names:
            if name not in MOTORS:
                raise UnknownNameError("joint", name, MOTORS, s.location("names"), "a G1")
        if commands:
            safe = robot_keys.safe_mode(s, takes_gains=True, can_switch_off=True)
            modes = {robot_keys.MODES[s["mode"]], safe}
            for key, users in (("kp", {Mode.POSITION}), ("kd", {Mode.POSITION, Mode.VELOCITY})):
                if modes & users and not robot_keys.per_joint(s, s[key], key, 0).all():
                    raise s.error(
                        f"a G1 has no gains of its own, so give every joint's '{key}'", key
                    )
        self.low_level = LowLevel(
            Network.of(s),
            s["robot"].joints,
            [MOTORS.index(name) for name in names],
            (s["other_kp"], s["other_kd"]),
            s["check_states"],
            commands,
        )
        ports = robot_keys.joint_outputs(s) | robot_keys.IMU
        self.declare_robot(s, {"state on rt/lowstate": ports}, takes_gains=True)

    def transport(self) -> LowLevel:
        return self.low_level

    def counterpart(self, plant: Plant) -> Counterpart:
        return SimulatedG1(self.low_level, plant)
