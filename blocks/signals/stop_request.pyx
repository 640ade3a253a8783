from tickwire.runtime.declare import Input, Number, Output
from tickwire.runtime.signal_type import SCALAR, SignalType

from tickwire.runtime.engine.block cimport Block


cdef class StopRequest(Block):
    """Tells the graph that the run is to stop, and gives it time to come to rest first.

    A request is Ctrl-C, SIGTERM, `tickwire ctl stop`, or the end of an armed run. The run then
    goes on until every such block that is enabled is at rest, or has used its time. A fault, a
    second request and `tickwire ctl stop --now` do not wait.
    """

    parameters = {"within": Number("The most seconds that it may take.", 5.0, least=0, most=60)}
    inputs = {"at_rest": Input("Not zero once the safe command may be sent.", direct=False)}
    outputs = {
        "y": Output("1 from the request on, and 0 before."),
        "elapsed": Output("Seconds since the request, and 0 before."),
    }
    example = "stop: {type: stop_request, within: 2, in: {at_rest: pulse.y}}"

    cdef double within, base_rate, period
    cdef double* at_rest
    cdef double* y
    cdef double* elapsed
    cdef double* asked
    cdef double* wanted_tick

    def setup(self, s):
        self.within, self.base_rate, self.period = s["within"], s.base_rate, s.period
        port = s.stop_request(self.within)
        self.bind(&self.asked, port.asked)
        self.bind(&self.wanted_tick, port.wanted_tick)
        self.bind(&self.y, s.output("y"))
        self.bind(&self.elapsed, s.output("elapsed", SignalType(unit="s")))
        self.bind(&self.at_rest, s.input("at_rest", SCALAR))

    def warnings(self):
        if self.y[0] and not self.at_rest[0]:
            return [f"the run ended {self.elapsed[0]:g} s after the stop request, not at rest"]
        return []

    cdef void output(self) noexcept nogil:
        self.y[0] = self.asked[0] != 0
        self.elapsed[0] = self.y[0] * (self.clock.tick + 1 - self.asked[0]) / self.base_rate

    cdef void update(self) noexcept nogil:
        cdef bint is_done = self.at_rest[0] != 0 or self.elapsed[0] >= self.within
        self.wanted_tick[0] = 0 if self.y[0] and is_done else self.clock.tick + self.period
