"""ROS 2 bags that rosbags wrote, and what a log keeps of a table."""

import shutil
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import io

import tickwire
from support.graphs import ARM
from support.tables import (
    START,
    graph_of,
    header,
    joint_state,
    message,
    play,
    values_of,
    write_bag,
    write_xlsx,
)
from tickwire.runtime import limits
from tickwire.runtime.files.sources import PinnedStore, Source
from tickwire.runtime.files.tables import read_table
from tickwire.runtime.files.tables.extract import _decode

HALF = 500_000_000  # ns


def number(value):
    return message("std_msgs/Float64", value)


@pytest.fixture
def bag(shop):
    """Two publishers name other joints in other orders, and stamps run at half speed."""
    noise = np.random.default_rng(0).integers(0, 256, 300_000, np.uint8)
    image = message("sensor_msgs/CompressedImage", header(START), "png", noise)
    rows = [("/camera", START, image), ("/late", START + 2 * HALF, number(7))]
    for k in range(3):
        arm = [("shoulder", k), ("elbow", 10 * k)][:: (-1) ** k]
        for joints in (dict(arm), {"pan": -k}):
            rows.append(("/joint_states", START + k * HALF, joint_state(5 + 2 * k * HALF, joints)))
    rows.append(("/late", START + 2 * HALF + 1000, number(8)))
    return write_bag(shop.folder / "bag", sorted(rows, key=lambda row: row[1]))


@pytest.mark.parametrize("keys", ["", ", columns: /joint_states/position"])
@pytest.mark.parametrize("file", ["bag", "bag/bag.mcap"])
def test_a_joint_state_plays_by_joint_name(shop, bag, file, keys):
    body = f"blocks: {{it: {{type: playback, file: {file}, robot: arm{keys}}}}}"
    body += "\noutputs: {y: it.y}"
    assert shop.run(ARM + body, 1.5, rate=2)["y"].tolist() == [[0, 0, 0], [-1, 1, 10], [-2, 2, 20]]


def test_the_time_is_the_receive_time_or_the_stamp(shop, bag):
    elbow = "/joint_states/position/elbow"
    assert play(shop, bag, columns=elbow, time="header/stamp")["y"].tolist() == [0, 5, 10]
    result = play(shop, bag, 2, columns=[elbow, "/late/data"])
    assert result["y"].tolist() == [[0, 7], [10, 7], [20, 7], [20, 8]]
    assert "/late/data starts 1 s into the file" in result.said
    assert play(shop, bag, columns="/late", start="first_sample")["y"].tolist() == [7, 8, 8]
    assert "header/stamp" in shop.error(graph_of(bag, columns="/late", time="header/stamp"))


def test_what_a_bag_lacks_is_named(shop, bag):
    assert "did you mean '/joint_states'" in shop.error(graph_of(bag, columns="/joint_state/a"))
    assert "position/elbow'" in shop.error(graph_of(bag, columns="/joint_states/position/elbo"))
    assert "300,000 entries" in shop.error(graph_of(bag, columns="/camera/data"))
    (bag / "bag.mcap").rename(bag / "bag.db3")
    assert "ros2 bag convert" in shop.error(graph_of(bag))


PROBES = st.tuples(
    st.booleans(),
    st.lists(st.integers(-(2**15), 2**15 - 1), max_size=3),
    st.floats(width=32, allow_nan=False, allow_infinity=False),
    st.text("aé", max_size=5),
    st.integers(-(10**12), 10**12),
)


@given(st.lists(PROBES, min_size=1, max_size=5))
def test_a_type_of_the_bags_own_reads_as_rosbags_wrote_it(tmp_path_factory, probes):
    rows = []
    for k, (on, counts, level, note, wait) in enumerate(probes):
        duration = message("builtin_interfaces/Duration", *divmod(wait, 10**9))
        fields = on, np.array(counts, np.int16), level, note, duration
        rows.append(("/p", START + 3 * k, message("lab/Probe", *fields)))
    table = read_table(Source.on_disk(write_bag(tmp_path_factory.mktemp("a") / "bag", rows)), None)
    on, counts, level, _, wait = zip(*probes, strict=True)
    expected = {"/p/on": on, "/p/level": level, "/p/wait": wait}
    for i in range(max(map(len, counts))):
        expected[f"/p/counts[{i}]"] = [one[i] if i < len(one) else np.nan for one in counts]
    assert set(table.names) == set(expected)
    for name, values in expected.items():
        assert_array_equal(table.column_with_gaps(name), values)
    assert_array_equal(table.own_times.elapsed, 3 * np.arange(len(probes)))


