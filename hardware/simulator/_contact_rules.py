"""Which of a robot's shapes touch what, and with how much friction."""

from __future__ import annotations

import itertools
from typing import Any

import mujoco

from tickwire.hardware.simulator._built import BuiltFigure
from tickwire.hardware.simulator._elements import collides
from tickwire.hardware.simulator._figure import Figure
from tickwire.runtime.declare import Number
from tickwire.runtime.errors import listing
from tickwire.runtime.signals.selection import by_label

_OVERRULING = 100  # a priority: of two shapes, the one with the higher gives the friction
_TWINS = 1 << 30  # a bit of contype that scenes leave alone
_DEEPEST = 64.0  # m, of any overlap


def switch_off(spec: Any, geoms: list[Any]) -> None:
    """They stay, since a body may take its mass from them."""
    names = {geom.name for geom in geoms}
    for pair in spec.pairs:
        if names & {pair.geomname1, pair.geomname2}:
            spec.delete(pair)
    for geom in geoms:
        geom.contype = geom.conaffinity = 0


def limit_self_contact(figure: Figure, *, has_shapes: bool, is_alone: bool) -> None:
    """An MJCF file has its own rules, which hold unless `self_collisions` is false."""
    choice = figure.settings["self_collisions"]
    if has_shapes and choice is not False:
        pairs = figure.neighbours() if isinstance(figure, BuiltFigure) else []
        if choice is None and is_alone and figure.file is None:
            _only_notice_self_contact(figure)
    elif is_alone and (figure.file is None or not has_shapes):
        pairs = []
        for geom in figure.geoms:
            geom.contype = 0
    else:
        solid = [body for body in figure.bodies if any(map(collides, body.geoms))]
        pairs = list(itertools.combinations(solid, 2))
    for first, second in pairs:
        figure.spec.add_exclude(bodyname1=first.name, bodyname2=second.name)


def _only_notice_self_contact(figure: Figure) -> None:
    """Each shape gets a twin that meets only other twins, in contacts that give no force.

    MuJoCo lists a contact within margin + gap, and gives it force only within margin.
    """
    for geom in filter(collides, figure.geoms):
        form = {key: getattr(geom, key) for key in ("type", "size", "pos", "quat", "meshname")}
        geom.parent.add_geom(
            **form, density=0, contype=_TWINS, conaffinity=_TWINS, margin=-_DEEPEST, gap=_DEEPEST
        )
        geom.contype = 0
    figure.passes_through_itself = True


def excuse_overlaps(figure: Figure, spec: Any, model: Any, data: Any) -> bool:
    """Links of a URDF that overlap at the start would fly apart. Returns whether any do.

    Most often their meshes do not overlap, but only the hulls with which MuJoCo collides.
    """
    names = {body.id: body.name for body in figure.bodies}
    bodies = model.geom_bodyid[data.contact.geom].tolist() if figure.file is None else []
    pairs = sorted({(names[a], names[b]) for a, b in bodies if a in names and b in names})
    for first, second in pairs:
        spec.add_exclude(bodyname1=first, bodyname2=second)
    if pairs:
        shown = (" with ".join(name.removeprefix(figure.prefix) for name in two) for two in pairs)
        cause = "these links overlap at the start, so their contact is ignored"
        figure.settings.warnings.append(f"{cause}: {listing(shown, 4)}")
    return bool(pairs)


def set_friction(figure: Figure) -> None:
    settings = figure.settings
    friction = settings["ground_friction"]
    if figure.file and settings.written("ground_friction"):
        grounds = (mujoco.mjtGeom.mjGEOM_PLANE, mujoco.mjtGeom.mjGEOM_HFIELD)
        fixed = [geom for geom in figure.spec.geoms if geom.type in grounds]
        for geom in (*figure.geoms, *fixed, *figure.spec.worldbody.geoms):
            geom.friction[0] = friction
    for name, (link, _) in figure.robot.links.items() if figure.file is None else ():
        if link.friction is not None and link.friction < friction:  # Gazebo takes the lesser
            _overrule([geom for geom in figure.shapes[name] if not geom.name], link.friction)
    if node := settings["link_friction"]:
        what = "'link_friction'"
        chosen = by_label(list(figure.shapes), node.mapping(what), what, node.at, every=False)
        for name, entry in chosen.items():
            _overrule(figure.shapes[name], Number("", least=0).parse(entry, what))
        bare = [name for name in chosen if not any(map(collides, figure.shapes[name]))]
        if bare := [name for name in bare if name in node.value or len(bare) == len(chosen)]:
            cause = f"{what} changes nothing for {listing(bare, 4)}, where no shape collides"
            settings.warnings.append(cause)


def _overrule(geoms: list[Any], friction: float) -> None:
    for geom in geoms:
        geom.friction[0], geom.priority = friction, _OVERRULING
        geom.condim = max(geom.condim, 3) if friction else 1
