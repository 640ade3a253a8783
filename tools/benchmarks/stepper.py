"""A cart-pole graph's `Stepper.step`, beside the `step` of Gymnasium's own CartPole."""

import importlib.util
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import load
from tickwire.runtime.running.stepper import Stepper
from tickwire.tools.benchmarks.peers import ROUNDS, Figures, in_turns, spread

CART_POLE = {
    "rate": 50,
    "params": {"gains": [0.5, 1.5, 20, 3]},
    "inputs": {"observation": "vector[4]"},
    "blocks": {
        "law": {"type": "formula", "y": "$gains @ state > 0", "in": {"state": "observation"}}
    },
    "outputs": {"action": "law.y"},
    "checks": {"upright": "abs(observation[2]) < 12 deg"},
}
_EPISODE_STEPS = 500


def measure(_peers: Path | None, episodes: int = 40, rounds: int = ROUNDS) -> Figures:
    """Gymnasium is no dependency of ours, so without it there is nothing to measure."""
    if not importlib.util.find_spec("gymnasium"):
        return {"left_out": "pip install gymnasium"}
    import gymnasium

    wrapped = gymnasium.make("CartPole-v1")
    played = [_play(wrapped, seed) for seed in range(episodes)]
    observations = [observation for episode in played for observation, _ in episode]
    actions = [[action for _, action in episode] for episode in played]
    with tempfile.TemporaryDirectory() as folder:
        runs = {
            "tickwire": partial(_time_graph, observations, None),
            "with_a_log": partial(_time_graph, observations, Path(folder, "run.mcap")),
            "unwrapped": partial(_time_environment, wrapped.unwrapped, actions),
            "wrapped": partial(_time_environment, wrapped, actions),
        }
        figures = in_turns(runs, rounds)
    shares = {
        f"{ours}_over_{theirs}": figures[f"{ours}_us"]["mean"] / figures[f"{theirs}_us"]["mean"]
        for ours in ("tickwire", "with_a_log")
        for theirs in ("unwrapped", "wrapped")
    }
    return figures | shares | {"gymnasium": gymnasium.__version__}


def _play(environment: Any, seed: int) -> list[tuple[Any, int]]:
    """Each observation of an episode, with the graph's action."""
    observation, steps = environment.reset(seed=seed)[0], []
    with Stepper(load(CART_POLE)) as stepper:
        for _ in range(_EPISODE_STEPS):
            steps.append((observation, int(stepper.step({"observation": observation})["action"])))
            observation, _, has_fallen, *_ = environment.step(steps[-1][1])
            if has_fallen:
                raise InputError("the pole fell, so the graph's time means nothing")
    return steps


def _time_graph(observations: list[Any], log: Path | None) -> Figures:
    """The clock of the whole process counts the log's thread too."""
    times = []
    stepper, start = Stepper(load(CART_POLE), log), time.process_time()
    for observation in observations:
        before = time.perf_counter_ns()
        stepper.step({"observation": observation})
        times.append(time.perf_counter_ns() - before)
    stepper.close()
    return _figures(times, time.process_time() - start)


def _time_environment(environment: Any, actions: list[list[int]]) -> Figures:
    times, seconds = [], 0.0
    for seed, episode in enumerate(actions):
        environment.reset(seed=seed)
        start = time.process_time()
        for action in episode:
            before = time.perf_counter_ns()
            environment.step(action)
            times.append(time.perf_counter_ns() - before)
        seconds += time.process_time() - start
    return _figures(times, seconds)


def _figures(nanoseconds: list[int], processor_seconds: float) -> Figures:
    calls = {key: value / 1e3 for key, value in spread(nanoseconds).items()}
    return calls | {"mean": 1e6 * processor_seconds / len(nanoseconds)}
