from tickwire.runtime.declare import Input, Integer, Output, Setting

from tickwire.runtime.engine.block cimport Block, copy, first_tick


cdef class Delay(Block):
    """An earlier value: y[k] = x[k - ticks], and initial until there is one."""

    parameters = {"ticks": Integer("How many of this block's ticks.", 1, least=1, most=1e7)}
    inputs = {
        "x": Input("Any size.", direct=False),
        "initial": Setting("Read in the first tick.", 0),
    }
    outputs = {"y": Output("The delayed signal.")}
    example = "late: {type: delay, ticks: 3, initial: 1, in: {x: wave.y}}"

    cdef double* x
    cdef double* initial
    cdef double* y
    cdef double* history
    cdef double* oldest
    cdef double* started
    cdef Py_ssize_t size, ticks

    def setup(self, s):
        kind = s.type_of("x", "initial")
        self.size, self.ticks = kind.size, s["ticks"]
        self.bind(&self.x, s.input("x", kind, spread=True))
        self.bind(&self.initial, s.input("initial", kind, spread=True))
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.history, s.state(self.ticks * self.size))
        self.bind(&self.oldest, s.state())
        self.bind(&self.started, s.state())

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        if first_tick(self.started):
            for i in range(self.ticks):
                copy(self.history + i * self.size, self.initial, self.size)
        copy(self.y, self.history + <size_t>self.oldest[0] % self.ticks * self.size, self.size)

    cdef void update(self) noexcept nogil:
        cdef size_t oldest = <size_t>self.oldest[0] % self.ticks
        copy(self.history + oldest * self.size, self.x, self.size)
        self.oldest[0] = (oldest + 1) % self.ticks
