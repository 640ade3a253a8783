"""What a program may give for an input, and what is wrong with anything else."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from tickwire.runtime.errors import InputError, UnknownNameError, listing, suggest
from tickwire.runtime.graph import Graph
from tickwire.runtime.robot.model import BASE_POSITION
from tickwire.runtime.signal_type import Floats, SignalType

_NEAR_ZERO = 1e-6


def as_numbers(name: str, kind: SignalType, value: Any) -> Floats:
    """`value` as the flat numbers of the input `name`. Raises `InputError`."""
    if (entries := _named_entries(name, kind, value)) is not None:
        return _by_name(name, kind, entries)
    try:
        array = np.asarray(value)
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"input '{name}' takes {_spelt(kind.shape)}: {error}") from None
    if np.ma.is_masked(value):
        raise InputError(f"input '{name}' has masked elements, which have no value")
    if array.dtype.kind == "O" and all(isinstance(one, int | float) for one in array.flat):
        try:
            array = array.astype(float)
        except OverflowError:
            raise InputError(f"input '{name}' has a number too large for a float") from None
    if array.dtype.kind not in "biuf":
        found = f"{'the text ' * (array.dtype.kind in 'SU')}{value!r:.60}"
        raise InputError(f"input '{name}' takes {_spelt(kind.shape)}, not {found}")
    if not kind.fits(SignalType(array.shape)):
        labels = f" ({listing(kind.labels, 30)})" if kind.labels else ""
        raise InputError(
            f"input '{name}' takes {_spelt(kind.shape)}{labels}, not {_spelt(array.shape)}"
        )
    numbers = array.astype(float).ravel()
    bad = np.isnan(numbers) if kind.unbounded else ~np.isfinite(numbers)
    if bad.any():
        element = kind.element_names(name)[int(bad.argmax())]
        raise InputError(f"input '{name}': {element} is {numbers[bad][0]}, not a finite number")
    _require_orientation(name, kind, numbers)
    return numbers


def quaternion_start(kind: SignalType) -> int:
    """Where a quaternion starts among the numbers of `kind`, or -1."""
    if kind.kind.startswith("quaternion"):
        return 0
    return len("xyz") if kind.labels[: len(BASE_POSITION)] == BASE_POSITION else -1


def _require_orientation(name: str, kind: SignalType, numbers: Floats) -> None:
    """A sensor that has not started yet often gives zeros."""
    start = quaternion_start(kind)
    if start >= 0 and abs(numbers[start : start + 4]).max() < _NEAR_ZERO:
        raise InputError(f"input '{name}' has a quaternion of zeros, which is no orientation")
    if kind.kind == "rotation" and np.linalg.det(numbers.reshape(3, 3)) < _NEAR_ZERO:
        raise InputError(f"input '{name}' is no rotation, since its determinant is not positive")


def _named_entries(name: str, kind: SignalType, value: Any) -> dict[Any, Any] | None:
    """The elements of a value that names them. None for a value that goes by position."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, SimpleNamespace):
        return vars(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, value, strict=True)) if kind.labels else None
    if isinstance(value, np.ndarray | np.void) and value.dtype.names:
        return {field: value[field] for field in value.dtype.names}
    if not callable(getattr(value, "keys", None)) or isinstance(value, type):
        return None
    keys = list(value.keys())  # of a pandas Series, which is no mapping
    if any(isinstance(key, str) for key in keys):
        return dict(value)
    if len(keys) > 1 and keys != list(range(len(keys))):
        wanted = f"the names {listing(kind.labels, 30)}" if kind.labels else "0, 1, 2..."
        cause = f"input '{name}' has the index {listing(map(str, keys), 6)}, and not {wanted}"
        raise InputError(f"{cause}; to go by position, give its .to_numpy()")
    return None


def _by_name(name: str, kind: SignalType, entries: dict[Any, Any]) -> Floats:
    if not kind.labels:
        cause = f"input '{name}' has no named elements"
        raise InputError(f"{cause}, so it takes {_spelt(kind.shape)} and not values by name")
    for label in entries:
        if label not in kind.labels:
            raise UnknownNameError("element", str(label), kind.labels, None, f"input '{name}'")
    if missing := [label for label in kind.labels if label not in entries]:
        raise InputError(f"input '{name}' lacks {listing(missing)}")
    values = [entries[label] for label in kind.labels]
    if not all(isinstance(value, float) for value in values):
        element = SignalType(unbounded=kind.unbounded)
        pairs = zip(kind.element_names(name), values, strict=True)
        values = [as_numbers(label, element, value)[0] for label, value in pairs]
    return as_numbers(name, kind, values)


def _spelt(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"a {'x'.join(map(str, shape))} array"
    return "1 number" if shape in ((), (1,)) else f"{shape[0]} numbers"


def wrong_names(graph: Graph, given: Mapping[Any, Any]) -> InputError:
    """For a step that lacks an input, or has one that the graph does not take."""
    inputs, causes = graph.plan.inputs, []
    for name in given:
        if name in graph.structure.root.inputs:
            causes.append(f"input '{name}' cannot be given, as its default has wires or patterns")
        elif name not in inputs:
            causes.append(f"unknown input '{name}'; {suggest(str(name), inputs)}")
    if (
        "external" in graph.structure.targets
        and not any(leaf.is_fed and not leaf.graph_input for leaf in graph.structure.leaves)
        and given.keys() - inputs.keys()
    ):
        causes.append('to give it a robot\'s readings, load the graph with target="external"')
    needed = (name for name, port in inputs.items() if port.default is None)
    if missing := [f"'{name}'" for name in needed if name not in given]:
        causes.append(f"missing input{'s' * (len(missing) > 1)} {listing(missing)}")
    return InputError("\n".join(causes))
