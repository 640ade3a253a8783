"""The report of `describe_robot` as text: a tree of links and joints, and a table of joints."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from tickwire.tools.authoring.layout import aligned, counted, rounded, wrapped

Report = dict[str, Any]
_LEGEND = "Each 'o' is a joint, and the link that it moves is on the line below."
_TABLE_LEGEND = (
    "The joints, in the order of the vector q. "
    "Axes are in the root's frame, with all joints at zero."
)
# A joint's key, with its heading, its unit if the joint turns, and its unit if the joint slides.
_QUANTITIES = {
    "axis": ("axis", "", ""),
    "home": ("home", "rad", "m"),
    "velocity": ("max speed", "rad/s", "m/s"),
    "effort": ("max effort", "N m", "N"),
    "armature": ("armature", "kg m^2", "kg"),
    "damping": ("damping", "N m s/rad", "N s/m"),
    "friction": ("friction", "N m", "N"),
}
_LIMITS = ("velocity", "effort")
_MJCF_JOINT_LINK = re.compile(r"/\d+$")  # made by our reader, and not in the user's file
_LONGEST_SERIES = 4
_GLUE = "\N{NO-BREAK SPACE}"  # keeps a link's mass on the line of its name


class _Branch(NamedTuple):
    """A body of the report, with the tree's lines as drawn beside its joint and below that."""

    body: dict[str, Any]
    beside: str
    below: str


def as_text(report: Report, width: int = 100) -> str:
    """Limits of speed and effort are in the tree if they fit there, and else in the table."""
    base = "floating" if report["floating"] else "fixed"
    joints = counted(len(report["joints"]), "joint")
    parts = [[f"{report['name']}: {rounded(report['mass'], 4)} kg, {joints}, {base} base"]]
    branches = list(_branches(report["bodies"]))
    in_tree = [key for key in _LIMITS if any(math.isfinite(j[key]) for j in report["joints"])]
    if max(map(len, aligned(_joint_rows(report, branches, in_tree)))) > width:
        in_tree = []
    if report["joints"]:
        parts[0] += wrapped(_LEGEND, width)
    parts.append(_tree(report, branches, in_tree, width))
    if arguments := [f"{name}={text!r}" for name, text in report["xacro_args"].items()]:
        parts.append(wrapped(f"Arguments of xacro: {', '.join(arguments)}.", width))
    if report["locked"]:
        parts.append(wrapped(f"Locked joints: {', '.join(report['locked'])}.", width))
    if soft := report.get("soft_limits"):
        ranges = (f"{name} {_number(low)} to {_number(high)}" for name, (low, high) in soft.items())
        parts.append(wrapped(f"Soft limits, in rad or m: {', '.join(ranges)}.", width))
    if report["joints"]:
        parts.append(wrapped(_TABLE_LEGEND, width))
        parts += _tables(report["joints"], [k for k in _QUANTITIES if k not in in_tree], width)
    return "\n\n".join("\n".join(lines) for lines in parts)


def _branches(bodies: list[dict[str, Any]]) -> Iterator[_Branch]:
    """Depth first. A child that carries over half of its parent's joints stays in the parent's
    column, and comes last. So a chain is not indented, and n joints need at most log2(n) steps."""
    children: list[list[int]] = [[] for _ in bodies]
    sizes = [1] * len(bodies)
    for index in range(len(bodies) - 1, 0, -1):
        children[bodies[index]["parent"]].insert(0, index)
        sizes[bodies[index]["parent"]] += sizes[index]
    waiting = [(0, "", "")]
    while waiting:
        index, lead, margin = waiting.pop()
        yield _Branch(bodies[index], f"{lead}o ", margin + ("|" if children[index] else " "))
        trunk = [child for child in children[index] if 2 * sizes[child] >= sizes[index]]
        limbs = [child for child in children[index] if child not in trunk]
        if trunk:
            waiting.append((trunk[0], margin, margin))
        elif limbs:
            waiting.append((limbs.pop(), f"{margin}`-", f"{margin}  "))
        waiting += [(child, f"{margin}|-", f"{margin}| ") for child in reversed(limbs)]


