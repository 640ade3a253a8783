"""The tick loop: no Python object, allocation, lock or file from start to end."""

import numpy as np

cimport cython
from libc.math cimport isinf, isnan
from libc.stdint cimport int64_t, uint8_t

from tickwire.runtime.engine.atomics cimport load_acquire, store_release
from tickwire.runtime.engine.block cimport Step
from tickwire.runtime.engine.device cimport Device
from tickwire.runtime.engine.histogram cimport Histogram
from tickwire.runtime.engine.monotonic cimport now, sleep_until
from tickwire.runtime.engine.pacer cimport Pacer
from tickwire.runtime.engine.relay cimport Relay
from tickwire.runtime.engine.tape cimport Tape


cdef extern from "words.h" nogil:
    bint any_not_finite(const double*, Py_ssize_t)


cdef void* address(array) except? NULL:
    return <void*><size_t>array.ctypes.data


cdef void find_series(Entry* entries, Py_ssize_t count):
    cdef Py_ssize_t i
    cdef Relay first, second
    for i in reversed(range(count - 1)):
        pair = <Step>entries[i].step, <Step>entries[i + 1].step
        if isinstance(pair[0], Relay) and isinstance(pair[1], Relay):
            first, second = pair
            is_fed = first.is_scalar and second.is_scalar and second.x == first.y
            if is_fed and entries[i].gate == entries[i + 1].gate:
                entries[i].followers = entries[i + 1].followers + 1


NANOSECONDS = <size_t>&now


cdef class Request:
    """Something to do between two ticks. `tick` is the second of them, once it is done."""

    def __cinit__(self):
        self.served_at = -1

    @property
    def tick(self):
        return None if load_acquire(&self.served_at) < 0 else self.served_at

    cdef void apply(self, Loop loop) noexcept nogil:
        pass


