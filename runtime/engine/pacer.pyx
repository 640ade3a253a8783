"""When each tick starts: at absolute deadlines, or on a device's samples."""

from libc.stdint cimport int64_t, uint64_t

from tickwire.runtime.engine.device cimport Device
from tickwire.runtime.engine.histogram cimport Histogram
from tickwire.runtime.engine.monotonic cimport now, sleep_until
from tickwire.runtime.engine.ring cimport Ring

POLICIES = ("slip", "skip", "catch_up", "fault")

cdef enum:
    SLIP, SKIP, CATCH_UP, FAULT


cdef class Pacer:
    """A tick overruns if the one before still ran at its deadline, or if it wakes a period late.

    `late_ticks` gets [tick, nanoseconds late] for each. One later than `tolerance`, in seconds,
    ends the run whatever the policy.
    """

    def __init__(self, rate, policy="slip", tolerance=None, Device source=None):
        self.period = 1e9 / rate
        self.policy = POLICIES.index(policy)
        self.tolerance = 2**62 if tolerance is None else round(tolerance * 1e9)
        self.source = source
        self.lateness = Histogram()
        self.late_ticks = Ring(4096, 2)

    cdef void start(self) noexcept nogil:
        cdef bint was_late
        if self.source is not None:
            self.source.wait(&was_late)
        self.anchor = self.started = self.latest = now()
        self.slot = 0

    cdef int64_t deadline(self) noexcept nogil:
        return self.anchor + <int64_t>(self.slot * self.period)

    cdef bint wait(self, int64_t tick) noexcept nogil:
        """Return when `tick` is due. False if it is too late to run at all."""
        cdef int64_t due, late
        cdef bint was_late
        self.slot += 1
        if self.source is not None:
            due = self.source.wait(&was_late)
        else:
            due = self.deadline()
            was_late = now() > due
            sleep_until(due)
        self.latest = now()
        late = max(self.latest - due, 0)
        self.lateness.add(late)
        if was_late or late >= self.period or late > self.tolerance:
            return self.overrun(tick, late)
        return True

    cdef bint overrun(self, int64_t tick, int64_t late) noexcept nogil:
        cdef uint64_t* row = self.late_ticks.claim()
        self.overruns += 1
        if row != NULL:
            row[0], row[1] = tick, late
            self.late_ticks.publish()
        if self.policy == FAULT or late > self.tolerance:
            self.fatal_lateness = max(late, 1)
            return False
        if self.source is not None:
            return True  # its newest sample is the only one worth a tick
        if self.policy == SLIP:
            self.anchor, self.slot = self.latest, 0
        elif self.policy == SKIP:
            self.slot += 1 + <int64_t>(late / self.period)
            sleep_until(self.deadline())
        return True
