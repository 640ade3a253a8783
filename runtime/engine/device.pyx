"""The base of blocks that talk to something with a clock of its own."""

from libc.stdint cimport int64_t

from tickwire.runtime.engine.block cimport Block


class DeviceError(Exception):
    """A device cannot be reached. The command line prints it and exits with status 1."""


cdef class Device(Block):
    """`setup` touches nothing outside. A run calls `open` before its first tick, `halt` after
    its last one, however it ends, and then `close`.

    commands: whether it can move something. It then sends only while `clock.session` is set.
    paces: whether the loop ticks on its samples, through `wait`.
    locks_memory: set before `open`, if the run wants every process of its own kept in RAM.
    """

    device = True

    def open(self, priority):
        """Connect, and return once the first samples are there. Raises `DeviceError`.

        `priority` is for the threads that do its I/O.
        """

    def close(self):
        """Return once the last command has left. It may be called when not open."""

    def brief(self, sensed, wanted):
        """Lines for the operator to read before arming. `sensed` has the values of its outputs,
        and `wanted` those that its inputs would have in the first armed tick."""
        return []

    def arming_warnings(self):
        return []

    def warnings_so_far(self):
        """Those that need not wait for the run's end. It is asked while the loop ticks."""
        return []

    def rehearse(self):
        """Give fixed samples and send to nobody, for the shared tests."""
        self.is_rehearsing = True

    def take_over(self, other):
        """Use the connection of `other`, the same block of the graph as it was before an edit."""

    cdef void halt(self) noexcept nogil:
        """Send the safe command, if any other has been sent."""

    cdef int64_t wait(self, bint* was_late) noexcept nogil:
        """Wait for the sample that starts a tick, and give the time at which it came."""
        return 0
