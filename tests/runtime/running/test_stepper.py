import collections
import copy
import dataclasses
import gc
import subprocess
import sys
import threading
import time
import tracemalloc
import types

import gymnasium
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal
from scipy.signal import lfilter

import tickwire
from tickwire import Fault, InputError, Stepper
from tickwire.runtime.graph.result import RecordingError
from tickwire.runtime.log.chunks import ChunkFile
from tickwire.tools.benchmarks.stepper import CART_POLE

SUMS = {
    "rate": 10,
    "params": {"gain": 1},
    "inputs": {"x": "vector[3]", "offset": 0.5},
    "blocks": {
        "law": {"type": "formula", "y": "$gain * x + offset", "in": {"x": "x", "offset": "offset"}},
        "total": {"type": "integrator", "in": {"x": "law.y"}},
        "clock": {"type": "formula", "y": "t / (offset + 1)", "in": {"offset": "offset"}},
    },
    "outputs": {"y": "law.y", "total": "total.y", "clock": "clock.y"},
    "checks": {"small": "x[0] < 100"},
}
X = {"x": [1.0, 2.0, 3.0]}
ARM = {"arm": {"urdf": "tickwire://robots/arm.urdf"}}


def passing(inputs, **sections):
    """A graph whose outputs are its inputs."""
    blocks = {"idle": {"type": "constant", "value": 0}}
    outputs = {name: name for name in inputs}
    return tickwire.load(
        {"rate": 10, "inputs": inputs, "blocks": blocks, "outputs": outputs, **sections}
    )


def replays(log):
    result = tickwire.replay(log)
    assert (result.status, result.difference) == ("done", None)
    return result


def test_a_cart_pole_graph_balances_gymnasiums_own_and_each_log_replays(tmp_path):
    environment, results, actions = gymnasium.make("CartPole-v1"), [], []
    with Stepper(tickwire.load(CART_POLE), log=tmp_path / "pole.mcap") as stepper:
        for seed in range(10):
            observation, is_over = environment.reset(seed=seed)[0], False
            actions.append([])
            while not is_over:
                actions[-1].append(int(stepper.step({"observation": observation})["action"]))
                observation, _, has_fallen, is_over, _ = environment.step(actions[-1][-1])
                assert not has_fallen
            results.append(stepper.reset())
    assert [(one.status, one.ticks) for one in results] == [("done", 500)] * 10
    assert [one.log.name for one in results[:2]] == ["pole.mcap", "pole-2.mcap"]
    assert len(list(tmp_path.iterdir())) == 10 and stepper.result is results[-1]
    for result, own in zip(results, actions, strict=True):
        assert_array_equal(replays(result.log)["action"], own)
    assert tickwire.replay(results[0].log, {"gains": [0, 0, 1, 0]}).status == "differs"


@given(arrays(float, (20, 3), elements=st.floats(-50, 50)))
def test_steps_follow_the_closed_form_and_earlier_outputs_stay(xs):
    with Stepper(tickwire.load(SUMS)) as stepper:
        outputs = [stepper.step({"x": x}) for x in xs]
    assert_array_equal([one["y"] for one in outputs], xs + 0.5)
    expected = lfilter([0, 0.1], [1, -1], xs + 0.5, axis=0)
    np.testing.assert_allclose([one["total"] for one in outputs], expected, atol=1e-9)
    assert isinstance(outputs[-1]["clock"], float) and outputs[-1]["clock"] == 1.9 / 1.5


UNALIGNED = np.frombuffer(b"\0" + np.array([1.0, 2, 3]).tobytes(), offset=1)
SHUFFLED = {"elbow": 3.0, "pan": 1.0, "shoulder": 2.0}
RECORDS = pd.DataFrame([SHUFFLED]).to_records(index=False)


@pytest.mark.parametrize(
    "value",
    [
        [1, 2, 3],
        (1.0, 2.0, 3.0),
        range(1, 4),
        [np.float32(1), np.int8(2), np.array(3.0)],
        *(np.array([1, 2, 3], kind) for kind in ("f2", "f4", ">f8", "i4", "u1", "g", object)),
        np.array([3.0, 2, 1])[::-1],
        np.array([[1, 0], [2, 0], [3, 0]], np.float32)[:, 0],
        np.array([[1.0, 2, 3]]),
        UNALIGNED,
        {"elbow": 3, "pan": 1.0, "shoulder": np.array([2.0])},
        pd.Series({"elbow": 3.0, "pan": 1.0, "shoulder": 2.0}),
        pd.Series([1, 2, 3]),
        collections.namedtuple("Joints", SHUFFLED)(**SHUFFLED),
        dataclasses.make_dataclass("Joints", SHUFFLED)(**SHUFFLED),
        types.SimpleNamespace(**SHUFFLED),
        RECORDS,
        RECORDS[0],
        np.asarray(RECORDS),
    ],
)
def test_values_are_taken_as_users_have_them(value):
    with Stepper(passing({"q": "joints"}, robots=ARM)) as stepper:
        assert stepper.labels("q") == ["pan", "shoulder", "elbow"]
        assert stepper.step({"q": value})["q"].tolist() == [1, 2, 3]


