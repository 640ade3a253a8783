"""From MuJoCo's numbers to the block's outputs, with the flaws of real sensors."""

import math

import numpy as np

from tickwire.hardware.link.by_output import numbers_by_output
from tickwire.hardware.simulator._memory import address
from tickwire.hardware.simulator._sensor_flaws import flaw_by_element

from libc.math cimport rint
from libc.stdint cimport uint64_t

from tickwire.runtime.engine.block cimport Step, first_tick
from tickwire.runtime.engine.random cimport normal

cdef struct Term:
    const double* source
    double weight

cdef struct Channel:  # one number of an output
    double* output
    int terms, delay_ticks
    double noise, bias, drift_per_tick, resolution

cdef uint64_t DRIFT_STREAM = 1ULL << 63  # so that adding drift leaves the noise as it was


cdef class Sensors(Step):
    cdef Channel* channels
    cdef Term* terms
    cdef int channel_count, history_length
    cdef object channel_storage, term_storage
    cdef double* seed  # in the arena, where a study can change it with no reload
    cdef double* history  # for each channel, its latest true values, the newest first
    cdef double* drifts
    cdef double* noise_count
    cdef double* drift_count
    cdef double* started

    def __init__(self, s, readings):
        cdef Channel* channel
        terms = [term for one in readings.values() for number in one.numbers for term in number]
        self.term_storage = np.array(terms, [("source", np.uintp), ("weight", float)])
        self.terms = <Term*><size_t>address(self.term_storage)
        self.channel_count = sum([reading.type.size for reading in readings.values()])
        self.channel_storage = np.zeros(self.channel_count * sizeof(Channel), np.uint8)
        self.channels = channel = <Channel*><size_t>address(self.channel_storage)
        delay, self.history_length = numbers_by_output(s, "delay", readings), 1
        noise, bias, drift, resolution = [
            flaw_by_element(s, key, readings) for key in ("noise", "bias", "drift", "resolution")
        ]
        for port, reading in readings.items():
            ticks = s.ticks(delay.get(port, 0))
            if abs(ticks * s.dt - delay.get(port, 0)) > 1e-9 or ticks > 10_000:
                cause = f"the delay of '{port}', {delay[port]:g} s, must be in whole ticks"
                raise s.error(f"{cause} of {s.dt:g} s, and at most 10,000 of them", "delay")
            self.history_length = max(self.history_length, ticks + 1)
            region = s.output(port, reading.type)
            for i, number in enumerate(reading.numbers):
                channel.terms, channel.delay_ticks = len(number), ticks
                channel.noise, channel.bias = noise[port][i], bias[port][i]
                channel.drift_per_tick = drift[port][i] * math.sqrt(s.dt)
                channel.resolution = resolution[port][i]
                self.bind(&channel.output, region, i)
                channel += 1
        self.bind(&self.seed, s.constant(s["seed"]))
        self.bind(&self.history, s.state(self.history_length * self.channel_count))
        self.bind(&self.drifts, s.state(self.channel_count))
        self.bind(&self.noise_count, s.state())
        self.bind(&self.drift_count, s.state())
        self.bind(&self.started, s.state())
        s.helper(self)

    cdef void output(self) noexcept nogil:
        cdef bint first = first_tick(self.started)
        cdef const Term* term = self.terms
        cdef Channel* channel
        cdef double* past
        cdef double value
        cdef int i, j
        for i in range(self.channel_count):
            channel, past = self.channels + i, self.history + i * self.history_length
            value = term.weight * term.source[0] if channel.terms else 0
            for j in range(1, channel.terms):
                value += term[j].weight * term[j].source[0]
            term += channel.terms
            for j in range(channel.delay_ticks, 0, -1):
                past[j] = value if first else past[j - 1]
            past[0] = value
            channel.output[0] = self.measured(past[channel.delay_ticks], channel, self.drifts + i)

    cdef inline double measured(
        self, double value, const Channel* channel, double* drift
    ) noexcept nogil:
        cdef uint64_t seed = <uint64_t>self.seed[0]
        if channel.bias != 0 or drift[0] != 0:
            value += channel.bias + drift[0]
        if channel.drift_per_tick != 0:
            drift[0] += channel.drift_per_tick * normal(seed ^ DRIFT_STREAM, self.drift_count)
        if channel.noise != 0:
            value += channel.noise * normal(seed, self.noise_count)
        if channel.resolution != 0:
            value = channel.resolution * rint(value / channel.resolution)
        return value
