"""Finding a skeleton's limbs, and its left and right, by the names of its joints."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

Scheme = Mapping[str, str]  # from a role, such as left_knee, to the name of a skeleton's joint

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_SIDE_WORDS = {"left": "left", "l": "left", "right": "right", "r": "right"}


class Match(NamedTuple):
    """`missing` are the scheme's names that the skeleton lacks. It may lack the head."""

    scheme: str
    roles: dict[str, int]  # the index of each role's joint
    missing: list[str]


def match_names(names: Sequence[str], schemes: Mapping[str, Scheme]) -> Match:
    """The first of the schemes that lack the fewest joints."""
    shared = os.path.commonprefix(list(names))[:100]  # noqa: RUF071 (names are not paths)
    character, matches = re.sub(r"[^\W_]*$", "", shared), []
    for prefix in ("", character):
        places = {_plain(name[len(prefix) :]): i for i, name in reversed(list(enumerate(names)))}
        for title, scheme in schemes.items():
            plain = {role: _plain(joint) for role, joint in scheme.items()}
            roles = {role: places[joint] for role, joint in plain.items() if joint in places}
            missing = [scheme[role] for role in scheme if role not in roles and role != "head"]
            matches.append(Match(title, roles, missing))
    return min(matches, key=lambda match: len(match.missing))


def _plain(name: str) -> str:
    """Exporters add a character's name before a colon, and differ in case and separators."""
    return re.sub(r"[\W_]", "", name.rpartition(":")[2]).lower().removeprefix("mixamorig")


def side_named(own: Sequence[str], other: Sequence[str]) -> str | None:
    """The side that the names `own` give, if the names `other` give the opposite side."""
    own_sides, other_sides = (
        {_SIDE_WORDS.get(word.lower(), "") for name in names for word in _WORD.findall(name)}
        for names in (own, other)
    )
    only_own, only_other = own_sides - other_sides - {""}, other_sides - own_sides - {""}
    return only_own.pop() if only_own and only_other else None
