from tickwire.runtime.declare import Input, Integer, Output
from tickwire.runtime.signal_type import SCALAR

from tickwire.runtime.engine.block cimport Block, copy, fill


cdef class Queue(Block):
    """Values wait their turn, first in and first out. A change shows in the next tick."""

    parameters = {
        "capacity": Integer("Beyond it, new values are dropped.", 256, least=1, most=1e6),
    }
    inputs = {
        "x": Input("Any size.", direct=False),
        "push": Input("While this is not zero, x joins in each tick.", direct=False),
        "pop": Input("While this is not zero, the first one leaves.", direct=False),
    }
    outputs = {"y": Output("The first one, or zeros."), "length": Output("How many wait.")}
    example = "line: {type: queue, capacity: 9, in: {x: wave.y, push: 1, pop: pulse.y}}"

    cdef Py_ssize_t size, capacity
    cdef double* x
    cdef double* push
    cdef double* pop
    cdef double* y
    cdef double* length
    cdef double* slots
    cdef double* first
    cdef double* count
    cdef double* dropped

    def setup(self, s):
        self.bind(&self.length, s.output("length"))
        kind, self.capacity = s.type_of("x"), s["capacity"]
        self.size = kind.size
        self.bind(&self.x, s.input("x", kind))
        self.bind(&self.push, s.input("push", SCALAR))
        self.bind(&self.pop, s.input("pop", SCALAR))
        self.bind(&self.y, s.output("y", kind))
        self.bind(&self.slots, s.state(self.capacity * self.size))
        self.bind(&self.first, s.state())
        self.bind(&self.count, s.state())
        self.bind(&self.dropped, s.tally())

    def warnings(self):
        return [f"it was full, and dropped {self.dropped[0]:.0f}"] if self.dropped[0] else []

    cdef double* slot(self, double place) noexcept nogil:
        return self.slots + <size_t>(self.first[0] + place) % <size_t>self.capacity * self.size

    cdef void output(self) noexcept nogil:
        self.length[0] = self.count[0]
        if self.count[0]:
            copy(self.y, self.slot(0), self.size)
        else:
            fill(self.y, 0, self.size)

    cdef void update(self) noexcept nogil:
        if self.pop[0] != 0 and self.count[0]:
            self.first[0], self.count[0] = self.first[0] + 1, self.count[0] - 1
        if self.push[0] != 0 and self.count[0] == self.capacity:
            self.dropped[0] += 1
        elif self.push[0] != 0:
            copy(self.slot(self.count[0]), self.x, self.size)
            self.count[0] += 1
