"""Reading BVH and ASF/AMC, and finding a person in them."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import tickwire
from support.live import data_file
from support.paths import FIXTURES
from support.people import CLIPS, acclaim, bvh, clip_of, gesture, person_of, positions, skeleton

POINTS = [[3, 4, 5, 9, 10, 11, 12], [6, 7, 8, 13, 14, 15, 16]]
FRENCH = (("g", "d"), "bras_* coude_* main_* cuisse_* genou_* pied_*")


@given(
    st.sampled_from("yz"),
    st.sampled_from([1, 0.01, 0.001, 0.0254]),
    st.permutations("XYZ").map("".join),
)
def test_axes_unit_and_order_are_found(shared_shop, up, unit, order):
    person = person_of(shared_shop.write("a.bvh", bvh(gesture(), up=up, unit=unit, order=order)))
    assert_allclose(person.points, positions(gesture())[:, POINTS], atol=1e-6)
    found = person.findings
    assert (found["up axis"], found["rotation order"], found["rest pose"]) == (up, order, "T-pose")
    chest = Rotation.from_matrix(person.turns[0, 1].T @ person.turns[-1, 1])
    assert chest.magnitude() == pytest.approx(np.hypot(0.1, 0.2))


def test_an_amc_finds_its_skeleton_beside_it(shop):
    asf, amc = acclaim(gesture())
    motion = shop.write("7_03.amc", amc)
    with pytest.raises(tickwire.InputError, match=r"needs its skeleton.* 7\.asf"):
        person_of(motion)
    shop.write("7.asf", asf)
    assert_allclose(person_of(motion).points, positions(gesture())[:, POINTS], atol=1e-9)


@pytest.mark.parametrize(
    ("name", "sides", "joints"),
    [
        ("mixamo", "Left Right", "rig:*Arm rig:*ForeArm rig:*Hand rig:*UpLeg rig:*Leg rig:*Foot"),
        ("cmu", "l r", "*humerus *radius *wrist *femur *tibia *foot"),
        ("xsens", "Left Right", "*UpperArm *ForeArm *Hand *UpperLeg *LowerLeg *Foot"),
        ("daz", "l r", "*Shldr *ForeArm *Hand *Thigh *Shin *Foot"),
        ("rokoko", "Left Right", "*Arm *ForeArm *Hand *Thigh *Shin *Foot"),
        ("soma", "Left Right", "*Arm *ForeArm *Hand *Leg *Shin *Foot"),
        ("kinect", "_LEFT _RIGHT", "SHOULDER* ELBOW* WRIST* HIP* KNEE* ANKLE*"),
    ],
)
def test_common_naming_schemes(shop, name, sides, joints):
    person = person_of(shop.write("a.bvh", bvh(gesture(), (sides.split(), joints))))
    assert person.findings["skeleton"] == name
    assert_allclose(person.points, positions(gesture())[:, POINTS], atol=1e-6)


def test_an_unknown_skeleton_is_a_guess_until_a_mapping_names_its_joints(shop):
    motion = shop.write("a.bvh", bvh(gesture(), FRENCH))
    status, out, err = shop.cli("retarget", motion)
    assert status == 0 and "left leg: cuisse_g, genou_g, pied_g" in out
    assert "its shape gave the joints: left arm: bras_g, coude_g, main_g" in err
    mapping = FIXTURES / "mapping_format_1.yaml"
    status, out, err = shop.cli("retarget", motion, "--set", f"mapping={mapping}")
    assert (status, out.splitlines()[0], err) == (0, "skeleton: french", "")


def test_a_prefix_that_all_joints_share_is_ignored(shop):
    text = bvh(gesture()).replace("JOINT ", "JOINT Ann 2_").replace("ROOT ", "ROOT Ann 2_")
    assert person_of(shop.write("a.bvh", text)).findings["skeleton"] == "mixamo"


def test_angles_after_an_offset_change_nothing(shop):
    text = re.sub("OFFSET.*", r"\g<0> 10 -20 90", bvh(gesture()))
    assert_allclose(
        clip_of(shop.write("a.bvh", text)).positions,
        positions(gesture())[..., [1, 2, 0]] * 100,
        atol=1e-5,
    )


@pytest.mark.parametrize("share", [0, 1])
def test_position_channels_add_to_offsets_or_replace_them(shop, share):
    head, _, rows = bvh(gesture(), up="z", unit=1).partition("0.04\n")
    head = head.replace("CHANNELS 3", "CHANNELS 6 Xposition Yposition Zposition")
    slides = [np.multiply(way, share if parent >= 0 else 0) for _, parent, way in skeleton()]
    angles = np.array(rows.split(), float).reshape(30, -1, 3)
    rows = [" ".join(map(str, np.hstack([slides, frame]).ravel())) for frame in angles]
    found = clip_of(shop.write("a.bvh", "\n".join([f"{head}0.04", *rows]))).positions
    assert_allclose(found - found[:, :1], positions(gesture()) - [0, 0, 0.9], atol=1e-6)


def test_rows_past_the_count_of_frames_are_used_and_said(shop):
    person = person_of(shop.write("a.bvh", bvh(gesture()).replace("Frames: 30", "Frames: 29")))
    assert len(person.points) == 30
    assert "gives 29 frames, but 30 follow" in person.warnings[0]


def test_what_is_ambiguous_is_said(shop):
    leaning = gesture()
    leaning[:, 0] = [0, 0.8, 0]
    motion = shop.write("a.bvh", bvh(leaning, unit=0.5))
    with pytest.raises(tickwire.InputError, match="up axis is ambiguous"):
        person_of(motion)
    assert person_of(motion, "y").findings["unit"].startswith("ambiguous")


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        (1, "HIERARCH", "starts with HIERARCHY"),
        (4, "OFFSET 0 1", "needs 3 numbers"),
        (4, "OFFSET 0 1 2 3", "needs 3 numbers, but has 4"),
        (5, "CHANNELS 3 Xrotation Yrotation", "CHANNELS takes"),
        (7, "", "'{' follows"),
        (88, "Frames: -1", "whole number"),
        (89, "Frame Time: 0", "from 0.0001"),
        (95, "1 2 3", "frame 6 needs 51 numbers, but has 3"),
        (95, "nan " * 51, "'nan'"),
        (88, "Frames: 99999999", "limit"),
    ],
)
def test_a_malformed_bvh_names_its_line(shop, line, text, cause):
    lines = bvh(gesture()).split("\n")
    lines[line - 1] = text
    with pytest.raises(tickwire.InputError, match=rf"a\.bvh:{line + (not text)}: .*{cause}"):
        clip_of(shop.write("a.bvh", "\n".join(lines)))


@given(st.integers(1, 118))
def test_a_cut_bvh_names_its_last_line(shared_shop, count):
    text = "\n".join(bvh(gesture()).split("\n")[:count])
    with pytest.raises(tickwire.InputError, match=rf"a\.bvh:{count}: "):
        clip_of(shared_shop.write("a.bvh", text))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: "\n".join(text.split("\n")[:30]), ":30: frame 2 is cut"),
        (lambda text: text.replace("\n3\n", "\n5\n"), ":38: frame 5 follows frame 2"),
        (lambda text: text.replace("Head", "Haed", 1), ":5: .*did you mean 'Head'"),
    ],
)
def test_a_cut_or_malformed_amc_names_its_line(shop, change, cause):
    asf, amc = acclaim(gesture())
    shop.write("a.asf", asf)
    with pytest.raises(tickwire.InputError, match=rf"a\.amc{cause}"):
        clip_of(shop.write("a.amc", change(amc)))


def test_both_forms_of_one_take_give_the_same_rotations():
    first, second = (clip_of(data_file(f"cmu/01_01.{suffix}")) for suffix in ("amc", "bvh"))
    pairs = {"root": "Hips", "lowerback": "LowerBack", "thorax": "Spine1", "head": "Head"}
    limbs = {
        "femur": "UpLeg",
        "tibia": "Leg",
        "foot": "Foot",
        "humerus": "Arm",
        "radius": "ForeArm",
    }
    pairs |= {s[0].lower() + a: s + b for s in ("Left", "Right") for a, b in limbs.items()}
    for ours, theirs in pairs.items():
        a = first.rotations[:, first.names.index(ours)]
        b = second.rotations[1:, second.names.index(theirs)]
        assert np.degrees(Rotation.from_matrix(a @ b.mT).magnitude()).max() < 0.01, ours


@pytest.mark.parametrize("name", CLIPS)
def test_every_real_clip_shows_an_upright_person(name):
    person = person_of(data_file(name))
    assert 0.65 < person.leg < 1.05
    assert 1 < np.median(person.points[:, 0, 0, 2] - person.points[:, 0, 5, 2]) < 1.6
    assert np.median(person.turns[:, :, 2, 2]) > 0.9
    assert person.findings["up axis"] == ("z" if "fair" in name else "y")


def test_every_unknown_key_of_a_mapping_is_named(shop):
    mapping = shop.write("m.yaml", "tickwire: 1\nlink: {}\nstrait: 0\n")
    status, _, err = shop.cli("retarget", "tour", "--set", f"mapping={mapping}")
    assert status == 2 and "m.yaml:2" in err and "m.yaml:3" in err
