"""The tests that every block must pass: no allocation, hidden state or jump, and exact replay."""

import json
import tempfile
import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from tickwire.runtime.errors import InputError, Location, Problems
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.yaml_reader import parse_yaml
from tickwire.runtime.graph import Fault, Graph, load
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.language.recipe import PathLike
from tickwire.runtime.library.registry import BlockType, types_in
from tickwire.runtime.library.user_modules import load_module
from tickwire.runtime.plan.mistakes import lost_result
from tickwire.runtime.replay.replayer import replay
from tickwire.runtime.running.runner import run
from tickwire.runtime.signals.memory import Zone
from tickwire.tools.authoring.trials.allocations import (
    count_allocations,
    count_edit_allocations,
    rehearsing,
)
from tickwire.tools.authoring.trials.bench import Bench, Finding
from tickwire.tools.authoring.trials.live_edits import MOVING, EditTrial
from tickwire.tools.authoring.trials.restarts import try_restarts

TICKS = 300
_SURROUNDINGS = """\
tickwire: 1
rate: 100
modules: {modules}
robots:
  arm: {{urdf: "tickwire://robots/arm.urdf"}}
  legged: {{urdf: "tickwire://robots/arm.urdf", floating: true}}{humanoid}
blocks:
  wave: {{type: sine, amplitude: [0.5, 0.4, 0.3], frequency: [1.1, 0.7, 1.7], phase: [0, 1, 2]}}
  pulse: {{type: formula, y: t % 0.5 >= 0.3}}
  floating:
    type: robot_state
    robot: legged
    in:
      {{q: wave.y, qd: wave.y, base_position: 0, base_quaternion_wxyz: [1, 0, 0, 0], base_twist: 0}}
"""
_HUMANOID = "\n  humanoid: tickwire://robots/icub.yaml"
_TABLE = "t,x,y\n0,0,1\n1,0.5,-1\n2,0.25,0\n"


@dataclass(frozen=True)
class Outcome:
    """`passed` is None for a test that does not apply, or that only `warns`."""

    subject: str
    test: str
    passed: bool | None
    detail: str = ""
    warns: bool = False

    def __str__(self) -> str:
        verdict = {True: "passed", False: "FAILED", None: "skipped"}[self.passed]
        verdict = "warned" if self.warns else verdict
        return f"{self.subject}: {self.test} {verdict}{self.detail and ': '}{self.detail}"


def conformance(file: PathLike, ticks: int = TICKS) -> list[Outcome]:
    """Test a graph as a whole, or the `example` of each block in a .py or .pyx file."""
    path = Path(file)
    if path.suffix not in (".py", ".pyx"):
        return check_graphs({str(file): file}, ticks)
    return check_types(types_in_file(path), [path], ticks)


def types_in_file(path: PathLike) -> dict[str, BlockType]:
    source = Source.on_disk(path)
    module, _ = load_module(source, Location(source), trust_code=True)
    types = types_in(module)
    if not types:
        raise InputError("this module defines no block class with ports", Location(source))
    return types


def check_types(
    types: Mapping[str, BlockType], modules: list[Path], ticks: int = TICKS
) -> list[Outcome]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "table.csv").write_text(_TABLE)
        listed = json.dumps([str(module.absolute()) for module in modules])
        graphs = {name: Path(folder, f"example_of_{name}.yaml") for name in types}
        for name, path in graphs.items():
            if f"type: {name}" not in types[name].example:
                raise InputError(f"block type '{name}' needs an 'example' that uses it")
            humanoid = _HUMANOID * ("robot: humanoid" in types[name].example)  # it loads slowly
            head = _SURROUNDINGS.format(modules=listed, humanoid=humanoid)
            path.write_text(head + textwrap.indent(example_of(types[name]), "  "), "utf-8")
        outcomes = [*check_graphs(graphs, ticks), *_run_trials(types, graphs)]
        return sorted(outcomes, key=lambda outcome: list(types).index(outcome.subject))


