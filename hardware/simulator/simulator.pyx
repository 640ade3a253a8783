from tickwire.hardware.simulator._keys import INPUTS, OUTPUTS, PARAMETERS
from tickwire.runtime.signal_type import vector, wrench

from tickwire.hardware.simulator._physics cimport Physics
from tickwire.runtime.engine.block cimport Block, Step, copy, first_tick
from tickwire.runtime.engine.geometry cimport cross

cdef enum:  # the columns of `Member.placing`
    QPOS_INDEX, START_INDEX, MULTIPLIER, OFFSET


cdef class Simulator(Block):
    """Simulate a robot in MuJoCo, with its motors, contacts and sensors.

    Each motor's torque depends on its joint's `mode`, and is then limited to the joint's effort:

        torque:       motor = tau
        position:     motor = kp (q_ref - q) - kd qd
        velocity:     motor = kd (qd_ref - qd) + ki (the integral of qd_ref - qd)
        impedance:    motor = tau + servo_kp (q_ref - q) + servo_kd (qd_ref - qd)

    The integral stops growing where its term alone reaches the effort. Commands pass through
    `command_delay` and then `motor_lag` first. Before the limit, the torque becomes
    (1 + torque_error) motor + torque_offset.

    A tick is split into the fewest equal steps h that are no longer than `timestep`. In each step
    the motors act on the latest q and qd, as servos with a fast loop of their own would. For a
    robot from URDF, MuJoCo then integrates:

        M a = motor - damping qd - bias + J^T f + (the joint forces of push)
        v += h (M - h D)^-1 M a,    and then the positions advance by h v

    q is in rad, qd in rad/s and torques in N m; a sliding joint has m, m/s and N. v is the velocity
    of the base, if it floats, and of the joints, and a is the rate of v. M is the mass matrix with
    the armature, and bias holds the gravity and Coriolis forces. J^T f holds the forces of
    contacts, joint stops and dry friction. D is the derivative of the motor and damping forces by
    v: they are integrated implicitly, which keeps strong damping stable. Where servos have the
    default gains, MuJoCo's integrator `discrete` treats their stiffness implicitly too.

    A robot from MJCF keeps all the parts of its file. A `scene` that holds the robot runs as it is,
    with its own actuators, step and integrator.

    The outputs describe the start of a tick, and the commands act during that tick, so their effect
    shows in the next one. The flaws of the sensors apply to each output in this order:

        measured = true value[k - delay / dt] + bias + walk[k] + noise (a standard normal number)
        output[k] = measured, rounded to a multiple of resolution
        walk[k + 1] = walk[k] + drift sqrt(dt) (a standard normal number)

    Here k counts this block's ticks, and dt is the block's period in s.

    First tick: the robot is at rest in the posture `initial`, or as the input `start` or a keyframe
    places it. A floating robot with `feet` stands on them about the origin, with its soles facing
    +x, and nothing holds it up. A delayed output gives its first value until the delay has passed.
    Until a delayed command comes, a position servo holds its joint, and other motors are given
    zero. The walk starts at zero.

    Source: MuJoCo's documentation, chapter "Computation", on the `implicitfast` integrator. The
    tests compare the simulated robot with closed forms, with the controller's own rigid-body
    model, and with plain MuJoCo.
    """

    parameters = PARAMETERS
    inputs = INPUTS
    outputs = OUTPUTS
    example = """
        plant:
          type: simulator
          robot: arm
          mode: position
          noise: {qd: 0.01}
          delay: {q: 0.02}
          in: {q_ref: wave.y}
    """
    device = True
    at_once = {"*": ("base_position", "base_quaternion_wxyz", "imu_tilt", "mass_scale")}

    cdef readonly object world, member
    cdef Physics physics
    cdef Step motors, feet, sensors, mishaps
    cdef bint keeps_state
    cdef long last_load
    cdef double* push
    cdef double* push_wrench
    cdef const double* push_center
    cdef const double* push_point
    cdef double* start
    cdef const double[:, ::1] placing
    cdef double* positions
    cdef double* started

    def setup(self, s):
        # Only here, so that a replay or a run on a robot never loads MuJoCo.
        from tickwire.hardware.simulator._contacts import BareFeet, Mishaps
        from tickwire.hardware.simulator._motors import Motors
        from tickwire.hardware.simulator._sensors import Sensors
        from tickwire.hardware.simulator._world import world_of

        self.world = world = world_of(s)
        self.member = member = world.members[s.name]
        self.physics = s.shared(("physics", world), lambda: Physics(world))
        self.keeps_state = s.name == min(world.members)
        if self.keeps_state:
            self.physics.keep_state(s, world.initial_state)
        self.sensors, self.feet = Sensors(s, member.readings), BareFeet(world, member)
        self.mishaps, self.motors = Mishaps(s, world, member), Motors(s, world, member)
        self.physics.join(s.name, [self.motors, self.mishaps])
        self.bind(&self.push, s.input("push", wrench("world")))
        if site := member.instruments.push_site:
            data, body = world.data, world.model.site_bodyid[site.id]
            self.push_wrench = <double*><size_t>data.xfrc_applied[body].ctypes.data
            self.push_center = <double*><size_t>data.xipos[body].ctypes.data
            self.push_point = <double*><size_t>data.site_xpos[site.id].ctypes.data
        if s.has("start"):
            robot, self.placing = s["robot"], member.placing(world.model)
            self.positions = <double*><size_t>world.data.qpos.ctypes.data
            self.bind(&self.start, s.input("start", vector(len(robot.joints) + 7 * robot.floating)))
        self.bind(&self.started, s.state())

    def explain(self, code):
        return "the simulation diverged; lower the gains or 'timestep', or add armature"

    def warnings(self):
        parts = [self.motors, self.mishaps] + [self.physics] * self.keeps_state
        return self.member.settings.warnings + [text for one in parts for text in one.warnings()]

    cdef void output(self) noexcept nogil:
        # Whichever robot of a world comes first in a tick has seen the last load, and loads again.
        cdef bint is_first_robot = self.last_load == self.physics.loads
        cdef bint is_placed = first_tick(self.started) and self.start != NULL
        if is_first_robot:
            self.physics.load()
        self.last_load = self.physics.loads
        if is_placed:
            self.place_at_start()
        if is_first_robot or is_placed:
            self.physics.catch_up()
        self.feet.output()
        self.sensors.output()
        self.mishaps.output()

    cdef void place_at_start(self) noexcept nogil:
        cdef int i
        for i in range(self.placing.shape[0]):
            self.positions[<int>self.placing[i, QPOS_INDEX]] = (
                self.start[<int>self.placing[i, START_INDEX]] * self.placing[i, MULTIPLIER]
                + self.placing[i, OFFSET]
            )

    cdef void update(self) noexcept nogil:
        if self.push_wrench != NULL:
            self.apply_push()
        if not self.physics.advance(self.clock.time):
            self.fail(1)

    cdef void apply_push(self) noexcept nogil:
        """MuJoCo applies a wrench at a body's centre of mass, so the push is moved there."""
        cdef double arm[3]
        cdef double moment[3]
        cdef int i
        for i in range(3):
            arm[i] = self.push_point[i] - self.push_center[i]
        cross(moment, arm, self.push)
        copy(self.push_wrench, self.push, 3)
        for i in range(3):
            self.push_wrench[3 + i] = self.push[3 + i] + moment[i]
