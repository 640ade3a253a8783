"""A MATLAB file as a parameter file. A log keeps the values as JSON, and not the file."""

from __future__ import annotations

import json
from typing import Any

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.nodes import Node, too_many_values
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.formats import unlogged
from tickwire.runtime.files.tables.mat_file import Unreadable, Value, read_variables
from tickwire.runtime.files.tables.rows import joined

_SUFFIX = " (values)"


def is_mat(source: Source) -> bool:
    """A YAML file that is named so, and that a log of release 1.0 holds, is not."""
    is_logged_whole = source.path is None and source.key in source.store
    return source.key.lower().endswith(".mat") and not is_logged_whole


def read_mat_parameters(source: Source, at: Location | None) -> Node:
    def values() -> bytes:
        variables = read_variables(unlogged(source), at)
        if not variables:
            raise InputError("this parameter file has no variables", Location(source))
        return json.dumps(_plain(variables, "", Location(source))).encode()

    try:
        return _node(json.loads(source.derived(_SUFFIX, values).read(at)), Location(source))
    except (ValueError, RecursionError):
        raise InputError(f"the log's values of '{source.name}' are damaged", at) from None


def _plain(value: Value, name: str, at: Location) -> Any:
    """MATLAB gives every array two axes or more. Those of length 1 go."""
    if isinstance(value, Unreadable):
        raise InputError(f"'{name}' {value.cause}, or save the file without it", at)
    if isinstance(value, dict):
        return {key: _plain(one, joined(name, key), at) for key, one in value.items()}
    if isinstance(value, list):
        return [_plain(one, f"{name}[{i}]", at) for i, one in enumerate(value)]
    if isinstance(value, str):
        return value.replace("$", "$$")
    if value.size > limits.YAML_VALUES:
        raise too_many_values(at)
    return value.squeeze().tolist() if value.size else []


def _node(value: Any, at: Location) -> Node:
    if isinstance(value, dict):
        return Node({key: _node(one, at) for key, one in value.items()}, at)
    return Node([_node(one, at) for one in value] if isinstance(value, list) else value, at)
