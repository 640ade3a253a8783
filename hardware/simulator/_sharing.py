"""The slips that are made in putting several robots in one world."""

from __future__ import annotations

from typing import Any

from tickwire.hardware.simulator._member import Member
from tickwire.hardware.simulator._mjcf import Mjcf
from tickwire.hardware.simulator._own_file import OwnFileFigure
from tickwire.hardware.simulator._settings import Settings, simulators_beside, world_name

_DEEP = 0.001  # m. Robots that start further inside each other are thrown apart.


def warn_of_copied_scene(settings: Settings, scene: Mjcf) -> None:
    twins = [
        leaf.name
        for leaf in simulators_beside(settings.leaf)
        if leaf.values and leaf.values["scene"] and not world_name(leaf)
        if leaf.values["scene"].file("'scene'").identity == scene.source.identity
    ]
    if settings.name in twins[1:]:
        cause = f"'{twins[0]}' has the same scene, but each has a copy of its own"
        cure = "give both one 'world' to share it, or each its own to keep them apart"
        settings.warnings.append(f"{cause}; {cure}")


def require_one_rate(group: list[Settings]) -> None:
    periods = [one.leaf.gating.period if one.leaf.gating else 1 for one in group]
    for settings, period in zip(group, periods, strict=True):
        if period != periods[0]:
            cause = f"it shares a world with '{group[0].name}', so both must run at one rate"
            raise settings.error(cause, "world")


def require_distinct_robots(members: list[Member]) -> None:
    owners: dict[str, Member] = {}
    for member in members:
        for joint in member.figure.joints.values() if member.figure.is_in_scene else ():
            if (owner := owners.setdefault(joint.name, member)) is not member:
                cause = f"'{owner.settings.name}' already drives the scene's joint '{joint.name}'"
                raise member.settings.error(f"{cause}; tell them apart with 'joint_names'", "scene")


def warn_of_copied_files(members: list[Member]) -> None:
    seen: dict[str, str] = {}
    for member in members:
        figure, name = member.figure, member.settings.name
        if not (isinstance(figure, OwnFileFigure) and figure.has_company):
            continue
        if (first := seen.setdefault(figure.file.source.identity, name)) != name:
            cause = f"it and '{first}' each bring all of '{figure.file.source.name}'"
            member.settings.warnings.append(f"{cause}; name that file as 'scene' to have it once")


def warn_of_overlaps(members: list[Member], model: Any, data: Any) -> None:
    owners = {body.id: one.settings for one in members for body in one.figure.bodies}
    pairs = model.geom_bodyid[data.contact.geom[data.contact.dist < -_DEEP]].tolist()
    for first, second in ((owners.get(a), owners.get(b)) for a, b in pairs):
        if first and second and first is not second:
            cause = f"it starts inside '{second.name}'; move one with 'base_position'"
            if cause not in first.warnings:
                first.warnings.append(cause)
