from tickwire.blocks.kinematics.rigid_bodies import STATE_INPUTS
from tickwire.runtime.declare import Output, Robot
from tickwire.runtime.signal_type import matrix

from tickwire.blocks.kinematics.rigid_bodies cimport RobotBlock


cdef class MassMatrix(RobotBlock):
    """Give the robot's mass matrix.

        y = M = sum over links of J' I J + diag(armature)

    So the kinetic energy is v' M v / 2, and M dv/dt + h is the generalised force on the robot,
    where h is from `bias_forces`.

    v is the robot's velocity: a floating base's twist along its own axes (m/s and rad/s), then the
    joint velocities (rad/s or m/s). For each link, along its own axes, J is its Jacobian and I its
    6 by 6 inertia. armature is the inertia of each joint's motor, as the joint feels it (kg m^2 or
    kg). A mimic joint adds its own to its leader's, times the square of its multiplier. A prime
    is a transpose.

    First tick: as any other, since it has no state.

    Source: the composite rigid body algorithm, as Pinocchio's `crba` documents it (after
    Featherstone, 2008, chapter 6). Our tests compare it with Pinocchio.
    """

    parameters = {"robot": Robot()}
    inputs = STATE_INPUTS
    outputs = {
        "y": Output(
            "The mass matrix, kg m^2, kg m or kg: a row and a column for each freedom, base first."
        ),
    }
    example = "inertia: {type: mass_matrix, robot: arm, in: {q: wave.y}}"

    cdef double* y

    def setup(self, s):
        self.bind_state(s, needs_velocity=False)
        self.bind(&self.y, s.output("y", matrix(self.freedoms, self.freedoms)))

    cdef void output(self) noexcept nogil:
        self.refresh()
        self.bodies.mass_matrix(self.y)
