"""Motion files of a stick figure, written in any naming scheme, axes, unit and rotation order."""

import numpy as np
from scipy.spatial.transform import Rotation

from tickwire.blocks.mocap.motion import MappingFile, read_clip
from tickwire.blocks.mocap.recognition import human_of
from tickwire.runtime.errors import Location
from tickwire.runtime.files.sources import Source

ROLES = ("shoulder", "elbow", "wrist", "hip", "knee", "ankle")
MIXAMO = (("Left", "Right"), "*Arm *ForeArm *Hand *UpLeg *Leg *Foot")
CLIPS = [
    "cmu/29_03.amc",
    "cmu/09_12.amc",
    "cmu/14_14.amc",
    "cmu/01_01.amc",
    "cmu/01_01.bvh",
    "cmu/12_01.bvh",
    "cmu/111_37.bvh",
    "bvh/fair_wave_hello.bvh",
    "bvh/xsens_test_mocap.bvh",
]
_TO_FILE = {"z": np.eye(3), "y": np.eye(3)[[1, 2, 0]]}


def clip_of(path):
    source = Source.on_disk(path)
    return read_clip(source, None, Location(source))


def person_of(path, up=None):
    return human_of(
        clip_of(path), MappingFile.read(None, Location(Source.on_disk(path))).schemes, up
    )


def skeleton(scheme=MIXAMO):
    """Name, parent and offset of each joint, in a T-pose, with X forward and Z up."""
    joints = [("Root", -1, [0, 0, 0.9]), ("Trunk", 0, [0, 0, 0.2]), ("Head", 1, [0, 0, 0.4])]
    limbs = [], []
    for side, y in zip(scheme[0], (1, -1), strict=True):
        names = scheme[1].replace("*", side).split()
        limbs[0].append((1, names[:3], [[0, 0.2 * y, 0.3], [0, 0.3 * y, 0], [0, 0.25 * y, 0]]))
        legs = [[0, 0.1 * y, 0], [0, 0, -0.42], [0, 0, -0.4], [0.15, 0, -0.07]]
        limbs[1].append((0, [*names[3:], f"Tip{side}"], legs))
    for parent, names, offsets in limbs[0] + limbs[1]:
        for name, offset in zip(names, offsets, strict=True):
            joints.append((name, parent, offset))
            parent = len(joints) - 1
    return joints


def gesture(frames=30):
    """Local rotation vectors: the trunk turns, the left arm drops and its elbow bends."""
    turns, phase = np.zeros((frames, len(skeleton()), 3)), np.linspace(0, 1, frames)[:, None]
    turns[:, 1], turns[:, 3] = phase * [0, 0.1, 0.2], [-0.9, 0, -0.3] + phase * [-0.2, 0, -0.3]
    turns[:, 4], turns[:, 6] = [0, 0, -0.4] + phase * [0, 0, -0.6], [1.1, 0, 0.3]
    return turns


def positions(turns):
    """Forward kinematics of `skeleton`, by frame and joint."""
    places, rotations = [], []
    for (_, parent, offset), own in zip(skeleton(), turns.transpose(1, 0, 2), strict=True):
        above = rotations[parent] if parent >= 0 else Rotation.identity(len(turns))
        places.append((places[parent] if parent >= 0 else 0) + above.apply(offset))
        rotations.append(above * Rotation.from_rotvec(own))
    return np.stack(places, axis=1)


def bvh(turns, scheme=MIXAMO, up="y", unit=0.01, order="ZXY"):
    joints, axes = skeleton(scheme), _TO_FILE[up]
    channels = " ".join(f"{axis}rotation" for axis in order)

    def lines(index):
        name, parent, offset = joints[index]
        yield from (f"{'JOINT' if parent >= 0 else 'ROOT'} {name}", "{")
        yield "OFFSET " + " ".join(f"{x:.9g}" for x in axes @ offset / unit)
        yield f"CHANNELS 3 {channels}"
        for child in (i for i, joint in enumerate(joints) if joint[1] == index):
            yield from lines(child)
        yield "}"

    rows = [Rotation.from_rotvec(frame @ axes.T).as_euler(order, degrees=True) for frame in turns]
    head = ["HIERARCHY", *lines(0), "MOTION", f"Frames: {len(turns)}", "Frame Time: 0.04"]
    return "\n".join(head + [" ".join(f"{x:.9g}" for x in row.ravel()) for row in rows]) + "\n"


def acclaim(turns):
    """An ASF and an AMC. A bone reaches its first child, and stubs lead to the others."""
    joints, axes = skeleton(), _TO_FILE["y"]
    bones, links = [], []
    for name, parent, offset in joints[1:]:
        length = np.linalg.norm(offset)
        way = " ".join(map(str, axes @ offset / length))
        bones += [f"begin\nname to{name}\ndirection {way}\nlength {length / 0.0254}\nend"]
        bones += [f"begin\nname {name}\naxis 0 0 0 XYZ\ndof rx ry rz\nend"]
        links += [f"{joints[parent][0] if parent else 'root'} to{name}", f"to{name} {name}"]
    head = ":units\nlength 1\nangle deg\n:root\norder TX TY TZ RX RY RZ\n:bonedata\n"
    asf = head + "\n".join([*bones, ":hierarchy\nbegin", *links, "end\n"])
    amc = [":DEGREES"]
    for number, frame in enumerate(turns, 1):
        angles = Rotation.from_rotvec(frame @ axes.T).as_euler("xyz", degrees=True)
        amc += [str(number), f"root 0 {0.9 / 0.0254} 0 0 0 0"]
        amc += [f"{joint[0]} {x} {y} {z}" for joint, (x, y, z) in zip(joints, angles, strict=True)][
            1:
        ]
    return asf, "\n".join(amc) + "\n"
