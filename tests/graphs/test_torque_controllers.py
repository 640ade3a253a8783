"""The thesis's other controllers and experiments, by the simulator's own state."""

import numpy as np
import pytest

import tickwire
from support.stepping import FEET, measure, run_with_forces, spans


def run(graph, duration=None, **params):
    return tickwire.run(tickwire.load(graph, params), duration)


@pytest.mark.parametrize(
    ("duration", "cycles"), [(30, 1), pytest.param(2100, 75, marks=pytest.mark.acceptance)]
)
def test_the_scheduled_controller_holds_each_foot_up(duration, cycles):
    result = run("icub_scheduled", duration)
    errors = [np.linalg.norm(result[n] - result[f"{n}_ref"], axis=1).max() for n in ("com", *FEET)]
    print(result["cycles"][-1], errors)
    assert result.status == "done"
    assert errors[0] < 0.01 and max(errors) < 0.03
    assert abs(np.diff(result["tau"], axis=0)).max() <= 0.5 + 1e-9
    for foot in FEET:
        holds = [
            span for span in spans(result[foot][:, 2] > 0.045) if span.stop - span.start >= 500
        ]
        assert len(holds) >= cycles
        assert min(result[foot][span, 2].max() for span in holds) > 0.048


def test_the_strict_controller_steps_with_its_tasks_met(tmp_path):
    result = run_with_forces(tmp_path, "icub_strict", 30)
    assert result.status == "done" and measure(result).steps >= 2
    assert len(result.checks) > 4
    assert run("icub_strict", 5, hard=False).status == "failed"


def test_the_posture_correction_still_steps_and_changes_the_torques(tmp_path):
    result = run_with_forces(tmp_path, "icub_corrected", 17)
    assert result.status == "done" and measure(result).steps == 2
    plain = run("icub_step", 5)["tau"]
    assert abs(run("icub_corrected", 5, correction=0)["tau"] - plain).max() < 1e-9
    assert abs(result["tau"][:500] - plain).max() > 0.01


def outside(result):
    """Degrees past the nearest limit, at each tick."""
    q = np.degrees(result["q"])
    return np.maximum([-30, -100] - q, q - [85, 0]).max(axis=1)


@pytest.mark.parametrize("graph", ["leg_step", "leg_sine"])
def test_the_classical_law_crosses_a_limit_where_the_avoiding_law_does_not(graph):
    classical, avoiding = run(graph, avoid=False), run(graph)
    print(graph, outside(classical).max(), outside(avoiding).max())
    assert outside(classical).max() > 1 and classical.status == "failed"
    assert outside(avoiding).max() < 0 and avoiding.status == "done"


def test_the_avoiding_law_resists_three_times_the_force():
    results = [run("leg_push", 16, avoid=avoid) for avoid in (False, True)]
    classical, avoiding = (one["force"][np.argmax(outside(one) > 0)] for one in results)
    print(classical, avoiding)
    assert avoiding >= 3 * classical > 0


@pytest.mark.parametrize("avoid", [True, False])
def test_under_pushes_it_keeps_stepping_and_only_avoidance_saves_the_elbow(tmp_path, avoid):
    result = run_with_forces(tmp_path, "icub_pushed", 26, {"avoid": avoid})
    elbow = np.degrees(result["q"][:, 10].min())
    print(avoid, elbow)
    assert measure(result).steps >= 3
    assert (elbow > 15) == avoid == (result.status == "done")
