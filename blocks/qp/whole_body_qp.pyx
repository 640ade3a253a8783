from tickwire.blocks.kinematics._rigid_body import STATE_INPUTS, require_moving_mass
from tickwire.blocks.qp import _tasks
from tickwire.blocks.qp._problem import OUTPUTS, PARAMETERS
from tickwire.runtime.declare import Flag, Input, Number, Output, Robot, Setting
from tickwire.runtime.signal_type import SCALAR, matrix, wrench

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.math cimport INFINITY

from tickwire.blocks.kinematics._rigid_body cimport Frame, RobotBlock
from tickwire.blocks.qp._problem cimport Problem
from tickwire.runtime.engine.block cimport copy, fill, first_tick
from tickwire.runtime.engine.linalg cimport add_scaled, multiply, solve


cdef enum Kind:  # in the order of _tasks.KINDS
    COM, POSITION, ORIENTATION, POSE, JOINTS, CUSTOM, TORQUE

cdef struct Task:
    Kind kind
    Frame frame
    int size, first_row  # of the constraints, or -1 for a task that is weighted
    double* target
    double* weight
    double* jacobian
    double* bias
    double* maps
    double* residual

cdef struct Contact:
    Frame frame
    int size, first_row
    double* rows
    double* lower
    double* upper
    double* active
    double* max_force
    double* wrench


