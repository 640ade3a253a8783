"""Piecewise polynomials: the tick of look-up tables, splines and played-back files.

    y = c[i, 0] d^(terms - 1) + ... + c[i, terms - 1],    d = x - knots[i]

Piece i is the last one whose knot is not above x, and bisection finds it. Horner's rule then gives
y, its slope dy/dx and its bend d2y/dx2 in one pass over the coefficients c. Each element of y is a
channel, with coefficients of its own.

Outside the knots, x is clamped (hold), wrapped around (repeat), or left as it is (extrapolate). A
clamped x has no slope and no bend.
"""

import numpy as np

from tickwire.blocks.signals.offsets import GLIDE_SECONDS
from tickwire.runtime.signal_type import SCALAR, SignalType

from libc.math cimport floor
from libc.string cimport memcmp

from tickwire.blocks.signals.offsets cimport Offsets
from tickwire.runtime.engine.block cimport Block, Step, clamp

cdef enum:  # the outputs that a piece can give
    VALUE, SLOPE, BEND, MOST_PORTS


cdef class Piecewise(Block):
    cdef double* x
    cdef double* knots
    cdef double* coefficients
    cdef double* results[MOST_PORTS]
    cdef Py_ssize_t knot_count, terms, channels, x_size
    cdef bint repeats, extrapolates

    def bind_pieces(self, s, knots, coefficients, kind, *, outside, x_type=SCALAR, rates=()):
        """`coefficients[i]` starts at `knots[i]`, with a row for each power, the highest first.

        The last piece gives the last knot's value. Unwired, the input x is the time.
        """
        self.knot_count, self.terms, self.channels = coefficients.shape
        self.x_size = x_type.size
        self.repeats = outside == "repeat" and len(knots) > 1
        self.extrapolates = outside == "extrapolate"
        self.bind(&self.x, s.input("x", x_type) if s.has("x") else s.memory.time)
        self.bind(&self.knots, s.constant(knots))
        self.bind(&self.coefficients, s.constant(coefficients))
        self.bind(&self.results[VALUE], s.output("y", kind))
        for i, port in enumerate(rates, SLOPE):
            self.bind(&self.results[i], s.output(port, kind.computed()))

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.x_size):
            self.evaluate(self.x[i], self.results, i * self.channels)

    cdef inline Py_ssize_t locate(self, double* place, bint* moves) noexcept nogil:
        """The piece that holds `place`, which is made relative to that piece's start.

        `moves` becomes false if the place had to be clamped to the knots.
        """
        cdef double x = place[0], first = self.knots[0], last = self.knots[self.knot_count - 1]
        cdef Py_ssize_t piece = 0, after = self.knot_count, middle
        # A tick's time and a knot may be the same instant, and differ in the last bit.
        cdef double nudge = 1e-12 * (last - first)
        if self.repeats:
            x -= floor((x + nudge - first) / (last - first)) * (last - first)
        moves[0] = self.extrapolates or first - nudge <= x <= last + nudge
        if not self.extrapolates:
            x = clamp(x, first, last)
        while after - piece > 1:
            middle = (piece + after) // 2
            if self.knots[middle] <= x + nudge:
                piece = middle
            else:
                after = middle
        place[0] = x - self.knots[piece]
        return piece

    cdef void evaluate(self, double x, double** results, Py_ssize_t offset) noexcept nogil:
        cdef double value, slope, bend
        cdef bint moves
        cdef Py_ssize_t channel, term, piece = self.locate(&x, &moves)
        for channel in range(self.channels):
            value = slope = bend = 0
            for term in range(piece * self.terms, (piece + 1) * self.terms):
                bend, slope = bend * x + 2 * slope, slope * x + value
                value = value * x + self.coefficients[term * self.channels + channel]
            results[VALUE][offset + channel] = value
            if results[SLOPE] != NULL:
                results[SLOPE][offset + channel] = slope if moves else 0
            if results[BEND] != NULL:
                results[BEND][offset + channel] = bend if moves else 0


cdef class Path(Piecewise):
    """Pieces over time, which go on across a live edit from where they were."""

    cdef Offsets lead  # how far ahead of x the path is read, since an edit
    cdef Offsets gaps  # what is added to the outputs, until they have joined the new path
    cdef Py_ssize_t ports
    cdef bint is_wired
    cdef double epoch

    def bind_path(self, s, knots, coefficients, kind, *, outside, rates, epoch=0.0):
        """If the knots count from the wall-clock time `epoch`, x may be a wall-clock time too."""
        self.epoch = epoch
        self.bind_pieces(s, knots, coefficients, kind, outside=outside, rates=rates)
        self.ports, self.is_wired = 1 + len(rates), s.has("x")
        # Rates by a wired x are no rates of the gap in time, so each then has a gap of its own.
        self.lead = Offsets(s, 1)
        self.gaps = Offsets(s, self.channels * (self.ports if self.is_wired else 1))

    def is_same_path(self, edit):
        """Whether each knot stands for the same place as before, whatever its time."""
        raise NotImplementedError

    def carry_on(self, edit):
        cdef Path old = edit.old
        if old.is_wired != self.is_wired:
            raise edit.refusal("its output would jump")
        if edit.changed != {"x"}:  # a new x asks for another place
            is_same = old.knot_count == self.knot_count and self.is_same_path(edit)
            edit.run(Rejoin(old, self, is_same and not self.is_wired, edit.memory))

    cdef double place(self) noexcept nogil:
        return self.x[0] - self.epoch if self.x[0] > self.epoch / 2 else self.x[0]

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i
        self.lead.output()
        self.gaps.output()
        self.evaluate(self.place() + self.lead.now[0], self.results, 0)
        for i in range(self.ports):
            self.gaps.add_to(self.results[i], i * self.channels, self.channels)