@cython.final
cdef class Loop:
    """Runs a schedule over an arena.

    `outputs` and `updates` list (step, arena index of its gate or -1, is_device) in order.
    `unbounded` has an entry for each number of the signal zone, true where infinity is legal.
    `findings` are the indices that arming takes back to what they held when it was last armed.
    """

    def __init__(self, arena, initial, outputs, updates, *, unbounded, findings, time_index, rate):
        cdef Step step
        cdef Entry* entry
        updates = sorted(updates, key=lambda entry: entry[2])
        count = len(outputs) + len(updates)
        table = np.zeros(count * sizeof(Entry), np.uint8)
        unbounded = np.ascontiguousarray(unbounded, np.uint8)
        self.held = arena, initial, outputs, updates, table, unbounded
        self.clock.arena = <double*>address(arena)
        self.clock.initial = <double*>address(initial)
        self.schedule = Schedule(
            <Entry*>address(table),
            len(outputs),
            count,
            count - sum([update[2] for update in updates]),
            time_index,
            <uint8_t*>address(unbounded),
        )
        entry = self.schedule.entries
        for i, (step, gate, is_device) in enumerate(outputs + updates):
            step.clock = &self.clock
            entry.step = <void*>step
            entry.gate = NULL if gate < 0 else self.clock.arena + <Py_ssize_t>gate
            entry.is_device = is_device
            entry.can_halt = isinstance(step, Device) and i >= len(outputs)
            entry += 1
        find_series(self.schedule.entries, len(outputs))
        self.signal_size = len(unbounded)
        self.finding_indices = np.array(findings, np.int64)
        self.findings_when_armed = initial[findings]
        self.rate = rate
        self.tick_times = Histogram()
        self.rewind(0)

    @property
    def tick(self):
        return self.clock.tick

    @property
    def is_armed(self):
        return self.clock.session != 0

    @property
    def was_asked_to_stop(self):
        return bool(self.stop_requested or self.rest_requested)

    @property
    def is_stopping(self):
        return self.stop_notice is not None and self.stop_notice.tick is not None

    @property
    def is_finished(self):
        return self.clock.is_finished

    @property
    def fault(self):
        """(step, code) when a step has failed, else None."""
        if self.clock.faulty == NULL:
            return None
        return <Step>self.clock.faulty, self.clock.fault_code

    def rewind(self, tick):
        """Set the clock, disarm, and forget faults, requests and timing."""
        cdef Py_ssize_t i
        for i in range(self.finding_indices.shape[0] if tick == 0 else 0):
            self.findings_when_armed[i] = self.clock.initial[self.finding_indices[i]]
        self.clock.tick = tick
        self.clock.faulty = NULL
        self.bad_number, self.clock.is_finished = -1, False
        self.stop_requested = self.rest_requested = self.request = self.clock.session = 0
        self.pacer = self.stop_notice = None
        self.drop_watchers()
        self.tick_times.clear()

    def stop(self):
        """Have `run` return after the current tick. Any thread may call this."""
        store_release(&self.stop_requested, 1)

    def request_stop(self):
        """Like `stop`, but the graph may first come to rest. A second request does not wait."""
        if self.rest_requested or self.stop_notice is None:
            self.stop()
        store_release(&self.rest_requested, 1)

    def allow_time_to_stop(self, Request notice, wanted_tick_indices, bint when_disarmed):
        """On a stop request, or at the end of an armed run, do `notice`. Then go on for as long
        as one of the ticks at these indices is yet to come."""
        self.wanted_tick_indices = np.array(wanted_tick_indices, np.int64)
        self.stop_notice, self.waits_when_disarmed = notice, when_disarmed

    def submit(self, Request request):
        """From one other thread, which keeps `request` until it is done or the run is over."""
        store_release(&self.request, <int64_t><void*>request)

    def serve(self, Request request):
        """Do a request now, while no tick runs."""
        self.submit(request)
        self.serve_request()

    def record(self, Tape tape):
        if tape is not None and tape.key_count != self.signal_size:
            raise ValueError("the tape needs a key for each number of the signals")
        self.tape = tape

    def feed(self, rows, pairs):
        """Before each of the next ticks, copy from a row: `pairs` are (column, arena index)."""
        self.fed = np.ascontiguousarray(rows, np.uint64), np.ascontiguousarray(pairs, np.int64)
        self.feed_row = <double*>address(self.fed[0])
        self.feed_pairs = <int64_t*>address(self.fed[1])
        self.feed_left, self.feed_width = rows.shape
        self.feed_count = len(pairs)

    def measure(self, meter):
        """Add up, for each step, how much the C function at address `meter` grows in it."""
        cdef Entry* entry
        self.meter = <Meter><size_t>meter
        self.metered_in_all = 0
        for i in range(self.schedule.entry_count):
            entry = self.schedule.entries + <Py_ssize_t>i
            entry.calls = entry.total = entry.most = 0

    @property
    def measured_between_steps(self):
        return self.metered_in_all - sum([total for _, total in self.measured()])

    def measured(self):
        """(step, total) for each step, since `measure` was called."""
        return [(step, total) for step, _, total, _ in self.measurements()]

    def measurements(self):
        """(step, calls, total, most in one call) for each step."""
        cdef Entry* entries = self.schedule.entries
        cdef Py_ssize_t i
        return [
            (<Step>entries[i].step, entries[i].calls, entries[i].total, entries[i].most)
            for i in range(self.schedule.entry_count)
        ]

    def run(self, int64_t ticks, Pacer pacer=None, bint may_finish=False):
        """Run until `ticks` are done, a stop is requested, or the graph faults or may finish.

        With a `pacer` this is a run in real time, and it ends with each device's safe command.
        """
        cdef int64_t done = 0
        cdef bint is_paced = pacer is not None, goes_on = ticks > 0, is_finished
        self.pacer = pacer
        with nogil:
            if self.meter != NULL:
                self.metered_in_all -= self.meter()
            if is_paced:
                pacer.start()
            while goes_on and not self.is_faulted() and not load_acquire(&self.stop_requested):
                if not is_paced and self.tape is not None and not self.tape.has_room():
                    sleep_until(now() + 200_000)
                    continue
                self.tick_once()
                done += 1
                if self.is_faulted():
                    break
                is_finished = may_finish and self.clock.is_finished
                goes_on = self.goes_on(is_finished or done >= ticks)
                if not goes_on and (is_finished or done != ticks):
                    break
                if goes_on and load_acquire(&self.request):
                    self.serve_request()
                if is_paced and not pacer.wait(self.clock.tick):
                    break
            if is_paced:
                self.halt_devices()
            self.drop_watchers()
            if self.meter != NULL:
                self.metered_in_all += self.meter()
        return done

    cdef bint is_faulted(self) noexcept nogil:
        return self.clock.faulty != NULL or self.bad_number >= 0

    cdef bint goes_on(self, bint is_over) noexcept nogil:
        """Whether another tick follows. `is_over`: the run has reached its own end."""
        cdef Py_ssize_t i
        if not (is_over or load_acquire(&self.rest_requested)):
            return True
        if self.stop_notice is None:
            return False
        if not (self.clock.session or (self.waits_when_disarmed and not is_over)):
            return False
        if self.stop_notice.served_at < 0:
            self.apply(self.stop_notice)
        for i in range(self.wanted_tick_indices.shape[0]):
            if self.clock.arena[self.wanted_tick_indices[i]] >= self.clock.tick:
                return True
        return False

    cdef void serve_request(self) noexcept nogil:
        cdef void* request = <void*>self.request
        self.request = 0
        self.apply(<Request>request)

    cdef void apply(self, Request request) noexcept nogil:
        request.apply(self)
        store_release(&request.served_at, self.clock.tick)

    cdef void halt_devices(self) noexcept nogil:
        """The caller has found the run armed, or it is over."""
        cdef Py_ssize_t i
        self.clock.session = 0
        for i in range(self.finding_indices.shape[0]):
            self.findings_when_armed[i] = self.clock.arena[self.finding_indices[i]]
        for i in range(self.schedule.first_device_update, self.schedule.entry_count):
            if self.schedule.entries[i].can_halt:
                (<Device>self.schedule.entries[i].step).halt()

    cdef void tick_once(self) noexcept nogil:
        cdef Schedule* schedule = &self.schedule
        cdef int64_t start = now()
        cdef bint is_recorded = self.tape is not None and self.tape.begin_tick(&self.clock)
        cdef bint was_armed = self.clock.session != 0
        self.device_ns = 0
        if self.feed_left:
            self.take_feed()
        self.clock.time = self.clock.arena[schedule.time_index] = self.clock.tick / self.rate
        self.run_steps(0, schedule.output_count, False)
        if was_armed and not self.clock.session:
            self.halt_devices()
        if any_not_finite(self.clock.arena, self.signal_size):
            self.find_bad_number()
        if is_recorded:
            self.tape.push_row(self.clock.arena)
        if not self.is_faulted():
            self.run_steps(schedule.output_count, schedule.first_device_update, True)
        self.tick_times.add(now() - start - self.device_ns)
        if not self.is_faulted():
            self.run_steps(schedule.first_device_update, schedule.entry_count, True)
        self.feed_watchers()
        self.clock.tick += 1

    cdef void feed_watchers(self) noexcept nogil:
        """After the commands have left, so that watching delays none."""
        cdef int i
        for i in range(WATCHERS):
            if self.watchers[i] != NULL and (<Tape>self.watchers[i]).has_room():
                (<Tape>self.watchers[i]).push_row(self.clock.arena)

    cdef void drop_watchers(self) noexcept nogil:
        cdef int i
        for i in range(WATCHERS):
            self.watchers[i] = NULL

    cdef void run_steps(self, Py_ssize_t start, Py_ssize_t end, bint update) noexcept nogil:
        cdef Entry* entry
        while start < end:
            entry = self.schedule.entries + start
            start += 1
            if entry.gate != NULL and entry.gate[0] == 0:
                continue
            if entry.is_device or self.meter != NULL:
                self.run_measured(entry, update)
            elif update:
                (<Step>entry.step).update()
            elif entry.followers:
                self.run_series(entry)
                start += entry.followers
            else:
                (<Step>entry.step).output()

    cdef void run_series(self, const Entry* entry) noexcept nogil:
        """Reading a number just after it was written takes longer than most scalar blocks do."""
        cdef Py_ssize_t i
        cdef double value = (<Relay>entry.step).x[0]
        for i in range(entry.followers + 1):
            value = (<Relay>entry[i].step).relay(value)

    cdef void run_measured(self, Entry* entry, bint update) noexcept nogil:
        cdef int64_t start = now() if entry.is_device else 0
        cdef int64_t reading = self.meter() if self.meter != NULL else 0
        if update:
            (<Step>entry.step).update()
        else:
            (<Step>entry.step).output()
        if self.meter != NULL:
            reading = self.meter() - reading
            entry.calls += 1
            entry.total += reading
            entry.most = max(entry.most, reading)
        if entry.is_device:
            self.device_ns += now() - start

    cdef void find_bad_number(self) noexcept nogil:
        cdef Py_ssize_t i
        cdef const double* arena = self.clock.arena
        for i in range(self.signal_size):
            if isnan(arena[i]) or (isinf(arena[i]) and not self.schedule.unbounded[i]):
                self.bad_number = i
                return

    cdef void take_feed(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.feed_count):
            self.clock.arena[self.feed_pairs[2 * i + 1]] = self.feed_row[self.feed_pairs[2 * i]]
        self.feed_row += self.feed_width
        self.feed_left -= 1