def test_transforms_go_by_their_frames(shop):
    def moved(frame, x):
        parts = (
            message("geometry_msgs/Vector3", x, 0, 0),
            message("geometry_msgs/Quaternion", 0, 0, 0, 1),
        )
        pose = message("geometry_msgs/Transform", *parts)
        return message(
            "tf2_msgs/TFMessage",
            [message("geometry_msgs/TransformStamped", header(0), frame, pose)],
        )

    bag = write_bag(shop.folder / "bag", [("/tf", 1, moved("a", 1)), ("/tf", 2, moved("b", 5))])
    assert values_of(bag)["/tf/transforms/a/transform/translation/x"]["most"] == 1


def test_a_bag_that_is_split_and_cut_short_plays(shop):
    rows = [("/x", START + k * HALF, number(k)) for k in range(3)]
    bag, rest = write_bag(shop.folder / "bag", rows[:2]), write_bag(shop.folder / "rest", rows[2:])
    (bag / "bag_1.mcap").write_bytes((rest / "rest.mcap").read_bytes()[:-60])
    result = play(shop, bag)
    assert result["y"].tolist() == [0, 1, 2] and "'bag_1.mcap' is cut short" in result.said


def test_the_limits_count_only_the_topics_that_are_read(shop, bag, monkeypatch):
    monkeypatch.setattr(limits, "BAG_MESSAGES", 3)
    assert "limit of 3 messages" in shop.error(graph_of(bag))
    assert play(shop, bag, columns="/late")["y"][0] == 7


@pytest.mark.parametrize("file", ["bag", "a.xlsx", "a.mat"])
def test_a_log_keeps_only_the_columns_and_needs_no_library(shop, bag, file, monkeypatch):
    write_xlsx(shop.folder / "a.xlsx", one=[["t", "elbow"], [0, 0], [1, 20]])
    io.savemat(shop.folder / "a.mat", {"t": [0, 1.0], "elbow": [0, 20.0], "big": np.arange(9e4)})
    body = graph_of(file, columns="$name") | {"params": {"name": "elbow"}}
    log = shop.folder / "run.mcap"
    shop.run(body, 1.5, rate=2, log=log)
    shutil.rmtree(bag)
    for name in ("a.xlsx", "a.mat"):
        (shop.folder / name).unlink()
    for module in ("mcap_ros2.decoder", "openpyxl", "h5py", "scipy.io"):
        monkeypatch.setitem(sys.modules, module, None)
    replayed = tickwire.replay(log)
    assert replayed.status == "done" and replayed["y"].tolist() == [0, 10, 20]
    assert sum(map(len, tickwire.Log(log).files.values())) < 1000
    with pytest.raises(tickwire.InputError, match="holds only what its run read"):
        tickwire.replay(log, params={"name": "pan"})
    assert "tickwire export" in shop.error(graph_of(log))


def test_a_running_graph_is_loaded_again_without_its_bag(shop, bag):
    recipe = shop.load(graph_of("bag", columns="/late")).recipe
    shutil.rmtree(bag)
    pinned = replace(recipe.source, store=PinnedStore(recipe.source.store))
    again = tickwire.Graph(replace(recipe, source=pinned))
    again.step()
    assert again["y"] == 7


@pytest.mark.parametrize("times", [[1, 0], [np.nan, np.nan], [0]])
def test_columns_that_a_log_holds_are_checked(times):
    head = b'{"rows": [2], "columns": {"x": 0}, "origin": 0, "notes": []}\n'
    assert _decode(head + np.array([0, 1, 5, 6.0]).tobytes()).by_label["x"].values[1] == 6
    with pytest.raises(ValueError, match=r"^$"):
        _decode(head + np.array([*times, 5, 6.0]).tobytes())
