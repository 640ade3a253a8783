import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tickwire
from support.paths import FIXTURES
from support.studies import write_study
from tickwire.tools.tuning.episodes import Episode, Episodes
from tickwire.tools.tuning.preparation import prepare, read_study
from tickwire.tools.work_folder import fingerprint


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(autouse=True)
def _in_its_folder(shop, monkeypatch):
    monkeypatch.chdir(shop.folder)


@pytest.mark.parametrize("method", ["cma", "one_plus_one"])
def test_tuning_cancels_the_load_within_the_constraint_and_a_graph_loads_the_result(shop, method):
    options = "--set", f"method={method}", "--set", "evaluations=200", "--workers", 1, "--json"
    status, out, _ = shop.cli("tune", write_study(shop), *options, "--out", "it")
    found = json.loads(out)
    assert status == 0
    assert (found["test_episodes"], found["test_success"]) == (10, {"before": 0, "after": 1})
    assert found["best"]["ahead"] == pytest.approx(1, abs=0.15)
    assert min(found["sensitivity"]["ahead"]) > 0
    run = tickwire.run(tickwire.load("plant.yaml", param_files=["it/params.yaml"]))
    assert run["u"][0] == found["best"]["ahead"] - found["best"]["kp"]
    assert abs(run["u"]).max() <= 8
    rows = rows_of(Path("it/evaluations.csv"))
    assert any(row["violated"] == "gentle" for row in rows)
    assert Path("it/report.png").stat().st_size > 10_000


def test_an_infeasible_point_is_never_the_best(shop):
    status, out, _ = shop.cli(
        "tune", write_study(shop), "--set", "most=-1", "--workers", 1, "--json"
    )
    found = json.loads(out)
    assert (status, found["best"]) == (1, None)
    assert not Path(found["folder"], "params.yaml").exists()


def test_measures_are_those_of_the_signals_and_an_evaluation_runs_again_with_a_log(shop):
    study = write_study(shop)
    tickwire.tune(study, workers=1)
    status, out, _ = shop.cli("tune", study, "--rerun", "17:1", "--log", "again.mcap", "--json")
    measures, replayed = json.loads(out)["measures"], tickwire.replay("again.mcap")
    assert (status, replayed.status) == (0, "done")
    assert measures["error"] == pytest.approx(np.mean(replayed["x"][100:] ** 2))
    assert measures["effort"] == abs(replayed["u"]).max()
    assert (
        "no episode 0 of evaluation 9999"
        in shop.cli("tune", study, "--rerun", 9999, "--log", "b.mcap").err
    )


def test_a_kept_graph_scores_as_a_fresh_one_and_a_fall_is_a_score(shop):
    job = prepare(read_study(write_study(shop), None), {"train": 99})
    kept, fresh = Episodes(job.study(), job.markers), Episodes(job.study(), {})
    episodes = [Episode("train", k, {"kp": 2.0**k, "ahead": k / 9}) for k in range(9)]
    scores = [kept.run(one) for one in episodes]
    assert scores == [fresh.run(one) for one in episodes]
    assert (kept.loads, fresh.loads) == (2, 9)  # one for each lag
    assert scores[-1].measures["time"] < 1 and scores[-1].objective >= 100 and scores[-1].ending


@pytest.mark.parametrize(
    ("kind", "reference"),
    [
        ("uniform: [1, 3]", stats.uniform(1, 2)),
        ("log_uniform: [1, 30]", stats.loguniform(1, 30)),
        ("normal: [1, 3]", stats.norm(1, 3)),
    ],
)
def test_conditions_follow_their_distributions_and_tests_meet_others(shop, kind, reference):
    changes = ("uniform: [0.95, 1.05]", kind), ("normal: [1, 0.02]", kind)
    stages = read_study(write_study(shop, *changes), None).stages
    train, test = ([one.draw(0, k)["load"] for k in range(500)] for one in stages.values())
    assert stats.kstest(train, reference.cdf).pvalue > 0.01
    assert not set(train) & set(test)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("plant.yaml", "plnt.yaml", 2, "plnt.yaml"),
        ("kp: {", "kpp: {", 5, "did you mean 'kp'"),
        ("lower: 0.1", "lower: 0", 5, "above 0"),
        ("lower: 0.1", "lower: 2", 5, "outside its range"),
        ("upper: 3}", "upper: -4}", 6, "below its 'upper'"),
        ("x**2", "y**2", 8, "'y'"),
        ("mean:", "meen:", 8, "did you mean 'mean'"),
        ("abs(u)", '"[u, u]"', 9, "one number"),
        ("abs(x) > 20", "abs(z) > 20", 10, "'z'"),
        ("error + 100", "eror + 100", 11, "did you mean 'error'"),
        ("effort <=", "u <=", 13, "'u'"),
        ("sigma: 0.2", "sigma: 0", 15, "sigma"),
        ("[0.95, 1.05]", "[2, 1]", 19, "lower bound first"),
        ("load: {uniform", "kp: {uniform", 19, "both searched and random"),
        ("[1, 2]", "[1, -1]", 20, "does not load with lag = -1"),
        ("{lag: 3}", "{lagg: 3}", 23, "did you mean 'lag'"),
        ("tickwire: 1", "tickwire: 7", 1, "format"),
    ],
)
def test_a_bad_study_is_refused_before_any_episode(shop, old, new, line, cause):
    status, _, err = shop.cli("tune", write_study(shop, (old, new)), "--out", "it")
    assert status == 2
    assert f"study.yaml:{line}:" in err and cause in err
    assert not Path("it").exists()