def test_scalars_matrices_and_defaults():
    graph = passing({"on": "scalar", "m": "matrix[2x3]", "most": ["inf", "1 / 2"], "a": {"k": 2}})
    matrix = np.arange(6.0).reshape(3, 2).T
    with Stepper(graph) as stepper:
        for one in (1, True, 1.0, np.float32(1), np.array(1.0), [1], np.bool_(True)):
            out = stepper.step({"on": one, "m": matrix})
            assert out["on"] == 1 and (out["m"] == matrix).all()
        given = stepper.step({"on": 0, "m": matrix, "most": [1, np.inf], "a": {"k": 3}})
        assert (given["most"].tolist(), given["a"].tolist()) == ([1, np.inf], [3])
        left_out = stepper.step({"on": 0, "m": matrix.tolist()})
        assert (left_out["most"].tolist(), left_out["a"].tolist()) == ([np.inf, 0.5], [2])
        with pytest.raises(InputError, match="takes a 2x3 array, not a 3x2 array"):
            stepper.step({"on": 0, "m": matrix.T})
        with pytest.raises(InputError, match="takes a 2x3 array, not 6 numbers"):
            stepper.step({"on": 0, "m": matrix.ravel()})


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({}, "missing input 'x'"),
        ({"offset": 9}, "missing input 'x'"),
        (X | {"ofset": 9}, "unknown input 'ofset'; did you mean 'offset'"),
        ({"x": np.zeros(4)}, "input 'x' takes 3 numbers, not 4 numbers"),
        ({"x": 1.0}, "input 'x' takes 3 numbers, not 1 number"),
        ({"x": [[1], [2, 3]]}, "input 'x' takes 3 numbers: "),
        (X | {"offset": "1.5"}, "input 'offset' takes 1 number, not the text '1.5'"),
        ({"x": [1.0, 2.0, "3"]}, "not the text"),
        ({"x": b"abc"}, "not the text"),
        ({"x": None}, "not None"),
        ({"x": [1, None, 3]}, "input 'x' takes 3 numbers, not"),
        ({"x": np.ones(3, complex)}, "input 'x' takes 3 numbers, not"),
        ({"x": np.zeros(3, "datetime64[s]")}, "input 'x' takes 3 numbers, not"),
        ({"x": np.ma.array([1.0, 2, 3], mask=[0, 1, 0])}, "masked"),
        ({"x": np.array([0, np.nan, 0])}, r"x\[1\] is nan"),
        ({"x": [0.0, 0.0, -np.inf]}, r"x\[2\] is -inf"),
        ({"x": [7.0, 7.0, 7.0], "offset": np.nan}, "offset is nan"),
        ({"x": {"a": 1}}, "no named elements"),
        ({"x": pd.Series([1, 2, 3], [2, 1, 0])}, "has the index 2, 1, 0"),
        ({"x": [10**400, 1, 1]}, "input 'x' has a number too large"),
        (np.zeros(3), 'by name, as in {"offset"'),
    ],
)
def test_a_refused_step_says_why_and_changes_nothing(inputs, cause):
    graph = tickwire.load(SUMS)
    with Stepper(graph) as stepper:
        stepper.step(X)
        before = graph.snapshot()
        with pytest.raises(InputError, match=cause):
            stepper.step(inputs)
        assert graph.tick == 1
        assert_array_equal(graph.snapshot().numbers, before.numbers)
        assert stepper.step(X)["total"] == pytest.approx([0.15, 0.25, 0.35])


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ({"pan": 1, "elbow": 3}, "input 'q' lacks shoulder"),
        ({"pan": 1, "sholder": 2, "elbow": 3}, "'sholder' of input 'q'; did you mean 'shoulder'"),
        ({"pan": 1.0, "shoulder": np.nan, "elbow": 3.0}, "q.shoulder is nan"),
        ({"pan": 1, "shoulder": [1, 2], "elbow": 3}, "'q.shoulder' takes 1 number"),
        (collections.namedtuple("Joints", "pan lift elbow")(1, 2, 3), "unknown element 'lift'"),
        (pd.Series([1, 2, 3], [7, 3, 5]), "index 7, 3, 5, and not the names pan, shoulder, elbow"),
        ([1, 2], r"3 numbers \(pan, shoulder, elbow\), not 2"),
    ],
)
def test_joints_are_checked_by_name(value, cause):
    with pytest.raises(InputError, match=cause):
        Stepper(passing({"q": "joints"}, robots=ARM)).step({"q": value})


