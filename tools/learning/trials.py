"""Running a graph again and again, each time with a better command."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from tickwire.blocks.motion.iterative_learning import RULES, IterativeLearning
from tickwire.runtime.errors import InputError, Location, UnknownNameError
from tickwire.runtime.files.atomic import atomic_write, unused_name
from tickwire.runtime.graph import Graph, load
from tickwire.runtime.language.recipe import PathLike, as_yaml
from tickwire.runtime.language.structure import Leaf
from tickwire.runtime.log.tables import write_table
from tickwire.runtime.replay.recording import Recording
from tickwire.runtime.running.runner import run
from tickwire.tools.figures import picture
from tickwire.tools.learning.rules import Rule, has_diverged
from tickwire.tools.work_folder import claimed, fingerprint, read_state, write_json

_KIND = "learning"
_PORTS = ("y", "correction", "error", "joint_correction", "joint_error")


@dataclass(frozen=True)
class Trial:
    """`gain` made the next trial's command from this one's error."""

    trial: int
    error: float
    gain: float
    log: str


@dataclass
class Learnt:
    """`status` is converged, done, diverged, stopped or fault. `command` is the best trial's."""

    folder: Path
    status: str = "done"
    trials: list[Trial] = field(default_factory=list)
    best: int | None = None
    command: Path | None = None
    fault: str | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return self.status not in ("diverged", "fault")


def learn(
    graph: PathLike,
    params: Mapping[str, Any] | None = None,
    *,
    param_files: Iterable[PathLike] = (),
    target: str | None = None,
    out: PathLike | None = None,
    trials: int | None = None,
    gain: float | None = None,
    rule: str | None = None,
    compare: Iterable[PathLike] = (),
    arm: bool = False,
    confirm: Callable[[int], bool] | None = None,
    progress: Callable[[Trial], None] | None = None,
    brief: Callable[[str], None] | None = None,
) -> Learnt:
    """Improve the command of a graph's `iterative_learning` block, and keep each trial in `out`.

    It resumes what `out` holds. On real devices, `confirm(trial)` is asked before each trial,
    and `brief` is as in `run`.
    `trials`, `gain` and `rule` overrule the block's keys.
    """
    params, param_files = dict(params or {}), list(param_files)
    first = load(graph, params, param_files=param_files, target=target)
    leaf = _learner(first, arm, confirm)
    assert leaf.values is not None
    law, most = _rule(first, leaf, gain, rule), leaf.values["trials"] if trials is None else trials
    if most < 1:
        raise InputError("there must be at least one trial")
    others = {str(one): _trials_in(Path(one), read_state(Path(one), _KIND)) for one in compare}
    settings = {name: as_yaml(name, value) for name, value in params.items() if name != "trials"}
    mark = fingerprint(first.recipe.source.store, [settings, target, asdict(law)])
    folder = Path(f"{Path(graph).stem}-{mark[:6]}.{_KIND}" if out is None else out)
    with claimed(folder, _KIND, mark) as state:
        found = Learnt(folder, trials=_trials_in(folder, state))
        while not (status := _ending(found, most, leaf.values["tolerance"])):
            number = len(found.trials) + 1
            changes: dict[str, Any] = {"trial": number} if "trial" in first.structure.params else {}
            changes |= {"command": _command_of(folder, number).absolute()} if number > 1 else {}
            loaded = Graph(first.recipe.changed(changes))
            if loaded.drivers() and not (confirm and confirm(number)):
                status = "stopped"
            if status := status or _try(loaded, leaf.name, law, found, arm, brief):
                break
            write_json(
                folder / f"{_KIND}.json", state | {"trials": [asdict(one) for one in found.trials]}
            )
            _keep_best(found)
            if progress:
                progress(found.trials[-1])
        found.status = status
        if found.trials:
            _keep_best(found)
            _plot(
                folder / "convergence.png",
                {f"{law.rule}, gain {found.trials[0].gain:.3g}": found.trials} | others,
            )
    return found


def _learner(graph: Graph, arm: bool, confirm: Callable[[int], bool] | None) -> Leaf:
    leaves = [leaf for leaf, block in graph.blocks() if isinstance(block, IterativeLearning)]
    at = Location(graph.recipe.source)
    if len(leaves) != 1:
        raise InputError(f"learning needs one iterative_learning block, not {len(leaves)}", at)
    if "command" not in graph.structure.params:
        raise InputError(
            "give this block 'command: $command', a parameter of the graph", leaves[0].at
        )
    if graph.duration is None and not any(leaf.kind == "finish" for leaf in graph.structure.leaves):
        raise InputError("a trial must end: give the graph a 'duration'", at)
    graph.require_standalone()
    if graph.needs_arming and not arm:
        raise InputError("these trials would move a real robot; add --arm")
    if graph.drivers() and not confirm:
        raise InputError("trials on real devices wait for the operator; give 'confirm'")
    return leaves[0]


