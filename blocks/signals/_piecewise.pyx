"""Piecewise polynomials: the tick of look-up tables, splines and played-back files."""

import numpy as np

from tickwire.runtime.signal_type import SCALAR, SignalType

from libc.math cimport floor

from tickwire.runtime.engine.block cimport Block, clamp


cdef class Piecewise(Block):
    cdef double* x
    cdef double* knots
    cdef double* coefficients
    cdef double* results[3]
    cdef Py_ssize_t knot_count, terms, channels, count
    cdef bint repeats, extrapolates

    def bind_pieces(self, s, knots, coefficients, kind, *, outside, x_type=SCALAR, rates=()):
        """`coefficients[i]` starts at `knots[i]`, with a row for each power, the highest first.

        The last piece gives the last knot's value. Unwired, the input x is the time.
        """
        self.knot_count, self.terms, self.channels = coefficients.shape
        self.count = x_type.size
        self.repeats = outside == "repeat" and len(knots) > 1
        self.extrapolates = outside == "extrapolate"
        self.bind(&self.x, s.input("x", x_type) if s.has("x") else s.memory.time)
        self.bind(&self.knots, s.constant(knots))
        self.bind(&self.coefficients, s.constant(coefficients))
        self.bind(&self.results[0], s.output("y", kind))
        for i, port in enumerate(rates, 1):
            self.bind(&self.results[i], s.output(port, kind.computed()))

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.count):
            self.evaluate(self.x[i], i * self.channels)

    cdef void evaluate(self, double x, Py_ssize_t offset) noexcept nogil:
        cdef double first = self.knots[0], last = self.knots[self.knot_count - 1]
        cdef double value, slope, bend
        cdef Py_ssize_t channel, term, piece = 0, after = self.knot_count, middle
        # A tick's time and a knot may be the same instant, and differ in the last bit.
        cdef double nudge = 1e-12 * (last - first)
        if self.repeats:
            x -= floor((x + nudge - first) / (last - first)) * (last - first)
        cdef bint moves = self.extrapolates or first - nudge <= x <= last + nudge
        if not self.extrapolates:
            x = clamp(x, first, last)
        while after - piece > 1:
            middle = (piece + after) // 2
            if self.knots[middle] <= x + nudge:
                piece = middle
            else:
                after = middle
        x -= self.knots[piece]
        for channel in range(self.channels):
            value = slope = bend = 0
            for term in range(piece * self.terms, (piece + 1) * self.terms):
                bend, slope = bend * x + 2 * slope, slope * x + value
                value = value * x + self.coefficients[term * self.channels + channel]
            self.results[0][offset + channel] = value
            if self.results[1] != NULL:
                self.results[1][offset + channel] = slope if moves else 0
            if self.results[2] != NULL:
                self.results[2][offset + channel] = bend if moves else 0


def straight_pieces(knots, values, interpolation):
    """Lines between rows of values, or with `previous`, steps."""
    values = values.reshape(len(knots), -1)
    slopes = np.zeros_like(values)
    if interpolation == "linear" and len(knots) > 1:
        slopes[:-1] = np.diff(values, axis=0) / np.diff(knots)[:, None]
        slopes[-1] = slopes[-2]
    return np.stack([slopes, values], axis=1)


def checked_points(s, knots_key, values_key):
    """The knots, the values with a row for each, and the type of one row."""
    knots, values = s[knots_key], np.atleast_1d(s[values_key])
    if len(knots) < 2 or (np.diff(knots) <= 0).any():
        raise s.error(f"'{knots_key}' must be two or more numbers that rise", knots_key)
    if len(values) != len(knots):
        cause = f"'{values_key}' has {len(values)} entries for {len(knots)} {knots_key}"
        raise s.error(f"size mismatch: {cause}", values_key)
    return knots, values, SignalType(values.shape[1:])