@pytest.mark.parametrize("file", ["study.yaml", "plant.yaml"])
def test_a_changed_study_leaves_the_old_results_alone(shop, file):
    first = tickwire.tune(write_study(shop), {"evaluations": 6}, workers=1).folder
    before = contents(first)
    Path(file).write_text(Path(file).read_text().replace("x**2", "x**4").replace("0.01", "0.04"))
    status, _, err = shop.cli("tune", "study.yaml", "--set", "evaluations=6", "--out", first)
    assert status == 2 and "other files or settings" in err
    assert tickwire.tune("study.yaml", {"evaluations": 6}, workers=1).folder != first
    assert contents(first) == before


def test_a_damaged_record_names_its_line(shop):
    folder = tickwire.tune(write_study(shop), {"evaluations": 6}, workers=1).folder
    lines = (folder / "episodes.jsonl").read_text().splitlines(keepends=True)
    (folder / "episodes.jsonl").write_text("".join([*lines[:2], "{]\n", *lines[3:]]))
    assert "episodes.jsonl:3:" in shop.cli("tune", "study.yaml", "--set", "evaluations=6").err


def test_a_study_and_its_state_of_format_1_resume(shop):
    shutil.copytree(FIXTURES / "tuning_format_1", ".", dirs_exist_ok=True)
    kept = Path("state/episodes.jsonl").read_bytes()
    found = tickwire.tune("study.yaml", out="state", workers=1)
    assert found.evaluations == 6
    assert Path("state/episodes.jsonl").read_bytes().startswith(kept)


def test_a_sweep_has_a_row_for_each_point_that_agrees_with_the_closed_form(shop):
    grid = "--grid", "kp=[4, 7]", "--grid", "ahead=3"
    study = write_study(shop, ("after: 1}", "after: 1.99}"), ("[0.95, 1.05]", "[1, 1]"))
    assert shop.cli("sweep", study, *grid, "--out", "it", "--workers", 1).status == 0
    rows = rows_of(Path("it/points.csv"))
    kp, ahead, error = (
        np.array([float(row[key]) for row in rows]) for key in ("kp", "ahead", "error")
    )
    assert (kp.tolist(), ahead.tolist()) == ([4] * 3 + [7] * 3, [-3, 0, 3] * 2)
    assert np.sqrt(error) == pytest.approx(abs(ahead - 1) / kp, abs=0.003)
    assert len(rows_of(Path("it/episodes.csv"))) == 12


def test_a_sweep_with_no_grid_is_a_monte_carlo_run(shop):
    shop.write("good.yaml", "tickwire: 1\nparams: {kp: 6, ahead: 1}")
    found = tickwire.sweep(
        write_study(shop), param_files=["good.yaml"], stage="test", episodes=30, workers=1
    )
    assert (found.episodes, found.points[0]["success"]) == (30, 1)
    assert len({row["load"] for row in rows_of(found.folder / "episodes.csv")}) == 30
    assert (found.folder / "sweep.png").stat().st_size > 5000


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--grid", "kpp=[1]"], "did you mean 'kp'"),
        (["--grid", "load=3"], "a list of values"),
        (["--grid", "kp=x"], "--grid takes"),
        (["--grid", "kp=2000", "--grid", "ahead=2000"], "1,000,000 episodes"),
        (["--workers", "0"], "from 1 to"),
    ],
)
def test_a_bad_sweep_is_refused(shop, arguments, cause):
    status, _, err = shop.cli("sweep", write_study(shop), *arguments)
    assert status == 2 and cause in err


def test_a_study_given_as_a_graph_says_which_command_takes_it(shop):
    status, _, err = shop.cli("run", "tune_icub_step")
    assert status == 2 and "tickwire tune" in err


def test_a_job_on_a_shipped_graph_has_the_fingerprint_that_release_1_gave_it():
    store = tickwire.load("arm_reach").recipe.source.store
    assert fingerprint(store, []).startswith("d0dfe311ecf9")
    assert fingerprint({key: data + b"#" for key, data in store.items()}, []) != fingerprint(
        store, []
    )