def _run_trials(types: Mapping[str, BlockType], graphs: Mapping[str, Path]) -> Iterator[Outcome]:
    edits: dict[str, Finding] = {}
    restarts: dict[str, Finding] = {}
    landed: list[tuple[str, tuple[Path, Edit]]] = []
    for name, kind in types.items():
        accepted: list[tuple[Path, Edit]] = []
        edits[name] = _try(partial(_try_edits, accepted), name, kind, graphs[name])
        landed += [(name, one) for one in accepted if kind.real_time and hasattr(kind, "carry_on")]
        restarts[name] = Finding(None, "a device does not start afresh")
        if not kind.device:
            restarts[name] = _try(try_restarts, name, kind, graphs[name])
    counts = count_edit_allocations([edit for _, edit in landed], MOVING)
    for (name, _), count in zip(landed, counts, strict=True):
        if count and edits[name].passed:
            edits[name] = Finding(False, f"its step for an edit allocated {count} times")
    for name in types:
        yield Outcome(name, "live edit", *edits[name])
        yield Outcome(name, "restart", *restarts[name])


def _try_edits(accepted: list[tuple[Path, Edit]], bench: Bench) -> Finding:
    trial = EditTrial(bench)
    finding = trial.run()
    accepted += trial.accepted
    return finding


def _try(trial: Callable[[Bench], Finding], name: str, kind: BlockType, path: Path) -> Finding:
    """An example that cannot be rewritten for a trial is no flaw of its block."""
    sections, example = (
        parse_yaml(text, Source.on_disk(path), Problems()).plain()
        for text in (path.read_text("utf-8"), example_of(kind))
    )
    own = [block for block, keys in example.items() if keys.get("type") == name]
    if not own:
        return Finding(None, "the block is not at the top of its example")
    try:
        return trial(Bench(path, sections, list(example), own[-1]))
    except (InputError, Fault) as error:
        cause = error.errors[0].cause if isinstance(error, InputError) else error.cause
        return Finding(None, f"its example does not suit this test: {cause}")


def example_of(block_type: BlockType) -> str:
    return textwrap.dedent(block_type.example).strip()


def check_graphs(graphs: Mapping[str, PathLike], ticks: int = TICKS) -> list[Outcome]:
    loaded = {subject: rehearsing(load(path)) for subject, path in graphs.items()}
    counts = count_allocations(list(graphs.values()), ticks)
    outcomes = []
    for (subject, graph), allocations in zip(loaded.items(), counts, strict=True):
        python = graph.not_real_time()
        found = [
            f"{name} allocated {n} times" for name, n in allocations.items() if name not in python
        ]
        if python and not found:
            outcomes.append(Outcome(subject, "allocation", None, "Python blocks allocate"))
        else:
            outcomes.append(Outcome(subject, "allocation", not found, ", ".join(found)))
        for test, find_flaw in (("snapshot", _snapshot_flaw), ("replay", _replay_flaw)):
            try:
                flaw = find_flaw(graph, ticks)
            except Fault as fault:
                flaw = str(fault)
            outcomes.append(Outcome(subject, test, not flaw, flaw))
        outcomes += _lost_results(subject, graph)
    return outcomes


def _lost_results(subject: str, graph: Graph) -> Iterator[Outcome]:
    """A block may rightly write only at an event, which the ticks so far may have lacked."""
    for leaf, block in graph.blocks():
        cause, is_sure = lost_result(block)
        if cause:
            passed = False if is_sure else None
            yield Outcome(subject, "outputs", passed, f"{leaf.name}: {cause}", warns=not is_sure)


def _snapshot_flaw(graph: Graph, ticks: int) -> str:
    """Go on from one snapshot three ways: straight on, after going back, and in a fresh graph."""
    graph.reset()
    graph.step(ticks // 2 - 13)
    snapshot, other = graph.snapshot(), rehearsing(Graph(graph.recipe))
    expected = []
    while graph.tick < ticks:
        graph.step()
        expected.append(graph.snapshot().numbers)
    for twin in (graph, other):
        twin.restore(snapshot)
        twin.plan.arena[twin.plan.memory.start(Zone.SCRATCH) :] = np.nan
        for numbers in expected:
            twin.step()
            differs = twin.snapshot().numbers.view(np.uint64) != numbers.view(np.uint64)
            if differs.any():
                names = (n for n in twin.signals if differs[twin.tap(n).indices].any())
                where = f"{next(names, 'a state')} differs at tick {twin.tick - 1} after a restore"
                return f"{where}; keep all that lasts between ticks in s.state()"
    return ""


def _replay_flaw(graph: Graph, ticks: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "test.mcap")
        result = run(graph, ticks / graph.rate, log=log, keep=False)
        return str(result.fault or replay(log, keep=False, trust_code=True).difference or "")