def test_a_namedtuple_goes_by_position_where_the_input_has_no_names():
    point = collections.namedtuple("Point", "u v")(1, 2)
    assert Stepper(passing({"x": "vector[2]"})).step({"x": point})["x"].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("kind", "good"),
    [
        ("quaternion_wxyz", np.array([0.1, 0, 0, 0])),
        ("quaternion_xyzw", np.array([0.0, 0, 0, 1])),
        ("rotation", np.eye(3)),
        ("state", np.eye(19)[6]),
    ],
)
def test_zeros_are_refused_as_an_orientation(kind, good):
    stepper = Stepper(passing({"pose": kind}, robots={"arm": ARM["arm"] | {"floating": True}}))
    for zeros in (0 * good, (0 * good).tolist()):
        with pytest.raises(InputError, match=r"input 'pose' .*(of zeros|no rotation)"):
            stepper.step({"pose": zeros})
    assert_array_equal(stepper.step({"pose": good})["pose"], good)


def test_slips_in_a_call_or_a_graph_are_told_in_the_users_terms():
    graph = tickwire.load(SUMS)
    wired = {"law": {"type": "formula", "y": "1", "inputs": {"x": 1}}}
    for slip, cause in (
        (lambda: Stepper(graph, log=True), "'log' takes the path of a file, not True"),
        (lambda: tickwire.run(passing({"x": 0}), 1, out=True), "'out' takes the path"),
        (lambda: Stepper(graph, warn=True), "'warn' takes a function"),
        (lambda: Stepper(tickwire.load(SUMS)).set("gian", 3), "^set gian: unknown parameter"),
        (lambda: tickwire.load(SUMS, {"gian": 3}), "^set gian: unknown parameter"),
        (lambda: passing({"x": {"type": "vector[3]"}}), r"as in x: vector\[3\]"),
        (lambda: passing({"x": {"type": "matrix[2x3]"}}), r"as in x: matrix\[2x3\]"),
        (lambda: passing({}, blocks=wired), r"did you mean 'in'\?"),
    ):
        with pytest.raises(InputError, match=cause):
            slip()


def test_episodes_that_an_earlier_run_left_are_named_once(tmp_path):
    heard = []
    for count in (4, 2):
        with Stepper(tickwire.load(SUMS), tmp_path / "e.mcap", warn=heard.append) as stepper:
            for _ in range(count):
                stepper.step(X), stepper.reset()
    assert stepper.close().warnings == heard and len(heard) == 1
    assert "left 'e-3.mcap', 'e-4.mcap' in" in heard[0] and (tmp_path / "e-4.mcap").exists()


def test_an_input_with_no_size_is_refused_at_load():
    for kind in ("vector", "any", "joints", None):
        with pytest.raises(InputError, match=r"^inputs\.x: input 'x' has no size"):
            passing({"x": kind})


DEFAULTS = """
    inputs: {push: 2, spring: {"*": 1}, echo: wave.y, size: [1, 2]}
    blocks:
      wave: {type: sine}
      weight: {type: gravity_forces, robot: arm, in: {q: push}}
      pd: {type: pd_joint, in: {q: weight.y, qd: push, q_ref: spring, kp: push}}
    robots: {arm: {urdf: "tickwire://robots/arm.urdf"}}
    outputs: {y: pd.y, echo: echo, second: "size[1]"}
"""


def test_defaults_are_constants_until_a_stepper_opens_them(shop):
    graph = shop.load(DEFAULTS)
    assert graph.inputs == ["push", "size"] and not any("input" in one for one in graph.signals)
    ran = tickwire.run(graph, 0.1, log=shop.folder / "ran.mcap")
    with Stepper(graph, log=shop.folder / "stepped.mcap") as stepper:
        stepped = [stepper.step() for _ in range(10)]
        assert stepper.step({"size": [5, 6]})["second"] == graph["size[1]"] == 6
        assert (stepper.step({"push": 1})["y"] != ran["y"][0]).all()
        with pytest.raises(InputError, match="'echo' cannot be given"):
            stepper.step({"echo": 1})
    again = tickwire.run(graph, 0.1, log=shop.folder / "again.mcap")
    for name in graph.outputs:
        assert_array_equal([one[name] for one in stepped], ran[name])
        assert_array_equal(again[name], ran[name])
    assert [replays(one.log).ticks for one in (ran, stepper.result, again)] == [10, 12, 10]


