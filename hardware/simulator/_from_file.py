"""Robots that an MJCF file already has, with all their parts."""

from __future__ import annotations

import mujoco
import numpy as np

from tickwire.hardware.simulator._figure import Figure, Place
from tickwire.hardware.simulator._mjcf import Mjcf, subtree
from tickwire.hardware.simulator._settings import Settings
from tickwire.runtime.errors import InputError
from tickwire.runtime.files.nodes import Node
from tickwire.runtime.robot.geometry import inverse, product, translation
from tickwire.runtime.robot.mjcf import placement_at

_FREE = int(mujoco.mjtJoint.mjJNT_FREE)


class FileFigure(Figure):
    """`names` has the file's name for each joint of the model that the file has."""

    file: Mjcf

    def __init__(self, settings: Settings, file: Mjcf, names: dict[str, str], top: int) -> None:
        """The robot is the body `top` and all that hangs from it. Where `top` is the world, which
        is body 0, it is what the robot's joints move, and the model's links that carry those."""
        super().__init__(settings, file.spec)
        self.file, self.names, model = file, names, file.model
        self.joints = {name: file.spec.joint(there) for name, there in names.items()}
        moved = [int(model.joint(there).bodyid[0]) for there in names.values()]
        self.inside, self._top = subtree(model, [top] if top else moved), top
        if not top:
            trees = model.body_rootid[moved] if moved else model.body_rootid[1:]
            is_link = np.isin(file.names("body"), list(self.robot.links))
            self.inside |= is_link & np.isin(model.body_rootid, trees)
        self.bodies = [file.spec.body(model.body(i).name) for i in np.flatnonzero(self.inside)]
        self.inertias = {body.name: file.inertias[body.name] for body in self.bodies}
        self.shapes = {body.name: list(body.geoms) for body in self.bodies}
        joint = model.body_jntadr[model.body_rootid[top]]
        if joint >= 0 and model.jnt_type[joint] == _FREE:
            self.free_joint = file.spec.joint(model.joint(joint).name)
        sites = [model.site(i) for i in range(model.nsite)]
        self._named = {
            site.name: Place(
                file.spec.body(model.body(site.bodyid[0]).name), placement_at(site.pos, site.quat)
            )
            for site in sites
            if site.name and self.inside[site.bodyid[0]]
        }
        self._named |= {f"{name}_site": place for name, place in self._named.items()}
        self._named |= {body.name.strip(): Place(body, np.eye(4)) for body in self.bodies}

    def has_frame(self, name: str) -> bool:
        return name.removeprefix("link:") in self._named

    def locate(self, node: Node) -> Place:
        """A body or site of the file needs no twin in the model."""
        name = node.text("a frame")
        if name in self._named and name not in self.robot.tree.joints:
            return self._named[name]
        link = self.link_named(node)
        try:
            return self.place_of(link)
        except InputError as error:
            raise InputError(error.cause, node.at) from None

    def place_of(self, link: str) -> Place:
        """By its name, or else from a link that moves as one with it, or else from its joint."""
        if link in self._named:
            return self._named[link]
        robot, (index, placement) = self.robot, self.robot.links[link][1]
        for other in self._rigid_links(link):
            if other in self._named:
                between = product(inverse(robot.links[other][1].placement), placement)
                return self._named[other].moved(between)
        found = self._joint_frame(index) if index else self._root_frame()
        if found is None:
            cause = f"nothing shows where link '{link}' is in '{self.file.source.name}'"
            raise InputError(f"{cause}; name one of that file's bodies or sites")
        return found.moved(placement)

    def _rigid_links(self, link: str) -> list[str]:
        """Nearest first. A joint that the model locks may move in the file, so it parts them."""
        near: dict[str, list[str]] = {name: [] for name in self.robot.links}
        for name, (parent, _) in self.robot.links.items():
            for joint in parent.children:
                if joint.kind == "fixed":
                    near[name].append(joint.child.name)
                    near[joint.child.name].append(name)
        found = [link]
        for name in found:
            found += [other for other in near[name] if other not in found]
        return found

    def _joint_frame(self, index: int) -> Place | None:
        """Two files are taken to agree on a joint's frame if they agree on its axis."""
        ours = self.robot.bodies[index].joint
        if ours is None or ours.name not in self.names:
            return None
        joint = self.file.model.joint(self.names[ours.name])
        if not np.allclose(joint.axis, ours.axis, atol=1e-4) or joint.qpos0[0]:
            return None
        return Place(self.joints[ours.name].parent, translation(joint.pos))

    def _root_frame(self) -> Place | None:
        for index, body in enumerate(self.robot.bodies):
            if body.parent == 0 and (child := self._joint_frame(index)):
                own = self.file.model.body(child.body.name)
                above = Place(child.body.parent, placement_at(own.pos, own.quat))
                return above.moved(product(child.placement, inverse(body.placement)))
        top = self.file.model.body(self._top).name
        return None if self.robot.joints else Place(self.spec.body(top), np.eye(4))
