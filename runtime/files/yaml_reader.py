"""YAML 1.2 with line numbers, built from libyaml's events so that no tag is ever constructed."""

import math
import re
from typing import Any

import yaml

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location, Problems, lookalike_in
from tickwire.runtime.files.formats import identify
from tickwire.runtime.files.nodes import Node, Scalar, too_deep, too_many_values
from tickwire.runtime.files.sources import Source

_WORDS: dict[str, Scalar] = {
    **dict.fromkeys(("", "~", "null", "Null", "NULL")),
    **dict.fromkeys(("true", "True", "TRUE"), True),
    **dict.fromkeys(("false", "False", "FALSE"), False),
}
TOO_LARGE = "a whole number beyond 1.8e308, the largest that a graph can hold"
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_PREFIXED_INTEGER = re.compile(r"0o[0-7]{1,21}|0x[0-9a-fA-F]{1,16}")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_SPECIAL_FLOAT = re.compile(r"[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)")
_FENCE = re.compile(r"^(```|~~~).*", re.MULTILINE)
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read_yaml(source: Source, at: Location | None, problems: Problems) -> Node:
    """Read a file. Repeated keys go to `problems`; any other error is raised."""
    with source.taken_for("a YAML file"):
        text = source.text(at, limits.YAML_BYTES)
        root = parse_yaml(text, source, problems)
        # Much that is not YAML passes for one long word or, with a colon in it, for a mapping.
        is_suspect = not isinstance(root.value, dict) or re.match(r"\s*<[^<]", text)
        if is_suspect and root.value and identify(source.key, source.store[source.key]):
            raise root.mismatch("a file", "a mapping")
    return root


def parse_yaml(text: str, source: Source, problems: Problems, *, numbered: bool = True) -> Node:
    try:
        return _Builder(text, source, problems, numbered).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        if "nesting depth" in str(error.problem):
            raise too_deep(Location(source, (line + 1) * numbered)) from None
        lines = text.split("\n")
        if fence := _FENCE.search(text):
            raise _fence_error(fence, source, numbered) from None
        start = error.context_mark.line if error.context_mark else line
        cause = f"not valid YAML: {error.problem} {error.context or ''}".rstrip()
        if error.context_mark and error.context_mark.line != line:
            cause += f" that starts on line {error.context_mark.line + 1}"
        cause += _hint(lines[min(line, len(lines) - 1)], cause)
        # A lookalike of a space or a colon is noticed only on the line after it.
        if slip := lookalike_in("".join(lines[max(min(start, line - 1), 0) : line][-2:])):
            cause += "" if lookalike_in(source.line(line + 1)) else f"; just above, {slip}"
        raise InputError(cause, Location(source, (line + 1) * numbered)) from None
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        cause = f"not valid YAML: {error.reason}"
        raise InputError(cause, Location(source, line * numbered)) from None


def _fence_error(fence: re.Match[str], source: Source, numbered: bool) -> InputError:
    line = fence.string.count("\n", 0, fence.start()) + 1
    cause = f"'{fence[0].strip()[:20]}' is a Markdown fence, which is not YAML"
    cure = "keep only the lines between the two fences"
    return InputError(f"{cause}; {cure}", Location(source, line * numbered))


def _hint(line: str, problem: str) -> str:
    if "\t" in line:
        return "; this line has a tab, so indent with spaces, not tabs"
    if re.search(r"(^\s*|[\[{,:-]\s*)\*", line) and "alias" in problem:
        return '; quote a pattern that starts with *, as in "*_knee"'
    if re.search(r"\w\[|\$\{", line):
        return '; inside {...} or [...], quote text that has brackets, as in "a.y[0]"'
    return ""


def _scalar(text: str) -> Scalar:
    if text in _WORDS:
        return _WORDS[text]
    if text[0] in "0123456789+-.":
        if _INTEGER.fullmatch(text):
            return int(text)
        if _FLOAT.fullmatch(text):
            return float(text)
        if _PREFIXED_INTEGER.fullmatch(text):
            return int(text, 0)
        if _SPECIAL_FLOAT.fullmatch(text):
            return float(text.replace(".", ""))
    return text


class _Builder:
    def __init__(self, text: str, source: Source, problems: Problems, numbered: bool) -> None:
        self.events = yaml.parse(text, _Loader)
        self.source = source
        self.problems = problems
        self.numbered = numbered
        self.anchors: dict[str, Node] = {}
        self.count = 0

    def document(self) -> Node:
        root = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                if root is not None:
                    raise InputError("a file holds one YAML document only", self.at(event))
                root = self.node(event, 1)
        return root or Node(None, Location(self.source, int(self.numbered)))

    def at(self, event: Any) -> Location:
        return Location(self.source, (event.start_mark.line + 1) * self.numbered)

    def node(self, event: Any, depth: int, key_at: Location | None = None) -> Node:
        at = self.at(event)
        self.count += 1
        if self.count > limits.YAML_VALUES:
            raise too_many_values(at)
        if depth > limits.NESTING:
            raise too_deep(at)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                cause = f"alias '*{event.anchor}' has no finished anchor before it"
                raise InputError(f"{cause}; quote it if it is a pattern", at)
            return self.anchors[event.anchor].under_key(key_at or at)
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise InputError(f"YAML tags such as '{event.tag}' are not supported", at)
        if isinstance(event, yaml.ScalarEvent):
            node = Node(_scalar(event.value) if event.implicit[0] else event.value, at, key_at)
            # 1e999 is a way to write infinity, but hundreds of digits are not.
            is_infinite = isinstance(node.value, float) and math.isinf(node.value)
            if is_infinite and event.value.lstrip("+-").isdigit() and self.source.is_own:
                raise InputError(f"this is {TOO_LARGE}", at)
        elif isinstance(event, yaml.SequenceStartEvent):
            items = []
            while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
                items.append(self.node(item, depth + 1))
            node = Node(items, at, key_at)
        else:
            node = Node(self.entries(depth), at, key_at)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def entries(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            at = self.at(key)
            if not isinstance(key, yaml.ScalarEvent):
                raise InputError("a key must be a word; quote a pattern that starts with *", at)
            if key.value[:1].isspace() and not key.style and self.source.is_own:
                raise InputError(f"YAML indents only with spaces; {lookalike_in(key.value)}", at)
            child = self.node(next(self.events), depth + 1, at)
            if child.value is None and key.value.count(")") > key.value.count("("):
                cause = f"YAML split an expression at a comma, before '{key.value[:40]}'"
                raise InputError(f"{cause}; inside {{...}}, put it in quotes", at)
            first = entries.setdefault(key.value, child)
            if first is not child:
                cause = f"duplicate key '{key.value}'; it was first given at {first.key_at}"
                self.problems.add(InputError(cause, at))
        if merged := entries.pop("<<", None):
            self.count += merged.count
            for part in merged.value if isinstance(merged.value, list) else [merged]:
                inherited = part.mapping("what '<<' merges")
                entries = {k: v for k, v in inherited.items() if k not in entries} | entries
        return entries
