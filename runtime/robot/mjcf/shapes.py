"""A body's geoms, as the collision shapes and the looks of a URDF's link."""

from __future__ import annotations

import os
import posixpath
from xml.etree.ElementTree import Element, SubElement

import mujoco
import numpy as np

from tickwire.runtime.files.sources import PACKAGE, Source
from tickwire.runtime.robot.geometry import translation
from tickwire.runtime.robot.mjcf.compiled import kind_name, placement_at
from tickwire.runtime.robot.mjcf.opening import Opened
from tickwire.runtime.robot.mjcf.urdf_text import add_origin, words
from tickwire.runtime.signal_type import Floats

_SHOWN_GROUPS = 3  # MuJoCo's viewer hides the others at first
_MESH_SUFFIXES = (".stl", ".obj")
_Form = tuple[str, dict[str, str], Floats]  # a tag, its attributes, and its placement in the geom


class Shapes:
    """`boxed` are the bodies with a collision shape for which its bounding box stands in."""

    def __init__(self, opened: Opened, source: Source) -> None:
        self.model, self.source = opened.model, source
        self.meshes = {mesh.name: mesh for mesh in opened.spec.meshes}
        self.lacks_files = opened.lacks_files
        self.boxed: list[int] = []

    def add(self, link: Element, body: int) -> None:
        model = self.model
        owned = np.flatnonzero(model.geom_bodyid == body).tolist()
        geoms = [geom for geom in owned if self._kind(geom) != "plane"]
        solid = [geom for geom in geoms if model.geom_contype[geom] or model.geom_conaffinity[geom]]
        for geom in solid:
            if not (form := self._exact(geom)):
                self.boxed.append(body)
            self._write(link, "collision", geom, form or self._box(geom))
        shown = [geom for geom in geoms if self._is_shown(geom)]
        skin = [geom for geom in shown if geom not in solid]
        for geom in skin if any(self._kind(geom) == "mesh" for geom in skin) else shown:
            for form in self._looks(geom):
                self._write(link, "visual", geom, form)
        if self.lacks_files and not shown and model.body_mass[body]:
            # So that it is drawn as a link is whose mesh cannot be found.
            SubElement(SubElement(SubElement(link, "visual"), "geometry"), "mesh", filename="-")

    def _kind(self, geom: int) -> str:
        return kind_name(mujoco.mjtGeom, self.model.geom_type[geom]).lower()

    def _is_shown(self, geom: int) -> bool:
        model = self.model
        return bool(model.geom_group[geom] < _SHOWN_GROUPS and model.geom_rgba[geom, 3])

    def _write(self, link: Element, role: str, geom: int, form: _Form) -> None:
        tag, attributes, within = form
        shape = SubElement(link, role)
        add_origin(
            shape, placement_at(self.model.geom_pos[geom], self.model.geom_quat[geom]) @ within
        )
        SubElement(SubElement(shape, "geometry"), tag, attributes)

    def _looks(self, geom: int) -> list[_Form]:
        size = self.model.geom_size[geom]
        if self._kind(geom) == "ellipsoid":
            return [("sphere", {"radius": "1", "stretch": words(size)}, np.eye(4))]
        forms = [self._exact(geom) or self._box(geom)]
        if self._kind(geom) == "capsule":
            ends = (translation([0, 0, side * size[1]]) for side in (-1, 1))
            forms += [("sphere", {"radius": words(size[0])}, end) for end in ends]
        return forms

    def _exact(self, geom: int) -> _Form | None:
        kind, size = self._kind(geom), self.model.geom_size[geom]
        if kind == "mesh":
            return self._mesh(self.model.geom_dataid[geom])
        if kind == "box":
            return kind, {"size": words(2 * size)}, np.eye(4)
        if kind in ("sphere", "cylinder", "capsule"):
            return kind, {"radius": words(size[0]), "length": words(2 * size[1])}, np.eye(4)
        return None

    def _box(self, geom: int) -> _Form:
        center, half = self.model.geom_aabb[geom].reshape(2, 3)
        return "box", {"size": words(2 * half)}, translation(center)

    def _mesh(self, index: int) -> _Form | None:
        """MuJoCo moves a file's vertices by `refpos` and `refquat`, scales them, and then puts
        them in the frame of their inertia. A URDF can only scale first and move afterwards."""
        model = self.model
        mesh = self.meshes[model.mesh(index).name]
        turn = placement_at(np.zeros(3), mesh.refquat / np.linalg.norm(mesh.refquat)).T
        scaled = np.diag([*mesh.scale, 1])
        stretch = turn.T @ scaled @ turn
        scale = np.diag(stretch)
        if not mesh.file.lower().endswith(_MESH_SUFFIXES) or not np.allclose(
            stretch, np.diag(scale)
        ):
            return None
        centered = np.linalg.inv(placement_at(model.mesh_pos[index], model.mesh_quat[index]))
        within = centered @ turn @ translation(-scale[:3] * mesh.refpos)
        return "mesh", {"filename": self._reference(mesh.file), "scale": words(scale[:3])}, within

    def _reference(self, path: str) -> str:
        """As the MJCF file itself would name it, so that a log holds no path of this machine."""
        folder = self.source.path.parent.absolute() if self.source.path else os.sep
        inside = path.removeprefix(os.path.join(folder, ""))
        relative = os.path.relpath(path, folder) if inside == path else inside
        if self.source.key.startswith(PACKAGE):
            within = posixpath.dirname(self.source.key.removeprefix(PACKAGE))
            return PACKAGE + posixpath.normpath(posixpath.join(within, relative))
        return relative
