from tickwire.runtime.declare import Input, Text
from tickwire.runtime.signal_type import SCALAR

from tickwire.runtime.engine.block cimport Block


cdef class Notice(Block):
    """A warning at the end of the run, if x was ever not zero: how often, and when first."""

    parameters = {"text": Text("What to say.")}
    inputs = {"x": Input("A condition.")}
    example = "note: {type: notice, text: the pulse was high, in: {x: pulse.y}}"

    cdef str text
    cdef double* x
    cdef double* seen  # how many times, when first, and whether it holds now

    def setup(self, s):
        self.text = s["text"].value
        self.bind(&self.x, s.input("x", SCALAR))
        self.bind(&self.seen, s.tally(3))

    def warnings(self):
        times = "once, at" if self.seen[0] == 1 else f"{self.seen[0]:.0f} times, first at"
        return [f"{self.text} ({times} t = {self.seen[1]:g} s)"] if self.seen[0] else []

    cdef void output(self) noexcept nogil:
        if not self.seen[0]:
            self.seen[1] = self.clock.time
        self.seen[0] += self.x[0] != 0 and not self.seen[2]
        self.seen[2] = self.x[0] != 0
