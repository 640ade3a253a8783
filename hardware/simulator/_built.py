"""A robot from URDF, made of the same bodies that the controller uses."""

from __future__ import annotations

import functools
import itertools
from collections import defaultdict
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

from tickwire.hardware.simulator import _elements as elements
from tickwire.hardware.simulator._figure import Figure, Place
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.errors import InputError
from tickwire.runtime.robot.geometry import Inertia, product
from tickwire.runtime.robot.model import Body
from tickwire.runtime.robot.urdf import Shape
from tickwire.runtime.signal_type import Floats

_FLATNESS = 1e-7  # m. MuJoCo can find no hull for a mesh that is thinner.


class BuiltFigure(Figure):
    """Links that move as one share a body, unless a force sensor parts them."""

    def __init__(self, settings: Settings, base: Floats, *, with_shapes: bool) -> None:
        super().__init__(settings, mujoco.MjSpec())
        self._body_of: dict[str, Any] = {}
        self._add_bodies(base)
        if self.robot.floating:
            self.free_joint = self.bodies[0].add_freejoint(name="tickwire/base")
        for name, (link, frame) in self.robot.links.items():
            shapes = link.shapes() if with_shapes else []
            added = [self._add_shape(self._body_of[name], frame.placement, one) for one in shapes]
            self.shapes[name] = [geom for geom in added if geom]

    def place_of(self, link: str) -> Place:
        return Place(self._body_of[link], self.robot.links[link][1].placement)

    def _add_bodies(self, base: Floats) -> None:
        robot = self.robot
        sensing = {self.link_named(node) for _, node in self.settings.frames("force_sensors")}
        parents = {
            joint.child.name: name
            for name, (link, _) in robot.links.items()
            for joint in link.children
        }
        inertias: dict[str, Inertia] = defaultdict(Inertia)
        for name, (link, frame) in robot.links.items():
            moving, parent = robot.bodies[frame.body], self._body_of.get(parents.get(name, ""))
            if parent is None:
                body = self._add_body(self.spec.worldbody, name, base)
            elif moving.joint and moving.joint.child.name == name:
                body = self._add_body(parent, name, moving.placement)
                self._add_joint(body, moving)
            else:
                body = self._add_body(parent, name, np.eye(4)) if name in sensing else parent
            self._body_of[name] = body
            inertias[body.name] += link.inertia.moved(frame.placement)
        for body in self.bodies:
            if body is self.bodies[0] and not (robot.floating or robot.tree.root.name in sensing):
                elements.make_weightless(body, inertias[body.name].center)
            else:
                self.set_inertia(body, inertias[body.name])

    def _add_body(self, parent: Any, link: str, placement: Floats) -> Any:
        name = "its link 'world'" if link == "world" else link  # MuJoCo has taken that name
        self.bodies.append(parent.add_body(name=name, **elements.pose(placement)))
        return self.bodies[-1]

    def _add_joint(self, body: Any, moving: Body) -> None:
        robot, joint = self.robot, moving.joint
        assert joint
        kinds = mujoco.mjtJoint
        added = self.joints[joint.name] = body.add_joint(
            name=joint.name,
            type=kinds.mjJNT_SLIDE if joint.kind == "prismatic" else kinds.mjJNT_HINGE,
            axis=joint.axis,
            solref_limit=elements.STIFF,
            solref_friction=elements.STIFF,
            solimp_friction=elements.DRY_FRICTION_IMPEDANCE,
        )
        index, multiplier, offset = moving.drive
        is_leader = joint.name == robot.joints[index]
        for key in ("armature", "damping", "friction"):
            value = robot.per_joint[key][index] if is_leader else getattr(joint, key)
            elements.set_resistance(added, key, value)
        if is_leader:
            elements.set_range(added, *(robot.per_joint[key][index] for key in ("lower", "upper")))
        else:
            elements.couple(self.spec, joint.name, offset, robot.joints[index], multiplier)

    def _add_shape(self, body: Any, link: Floats, shape: Shape) -> Any:
        options: dict[str, Any] = elements.pose(product(link, shape.placement))
        if shape.kind == "mesh":
            try:
                vertices = _hull_of(shape)
            except InputError as error:
                self.settings.warnings.append(f"{error}; the simulator goes without it")
                return None
            options["meshname"] = self.new_name(self.spec.meshes)
            self.spec.add_mesh(name=options["meshname"], uservert=vertices.ravel())
        else:
            halves = {"box": [0.5] * 3, "sphere": [1.0]}.get(shape.kind, [1.0, 0.5])
            sizes = np.multiply(shape.size, halves)
            if sizes.min() <= 0:
                cause = f"{shape.at}: this {shape.kind} has no size"
                self.settings.warnings.append(f"{cause}; the simulator goes without it")
                return None
            options["size"] = [*sizes, 0, 0][:3]
        return elements.add_shape(body, shape.kind, self.settings["ground_friction"], **options)

    def neighbours(self) -> list[tuple[Any, Any]]:
        """Pairs of bodies with no shape between them. A joint's two halves overlap by design."""

        def nearest_solid_above(body: Any) -> str:
            parent = body.parent
            while parent.parent and not any(one.geoms for one in self.rigid_with(parent)):
                parent = parent.parent
            return str(self.rigid_with(parent)[0].name) if parent.parent else ""

        groups: dict[str, list[Any]] = defaultdict(list)
        for body in self.bodies:
            if body.geoms:
                groups[self.rigid_with(body)[0].name].append(body)
        return [
            pair
            for name, group in groups.items()
            for pair in itertools.product(
                group, groups.get(nearest_solid_above(self.spec.body(name)), [])
            )
        ]


def _hull_of(shape: Shape) -> Floats:
    path = shape.mesh_path()
    try:
        vertices = _hull_in(path, path.stat().st_mtime_ns) * shape.size
    except Exception as error:  # a reader of meshes raises whatever it meets
        cause = str(error).partition("\n")[0]
        raise InputError(f"the mesh '{shape.mesh}' gives no solid: {cause}", shape.at) from None
    if np.linalg.svd(vertices - vertices.mean(axis=0), compute_uv=False).min() < _FLATNESS:
        raise InputError(f"the mesh '{shape.mesh}' is flat", shape.at)
    return vertices


@functools.lru_cache(256)
def _hull_in(path: Path, _changed_at: int) -> Floats:
    """MuJoCo collides with a mesh's convex hull. It reads no Collada, and no STL in text."""
    import trimesh
    from scipy.spatial import ConvexHull

    vertices = np.array(trimesh.load_mesh(path, process=False, skip_materials=True).vertices)
    return vertices[ConvexHull(vertices).vertices]
