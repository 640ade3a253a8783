from tickwire.runtime.declare import Input, Output
from tickwire.runtime.signal_type import SCALAR

from tickwire.runtime.engine.block cimport Block, copy, first_tick


cdef class Hold(Block):
    """Sample and hold: y = x in the first tick and while `sample` is not zero."""

    inputs = {
        "x": Input("Any size."),
        "sample": Input("One number. Unwired, the first value is held for ever.", 0),
    }
    outputs = {"y": Output("The last sample.")}
    example = "held: {type: hold, in: {x: wave.y, sample: pulse.y}}"

    cdef double* x
    cdef double* sample
    cdef double* y
    cdef double* held
    cdef double* started
    cdef Py_ssize_t size

    def setup(self, s):
        kind = s.type_of("x")
        self.bind(&self.x, s.input("x", kind))
        self.bind(&self.sample, s.input("sample", SCALAR))
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.held, s.state(kind))
        self.bind(&self.started, s.state())
        self.size = kind.size

    cdef void output(self) noexcept nogil:
        if first_tick(self.started) or self.sample[0] != 0:
            copy(self.held, self.x, self.size)
        copy(self.y, self.held, self.size)
