"""One motion on many rigs: a skeleton whose names, order, axes and extra joints can be changed."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from support.people import MIXAMO, skeleton


@dataclass(eq=False)
class Joint:
    """`places` and `turns` are in the world, by frame."""

    name: str
    places: np.ndarray
    turns: np.ndarray
    children: list

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def find(self, name):
        return next(joint for joint in self.walk() if joint.name == name)

    def way_to(self, other):
        """By frame: where `other` is, in this joint's axes."""
        return np.einsum("fji,fj->fi", self.turns, other.places - self.places)

    def add(self, name, way, turns=None):
        """A new child at `way` in the world, by frame."""
        child = Joint(name, self.places + way, self.turns if turns is None else turns, [])
        self.children.append(child)
        return child


def rig_of(clip, frames=slice(None)):
    joints = []
    for i, (name, parent) in enumerate(zip(clip.names, clip.parents, strict=True)):
        joints.append(Joint(name, clip.positions[frames, i], clip.rotations[frames, i], []))
        if parent >= 0:
            joints[parent].children.append(joints[-1])
    return joints[0]


def stick_figure(turns, scheme=MIXAMO, travel=(0, 0, 0)):
    """The figure of `people`, with z up and in metres. `turns` are local rotation vectors."""
    joints = []
    for (name, parent, offset), own in zip(skeleton(scheme), turns.transpose(1, 0, 2), strict=True):
        turn = Rotation.from_rotvec(own).as_matrix()
        if parent < 0:
            joints.append(Joint(name, np.add(offset, travel) + 0 * own, turn, []))
        else:
            above = joints[parent]
            joints.append(above.add(name, above.turns @ offset, above.turns @ turn))
    return joints[0]


def text_of(root, rate):
    """As a BVH file. A joint that slides on its parent gets position channels."""
    lines, columns = ["HIERARCHY"], []

    def write(joint, parent):
        way = parent.way_to(joint) if parent else joint.places
        is_end = joint.name.endswith(" end")
        lines.append("End Site" if is_end else f"{'JOINT' if parent else 'ROOT'} {joint.name}")
        lines.extend(["{", "OFFSET " + " ".join(f"{x:.12g}" for x in way[0])])
        if not is_end:
            slides = not parent or not np.allclose(way, way[0], atol=1e-7)
            channels = "6 Xposition Yposition Zposition" if slides else "3"
            lines.append(f"CHANNELS {channels} Zrotation Xrotation Yrotation")
            own = Rotation.from_matrix(parent.turns.mT @ joint.turns if parent else joint.turns)
            columns.extend([way] * slides + [own.as_euler("ZXY", True, suppress_warnings=True)])
        for child in joint.children:
            write(child, joint)
        lines.append("}")

    write(root, None)
    lines += ["MOTION", f"Frames: {len(root.places)}", f"Frame Time: {1 / rate!r}"]
    return "\n".join(lines + [" ".join(f"{x:.12g}" for x in row) for row in np.hstack(columns)])


def move(root, matrix, scale=1):
    """Write the same motion in other axes, which may be left-handed, and in another unit."""
    for joint in root.walk():
        joint.places, joint.turns = scale * joint.places @ matrix.T, matrix @ joint.turns @ matrix.T


def scramble(root, random):
    """Give every joint a name that means nothing, and shuffle its children."""
    for joint in root.walk():
        random.shuffle(joint.children)
        if not joint.name.endswith(" end"):
            joint.name = f"n{random.integers(10**9)}"


def turn_axes(root, random, kind):
    """Give each joint other axes: `any` at all, turned by `quarters`, or with x along `bones`."""
    quarters = Rotation.create_group("O").as_matrix()
    for joint in root.walk():
        axes = random.choice(quarters)
        if kind == "any":
            axes = Rotation.random(rng=random).as_matrix()
        elif kind == "bones" and joint.children:
            bone = joint.way_to(joint.children[0])[0]
            if np.linalg.norm(bone) > 1e-6:
                axes = Rotation.align_vectors(bone, [1, 0, 0])[0].as_matrix()
        joint.turns = joint.turns @ axes


def add_clutter(root, random, limbs):
    """Twist joints, fingers, a sword and a dummy root. `limbs` has three names for each limb."""
    limbs = [[root.find(name) for name in names] for names in limbs]
    in_line, share = random.random() < 0.5, random.uniform(0.3, 0.7)
    for start, middle, end in limbs:
        for upper, lower in ((start, middle), (middle, end)):
            bone = lower.places - upper.places
            spin = bone / np.linalg.norm(bone[0]) * np.linspace(0, 0.5, len(bone))[:, None]
            if lower in upper.children:
                twist = upper.add(
                    "twist", share * bone, Rotation.from_rotvec(spin).as_matrix() @ upper.turns
                )
                if in_line:
                    upper.children.remove(lower)
                    twist.children.append(lower)
                else:
                    twist.add("twist end", 0.1 * bone)
    for _, elbow, wrist in limbs[::2]:
        if wrist.name.endswith(" end"):
            continue
        forearm = elbow.way_to(wrist)[0]
        for _ in range(5):
            finger, way = wrist, forearm + 0.2 * np.linalg.norm(forearm) * random.normal(size=3)
            for length in (0.3, 0.15, 0.1, 0.08):
                finger = finger.add("finger", wrist.turns @ (length * way))
        if elbow is limbs[0][1]:
            across = wrist.turns @ np.cross(forearm, [0.5, 0.6, 0.7])
            wrist.add("hilt", 0.3 * across).add("blade", 2 * across).add("blade end", 2 * across)
    still = np.tile(np.eye(3), (len(root.places), 1, 1))
    dummy = Joint("dummy", 0 * root.places, still, [root])
    dummy.add("ball", root.places[::-1] * [1, 0.5, 2])
    return dummy
