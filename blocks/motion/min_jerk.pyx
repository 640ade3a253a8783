from tickwire.runtime.declare import Input, Output, Setting
from tickwire.runtime.signal_type import SCALAR

from libc.math cimport exp

from tickwire.runtime.engine.block cimport Block, copy, first_tick

# With its poles here, the response reaches 90% of a step at t = time.
cdef double POLE_TIMES_TIME = -5.3223


cdef class MinJerk(Block):
    """Move smoothly towards a goal that may change at any moment (Pattacini et al., 2010).

    y follows (d/dt + 5.3223 / time)^3 (y - x) = 0, discretised exactly for an x that is held
    between ticks. It starts at rest, never overshoots a step, and covers 90% of it in `time`.
    """

    inputs = {
        "x": Input("The goal.", direct=False),
        "time": Setting("Seconds, above zero.", direct=False),
        "initial": Setting("The first y. Default: the first x, which is then direct.", None),
    }
    outputs = {
        "y": Output("The position."),
        "velocity": Output("Its first derivative."),
        "acceleration": Output("Its second derivative."),
    }
    example = "ease: {type: min_jerk, time: 0.5, initial: 0, in: {x: wave.y}}"

    cdef double* x
    cdef double* time
    cdef double* initial
    cdef double* y
    cdef double* velocity
    cdef double* acceleration
    cdef double* motion
    cdef double* started
    cdef Py_ssize_t size
    cdef double dt

    def setup(self, s):
        kind, time = s.type_of("x", "initial"), s.literal("time", SCALAR)
        if time is not None and time <= 0:
            raise s.error("'time' must be above 0", "time")
        self.bind(&self.x, s.input("x", kind, spread=True, direct=not s.has("initial")))
        self.bind(&self.initial, s.input("initial" if s.has("initial") else "x", kind, spread=True))
        self.bind(&self.time, s.input("time", SCALAR))
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.velocity, s.output("velocity", kind.computed()))
        self.bind(&self.acceleration, s.output("acceleration", kind.computed()))
        self.bind(&self.motion, s.state(3 * kind.size))
        self.bind(&self.started, s.state())
        self.size, self.dt = kind.size, s.dt

    def explain(self, code):
        return "'time' must be above 0"

    cdef void output(self) noexcept nogil:
        if first_tick(self.started):
            copy(self.motion, self.initial, self.size)
        copy(self.y, self.motion, self.size)
        copy(self.velocity, self.motion + self.size, self.size)
        copy(self.acceleration, self.motion + 2 * self.size, self.size)

    cdef void update(self) noexcept nogil:
        cdef double pole = POLE_TIMES_TIME / self.time[0], t = self.dt, decay = exp(pole * t)
        cdef double a, b, c, value, slope
        cdef Py_ssize_t i
        if self.time[0] <= 0:
            self.fail(1)
            return
        for i in range(self.size):
            # The error is (a + b t + c t^2) exp(pole t).
            a = self.y[i] - self.x[i]
            b = self.velocity[i] - pole * a
            c = (self.acceleration[i] - pole * (2 * b + pole * a)) / 2
            value, slope = a + (b + c * t) * t, b + 2 * c * t
            self.motion[i] = self.x[i] + decay * value
            self.motion[self.size + i] = decay * (slope + pole * value)
            self.motion[2 * self.size + i] = decay * (2 * c + pole * (2 * slope + pole * value))
