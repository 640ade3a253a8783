from tickwire.blocks.contact._soles import PARAMETERS
from tickwire.blocks.kinematics._rigid_body import STATE_INPUTS
from tickwire.runtime.declare import Flag, Input, Number, Output, Setting
from tickwire.runtime.signal_type import twist, wrench

from tickwire.blocks.contact._soles cimport SoleBlock
from tickwire.runtime.engine.block cimport copy, fill
from tickwire.runtime.engine.linalg cimport (
    add_scaled, cholesky, dot, multiply, solve_lower, solve_lower_transposed,
)

cdef double SOFTNESS = 1e-12  # of the equalities, for a straight knee


cdef class ContactTorques(SoleBlock):
    """Joint torques for given contact wrenches, in closed form.

    It minimises weight |v' - acceleration|^2 + torque_weight |tau|^2, subject to
    M v' + h = S' tau + J' f, and to each sole having its given acceleration. With `penalty`, the
    soles' accelerations are costs instead. That is the default, at 1e4, when there are fewer
    joints than six for each sole.
    """

    parameters = {
        **PARAMETERS,
        "torque_weight": Number("On the torques.", 0.0, least=0),
        "penalty": Number("On the errors of the soles' accelerations.", None, above=0),
        "compensate_damping": Flag("Include the robot's joint damping in h.", True),
    }
    inputs = {
        **STATE_INPUTS,
        "acceleration": Input("v', as wanted."),
        "weight": Setting("On each element of v'; above zero.", 1),
        "<foot>_acceleration": Input("Of the sole's middle, along world axes."),
        "<foot>_wrench": Input("On the robot, at the middle of the sole and along its axes."),
    }
    outputs = {
        "tau": Output("Joint torques."),
        "acceleration": Output("v', the acceleration that they are expected to give."),
    }
    example = """
        motors:
          type: contact_torques
          robot: legged
          feet: {foot: {frame: tool0, size: [0.2, 0.1]}}
          in:
            state: floating.y
            acceleration: 0
            foot_acceleration: [wave.y, wave.y]
            foot_wrench: [0, 0, 30, wave.y]
    """

    cdef double torque_weight, penalty
    cdef Py_ssize_t equalities
    cdef double* wanted
    cdef double* weight
    cdef double* damping
    cdef double* mass
    cdef double* forces
    cdef double* hessian
    cdef double* rows
    cdef double* targets
    cdef double* gram
    cdef double* tau
    cdef double* acceleration

    def setup(self, s):
        robot, names = s["robot"], self.bind_soles(s, with_contact=False)
        kind, count = robot.generalized_type(), 6 + 6 * len(names)
        self.torque_weight = s["torque_weight"]
        self.penalty = s["penalty"] or (1e4 if count > self.freedoms else 0)
        self.equalities = 6 if self.penalty else count
        for i, name in enumerate(names):
            self.bind(&self.soles[i].given, s.input(f"{name}_acceleration", twist("world", "")))
            self.bind(&self.soles[i].result, s.input(f"{name}_wrench", wrench("local")))
        self.bind(&self.wanted, s.input("acceleration", kind))
        self.bind(&self.weight, s.input("weight", kind, spread=True))
        self.bind(&self.damping, s.constant(robot.total_damping() * s["compensate_damping"]))
        self.bind(&self.mass, s.scratch(self.freedoms**2))
        self.bind(&self.forces, s.scratch(self.freedoms))
        self.bind(&self.hessian, s.scratch(self.freedoms**2))
        self.bind(&self.rows, s.scratch(count * self.freedoms))
        self.bind(&self.targets, s.scratch(count))
        self.bind(&self.gram, s.scratch(count**2))
        self.bind(&self.tau, s.output("tau", robot.joint_type("N m")))
        self.bind(&self.acceleration, s.output("acceleration", kind))

    def explain(self, code):
        return "each 'weight' must be above zero, and the robot must have mass"

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, j, n = self.freedoms, m = self.equalities
        cdef double* x = self.acceleration
        self.refresh()
        self.gather()
        if not cholesky(self.hessian, n, 0):
            self.fail(1)
            return
        # With H = L L' and y = L' v', the answer is the nearest y that meets the equalities.
        solve_lower(self.hessian, x, n)
        for i in range(m):
            solve_lower(self.hessian, self.rows + i * n, n)
            self.targets[i] -= dot(self.rows + i * n, x, n)
            for j in range(i + 1):
                self.gram[i * m + j] = dot(self.rows + i * n, self.rows + j * n, n)
            self.gram[i * m + i] *= 1 + SOFTNESS
        if not cholesky(self.gram, m, 0):
            self.fail(1)
            return
        solve_lower(self.gram, self.targets, m)
        solve_lower_transposed(self.gram, self.targets, m)
        for i in range(m):
            add_scaled(x, self.rows + i * n, self.targets[i], n)
        solve_lower_transposed(self.hessian, x, n)
        multiply(self.tau, self.mass + 6 * n, x, n - 6, n, 1)
        add_scaled(self.tau, self.forces + 6, 1, n - 6)

    cdef void gather(self) noexcept nogil:
        """The equalities, the Hessian's lower half, and minus the gradient in `acceleration`."""
        cdef Py_ssize_t i, j, n = self.freedoms
        cdef double* rows
        self.bodies.mass_matrix(self.mass)
        self.bodies.bias_forces(self.forces)
        for i in range(6, n):
            self.forces[i] += self.damping[i - 6] * self.velocity[i]
        for i in range(self.sole_count):
            rows = self.rows + 6 * (i + 1) * n
            self.bodies.jacobian(&self.soles[i].frame, True, rows)
            for j in range(6):
                add_scaled(self.forces, rows + j * n, -self.soles[i].result[j], n)
            self.bodies.jacobian(&self.soles[i].frame, False, rows)
            self.bodies.bias(&self.soles[i].frame, False, self.targets + 6 * (i + 1))
            for j in range(6):
                self.targets[6 * i + 6 + j] = self.soles[i].given[j] - self.targets[6 * i + 6 + j]
        copy(self.rows, self.mass, 6 * n)
        for i in range(6):
            self.targets[i] = -self.forces[i]
        fill(self.hessian, 0, n * n)
        for i in range(n):
            self.hessian[i * n + i] = self.weight[i]
            self.acceleration[i] = self.weight[i] * self.wanted[i]
        for i in range(6, n if self.torque_weight else 0):
            self.add_cost(self.mass + i * n, -self.forces[i], self.torque_weight)
        for i in range(self.equalities, 6 + 6 * self.sole_count):
            self.add_cost(self.rows + i * n, self.targets[i], self.penalty)

    cdef void add_cost(self, const double* row, double target, double weight) noexcept nogil:
        cdef Py_ssize_t j, n = self.freedoms
        add_scaled(self.acceleration, row, weight * target, n)
        for j in range(n):
            if row[j] != 0:
                add_scaled(self.hessian + j * n, row, weight * row[j], j + 1)
