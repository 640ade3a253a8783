import numpy as np

from tickwire.blocks.estimation.legged import FEET_KEY
from tickwire.blocks.mocap._body import FEET, JOINT_POSITIONS, Body
from tickwire.blocks.mocap._footfalls import HEADING
from tickwire.blocks.mocap._reference import (
    CONTACT_COLUMNS,
    FIRST_JOINT_COLUMN,
    POSE_SIZE,
    Reference,
)
from tickwire.blocks.mocap.motion import (
    MOTION_KEYS,
    ROBOT_MAPPING_KEY,
    MappingFile,
    load_motion,
    settings_digest,
)
from tickwire.blocks.mocap.retargeting import (
    MOST_MOTION_SECONDS,
    RETARGET_RATE,
    RobotMotion,
    first_time_down,
    retarget,
)
from tickwire.runtime.declare import Flag, Number, Output, Robot
from tickwire.runtime.errors import LimitError
from tickwire.runtime.log.tables import Columns
from tickwire.runtime.plan.handover import Handover
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signal_type import Floats, labelled, quaternion, xyz

_PARTS = ("base", *FEET)


class Retarget(Reference):
    """Turn a person's recorded motion into a two-legged robot's.

    docs/motion-capture.md shows how to use it.

    The whole motion is worked out at load, at 50 Hz, and a log keeps the result. The person's
    motion is smoothed over 0.02 s. It keeps its timing, but starts and ends at rest, which adds
    0.65 s at each end. Lengths are scaled by k, the robot's leg over the person's.

    Steps. A foot swings while its slower end is over 0.22 m/s or its lower end is 6 cm up, unless
    it travels under 6 cm and lifts under 4 cm. Swings that overlap share their time, so one foot
    is always down. A foot that is down is flat and still, and one that swings follows an eased
    line, plus the person's lift and detour. Strides shrink by the share `stride`, taken at its
    least within a second either way. Feet are kept 0.85 of the robot's stance apart.

        stride = min(1, top_speed / (k speed))
        footprint = the median, while the foot is down, of k ankle

    Loads. The person's trunk shares the weight between the soles as a lever does. A foot's share
    fades over the 0.4 s next to each of its swings. The two loads are then scaled to add up to 1.

        trunk = k (0.65 hips + 0.35 shoulders)
        lever = clip((trunk - right) . (left - right) / |left - right|^2, 0.1, 0.9)
        left_foot_load : right_foot_load = lever left_fade : (1 - lever) right_fade
        p = left_foot_load left + right_foot_load right

    Balance. With `balance`, c solves the balance of moments about p, at rest at both ends.
    Without it, c moves as `trunk` does.

        c - z c'' / (g + z'') = p + [L_y', -L_x'] / (m (g + z''))

    Poses. The hips are k times as high over the ankles as the person's, but low enough that no leg
    is stretched past 0.965 of its length. In each frame, damped Gauss-Newton steps minimise

        1e6 |sole positions|^2 + 1e5 |sole turns|^2 + 1e3 |c|^2 + 200 |pelvis height|^2
        + |pelvis turn|^2 + 3 |chest turn|^2 + 0.1 |head turn|^2
        + 0.3 |directions of upper arms and forearms|^2 + 0.002 |q - home|^2

    where each |...| is an error, m or rad. Joints stay 0.05 rad inside their limits, and those
    above the legs move at no more than 7 rad/s. The poses are smoothed over 0.04 s. A second fit
    then moves the legs and the pelvis until the soles and c hold again, within 0.01 rad of the
    limits. z and L depend on the poses, so the balance and that fit are done twice, and the
    balance holds only approximately.

    In a tick, the outputs come from a cubic B-spline whose control points are the frames. Each of
    its values is a weighted mean of four frames, so the limits hold between frames too.

    ankle is the person's, and hips and shoulders are the middles of the person's. speed is that of
    the middle of their ankles, m/s. left and right are the middles of the robot's soles, p is the
    centre of pressure, and c is the centre of mass. These points are x and y in the world, m. The
    world's origin is between the ankles in the first frame, and its x axis is the way that the
    person then faces. z is the height of the centre of mass, m. L is the angular momentum about
    it, along world axes, kg m^2/s. m is the robot's mass, kg, and g is 9.81 m/s^2.

    First tick: the motion starts from its beginning, where the robot stands in the person's first
    pose. That pose is not the robot's home.

    Source: the steps are our own, and the balance is Newton's and Euler's laws on a flat floor. The
    tests check the limits and the planted feet with Pinocchio, and track the result in MuJoCo.
    """

    parameters = {
        "robot": Robot(),
        "mapping": ROBOT_MAPPING_KEY,
        "feet": FEET_KEY,
        **MOTION_KEYS,
        "balance": Flag("Whether to move the pelvis so that the robot can stay up.", True),
        "top_speed": Number(
            "The fastest that the robot may travel, m/s. Strides are shortened to keep within it.",
            1e3,
            above=0,
        ),
    }
    outputs = {
        "q": Output("The reference's joint positions, rad."),
        "qd": Output("The reference's joint velocities, rad/s."),
        "qdd": Output("The reference's joint accelerations, rad/s^2."),
        "<part>_position": Output(
            "The position of a part, m, in the world. The parts are `base`, and the middles of the "
            "soles `left_foot` and `right_foot`."
        ),
        "<part>_quaternion_wxyz": Output(
            "The part's orientation as a quaternion, from its axes to the world's."
        ),
        "<part>_rotation": Output(
            "The part's orientation as a matrix, from its axes to the world's."
        ),
        "<part>_twist": Output(
            "The part's linear velocity, m/s, and angular velocity, rad/s, along world axes."
        ),
        "<part>_acceleration": Output(
            "The part's linear and angular acceleration, m/s^2 and rad/s^2, along world axes."
        ),
        "<foot>_contact": Output("For each corner of the sole: 1 while it is on the ground."),
        "<foot>_load": Output("The share of the robot's weight that the foot bears, from 0 to 1."),
        "done": Output("1 once the motion has ended, and 0 until then."),
    }
    example = """
        dance:
          type: retarget
          robot: humanoid
          mapping: tickwire://mappings/icub.yaml
          feet: {left_foot: {frame: l_sole}, right_foot: {frame: r_sole}}
          end: 1
    """

    def setup(self, s: Setup) -> None:
        robot = s["robot"]
        assert s.leaf.values is not None
        mapping = MappingFile.read(s["mapping"], s.leaf.at)
        self.human = human = load_motion(s.leaf.values, mapping, as_release_1=s.as_release_1)
        if human.duration > MOST_MOTION_SECONDS:
            cause = f"a motion has a limit of {MOST_MOTION_SECONDS:,} s; give 'start' and 'end'"
            raise LimitError(cause, s.location("motion"))
        body = Body.for_block(s)

        def table(_key: str) -> Floats:
            return _as_table(retarget(human, body, balance=s["balance"], top_speed=s["top_speed"]))

        width = FIRST_JOINT_COLUMN + len(robot.joints)
        stored = s.precomputed(table, settings_digest(s)).reshape(-1, width + 1)
        self._frames, self._least_stride = stored[:, :width], stored[:, width].min()
        self._joints = robot.joint_type("rad")
        self.bind_table(s, self._frames, RETARGET_RATE, _PARTS)

    def carry_on(self, edit: Handover) -> None:
        if not np.array_equal(edit.old._frames, self._frames):
            (ticks,) = edit.after.states
            edit.refuse_unless_zero(ticks, "the motion has begun, and the robot would jump")

    def warnings(self) -> list[str]:
        found = list(self.human.warnings)
        if (down := first_time_down(self.human)) is not None:
            found.append(
                f"at {down:.3g} s into the motion the person is not on their feet, which the robot "
                "cannot copy; choose another part with 'start' and 'end'"
            )
        if (share := self._least_stride) < 0.95:
            found.append(f"for 'top_speed', strides are shortened to as little as {share:.0%}")
        return found

    def columns(self) -> Columns:
        found = {"q": (self._joints, self._frames[:, FIRST_JOINT_COLUMN:])}
        for i, part in enumerate(_PARTS):
            pose = self._frames[:, POSE_SIZE * i : POSE_SIZE * (i + 1)]
            found[f"{part}_position"] = xyz("m"), pose[:, :3]
            found[f"{part}_quaternion_wxyz"] = quaternion("wxyz"), pose[:, 3:]
        return found | {"contact": (labelled(FEET), self._frames[:, CONTACT_COLUMNS])}


def _as_table(motion: RobotMotion) -> Floats:
    """The columns that `Reference` plays, and then the share of the stride."""
    half_heading, no_tilt = motion.soles[..., HEADING:] / 2, np.zeros((len(motion.soles), 2, 2))
    sole_poses = np.dstack(
        [motion.soles[..., :HEADING], np.cos(half_heading), no_tilt, np.sin(half_heading)]
    )
    return np.hstack(
        [
            motion.positions[:, :POSE_SIZE],
            sole_poses.reshape(-1, 2 * POSE_SIZE),
            motion.down,
            motion.load_shares,
            motion.positions[:, JOINT_POSITIONS],
            motion.stride_shares[:, None],
        ]
    )
