"""One motion is one person, whatever rig it is saved on."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import tickwire
from support import rigs
from support.live import data_file
from support.paths import FIXTURES
from support.people import MIXAMO, clip_of, gesture, person_of

RATE = 25
UP = {"z": np.eye(3), "y": np.eye(3)[[1, 2, 0]], "x": np.eye(3)[[2, 0, 1]]}
UP["-y"] = UP["y"] * [1, -1, -1]
ROOT, TRUNK, HEAD, HIPS, KNEES, ANKLES = 0, 1, 2, [9, 13], [10, 14], [11, 15]
STARTS = ["standing", "bow", "crouch", "on the back", "face down", "on the side", "looking away"]
seeds = st.integers(0, 2**32 - 1)


def getting_up(start, frames=40, held=0.3, scheme=MIXAMO):
    """A figure that keeps its first pose for the share `held` of the time, and then stands up."""
    turns, travel = gesture(frames), np.zeros((frames, 3))
    amount = np.clip((held + 0.15 - np.linspace(0, 1, frames)) / 0.15, 0, 1)[:, None]
    turns[:, TRUNK] = 0
    if start == "bow":
        turns[:, TRUNK], turns[:, HEAD] = amount * [0, 0.9, 0], amount * [0, 0.3, 0]
    elif start == "looking away":
        turns[:, TRUNK], turns[:, HEAD] = amount * [0, 0, 0.3], amount * [0, 0, 0.9]
    elif start == "crouch":
        for joints, pitch in ((ROOT, 0.5), (HIPS, -1.6), (KNEES, 2.0), (ANKLES, -0.9)):
            turns[:, np.atleast_1d(joints), 1] = amount * pitch
        travel = amount * [-0.05, 0, -0.38]
    elif start != "standing":
        axis = {"on the back": [0, -1, 0], "face down": [0, 1, 0], "on the side": [1, 0, 0]}[start]
        turns[:, ROOT], travel = amount * axis * np.pi / 2, amount * [0, 0, -0.75]
    return rigs.stick_figure(turns, scheme, travel)


def saved(shop, root, rate=RATE):
    return shop.write("a.bvh", rigs.text_of(root, rate))


def assert_shows(person, root):
    """The figure's own joints and rotations are the right answer."""
    points = [
        [root.find(name).places for name in f"{MIXAMO[1]} Tip*".replace("*", side).split()]
        for side in MIXAMO[0]
    ]
    turns = [root.find(name).turns for name in ("Root", "Trunk", "Head")]
    assert_allclose(person.points, np.transpose(points, (2, 0, 1, 3)), atol=1e-6)
    assert_allclose(person.turns, np.stack(turns, axis=1), atol=1e-6)


def limb_names(joints=MIXAMO[1], sides=MIXAMO[0]):
    return np.reshape([joints.replace("*", side).split() for side in sides], (4, 3))


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("kind", ["quarters", "bones", "any"])
@settings(max_examples=4)
@given(seed=seeds, up=st.sampled_from(list(UP)))
def test_the_bones_axes_and_the_first_pose_do_not_matter(shared_shop, start, kind, seed, up):
    root = getting_up(start)
    rigs.turn_axes(root, np.random.default_rng(seed), kind)
    rigs.move(root, UP[up], 100)
    assert_shows(person_of(saved(shared_shop, root)), getting_up(start))


@pytest.mark.parametrize("start", ["bow", "crouch"])
def test_a_person_need_never_stand_straight(shop, start):
    root = getting_up(start, held=1)
    rigs.turn_axes(root, np.random.default_rng(0), "quarters")
    assert_shows(person_of(saved(shop, root)), getting_up(start, held=1))


def test_a_head_with_other_axes_is_noticed_on_an_upright_rig(shop):
    root = getting_up("bow")
    rigs.turn_axes(root.find("Head"), np.random.default_rng(0), "quarters")
    person = person_of(saved(shop, root))
    assert_shows(person, getting_up("bow"))
    assert "the head has axes of its own" in person.findings["rest pose"]


@pytest.mark.parametrize("start", STARTS[3:6])
@pytest.mark.parametrize("up", UP)
def test_the_floor_gives_the_up_axis_of_one_who_mostly_lies(shop, start, up):
    root = getting_up(start, held=0.75)
    rigs.move(root, UP[up])
    assert person_of(saved(shop, root)).findings["up axis"] == up


def test_one_who_lies_throughout_is_not_stood_up_in_silence(shop):
    root = getting_up("on the back", held=1)
    with pytest.raises(tickwire.InputError, match=r"stand along -x, or lie .* z = 0; give 'up'"):
        person_of(saved(shop, root))
    assert_shows(person_of(saved(shop, root), "z"), root)
    for joint in root.walk():  # with the head along y, the commonest up axis
        quarter = Rotation.from_euler("z", -np.pi / 2).as_matrix()
        joint.places, joint.turns = joint.places @ quarter.T, quarter @ joint.turns
    assert "if the person lies at z = 0, give 'up'" in person_of(saved(shop, root)).warnings[0]


@settings(max_examples=25)
@given(
    seeds, st.sampled_from(STARTS), st.sampled_from(list(UP)), st.sampled_from([1, 100, 1 / 0.0254])
)
def test_limbs_and_sides_are_found_by_shape(shared_shop, seed, start, up, scale):
    random = np.random.default_rng(seed)
    root = rigs.add_clutter(getting_up(start), random, limb_names())
    rigs.turn_axes(root, random, "any")
    rigs.scramble(root, random)
    rigs.move(root, UP[up], scale)
    assert_shows(person_of(saved(shared_shop, root)), getting_up(start))


