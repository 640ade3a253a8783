"""The robot, by the simulator's own state, beside the person in the file."""

import numpy as np
import pytest
from scipy.signal import find_peaks

import tickwire
from support.live import data_file
from support.people import CLIPS, bvh, gesture, person_of
from support.stepping import FEET, spans

LONG = pytest.mark.acceptance
EVERY_CLIP = [*CLIPS, "mvnx/upper_body_v4.mvnx", "mvnx/full_body_v3.mvnx"]
WATCHED = """
extends: teleop
blocks:
  sim:
    frames: {shoulder: l_shoulder_2, elbow: l_elbow_1, r_shoulder: r_shoulder_2, r_elbow: r_elbow_1}
outputs:
  arms: [sim.shoulder_position, sim.elbow_position, sim.r_shoulder_position, sim.r_elbow_position]
  waist: sim.base_position.z
"""


def teleoperate(shop, motion, **params):
    graph = tickwire.load(shop.part("watched.yaml", WATCHED), {"motion": motion, **params})
    result = tickwire.run(graph, 400)
    assert result.status == "done" and result["t"][-1] < 399, result.fault
    is_upper = [
        not name.endswith("knee") and "hip" not in name and "ankle" not in name
        for name in graph.tap("q").type.labels
    ]
    return result, np.degrees(np.sqrt(np.mean((result["q"] - result["q_ref"])[:, is_upper] ** 2)))


def steps_of(result):
    return sum(len(spans(result[foot][:, 2] > 0.01)) for foot in FEET)


@pytest.mark.parametrize("gait", ["static", "dynamic"])
@pytest.mark.parametrize(
    "name", [pytest.param(c, marks=[] if "/1" in c and "14" not in c else LONG) for c in EVERY_CLIP]
)
def test_it_stays_up_and_follows_every_clip(shop, name, gait):
    result, error = teleoperate(shop, data_file(name), gait=gait)
    print(name, gait, f"{error:.1f} degrees, {steps_of(result)} steps, {result['t'][-1]:.0f} s")
    assert error < 5
    assert steps_of(result) == result["person_steps"][-1]


@LONG
@pytest.mark.parametrize("gait", ["static", "dynamic"])
@pytest.mark.parametrize("speed", [0.6, 1.5, 3])
@pytest.mark.parametrize("name", CLIPS[:4])
def test_no_pace_topples_it(shop, name, speed, gait):
    result, _ = teleoperate(shop, data_file(name), gait=gait, speed=speed)
    assert steps_of(result) == result["person_steps"][-1]


@pytest.mark.parametrize("name", ["cmu/12_01.bvh", "cmu/09_12.amc"])
def test_it_takes_as_many_steps_as_the_person(shop, name):
    person = person_of(data_file(name))
    speeds = np.linalg.norm(np.diff(person.points[::6, :, 5], axis=0), axis=2) * person.rate / 6
    swings = sum(
        len(find_peaks(np.r_[0, one, 0], prominence=0.5, distance=10)[0]) for one in speeds.T
    )
    result, _ = teleoperate(shop, data_file(name), gait="dynamic")
    print(name, swings)
    assert steps_of(result) == swings
    assert any("a step was scaled down" in warning for warning in result.warnings)


def test_it_squats_twice_when_the_person_does(shop):
    result, _ = teleoperate(shop, data_file("cmu/14_14.amc"), end=15, gait="static")
    dips = result["t"][find_peaks(-result["waist"], prominence=0.03)[0]] - 1.5
    print(dips, np.ptp(result["waist"]))
    assert len(dips[(dips > 8.5) & (dips < 14.2)]) == 2 and np.ptp(result["waist"]) > 0.06
    assert any("a jump was left out" in warning for warning in result.warnings)


@pytest.mark.parametrize("name", ["cmu/111_37.bvh", "bvh/fair_wave_hello.bvh", "cmu/29_03.amc"])
def test_its_arms_rise_and_fall_with_the_persons(shop, name):
    person, (result, _) = person_of(data_file(name)), teleoperate(shop, data_file(name))
    frames = np.clip((result["t"][300:] - 1.55) * person.rate, 0, len(person.points) - 1).astype(
        int
    )
    bones = [
        np.diff(one, axis=2)[:, :, 0]
        for one in (result["arms"][300:].reshape(-1, 2, 2, 3), person.points[frames, :, :2])
    ]
    ours, theirs = (
        np.degrees(np.arcsin(one[..., 2] / np.linalg.norm(one, axis=2))) for one in bones
    )
    side = theirs.std(axis=0).argmax()
    print(
        name,
        np.corrcoef(ours[:, side], theirs[:, side])[0, 1],
        np.ptp(ours[:, side]),
        np.ptp(theirs[:, side]),
    )
    assert np.corrcoef(ours[:, side], theirs[:, side])[0, 1] > 0.9
    assert np.ptp(ours[:, side]) > 0.7 * np.ptp(theirs[:, side])


def test_both_forms_of_an_xsens_take_give_the_same_motion(shop):
    first, second = (
        teleoperate(shop, data_file(name))[0]["q"]
        for name in ("mvnx/upper_body_v4.mvnx", "bvh/xsens_test_mocap.bvh")
    )
    count = min(len(first), len(second))
    print(np.degrees(abs(first[:count] - second[:count]).max()))
    assert (
        np.degrees(abs(first[:count] - second[:count]).max())
        < 2
        < np.degrees(np.ptp(first, axis=0).max()) / 5
    )


def test_the_generated_tour_ends_when_its_steps_are_done(shop):
    result, error = teleoperate(shop, "tour")
    assert steps_of(result) == 6 and error < 2 and np.ptp(result["waist"]) > 0.04


def test_what_comes_later_in_a_clip_changes_nothing_earlier(shop):
    whole, part = (
        teleoperate(shop, "forward_steps", gait="dynamic", end=end)[0]["q"] for end in (None, 4)
    )
    assert (whole[:1090] == part[:1090]).all() and (whole[1300] != part[1300]).any()


def test_without_matching_it_follows_changes_from_its_own_pose(shop):
    motion = shop.write("a.bvh", bvh(gesture()))
    matched, own = (
        teleoperate(shop, motion, match_start=flag)[0]["q_ref"] for flag in (True, False)
    )
    elbow = tickwire.load("teleop").tap("q").type.labels.index("l_elbow")
    assert own[300, elbow] == pytest.approx(own[0, elbow], abs=0.01)
    assert own[-1, elbow] - own[0, elbow] == pytest.approx(0.6, abs=0.05)
    assert matched[-1, elbow] == pytest.approx(1, abs=0.1)