def _tree(report: Report, branches: list[_Branch], limits: list[str], width: int) -> list[str]:
    rows = _joint_rows(report, branches, limits)
    details = aligned([row[1:] for row in rows])
    column = min(max(len(row[0]) for row in rows) + 2, width - max(map(len, details)))
    lines = [rows[0][0].ljust(column) + details[0]] if report["joints"] else []
    lines += wrapped(_links(branches[0].body), width, "", f"{branches[0].below}   ")
    for branch, (name, *_), detail in zip(branches[1:], rows[1:], details[1:], strict=True):
        if len(f"{name}  {detail}") > width:
            lines.append(name)
            name = f"{branch.below} "
        lines.append(f"{name}  ".ljust(column) + detail)
        notes = [_links(branch.body)]
        if rule := report["mimic"].get(branch.body["joint"]):
            notes.insert(0, f"position = {rule}")
        for note in notes:
            lines += wrapped(note, width, f"{branch.below}   ", f"{branch.below}     ")
    return [line.replace(_GLUE, " ") for line in lines]


def _joint_rows(report: Report, branches: list[_Branch], limits: list[str]) -> list[list[str]]:
    joints = {joint["name"]: joint for joint in report["joints"]}
    rows = [["", "type", "range", "", *(_QUANTITIES[key][0] for key in limits)]]
    for body, beside, _ in branches[1:]:
        if joint := joints.get(body["joint"]):
            cells = [joint["type"], *_range(joint), *(_limit(joint, key) for key in limits)]
        else:
            cells = ["mimic", "", "", *("" for _ in limits)]
        rows.append([beside + body["joint"], *cells])
    return rows


def _range(joint: dict[str, Any]) -> tuple[str, str]:
    """In SI units and, for a joint that turns, in degrees too."""

    def span(scale: float, decimals: int, unit: str) -> str:
        lower, upper = (round(scale * joint[key], decimals) + 0 for key in ("lower", "upper"))
        return f"{lower:g} to {upper:g} {unit}"

    if math.isinf(joint["lower"]) and math.isinf(joint["upper"]):
        return "no limit", ""
    if joint["type"] == "prismatic":
        return span(1, 4, "m"), ""
    return span(1, 3, "rad"), span(math.degrees(1), 0, "deg")


def _limit(joint: dict[str, Any], key: str) -> str:
    _, turning, sliding = _QUANTITIES[key]
    unit = sliding if joint["type"] == "prismatic" else turning
    return _number(joint[key]) + f" {unit}" * math.isfinite(joint[key])


def _cell(joint: dict[str, Any], key: str) -> str:
    if key != "axis":
        return _number(joint[key])
    axis = [round(part, 2) + 0 for part in joint["axis"]]
    if axis.count(0) == 2:
        return next(f"{'-+'[x > 0]}{name}" for x, name in zip(axis, "xyz", strict=True) if x)
    return " ".join(f"{part:g}" for part in axis)


def _number(value: float) -> str:
    return rounded(value, 4) if math.isfinite(value) else "no limit"


def _links(body: dict[str, Any]) -> str:
    links = list(body["links"].items())
    if len(links) > 1 and not links[0][1] and _MJCF_JOINT_LINK.search(links[0][0]):
        del links[0]
    # A skin has a frame for each of its cells, which would bury the names that matter.
    series = [name if mass else re.sub(r"\d+$", "*", name) for name, mass in links]
    counts, shown = Counter(series[1:]), {}
    for place, ((name, mass), pattern) in enumerate(zip(links, series, strict=True)):
        if place and counts[pattern] > _LONGEST_SERIES:
            shown[pattern] = f"{pattern}{_GLUE}({counts[pattern]}{_GLUE}frames)"
        else:
            shown[name] = f"{name}{_GLUE}({rounded(mass)}{_GLUE}kg)" if mass else name
    first, *others = shown.values()
    return f"{first}; fixed to it: {', '.join(others)}" if others else first


def _tables(joints: list[dict[str, Any]], keys: list[str], width: int) -> list[list[str]]:
    """One table, or several if all of `keys` do not fit side by side."""
    headings, turning, sliding = zip(*(_QUANTITIES[key] for key in keys), strict=True)
    rows = [["", "joint", *headings], ["", "", *turning]]
    if any(joint["type"] == "prismatic" for joint in joints):
        rows.append(["", "(if prismatic)", *sliding])
    for place, joint in enumerate(joints):
        rows.append([str(place), joint["name"], *(_cell(joint, key) for key in keys)])
    lines, half = aligned(rows), len(keys) // 2
    if not half or max(map(len, lines)) <= width:
        return [lines]
    return _tables(joints, keys[:half], width) + _tables(joints, keys[half:], width)
