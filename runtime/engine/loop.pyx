"""The tick loop: no Python object, allocation, lock or file from start to end."""

import numpy as np

from libc.errno cimport EINTR
from libc.math cimport frexp, isinf, isnan
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy
from posix.time cimport (
    CLOCK_MONOTONIC, TIMER_ABSTIME, clock_gettime, clock_nanosleep, nanosleep, timespec,
)

from tickwire.runtime.engine.block cimport Clock, Step
from tickwire.runtime.engine.ring cimport Ring


cdef extern from "words.h" nogil:
    uint64_t word_of(const double*)
    bint any_not_finite(const double*, Py_ssize_t)
    uint64_t digest(const double*, const uint64_t*, Py_ssize_t)


cdef extern from * nogil:
    """
    #define is_raised(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
    """
    int is_raised(int*)


ctypedef int64_t (*Meter)() noexcept nogil

cdef struct Entry:
    void* step
    const double* gate
    int64_t is_device

cdef enum:
    OCTAVES = 48
    BINS_PER_OCTAVE = 128


cdef int64_t now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec * 1_000_000_000 + time.tv_nsec


cdef void* address(array) except? NULL:
    return <void*><size_t>array.ctypes.data


NANOSECONDS = <size_t>&now


cdef class Loop:
    """Runs a schedule over an arena.

    `outputs` and `updates` list (step, arena index of its gate or -1, is_device) in order.
    `unbounded` has an entry for each number of the signal zone, true where infinity is legal.
    """

    cdef Clock clock
    cdef dict held  # owners of the memory that the pointers below refer to
    cdef Entry* entries
    cdef Py_ssize_t output_count, entry_count, first_device_update, signal_size, time_index
    cdef const uint8_t* unbounded
    cdef double rate
    cdef int stop_requested
    cdef int64_t device_ns

    cdef Ring rows, snapshots
    cdef const int64_t* recorded
    cdef const uint64_t* keys
    cdef int64_t snapshot_period

    cdef const double* feed_row
    cdef const int64_t* feed_pairs
    cdef Py_ssize_t feed_width, feed_count, feed_left

    cdef Meter meter
    cdef int64_t* metered
    cdef int64_t metered_in_all
    cdef int64_t* histogram

    cdef readonly Py_ssize_t bad_number
    cdef readonly int64_t longest_ns, overruns
    cdef readonly bint recording_was_cut

    def __init__(self, arena, initial, outputs, updates, *, unbounded, time_index, rate):
        cdef Step step
        updates = sorted(updates, key=lambda entry: entry[2])
        table = np.zeros((len(outputs) + len(updates), 3), np.int64)
        self.held = {"arena": arena, "initial": initial, "steps": (outputs, updates, table)}
        self.clock.arena = <double*>address(arena)
        self.clock.initial = <double*>address(initial)
        self.entries = <Entry*>address(table)
        self.output_count = len(outputs)
        self.entry_count = len(table)
        self.first_device_update = len(table) - sum([entry[2] for entry in updates])
        for i, (step, gate, is_device) in enumerate(outputs + updates):
            step.clock = &self.clock
            self.entries[i].step = <void*>step
            self.entries[i].gate = NULL if gate < 0 else self.clock.arena + <Py_ssize_t>gate
            self.entries[i].is_device = is_device
        self.unbounded = <uint8_t*>self.hold("unbounded", unbounded, np.uint8)
        self.signal_size = len(unbounded)
        self.time_index = time_index
        self.rate = rate
        self.histogram = <int64_t*>self.hold("times", [0] * (OCTAVES * BINS_PER_OCTAVE), np.int64)
        self.rewind(0)

    cdef void* hold(self, name, values, dtype) except? NULL:
        self.held[name] = np.ascontiguousarray(values, dtype)
        return address(self.held[name])

    @property
    def tick(self):
        return self.clock.tick

    @property
    def fault(self):
        """(step, code) when a step has failed, else None."""
        if self.clock.faulty == NULL:
            return None
        return <Step>self.clock.faulty, self.clock.fault_code

    def rewind(self, tick):
        """Set the clock, and forget faults, stop requests and timing."""
        self.clock.tick = tick
        self.clock.faulty = NULL
        self.bad_number = -1
        self.stop_requested = self.longest_ns = self.overruns = 0
        self.held["times"][:] = 0

    def stop(self):
        """Have `run` return after the current tick. Any thread may call this."""
        self.stop_requested = 1

    def record(self, Ring rows, indices=(), keys=(), Ring snapshots=None, period=0):
        """Push [digest, arena[indices]] each tick, and [tick, arena's start] each `period`."""
        if rows is not None and (rows.width != 1 + len(indices) or len(keys) != self.signal_size):
            raise ValueError("the ring and the keys must match the indices and the signals")
        self.rows, self.snapshots, self.snapshot_period = rows, snapshots, period
        self.recorded = <int64_t*>self.hold("recorded", indices, np.int64)
        self.keys = <uint64_t*>self.hold("keys", keys, np.uint64)
        self.recording_was_cut = False

    def feed(self, rows, pairs):
        """Before each of the next ticks, copy from a row: `pairs` are (column, arena index)."""
        self.feed_row = <double*>self.hold("feed", rows, np.uint64)
        self.feed_pairs = <int64_t*>self.hold("pairs", pairs, np.int64)
        self.feed_left, self.feed_width = rows.shape
        self.feed_count = len(pairs)

    def measure(self, meter):
        """Add up, for each step, how much the C function at address `meter` grows in it."""
        self.meter = <Meter><size_t>meter
        self.metered = <int64_t*>self.hold("metered", [0] * self.entry_count, np.int64)
        self.metered_in_all = 0

    @property
    def measured_between_steps(self):
        return self.metered_in_all - int(self.held["metered"].sum())

    def measured(self):
        """(step, total) for each step, since `measure` was called."""
        return [(<Step>self.entries[i].step, self.metered[i]) for i in range(self.entry_count)]

    def quantile_ns(self, share):
        """A quantile of the controller's tick times, to within 0.4%."""
        counts = np.cumsum(self.held["times"])
        if not counts[len(counts) - 1]:
            return 0.0
        octave, part = divmod(
            int(np.searchsorted(counts, share * counts[len(counts) - 1])), BINS_PER_OCTAVE
        )
        return min(2.0 ** (octave - 1) * (1 + (part + 0.5) / BINS_PER_OCTAVE), self.longest_ns)

    def run(self, int64_t ticks, bint paced=False):
        """Run until `ticks` are done, a stop is requested, or the graph faults."""
        cdef int64_t done = 0, anchor = now(), anchor_tick = 0, deadline
        with nogil:
            if self.meter != NULL:
                self.metered_in_all -= self.meter()
            while done < ticks and not self.is_faulted() and not is_raised(&self.stop_requested):
                if self.rows is not None and not self.make_room(paced):
                    continue
                self.tick_once()
                done += 1
                if paced:
                    deadline = anchor + <int64_t>((done - anchor_tick) * 1e9 / self.rate)
                    if not sleep_until(deadline):
                        # A burst of ticks to catch up would jolt the robot; start afresh.
                        self.overruns += 1
                        anchor, anchor_tick = now(), done
            if self.meter != NULL:
                self.metered_in_all += self.meter()
        return done

    cdef inline bint is_faulted(self) noexcept nogil:
        return self.clock.faulty != NULL or self.bad_number >= 0

    cdef bint make_room(self, bint paced) noexcept nogil:
        """A paced loop never waits for its reader: it gives up recording instead."""
        cdef timespec pause = timespec(0, 200_000)
        if self.recording_was_cut:
            return True
        if self.rows.claim() != NULL and (self.snapshots is None or self.snapshots.claim() != NULL):
            return True
        if paced:
            self.recording_was_cut = True
        else:
            nanosleep(&pause, NULL)
        return paced

    cdef void tick_once(self) noexcept nogil:
        cdef bint recording = self.rows is not None and not self.recording_was_cut
        cdef int64_t start = now()
        self.device_ns = 0
        if recording and self.snapshots is not None and self.clock.tick % self.snapshot_period == 0:
            self.push_snapshot()
        if self.feed_left:
            self.take_feed()
        self.clock.time = self.clock.arena[self.time_index] = self.clock.tick / self.rate
        self.run_steps(0, self.output_count, False)
        if any_not_finite(self.clock.arena, self.signal_size):
            self.find_bad_number()
        if recording:
            self.push_row()
        if not self.is_faulted():
            self.run_steps(self.output_count, self.first_device_update, True)
        self.count_time(now() - start - self.device_ns)
        if not self.is_faulted():
            self.run_steps(self.first_device_update, self.entry_count, True)
        self.clock.tick += 1

    cdef inline void run_steps(self, Py_ssize_t start, Py_ssize_t end, bint update) noexcept nogil:
        cdef Py_ssize_t i
        cdef Entry* entry
        for i in range(start, end):
            entry = self.entries + i
            if entry.gate != NULL and entry.gate[0] == 0:
                continue
            if entry.is_device or self.meter != NULL:
                self.run_measured(i, update)
            elif update:
                (<Step>entry.step).update()
            else:
                (<Step>entry.step).output()

    cdef void run_measured(self, Py_ssize_t i, bint update) noexcept nogil:
        cdef Entry* entry = self.entries + i
        cdef int64_t start = now() if entry.is_device else 0
        if self.meter != NULL:
            self.metered[i] -= self.meter()
        if update:
            (<Step>entry.step).update()
        else:
            (<Step>entry.step).output()
        if self.meter != NULL:
            self.metered[i] += self.meter()
        if entry.is_device:
            self.device_ns += now() - start

    cdef void find_bad_number(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.signal_size):
            if isnan(self.clock.arena[i]) or (isinf(self.clock.arena[i]) and not self.unbounded[i]):
                self.bad_number = i
                return

    cdef void take_feed(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.feed_count):
            self.clock.arena[self.feed_pairs[2 * i + 1]] = self.feed_row[self.feed_pairs[2 * i]]
        self.feed_row += self.feed_width
        self.feed_left -= 1

    cdef void push_row(self) noexcept nogil:
        cdef uint64_t* row = self.rows.claim()
        cdef Py_ssize_t i
        row[0] = digest(self.clock.arena, self.keys, self.signal_size)
        for i in range(self.rows.width - 1):
            row[i + 1] = word_of(self.clock.arena + self.recorded[i])
        self.rows.publish()

    cdef void push_snapshot(self) noexcept nogil:
        cdef uint64_t* row = self.snapshots.claim()
        row[0] = self.clock.tick
        memcpy(row + 1, self.clock.arena, (self.snapshots.width - 1) * sizeof(double))
        self.snapshots.publish()

    cdef void count_time(self, int64_t nanoseconds) noexcept nogil:
        cdef int octave
        cdef double fraction = frexp(<double>max(nanoseconds, 1), &octave)
        octave = min(octave, OCTAVES - 1)
        self.histogram[octave * BINS_PER_OCTAVE + <int>((2 * fraction - 1) * BINS_PER_OCTAVE)] += 1
        self.longest_ns = max(self.longest_ns, nanoseconds)


cdef bint sleep_until(int64_t deadline) noexcept nogil:
    """False when the deadline has already passed."""
    cdef timespec time = timespec(deadline // 1_000_000_000, deadline % 1_000_000_000)
    if now() > deadline:
        return False
    while clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL) == EINTR:
        pass
    return True