def test_a_fault_is_raised_until_a_reset_and_its_log_replays(tmp_path):
    stepper = Stepper(tickwire.load(SUMS), log=tmp_path / "run.mcap")
    first = [stepper.step(X) for _ in range(3)]
    for inputs in (X | {"offset": -1}, X):
        with pytest.raises(Fault, match=r"tick 3 .* clock\.y is inf"):
            stepper.step(inputs)
    result = stepper.reset()
    assert (result.status, result.ticks, stepper.reset()) == ("fault", 4, None)
    assert replays(result.log).fault == result.fault
    np.testing.assert_equal([stepper.step(X) for _ in range(3)], first)
    assert stepper.close().status == "done" and stepper.close() is stepper.result
    with pytest.raises(InputError, match="closed"):
        stepper.step(X)


def test_after_an_exception_the_log_is_whole_and_an_older_one_is_kept(tmp_path):
    graph, log = tickwire.load(SUMS), tmp_path / "run.mcap"
    with Stepper(graph, log=log) as stepper:
        stepper.step({"x": [200, 0, 0]})
    assert stepper.result.status == "failed"
    assert stepper.result.checks[0].message.startswith("checks.small: check 'small'")

    def fail():
        with Stepper(graph, log=log) as stepper:
            stepper.step(X), stepper.step(X)
            raise KeyError

    with pytest.warns(UserWarning, match=r"run\.1\.mcap"), pytest.raises(KeyError):
        fail()
    later = replays(tmp_path / "run.1.mcap")
    assert (replays(log).ticks, later.ticks, later.warnings) == (1, 2, [])


def test_a_log_exports_diffs_plots_and_is_drawn(shop):
    xs, logs = np.random.default_rng(0).normal(size=(2500, 3)), []
    for change in (0, 1):
        xs[2100, 2] += change
        with Stepper(tickwire.load(SUMS), log=shop.folder / f"{change}.mcap") as stepper:
            totals = [stepper.step({"x": x})["total"] for x in xs]
        logs.append(stepper.result.log)
    tickwire.export(logs[1], shop.folder / "x.npz", ["x", "offset"])
    assert_array_equal(np.load(shop.folder / "x.npz")["x"], xs)
    late = tickwire.Recording(logs[1]).signals(["total.y", "x[2]"], start=220)
    assert_array_equal(late["total.y"], totals[2200:])
    assert_array_equal(late["x[2]"], xs[2200:, 2])
    first = tickwire.diff(*logs).first
    assert (first.tick, first.element) == (2100, "x.input[2]")
    assert shop.cli("plot", logs[0], "x", "--out", shop.folder / "x.svg").status == 0
    assert shop.cli("view", logs[0], "--out", shop.folder / "graph.svg").status == 0
    assert (shop.folder / "graph.svg").read_text().count('class="edge"') == 4


def test_a_replay_with_another_graph_needs_its_inputs_in_the_log(tmp_path):
    with Stepper(tickwire.load(SUMS), log=tmp_path / "run.mcap") as stepper:
        stepper.step(X)

    def replayed(**inputs):
        graph = copy.deepcopy(SUMS)
        graph["inputs"] |= inputs
        graph["outputs"] |= {name: name for name in inputs}
        return tickwire.replay(stepper.result.log, graph=graph)

    assert replayed(new=4)["new"].tolist() == [4]
    with pytest.raises(InputError, match="no recording of the input 'new'"):
        replayed(new="scalar")
    with pytest.raises(InputError, match="'x' has another size"):
        replayed(x="vector[2]")


