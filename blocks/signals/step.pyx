from tickwire.runtime.declare import Number, Output, Setting
from tickwire.runtime.plan.setup import whole_ticks

from libc.stdint cimport int64_t

from tickwire.runtime.engine.block cimport Block, copy


cdef class Step(Block):
    """A jump: y = initial before `time`, and final from the first tick at or after it."""

    parameters = {"time": Number("Seconds.", 1.0)}
    inputs = {"initial": Setting("The value before.", 0), "final": Setting("The value after.", 1)}
    outputs = {"y": Output("As large as the larger setting.")}
    example = "jump: {type: step, time: 0.5, final: [1, -1]}"
    at_once = {"y": ("time", "initial", "final")}

    cdef double* before
    cdef double* after
    cdef double* y
    cdef Py_ssize_t size
    cdef int64_t tick

    def setup(self, s):
        kind = s.type_of("initial", "final")
        self.bind(&self.before, s.input("initial", kind, spread=True))
        self.bind(&self.after, s.input("final", kind, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.size = kind.size
        self.tick = whole_ticks(max(s["time"], 0) * s.base_rate)

    cdef void output(self) noexcept nogil:
        copy(self.y, self.after if self.clock.tick >= self.tick else self.before, self.size)
