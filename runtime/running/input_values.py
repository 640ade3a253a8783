"""What a program may give for an input, and what is wrong with anything else."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from tickwire.runtime.errors import InputError, UnknownNameError, listing, suggest
from tickwire.runtime.graph import Graph
from tickwire.runtime.signal_type import Floats, SignalType


def as_numbers(name: str, kind: SignalType, value: Any) -> Floats:
    """`value` as the flat numbers of the input `name`. Raises `InputError`."""
    if _has_names(value):
        return _by_name(name, kind, dict(value))
    try:
        array = np.asarray(value)
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"input '{name}' takes {_spelt(kind.shape)}: {error}") from None
    if np.ma.is_masked(value):
        raise InputError(f"input '{name}' has masked elements, which have no value")
    if array.dtype.kind == "O" and all(isinstance(one, int | float) for one in array.flat):
        array = array.astype(float)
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
    return numbers


def _has_names(value: Any) -> bool:
    """A pandas Series with text for its index has them too, though it is no mapping."""
    if isinstance(value, Mapping):
        return True
    return hasattr(value, "keys") and any(isinstance(key, str) for key in value.keys())  # noqa: SIM118


def _by_name(name: str, kind: SignalType, entries: dict[Any, Any]) -> Floats:
    if not kind.labels:
        cause = f"input '{name}' has no named elements"
        raise InputError(f"{cause}, so it takes {_spelt(kind.shape)} and not a mapping")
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
    needed = (name for name, port in inputs.items() if port.default is None)
    if missing := [f"'{name}'" for name in needed if name not in given]:
        causes.append(f"missing input{'s' * (len(missing) > 1)} {listing(missing)}")
    return InputError("\n".join(causes))
