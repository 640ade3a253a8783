"""Expanding parameters, targets and subsystems into one list of blocks."""

from __future__ import annotations

import functools
import math
import re
from collections.abc import Iterable

from tickwire.runtime import limits
from tickwire.runtime.declare import Choice, Number, Parameter, Setting, Text, parse_fields
from tickwire.runtime.errors import (
    AlreadyReported,
    InputError,
    LimitError,
    Location,
    Problems,
    UnknownNameError,
)
from tickwire.runtime.files.nodes import Node, too_many_values, unknown_keys
from tickwire.runtime.files.sources import Source
from tickwire.runtime.language import port_types
from tickwire.runtime.language.graph_file import GraphFile, GraphReader, changed_block
from tickwire.runtime.language.graph_inputs import GraphInput, declared_input
from tickwire.runtime.language.parameters import Parameters
from tickwire.runtime.language.recipe import Recipe
from tickwire.runtime.language.structure import Gating, Leaf, Scope, Structure, SubsystemInput
from tickwire.runtime.library.registry import BlockType, Registry
from tickwire.runtime.library.user_modules import load_module
from tickwire.runtime.robot.loader import load_robot

RATE = Number(
    "The rate at which the block or subsystem runs, in Hz. It must divide the rate around it.",
    None,
    above=0,
    most=limits.RATE,
)
DURATION = Number("How long a run lasts, in s.", None, least=0)
COMMON_KEYS: dict[str, Parameter] = {
    "type": Text("The name of a block type, or the path of a subsystem file."),
    "in": Parameter(
        "The wires into the block, as a mapping from each input's name to its signal.", None
    ),
    "doc": Parameter("A note for readers.", None),
    "rate": RATE,
    "enable": Parameter(
        "A wire that enables the block: the block runs only while the wire is not zero.", None
    ),
    "reset": Parameter(
        "A wire that resets the block: the block starts afresh in each tick in which the wire "
        "is not zero.",
        None,
    ),
    "on_enable": Choice(
        "Whether the block starts afresh when it is enabled, or resumes from its old state.",
        "reset",
        of=("reset", "resume"),
    ),
    "when_disabled": Choice(
        "Whether a disabled block's outputs keep their last values, or become zero.",
        "hold",
        of=("hold", "zero"),
    ),
}
_GATING_KEYS = frozenset(COMMON_KEYS) - {"type", "in", "doc"}


def flatten(recipe: Recipe, problems: Problems, check_type: BlockType) -> Structure:
    """Each entry under `checks:` becomes a block of `check_type`."""
    return _Flattener(recipe, problems, check_type).structure


def is_subsystem(kind: str) -> bool:
    return "/" in kind or "\\" in kind or kind.lower().endswith((".yaml", ".yml"))


@functools.cache
def port_pattern(name: str) -> re.Pattern[str]:
    """What the declared port `name` matches, where `<part>` stands for any word."""
    return re.compile(re.sub(r"<\w+>", r"\\w+", name))


def declared_as(port: str, names: Iterable[str]) -> str | None:
    """The declaration that covers `port`: itself, or else the most specific family."""
    if port in names:
        return port
    families = [name for name in names if "<" in name and port_pattern(name).fullmatch(port)]
    return max(families, key=lambda name: len(re.sub(r"<\w+>", "", name)), default=None)


