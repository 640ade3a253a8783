"""Breaks a copy of the safety code, one place at a time, and expects a test to fail for each.

Run by `make mutations`. Its arguments are the copy's folder, a seed, and names of subjects.
"""

import os
import re
import subprocess
import sys
from collections import Counter
from glob import glob
from pathlib import Path

import yaml
from mutation.breaks import breaks_of

_GATES = "runtime/plan/test_rates_and_gates hardware/link/test_safety runtime/replay/test_replay"
_LIMITS = "hardware/link/test_safety hardware/link/test_braking hardware/link/test_briefing"
_AUTHORS = "hardware/link/test_user_drivers"
_PACING = "runtime/running/test_real_time"
_LINK = "hardware/link/test_safety hardware/lab/test_shared_memory hardware/lab/test_lab_link"
# By subject: each source, how many breaks to try in it, and the tests that should notice.
SUBJECTS = {
    "gates": [
        ("runtime/engine/routing.pyx", 14, _GATES),
        ("runtime/plan/latches.py", 6, _GATES),
        ("blocks/signals/stop_request.pyx", 4, "hardware/link/test_stop_request"),
    ],
    "limits": [
        ("hardware/link/limiter.pyx", 21, f"{_LIMITS} hardware/lab/test_shared_memory {_AUTHORS}"),
        ("hardware/link/robot.pyx", 3, f"{_LIMITS} hardware/lab/test_shared_memory {_AUTHORS}"),
        ("hardware/link/brake.pyx", 24, _LIMITS),
        ("hardware/link/robot_keys.py", 4, f"{_LIMITS} {_AUTHORS}"),
    ],
    "drivers": [
        (
            "hardware/link/link.pyx",
            12,
            f"{_LINK} hardware/link/test_briefing hardware/ros2/test_ros2 {_AUTHORS} {_PACING}",
        ),
        (
            "hardware/link/worker.py",
            8,
            f"hardware/link/test_worker {_LINK} hardware/ros2/test_ros2 {_AUTHORS}",
        ),
        (
            "hardware/link/claim.py",
            3,
            "hardware/ros2/test_ros2_rivals hardware/unitree/test_unitree_commands",
        ),
        ("hardware/unitree/_commander.py", 5, "hardware/unitree/test_unitree*"),
        ("hardware/unitree/_hazards.py", 3, "hardware/unitree/test_unitree*"),
        ("hardware/dynamixel/_arming.py", 4, "hardware/dynamixel/test_dynamixel*"),
        ("hardware/dynamixel/_bus.py", 4, "hardware/dynamixel/test_dynamixel*"),
        ("hardware/ros2/_stream.py", 4, "hardware/ros2/test_ros2_samples hardware/ros2/test_ros2"),
        ("hardware/ros2/_claim.py", 3, "hardware/ros2/test_ros2_rivals"),
        ("hardware/optitrack/_stream.py", 3, "hardware/optitrack/test_natnet*"),
        ("hardware/xsens/_receiver.py", 2, "hardware/xsens/test_xsens"),
    ],
    "pid": [
        (
            "blocks/control/pid.py",
            12,
            "blocks/control/test_pid blocks/test_live_motions blocks/filters/test_live_filters",
        )
    ],
}
HARMLESS = yaml.safe_load(Path(__file__).with_name("harmless.yaml").read_text()) or {}
_PATIENCE = 150  # s; a break that makes the tests hang has been noticed


def complaint(*arguments):
    """Why this run of Python failed, or nothing if it did not."""
    command = ["timeout", "--signal=KILL", str(_PATIENCE), sys.executable, *arguments]
    view = str(Path("build/view").absolute())
    settings = {"PYTHONPATH": view, "PYTHONDONTWRITEBYTECODE": "1", "CFLAGS": "-O0"}
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    named = re.search(r"^(FAILED|ERROR) \S+", done.stdout, re.MULTILINE)
    return done.returncode and (named[0] if named else f"status {done.returncode}")


def build():
    return complaint("setup.py", "--quiet", "build_ext", "--inplace")


def run_tests(tests):
    files = [file for one in tests.split() for file in sorted(glob(f"tests/{one}.py"))]
    return complaint("-m", "pytest", "-qx", *files)


def try_source(path, count, tests, seed):
    """Gives each break's outcome. One that does not compile counts for nothing."""
    source, text = Path(path), Path(path).read_text()
    if cause := build() or run_tests(tests):
        sys.exit(f"with nothing broken in {path}: {cause}")
    for one in sorted(breaks_of(path, text), key=lambda one: one.rank(seed))[:count]:
        source.write_text(one.applied_to(text))
        try:
            if cause := build() if source.suffix == ".pyx" else complaint("-m", "ast", path):
                outcome = "invalid"
            elif cause := run_tests(tests):
                outcome = "caught"
            else:
                outcome, cause = "harmless" if one.name in HARMLESS else "SURVIVED", "all passed"
        finally:
            source.write_text(text)
        print(f"{outcome}: {one.name}\n    {cause}", flush=True)
        yield outcome


def main(folder, seed, *subjects):
    os.chdir(folder)
    outcomes = {
        subject: Counter(one for entry in SUBJECTS[subject] for one in try_source(*entry, seed))
        for subject in subjects or SUBJECTS
    }
    for subject, counts in outcomes.items():
        print(f"{subject}: {dict(counts)}")
    return any(counts["SURVIVED"] for counts in outcomes.values())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
