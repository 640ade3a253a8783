import numpy as np

from tickwire.blocks.estimation.legged import LEGGED_INPUTS, LEGGED_KEYS
from tickwire.runtime.declare import Input, Output
from tickwire.runtime.signal_type import wrench

from tickwire.blocks.estimation.legged cimport BASE_FREEDOMS, BASE_QUATERNION, LeggedBlock
from tickwire.blocks.kinematics.rigid_bodies cimport RigidBodyPass
from tickwire.runtime.engine.block cimport copy
from tickwire.runtime.engine.geometry cimport quaternion_from_rotation
from tickwire.runtime.engine.linalg cimport dot, multiply, solve

cdef double REGULARIZATION = 1e-9  # for the wrenches that no joint feels


cdef class ContactWrenches(LeggedBlock):
    """Estimate the ground's wrench on each foot from joint torques, with no force sensors.

    The robot obeys M a + h = S' (tau - damping qd) + J' f. The block takes the acceleration a and
    the base's velocity to be zero, so it suits slow motion. What is left is:

        J' f = b,  where b = h - S' (tau - damping qd)
        (J J' + 1e-9 I) f = J b

    The first line has an equation for each joint and six for the base. The second gives its
    least-squares solution, by Gaussian elimination. The small term picks the least f where the
    joints cannot feel some wrench, as along a straight leg. No foot is assumed to be on the ground
    or off it. Any other load, such as a push or dry friction in a joint, is blamed on the feet.

    f stacks each foot's force, N, and moment, N m, about the middle of its sole and along the
    sole's axes. J stacks the soles' Jacobians along those axes. M is the mass matrix. h holds the
    gravity and Coriolis forces, with the base turned as the inertial sensor says. S' puts joint
    torques in the joints' rows, and damping is the model's viscous friction, N m s/rad.

    First tick: as any other, since it has no state.

    Source: derived above. The tests compare it with MuJoCo's contact forces as a humanoid steps.
    """

    parameters = LEGGED_KEYS
    inputs = {**LEGGED_INPUTS, "tau": Input("The measured joint torques, N m or N.")}
    outputs = {
        "<foot>_wrench": Output(
            "The ground's force on the foot, N, and then its moment about the middle of the sole, "
            "N m, along the sole's axes."
        )
    }
    example = """
        ground:
          type: contact_wrenches
          robot: legged
          imu: tool0
          feet: {foot: {frame: tool0}}
          in: {q: wave.y, qd: 0, tau: wave.y, imu_quaternion_wxyz: [1, 0, 0, 0]}
    """

    cdef object wrench_pointers
    cdef double** wrenches
    cdef double* tau
    cdef double* damping
    cdef double* unexplained_forces  # b
    cdef double* jacobians  # J
    cdef double* normal_matrix
    cdef double* stacked_wrenches  # J b, which solving turns into f

    def setup(self, s):
        robot, names = s["robot"], self.bind_legs(s)
        self.bodies = RigidBodyPass(robot)
        rows = 6 * len(names)
        self.bind(&self.tau, s.input("tau", robot.joint_type()))
        damping = robot.per_joint["damping"] if s.as_release_1 else robot.total_damping()
        self.bind(&self.damping, s.constant(damping))
        self.bind(&self.unexplained_forces, s.scratch(self.freedoms))
        self.bind(&self.jacobians, s.scratch(rows * self.freedoms))
        self.bind(&self.normal_matrix, s.scratch(rows * rows))
        self.bind(&self.stacked_wrenches, s.scratch(rows))
        self.wrench_pointers = np.zeros(len(names), np.uint64)
        self.wrenches = <double**><size_t>self.wrench_pointers.ctypes.data
        for foot, name in enumerate(names):
            self.bind(&self.wrenches[foot], s.output(f"{name}_wrench", wrench("local")))

    cdef void output(self) noexcept nogil:
        cdef double base_rotation[9]
        cdef double imu_position[3]
        cdef double imu_rotation[9]
        cdef double* at_joints = self.unexplained_forces + BASE_FREEDOMS
        cdef Py_ssize_t joint, foot
        self.find_base_rotation(base_rotation, imu_position, imu_rotation)
        quaternion_from_rotation(self.position + BASE_QUATERNION, base_rotation)
        self.refresh()
        self.bodies.bias_forces(self.unexplained_forces)
        for joint in range(self.joint_count):
            at_joints[joint] += self.damping[joint] * self.qd[joint] - self.tau[joint]
        for foot in range(self.foot_count):
            self.bodies.jacobian(self.soles + foot, True, self.jacobians + 6 * foot * self.freedoms)
        self.solve_least_squares()
        for foot in range(self.foot_count):
            copy(self.wrenches[foot], self.stacked_wrenches + 6 * foot, 6)

    cdef inline void solve_least_squares(self) noexcept nogil:
        cdef Py_ssize_t i, j, width = self.freedoms, rows = 6 * self.foot_count
        for i in range(rows):
            for j in range(rows):
                self.normal_matrix[i * rows + j] = dot(
                    self.jacobians + i * width, self.jacobians + j * width, width
                )
            self.normal_matrix[i * rows + i] += REGULARIZATION
        multiply(self.stacked_wrenches, self.jacobians, self.unexplained_forces, rows, width, 1)
        solve(self.normal_matrix, self.stacked_wrenches, rows, 1)