class _Flattener:
    def __init__(self, recipe: Recipe, problems: Problems, check_type: BlockType) -> None:
        self.check_type = check_type
        self.recipe = recipe
        self.problems = problems
        self.reader = GraphReader(problems)
        self.registry = Registry()
        self.module_failed = False
        self.counts: dict[str, int] = {}
        self.values_read = 0
        file = self.reader.read(recipe.source, None)
        params = recipe.apply(file.sections["params"], problems)
        parameters, root = Parameters(params, {}), Scope("", file.at, kind=recipe.source.name)
        parameters.check(file.declarations, problems)
        self.structure = Structure(1.0, None, root, params=params, declarations=file.declarations)
        self.structure.targets = list(file.sections["targets"])
        self.rate_is_known = False
        with problems.collect():
            rate = self.setting(file, "rate", RATE, parameters)
            if rate is None:
                raise InputError("a graph needs 'rate', its base rate in Hz", file.at)
            self.structure.rate, self.rate_is_known = rate, True
        with problems.collect():
            self.structure.duration = self.setting(file, "duration", DURATION, parameters)
        if "realtime" in file.settings:
            with problems.collect():
                timing = parameters.substitute(file.settings["realtime"])
                self.structure.timing = self.structure.timing.changed(timing)
        if not file.sections["blocks"] and not problems:
            problems.add(InputError("a graph needs at least one entry under 'blocks'", file.at))
        if self.count_blocks(file, (recipe.source,)) > limits.BLOCKS:
            raise _too_many_blocks(file.at)
        self.fill(self.structure.root, file, self.targeted(file), parameters, (recipe.source,))
        self.structure.leaves.sort(key=lambda leaf: leaf.name)

    def setting(
        self, file: GraphFile, key: str, declared: Number, parameters: Parameters
    ) -> float | None:
        node = parameters.substitute(file.settings.get(key) or Node(None, file.at))
        return None if node.value is None else float(declared.parse(node, f"'{key}'"))

    def count_blocks(self, file: GraphFile, within: tuple[Source, ...]) -> int:
        """Count before expanding, so that subsystems that multiply are refused at once."""
        if file.source.key not in self.counts:
            total = len(file.sections["blocks"])
            for block in file.sections["blocks"].values():
                kind = block.value.get("type") if isinstance(block.value, dict) else None
                if kind and is_subsystem(str(kind.value)) and "$" not in str(kind.value):
                    with self.problems.collect():
                        inner = self.reader.read(kind.file("'type'"), kind.at, within)
                        total += self.count_blocks(inner, (*within, inner.source))
            self.counts[file.source.key] = total
        return self.counts[file.source.key]

    def targeted(self, file: GraphFile) -> dict[str, Node]:
        """The top file's blocks, with the chosen target's replacements."""
        blocks, targets = dict(file.sections["blocks"]), file.sections["targets"]
        if self.recipe.target is not None and self.recipe.target not in targets:
            at = next((node.key_at for node in targets.values()), file.at)
            raise UnknownNameError("target", self.recipe.target, targets, at)
        for target, replacements in targets.items():
            # A variant may take away blocks that a target of its base needs, and never use it.
            if target != self.recipe.target and replacements.key_at.source != file.source:
                continue
            with self.problems.collect():
                changes = replacements.named(f"target '{target}'")
                for name, change in changes.items():
                    # A new block that nothing reads is most likely a misspelt replacement.
                    if name not in file.sections["blocks"] and not _is_read(name, changes):
                        raise _nothing_to_replace(name, blocks, change.key_at)
                    if target == self.recipe.target:
                        blocks[name] = changed_block(blocks.get(name, change), change)
        return blocks

    def fill(
        self,
        scope: Scope,
        file: GraphFile,
        blocks: dict[str, Node],
        parameters: Parameters,
        within: tuple[Source, ...],
    ) -> None:
        collect = self.problems.collect
        self.structure.scopes.append(scope)
        if len(self.structure.scopes) + len(self.structure.leaves) > limits.BLOCKS:
            raise _too_many_blocks(scope.at)
        if not scope.doc and "doc" in file.settings:
            scope.doc = str(file.settings["doc"].value)
        for node in file.modules:
            self.load_module(node)
        for name, node in file.sections["robots"].items():
            scope.robots[name] = None
            with collect():
                scope.robots[name] = load_robot(
                    name,
                    parameters.substitute(node),
                    self.problems,
                    as_release_1=self.recipe.as_release_1,
                )
        inputs: dict[str, Node] = {}
        for name, node in file.sections["inputs"].items():
            scope.inputs[name] = None
            with collect():
                if name in blocks:
                    raise InputError(f"'{name}' is both an input and a block", blocks[name].key_at)
                inputs[name] = parameters.substitute(node)
        is_open = self.recipe.opens_inputs or any(map(port_types.is_type, inputs.values()))
        for name, node in inputs.items():
            with collect():
                if scope.parent or not (is_open and self.add_graph_input(scope, name, node)):
                    scope.inputs[name] = self.input(scope, name, node, file)
        for name, node in file.sections["outputs"].items():
            scope.outputs[name] = None
            with collect():
                scope.outputs[name] = parameters.substitute(node)
        for name, node in blocks.items():
            scope.children[name] = None
            with collect():
                self.add_child(scope, name, parameters.substitute(node), within)
        for name, node in file.sections["checks"].items():
            with collect():
                self.add_check(scope, name, parameters.substitute(node))

    def load_module(self, node: Node) -> None:
        try:
            source = node.file("a module")
            module, sharing = load_module(source, node.at, trust_code=self.recipe.trust_code)
            self.structure.sharings.append(sharing)
            self.registry.add(module, node.at)
        except InputError as error:
            self.module_failed = True
            self.problems.add(error)

    def add_graph_input(self, scope: Scope, name: str, node: Node) -> bool:
        """False for an input that keeps its default, whatever program steps the graph."""
        if not (declared := declared_input(name, node, scope.robots)):
            return False
        leaf = Leaf(name, node.key_at, scope, None, GraphInput, "input", graph_input=declared)
        leaf.values = parse_fields({}, {}, Node({}, node.at, node.key_at), f"input '{name}'")
        del scope.inputs[name]
        scope.children[name] = leaf
        self.structure.leaves.append(leaf)
        return True

    def input(self, scope: Scope, name: str, declared: Node, file: GraphFile) -> SubsystemInput:
        kind = port_types.parse_type(declared) if port_types.is_type(declared) else None
        if scope.parent and name in scope.wires:
            return SubsystemInput(scope.wires[name], scope.parent, kind)
        if not port_types.is_type(declared):
            return SubsystemInput(declared, scope, None)
        if any(port not in file.sections["inputs"] for port in scope.wires):
            raise AlreadyReported  # most likely this input, misspelt
        raise InputError(f"input '{name}' of '{scope.name}' is not wired", scope.at)

    def add_child(self, scope: Scope, name: str, node: Node, within: tuple[Source, ...]) -> None:
        self.values_read += node.count
        if self.values_read > 4 * limits.YAML_VALUES:
            raise too_many_values(node.at)
        path = scope.qualify(name)
        entries = node.mapping(f"block '{path}'")
        if "type" not in entries:
            raise InputError(f"block '{path}' needs a 'type'", node.key_at)
        kind = entries["type"].text("'type'")
        wires = entries["in"].named(f"'in' of '{path}'") if "in" in entries else {}
        wires = {port: wire for port, wire in wires.items() if wire.value is not None}
        doc = str(entries["doc"].value) if "doc" in entries else ""
        if is_subsystem(kind):
            child = Scope(path, node.key_at, scope, kind=kind, doc=doc, wires=wires, keys=entries)
            self.add_subsystem(child, node, within)
            scope.children[name] = child
            return
        try:
            block_type = self.registry.find(kind, entries["type"].at)
        except InputError:
            if self.module_failed:
                raise AlreadyReported from None
            raise
        leaf = Leaf(path, node.key_at, scope, scope.gating, block_type, kind, doc, wires=wires)
        scope.children[name] = leaf
        self.structure.leaves.append(leaf)
        with self.problems.collect():
            leaf.gating = self.gating(scope, path, node, None)
        self.read_keys(leaf, node)

    def read_keys(self, leaf: Leaf, node: Node) -> None:
        entries, declared = node.mapping(""), leaf.type
        owner, settings = f"block '{leaf.name}' ({leaf.kind})", settings_of(declared)
        wrong = [
            UnknownNameError("input port", port, declared.inputs, wire.key_at, owner)
            for port, wire in leaf.wires.items()
            if not declared_as(port, declared.inputs)
        ]
        errors: list[InputError] = [*wrong]
        for key, value in entries.items():
            if key in settings and value.value is not None:
                leaf.settings[key] = value
                if key in leaf.wires:
                    errors.append(InputError(f"'{key}' is both set and wired", value.key_at))
        misplaced = [key for key in entries if key in declared.inputs and key not in settings]
        for key in misplaced:
            cause = f"'{key}' is an input of {owner}, so it goes under 'in:'"
            errors.append(InputError(cause, entries[key].key_at))
        if declared.device and leaf.gating and any(g.wires for g in leaf.gating.outward()):
            errors.append(
                InputError(f"{owner} is a device: it cannot be disabled or reset", leaf.at)
            )
        for error in errors:
            self.problems.add(error)
        rest = {key: value for key, value in entries.items() if key not in misplaced}
        others = (*COMMON_KEYS, *settings)
        values = parse_fields(declared.parameters, rest, node, owner, leaf.scope, others)
        leaf.values = None if errors else values

    def add_subsystem(self, scope: Scope, node: Node, within: tuple[Source, ...]) -> None:
        assert scope.parent
        entries, owner = node.mapping(""), f"subsystem '{scope.name}'"
        file = self.reader.read(entries["type"].file("'type'"), entries["type"].at, within)
        defaults, inputs = file.sections["params"], file.sections["inputs"]
        for name in defaults.keys() & COMMON_KEYS.keys() & entries.keys():
            cause = f"'{name}' is a key of every block, so a subsystem's parameter cannot have it"
            raise InputError(cause, defaults[name].key_at)
        for error in unknown_keys(entries, (*defaults, *COMMON_KEYS), owner):
            self.problems.add(error)
        for port, wire in scope.wires.items():
            if port not in inputs:
                self.problems.add(UnknownNameError("input port", port, inputs, wire.key_at, owner))
        given = {k: v for k, v in entries.items() if k in defaults and v.value is not None}
        parameters = Parameters(defaults, given)
        parameters.check(file.declarations, self.problems)
        own_rate = parameters.substitute(file.settings["rate"]) if "rate" in file.settings else None
        scope.gating = self.gating(scope.parent, scope.name, node, own_rate)
        self.fill(scope, file, file.sections["blocks"], parameters, (*within, file.source))

    def add_check(self, scope: Scope, name: str, node: Node) -> None:
        path = scope.qualify(f"checks.{name}")
        if isinstance(node.value, str):
            node = Node({"always": node}, node.at, node.key_at)
        leaf = Leaf(path, node.key_at, scope, scope.gating, self.check_type, "check")
        owner = f"check '{name}'"
        leaf.values = parse_fields(leaf.type.parameters, node.mapping(owner), node, owner)
        self.structure.leaves.append(leaf)

    def gating(self, scope: Scope, name: str, node: Node, own_rate: Node | None) -> Gating | None:
        given = {key: value for key, value in node.mapping("").items() if key in _GATING_KEYS}
        if own_rate and own_rate.value is not None:
            given.setdefault("rate", own_rate)
        if not given:
            return scope.gating
        declared = {key: value for key, value in COMMON_KEYS.items() if key in _GATING_KEYS}
        options = parse_fields(declared, given, node, f"'{name}'")
        outer_period = scope.gating.period if scope.gating else 1
        period = outer_period
        if options["rate"] and self.rate_is_known:
            period *= _divisor(
                self.structure.rate / outer_period, options["rate"], given["rate"].at
            )
        wires = {key: options[key] for key in ("enable", "reset") if options[key]}
        if not wires and period == outer_period:
            return scope.gating
        resets, zeroes = options["on_enable"] == "reset", options["when_disabled"] == "zero"
        self.structure.gatings.append(
            Gating(name, scope, scope.gating, period, wires, resets, zeroes)
        )
        return self.structure.gatings[-1]


