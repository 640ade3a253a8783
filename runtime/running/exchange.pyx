"""The quick path of `Stepper.step`: numbers from Python into the arena, a tick, and numbers out."""

import numpy as np

cimport cython
from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport isfinite
from libc.stdint cimport int64_t
from libc.string cimport memcpy, strcmp

from tickwire.runtime.engine.loop cimport Loop

cdef object ndarray = np.ndarray, ABSENT = object()


cdef inline bint is_long(const double* q) noexcept:
    """Whether a quaternion is clearly not zero."""
    return q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] > 0.25


@cython.final
cdef class _Input:
    """`numbers` holds a step's value until every input of that step has been accepted."""

    cdef object name, default
    cdef Py_ssize_t index, size, quaternion_start
    cdef bint is_flat
    cdef double[::1] numbers

    def __init__(self, name, region, default, quaternion_start):
        self.name, self.default, self.quaternion_start = name, default, quaternion_start
        self.index, self.size = region.index, region.type.size
        self.is_flat = len(region.type.shape) < 2
        self.numbers = np.zeros(self.size)

    cdef bint read(self, value) except -1:
        """False unless `value` is finite and of a usual kind. Python then judges it."""
        cdef Py_ssize_t i
        if type(value) is ndarray:
            if not (self.is_flat and self.read_array(value)):
                return False
        elif isinstance(value, float) and self.size == 1:
            self.numbers[0] = value
        elif type(value) in (list, tuple) and self.is_flat and len(value) == self.size:
            for i in range(self.size):
                if not isinstance(value[i], float):
                    return False
                self.numbers[i] = value[i]
        else:
            return False
        for i in range(self.size):
            if not isfinite(self.numbers[i]):
                return False
        return self.quaternion_start < 0 or is_long(&self.numbers[self.quaternion_start])

    cdef bint read_array(self, array) except -1:
        cdef Py_buffer view
        cdef Py_ssize_t i
        cdef bint fits, has_doubles
        cdef const char* number
        try:
            PyObject_GetBuffer(array, &view, PyBUF_RECORDS_RO)
        except ValueError:  # such as an array of dates
            return False
        # NumPy marks the format of an array that is unaligned, or has another order of bytes.
        has_doubles = strcmp(view.format, "d") == 0
        fits = view.ndim == 1 and view.shape[0] == self.size
        fits = fits and (has_doubles or strcmp(view.format, "f") == 0)
        for i in range(self.size if fits else 0):
            number = <const char*>view.buf + i * view.strides[0]
            self.numbers[i] = (<const double*>number)[0] if has_doubles else (<float*>number)[0]
        PyBuffer_Release(&view)
        return fits

    cdef void store(self, const double[::1] numbers) noexcept:
        memcpy(&self.numbers[0], &numbers[0], self.size * sizeof(double))


@cython.final
cdef class Exchange:
    """`as_numbers(name, value)` gives any other kind of value as a flat array, or raises.

    `quaternion_start(type)` is where an input holds a quaternion, or -1.
    """

    cdef Loop loop
    cdef object as_numbers
    cdef list inputs, outputs
    cdef const int64_t[::1] output_indices
    cdef double[::1] output_numbers

    def __init__(self, graph, as_numbers, quaternion_start):
        self.loop, self.as_numbers = graph.plan.loop, as_numbers
        self.inputs = [
            _Input(name, one.region, one.default, quaternion_start(one.region.type))
            for name, one in graph.plan.inputs.items()
        ]
        indices = [tap.indices for tap in graph.plan.outputs.values()]
        self.output_indices = np.concatenate([np.zeros(0, np.int64), *indices])
        self.output_numbers = numbers = np.zeros(len(self.output_indices))
        self.outputs = []
        for name, (kind, _) in graph.plan.outputs.items():
            self.outputs.append((name, numbers[: kind.size].reshape(kind.shape), not kind.shape))
            numbers = numbers[kind.size :]

    def take(self, dict given not None):
        """Give the next tick its inputs. False, with nothing changed, if a name is missing or
        unknown, or the graph has faulted."""
        cdef _Input one
        cdef Py_ssize_t found = 0
        if self.loop.is_faulted():
            return False
        for one in self.inputs:
            value = given.get(one.name, ABSENT)
            if value is not ABSENT:
                found += 1
                if not one.read(value):
                    one.store(self.as_numbers(one.name, value))
            elif one.default is None:
                return False
            else:
                one.store(one.default)
        if found != len(given):
            return False
        for one in self.inputs:
            memcpy(self.loop.clock.arena + one.index, &one.numbers[0], one.size * sizeof(double))
        return True

    def tick(self):
        """The outputs of one more tick, each a copy. None if the tick faulted or did not run."""
        cdef Py_ssize_t i
        if not self.loop.run(1) or self.loop.is_faulted():
            return None
        for i in range(self.output_indices.shape[0]):
            self.output_numbers[i] = self.loop.clock.arena[self.output_indices[i]]
        return {
            name: numbers[()] if is_scalar else numbers.copy()
            for name, numbers, is_scalar in self.outputs
        }
