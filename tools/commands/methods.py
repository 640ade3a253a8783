"""Commands for the papers' methods."""

import sys
from argparse import Namespace
from contextlib import redirect_stdout

import tickwire
from tickwire.runtime.errors import InputError
from tickwire.tools.commands._shared import as_json, settings_of, warn


def retarget(options: Namespace) -> int:
    given = {"graph": options.graph, "param_files": options.params, "out": options.out}
    found = tickwire.retarget(options.motion, settings_of(options), **given)
    warn(found.warnings)
    summary = {key: value for key, value in vars(found).items() if key != "arrays"}
    print(as_json(summary) if options.json else found)
    return 0


def stream(options: Namespace) -> int:
    given = {key: getattr(options, key) for key in ("host", "port", "hold", "parts", "loop")}
    print(f"sent {tickwire.stream(options.motion, settings_of(options), **given)} samples")
    return 0


def learn(options: Namespace) -> int:
    def confirm(trial: int) -> bool:
        print(f"Press Enter when the robot is ready for trial {trial}, or q to stop.", flush=True)
        return sys.stdin.readline() in ("\n", "\r\n")

    keys = ("target", "out", "trials", "gain", "rule", "compare", "arm")
    with redirect_stdout(sys.stderr):
        found = tickwire.learn(
            options.graph,
            settings_of(options),
            param_files=options.params,
            confirm=confirm,
            brief=print,
            progress=lambda one: print(f"trial {one.trial}: error {one.error:.4g}", flush=True),
            **{key: getattr(options, key) for key in keys},
        )
    warn(found.warnings)
    if found.fault:
        print(found.fault, file=sys.stderr)
    summary = f"{found.status} after {len(found.trials)} trials"
    if found.best:
        summary += (
            f"; the best is trial {found.best}, with error {found.trials[found.best - 1].error:.4g}"
        )
        summary += f"\nplay it with --set command={found.command}"
    print(as_json(found) if options.json else summary)
    return 0 if found.ok else 1


def calibrate(options: Namespace) -> int:
    if bool(options.data) == bool(options.motion):
        raise InputError("calibrate takes either DATA to fit, or --motion to write a motion")
    if options.motion:
        tickwire.exciting_motion(options.setup, options.motion, options.duration)
        warn(["nothing has checked this motion for collisions"])
        return 0
    with redirect_stdout(sys.stderr):
        found = tickwire.calibrate(
            options.setup, options.data, out=options.out, trust_code=options.trust_code
        )
    print(as_json(found) if options.json else f"{found}\nwrote {found.folder}")
    return 0