@pytest.mark.parametrize(
    ("name", "joints"),
    [
        ("cmu/01_01.bvh", MIXAMO[1]),
        ("cmu/12_01.bvh", MIXAMO[1]),
        ("cmu/111_37.bvh", MIXAMO[1]),
        ("bvh/fair_wave_hello.bvh", MIXAMO[1]),
        ("bvh/xsens_test_mocap.bvh", "*Shoulder *Elbow *Wrist *Hip *Knee *Ankle"),
    ],
)
@pytest.mark.parametrize("kind", ["quarters", "any"])
def test_a_real_file_in_disguise_shows_the_same_person(shop, name, joints, kind):
    """Axes that follow no rule lose the rest pose, so the trunk's turns are then a guess."""
    clip, random = clip_of(data_file(name)), np.random.default_rng(1)
    named = person_of(saved(shop, rigs.rig_of(clip, slice(100)), clip.rate))
    root = rigs.add_clutter(rigs.rig_of(clip, slice(100)), random, limb_names(joints))
    rigs.turn_axes(root, random, kind)
    rigs.scramble(root, random)
    found = person_of(saved(shop, root, clip.rate))
    assert_allclose(found.points, named.points, atol=1e-6)
    apart = Rotation.from_matrix((found.turns.mT @ named.turns).reshape(-1, 3, 3)).magnitude()
    is_guessed = kind == "any" or name == "cmu/12_01.bvh"  # whose offsets lean by 16 degrees
    assert np.degrees(apart).max() < (30 if is_guessed else 1e-3)


def test_the_robot_moves_alike_for_both_rigs(shop):
    upright = tickwire.retarget(saved(shop, getting_up("bow")))
    random = np.random.default_rng(0)
    root = rigs.add_clutter(getting_up("bow"), random, limb_names())
    rigs.turn_axes(root, random, "bones")
    rigs.scramble(root, random)
    rigs.move(root, UP["y"], 1000)
    disguised = tickwire.retarget(saved(shop, root))
    for name, values in upright.arrays.items():
        assert_allclose(disguised[name], values, atol=1e-5, err_msg=name)


def test_a_person_on_the_floor_gets_a_warning(shop):
    motion = saved(shop, getting_up("on the back"))
    (warning,) = tickwire.retarget(motion, {"end": 0.2}).warnings
    assert "at 0 s into the motion the person is not on their feet" in warning
    assert not tickwire.retarget(motion, {"start": 1.2}).warnings


@pytest.mark.parametrize("joints", [MIXAMO[1], "a.* b.* c.* d.* e.* f.*"])
def test_left_handed_axes_keep_the_sides_that_are_named(shop, joints):
    root = getting_up("looking away", scheme=(MIXAMO[0], joints))
    rigs.move(root, np.diag([1.0, -1, 1]))
    person = person_of(saved(shop, root))
    assert_shows(person, getting_up("looking away"))
    assert "left-handed" in person.warnings[-1]


def without_feet(root):
    for side in MIXAMO[0]:
        root.find(f"{side}Foot").children.clear()


def without_an_arm(root):
    root.find("LeftArm").children.clear()


def with_two_knees(root):
    for side in MIXAMO[0]:
        knee = root.find(f"{side}Leg")
        (ankle,) = knee.children
        knee.children.clear()
        knee.add("other knee", np.array([0, 0, -0.02])).children.append(ankle)
        knee.places[..., 2] += 0.04


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (without_feet, "neither its knees nor its feet tell its left from its right"),
        (without_an_arm, "no two arms and two legs"),
        (with_two_knees, "fit one place in a limb equally well"),
    ],
)
def test_an_ambiguous_shape_is_refused_with_the_cure(shop, change, cause):
    change(root := getting_up("standing"))
    rigs.scramble(root, np.random.default_rng(0))
    with pytest.raises(tickwire.InputError, match=f"{cause}.*under 'skeletons'.*{root.name}"):
        person_of(saved(shop, root))


def test_a_scheme_that_nearly_matches_is_named(shop):
    root = getting_up("standing")
    root.find("LeftHand").name = "LeftHnad"
    assert "for 'mixamo', it lacks LeftHand" in person_of(saved(shop, root)).warnings[0]


def test_upright_at_overrules_the_guess(shop):
    root = getting_up("looking away", held=0.8)
    rigs.turn_axes(root, np.random.default_rng(0), "any")
    motion = saved(shop, root)

    def last_head(upright_at):
        keys = f"motion: {motion}, start: 1.56, upright_at: {upright_at}"
        text = f"""
            tickwire: 1
            rate: 10
            blocks: {{someone: {{type: motion_playback, {keys}}}}}
            outputs: {{person: someone.person}}
        """
        return tickwire.run(tickwire.load(shop.write("g.yaml", text)), 0.1)["person"][0, -9:]

    assert abs(last_head("null") - np.eye(3).ravel()).max() > 0.5
    assert_allclose(last_head(1.56), np.eye(3).ravel(), atol=1e-6)
    with pytest.raises(tickwire.InputError, match=r"past the motion's end, which is at 1\.56 s"):
        last_head(2)


def test_a_log_of_release_1_replays_a_motion_that_it_misread():
    """Its rig has bone-local offsets, and its person lies throughout, which today is refused."""
    replayed = tickwire.replay(FIXTURES / "log_misread_motion.mcap")
    assert (replayed.status, replayed.ticks) == ("done", 5)
