"""Parameters that give a number for each of some outputs, by name or pattern."""

from collections.abc import Iterable

from tickwire.runtime.declare import Number
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.plan.setup import Setup
from tickwire.runtime.signals.selection import by_label


def entries_by_output(s: Setup, key: str, outputs: Iterable[str]) -> dict[str, Node]:
    if not s[key]:
        return {}
    what = f"'{key}'"
    return by_label(list(outputs), s[key].mapping(what), what, s[key].at, every=False)


def numbers_by_output(s: Setup, key: str, outputs: Iterable[str]) -> dict[str, float]:
    entries = entries_by_output(s, key, outputs)
    return {port: Number("", least=0).parse(node, f"'{key}'") for port, node in entries.items()}
