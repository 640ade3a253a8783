from tickwire.runtime.engine.block cimport Step

ctypedef void (*Advance)(void*, void*) noexcept nogil
ctypedef void (*Skip)(void*, void*, int, int) noexcept nogil
ctypedef void (*MoveState)(void*, void*, double*, int) noexcept nogil


cdef class Part(Step):
    cdef void restore(self) noexcept nogil
    cdef void before_step(self, int substep) noexcept nogil
    cdef void after_step(self, int substep, double time) noexcept nogil


cdef class Physics(Step):
    cdef void* model
    cdef void* data
    cdef Advance forward, check_positions, check_velocities, check_accelerations, integrate, step
    cdef Skip forward_from
    cdef MoveState load_state, save_state
    cdef bint skips_sensors
    cdef int state_kind, substeps, robots, commanded
    cdef long loads
    cdef double timestep
    cdef double* state
    cdef double* troubles
    cdef object trouble_region
    cdef const size_t[::1] counters, parts
    cdef dict kept

    cdef void load(self) noexcept nogil
    cdef void catch_up(self) noexcept nogil
    cdef bint advance(self, double time) noexcept nogil
    cdef void take_step(self, int known) noexcept nogil
