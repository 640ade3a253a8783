"""A graph that is given as a Python mapping.

The mapping is written as YAML with a line for each key, so that it loads and is logged like any
file. Messages then get the key's path, such as `blocks.law.in.x`, in place of that line's number.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Problems
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import PinnedStore, Source, find_graph
from tickwire.runtime.files.yaml_reader import parse_yaml
from tickwire.runtime.language.recipe import PathLike

NAME = "<mapping>"
GraphLike = PathLike | Mapping[str, Any]
_PLACE = re.compile(rf"{NAME}:(\d+)")


def graph_source(graph: GraphLike) -> Source:
    """A file, a shipped graph, or a mapping, whose paths start at the working directory."""
    if isinstance(graph, str | os.PathLike):
        return find_graph(graph)
    if not isinstance(graph, Mapping):
        raise InputError(f"a graph is a path, a name or a mapping, not a {type(graph).__name__}")
    text = _Writer().text({"tickwire": 1, **graph}, "", 0)
    return Source(NAME, NAME, Path(NAME), PinnedStore({NAME: text.encode()}))


def with_key_paths(message: str, source: Source) -> str:
    """`message` about the graph `source`, with each line of a mapping named by its key."""
    if source.key != NAME or not _PLACE.search(message):
        return message
    try:
        paths = dict(_paths(parse_yaml(source.text(), source, Problems()), "", 0))
    except InputError:
        paths = {}
    return _PLACE.sub(lambda place: paths.get(int(place[1])) or NAME, message)


def _paths(node: Node, path: str, outer_line: int) -> Iterator[tuple[int, str]]:
    if node.at.line != outer_line:
        yield node.at.line, path
    if isinstance(node.value, dict):
        for key, child in node.value.items():
            yield from _paths(child, _within(path, key), node.at.line)
    elif isinstance(node.value, list):
        for index, child in enumerate(node.value):
            yield from _paths(child, f"{path}[{index}]", node.at.line)


def _within(path: str, key: object) -> str:
    return f"{path}.{key}" if path else str(key)


class _Writer:
    """PyYAML's own layouts start a mapping on the line of its first key, or use one line for it."""

    def __init__(self) -> None:
        self._count = 0

    def text(self, value: object, path: str, depth: int) -> str:
        self._count += 1
        if depth > limits.NESTING:
            cause = f"this is nested deeper than the limit of {limits.NESTING} levels"
            raise LimitError(f"{path[:80]}...: {cause}; does it hold itself?")
        if self._count + (value.size if isinstance(value, np.ndarray) else 0) > limits.YAML_VALUES:
            raise LimitError(f"{path}: this is past the limit of {limits.YAML_VALUES:,} values")
        if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biufUO":
            value = (value.astype(float) if value.dtype.kind == "f" else value).tolist()
        if isinstance(value, Mapping):
            lines = [
                f"{_key(key, path)}: {self.text(child, _within(path, key), depth + 1)}"
                for key, child in value.items()
            ]
            return _lines("{}", lines, depth)
        if isinstance(value, list | tuple | range):
            items = [self.text(one, f"{path}[{i}]", depth + 1) for i, one in enumerate(value)]
            is_numeric = not any(item[0] in '"[{' for item in items)
            return f"[{', '.join(items)}]" if is_numeric else _lines("[]", items, depth)
        return _scalar(value, path)


def _lines(brackets: str, lines: list[str], depth: int) -> str:
    inner = "".join(f"\n{'  ' * (depth + 1)}{line}," for line in lines)
    return f"{brackets[0]}{inner}\n{'  ' * depth}{brackets[1]}"


def _key(key: object, path: str) -> str:
    if not isinstance(key, str | int | np.integer):
        raise InputError(f"{path or NAME}: a key must be text, not {key!r}")
    return _scalar(str(key), path)


def _scalar(value: object, path: str) -> str:
    if isinstance(value, os.PathLike):
        value = os.fsdecode(value)
    if isinstance(value, str):
        escaped = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in value)
        return f'"{"".join(escaped)}"'
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, float):
        return repr(float(value)).replace("inf", ".inf").replace("nan", ".nan")
    if isinstance(value, int):
        return str(int(value))
    kinds = "numbers, text, paths, lists, arrays and mappings"
    raise InputError(f"{path}: a graph holds {kinds}, and not a {type(value).__name__}")