cdef class Rejoin(Step):
    """Keep the place between the knots if `keeps_place`, and close what gap is left."""

    cdef Path old, new
    cdef bint keeps_place
    cdef double seconds
    cdef double* before[MOST_PORTS]
    cdef double* after[MOST_PORTS]

    def __init__(self, Path old, Path new, keeps_place, memory):
        self.old, self.new, self.keeps_place, self.seconds = old, new, keeps_place, GLIDE_SECONDS
        for i in range(MOST_PORTS):
            self.bind(&self.before[i], memory.constant(np.zeros(new.channels)))
            self.bind(&self.after[i], memory.constant(np.zeros(new.channels)))

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, port, n = self.new.channels, pieces = self.new.knot_count - 1
        cdef double span = self.new.knots[pieces] - self.new.knots[0], old_place
        cdef double* lead = self.new.lead.shifts
        cdef double* gaps = self.new.gaps.gaps
        # A gap in rate lasts no longer than a piece, so it strays no further than a piece does.
        cdef double rate_seconds = min(span / pieces, self.seconds) if pieces else self.seconds
        self.new.lead.take_over(self.old.lead, self.seconds, self.seconds)
        self.new.gaps.take_over(self.old.gaps, self.seconds, rate_seconds)
        old_place = self.old.place() + self.old.lead.now[0]
        if self.keeps_place:
            lead[0] += self.same_place(old_place) - old_place
        elif not self.has_same_knots():  # another path, with its own timetable
            lead[0] = 0
        self.old.evaluate(old_place, self.before, 0)
        self.new.evaluate(self.new.place() + lead[0], self.after, 0)
        for port in range(self.new.ports):
            for i in range(n):
                gaps[port * n + i] += self.before[port][i] - self.after[port][i]

    cdef bint has_same_knots(self) noexcept nogil:
        cdef Py_ssize_t count = self.new.knot_count
        return count == self.old.knot_count and not memcmp(
            self.old.knots, self.new.knots, count * sizeof(double)
        )

    cdef double same_place(self, double old_place) noexcept nogil:
        """The place that is as far between the new knots as `old_place` is between the old."""
        cdef const double* old = self.old.knots
        cdef const double* new = self.new.knots
        cdef double into = old_place
        cdef bint moves
        cdef Py_ssize_t last = self.old.knot_count - 1, i = self.old.locate(&into, &moves)
        if not moves and old_place < old[0]:
            return min(old_place, new[0])
        if i == last:
            return new[last] if self.new.repeats else max(old_place, new[last])
        return new[i] + into * (new[i + 1] - new[i]) / (old[i + 1] - old[i])


def straight_pieces(knots, values, interpolation):
    """Lines between rows of values, or with `previous`, steps."""
    values = values.reshape(len(knots), -1)
    slopes = np.zeros_like(values)
    if interpolation == "linear" and len(knots) > 1:
        slopes[:-1] = np.diff(values, axis=0) / np.diff(knots)[:, None]
        slopes[-1] = slopes[-2]
    return np.stack([slopes, values], axis=1)


def merged_pieces(knots, samples, interpolation):
    """Pieces at `knots` for channels that each have their own times and values.

    The knots include every sample's time, so cutting a channel's lines there changes no value. A
    channel is constant outside its samples, and jumps where two of them have the same time.
    """
    pieces = np.zeros((len(knots), 2, len(samples)))
    for channel, (times, values) in enumerate(samples):
        slopes, steps = np.zeros(len(times)), np.diff(times)
        if interpolation == "linear":
            np.divide(np.diff(values), steps, out=slopes[:-1], where=steps > 0)
        own = np.maximum(np.searchsorted(times, knots, "right") - 1, 0)
        slope = np.where(knots < times[0], 0, slopes[own])
        pieces[:, 0, channel] = slope
        pieces[:, 1, channel] = values[own] + slope * (knots - times[own])
    return pieces


def checked_points(s, knots_key, values_key):
    """The knots, the values with a row for each, and the type of one row."""
    knots, values = s[knots_key], np.atleast_1d(s[values_key])
    if len(knots) < 2 or (np.diff(knots) <= 0).any():
        raise s.error(f"'{knots_key}' must be two or more numbers that rise", knots_key)
    if len(values) != len(knots):
        cause = f"'{values_key}' has {len(values)} entries for {len(knots)} {knots_key}"
        raise s.error(f"size mismatch: {cause}", values_key)
    return knots, values, SignalType(values.shape[1:])
