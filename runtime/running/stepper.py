"""A graph inside someone else's loop."""

from __future__ import annotations

import itertools
import warnings
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NoReturn, Self

from tickwire.runtime.errors import InputError, UnknownNameError, listing
from tickwire.runtime.files.atomic import path_of, require_writable
from tickwire.runtime.graph import Graph
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.graph.result import RecordingError, Result
from tickwire.runtime.language.recipe import PathLike, as_yaml
from tickwire.runtime.running.briefing import arming_warnings
from tickwire.runtime.running.episode import Episode
from tickwire.runtime.running.exchange import Exchange
from tickwire.runtime.running.input_values import as_numbers, quaternion_start, wrong_names
from tickwire.runtime.signal_type import Floats


class Stepper:
    """Ticks a graph from its start, once for each call of `step`. For one thread at a time.

    `log` records the inputs, so that the run replays. Later episodes go to files beside it, such
    as `run-2.mcap`. `result` is that of the last episode to end, and `warn` hears its warnings.
    Those about an `external` block's keys come once, before the first step.
    """

    def __init__(
        self,
        graph: Graph,
        log: PathLike | None = None,
        *,
        warn: Callable[[str], None] | None = None,
    ) -> None:
        if not isinstance(graph, Graph):
            raise InputError("a Stepper takes a graph that tickwire.load has loaded")
        if real := [leaf.name for leaf in graph.drivers() if not leaf.is_fed]:
            cause = f"a Stepper cannot keep the time that real devices need ({listing(real)})"
            cure = "run this graph with tickwire.run, or use an 'external' block for the robot"
            raise InputError(f"{cause}; {cure}")
        if log is not None:
            require_writable(path_of(log, "log"), ".mcap")
        if warn is not None and not callable(warn):
            raise InputError(f"'warn' takes a function, such as print, not {warn!r:.60}")
        graph.reset()
        graph.open_inputs()
        for text in arming_warnings(graph):  # an `external` robot is armed from its first step
            (warn or warnings.warn)(text)
        self.graph = graph
        self.result: Result | None = None
        self._log = None if log is None else Path(log).absolute()
        self._warn = warn
        self._episode_count = 0
        self._is_stopping = False
        self._exchange: Exchange | None = None  # only while an episode is under way
        self._episodes: list[Episode] = []  # that one, where `_release` can find it
        self._begin()
        graph.has_stepper = True
        self._release = weakref.finalize(self, _release, graph, self._episodes)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._close(is_cut_short=kind is not None)

    def labels(self, name: str) -> list[str]:
        """The names of the elements of an input or output, in order. Empty if they have none."""
        plan = self.graph.plan
        if name in plan.inputs:
            return list(plan.inputs[name].region.type.labels)
        if name not in plan.outputs:
            raise UnknownNameError("input or output", name, [*plan.inputs, *plan.outputs], None)
        return list(plan.outputs[name].type.labels)

    def step(self, inputs: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Run one tick, and give copies of the graph's outputs by name.

        Raises `Fault`, or `InputError` for inputs that do not fit, and then nothing has changed.
        """
        given = inputs if type(inputs) is dict else self._as_dict(inputs)
        exchange = self._exchange or self._begin()
        if not exchange.take(given):
            raise self.graph.fault() or wrong_names(self.graph, given)
        outputs = exchange.tick()
        if outputs is None:
            self._raise_why_it_ended()
        return outputs

    def _as_dict(self, inputs: object) -> dict[str, Any]:
        if inputs is not None and not isinstance(inputs, Mapping):
            example = f'{{"{next(iter(self.graph.inputs), "name")}": ...}}'
            raise InputError(f"step takes the inputs by name, as in {example}")
        return dict(inputs or {})

    def _raise_why_it_ended(self) -> NoReturn:
        raise self.graph.fault() or self._episodes[0].crash or InputError("the loop was stopped")

    @property
    def is_finished(self) -> bool:
        """Whether a `finish` block has fired, or the graph is at rest after `request_stop`."""
        graph = self.graph
        is_busy = (port.wanted_tick.value[0] >= graph.tick for port in graph.stop_ports())
        return graph.plan.loop.is_finished or (self._is_stopping and not any(is_busy))

    def request_stop(self) -> None:
        """Ask the graph to come to rest. Go on stepping until `is_finished`."""
        if not self._is_stopping:
            self._edit(Edit("stop"))
            self._is_stopping = True

    def event(self, block: str, value: float = 1) -> None:
        """Send a number to an `event` block. The next step sees it."""
        self._edit(Edit("event", block, as_yaml(block, value)))

    def set(self, parameter: str, value: Any) -> None:
        """Change a parameter from the next step on, as a live edit does. It outlasts `reset`."""
        self._edit(Edit("set", parameter, as_yaml(parameter, value)))
        self._connect()

    def safe_command(self) -> dict[str, Floats]:
        """The `command_` outputs to send last, after a fault or at the end. They come from the
        last step that succeeded, so there are none before it."""
        robots = (block for leaf, block in self.graph.blocks() if leaf.is_fed)
        commands = (robot.safe_command() for robot in robots if hasattr(robot, "safe_command"))
        return {name: numbers for command in commands for name, numbers in command.items()}

    def reset(self) -> Result | None:
        """End this episode and give its result. The next step is at t = 0, even after a fault.

        With no step since the last reset, this does nothing and gives None.
        """
        self._require_open()
        if not self.graph.tick:
            return None
        try:
            self._end(is_cut_short=False)
        finally:
            self.graph.has_stepper = self._is_stopping = False
            self.graph.reset()
            self.graph.has_stepper = True
        return self.result

    def close(self) -> Result:
        """End the last episode, finish its log, and give its result. The graph is then free."""
        self._close(is_cut_short=False)
        assert self.result
        return self.result

    def _close(self, *, is_cut_short: bool) -> None:
        was_open = self._release.alive
        try:
            self._end(is_cut_short=is_cut_short)
        finally:
            self._release()
        if was_open:
            self._warn_of_older_episodes()

    def _warn_of_older_episodes(self) -> None:
        """A longer run has left them, and they would pass for this run's."""
        if not (self._log and self.result):
            return
        later = (_log_of(self._log, number) for number in itertools.count(self._episode_count + 1))
        if names := [f"'{path.name}'" for path in itertools.takewhile(Path.exists, later)]:
            text = f"an earlier run with more episodes left {listing(names, 5)}"
            self.result.warnings.append(f"{text} in '{self._log.parent}'")
            (self._warn or warnings.warn)(self.result.warnings[-1])

    def _require_open(self) -> None:
        if self._episode_count and not self._release.alive:
            raise InputError("this Stepper is closed")

    def _begin(self) -> Exchange:
        self._require_open()
        number = self._episode_count + 1
        log = self._log and _log_of(self._log, number)
        self._episodes.append(Episode(self.graph, log, self._warn))
        self._episode_count = number
        return self._connect()

    def _connect(self) -> Exchange:
        kinds = {name: port.region.type for name, port in self.graph.plan.inputs.items()}
        self._exchange = Exchange(
            self.graph, lambda name, value: as_numbers(name, kinds[name], value), quaternion_start
        )
        return self._exchange

    def _edit(self, edit: Edit) -> None:
        if not self._exchange:
            self._begin()
        self._episodes[0].edit(edit)

    def _end(self, *, is_cut_short: bool) -> None:
        self._exchange = None
        try:
            if self._episodes:
                self.result = self._episodes.pop().end(is_cut_short=is_cut_short)
        except RecordingError as error:
            self.result = error.result
            raise


def _log_of(first: Path, episode: int) -> Path:
    return first if episode == 1 else first.with_stem(f"{first.stem}-{episode}")


def _release(graph: Graph, episodes: list[Episode]) -> None:
    """On closing, or when a stepper that is still open is collected or the program ends."""
    try:
        if episodes:
            episodes.pop().abandon()
    finally:
        graph.has_stepper = False
