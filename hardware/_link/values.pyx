"""A link that sends its inputs as they are."""

import numpy as np

from tickwire.hardware._link.link cimport Link, Port
from tickwire.runtime.engine.block cimport copy


cdef class ValueLink(Link):
    cdef object input_table
    cdef Port* sent
    cdef Py_ssize_t sent_count
    cdef double* safe_values

    def bind_values(self, s, kinds, safe=None):
        """Send these inputs, in order. With no `safe` values, the last ones are the safe ones."""
        self.input_table = np.zeros(len(kinds) * sizeof(Port), np.uint8)
        self.sent, self.sent_count = <Port*><size_t>self.input_table.ctypes.data, len(kinds)
        for i, (port, kind) in enumerate(kinds.items()):
            self.bind(&self.sent[i].numbers, s.input(port, kind))
            self.sent[i].size = kind.size
        if safe is not None:
            self.bind(&self.safe_values, s.constant(safe))

    cdef bint compose(self, bint is_first) noexcept nogil:
        cdef double* values = self.command + 3
        cdef Py_ssize_t i
        for i in range(self.sent_count):
            copy(values, self.sent[i].numbers, self.sent[i].size)
            values += self.sent[i].size
        values = self.command + 3 if self.safe_values == NULL else self.safe_values
        copy(self.safe + 3, values, self.command_size - 3)
        return True
