"""Finding columns by what a user calls them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from tickwire.runtime.errors import InputError, Location, UnknownNameError, listing
from tickwire.runtime.files.tables.table_file import Contents, TableFile
from tickwire.runtime.files.tables.units import split_unit


class Column(NamedTuple):
    table: TableFile
    name: str


def matches(wanted: str, names: Iterable[str]) -> dict[str, str]:
    """The names that `wanted` chooses, by the label that each gets. The first rule to fit wins."""
    names = list(names)
    for rule in (_whole, _stem, _branch, _pattern, _ending):
        if found := {label: name for name in names if (label := rule(wanted, name))}:
            return found
    return {}


def _whole(wanted: str, name: str) -> str:
    return name if name == wanted else ""


def _stem(wanted: str, name: str) -> str:
    return name.removeprefix(f"{wanted}.") if name.startswith((f"{wanted}.", f"{wanted}[")) else ""


def _branch(wanted: str, name: str) -> str:
    return name.removeprefix(f"{wanted}/") if name.startswith(f"{wanted}/") else ""


def _pattern(wanted: str, name: str) -> str:
    """The label is what the one star stands for."""
    start, star, end = wanted.partition("*")
    fits = star and name.startswith(start) and name.endswith(end)
    return name[len(start) : len(name) - len(end)] if fits else ""


def _ending(wanted: str, name: str) -> str:
    """The end of a name, or a name without its unit."""
    plain = split_unit(name)[0]
    return name if plain == wanted or plain.endswith(tuple(m + wanted for m in "./:")) else ""


def find_columns(contents: Contents, wanted: str, at: Location | None) -> dict[str, Column]:
    """The columns that `wanted` chooses, by their labels."""
    named = {name: Column(one, name) for one in contents.tables for name in one.names}
    aliased = {
        alias: Column(one, name) for one in contents.tables for alias, name in one.aliases.items()
    }
    known = aliased | named
    if wanted in aliased and not any(_stem(wanted, name) for name in named):
        return {wanted: known[wanted]}
    for columns in (named, aliased):
        found = matches(wanted, columns)
        if found and all(_ending(wanted, name) for name in found):
            if len(found) > 1:
                raise InputError(f"'{wanted}' could be any of the columns {listing(found, 8)}", at)
            return {wanted: columns[next(iter(found))]}
        if found:
            return {label: columns[name] for label, name in found.items()}
    for name, cause in contents.left_out.items():
        if matches(wanted, [name]) or matches(name, [wanted]):
            raise InputError(f"'{name}' {cause}", at)
    raise UnknownNameError("column", wanted, named, at)
