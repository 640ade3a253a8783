"""Functions of time, paths and planners across a live edit."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import BPoly, CubicSpline

import tickwire
from support.editing import edit, watch
from support.graphs import ARM

ROBOTS = {"arm": {"urdf": "tickwire://robots/arm.urdf"}}
AFTER = np.arange(200) / 100
GLIDE = BPoly.from_derivatives([0, 1], [[1, 0, 0], [0, 0, 0]])
LEFT = GLIDE(np.minimum(AFTER, 1))


def running(shop, block, first, ticks, **blocks):
    graph = shop.load({"params": {"p": first}, "robots": ROBOTS, "blocks": {"it": block, **blocks}})
    graph.step(ticks)
    return graph


def test_a_sine_goes_on_from_its_angle_at_the_new_frequency(shop):
    graph = running(shop, {"type": "sine", "frequency": "$p", "phase": [0, 1]}, 0.713, 10_000)
    edit(graph, p=5)
    edit(graph, p=2.31)
    angle = 2 * np.pi * (71.3 + 2.31 * AFTER)
    assert_allclose(watch(graph, 200), np.sin(angle[:, None] + [0, 1]), atol=1e-10)


@pytest.mark.parametrize("key", ["amplitude", "phase", "offset"])
@pytest.mark.parametrize(
    "block",
    [{"type": "sine"}, {"type": "chirp", "start_frequency": 1, "end_frequency": 1, "time": 5}],
)
def test_the_level_of_a_wave_glides(shop, block, key):
    graph = running(shop, {**block, key: "$p"}, 0.5, 10_030)
    edit(graph, p=2)
    now = {"amplitude": 1, "phase": 0, "offset": 0, key: 2 - 1.5 * LEFT}
    expected = now["offset"] + now["amplitude"] * np.sin(2 * np.pi * (0.3 + AFTER) + now["phase"])
    assert_allclose(watch(graph, 200), expected, atol=1e-10)


def test_an_edit_during_a_glide_keeps_its_value_rate_and_acceleration(shop):
    graph = running(shop, {"type": "ramp", "slope": 0, "initial": "$p"}, 1, 10)
    edit(graph, p=0)
    graph.step(30)
    edit(graph, p=4)
    curve = BPoly.from_derivatives([0, 1], [[GLIDE(0.3, order) for order in range(3)], [4, 0, 0]])
    assert_allclose(watch(graph, 200), curve(np.minimum(AFTER, 1)), atol=1e-12)


def test_a_wired_setting_is_spread_as_in_a_tick(shop):
    block = {"type": "sine", "phase": "$p", "in": {"frequency": "pace.y"}}
    graph = running(shop, block, [0, 1], 37, pace={"type": "constant", "value": 3})
    edit(graph, p=[2, 2])
    assert_allclose(watch(graph, 1)[0], np.sin(6 * np.pi * 0.37 + np.array([0, 1])), atol=1e-12)


def test_a_chirp_goes_on_from_its_angle(shop):
    block = {"type": "chirp", "start_frequency": 0, "end_frequency": "$p", "time": 200}
    graph = running(shop, block, 1.01, 10_000)
    edit(graph, p=3)
    cycles = (1.01 * 100**2 + 3 * ((100 + AFTER) ** 2 - 100**2)) / 400
    assert_allclose(watch(graph, 200), np.sin(2 * np.pi * cycles), atol=1e-10)


@pytest.mark.parametrize(
    ("key", "new", "expected"),
    [
        ("slope", -1, 18 - AFTER),
        ("start", 11, 18 + 2 * np.maximum(AFTER - 1, 0)),
        ("end", 3, 18 + 0 * AFTER),
    ],
)
def test_a_ramp_goes_on_from_its_height(shop, key, new, expected):
    block = {"type": "ramp", "slope": 2, "start": 1, "end": 50}
    graph = running(shop, {**block, key: "$p"}, block[key], 1000)
    edit(graph, p=new)
    assert_allclose(watch(graph, 200), expected, atol=1e-12)


def test_a_graph_that_is_reset_forgets_what_it_carried(shop):
    graph, fresh = (running(shop, {"type": "sine", "frequency": "$p"}, p, 0) for p in (1, 2.3))
    graph.step(77)
    edit(graph, p=2.3)
    graph.step(5)
    graph.reset()
    assert_array_equal(watch(graph, 200), watch(fresh, 200))


@pytest.mark.parametrize("gate", [{"rate": 20}, {"enable": "late.y"}])
def test_a_gated_wave_holds_its_output_and_then_samples_the_carried_one(shop, gate):
    block = {"type": "sine", "frequency": "$p"}
    others = {"plain": block, "late": {"type": "formula", "y": "not 0.5 < t < 1.495"}}
    graph = running(shop, block | gate, 1, 137, **others)
    held = graph["it.y"]
    edit(graph, p=3.1)
    assert watch(graph, 1) == held
    graph.step(13)
    assert graph["it.y"] == graph["plain.y"] == pytest.approx(np.sin(2 * np.pi * (1.37 + 0.403)))


TIMES, POINTS = np.array([0, 2, 4, 6]), np.array([0, 1, -1, 2])


def rates(graph, ticks):
    return watch(graph, ticks, "all.y")


def spline(shop, first, ticks, **keys):
    block = {"type": "spline", "times": TIMES, "points": POINTS, **keys}
    every = {"type": "constant", "in": {"value": ["it.y", "it.velocity", "it.acceleration"]}}
    return running(shop, block, first, ticks, all=every, clock={"type": "ramp", "slope": 0.5})


def test_a_spline_joins_its_new_points_with_true_derivatives(shop):
    graph = spline(shop, POINTS, 250, points="$p")
    edit(graph, p=[0, 3, 1, 0])
    old, new = (CubicSpline(TIMES, p, bc_type="clamped") for p in (POINTS, [0, 3, 1, 0]))
    gap = BPoly.from_derivatives([0, 1], [[old(2.5, n) - new(2.5, n) for n in range(3)], [0, 0, 0]])
    expected = [new(2.5 + AFTER, n) + gap(np.minimum(AFTER, 1), n) for n in range(3)]
    assert_allclose(rates(graph, 200), np.transpose(expected), atol=1e-10)


def test_a_spline_with_new_times_goes_on_from_the_same_place(shop):
    graph, twin = (spline(shop, TIMES, 250, times="$p") for _ in "ab")
    edit(graph, p=3 * TIMES)
    y = rates(graph, 200)
    assert_allclose(y[0], rates(twin, 1)[0], atol=1e-12)
    curve = CubicSpline(TIMES, POINTS, bc_type="clamped")
    assert_allclose(y[100:, 0], curve(2.5 + AFTER[100:] / 3), atol=1e-12)


@pytest.mark.parametrize(("ticks", "times", "y"), [(700, 5 * TIMES, 2), (50, TIMES + 0.1, 0)])
def test_a_spline_that_is_at_rest_does_not_leap_into_its_new_times(shop, ticks, times, y):
    graph = spline(shop, TIMES + (ticks < 100), ticks, times="$p")
    edit(graph, p=times)
    assert_allclose(rates(graph, 3)[:, 0], y, atol=1e-3)


def test_a_spline_that_has_ended_can_be_given_its_next_move(shop):
    graph = spline(shop, {"t": [0, 1], "y": [0, 1]}, 50, times="$p.t", points="$p.y")
    edit(graph, **{"p.t": [0, 2]})
    graph.step(450)
    edit(graph, p={"t": [5.5, 6.5], "y": [1, 3]})
    u = (AFTER - 0.5).clip(0, 1)
    assert_allclose(rates(graph, 200)[:, 0], 1 + 2 * u * u * (3 - 2 * u), atol=1e-12)


def test_each_output_of_a_spline_with_its_own_clock_glides(shop):
    keys = {"points": "$p", "in": {"x": "clock.y"}}
    graph, fresh = (spline(shop, p, 250, **keys) for p in (POINTS, 2 * POINTS))
    gap = graph["all.y"] - fresh["all.y"]
    edit(graph, p=2 * POINTS)
    assert_allclose(rates(graph, 200), rates(fresh, 200) + np.outer(LEFT, gap), atol=1e-12)


def test_a_playback_changes_pace_at_its_row_and_glides_to_another_file(shop):
    shop.write("a.csv", "x\n" + "\n".join(map(str, range(100))))
    shop.write("b.csv", "x\n7\n7\n")
    block = {"type": "playback", "file": "$p.file", "sample_rate": "$p.rate"}
    graph = running(shop, block, {"file": "a.csv", "rate": 10}, 300)
    edit(graph, **{"p.rate": 20})
    assert_allclose(watch(graph, 200)[10:], (30 + 20 * AFTER)[10:], atol=1e-10)
    edit(graph, **{"p.file": shop.folder / "b.csv"})
    assert_allclose(watch(graph, 200)[10:], (7 + 63 * LEFT)[10:], atol=1e-10)


@pytest.mark.parametrize("ticks", [300, 20_000])
@pytest.mark.parametrize(("key", "new"), [("speed", 0.1), ("speed", 1), ("share", 0.1)])
def test_a_sweep_keeps_within_its_speed(shop, ticks, key, new):
    graph = running(shop, {"type": "joint_sweep", "robot": "arm", key: "$p"}, 0.5, ticks)
    before = graph["it.y"]
    edit(graph, p=new)
    speeds = np.diff([before, *watch(graph, 1000)], axis=0) / 0.01
    assert abs(speeds[0]).max() <= 0.5
    assert 0 < abs(speeds[1:]).max() <= (new if key == "speed" else 0.5)


def test_a_person_changes_pace_at_the_same_frame_and_may_not_jump(shop):
    block = {"type": "motion_playback", "motion": "side_steps", "speed": "$p.speed"}
    graph, twin = (
        running(shop, block | {"start": "$p.start"}, {"speed": 1, "start": 0}, 200) for _ in "ab"
    )
    edit(graph, **{"p.speed": 2})
    with pytest.raises(tickwire.InputError, match=r"graph.yaml:\d+: .*'start' .* would jump"):
        edit(graph, **{"p.start": 1})
    assert_allclose(watch(graph, 50, "it.person"), watch(twin, 100, "it.person")[::2], atol=1e-9)


def test_a_learnt_command_may_not_change_once_it_has_begun(shop):
    shop.write("learnt.csv", "t,correction\n0,1\n1,1\n")
    block = {"type": "iterative_learning", "command": "$p", "in": {"reference": 0, "measured": 0}}
    late = {"type": "step", "time": 1}
    graph = running(shop, block | {"enable": "late.y"}, None, 50, late=late)
    edit(graph, p=shop.folder / "learnt.csv")
    graph.step(60)
    with pytest.raises(tickwire.InputError, match="the trial has begun"):
        edit(graph, p=None)
    assert watch(graph, 1) == 1


@pytest.mark.parametrize("key", ["transfer_time", "swing_time"])
@pytest.mark.parametrize("available", [0, 1])
def test_a_step_goes_on_from_its_phase_and_a_stand_stays(shop, key, available):
    wires = {"left": [0, 0.1, 0, 0], "right": 0, "step": [1, 0.1, 0, 0, 0.02]}
    block = {"type": "footstep_planner", key: "$p", "in": wires | {"available": available}}
    graph, twin = (running(shop, block, 0.3, 190) for _ in "ab")
    edit(graph, p=0.9)
    for one in (graph, twin):
        one.step()
    assert not available or 0 < twin["it.phase"] < 1
    for port in ("phase", "is_walking", "left_goal", "supports"):
        assert_allclose(graph[f"it.{port}"], twin[f"it.{port}"], atol=1e-12)


def test_a_pendulum_plan_keeps_its_velocity(shop):
    wires = {"supports": "ones(5, 2)", "times": [0, -1, -2, -3], "initial": 0}
    block = {"type": "dcm_planner", "transfer_time": 0.2, "omega": "$p", "in": wires}
    graph, twin = (running(shop, block, 4, 40) for _ in "ab")
    edit(graph, p=2)
    assert_allclose(watch(graph, 1, "it.velocity"), watch(twin, 1, "it.velocity"), rtol=1e-12)


@pytest.mark.parametrize(
    ("change", "end"),
    [({"p.order": ["b", "a"]}, 7), ({"p.a": 7}, 7), ({"p.b": 3}, 2)],
)
def test_a_switch_eases_into_an_edit_of_its_choice(shop, change, end):
    wires = {"select": 0, "a": "$p.a", "b": "$p.b"}
    block = {"type": "bumpless_switch", "choices": "$p.order", "time": 1, "in": wires}
    graph = running(shop, block, {"order": ["a", "b"], "a": 2, "b": 7}, 10)
    edit(graph, **change)
    u = np.minimum(AFTER, 1)
    assert_allclose(watch(graph, 200), 2 + (end - 2) * u * u * (3 - 2 * u), atol=1e-12)


ARM_PATH = """
params: {frequency: 0.25, cutoff: 20}
blocks:
  wave:
    {type: sine, amplitude: 0.3, frequency: $frequency, phase: [0, 1, 2], offset: [0, -0.7, 1.5]}
  goal: {type: butterworth, order: 4, cutoff: $cutoff, in: {x: wave.y}}
  robot:
    type: simulator
    robot: arm
    mode: position
    kp: 1000
    kd: 20
    armature: 0.05
    frames: {tool: tool0}
    in: {q_ref: goal.y}
"""


@pytest.mark.parametrize("change", [{"cutoff": 5}, {"frequency": 0.31}])
def test_an_arm_stays_on_its_path(shop, change):
    graph = shop.load(ARM + ARM_PATH, rate=500)
    graph.step(3000)
    path = watch(graph, 2150, "robot.tool_position")
    edit(graph, **change)
    tool = watch(graph, 1000, "robot.tool_position")
    assert np.linalg.norm(tool[:, None] - path, axis=2).min(axis=1).max() < 0.001
