"""What the loop records, on its way to a reader that it never waits for in real time."""

import numpy as np

from tickwire.runtime.engine.kernels import KERNELS

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from tickwire.runtime.engine.atomics cimport load_acquire, store_release
from tickwire.runtime.engine.block cimport Clock
from tickwire.runtime.engine.ring cimport Ring


cdef extern from "words.h" nogil:
    void gather(uint64_t*, const double*, const int64_t*, Py_ssize_t)
    uint64_t digest(const double*, const uint64_t*, Py_ssize_t)
    uint64_t digest_avx2(const double*, const uint64_t*, Py_ssize_t)
    void prefetch(uint64_t*, Py_ssize_t)

cdef bint use_avx2 = KERNELS == "avx2"


cdef class Tape:
    """`rows` gets [digest, arena[indices]] for each tick, and `snapshots` gets [tick, the first
    `state_size` numbers] every `period` ticks.

    Ticks that find no room are lost. `gaps` then gets [first lost tick, next recorded tick],
    and a snapshot is taken at the second.
    """

    def __init__(self, capacity, indices, keys, state_size=0, period=0):
        self.tables = np.array(indices, np.int64), np.array(keys, np.uint64)
        self.indices = <int64_t*><size_t>self.tables[0].ctypes.data
        self.keys = <uint64_t*><size_t>self.tables[1].ctypes.data
        self.key_count = len(keys)
        self.rows, self.gaps = Ring(capacity, 1 + len(indices)), Ring(8, 2)
        self.snapshots = Ring(capacity // period + 4, 1 + state_size) if period else None
        self.period, self.lost_since = period, -1

    def ask_for_snapshot(self):
        store_release(&self.wants_snapshot, 1)

    cdef bint has_room(self) noexcept nogil:
        return self.rows.room() > 0 and (self.snapshots is None or self.snapshots.room() > 0)

    cdef bint begin_tick(self, const Clock* clock) noexcept nogil:
        """Whether this tick is recorded."""
        cdef uint64_t* row
        cdef bint resumes = self.lost_since >= 0
        if not self.has_room():
            self.lost_since = self.lost_since if resumes else clock.tick
            return False
        if resumes:
            # Waiting for half the ring makes a few long gaps, in place of many short ones.
            row = self.gaps.claim()
            if row == NULL or 2 * self.rows.room() < self.rows.capacity:
                return False
            row[0], row[1] = self.lost_since, clock.tick
            self.gaps.publish()
            self.lost_since = -1
        if self.snapshots is not None and (
            resumes or clock.tick % self.period == 0 or load_acquire(&self.wants_snapshot)
        ):
            store_release(&self.wants_snapshot, 0)
            row = self.snapshots.claim()
            row[0] = clock.tick
            memcpy(row + 1, clock.arena, (self.snapshots.width - 1) * sizeof(double))
            self.snapshots.publish()
        prefetch(self.rows.claim(), self.rows.width)
        return True

    cdef void push_row(self, const double* arena) noexcept nogil:
        cdef uint64_t* row = self.rows.claim()
        if use_avx2:
            row[0] = digest_avx2(arena, self.keys, self.key_count)
        else:
            row[0] = digest(arena, self.keys, self.key_count)
        gather(row + 1, arena, self.indices, self.rows.width - 1)
        self.rows.publish()
