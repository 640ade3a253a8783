"""The tick's half of a driver: samples in, commands out, and the responses to trouble."""

from contextlib import contextmanager
from math import inf

import numpy as np

from tickwire.hardware.link import keys, mistakes
from tickwire.hardware.link.boxes import Boxes
from tickwire.hardware.link.by_output import numbers_by_output
from tickwire.hardware.link.connection import Connection, IoProcess
from tickwire.hardware.link.parcel import Parcel
from tickwire.hardware.link.transport import LinkError, MismatchError
from tickwire.runtime.engine.device import DeviceError
from tickwire.runtime.errors import InputError
from tickwire.runtime.library.extras import require_extra
from tickwire.runtime.signal_type import SignalType

from libc.math cimport isfinite
from libc.stdint cimport int64_t

from tickwire.hardware.link.jumps cimport Jump, first_jump
from tickwire.hardware.link.mailbox cimport Mailbox
from tickwire.runtime.engine.block cimport copy
from tickwire.runtime.engine.device cimport Device
from tickwire.runtime.engine.monotonic cimport now, sleep_until


cdef enum:  # fault codes
    STALE = 1
    JUMPED, WATCHDOG_TRIPPED, DEVICE_FAULT, IO_DIED

cdef enum:  # an alarm, as in boxes.py
    ENDED_SESSION, ERROR, ALARM_SIZE

cdef enum:
    MAIN_STREAM  # it paces the loop, and holds a robot's joints

cdef double NEVER = 1e9  # the age of a stream that has had no good sample, s


