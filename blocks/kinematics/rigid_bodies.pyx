# distutils: language = c++
"""The rigid-body recursions of recursions.cpp, and the base of the blocks that use them."""

from tickwire.runtime.declare import Input
from tickwire.runtime.errors import InputError

from tickwire.runtime.engine.block cimport Block
from tickwire.runtime.engine.linalg cimport dot


cdef extern from "recursions.h" namespace "tickwire" nogil:
    cppclass RigidBody:
        RigidBody(bint, int, const double*, const double*) except +
        void add_body(int, bint, const double*, const double*, int, double, double) except +
        void set_inertia(int, double, const double*, const double*) except +
        void finish() except +
        void update(const double*, const double*)
        void pose(int, const double*, double*, double*)
        void twist(int, const double*, bint, double*)
        void jacobian(int, const double*, bint, double*)
        void bias(int, const double*, bint, double*)
        void com(double*, double*)
        void com_jacobian(double*)
        void com_bias(double*)
        void momentum(double*, double*, double*)
        void mass_matrix(double*)
        void bias_forces(double*)
        void gravity_forces(double*)


STATE_INPUTS = {
    "q": Input("The joint positions of a robot with a fixed base, rad or m.", None),
    "qd": Input("The joint velocities of a robot with a fixed base, rad/s or m/s.", None),
    "state": Input(
        "The output of `robot_state`, in place of `q` and `qd`. A floating base needs it.",
        None,
    ),
}


cdef const double* numbers(bytes data):
    return <const double*><const char*>data


cdef bytes packed(placement):
    return placement[:3, :3].tobytes() + placement[:3, 3].tobytes()


cdef inline RigidBody* native(RigidBodyPass bodies) noexcept nogil:
    return <RigidBody*>bodies.native


cdef class RigidBodyPass:
    """One robot's kinematics and dynamics, computed once for each new state."""

    def __init__(self, robot):
        gravity, armature = robot.gravity.tobytes(), robot.total_armature().tobytes()
        self.native = new RigidBody(
            robot.floating, len(robot.joints), numbers(gravity), numbers(armature)
        )
        for index, body in enumerate(robot.bodies):
            if body.joint:
                axis, placement = body.joint.axis.tobytes(), packed(body.placement)
                native(self).add_body(
                    body.parent, body.joint.kind == "prismatic", numbers(axis), numbers(placement),
                    body.drive.joint, body.drive.multiplier, body.drive.offset,
                )
            center, tensor = body.inertia.center.tobytes(), body.inertia.tensor.tobytes()
            native(self).set_inertia(index, body.inertia.mass, numbers(center), numbers(tensor))
        native(self).finish()

    def __dealloc__(self):
        cdef RigidBody* owned = <RigidBody*>self.native
        del owned

    cdef void update(self, const double* position, const double* velocity) noexcept nogil:
        native(self).update(position, velocity)

    cdef void pose(self, const Frame* frame, double* position, double* rotation) noexcept nogil:
        native(self).pose(frame.body, frame.placement, position, rotation)

    cdef void twist(self, const Frame* frame, bint local, double* out) noexcept nogil:
        native(self).twist(frame.body, frame.placement, local, out)

    cdef void jacobian(self, const Frame* frame, bint local, double* out) noexcept nogil:
        native(self).jacobian(frame.body, frame.placement, local, out)

    cdef void bias(self, const Frame* frame, bint local, double* out) noexcept nogil:
        native(self).bias(frame.body, frame.placement, local, out)

    cdef void com(self, double* position, double* velocity) noexcept nogil:
        native(self).com(position, velocity)

    cdef void com_jacobian(self, double* out) noexcept nogil:
        native(self).com_jacobian(out)

    cdef void com_bias(self, double* out) noexcept nogil:
        native(self).com_bias(out)

    cdef void momentum(self, double* value, double* matrix, double* bias) noexcept nogil:
        native(self).momentum(value, matrix, bias)

    cdef void mass_matrix(self, double* out) noexcept nogil:
        native(self).mass_matrix(out)

    cdef void bias_forces(self, double* out) noexcept nogil:
        native(self).bias_forces(out)

    cdef void gravity_forces(self, double* out) noexcept nogil:
        native(self).gravity_forces(out)


cdef class RobotBlock(Block):
    """A block with a `robot` parameter and the inputs `STATE_INPUTS`."""

    def bind_state(self, s, *, needs_velocity):
        """Bind `position` and `velocity`, and share one pass with blocks on the same wires."""
        robot = s["robot"]
        self.freedoms = robot.freedoms
        self.has_velocity = s.has("state") | s.has("qd")
        if s.has("state") == s.has("q") or (s.has("state") and s.has("qd")):
            raise s.error("wire either 'q' (and 'qd') or 'state'")
        if s.has("state"):
            state = s.input("state", robot.state_type())
            self.bind(&self.position, state)
            self.bind(&self.velocity, state, state.type.size - self.freedoms)
        elif robot.floating:
            raise s.error(f"robot '{robot.name}' floats, so wire 'state' from a robot_state", "q")
        else:
            self.bind(&self.position, s.input("q", robot.joint_type()))
            if needs_velocity or self.has_velocity:
                self.bind(&self.velocity, s.input("qd", robot.joint_type()))
        key = RigidBodyPass, robot, s.source_of("state") or s.source_of("q"), s.period
        self.bodies = s.shared(key, lambda: RigidBodyPass(robot))

    cdef void refresh(self) noexcept nogil:
        """Call this in each tick, before asking `bodies` for anything."""
        self.bodies.update(self.position, self.velocity)

    cdef Frame find_sole(self, s, keys) except *:
        """The frame at the middle of a sole that has the keys of `frames.SOLE`."""
        return self.find_frame(s, keys["frame"], keys["center"])

    cdef Frame find_frame(self, s, node, offset=None) except *:
        cdef Frame frame
        cdef double point[3]
        cdef int i
        frame.body, placement = s["robot"].frame(node)
        data = packed(placement)
        for i in range(12):
            frame.placement[i] = numbers(data)[i]
        if offset is not None:
            point = list(offset)
            for i in range(3):
                frame.placement[TRANSLATION + i] += dot(frame.placement + 3 * i, point, 3)
        return frame


def require_moving_mass(s):
    """As in Pinocchio, links that are fixed to the world count for nothing."""
    robot = s["robot"]
    if not sum([body.inertia.mass for body in robot.bodies[not robot.floating:]]) > 0:
        raise InputError(f"robot '{robot.name}' has no mass that moves", s.location("robot"))
