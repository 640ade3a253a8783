"""A graph's simulator on its own clock, answering a target's drivers as their devices would."""

from __future__ import annotations

import gc
import math
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tickwire.hardware.link.keys import SENSING_KEYS
from tickwire.hardware.link.mistakes import explained
from tickwire.hardware.link.plant import Counterpart, HasCounterpart, Plant
from tickwire.hardware.link.plant_link import SERVO_PORTS, PlantLink
from tickwire.hardware.link.transport import POLL_SECONDS
from tickwire.hardware.simulator.simulator import Simulator
from tickwire.runtime.declare import parse_fields
from tickwire.runtime.engine.device import DeviceError
from tickwire.runtime.errors import InputError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.graph import Graph, load
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.language.structure import Leaf, Scope, Structure
from tickwire.runtime.library.extras import require_extra
from tickwire.runtime.running.privileges import raise_priority
from tickwire.runtime.running.runner import Result, run

PHYSICS_RATE = 1000
_PRIORITY = 70  # below a controller's


def serve_sim(
    graph: PathLike,
    target: str,
    params: Mapping[str, Any] | None = None,
    *,
    param_files: Iterable[PathLike] = (),
    plant: str | None = None,
    rate: float = 500,
    duration: float | None = None,
    out: PathLike | None = None,
    say: Callable[[str], None] = lambda _: None,
) -> Result:
    """Serve until `duration` is over or a signal comes. `out` gets the simulator's own outputs.

    The simulator is that of the graph with no target or, if given, of the target `plant`.
    """
    files = list(param_files)
    drivers = load(graph, params, param_files=files, target=target).drivers()
    answered = {leaf: one for leaf, one in drivers.items() if isinstance(one, HasCounterpart)}
    if not answered:
        raise InputError(f"target '{target}' has no driver whose device can be simulated")
    world, link, simulator = _isolated(load(graph, params, param_files=files, target=plant), rate)
    sample = {port: np.zeros(kind.size) for port, kind in link.sensed.items()}
    sample["q"], gains = simulator.member.posture, simulator.member.servo_gains
    robot = Plant(link.sensed["q"].labels, sample, gains, link.boxes.streams[0].post, say)
    with ExitStack() as cleanup:
        ends = []
        for leaf, driver in answered.items():
            if driver.needs:
                require_extra(*driver.needs, leaf.at)
            try:
                ends.append(cleanup.enter_context(closing(driver.counterpart(robot))))
            except InputError:
                raise
            except Exception as error:  # it may be a user's code
                cause = explained(error, type(driver).__module__)
                raise InputError(f"block '{leaf.name}': {cause}", leaf.at) from None
        cleanup.enter_context(_serving(world, link, robot, ends, round(world.rate / rate)))
        socket = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), "serve.sock")
        timing = {"priority": _PRIORITY, "lock_memory": False}
        return run(world, duration, timing=timing, socket=socket, out=out, keep=False)


def _isolated(graph: Graph, rate: float) -> tuple[Graph, PlantLink, Simulator]:
    """A graph of the simulator alone, with its motors wired to a link."""
    found = [leaf for leaf in graph.structure.leaves if issubclass(leaf.type, Simulator)]
    if len(found) != 1:
        cause = f"serve-sim needs one simulator block, and this has {len(found)}; see --plant"
        raise InputError(cause, graph.structure.root.at)
    old, (block, setup) = found[0], graph.plan.placed[found[0]]
    assert old.values is not None and isinstance(block, Simulator)
    at, scope = old.at, Scope("", old.at)
    sensed = {port: region.type for port, region in setup.outputs.items()}
    values = copy(old.values)
    link_values = parse_fields(SENSING_KEYS, {"on_stale": Node("hold", at)}, Node({}, at), "link")
    link_values["robot"] = values["robot"]
    modes = {
        drive.joint: Node("impedance" if drive.actuator else drive.mode, at)
        for drive in block.member.drives.drives
    }
    values["mode"] = Node(modes, at)
    driven = [
        (i, joint) for i, (joint, mode) in enumerate(modes.items()) if mode.value == "impedance"
    ]
    wires = {
        port: Node({joint: Node(f"link.{port}[{i}]", at) for i, joint in driven}, at)
        for port in SERVO_PORTS
    }
    for port in ("push", "ctrl"):
        if (given := setup.requests.get(port)) and given.value and given.value.is_literal:
            numbers = graph.plan.arena[graph.plan.tap(given.value).indices].tolist()
            wires[port] = Node([Node(number, at) for number in numbers], at)
    readings = {port: Node(f"sim.{port}", at) for port in sensed}
    leaves = [
        Leaf("link", at, scope, None, PlantLink, "link", values=link_values, wires=readings),
        replace(old, name="sim", scope=scope, gating=None, values=values, wires=wires),
    ]
    scope.children, scope.outputs = {leaf.name: leaf for leaf in leaves}, dict(readings)
    world = Graph(
        graph.recipe,
        lambda leaf: PlantLink(sensed) if leaf.type is PlantLink else leaf.type(),
        structure=Structure(_tick_rate(block, rate), None, scope, leaves, [scope]),
    )
    link, simulator = (block for _, block in world.blocks())
    assert isinstance(link, PlantLink) and isinstance(simulator, Simulator)
    return world, link, simulator


def _tick_rate(simulator: Simulator, rate: float) -> float:
    """A scene that holds the robot keeps its own step, if samples can be whole steps apart."""
    rates: list[float] = [PHYSICS_RATE]
    if simulator.member.figure.is_in_scene and (file := simulator.member.figure.file):
        step = file.model.opt.timestep
        rates.insert(0, round(1 / (step * math.ceil(1 / (step * PHYSICS_RATE) - 1e-9)), 6))
    for one in rates:
        if 0 < rate <= one and not one % rate:
            return one
    raise InputError(f"the rate must divide {PHYSICS_RATE} Hz, such as 500 or 250")


@contextmanager
def _serving(
    world: Graph, link: PlantLink, plant: Plant, ends: list[Counterpart], period: int
) -> Iterator[None]:
    is_over, due = threading.Event(), 0

    def publish() -> None:
        nonlocal due
        if (sample := link.next_sample(POLL_SECONDS)) is None:
            return
        plant.sample = sample
        plant.watch()
        if not due:
            plant.say(f"serving at {', '.join(end.address for end in ends)}")
        if world.tick >= due:
            due = world.tick - world.tick % period + period
            for end in ends:
                _attempt(end, end.publish, sample)

    def repeat(task: Callable[[], None]) -> None:
        raise_priority(_PRIORITY - 1)
        try:
            while not is_over.is_set():
                task()
        finally:
            world.plan.loop.stop()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(2e-4)
    gc.freeze()  # a full collection would silence the robot for tens of milliseconds
    with ThreadPoolExecutor(1 + len(ends)) as threads:
        tasks = [threads.submit(repeat, publish)]
        tasks += [threads.submit(repeat, partial(_attempt, end, end.receive)) for end in ends]
        try:
            yield
        finally:
            is_over.set()
            gc.unfreeze()
            sys.setswitchinterval(interval)
    for task in tasks:
        task.result()


def _attempt(end: Counterpart, method: Callable[..., None], *arguments: object) -> None:
    try:
        method(*arguments)
    except Exception as error:
        cause = explained(error, type(end).__module__)
        raise DeviceError(f"the simulated device at {end.address} failed: {cause}") from None