cdef class Link(Device):
    """A sensor's driver. It calls `declare` in its `setup`, and defines `transport`."""

    needs = None  # a module that it imports, that module's package, and our extra for it
    own_watchdog = ""  # what stops the device if this whole computer stops; empty if nothing does

    def declare(self, s, streams):
        """`streams` gives, for each kind of sample, its outputs and their types, in order."""
        self.lay_out(s, streams, 0, False)

    cdef lay_out(self, s, streams, value_count, only_informs):
        """Gives the streams' outputs. `value_count` is the size of a command, less its head."""
        if not (streams or value_count) or not all(streams.values()):
            raise s.error("its driver declares nothing to read or send, or a stream with no output")
        self.check_class(bool(streams), value_count > 0 and not only_informs)
        self.keys, self.block_name, self.block_at = s.leaf.values, s.name, s.leaf.at
        self.stream_names = list(streams)
        self.stream_sizes = [sum([t.size for t in ports.values()]) for ports in streams.values()]
        self.stream_contents = [
            ", ".join([f"{name} ({kind.size})" for name, kind in ports.items()])
            for ports in streams.values()
        ]
        self.stream_count = len(streams)
        self.command_size = value_count and HEAD_SIZE + value_count
        self.only_informs = only_informs
        self.commands = value_count > 0 and not only_informs
        self.timeout = self.keys.get("timeout") or max(0.1, 3 * s.dt)
        self.watchdog = self.keys.get("watchdog") or max(0.1, 3 * s.dt)
        for key, seconds in (("timeout", self.timeout), ("watchdog", self.watchdog)):
            if seconds <= s.dt:
                raise s.error(f"'{key}' must be longer than a tick, {s.dt:g} s", key)
        self.bind(<double**>&self.record, s.state(sizeof(Record) // sizeof(double)))
        if value_count:
            self.bind(&self.command, s.state(self.command_size))
            self.bind(&self.safe, s.state(self.command_size))
        regions = self.add_streams(s, streams) if streams else {}
        if self.commands:
            self.bind(&self.armed, s.output("armed"))
        return regions

    cdef check_class(self, bint senses, bint commands):
        driver = type(self)
        if driver.transport is Link.transport and driver.connect is Link.connect:
            cure = "define transport(), and have it return your Transport"
            raise InputError(f"the driver {driver.__name__} cannot reach its device; {cure}")
        for method in ("output", "update", "receive", "send"):
            if hasattr(driver, method):
                cause = f"nothing would call {driver.__name__}.{method}()"
                raise InputError(f"{cause}; a driver's I/O belongs in its Transport")
        try:
            driver.own_watchdog.format(watchdog=1.0)
        except (KeyError, IndexError, ValueError):
            cause = f"own_watchdog of the driver {driver.__name__} cannot be filled in"
            raise InputError(f"{cause}; its only placeholder is {{watchdog:g}}") from None
        for is_needed, section, name in (
            (senses, "parameters", "SENSING_KEYS"),
            (senses, "outputs", "SENSING_OUTPUTS"),
            (commands or not senses, "parameters", "COMMANDING_KEYS"),
            (commands, "outputs", "COMMANDING_OUTPUTS"),
        ):
            if is_needed:
                mistakes.require_declared(driver, section, name, getattr(keys, name))

    cdef add_streams(self, s, streams):
        kinds = {name: kind for ports in streams.values() for name, kind in ports.items()}
        jumps = numbers_by_output(s, "max_jump", kinds)
        self.on_stale = s["on_stale"]
        if self.on_stale == "hold" and self.commands:
            raise s.error("commands from a stale sample are never sent; use 'disarm'", "on_stale")
        self.faults_when_stale = self.on_stale == "fault"
        self.disarms_when_stale = self.on_stale == "disarm"
        self.skips_bad_samples = s["on_bad_sample"] == "skip"
        self.pace = s["pace"]
        self.paces = self.pace > 0
        if self.paces and s.period != 1:
            raise s.error("a block that paces the loop must run at the base rate", "pace")
        self.stream_table = np.zeros(len(streams) * sizeof(Stream), np.uint8)
        self.port_table = np.zeros(len(kinds) * sizeof(Port), np.uint8)
        self.streams = <Stream*><size_t>self.stream_table.ctypes.data
        self.ports = <Port*><size_t>self.port_table.ctypes.data
        cdef Port* port = self.ports
        regions, self.element_names, self.rehearsal = {}, [], []
        for i, ports in enumerate(streams.values()):
            self.streams[i].ports, self.streams[i].port_count = port, len(ports)
            self.rehearsal.append([])
            for name, kind in ports.items():
                regions[name] = s.output(name, kind)
                self.bind(&port.numbers, regions[name])
                port.size, port.max_jump = kind.size, jumps.get(name, inf)
                port.is_quaternion = kind.kind.startswith("quaternion")
                port.first_element = len(self.element_names)
                self.element_names += kind.element_names(name)
                self.rehearsal[i] += [0.5] * kind.size
                port += 1
        self.bind(&self.sample_times, s.state(len(streams)))
        self.bind(&self.incoming, s.scratch(max(self.stream_sizes)))
        self.bind(&self.age, s.output("age", SignalType(unit="s")))
        self.bind(&self.stale, s.output("stale"))
        return regions

    def link(self, arena):
        if self.keys is None:
            cure = "declare(), declare_values() or declare_robot()"
            raise InputError(f"setup() of the driver {type(self).__name__} must call {cure}")
        Device.link(self, arena)

    def transport(self):
        """Gives the `Transport`, not yet open. It must not touch the device."""
        raise NotImplementedError

    def parcel(self):
        try:
            transport = self.transport()
        except (InputError, LinkError):
            raise
        except Exception as error:
            raise MismatchError(mistakes.explained(error, type(self).__module__)) from None
        mistakes.require_fit(transport, receives=self.stream_count, sends=self.command_size)
        return Parcel.of(transport)

    def connect(self, priority):
        """A driver that needs no I/O process defines this in place of `transport`."""
        return IoProcess(
            self.parcel(),
            self.stream_sizes,
            self.stream_contents,
            self.command_size,
            priority,
            self.locks_memory,
        )

    def open(self, priority):
        if self.needs:
            require_extra(*self.needs, self.block_at)
        with self.naming_errors():
            self.attach(self.connect(priority))
            self.connection.await_samples(self.stream_names, self.keys["connect_timeout"])

    @contextmanager
    def naming_errors(self):
        try:
            yield
        except MismatchError as error:
            raise InputError(f"block '{self.block_name}': {error}", self.block_at) from None
        except LinkError as error:
            raise DeviceError(f"{self.block_at}: block '{self.block_name}': {error}") from None

    def attach(self, connection):
        self.connection, boxes = connection, connection.boxes
        self.alarm, self.death = boxes.alarm, boxes.death
        self.outbox, self.fallback = boxes.commands, boxes.fallback
        for i, box in enumerate(boxes.streams):
            self.streams[i].box = <void*><Mailbox?>box

    def close(self):
        if self.connection:
            self.connection.close()

    def rehearse(self):
        if type(self).connect is Link.connect:
            with self.naming_errors():
                self.parcel()
        self.is_rehearsing = True
        self.attach(Connection(Boxes.private(self.stream_sizes, self.command_size)))
        for box, numbers in zip(self.connection.boxes.streams, self.rehearsal or []):
            box.post(numbers)

    def take_over(self, Link other):
        self.is_rehearsing = other.is_rehearsing
        if other.connection:
            self.attach(other.connection)

    def explain(self, code):
        if self.connection is None:
            return "it is not connected; a graph with drivers needs tickwire.run, not step"
        trouble, culprit = self.connection.trouble(), int(self.record.culprit)
        if code == STALE:
            age = f"{self.record.amount:.3g} s old" if self.record.amount < NEVER else "missing"
            cause = f"stale: the newest good {self.stream_names[culprit]} is {age}"
            return f"{cause}; {trouble}" if trouble else cause
        if code == JUMPED:
            element = self.element_names[culprit]
            return f"{element} jumped by {self.record.amount:.4g}, past 'max_jump'"
        if code == WATCHDOG_TRIPPED:
            return f"its watchdog stopped it, as no command came for {self.watchdog:g} s"
        if code == IO_DIED:
            return trouble
        return trouble or f"it reports fault {self.record.amount:g}"

    def brief(self, sensed, wanted):
        watchdog = self.own_watchdog.format(watchdog=self.watchdog)
        watchdog = watchdog or "NONE. If this computer stops, the device may keep the last command"
        return [*self.describe_command(sensed, wanted), f"The device's own watchdog: {watchdog}."]

    def warnings_so_far(self):
        return list(self.connection.warnings) if self.connection else []

    def warnings(self):
        found = self.warnings_so_far()
        if self.record.skipped:
            count = self.record.skipped
            found.append(f"skipped {count:.0f} samples that jumped or were not finite")
        if self.record.stale_ticks and not self.faults_when_stale:
            found.append(
                f"stale in {self.record.stale_ticks:.0f} ticks, first at "
                f"t = {self.record.first_stale_time:g} s; the response was '{self.on_stale}'"
            )
        return found

    cdef int64_t wait(self, bint* was_late) noexcept nogil:
        cdef void* box = self.streams[MAIN_STREAM].box
        was_late[0] = (<Mailbox>box).has(self.pace)
        if (<Mailbox>box).wait(self.pace, now() + <int64_t>(self.timeout * 1e9)):
            was_late[0] |= (<Mailbox>box).has(self.pace + 1)  # it woke after the next had come
            return min((<Mailbox>box).slot.time, now())
        return now()  # the tick goes ahead, and finds the sample stale

    cdef void output(self) noexcept nogil:
        cdef Py_ssize_t i, oldest = 0
        if self.alarm is None:
            self.fail(DEVICE_FAULT)
            return
        self.heed_alarm()
        self.has_new_sample = False
        for i in range(self.stream_count):
            if self.take_sample(self.streams + i):
                self.has_new_sample |= i == MAIN_STREAM
                self.sample_times[i] = (
                    1 if self.is_rehearsing else (<Mailbox>self.streams[i].box).time / 1e9
                )
            if self.sample_times[i] < self.sample_times[oldest]:
                oldest = i
        if self.stream_count and not self.is_rehearsing:
            self.age[0] = now() / 1e9 - self.sample_times[oldest]
            self.stale[0] = self.age[0] > self.timeout
        if self.stream_count and self.stale[0] and self.clock.faulty == NULL:
            if not self.record.stale_ticks:
                self.record.first_stale_time = self.clock.time
            self.record.stale_ticks += 1
            self.record.culprit = oldest
            self.record.amount = self.age[0] if self.sample_times[oldest] else NEVER
            if self.faults_when_stale or not self.sample_times[oldest]:
                self.fail(STALE)
            elif self.disarms_when_stale:
                self.clock.session = 0
        if self.commands:
            self.armed[0] = self.clock.session != 0

    cdef bint has_io_died(self) noexcept nogil:
        return self.death is not None and self.death.has(1)  # it is never read, so it stays new

    cdef bint is_blind(self) noexcept nogil:
        """Whether its newest sample will be old by the time that a command leaves."""
        return self.stale[0] or self.has_io_died()

    cdef void heed_alarm(self) noexcept nogil:
        cdef double alarm[ALARM_SIZE]
        if self.has_io_died():
            self.fail(IO_DIED)
            return
        if not self.alarm.read(alarm, True):
            return
        if alarm[ERROR] != 0:
            self.record.amount = alarm[ERROR]
            self.fail(DEVICE_FAULT)
        elif self.clock.session and alarm[ENDED_SESSION] == self.clock.session:
            if self.disarms_when_stale:
                self.record.stale_ticks += 1
                self.clock.session = 0
            else:
                self.fail(WATCHDOG_TRIPPED)

    cdef bint read_sample(self, Stream* stream) noexcept nogil:
        """The first tick has no older sample, so it takes one that the briefing has read, and
        waits for one that is half written."""
        cdef int64_t deadline
        if self.clock.tick or self.is_rehearsing:
            return (<Mailbox>stream.box).read(self.incoming, self.is_rehearsing)
        deadline = now() + <int64_t>(min(self.timeout, 1) * 1e9)
        while not (<Mailbox>stream.box).read(self.incoming, True):
            if now() > deadline:
                return False
            sleep_until(now() + 100_000)
        return True

    cdef bint take_sample(self, Stream* stream) noexcept nogil:
        cdef Py_ssize_t i, j
        cdef double* numbers = self.incoming
        cdef bint is_finite = True
        if not self.read_sample(stream):
            return False
        for i in range(stream.port_count):
            for j in range(stream.ports[i].size):
                is_finite &= isfinite(numbers[j]) != 0
            numbers += stream.ports[i].size
        if not is_finite or self.has_jumped(stream):
            if self.skips_bad_samples:
                self.record.skipped += 1
                return False
            if is_finite:  # otherwise the runtime faults, and names the number
                self.fail(JUMPED)
        numbers = self.incoming
        for i in range(stream.port_count):
            copy(stream.ports[i].numbers, numbers, stream.ports[i].size)
            numbers += stream.ports[i].size
        return True

    cdef bint has_jumped(self, Stream* stream) noexcept nogil:
        cdef Py_ssize_t i
        cdef Port* port
        cdef double* numbers = self.incoming
        cdef Jump jump
        if not self.sample_times[stream - self.streams]:
            return False
        for i in range(stream.port_count):
            port = stream.ports + i
            jump = first_jump(numbers, port.numbers, port.size, port.max_jump, port.is_quaternion)
            if jump.element >= 0:
                if self.clock.faulty == NULL:
                    self.record.culprit = port.first_element + jump.element
                    self.record.amount = jump.size
                return True
            numbers += port.size
        return False

    cdef bint compose(self, bint is_first) noexcept nogil:
        """Fill in the values of `command` and `safe`. False after a failure."""
        return True

    cdef void update(self) noexcept nogil:
        cdef double session = 0 if self.only_informs else self.clock.session
        if not self.command_size or not (session or self.only_informs):
            return
        if self.clock.faulty != NULL or not self.compose(session != self.record.session):
            return
        self.record.session = self.command[SESSION] = self.safe[SESSION] = session
        self.command[TIMEOUT] = self.safe[TIMEOUT] = self.watchdog
        self.safe[IS_SAFE] = True
        if session and self.fallback is not None:
            self.fallback.write(self.safe, now())
        self.outbox.write(self.command, now())

    cdef void halt(self) noexcept nogil:
        if self.record.session:
            self.record.session = 0
            self.outbox.write(self.safe, now())
