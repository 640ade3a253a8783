"""Everything that decides which graph is loaded. A log stores one."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import yaml

from tickwire.runtime.errors import InputError, Location, Problems
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.yaml_reader import TOO_LARGE, parse_yaml
from tickwire.runtime.language.graph_file import read_parameter_file
from tickwire.runtime.language.parameters import override

PathLike = str | os.PathLike[str]


class YamlText(str):
    """A parameter's value as typed on the command line, still to be read as YAML."""

    __slots__ = ()


class Change(NamedTuple):
    """A parameter's `name` and its YAML `text` or, with no name, a parameter file's path.

    `given_as` is how the user gave it, which an error shows before the name.
    """

    name: str
    text: str
    from_disk: bool = True
    given_as: str = "--set"


@dataclass(frozen=True)
class Recipe:
    """`as_release_1` is for replaying a log of release 1.0 by the rules that it ran under.

    `ruling` changes come after all others, even those added later. Only a replay has any.

    With `opens_inputs`, a program can give the top graph's inputs even if all have defaults.
    Without it, those defaults are constants.
    """

    source: Source
    changes: tuple[Change, ...] = ()
    target: str | None = None
    trust_code: bool = False
    as_release_1: bool = False
    ruling: tuple[Change, ...] = ()
    opens_inputs: bool = False

    def changed(self, params: Mapping[str, Any] | None, files: Iterable[PathLike] = ()) -> Recipe:
        return replace(self, changes=(*self.changes, *changes_of(params, files)))

    def apply(self, defaults: dict[str, Node], problems: Problems) -> dict[str, Node]:
        """The graph's parameters after every change."""
        for path, value in self.values((*self.changes, *self.ruling), problems):
            with problems.collect():
                defaults = override(defaults, path, value)
        return defaults

    def values(self, changes: Iterable[Change], problems: Problems) -> Iterator[tuple[str, Node]]:
        """Each `name` or `name.key` that `changes` set, in order, with its value."""
        for name, text, from_disk, given_as in changes:
            values: dict[str, Node] = {}
            holder = self.source.command_line(f"{given_as} {name}".strip(), from_disk=from_disk)
            with problems.collect():
                if name:
                    values = {name: parse_yaml(text, holder, problems, numbered=False)}
                else:
                    file = holder.resolve(text, Location(holder))
                    values = read_parameter_file(file, None, problems).mapping("'params'")
            yield from values.items()


def changes_of(params: Mapping[str, Any] | None, files: Iterable[PathLike]) -> tuple[Change, ...]:
    named = (
        Change(name, as_yaml(name, value), True, "--set" if isinstance(value, YamlText) else "set")
        for name, value in (params or {}).items()
    )
    return (*(Change("", os.fspath(file)) for file in files), *named)


def as_yaml(name: str, value: Any) -> str:
    if isinstance(value, YamlText):
        return str(value)
    try:
        text = yaml.safe_dump(_plain(value), default_flow_style=True, sort_keys=False)
    except yaml.YAMLError:
        raise InputError(f"parameter '{name}' cannot be a {type(value).__name__}") from None
    except OverflowError:
        raise InputError(f"parameter '{name}' holds {TOO_LARGE}") from None
    return text.removesuffix("...\n").rstrip("\n")


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(child) for key, child in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(child) for child in value]
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist()) if value.dtype == object else value.tolist()
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        raise OverflowError
    return os.fspath(value) if isinstance(value, os.PathLike) else value