cdef class WholeBodyQp(RobotBlock):
    """Joint torques that best meet weighted tasks, within contact and torque limits.

    It minimises the sum over tasks of weight |achieved - target|^2, subject to
    M v' + h = S' tau + J' f and, for each active contact, a friction pyramid, a centre of
    pressure inside the sole, a limit on torsion and a least normal force. A contact only
    allows force: give its frame a task too, to keep it still. Targets are along world axes.
    """

    parameters = {
        "robot": Robot(),
        "tasks": _tasks.TASKS,
        "contacts": _tasks.CONTACTS,
        "compensate_damping": Flag("Include the robot's joint damping in h.", True),
        "regularization": Number(
            "A weight on joint accelerations and wrenches that makes the answer unique.",
            1e-10,
            least=0,
        ),
        **PARAMETERS,
    }
    inputs = {
        **STATE_INPUTS,
        "torque_limit": Setting("By joint. Default: the robot's effort limits.", None),
        "torque_rate": Setting("By joint: the most that a torque changes in a second.", INFINITY),
        "<task>": Input("The task's target acceleration. For kind torque, it defaults to 0."),
        "<task>_weight": Input("Takes the place of the task's `weight`.", None),
        "<task>_jacobian": Input("For kind custom: achieved = jacobian v' + bias."),
        "<task>_bias": Input("For kind custom.", 0),
        "<contact>_active": Input("Zero while the contact may not push.", 1),
        "<contact>_max_force": Input(
            "The greatest normal force, which overrules `min_force`. Ramp it down to let go.",
            INFINITY,
        ),
    }
    outputs = {
        "tau": Output("Joint torques."),
        "acceleration": Output("v', the acceleration that they are expected to give."),
        "<task>_residual": Output("Achieved minus target."),
        "<contact>_wrench": Output("On the robot, at the middle of the sole and along its axes."),
        **OUTPUTS,
    }
    example = """
        torques:
          type: whole_body_qp
          robot: arm
          torque_limit: 8
          tasks:
            reach: {kind: position, frame: tool0}
            rest: {kind: joints, weight: 1e-3}
          contacts:
            touch: {frame: tool0, size: [0.02, 0.02], min_force: 1}
          in: {q: wave.y, qd: 0, reach: wave.y, rest: 0, touch_active: pulse.y}
    """

    # The unknowns are the joint accelerations and the contact wrenches. Everything else is an
    # affine map of them: a row of `width` numbers, whose last is the constant.
    cdef Problem problem
    cdef Task* tasks
    cdef Contact* contacts
    cdef int task_count, contact_count, base, joints, unknowns, width
    cdef double regularization, dt
    cdef double* damping
    cdef double* torque_limit
    cdef double* torque_rate
    cdef double* started
    cdef double* mass
    cdef double* jacobian
    cdef double* forces
    cdef double* base_maps
    cdef double* solution
    cdef double* last_tau
    cdef double* tau
    cdef double* acceleration

    def setup(self, s):
        robot = s["robot"]
        require_moving_mass(s)
        if not s["tasks"]:
            raise s.error("it needs at least one task", "tasks")
        self.bind_state(s, needs_velocity=True)
        self.task_count, self.contact_count = len(s["tasks"]), len(s["contacts"])
        self.joints, self.base = len(robot.joints), 6 * robot.floating
        self.unknowns = self.joints + 6 * self.contact_count
        self.width = self.unknowns + 1
        self.regularization = s["regularization"]
        self.bind(&self.tau, s.output("tau", robot.joint_type("N m")))
        self.bind(&self.acceleration, s.output("acceleration", robot.generalized_type()))
        effort = robot.per_joint["effort"]
        self.bind(&self.torque_limit, s.input("torque_limit", robot.joint_type(), default=effort))
        self.bind(&self.torque_rate, s.input("torque_rate", robot.joint_type()))
        if s.has("torque_rate"):
            self.dt = s.dt
            self.bind(&self.started, s.state())
        self.bind(&self.damping, s.constant(robot.total_damping() * s["compensate_damping"]))
        self.bind(&self.mass, s.scratch(self.freedoms ** 2))
        self.bind(&self.jacobian, s.scratch(6 * self.freedoms))
        self.bind(&self.forces, s.scratch(self.freedoms * self.width))
        self.bind(&self.base_maps, s.scratch(6 * self.width))
        self.bind(&self.solution, s.scratch(self.width))
        self.bind(&self.last_tau, s.state(self.joints))
        self.tasks = <Task*>PyMem_Calloc(self.task_count, sizeof(Task))
        self.contacts = <Contact*>PyMem_Calloc(self.contact_count, sizeof(Contact))
        if self.tasks == NULL or self.contacts == NULL:
            raise MemoryError
        names = [f"{joint}_torque" for joint in robot.joints]
        for i, (name, contact) in enumerate(sorted(s["contacts"].items())):
            self.add_contact(s, &self.contacts[i], name, contact, names)
        for i, (name, task) in enumerate(sorted(s["tasks"].items())):
            self.add_task(s, &self.tasks[i], name, task, names)
        self.problem = Problem(s, self.unknowns, names)

    def __dealloc__(self):
        PyMem_Free(self.tasks)
        PyMem_Free(self.contacts)

    cdef add_contact(self, s, Contact* contact, name, keys, list names):
        cone = _tasks.cone(name, keys)
        contact.frame = self.find_sole(s, keys)
        contact.size, contact.first_row = len(cone.names), len(names)
        names += cone.names
        self.bind(&contact.rows, s.constant(cone.rows))
        self.bind(&contact.lower, s.constant(cone.lower))
        self.bind(&contact.upper, s.constant(cone.upper))
        self.bind(&contact.active, s.input(f"{name}_active", SCALAR))
        self.bind(&contact.max_force, s.input(f"{name}_max_force", SCALAR))
        self.bind(&contact.wrench, s.output(f"{name}_wrench", wrench("local")))

    cdef add_task(self, s, Task* task, name, keys, list names):
        endings = "_weight", "_jacobian", "_bias", "_active", "_max_force"
        if name in self.inputs or name.endswith(endings):
            raise s.error(f"a task named '{name}' would clash with another input", "tasks")
        kind = _tasks.task_type(s, name, keys)
        weight = _tasks.task_weight(name, keys, kind)
        task.kind = _tasks.KINDS.index(keys["kind"])
        task.size, task.first_row = kind.size, len(names) if keys["hard"] else -1
        if keys["hard"]:
            names += [element.replace(".", "_") for element in kind.element_names(name)]
        if keys["frame"]:
            task.frame = self.find_frame(s, keys["frame"])
        if task.kind == CUSTOM:
            rows = matrix(kind.size, self.freedoms)
            self.bind(&task.jacobian, s.input(f"{name}_jacobian", rows))
            self.bind(&task.bias, s.input(f"{name}_bias", kind))
        self.bind(&task.target, s.input(name, kind, default=0 if task.kind == TORQUE else None))
        self.bind(&task.weight, s.input(f"{name}_weight", kind, spread=True, default=weight))
        self.bind(&task.maps, s.scratch(kind.size * self.width))
        self.bind(&task.residual, s.output(f"{name}_residual", kind))

    def explain(self, code):
        return self.problem.explain()

    def warnings(self):
        return self.problem.warnings()

    cdef void output(self) noexcept nogil:
        cdef int i, n = self.unknowns
        self.refresh()
        self.map_forces()
        fill(self.problem.hessian, 0, n * n)
        fill(self.problem.gradient, 0, n)
        for i in range(n):
            self.problem.hessian[i * n + i] = self.regularization
        self.constrain_torques()
        for i in range(self.contact_count):
            self.constrain_contact(i)
        for i in range(self.task_count):
            self.map_task(self.tasks + i)
            self.pursue(self.tasks + i)
        if self.problem.solve(self):
            copy(self.solution, self.problem.x, n)
            self.solution[n] = 1
            multiply(self.last_tau, self.torque_map(0), self.solution, self.joints, self.width, 1)
        else:
            fill(self.solution, 0, self.width)
            if not self.problem.holds:
                fill(self.last_tau, 0, self.joints)
        self.report()

    cdef inline double* torque_map(self, int joint) noexcept nogil:
        return self.forces + (self.base + joint) * self.width

    cdef void map_forces(self) noexcept nogil:
        """The base has no motor, so its six equations give its acceleration. The rest give tau."""
        cdef int c, i, j, size = self.freedoms, width = self.width, base = self.base
        cdef double base_mass[36]
        cdef double* row
        self.bodies.mass_matrix(self.mass)
        self.bodies.bias_forces(self.jacobian)
        fill(self.forces, 0, size * width)
        for i in range(size):
            copy(self.forces + i * width, self.mass + i * size + base, self.joints)
            self.forces[i * width + self.unknowns] = self.jacobian[i]
        for i in range(self.joints):
            self.torque_map(i)[self.unknowns] += self.damping[i] * self.velocity[base + i]
        for c in range(self.contact_count):
            if self.contacts[c].active[0] != 0:
                self.bodies.jacobian(&self.contacts[c].frame, True, self.jacobian)
                for i in range(size):
                    for j in range(6):
                        self.forces[i * width + self.joints + 6 * c + j] = (
                            -self.jacobian[j * size + i]
                        )
        if not base:
            return
        for i in range(6):
            copy(base_mass + 6 * i, self.mass + i * size, 6)
        for i in range(6 * width):
            self.base_maps[i] = -self.forces[i]
        solve(base_mass, self.base_maps, 6, width)
        for i in range(self.joints):
            row = self.mass + (base + i) * size
            self.add_base_maps(self.torque_map(i), row)

    cdef inline void add_base_maps(self, double* to, const double* shares) noexcept nogil:
        cdef int j, width = self.width
        cdef const double* maps = self.base_maps
        for j in range(width if self.base else 0):
            to[j] += (
                shares[0] * maps[j] + shares[1] * maps[width + j]
                + shares[2] * maps[2 * width + j] + shares[3] * maps[3 * width + j]
                + shares[4] * maps[4 * width + j] + shares[5] * maps[5 * width + j]
            )

    cdef void map_task(self, Task* task) noexcept nogil:
        """Make each row of `maps` the residual of one element."""
        cdef double frame_bias[6]
        cdef double* jacobian = self.jacobian
        cdef double* bias = frame_bias
        cdef double* row
        cdef int i
        if task.kind == COM:
            self.bodies.com_jacobian(jacobian)
            self.bodies.com_bias(bias)
        elif task.kind == CUSTOM:
            jacobian, bias = task.jacobian, task.bias
        elif task.kind <= POSE:
            self.bodies.jacobian(&task.frame, False, jacobian)
            self.bodies.bias(&task.frame, False, bias)
            if task.kind == ORIENTATION:
                jacobian, bias = jacobian + 3 * self.freedoms, bias + 3
        fill(task.maps, 0, task.size * self.width)
        for i in range(task.size):
            row = task.maps + i * self.width
            if task.kind == JOINTS:
                row[i] = 1
            elif task.kind == TORQUE:
                copy(row, self.torque_map(i), self.width)
            else:
                copy(row, jacobian + i * self.freedoms + self.base, self.joints)
                row[self.unknowns] = bias[i]
                self.add_base_maps(row, jacobian + i * self.freedoms)
            row[self.unknowns] -= task.target[i]

    cdef void pursue(self, Task* task) noexcept nogil:
        cdef int i, j, n = self.unknowns
        cdef double* row
        cdef double* gradient = self.problem.gradient
        cdef double slack, weighted
        for i in range(task.size):
            row = task.maps + i * self.width
            if task.first_row >= 0:
                slack = INFINITY if task.weight[i] == 0 else 0
                self.constrain(task.first_row + i, row, -slack, slack)
                continue
            for j in range(n):
                weighted = task.weight[i] * row[j]
                if weighted != 0:
                    add_scaled(self.problem.hessian + j * n, row, weighted, j + 1)
                    gradient[j] += weighted * row[n]

    cdef void constrain(self, int i, const double* row, double lower, double upper) noexcept nogil:
        copy(self.problem.rows + i * self.unknowns, row, self.unknowns)
        self.problem.lower[i] = lower - row[self.unknowns]
        self.problem.upper[i] = upper - row[self.unknowns]

    cdef void constrain_torques(self) noexcept nogil:
        """A limit that has just been lowered overrules the rate."""
        cdef bint has_rate = self.started != NULL and not first_tick(self.started)
        cdef double most, reach
        cdef int i
        for i in range(self.joints):
            most = self.torque_limit[i]
            reach = self.torque_rate[i] * self.dt if has_rate else INFINITY
            self.constrain(
                i,
                self.torque_map(i),
                max(min(self.last_tau[i] - reach, most), -most),
                min(max(self.last_tau[i] + reach, -most), most),
            )

    cdef void constrain_contact(self, int c) noexcept nogil:
        """An idle contact keeps its unknowns, which then act on nothing and come out zero."""
        cdef Contact* contact = self.contacts + c
        cdef int i, n = self.unknowns, column = self.joints + 6 * c
        cdef bint active = contact.active[0] != 0
        fill(self.problem.rows + contact.first_row * n, 0, contact.size * n)
        for i in range(contact.size):
            copy(self.problem.rows + (contact.first_row + i) * n + column, contact.rows + 6 * i, 6)
            self.problem.lower[contact.first_row + i] = contact.lower[i] if active else -INFINITY
            self.problem.upper[contact.first_row + i] = contact.upper[i] if active else INFINITY
        if active:
            self.problem.upper[contact.first_row] = contact.max_force[0]
            self.problem.lower[contact.first_row] = min(contact.lower[0], contact.max_force[0])
        for i in range(column, column + (0 if active else 6)):
            self.problem.hessian[i * n + i] = 1

    cdef void report(self) noexcept nogil:
        """After a failure the solution is all zeros, and so is everything here but tau."""
        cdef int i
        cdef Task* task
        copy(self.tau, self.last_tau, self.joints)
        multiply(self.acceleration, self.base_maps, self.solution, self.base, self.width, 1)
        copy(self.acceleration + self.base, self.solution, self.joints)
        for i in range(self.contact_count):
            copy(self.contacts[i].wrench, self.solution + self.joints + 6 * i, 6)
        for i in range(self.task_count):
            task = self.tasks + i
            multiply(task.residual, task.maps, self.solution, task.size, self.width, 1)
