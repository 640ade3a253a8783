"""One graph file: its version, its sections, and what it inherits through `extends`."""

from __future__ import annotations

import difflib
from dataclasses import dataclass, field

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location, Problems, UnknownNameError
from tickwire.runtime.files.nodes import Node, unknown_keys
from tickwire.runtime.files.sources import SHIPPED, Source, shipped_graphs, source_of
from tickwire.runtime.files.tables.mat_parameters import is_mat, read_mat_parameters
from tickwire.runtime.files.versions import versioned
from tickwire.runtime.files.yaml_reader import read_yaml
from tickwire.runtime.language.declarations import Declaration, read_declarations
from tickwire.runtime.language.parameters import Parameters, mentioned

KEYS = {
    "tickwire": "The version of the file's format: 1.",
    "doc": "A note for readers.",
    "extends": "A graph that this one changes: a path, or the name of a shipped graph.",
    "rate": "The base rate at which the graph ticks, in Hz.",
    "duration": "How long a run lasts, in s. Default: until the run is stopped.",
    "realtime": "The priority, processor and overrun policy of a run in real time.",
    "modules": "Python or Cython files that define blocks. Loading the graph runs them.",
    "params": "The graph's parameters, used as `$name` and changed with --set: a mapping, or the "
    "path of a parameter file.",
    "declare": "The bounds, unit and note of each parameter, by the parameter's name.",
    "robots": "The graph's robots by name: each a mapping of keys, or the path of a robot file.",
    "inputs": "The inputs of a graph or subsystem by name, each with a type or a default value.",
    "blocks": "The graph's blocks and subsystems, by name.",
    "outputs": "The signals that a run records, or that a subsystem offers, by name.",
    "checks": "The conditions that a run must meet, by name.",
    "targets": "Named sets of block replacements, chosen with --target.",
}
_SECTIONS = ("params", "robots", "inputs", "blocks", "outputs", "checks", "targets")


@dataclass
class GraphFile:
    source: Source
    at: Location
    settings: dict[str, Node]
    sections: dict[str, dict[str, Node]]
    modules: list[Node]
    declarations: dict[str, Declaration] = field(default_factory=dict)


class GraphReader:
    """Reads each file once, however often a graph uses it."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self._files: dict[str, GraphFile] = {}

    def read(
        self, source: Source, at: Location | None, within: tuple[Source, ...] = ()
    ) -> GraphFile:
        """Read `source`, which the files `within` include or extend, outermost first."""
        if within and source.identity in [outer.identity for outer in within]:
            circle = " -> ".join(file.name for file in (*within, source))
            raise InputError(f"these files include each other in a cycle: {circle}", at)
        if len(within) > limits.INCLUDES:
            cause = f"files are nested deeper than the limit of {limits.INCLUDES}"
            raise LimitError(cause, at)
        if source.key not in self._files:
            self._files[source.key] = self._parse(source, at, within)
        return self._files[source.key]

    def _parse(self, source: Source, at: Location | None, within: tuple[Source, ...]) -> GraphFile:
        root = read_yaml(source, at, self.problems)
        entries = versioned(root, "a graph")
        if entries.keys() >= {"graph", "objective"}:
            raise InputError("this is a study, for `tickwire tune` or `tickwire sweep`", root.at)
        for error in unknown_keys(entries, KEYS, "a graph"):
            self.problems.add(error)
        empty = Node(None, root.at)
        sections = {
            name: entries.get(name, empty).named(f"'{name}'") for name in _SECTIONS[1:-1]
        } | {
            "params": self._parameters(entries.get("params", empty)),
            "targets": entries.get("targets", empty).mapping("'targets'"),
        }
        file = GraphFile(
            source,
            root.at,
            {
                key: entries[key]
                for key in ("doc", "rate", "duration", "realtime")
                if key in entries
            },
            sections,
            entries["modules"].items("'modules'") if "modules" in entries else [],
        )
        inherited: dict[str, Declaration] = {}
        if extends := entries.get("extends"):
            base = self.read(graph_named(extends, "'extends'"), extends.at, (*within, source))
            self._check_new_parameters(file, base, root)
            file, inherited = self._extend(base, file), base.declarations
        file.declarations = declared(entries, file.sections["params"], inherited, self.problems)
        return file

    def _parameters(self, node: Node) -> dict[str, Node]:
        values: dict[str, Node] = {}
        for part in node.value if isinstance(node.value, list) else [node]:
            if isinstance(part.value, str):
                part = read_parameter_file(part.file("'params'"), part.at, self.problems)
            values |= part.named("'params'")
        return values

    def _check_new_parameters(self, file: GraphFile, base: GraphFile, root: Node) -> None:
        """A misspelt override would otherwise pass for a new parameter, and change nothing."""
        inherited, used = base.sections["params"], mentioned(root)
        for name, node in file.sections["params"].items():
            is_idle = name not in inherited and name not in used
            if is_idle and difflib.get_close_matches(name, inherited, cutoff=0.75):
                self.problems.add(UnknownNameError("parameter", name, inherited, node.key_at))

    def _extend(self, base: GraphFile, file: GraphFile) -> GraphFile:
        sections = {name: dict(entries) for name, entries in base.sections.items()}
        for section, changes in file.sections.items():
            entries = sections[section]
            for name, change in changes.items():
                if change.value is None and section != "params":
                    if entries.pop(name, None) is None:
                        self.problems.add(UnknownNameError("name", name, entries, change.key_at))
                elif section == "blocks" and name in entries:
                    entries[name] = changed_block(entries[name], change)
                else:
                    entries[name] = change
        settings = base.settings | file.settings
        return GraphFile(file.source, file.at, settings, sections, base.modules + file.modules)


def declared(
    entries: dict[str, Node],
    defaults: dict[str, Node],
    inherited: dict[str, Declaration],
    problems: Problems,
) -> dict[str, Declaration]:
    """The declarations among a file's `entries`. Its defaults must meet them, even if unused."""
    declarations = read_declarations(entries.get("declare"), defaults, inherited, problems)
    Parameters(defaults, {}).check(declarations, problems)
    return declarations


def read_parameter_file(source: Source, at: Location | None, problems: Problems) -> Node:
    """The mapping of a parameter file: under `params` with a version, or bare."""
    if is_mat(source):
        return read_mat_parameters(source, at)
    root = read_yaml(source, at, problems)
    if root.value is None and source.is_own and not source.text(at).strip():
        raise InputError("this parameter file is empty; save it again, or write {} in it", root.at)
    if "tickwire" not in root.mapping("a parameter file"):
        return root
    versioned(root, "a parameter file")
    entries = root.mapping("a parameter file", ("tickwire", "doc", "params"))
    return entries.get("params", Node(None, root.at))


def changed_block(block: Node, change: Node) -> Node:
    """A change that names a type replaces the block; any other is merged into it."""
    return change if "type" in change.mapping("a block") else _merged(block, change)


def _merged(base: Node, change: Node) -> Node:
    if not (isinstance(base.value, dict) and isinstance(change.value, dict)):
        return change
    entries = dict(base.value)
    for key, child in change.value.items():
        if child.value is None and key in entries:
            del entries[key]
        else:
            entries[key] = _merged(entries[key], child) if key in entries else child
    return Node(entries, change.at, change.key_at)


def graph_named(node: Node, what: str) -> Source:
    name = node.text(what)
    if "." in name or "/" in name:
        return node.file(what)
    if source_of(node.at).path is not None and name not in shipped_graphs():
        raise UnknownNameError("shipped graph", name, shipped_graphs(), node.at)
    return source_of(node.at).resolve(f"{SHIPPED}{name}.yaml", node.at)
