from tickwire.runtime.declare import Input, Number, Output, Setting

from libc.math cimport M_PI, expm1

from tickwire.runtime.engine.block cimport copy, first_tick
from tickwire.runtime.engine.relay cimport Relay


cdef class LowPass(Relay):
    """First-order smoothing: y[k] = y[k - 1] + (1 - exp(-2 pi cutoff dt)) (x[k] - y[k - 1])."""

    parameters = {"cutoff": Number("Hz.", above=0)}
    inputs = {
        "x": Input("Any size."),
        "initial": Setting("y before the first tick. Default: the first x.", None),
    }
    outputs = {"y": Output("The smoothed signal.")}
    example = "smooth: {type: low_pass, cutoff: 2, in: {x: wave.y}}"

    cdef double* initial
    cdef double* last
    cdef double* started
    cdef Py_ssize_t size
    cdef double share

    def setup(self, s):
        kind = s.type_of("x", "initial")
        self.bind(&self.x, s.input("x", kind, spread=True))
        self.bind(&self.initial, s.input("initial" if s.has("initial") else "x", kind, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.last, s.state(kind))
        self.bind(&self.started, s.state())
        self.size, self.share = kind.size, -expm1(-2 * M_PI * s["cutoff"] * s.dt)
        self.is_scalar = kind.size == 1

    cdef double relay(self, double x) noexcept nogil:
        cdef double last = self.initial[0] if first_tick(self.started) else self.last[0]
        self.last[0] = self.y[0] = last + self.share * (x - last)
        return self.y[0]

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        if first_tick(self.started):
            copy(self.last, self.initial, self.size)
        for i in range(self.size):
            self.y[i] = self.last[i] = self.last[i] + self.share * (self.x[i] - self.last[i])
