"""Shipped graphs in real time, against `tickwire serve-sim` in another process."""

import os
import signal

import numpy as np
import pytest
from scipy.spatial import KDTree

import tickwire
from support.live import (
    COMMAND,
    UNPRIVILEGED,
    addresses,
    free_port,
    has_rows,
    process,
    serving,
    settings,
    until,
)
from support.mjcf import arm, mjcf
from support.robots import joint, link, urdf
from support.stepping import measure

HUMANOIDS = [("icub_step", "shared_memory"), ("icub_step", "ros2"), ("g1_step", "unitree")]


def arm_params(shop):
    return addresses() | {"serial_port": str(shop.folder / "tty"), "timeout": 0.5}


def run_against(shop, graph, target, params, duration, *flags, **options):
    """The run, and the simulator's own state from its start until the run's end."""
    out = shop.folder / "truth.npz"
    with serving(graph, target, params, "--out", out, *flags) as server:
        loaded = tickwire.load(graph, params, target=target)
        result = tickwire.run(loaded, duration, arm=True, log=shop.folder / "run.mcap", **options)
        server.terminate()
        assert server.wait(120) == 0
    assert result.status == "done", result
    replayed = tickwire.replay(result.log, keep=False)
    assert (replayed.status, replayed.ticks, replayed.warnings) == ("done", result.ticks, [])
    return result, np.load(out)


@pytest.mark.parametrize("target", ["dynamixel", "shared_memory", "udp", "ros2"])
def test_an_arm_follows_its_path_over_each_protocol(shop, target):
    result, truth = run_against(
        shop, "arm_trace", target, arm_params(shop), 2.6, timing=UNPRIVILEGED
    )
    path, tool = result["tool_ref"], truth["tool_position"][::5]
    distances = np.linalg.norm(tool[:, None] - path, axis=2)
    print(f"\n{target}: within {distances.min(axis=1).max() * 1e3:.1f} mm of the path")
    assert np.ptp(path[:, 2]) > 0.09
    assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 0.005


@pytest.mark.parametrize("target", ["dynamixel", "shared_memory"])
def test_the_devices_own_watchdog_stops_it_when_every_process_is_killed(shop, target):
    params, log = arm_params(shop), shop.folder / "run.mcap"
    flags = ["--target", target, *settings(params), "--arm", "--log", log]
    with (
        serving("arm_trace", target, params) as server,
        process(*COMMAND, "run", "arm_trace", *flags) as run,
    ):
        until(lambda: has_rows(log))
        for thread in os.listdir(f"/proc/{run.pid}/task"):
            with open(f"/proc/{run.pid}/task/{thread}/children") as children:
                workers = [int(pid) for pid in children.read().split()]
            run.send_signal(signal.SIGSTOP)
            for worker in workers:
                os.kill(worker, signal.SIGKILL)
        run.kill()
        assert any("watchdog tripped" in line for line in server.stderr)


def test_motion_capture_sees_the_simulators_frames(shop):
    text = f"""
        tickwire: 1
        extends: arm_trace
        outputs: {{seen: cameras.tool_position}}
        targets:
          lab:
            robot: {{type: udp, port: $port, robot: arm, mode: position, timeout: 0.5,
                    watchdog: 0.5, in: {{q_ref: posture.y}}}}
            cameras: {{type: natnet, port: {free_port()}, bodies: {{tool: Gripper}}, timeout: 0.5}}
        blocks:
          cameras: {{type: formula, outputs: {{tool_position: 0}}}}
    """
    result, _ = run_against(
        shop, shop.write("a.yaml", text), "lab", arm_params(shop), 1, timing=UNPRIVILEGED
    )
    assert np.ptp(result["seen"][:, 1]) > 0.02
    assert np.median(abs(result["seen"] - result["tool"]).max(axis=1)) < 0.001


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["icub_step", "--target", "udp"], "no output imu_quaternion_wxyz"),
        (["icub_step", "--target", "noisy"], "has no driver"),
        (["arm_trace", "--target", "dynamixel"], "may be a real one"),
        (["arm_trace", "--target", "udp", "--rate", 300], "must divide 1000 Hz"),
        (["icub_step", "--target", "ros2", "--set", "interface=other0"], "stays on this computer"),
    ],
)
def test_what_cannot_be_served_is_refused(shop, arguments, message):
    status, _, err = shop.cli("serve-sim", *arguments, "--duration", 0.1)
    assert status == 2 and message in err


def stepping_of(result, truth):
    """By the simulator's own positions and forces. The noise in q tells which sample was read."""
    span = KDTree(truth["q"]).query(result["q"])[1]
    run = {"t": result["t"], "com": truth["com"][span], "com_ref": result["com_ref"]}
    for foot in ("left_foot", "right_foot"):
        run[foot] = truth[f"{foot}_position"][span]
        run[f"{foot}_force"] = truth[f"{foot}_wrench"][span, 2]
    return measure(run)


@pytest.mark.parametrize(("graph", "target"), HUMANOIDS)
@pytest.mark.parametrize("seconds", [3, pytest.param(165, marks=pytest.mark.acceptance)])
def test_a_humanoid_steps_in_real_time_on_noisy_sensors(shop, graph, target, seconds):
    params = addresses() | {"timeout": 0.5 if seconds < 10 else 0.1}
    flags = ("--plant", "noisy", "--rate", 250)
    result, truth = run_against(shop, graph, target, params, seconds, *flags)
    assert np.ptp(truth["com"][:, 1]) > 0.01
    if seconds > 10:
        stepping = stepping_of(result, truth)
        print(f"\n{graph} over {target}: {stepping}, {result.overruns} overruns, {result.tick_us}")
        assert stepping.steps >= 20 and stepping.least_rise > 0.015 and stepping.slip < 0.005
        assert stepping.com_error < 0.015


@pytest.mark.parametrize("actuator", ['position kp="300" kv="8"', "motor"])
def test_a_scene_that_holds_the_robot_is_served_as_it_is(shop, actuator):
    """Only the scene has the spring, and the pendulum, which has no motor."""
    bodies = arm("lever", 'stiffness="100" armature="0.1"') + arm(
        "bob", 'damping="0.4"', pos="0 1 0"
    )
    shop.write("scene.xml", mjcf(bodies, f'<actuator><{actuator} joint="lever"/></actuator>'))
    parts = [link(name) for name in ("stand", "arm", "weight")]
    joints = joint("lever", "stand", "arm"), joint("bob", "stand", "weight")
    shop.write("r.urdf", urdf(*parts, *joints))
    gains = ", kp: 300, kd: 8" * (actuator == "motor")
    graph = shop.graph(f"""
        params: {{port: 0}}
        robots: {{it: r.urdf}}
        blocks:
          robot:
            {{type: simulator, robot: it, scene: scene.xml, mode: position{gains},
             in: {{q_ref: 0.4}}}}
        outputs: {{q: robot.q}}
        targets:
          udp:
            robot:
              type: udp
              robot: it
              port: $port
              mode: position
              timeout: 1
              watchdog: 1
              ramp: 0.2
              in: {{q_ref: {{lever: 0.4, bob: robot.q.bob}}}}
    """)
    result, truth = run_against(shop, graph, "udp", {"port": free_port()}, 2.5, timing=UNPRIVILEGED)
    lever = (300 * 0.4 + 9.81 * 0.15 * np.cos(0.3)) / 400
    assert result["q"][-1] == pytest.approx([np.pi / 2, lever], abs=2e-3)
    assert np.diff(truth["t"]) == pytest.approx(0.002)
