"""The shipped studies."""

import time

import pytest

import tickwire
from tickwire.tools.tuning.episodes import Episode, Episodes
from tickwire.tools.tuning.preparation import read_study

ROWS = {
    "performance": {"performance": 1, "robustness": 0},
    "robustness": {"performance": 0, "robustness": 1},
    "both": {},
    "both, not randomised": {"randomized": 0},
}
LIGHT_AND_CALM = {"test_model": "iCubGenova01", "test_disturbed": 0}


@pytest.mark.parametrize("name", ["tune_icub_step", "tune_thesis"])
def test_a_shipped_study_trains_on_a_lighter_robot_than_it_tests(name):
    episodes, masses = Episodes(read_study(name, None), {}), {}
    for stage in ("train", "test"):
        graph = episodes.load(stage, episodes.params(Episode(stage, 0, {})))
        masses[stage] = sum(
            one.inertia.mass for one in graph.structure.root.robots["humanoid"].bodies
        )
    assert masses["test"] - masses["train"] > 1.5


def test_loading_again_does_not_add_to_a_robots_variations():
    episodes = Episodes(read_study("tune_thesis", None), {})
    first, second = (episodes.load("train", {"mass_scale": 1.1, "payload": 1}) for _ in range(2))
    for graph in (first, second):
        graph.step(5)
    assert (first["sim.left_foot_wrench"] == second["sim.left_foot_wrench"]).all()


@pytest.mark.acceptance
def test_tuned_values_succeed_where_the_hand_tuned_ones_mostly_fail(tmp_path):
    start = time.monotonic()
    found = tickwire.tune("tune_icub_step", out=tmp_path)
    print(f"{time.monotonic() - start:.0f} s", (tmp_path / "report.txt").read_text())
    assert found.test_episodes >= 100
    assert found.test_success["before"] <= 0.5
    assert found.test_success["after"] >= 0.9


def train_and_test(folder, row, seed):
    """Success on the light robot, on the heavy one, and of the hand-tuned weights there."""
    params, out = ROWS[row] | {"seed": seed}, folder / f"{row} {seed}"
    found = tickwire.tune("tune_thesis", params, out=out, workers=1)
    calm = tickwire.sweep(
        "tune_thesis",
        None,
        params | LIGHT_AND_CALM,
        param_files=[found.params],
        stage="test",
        out=out / "calm",
    )
    return calm.points[0]["success"], found.test_success["after"], found.test_success["before"]


@pytest.mark.acceptance
@pytest.mark.parametrize("row", ROWS)
def test_table_5_2_has_ten_trainings_a_row(row, tmp_path):
    runs = [train_and_test(tmp_path, row, seed) for seed in range(10)]
    light, heavy, by_hand = map(sum, zip(*runs, strict=True))
    print(f"{row}: light {light:g}/10, heavy {heavy:g}/10; by hand, heavy {by_hand:g}/10")
    assert len({path.read_text() for path in tmp_path.glob("*/params.yaml")}) == 10
