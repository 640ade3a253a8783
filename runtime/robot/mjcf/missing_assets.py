"""A model without the meshes, textures, height fields and skins whose files are missing."""

import math
import os
from typing import Any

import mujoco

from tickwire.runtime.errors import InputError, Location, listing


def drop_missing_assets(spec: Any, at: Location) -> list[str]:
    """Returns notices of what went. Raises `InputError` where a moving body would lose mass."""
    meshes, fields, skins, textures = (
        [asset for asset in assets if _missing_file(asset)]
        for assets in (spec.meshes, spec.hfields, spec.skins, spec.textures)
    )
    assets = [*meshes, *fields, *skins, *textures]
    if not assets:
        return []
    paths = list(dict.fromkeys(map(_missing_file, assets)))
    mesh_files, field_files = ({a.name: a.file for a in kind} for kind in (meshes, fields))
    geoms = [
        (geom, path)
        for geom in spec.geoms
        if (path := mesh_files.get(geom.meshname) or field_files.get(geom.hfieldname))
    ]
    notices = _physical_losses(spec, geoms, at)
    physical = {path for geom, path in geoms if _collides(spec, geom) or _weighs(geom)}
    _drop_users(spec, {geom.name for geom, _ in geoms} - {""}, set(mesh_files))
    _drop_texture_uses(spec, {texture.name for texture in textures})
    for element in [*(geom for geom, _ in geoms), *assets]:
        spec.delete(element)
    if visual := [path for path in paths if path not in physical]:
        others = f" and {len(visual) - 1} more" if len(visual) > 1 else ""
        notices.append(f"cannot find '{visual[0]}'{others}, which only the looks need")
    return [f"{at}: {notice}" for notice in notices]


def _missing_file(asset: Any) -> str | None:
    paths = [asset.file, *getattr(asset, "cubefiles", ())]
    return next((path for path in paths if path and not os.path.isfile(path)), None)


def _physical_losses(spec: Any, geoms: list[tuple[Any, str]], at: Location) -> list[str]:
    notices = []
    weighty = [(geom, path) for geom, path in geoms if _weighs(geom)]
    for geom, path in weighty:
        if _moves(geom.parent) or spec.compiler.settotalmass > 0:
            cause = f"cannot find '{path}', from which body {_label(geom.parent)} takes its mass"
            raise InputError(f"{cause}; supply the file, or give the body an <inertial>", at)
    colliding = [(geom, path) for geom, path in geoms if _collides(spec, geom)]
    for lost, effect in (
        (colliding, "COLLISION SHAPES ARE MISSING, so things can pass through"),
        (weighty, "mass is missing from bodies that are fixed to the world:"),
    ):
        if lost:
            bodies = listing(dict.fromkeys(_label(geom.parent) for geom, _ in lost), 4)
            others = len({path for _, path in lost}) - 1
            more = f" and {others} more" if others else ""
            notices.append(f"{effect} {bodies}; cannot find '{lost[0][1]}'{more}")
    return notices


def _label(body: Any) -> str:
    return f"'{body.name}'" if body.name else f"at {body.info}"


def _moves(body: Any) -> bool:
    while body.name != "world" and not body.joints:
        body = body.parent
    return bool(body.joints)


def _weighs(geom: Any) -> bool:
    body, rule = geom.parent, geom.parent.compiler.inertiafromgeom
    least, most = body.compiler.inertiagrouprange
    from_geoms = rule == mujoco.mjtInertiaFromGeom.mjINERTIAFROMGEOM_TRUE or (
        rule == mujoco.mjtInertiaFromGeom.mjINERTIAFROMGEOM_AUTO and not body.explicitinertial
    )
    amount = geom.density if math.isnan(geom.mass) else geom.mass
    return bool(body.name != "world" and from_geoms and least <= geom.group <= most and amount)


def _collides(spec: Any, geom: Any) -> bool:
    paired = any(geom.name in (pair.geomname1, pair.geomname2) for pair in spec.pairs)
    return bool(geom.contype or geom.conaffinity or geom.fluid_ellipsoid or paired)


def _drop_users(spec: Any, geoms: set[str], meshes: set[str]) -> None:
    for site in spec.sites:
        if site.meshname in meshes:
            site.meshname, site.type = "", mujoco.mjtGeom.mjGEOM_SPHERE
    for pair in spec.pairs:
        if geoms & {pair.geomname1, pair.geomname2}:
            spec.delete(pair)


def _drop_texture_uses(spec: Any, textures: set[str]) -> None:
    for material in spec.materials:
        material.textures = ["" if name in textures else name for name in material.textures]
    for light in spec.lights:
        if light.texture in textures:
            light.texture = ""
