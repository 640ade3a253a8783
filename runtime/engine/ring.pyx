"""A lock-free queue of rows, from the tick loop to one reader."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from tickwire.runtime.engine.atomics cimport load_acquire, store_release


cdef class Ring:
    def __init__(self, capacity, width):
        # Filled, not zeroed lazily, so that the loop never takes a page fault here.
        self.rows = np.full((capacity, width), 0, np.uint64)
        self.data = <uint64_t*><size_t>self.rows.ctypes.data
        self.capacity = capacity
        self.width = width

    cdef int64_t room(self) noexcept nogil:
        return self.capacity - self.written + load_acquire(&self.read)

    cdef uint64_t* claim(self) noexcept nogil:
        """The next row to fill, or NULL when the ring is full."""
        if not self.room():
            return NULL
        return self.data + self.written % self.capacity * self.width

    cdef void publish(self) noexcept nogil:
        store_release(&self.written, self.written + 1)

    def __len__(self):
        return load_acquire(&self.written) - self.read

    def take(self, most):
        """Remove and return up to `most` of the oldest rows."""
        cdef int64_t count = min(most, len(self))
        taken = self.rows[np.arange(self.read, self.read + count) % self.capacity]
        store_release(&self.read, self.read + count)
        return taken