def _rule(graph: Graph, leaf: Leaf, gain: float | None, rule: str | None) -> Rule:
    keys = leaf.values
    assert keys is not None
    law = Rule(
        rule or keys["rule"], keys["gain"] if gain is None else gain, keys["cutoff"], keys["after"]
    )
    if law.rule not in RULES:
        raise UnknownNameError("rule", law.rule, RULES, None)
    if not 0 < law.gain < 1e6:
        raise InputError(f"the gain must be above 0 and below 1,000,000, not {law.gain:g}")
    if law.rule == "arimoto" and not keys["robot"]:
        raise InputError("Arimoto's rule needs this block's 'robot' and 'jacobian'", leaf.at)
    if law.cutoff and law.cutoff >= graph.rate / 2:
        raise InputError(f"'cutoff' must be below half the rate, {graph.rate / 2:g} Hz", leaf.at)
    if graph.duration is not None and law.after > graph.duration - 1 / graph.rate + 1e-9:
        raise InputError("'after' leaves none of the trial", leaf.at)
    return law


def _trials_in(folder: Path, state: dict[str, Any]) -> list[Trial]:
    try:
        return [
            Trial(k, float(one["error"]), float(one["gain"]), str(one["log"]))
            for k, one in enumerate(state.get("trials", []), 1)
        ]
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{folder / _KIND}.json: its list of trials is damaged") from None


def _command_of(folder: Path, number: int) -> Path:
    return folder / f"command_{number:02}.npz"


def _ending(found: Learnt, most: int, tolerance: float) -> str:
    errors = [trial.error for trial in found.trials]
    if errors and errors[-1] <= tolerance:
        return "converged"
    if errors and has_diverged(errors):
        return "diverged"
    return "done" if len(errors) >= most else ""


def _try(
    graph: Graph,
    block: str,
    law: Rule,
    found: Learnt,
    arm: bool,
    brief: Callable[[str], None] | None,
) -> str:
    """Run a trial, and write its command and the next. Gives a status if learning must end."""
    number = len(found.trials) + 1
    log = unused_name(found.folder / f"trial_{number:02}.mcap")
    result = run(graph, arm=arm, log=log, keep=False, brief=brief)
    failed = [verdict.message for verdict in result.checks if not verdict.passed]
    found.warnings += [f"trial {number}: {text}" for text in (*result.warnings, *failed)]
    if result.fault or result.was_interrupted or result.status == "stopped":
        found.fault = f"trial {number}: {result.fault}" if result.fault else None
        return "fault" if result.fault else "stopped"
    names = {port: f"{block}.{port}" for port in _PORTS if f"{block}.{port}" in graph.signals}
    recording = Recording(log, trust_code=True)  # it holds only what has just run
    read = recording.signals(list(names.values()))
    if len(read["t"]) != result.ticks or recording.warnings():
        found.fault = (
            f"trial {number}: its log cannot be learnt from: {' '.join(recording.warnings())}"
        )
        return "fault"
    # Coming to rest after its end is no part of the trial.
    end = next((edit.tick for edit in recording.log.edits() if edit.kind == "stop"), result.ticks)
    signals = {port: read[name][:end].reshape(end, -1) for port, name in names.items()}
    signals["t"] = read["t"][:end]
    following = law.next_corrections(signals, graph.rate)
    for k, values in ((number, signals), (number + 1, following)):
        if k == 1 or k > number:
            columns = {port: (graph.tap(names[port]).type, values[port]) for port in following}
            write_table(_command_of(found.folder, k), graph.rate, columns)
    found.trials.append(Trial(number, law.score(signals), law.gain_for(signals), log.name))
    return ""


def _keep_best(found: Learnt) -> None:
    found.best = min(found.trials, key=lambda trial: trial.error).trial
    found.command = found.folder / "best.npz"
    with atomic_write(found.command) as file:
        file.write(_command_of(found.folder, found.best).read_bytes())


def _plot(path: Path, runs: dict[str, list[Trial]]) -> None:
    with picture(path, 6, 3.5) as figure:
        axes = figure.subplots()
        for name, trials in runs.items():
            axes.semilogy(
                [one.trial for one in trials],
                [max(one.error, 1e-32) for one in trials],
                ".-",
                label=name,
            )
        axes.set(xlabel="trial", ylabel="mean squared error")
        axes.locator_params("x", integer=True)
        axes.legend()