def settings_of(block_type: BlockType) -> tuple[str, ...]:
    return tuple(name for name, port in block_type.inputs.items() if isinstance(port, Setting))


def _is_read(name: str, blocks: dict[str, Node]) -> bool:
    wire = re.compile(rf"(?<![\w.]){name}\.")
    others = (block.mapping("a block") for other, block in blocks.items() if other != name)
    return any(wire.search(repr(keys["in"].plain())) for keys in others if "in" in keys)


def _nothing_to_replace(name: str, blocks: dict[str, Node], at: Location | None) -> InputError:
    hint = "a target's key is the name of the block that it replaces"
    for other, block in blocks.items():
        kind = block.value.get("type") if isinstance(block.value, dict) else None
        if kind and kind.value == "simulator":
            hint += f", and this graph's simulator is '{other}'"
            break
    return UnknownNameError("block", name, blocks, at, hint=hint)


def _divisor(outer: float, rate: float, at: Location) -> int:
    ratio = min(outer / rate, limits.TICKS)
    if round(ratio) >= 1 and math.isclose(ratio, round(ratio), rel_tol=1e-9):
        return round(ratio)
    nearest = sorted({outer / max(math.floor(ratio), 1), outer / math.ceil(ratio)})
    choices = " or ".join(f"{choice:.10g}" for choice in nearest)
    cause = f"{rate:g} Hz does not divide the rate around it, {outer:g} Hz; use {choices} Hz"
    raise InputError(cause, at)


def _too_many_blocks(at: Location) -> LimitError:
    return LimitError(f"the graph has more than the limit of {limits.BLOCKS:,} blocks", at)
