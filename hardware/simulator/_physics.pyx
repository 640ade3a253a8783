"""Stepping MuJoCo, once in a tick for all the robots of a world."""

import numpy as np

from tickwire.runtime.engine.block cimport Step

cdef enum:  # MuJoCo's mjtStage
    NO_STAGE = 0
    VELOCITY_STAGE = 2

cdef enum:
    FATAL_COUNTERS = 4

# The counters of MuJoCo's warnings: first those that mean divergence.
_FATAL = ("BADQPOS", "BADQVEL", "BADQACC", "BADCTRL")
_TROUBLES = {
    "CONTACTFULL": "MuJoCo ran out of memory for contacts, and left some out",
    "CNSTRFULL": "MuJoCo ran out of memory for constraints, and left some out",
    "INERTIA": "the mass matrix was nearly singular; add mass or armature",
}
_INTEGRATORS = {"EULER": "mj_Euler", "IMPLICIT": "mj_implicit", "IMPLICITFAST": "mj_implicit"}


cdef class Part(Step):
    """Something of a robot that has work to do in each step of the physics."""

    cdef void restore(self) noexcept nogil:
        """Put back into MuJoCo's model what a snapshot may have changed."""

    cdef void before_step(self, int substep) noexcept nogil:
        pass

    cdef void after_step(self, int substep, double time) noexcept nogil:
        pass


cdef class Physics(Step):
    """MuJoCo's state is kept in the arena, so that snapshots have it, and loaded in each tick.

    loads: how often it has been loaded. commanded: how many robots have their commands in it.
    """

    def __init__(self, world):
        # The block's module loads this one, and must not load MuJoCo.
        import mujoco

        from tickwire.hardware.simulator._memory import address, function_address

        model, data = world.model, world.data
        self.model, self.data = <void*><size_t>model._address, <void*><size_t>data._address
        self.forward = <Advance><size_t>function_address("mj_forward")
        self.check_positions = <Advance><size_t>function_address("mj_checkPos")
        self.check_velocities = <Advance><size_t>function_address("mj_checkVel")
        self.check_accelerations = <Advance><size_t>function_address("mj_checkAcc")
        self.forward_from = <Skip><size_t>function_address("mj_forwardSkip")
        self.load_state = <MoveState><size_t>function_address("mj_setState")
        self.save_state = <MoveState><size_t>function_address("mj_getState")
        self.step = <Advance><size_t>function_address("mj_step")
        integrator = mujoco.mjtIntegrator(model.opt.integrator).name.removeprefix("mjINT_")
        if integrator in _INTEGRATORS:
            self.integrate = <Advance><size_t>function_address(_INTEGRATORS[integrator])
        self.skips_sensors = not model.nhistory
        self.state_kind, self.substeps = world.state_kind, world.substeps
        self.timestep, self.robots = model.opt.timestep, len(world.members)
        counts = data.warning.number
        kinds = [int(getattr(mujoco.mjtWarning, f"mjWARN_{one}")) for one in (*_FATAL, *_TROUBLES)]
        self.counters = np.array([address(counts) + k * counts.strides[0] for k in kinds], np.uintp)
        self.kept = {}

    def keep_state(self, s, initial):
        """In the arena of one of the world's blocks."""
        self.bindings = []
        self.trouble_region = s.state(len(_TROUBLES))
        self.bind(&self.state, s.state(len(initial), initial))
        self.bind(&self.troubles, self.trouble_region)
        s.helper(self)

    def join(self, block, parts):
        """A block that is set up again replaces its parts."""
        self.kept[block] = parts
        every = [part for _, own in sorted(self.kept.items()) for part in own]
        self.parts = np.array([<size_t><void*>part for part in every], np.uintp)

    def warnings(self):
        met = self.trouble_region.value
        return [text for text, was_met in zip(_TROUBLES.values(), met) if was_met]

    cdef void load(self) noexcept nogil:
        cdef Py_ssize_t i
        self.loads += 1
        self.commanded = 0
        for i in range(self.parts.shape[0]):
            (<Part><void*>self.parts[i]).restore()
        self.load_state(self.model, self.data, self.state, self.state_kind)

    cdef void catch_up(self) noexcept nogil:
        """A step leaves poses and sensors as they were before it; bring them up to the joints."""
        self.forward(self.model, self.data)

    cdef bint advance(self, double time) noexcept nogil:
        """Step through a tick once the last robot has called. False if it diverges."""
        cdef Py_ssize_t i
        cdef int substep
        self.commanded += 1
        if self.commanded < self.robots:
            return True
        for i in range(self.counters.shape[0]):
            (<int*>self.counters[i])[0] = 0
        for substep in range(self.substeps):
            for i in range(self.parts.shape[0]):
                (<Part><void*>self.parts[i]).before_step(substep)
            self.take_step(NO_STAGE if substep else VELOCITY_STAGE)
            for i in range(FATAL_COUNTERS):
                if (<int*>self.counters[i])[0]:
                    return False
            for i in range(self.parts.shape[0]):
                (<Part><void*>self.parts[i]).after_step(substep, time + substep * self.timestep)
        for i in range(FATAL_COUNTERS, self.counters.shape[0]):
            if (<int*>self.counters[i])[0]:
                self.troubles[i - FATAL_COUNTERS] = 1
        self.save_state(self.model, self.data, self.state, self.state_kind)
        return True

    cdef void take_step(self, int known) noexcept nogil:
        """mj_step, less the sensors and the stages up to `known`, where the integrator allows."""
        if self.integrate == NULL:
            self.step(self.model, self.data)
            return
        self.check_positions(self.model, self.data)
        self.check_velocities(self.model, self.data)
        self.forward_from(self.model, self.data, known, self.skips_sensors)
        self.check_accelerations(self.model, self.data)
        self.integrate(self.model, self.data)
