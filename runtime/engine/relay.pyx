"""Scalar blocks in series, which hand their value on without a trip through memory."""

from tickwire.runtime.engine.block cimport Block


cdef class Relay(Block):
    """A block from `x` to `y`. With `is_scalar`, the loop may call `relay` in place of `output`."""

    cdef double relay(self, double x) noexcept nogil:
        """Do what `output` does, where `x` is what `self.x` holds, and return the new `y`."""
