from tickwire.hardware.link.brake cimport Brake, Limit, Settings
from tickwire.runtime.engine.block cimport Step


cdef enum:  # as in command.Mode
    OFF = 1
    TORQUE, POSITION, VELOCITY

cdef enum:
    PAST_LIMIT = 100  # fault codes from here on add the limit

cdef struct Joints:  # the rows of a command, as in command.Joints
    double* mode
    double* q
    double* qd
    double* tau
    double* kp
    double* kd

cdef struct Ramp:  # k, and the records of a fault and of the first tick in which a limit acted
    double ticks, faulty_joint, limited_ticks, first_limited_time, first_limit, first_joint

cdef struct Hits:  # the first limit that one joint's command would pass, and that it brakes for
    Limit passed, braked_for


cdef inline Joints rows_of(double* row, Py_ssize_t n) noexcept nogil:
    return Joints(
        mode=row, q=row + n, qd=row + 2 * n, tau=row + 3 * n, kp=row + 4 * n, kd=row + 5 * n
    )


cdef class Limiter(Step):
    cdef readonly object declaration
    cdef object joint_names
    cdef Py_ssize_t count
    cdef int mode, safe_mode
    cdef bint takes_gains, faults_at_limits, sends_torque
    cdef double dt, ramp_ticks
    cdef Brake brake
    cdef Ramp* ramp
    cdef Hits* hits
    cdef const Settings* settings
    cdef double* q
    cdef double* qd
    cdef double* tau
    cdef double* q_ref
    cdef double* qd_ref
    cdef double* tau_ref
    cdef double* start_q
    cdef double* start_tau
    cdef double* last_tau
    cdef double* was_limited
    cdef double* sent
    cdef double* limited

    cdef void report(self, Joints last) noexcept nogil
    cdef int compose(
        self, Joints command, double time, bint is_first, bint has_new_sample
    ) noexcept nogil
    cdef void begin(self, Joints command) noexcept nogil
    cdef void compose_torque(self, Py_ssize_t j, Joints command, double share) noexcept nogil
    cdef void brake_torques(self, Joints command) noexcept nogil
    cdef void compose_velocity(self, Py_ssize_t j, Joints command, double share) noexcept nogil
    cdef void compose_position(self, Py_ssize_t j, Joints command, double share) noexcept nogil
    cdef double braked(
        self, Py_ssize_t j, double speed, double q, double rate, double drift
    ) noexcept nogil
    cdef double within(
        self, Py_ssize_t j, double x, double middle, double reach, Limit limit
    ) noexcept nogil
    cdef void hit(self, Py_ssize_t j, Limit limit) noexcept nogil
    cdef int heed_hits(self, double time) noexcept nogil
    cdef void compose_safe(self, Joints safe, const double* goals) noexcept nogil