def test_events_edits_and_a_stop_land_in_the_next_step_and_replay(tmp_path):
    graph = copy.deepcopy(SUMS)
    graph["blocks"] |= {
        "button": {"type": "event"},
        "stop": {"type": "stop_request", "within": 5, "in": {"at_rest": "rest.y"}},
        "rest": {"type": "formula", "y": "x < 0", "in": {"x": "x[0]"}},
    }
    graph["outputs"]["button"] = "button.y"
    with Stepper(tickwire.load(graph), log=tmp_path / "run.mcap") as stepper:
        seen = [stepper.step(X)]
        stepper.event("button", np.float32(7))
        stepper.set("gain", np.float64(2))
        seen += [stepper.step(X), stepper.step({"x": [5, 0, 0]})]
        with pytest.raises(InputError, match="did you mean 'button'"):
            stepper.event("buton")
        stepper.request_stop()
        seen += [stepper.step(X) for _ in range(3)]
        assert not stepper.is_finished
        seen += [stepper.step({"x": [-1, 0, 0]})]
        assert stepper.is_finished
        first = stepper.reset()
        assert stepper.step(X)["y"][0] == 2.5 and not stepper.is_finished
    assert [(one["button"], one["y"][0]) for one in seen[:3]] == [(0, 1.5), (7, 2.5), (0, 10.5)]
    assert_array_equal(replays(first.log)["total"], [one["total"] for one in seen])
    assert replays(stepper.result.log)["y"][0, 0] == 2.5


def test_a_graph_has_one_user_at_a_time_and_steppers_do_not_meet():
    graph = tickwire.load(SUMS)
    one, other = Stepper(graph), Stepper(tickwire.load(SUMS))
    for use in (Stepper, tickwire.run, tickwire.Graph.step, tickwire.Graph.reset):
        with pytest.raises(InputError, match="a Stepper is using this graph"):
            use(graph)
    one.step(X), other.step({"x": [0, 0, 0]})
    assert (one.step(X)["total"][0], other.step(X)["total"][0]) == pytest.approx((0.15, 0.05))
    del one
    gc.collect()
    assert Stepper(graph).step(X)["total"][0] == 0


def test_only_a_stepper_ticks_a_graph_that_needs_inputs(shop):
    path = shop.graph("inputs: {x: scalar}\nblocks: {g: {type: gain, gain: 2, in: {x: x}}}")
    status, _, err = shop.cli("run", path)
    assert (status, "graph.yaml:3: this graph needs the inputs x " in err) == (2, True)
    assert shop.cli("check", path).status == 0
    with pytest.raises(InputError, match=r"tickwire\.Stepper"):
        tickwire.load(path).step()
    body = "graph: graph.yaml\nmeasures: {m: {last: g.y}}\nobjective: m\ntrain: {duration: 1}"
    assert shop.cli("sweep", shop.part("study.yaml", body), "--episodes", 1).status == 2


def test_a_simulator_may_be_stepped_and_a_real_driver_may_not():
    with Stepper(tickwire.load("arm_reach")) as stepper:
        stepped = [stepper.step()["q"] for _ in range(50)]
    assert_array_equal(stepped, tickwire.run(tickwire.load("arm_reach"), 0.1)["q"])
    with pytest.raises(InputError, match=r"real devices need \(robot\)"):
        Stepper(tickwire.load("arm_trace", target="udp"))


def test_a_long_run_takes_no_more_memory_and_leaves_no_thread(tmp_path):
    threads = threading.active_count()
    with Stepper(tickwire.load(SUMS), log=tmp_path / "run.mcap") as stepper:
        tracemalloc.start()
        for _ in range(100_000):
            stepper.step(X)
        held, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert held < 2 << 20  # the rows alone are 9 MB
    assert threading.active_count() == threads and replays(stepper.result.log).ticks == 100_000


def test_a_log_is_finished_when_a_program_forgets_to_close(tmp_path):
    script = f"import tickwire as t; s = t.Stepper(t.load({SUMS}), 'a.mcap'); s.step({X})"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    result = replays(tmp_path / "a.mcap")
    assert (result.ticks, result.warnings) == (1, [])


def test_ticks_reach_the_disk_while_the_loop_goes_on(tmp_path):
    with Stepper(tickwire.load(SUMS), log=tmp_path / "run.mcap") as stepper:
        stepper.step(X)
        deadline = time.monotonic() + 60
        while not tickwire.Log(tmp_path / "run.mcap").index.ticks:
            assert time.monotonic() < deadline
            time.sleep(0.05)


def test_a_full_disk_stops_no_step_and_is_raised_at_the_end(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    stepper = Stepper(tickwire.load(SUMS), log=tmp_path / "run.mcap")
    monkeypatch.setattr(ChunkFile, "_append", refuse)
    for _ in range(10_000):
        stepper.step(X)
    with pytest.raises(RecordingError, match="No space"):
        stepper.close()
    assert stepper.result.ticks == 10_000 and not stepper.graph.has_stepper
