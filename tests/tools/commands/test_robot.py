"""`tickwire robot` draws the tree that the file has, and fits a terminal."""

import math
import re

import pinocchio as pin
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tickwire
from support.robots import EXAMPLES, ICUB, joint, link, urdf
from tickwire.tools.authoring.robot_report import as_text


def parents_drawn(text):
    """Each joint's parent joint, found by following the drawn lines upward."""
    parents, last_in_column = {}, {}
    for lead, name in re.findall(r"^([| `-]*)o (\S+)", text, re.MULTILINE):
        parents[name] = last_in_column.get(len(lead) - 2 * lead.endswith("-"))
        last_in_column[len(lead)] = name
    return parents


def robot_of(shop, parents):
    """Joint n moves link n, and hangs from link `parents[n - 1]`."""
    links = [link(f"l{n}") for n in range(len(parents) + 1)]
    joints = [joint(f"j{n}", f"l{parent}", f"l{n}") for n, parent in enumerate(parents, 1)]
    return tickwire.describe_robot(shop.write("r.urdf", urdf(*links, *joints)))


def test_every_kind_of_joint_has_its_own_units(shop, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    parts = [
        *map(link, ("base", "arm", "wheel", "rod", "twin", "camera", "lid")),
        joint("a_turn", "base", "arm"),
        joint("b_spin", "arm", "wheel", "continuous"),
        joint("c_slide", "arm", "rod", "prismatic"),
        joint(
            "d_copy", "arm", "twin", "continuous", extra='<mimic joint="a_turn" multiplier="2"/>'
        ),
        joint("mount", "base", "camera", "fixed"),
        joint("hinge", "camera", "lid"),
    ]
    shop.write("r.urdf", urdf(*parts))
    file = shop.write("r.yaml", "tickwire: 1\nurdf: r.urdf\nlocked: [hinge]\ndamping: 0.5\n")
    assert shop.cli("robot", file).out.splitlines()[3:] == [
        "             type        range                         max speed  max effort",
        "base (1 kg); fixed to it: camera (1 kg), lid (1 kg)",
        "o a_turn     revolute    -2 to 2 rad  -115 to 115 deg  5 rad/s    50 N m",
        "|   arm (1 kg)",
        "|-o b_spin   continuous  no limit                      no limit   no limit",
        "|     wheel (1 kg)",
        "|-o c_slide  prismatic   -2 to 2 m                     5 m/s      50 N",
        "|     rod (1 kg)",
        "`-o d_copy   mimic",
        "      position = 2 * a_turn + 0",
        "      twin (1 kg)",
        "",
        "Locked joints: hinge.",
        "",
        "The joints, in the order of the vector q. "
        "Axes are in the root's frame, with all joints at zero.",
        "",
        "   joint           axis  home  armature  damping    friction",
        "                         rad   kg m^2    N m s/rad  N m",
        "   (if prismatic)        m     kg        N s/m      N",
        "0  a_turn          +y    0     0         0.5        0",
        "1  b_spin          +y    0     0         0.5        0",
        "2  c_slide         +y    0     0         0.5        0",
    ]


@given(st.lists(st.integers(0, 4), max_size=30))
def test_any_tree_can_be_read_back_from_its_drawing(shared_shop, steps_back):
    parents = [max(place - back, 0) for place, back in enumerate(steps_back)]
    drawn = parents_drawn(as_text(robot_of(shared_shop, parents)))
    assert drawn == {f"j{n}": f"j{up}" if up else None for n, up in enumerate(parents, 1)}


@pytest.mark.parametrize("parents", [list(range(200)), [n - n % 2 for n in range(200)]])
def test_a_deep_chain_does_not_drift_to_the_right_even_with_a_twig_on_each_link(shop, parents):
    text = as_text(robot_of(shop, parents), 80)
    assert max(map(len, text.splitlines())) <= 80
    assert max(map(len, re.findall(r"^([| `-]*)o ", text, re.MULTILINE))) <= 2


@pytest.mark.parametrize("width", [80, 100])
@pytest.mark.parametrize(
    "file",
    [
        ICUB,
        EXAMPLES / "talos_data/robots/talos_full_v2.urdf",
        EXAMPLES / "g1_description/urdf/g1_29dof_with_hand_rev_1_0.urdf",
    ],
    ids=lambda file: file.stem,
)
def test_a_humanoid_fits_and_agrees_with_pinocchio(file, width):
    report, model = tickwire.describe_robot(file), pin.buildModelFromUrdf(str(file))
    text = as_text(report, width)
    assert max(map(len, text.splitlines())) <= width
    names = [None, *model.names[1:]]
    assert parents_drawn(text) == {names[n]: names[model.parents[n]] for n in range(1, len(names))}
    unnamed = set(report["frames"]) - set(re.findall(r"\w+", text))
    series = re.findall(r"(\w+)\* \((\d+) frames\)", text)
    assert {name.rstrip("0123456789") for name in unnamed} == {start for start, _ in series}
    assert len(unnamed) == sum(int(count) for _, count in series)
    twists = pin.computeJointJacobians(model, model.createData(), pin.neutral(model))
    for name, axis in ((one["name"], one["axis"]) for one in report["joints"]):
        assert axis == pytest.approx(twists[3:, model.joints[model.getJointId(name)].idx_v])
        shown = re.search(rf"o {name}\s[\s|]*revolute.*? (\S+) to (\S+) deg", text).groups()
        place = model.joints[model.getJointId(name)].idx_q
        limits = model.lowerPositionLimit[place], model.upperPositionLimit[place]
        assert list(map(float, shown)) == pytest.approx(list(map(math.degrees, limits)), abs=0.5)


def test_an_mjcf_body_is_shown_under_its_own_name(shop):
    body = '<body name="bob"><joint name="swing"/><geom size="0.1" mass="2"/></body>'
    file = shop.write("r.xml", f"<mujoco><worldbody>{body}</worldbody></mujoco>")
    assert "\n    bob (2 kg)\n" in shop.cli("robot", file).out


def test_a_long_series_of_frames_is_shown_once(shop):
    out = shop.cli("robot", "tickwire://robots/icub.yaml").out
    frames = tickwire.load("icub_step").structure.root.robots["humanoid"].links
    cells = [name for name in frames if name.startswith("l_sole_skin_")]
    assert f"l_sole_skin_* ({len(cells)} frames)" in out and cells[0] not in out
    assert "l_sole," in out and "l_upper_leg_ems_gyro_eb10" in out
