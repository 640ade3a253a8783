"""`tickwire columns`"""

from argparse import ArgumentParser, Namespace

import tickwire
from tickwire.tools.commands import _flags
from tickwire.tools.commands._output import as_json, warn

SUMMARY = "show the columns of a table or a ROS 2 bag"
DESCRIPTION = """
Show the columns of a file that `playback` or `tickwire calibrate` can read, with the unit and the
range of each. Also show which column is taken for the time, and what in the file cannot be read.
"""
EXAMPLES = """
# The numeric fields of a ROS 2 bag, by its folder
tickwire columns rosbag2_2024_05_31
# One sheet of a workbook, for a program to read
tickwire columns trials.xlsx --sheet Left --json
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a CSV, NPZ, XLSX, MAT or MCAP file, or a bag's folder"
    )
    parser.add_argument(
        "--sheet", metavar="NAME", help="the sheet of an XLSX file (default: the one with numbers)"
    )
    parser.add_argument(
        "--decimal",
        choices=("point", "comma"),
        help="the decimal mark (default: the one that the numbers show)",
    )
    _flags.add_json(parser)


def handle(options: Namespace) -> int:
    from tickwire.tools.authoring.table_report import as_text

    report = tickwire.describe_table(options.file, sheet=options.sheet, decimal=options.decimal)
    print(as_json(report) if options.json else as_text(report))
    warn(report["warnings"])
    return 0
