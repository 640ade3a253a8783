"""Quantiles of times, in memory that does not grow."""

import numpy as np

from libc.math cimport frexp
from libc.stdint cimport int64_t


cdef enum:
    OCTAVES = 48
    BINS_PER_OCTAVE = 128


cdef class Histogram:
    def __init__(self):
        self.counts = np.full(OCTAVES * BINS_PER_OCTAVE, 0, np.int64)
        self.bins = <int64_t*><size_t>self.counts.ctypes.data

    cdef void add(self, int64_t nanoseconds) noexcept nogil:
        cdef int octave
        cdef double fraction = frexp(<double>max(nanoseconds, 1), &octave)
        octave = min(octave, OCTAVES - 1)
        self.bins[octave * BINS_PER_OCTAVE + <int>((2 * fraction - 1) * BINS_PER_OCTAVE)] += 1
        self.longest = max(self.longest, nanoseconds)

    def clear(self):
        self.counts[:] = self.longest = 0

    def quantile(self, share):
        """In nanoseconds, to within 0.4%."""
        counts = np.cumsum(self.counts)
        if not counts.any():
            return 0.0
        found = int(np.searchsorted(counts, share * counts.max()))
        octave, part = divmod(found, BINS_PER_OCTAVE)
        return min(2.0 ** (octave - 1) * (1 + (part + 0.5) / BINS_PER_OCTAVE), self.longest)

    def microseconds(self):
        times = {"median": self.quantile(0.5), "p99": self.quantile(0.99), "max": self.longest}
        return {key: round(value / 1e3, 3) for key, value in times.items()}
