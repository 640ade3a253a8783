from tickwire.runtime.declare import Input
from tickwire.runtime.signal_type import SCALAR

from tickwire.runtime.engine.block cimport Block


cdef class Finish(Block):
    """End the run, as done, after the first tick in which x is not zero."""

    inputs = {"x": Input("A condition.")}
    example = "the_end: {type: finish, in: {x: 0}}"

    cdef double* x

    def setup(self, s):
        self.bind(&self.x, s.input("x", SCALAR))

    cdef void output(self) noexcept nogil:
        if self.x[0] != 0:
            self.clock.is_finished = True
