"""`tickwire robot`"""

from argparse import ArgumentParser, Namespace

import tickwire
from tickwire.runtime.errors import InputError
from tickwire.tools.commands import _flags
from tickwire.tools.commands._output import as_json, terminal_width, warn

SUMMARY = "show a robot file's links, joints and limits"
DESCRIPTION = """
Show a robot as a tree of links and joints, with masses and limits, and then list its joints in the
order of the vector q. The name of any link or joint can be used as a frame in a graph. Flaws, such
as an impossible inertia, are given as warnings. A xacro file is expanded, which runs the Python
in it.
"""
EXAMPLES = """
# The three-joint arm that ships with Tickwire
tickwire robot tickwire://robots/arm.urdf
# A humanoid, for a program to read
tickwire robot tickwire://robots/icub.yaml --json
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a URDF, xacro or MJCF file, or a robot's YAML file"
    )
    parser.add_argument(
        "--arg",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="give an argument of a xacro file a value; may be repeated, and replaces all of a "
        "YAML file's 'xacro_args' (default: the file's own values)",
    )
    _flags.add_json(parser)


def handle(options: Namespace) -> int:
    from tickwire.tools.authoring.robot_report import as_text

    report = tickwire.describe_robot(options.file, dict(map(_name_and_value, options.arg)))
    print(as_json(report) if options.json else as_text(report, terminal_width() or 100))
    warn(report["warnings"])
    return 0


def _name_and_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--arg takes NAME=VALUE, not '{text}'")
    return name.removesuffix(":"), value  # ROS writes NAME:=VALUE
