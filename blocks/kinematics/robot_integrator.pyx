from tickwire.runtime.declare import Input, Output, Robot
from tickwire.runtime.signal_type import twist

from tickwire.runtime.engine.block cimport Block, copy, fill, first_tick
from tickwire.runtime.engine.geometry cimport (
    quaternion_from_rotation, rotation_exp, rotation_from_quaternion,
)
from tickwire.runtime.engine.linalg cimport add_scaled, multiply


cdef class RobotIntegrator(Block):
    """A model of a robot that moves exactly as it is told, such as by `velocity_qp`."""

    parameters = {"robot": Robot()}
    inputs = {
        "initial": Input("A state, whose positions are read in the first tick."),
        "qd": Input("Joint velocities.", direct=False),
        "base_twist": Input("Of a floating base, along its own axes.", 0, direct=False),
    }
    outputs = {"y": Output("Its state, as from `robot_state`."), "q": Output("Its joints.")}
    example = """
        model:
          type: robot_integrator
          robot: legged
          in: {initial: floating.y, qd: wave.y, base_twist: [wave.y, wave.y]}
    """

    cdef Py_ssize_t joints, base, positions, size
    cdef double dt
    cdef double* initial
    cdef double* qd
    cdef double* base_twist
    cdef double* state
    cdef double* started
    cdef double* y
    cdef double* q

    def setup(self, s):
        robot, kind = s["robot"], s["robot"].state_type()
        self.joints, self.base, self.dt = len(robot.joints), 7 * robot.floating, s.dt
        self.positions, self.size = self.base + self.joints, kind.size
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.q, s.output("q", robot.joint_type("rad")))
        self.bind(&self.initial, s.input("initial", kind))
        self.bind(&self.qd, s.input("qd", robot.joint_type()))
        self.bind(&self.base_twist, s.input("base_twist", twist("local")))
        self.bind(&self.state, s.state(kind))
        self.bind(&self.started, s.state())

    cdef void output(self) noexcept nogil:
        if first_tick(self.started):
            fill(self.state, 0, self.size)
            copy(self.state, self.initial, self.positions)
        copy(self.y, self.state, self.size)
        copy(self.q, self.state + self.base, self.joints)

    cdef void update(self) noexcept nogil:
        cdef double before[9]
        cdef double turn[9]
        cdef double after[9]
        cdef double moved[3]
        add_scaled(self.state + self.base, self.qd, self.dt, self.joints)
        copy(self.state + self.size - self.joints, self.qd, self.joints)
        if self.base:
            copy(self.state + self.positions, self.base_twist, 6)
            rotation_from_quaternion(before, self.state + 3)
            multiply(moved, before, self.base_twist, 3, 3, 1)
            add_scaled(self.state, moved, self.dt, 3)
            fill(moved, 0, 3)
            add_scaled(moved, self.base_twist + 3, self.dt, 3)
            rotation_exp(turn, moved)
            multiply(after, before, turn, 3, 3, 3)
            quaternion_from_rotation(self.state + 3, after)
