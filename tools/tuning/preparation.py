"""Before any episode: find every error in a study, and which parameters need no reload."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from tickwire.runtime.errors import InputError, Location, loading
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import PinnedStore, Source, find_graph, source_of
from tickwire.runtime.graph import Graph
from tickwire.runtime.language.flatten import flatten
from tickwire.runtime.language.parameters import Parameters, override
from tickwire.runtime.language.recipe import PathLike, Recipe
from tickwire.runtime.plan.checks import Checks
from tickwire.tools.tuning.episodes import (
    EPISODE_FILE,
    Episode,
    Episodes,
    Job,
    slots_of,
    write_in_place,
)
from tickwire.tools.tuning.study import Stage, Study
from tickwire.tools.work_folder import fingerprint

_FEW = 10  # episodes, for which finding markers costs more than it saves
Extreme = tuple[str, Location, Sequence[Any]]


def read_study(file: PathLike, params: Mapping[str, Any] | None) -> Study:
    found = find_graph(file)
    assert found.path is not None
    # A key that is a whole path lets an episode's parameter file sit beside it.
    source = Source(found.name, f"cwd://{os.path.abspath(found.path)}", found.path, PinnedStore())
    return Study.read(Recipe(source).changed(params))


def prepare(
    study: Study, counts: Mapping[str, int], values: Mapping[str, Sequence[Any]] | None = None
) -> Job:
    """Sets each range's `start`. `counts` are the episodes to come, by stage.

    `values` are more that the graph must accept, as a sweep's.
    """
    episodes = Episodes(study, {})
    with loading() as problems:
        defaults = flatten(Recipe(study.graph, trust_code=True), problems, Checks).params
    with loading() as problems:
        for name, at in _named(study):
            with problems.collect():
                override(defaults, name, Node(None, at))
    for name, one in study.search.items():
        if one.start is None:
            own = Parameters(defaults, {}).lookup(name, one.at).value
            one.start = float(own) if isinstance(own, int | float) else one.value(0.5)
        if not one.lower <= one.start <= one.upper:
            raise InputError(
                f"'{name}' starts at {one.start:g}, outside its range; give 'start'", one.at
            )
    markers = {}
    for name, stage in study.stages.items():
        first = episodes.params(
            Episode(name, 0, {key: one.start for key, one in study.search.items()})
        )
        _require_loading(episodes, stage, first, list(_extremes(study, stage, values or {})))
        graph = _load(episodes, stage, first, stage.at, "in these episodes")
        _require_runnable(study, stage, graph)
        is_long = counts.get(name, 0) > _FEW
        markers[name] = _markers(episodes, stage, first, graph) if is_long else {}
    source = study.recipe.source
    files = {key: data for key, data in source.store.items() if not key.endswith(EPISODE_FILE)}
    changes = [(change.name, change.text) for change in study.recipe.changes]
    return Job(fingerprint(files, changes), source.name, source.key, changes, files, markers)


def _named(study: Study) -> Iterator[tuple[str, Location]]:
    yield from ((name, one.at) for name, one in study.search.items())
    for stage in study.stages.values():
        yield from ((name, one.at) for name, one in stage.conditions.items())
        yield from ((name, node.key_at) for name, node in stage.params.items())


def _extremes(study: Study, stage: Stage, more: Mapping[str, Sequence[Any]]) -> Iterator[Extreme]:
    yield from ((name, one.at, (one.lower, one.upper)) for name, one in study.search.items())
    yield from ((name, one.at, one.extremes()) for name, one in stage.conditions.items())
    yield from ((name, Location(study.recipe.source), tried) for name, tried in more.items())


def _require_loading(
    episodes: Episodes, stage: Stage, first: dict[str, Any], extremes: list[Extreme]
) -> None:
    """All together, and one at a time on the graph's own values only to find which is at fault."""
    for k in range(max((len(tried) for _, _, tried in extremes), default=0)):
        own = [(name, at, tried[k]) for name, at, tried in extremes if k < len(tried)]
        try:
            episodes.load(stage.name, first | {name: value for name, _, value in own})
        except InputError:
            _load(episodes, stage, {}, stage.at, "in these episodes")
            for name, at, value in own:
                _load(episodes, stage, {name: value}, at, f"with {name} = {str(value)[:60]}")


