"""Which of a file's trees of bodies are the robot."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import mujoco
import numpy as np

from tickwire.runtime.errors import InputError, Location, UnknownNameError, listing
from tickwire.runtime.robot.mjcf.compiled import (
    active_equalities,
    actuated_bodies,
    body_name,
    constrained_bodies,
    joint_name,
    tendon_bodies,
)

_FREE, _BALL = int(mujoco.mjtJoint.mjJNT_FREE), int(mujoco.mjtJoint.mjJNT_BALL)


class Selection(NamedTuple):
    """`bodies` has the world only if the robot is fixed to it. Parents come before children."""

    bodies: list[int]
    others: list[int]  # the top bodies of the moving trees that are left out
    passengers: list[int]  # those of the trees that are kept, though they look like furniture


def select(model: Any, roots: Mapping[str, Location], at: Location) -> Selection:
    """The trees from the bodies `roots` down or, with none, the trees that look like a robot."""
    moving = _tops(model, model.jnt_bodyid)
    free = _tops(model, model.jnt_bodyid[model.jnt_type == _FREE])
    passengers: list[int] = []
    if roots:
        chosen = {_root(model, name, where) for name, where in roots.items()}
        if len(chosen) > 1 and (floating := sorted(chosen & free)):
            cause = f"'{body_name(model, floating[0])}' is a free body, so it must be the only root"
            raise InputError(cause, next(iter(roots.values())))
    else:
        chosen, passengers = _guess(model, moving, free, at)
        if not chosen & free:
            chosen |= _tops(model, range(model.nbody)) - moving
    bodies = set(chosen)
    for body in range(1, model.nbody):
        if model.body_parentid[body] in bodies:
            bodies.add(body)
    if not chosen & free:
        bodies |= {0, *(above for body in chosen for above in _ancestors(model, body))}
    jointed = {int(body) for body in model.jnt_bodyid} - bodies
    others = {_highest_outside(model, body, bodies) for body in jointed}
    return Selection(sorted(bodies), sorted(others), passengers)


def _tops(model: Any, bodies: Any) -> set[int]:
    return {int(model.body_rootid[body]) for body in bodies if body}


def _ancestors(model: Any, body: int) -> list[int]:
    """Nearest first, and without the world."""
    found = []
    while body := int(model.body_parentid[body]):
        found.append(body)
    return found


def _highest_outside(model: Any, body: int, kept: set[int]) -> int:
    return [one for one in (body, *_ancestors(model, body)) if one not in kept][-1]


def _root(model: Any, name: str, at: Location) -> int:
    bodies = {body_name(model, body): body for body in range(model.nbody)}
    if name not in bodies:
        raise UnknownNameError("body", name, bodies, at)
    for above in _ancestors(model, bodies[name]):
        if model.body_jntnum[above]:
            joint = joint_name(model, model.body_jntadr[above])
            cause = f"'{name}' cannot be a root, since joint '{joint}' moves it"
            raise InputError(f"{cause}; to use only some joints, give 'joints' or 'locked'", at)
    return bodies[name]


def _guess(
    model: Any, moving: set[int], free: set[int], at: Location
) -> tuple[set[int], list[int]]:
    """The chosen trees, and those among them that are probably no part of the robot."""
    is_simple = ~np.isin(model.jnt_type, (_FREE, _BALL))
    soft = np.isin(model.jnt_bodyid, [*model.flex_vertbodyid, *model.flex_nodebodyid])
    articulated = _tops(model, model.jnt_bodyid[is_simple & ~soft])
    actuated = _tops(model, actuated_bodies(model)) & moving
    groups = _mechanisms(model, moving - free) + [{top} for top in sorted(free)]
    if not free and (articulated or not moving):
        kept = [group for group in groups if group & articulated]
        idle = [top for group in kept if actuated and not group & actuated for top in group]
        return set().union(*kept), sorted(idle)
    for sign in (actuated, articulated, free, moving):
        if candidates := [group for group in groups if group & sign]:
            break
    if len(candidates) == 1:
        return candidates[0], []
    names = sorted(body_name(model, top) for group in candidates for top in group)
    cause = f"this file has several trees that could be the robot: {listing(names, 8)}"
    cure = f"choose with the robot's key 'root', as in {{mjcf: FILE, root: {names[0]}}}"
    raise InputError(f"{cause}; {cure}", at)


def _mechanisms(model: Any, fixed: set[int]) -> list[set[int]]:
    """Fixed trees, in groups that equalities and tendons tie together."""
    ties = [tendon_bodies(model, tendon) for tendon in range(model.ntendon)]
    ties += [constrained_bodies(model, one) for one in active_equalities(model)]
    groups = [{top} for top in sorted(fixed)]
    for tie in ties:
        tops = _tops(model, tie)
        if tied := [group for group in groups if group & tops]:
            groups = [group for group in groups if not group & tops] + [set().union(*tied)]
    return groups
