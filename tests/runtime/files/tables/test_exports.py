"""The layouts of text that other programs write. Each sample has the shape of a real export."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tickwire
from support.graphs import ARM
from support.tables import EXPORTS, graph_of, play, values_of


@pytest.mark.parametrize(
    ("name", "columns", "last", "keys"),
    [
        ("motive", "wand.Position", [300, 200, 100], {}),
        ("motive", "W", 0.5, {"time": "Time (Seconds)"}),
        ("motive", "wand.Position.X", 0.3, {"units": "si"}),
        ("vicon", "Ann:heel", [3, 6, 9], {}),
        ("vicon", ["Fz", "heel.Z"], [50, 9], {}),
        ("qualisys", "hip", [3, 6, 9], {}),
        ("qualisys", "knee.X", 0.007, {"units": "si"}),
        ("rigol", "CH2", 6, {"start": "first_row"}),
        ("tektronix", "CH1", 3, {}),
        ("tektronix", "column_5", 3, {"time": "column_4"}),
        ("trc", "toe", [3, 6, 9], {}),
        ("rostopic", "field.position", [2, 20], {}),
        ("rostopic", "field.position1", 20, {"time": "field.header.stamp"}),
        ("ros2", "position", [2, 20], {}),
        ("ros2", "effort.pan", -2, {}),
        ("plotjuggler", "/joint_states/*/position", [2, 20], {}),
    ],
)
def test_an_export_plays_its_last_row_after_one_second(shop, name, columns, last, keys):
    result = play(shop, EXPORTS[name], columns=columns, **keys)
    assert_allclose(result["y"][2], last)
    assert np.all(result["y"][1] != result["y"][2])


def test_a_short_name_that_fits_several_columns_is_refused(shop):
    with pytest.raises(tickwire.InputError, match=r"wand\.Rotation\.X, wand\.Position\.X"):
        play(shop, EXPORTS["motive"], columns="X")


def test_what_is_left_out_is_named(shop):
    unseen = EXPORTS["qualisys"].replace("\t0\t0\t0\n", "\t0.000" * 3 + "\n")
    assert "1 positions are all zeros" in play(shop, unseen).said
    assert "the section 'Events' has no frames" in play(shop, EXPORTS["vicon"]).said
    assert "no numbers: field.header.frame_id" in play(shop, EXPORTS["rostopic"]).said
    assert "ros2 topic echo" in play(shop, EXPORTS["ros2"]).said


def test_a_single_tracked_object_keeps_its_short_names(shop):
    text = "Objects\n100\n,,Global Angle box:box,,\nFrame,Sub Frame,RX,TX\n,,rad,mm\n1,0,1,2\n"
    graph = shop.load(graph_of(shop.write("a.csv", text), sample_rate=100))
    assert graph.tap("y").type.labels == ("Frame", "Sub Frame", "RX", "TX")


@pytest.mark.parametrize("name", ["rostopic", "ros2", "plotjuggler"])
def test_a_robot_finds_its_positions_in_a_joint_state(shop, name):
    robot = ARM.replace('urdf"', 'urdf", joints: [pan, elbow]')
    shop.write("a.csv", EXPORTS[name])
    body = "blocks: {it: {type: playback, file: a.csv, robot: arm}}\noutputs: {y: it.y}"
    assert shop.run(robot + body, 1.5, rate=2)["y"].tolist() == [[0, 0], [10, 1], [20, 2]]


def test_messages_that_do_not_fit_their_header_are_refused(shop):
    with pytest.raises(tickwire.InputError, match=r"csv:3: .*arrays differ in length"):
        play(shop, "%time,field.a0,field.a1,field.b\n1,1,2,3\n2,1,3\n3,1,2,3\n")
    with pytest.raises(tickwire.InputError, match=r"csv:4: .*do not fit its 2 joints"):
        play(shop, EXPORTS["rostopic"].removesuffix(",20\n"))
    assert play(shop, "%time,field.a0,field.a1\n1,1,2\n", columns="field.a")["y"].shape == (3, 2)


def test_a_sparse_first_row_with_no_header_is_kept(shop):
    result = play(shop, "0,,5\n1,2,3\n2,4,1\n3,6,0\n", time="column_1", columns="column_3")
    assert result["y"].tolist() == [5, 4, 3]


def test_the_command_lists_the_columns(shop):
    path = shop.write("a.csv", EXPORTS["vicon"])
    status, out, err = shop.cli("columns", path)
    assert status == 0 and "'Events'" in err and "5 rows over 1 s" in out
    assert ["Ann:heel.X", "mm", "1", "to", "3,", "in", "2", "rows"] in map(
        str.split, out.splitlines()
    )
    assert values_of(path)["Plate - Force.Fz"] == {
        "unit": "N",
        "samples": 5,
        "least": 10,
        "most": 50,
    }


@pytest.mark.parametrize(
    ("head", "cure"),
    [
        (b"#ROSBAG V2.0\n", "rosbags-convert"),
        (b"SQLite format 3\0", "ros2 bag convert"),
        (b"\xd0\xcf\x11\xe0\0", "save it as .xlsx"),
    ],
)
def test_another_format_is_refused_with_the_cure(shop, head, cure):
    (shop.folder / "a").write_bytes(head)
    assert cure in shop.error(graph_of("a"))


@pytest.mark.skipif("TICKWIRE_TEST_DATA" not in os.environ, reason="needs the real captures")
def test_a_real_plotjuggler_export_agrees_with_pandas(shop):
    path = Path(os.environ["TICKWIRE_TEST_DATA"], "tables/turtle.csv")
    result, frame = play(shop, path, 25, 20), pd.read_csv(path, index_col=0)
    frame.index = np.round(frame.index - frame.index[0], 3)
    for i, name in enumerate(frame):
        own = frame[name].dropna()
        assert_allclose(result["y"][:, i], np.interp(result["t"], own.index, own), atol=1e-9)


@pytest.mark.parametrize("mark", ";,\t|")
@pytest.mark.parametrize("header", ["t;x\n", ""])
def test_a_hint_for_excel_is_no_header(shop, mark, header):
    text = f"sep=;\n{header}0;5\n1;3\n".replace(";", mark)
    result = play(shop, text, time="t" if header else "column_1")
    assert result["y"].tolist() == [5, 4, 3] and not result.said


def test_a_column_added_to_a_joint_state_is_kept(shop):
    header, *rows = EXPORTS["rostopic"].replace("pan,elbow,10,1", "elbow,pan,1,10").splitlines()
    text = "\n".join([f"{header},load", *(f"{row},{k}" for k, row in enumerate(rows))])
    result = play(shop, text, columns=["field.position1", "load"])
    assert result["y"].tolist() == [[0, 0], [10, 1], [20, 2]]


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.c3d", b"\x02\x50" + bytes(510), "a C3D file of markers, not a table"),
        ("a.urdf", b'<robot name="r"/>', "a URDF or xacro file, not a table"),
        ("a.csv", b"t,x\n", "no rows of numbers"),
    ],
)
def test_a_file_that_is_no_table_is_named(shop, name, data, cause):
    (shop.folder / name).write_bytes(data)
    with pytest.raises(tickwire.InputError, match=cause):
        tickwire.describe_table(shop.folder / name)
