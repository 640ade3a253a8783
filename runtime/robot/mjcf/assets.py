"""The files of meshes, textures, height fields and skins: keeping them, and doing without."""

import hashlib
import math
import os
from typing import Any

import mujoco

from tickwire.runtime.errors import InputError, Location, listing
from tickwire.runtime.files.sources import PinnedStore, Source
from tickwire.runtime.robot.mjcf.files import NOWHERE


def pin_assets(spec: Any, sources: dict[str, Source], *, keep: bool) -> set[str]:
    """Take the meshes and height fields that physics needs from a pinned store, if it has them.

    So a live edit, or a worker that reads no file, has the plant that the run began with. `keep`
    stores the others for that. Returns the paths of those that were missing then.
    """
    geoms = [g for g in spec.geoms if (g.meshname or g.hfieldname) and _is_physical(spec, g)]
    meshes, fields = {geom.meshname for geom in geoms}, {geom.hfieldname for geom in geoms}
    needed = [mesh for mesh in spec.meshes if mesh.name in meshes]
    needed += [field for field in spec.hfields if field.name in fields]
    absent, contents = set(), {}
    for asset in needed:
        if not (source := sources.get(asset.file)):
            continue
        is_pinned = isinstance(source.store, PinnedStore) or not source.path
        if is_pinned and source.key in source.store:
            if data := source.store[source.key]:
                suffix = os.path.splitext(asset.file)[1]
                asset.file = NOWHERE + hashlib.sha256(data).hexdigest() + suffix
                contents[asset.file] = data
            else:
                absent.add(asset.file)
        elif keep and source.path:
            source.store[source.key] = source.read() if os.path.isfile(source.path) else b""
    if contents:
        spec.assets = dict(spec.assets) | contents
    return absent


def drop_missing_assets(spec: Any, absent: set[str], at: Location) -> list[str]:
    """Returns notices of what went. Raises `InputError` where a moving body would lose mass."""
    held = set(spec.assets)

    def missing_file(asset: Any) -> str | None:
        paths = [path for path in (asset.file, *getattr(asset, "cubefiles", ())) if path]
        gone = (p for p in paths if p in absent or not (p in held or os.path.isfile(p)))
        return next(gone, None)

    meshes, fields, skins, textures = (
        [asset for asset in assets if missing_file(asset)]
        for assets in (spec.meshes, spec.hfields, spec.skins, spec.textures)
    )
    assets = [*meshes, *fields, *skins, *textures]
    if not assets:
        return []
    paths = list(dict.fromkeys(map(missing_file, assets)))
    mesh_files, field_files = ({a.name: a.file for a in kind} for kind in (meshes, fields))
    geoms = [
        (geom, path)
        for geom in spec.geoms
        if (path := mesh_files.get(geom.meshname) or field_files.get(geom.hfieldname))
    ]
    notices = _physical_losses(spec, geoms, at)
    physical = {path for geom, path in geoms if _is_physical(spec, geom)}
    _drop_users(spec, {geom.name for geom, _ in geoms} - {""}, set(mesh_files))
    _drop_texture_uses(spec, {texture.name for texture in textures})
    for element in [*(geom for geom, _ in geoms), *assets]:
        spec.delete(element)
    if visual := [path for path in paths if path not in physical]:
        others = f" and {len(visual) - 1} more" if len(visual) > 1 else ""
        notices.append(f"cannot find '{visual[0]}'{others}, which only the looks need")
    return [f"{at}: {notice}" for notice in notices]


def _is_physical(spec: Any, geom: Any) -> bool:
    return _collides(spec, geom) or _weighs(geom)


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
    if geom.contype or geom.conaffinity or geom.fluid_ellipsoid:
        return True
    return any(geom.name in (pair.geomname1, pair.geomname2) for pair in spec.pairs)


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
