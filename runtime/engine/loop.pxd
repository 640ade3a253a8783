cimport cython
from libc.stdint cimport int64_t, uint8_t

from tickwire.runtime.engine.block cimport Clock
from tickwire.runtime.engine.histogram cimport Histogram
from tickwire.runtime.engine.pacer cimport Pacer
from tickwire.runtime.engine.tape cimport Tape

ctypedef int64_t (*Meter)() noexcept nogil

cdef enum:
    WATCHERS = 4

cdef struct Entry:
    void* step
    const double* gate
    bint is_device, can_halt
    Py_ssize_t followers  # the relays that come next, each fed by the one before
    int64_t calls, total, most  # by the meter

cdef struct Schedule:
    Entry* entries
    Py_ssize_t output_count, entry_count, first_device_update, time_index
    const uint8_t* unbounded


cdef class Request


@cython.final
cdef class Loop:
    cdef Clock clock
    cdef Schedule schedule
    cdef object held, fed  # owners of the memory that pointers refer to
    cdef Py_ssize_t signal_size
    cdef double rate
    cdef int64_t stop_requested, rest_requested, request, device_ns

    cdef const int64_t[::1] finding_indices
    cdef double[::1] findings_when_armed

    cdef Request stop_notice
    cdef const int64_t[::1] wanted_tick_indices
    cdef bint waits_when_disarmed

    cdef const double* feed_row
    cdef const int64_t* feed_pairs
    cdef Py_ssize_t feed_width, feed_count, feed_left

    cdef void* watchers[WATCHERS]  # tapes that miss ticks when they are full
    cdef Meter meter
    cdef int64_t metered_in_all

    cdef readonly Tape tape
    cdef readonly Pacer pacer
    cdef readonly Histogram tick_times
    cdef readonly Py_ssize_t bad_number

    cdef bint is_faulted(self) noexcept nogil
    cdef bint goes_on(self, bint is_over) noexcept nogil
    cdef void serve_request(self) noexcept nogil
    cdef void apply(self, Request request) noexcept nogil
    cdef void halt_devices(self) noexcept nogil
    cdef void tick_once(self) noexcept nogil
    cdef void run_steps(self, Py_ssize_t start, Py_ssize_t end, bint update) noexcept nogil
    cdef void run_series(self, const Entry* entry) noexcept nogil
    cdef void run_measured(self, Entry* entry, bint update) noexcept nogil
    cdef void find_bad_number(self) noexcept nogil
    cdef void feed_watchers(self) noexcept nogil
    cdef void drop_watchers(self) noexcept nogil
    cdef void take_feed(self) noexcept nogil


cdef class Request:
    cdef int64_t served_at
    cdef void apply(self, Loop loop) noexcept nogil
