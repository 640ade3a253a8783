"""`tickwire calibrate`"""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout

import tickwire
from tickwire.runtime.errors import InputError
from tickwire.tools.commands import _flags
from tickwire.tools.commands._output import as_json, print_written, warn

SUMMARY = "fit a robot's model to measured poses"
DESCRIPTION = """
Fit a robot's joint axes and joint sensors to poses that a camera measured. First write a motion
with --motion, and record the joints and the markers while the robot plays it. Then give that
recording as DATA.
"""
EXAMPLES = """
# Write a motion to record; check it for collisions yourself
tickwire calibrate tickwire://robots/arm.urdf --motion sweep.csv
# Fit the robot to the recording
tickwire calibrate arm.urdf recorded.csv --out fitted
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "setup", metavar="SETUP", help="the robot's URDF file, or a calibration's YAML set-up file"
    )
    parser.add_argument(
        "data",
        nargs="?",
        metavar="DATA",
        help="the measurements, as a log, a table or a ROS 2 bag; leave it out with --motion",
    )
    parser.add_argument(
        "--out",
        metavar="DIR",
        help="a new folder for the results (default: SETUP's name, with .calibration)",
    )
    parser.add_argument(
        "--motion",
        metavar="FILE",
        help="write a motion that sweeps the joints to this .csv or .npz table (default: fit DATA)",
    )
    parser.add_argument(
        "--duration",
        type=float,
        default=600,
        metavar="S",
        help="the length of that motion, in seconds (default: %(default)s)",
    )
    _flags.add_trust_code(parser)
    _flags.add_json(parser)


def handle(options: Namespace) -> int:
    if bool(options.data) == bool(options.motion):
        raise InputError("calibrate takes either DATA to fit, or --motion to write a motion")
    if options.motion:
        tickwire.exciting_motion(options.setup, options.motion, options.duration)
        warn(["nothing has checked this motion for collisions"])
        if not options.json:
            print_written(options.motion)
        return 0
    with redirect_stdout(sys.stderr):
        found = tickwire.calibrate(
            options.setup, options.data, out=options.out, trust_code=options.trust_code
        )
    print(as_json(found) if options.json else f"{found}\nwrote the results in {found.folder}")
    return 0