def _load(
    episodes: Episodes, stage: Stage, params: dict[str, Any], at: Location, when: str
) -> Graph:
    try:
        return episodes.load(stage.name, params)
    except InputError as error:
        if all(one.at and one.at.source == at.source for one in error.errors):
            raise
        first = error.errors[0]
        is_ours = first.at and source_of(first.at).key.endswith(EPISODE_FILE)
        cause = first.cause if is_ours else first
        raise InputError(f"the graph does not load {when}: {cause}", at) from None


def _require_runnable(study: Study, stage: Stage, graph: Graph) -> None:
    graph.require_standalone()
    if graph.drivers():
        raise InputError(
            "this graph talks to real devices; a study runs in simulation", study.keys["graph"].at
        )
    if not (stage.duration or graph.duration):
        raise InputError(f"'{stage.name}' needs a 'duration', as the graph has none", stage.at)


def _markers(
    episodes: Episodes, stage: Stage, first: dict[str, Any], plain: Graph
) -> dict[str, Any]:
    """A parameter can be written in place if its value shows in the arena, it changes nothing else
    there, and a whole episode then ends in the same bits as `plain`, which was loaded with it."""

    def fits(chosen: dict[str, Any]) -> bool:
        with suppress(InputError):
            graph = episodes.load(stage.name, first | chosen)
            slots = {name: slots_of(graph, marker) for name, marker in chosen.items()}
            write_in_place(graph, slots, first)
            is_same = graph.plan.arena.tobytes() == plain.plan.arena.tobytes()
            return is_same and all(len(places) for places, _ in slots.values())
        return False

    markers = _those_that(fits, dict(_stand_ins(episodes.study, stage, np.random.default_rng(0))))
    episodes.finish(stage.name, plain)

    def agrees(chosen: dict[str, Any]) -> bool:
        with suppress(InputError):
            graph = Episodes(episodes.study, {stage.name: chosen}).prepared(stage.name, first)
            episodes.finish(stage.name, graph)
            return graph.snapshot().numbers.tobytes() == plain.snapshot().numbers.tobytes()
        return False

    kept = _those_that(agrees, markers)
    return kept if len(kept) == len(markers) or agrees(kept) else {}


def _those_that(
    passes: Callable[[dict[str, Any]], bool], entries: dict[str, Any]
) -> dict[str, Any]:
    """By halves, as each try takes a load."""
    if not entries or passes(entries):
        return entries
    if len(entries) == 1:
        return {}
    pairs, half = list(entries.items()), len(entries) // 2
    return _those_that(passes, dict(pairs[:half])) | _those_that(passes, dict(pairs[half:]))


def _stand_ins(study: Study, stage: Stage, rng: np.random.Generator) -> Iterator[tuple[str, Any]]:
    """Numbers that are in range, positive if they can be, and unlike any other in the graph."""
    for name, one in study.search.items():
        least = one.share(0) if one.lower < 0 < one.upper else 0
        yield name, one.value(rng.uniform(least, 1))
    for name, condition in stage.conditions.items():
        extremes = condition.extremes()
        ends = np.array(extremes, object).ravel()
        are_numbers = all(isinstance(x, int | float) and not isinstance(x, bool) for x in ends)
        if not are_numbers or np.ndim(extremes[0]) != len(condition.shape):
            continue
        low, high = float(ends.min()), float(ends.max())
        marker = np.asarray(rng.uniform(max(low, 0) if high > 0 else low, high, condition.shape))
        if condition.kind == "integer" and high - low > 1e6:
            marker = marker.round()
        if low < high:
            yield name, marker.tolist()
