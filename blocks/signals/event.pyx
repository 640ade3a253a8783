from tickwire.runtime.declare import Output

from tickwire.runtime.engine.block cimport Block


cdef class Event(Block):
    """A button for the operator: `tickwire ctl event NAME [NUMBER]`, where NAME is this block.

    y is that number, by default 1, for one of this block's ticks. Otherwise it is 0.
    """

    outputs = {"y": Output("The event.")}
    example = "go: {type: event}"

    cdef double* inbox
    cdef double* y

    def setup(self, s):
        self.bind(&self.inbox, s.event())
        self.bind(&self.y, s.output("y"))

    cdef void output(self) noexcept nogil:
        self.y[0] = self.inbox[0]

    cdef void update(self) noexcept nogil:
        self.inbox[0] = 0
