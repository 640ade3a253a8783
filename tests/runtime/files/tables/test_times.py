"""A table plays at the right times, each column with its own samples, or says why it cannot."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import interp1d

import tickwire
from support.paths import FIXTURES
from support.tables import START, graph_of, play
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.formats import read_contents
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.tracks import tracks_of


def table(head, *times):
    return head + "\n" + "".join(f"{time},{i}\n" for i, time in enumerate(times))


def tracks(path, **keys):
    reading = Reading(**keys)
    return tracks_of(read_contents(Source.on_disk(path), None, reading), reading, None).by_label


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (table("time,x", "1700000000.0", "1700000000.5", "1700000001.0"), "in s, from 2023-11-14"),
        (table("timestamp,x", 1700000000000, 1700000000500, 1700000001000), "times in ms"),
        (table("stamp,x", *(START // 1000 + k * 500_000 for k in range(3))), "times in us"),
        (table("#timestamp,x", *(START + k * 500_000_000 for k in range(3))), "times in ns"),
        (table("time,x\nframes,m", 0, 0.5, 1), "no known unit of time"),
        (table("timestamp,x", 0, 0.5, 1), "taken to be in s"),
        (table("__time,x", "1396293888.886", "1396293889.386", "1396293889.886"), ""),
        (table("__time,x", 722, 722.5, 723), ""),
        (table("%time,field.data", 5_000_000_000, 5_500_000_000, 6_000_000_000), ""),
        (table("time,x\nms,m", 0, 500, 1000), ""),
        (table("time,x\n[µs],1", 0, 500_000, 1_000_000), ""),
        (table("time,x\nsec,furlongs", 0, 0.5, 1), ""),
        (table("Time (ms),x", 0, 500, 1000), ""),
        (table("t_ms,x", 0, 500, 1000), ""),
        (table("x-axis,1\nsecond,Volt", 0, 0.5, 1), ""),
        (table("time,x", "23:59:58", "23:59:58.5", "23:59:59"), ""),
        (table("time,x", "00:59.5", "01:00.0", "01:00.5"), ""),
        (table("t,x", "11:59:59.5 AM", "12:00:00 PM", "12:00:00.5 PM"), ""),
        (table("date,x", "31.12.2024 23:59:59.5", "1.1.2025 0:00", "1.1.2025 0:00:00.5"), ""),
        (
            table(
                "t,x",
                "2024-03-31T01:59:59.5+01:00",
                "2024-03-31T03:00+02",
                "2024-03-31 01:00:00.5Z",
            ),
            "",
        ),
    ],
)
def test_times_play_from_the_first_row_in_their_unit(shop, text, said):
    result = play(shop, text)
    assert result["y"].tolist() == [0, 1, 2] and result["velocity"].tolist() == [2, 2, 2]
    assert said in result.said and bool(said) == bool(result.said)


@pytest.mark.parametrize(
    ("text", "cause", "keys"),
    [
        (table("timestamp,x", 0, 500, 1000), "set 'time_unit'", {"time_unit": "ms"}),
        (
            table("timestamp,x", 1_000_000_000, 1_000_500_000, 1_001_000_000),
            "leaves its unit open",
            {"time_unit": "us", "start": "first_row"},
        ),
        (
            "stamp,timestamp,x\n5,0,0\n6,1,2\n",
            "name one with 'time'",
            {"time": "timestamp", "columns": "x"},
        ),
        (
            "t,x,z\n0,0,1\n.5,NaN,1\n1,2,1\n",
            "csv:3: .*'gaps: skip'",
            {"gaps": "skip", "columns": "x"},
        ),
        ("t,x\n0,0\nn/a,7\n1,2\n", "csv:3: .*drops such rows", {"gaps": "skip"}),
    ],
)
def test_what_is_in_doubt_is_refused_with_the_key_that_settles_it(shop, text, cause, keys):
    with pytest.raises(tickwire.InputError, match=cause):
        play(shop, text)
    assert play(shop, text, **keys)["y"].tolist() == [0, 1, 2]


def test_a_date_that_could_be_read_two_ways_needs_its_order(shop):
    path = shop.write("a.csv", table("date,x", "01/02/2024 00:00", "02/02/2024 00:00"))
    with pytest.raises(tickwire.InputError, match=r"a\.csv:3: .*'dates: day_first'"):
        tracks(path)
    days = [tracks(path, dates=one)["x"].times[1] / 86400 for one in ("day_first", "month_first")]
    assert days == [1, 31]


def test_a_spreadsheets_count_of_days_needs_its_unit(shop):
    path = shop.write("a.csv", table("date,x", 45425.25, 45425.5))
    with pytest.raises(tickwire.InputError, match="set 'time_unit' to days or s"):
        tracks(path)
    assert tracks(path, time_unit="days")["x"].times.tolist() == [0, 6 * 3600]


def test_times_that_are_not_wall_clock_play_as_written(shop):
    result = play(shop, table("t,x", 2, 3), 4, rate=1)
    assert result["y"].tolist() == [0, 0, 0, 1] and not result.said
    late = table("t,x", 722, 722.5, 723)
    assert "held until t = 722 s" in play(shop, late).said
    assert play(shop, late, start="first_row")["y"].tolist() == [0, 1, 2]
    assert "2 rows lie before t = 0" in play(shop, table("t,x", -1, -0.5, 0, 1)).said


@pytest.mark.parametrize("x", [0.25, 1700000000.25])
def test_a_wired_time_may_be_on_either_clock(shop, x):
    assert play(shop, table("t,x", 1700000000, 1700000001), **{"in": {"x": x}})["y"][0] == 0.25


def test_a_table_can_be_read_by_a_column_that_is_no_time(shop):
    text = "gap,force\nmm,N\n0,0\n10,5\n"
    assert play(shop, text, time="gap", **{"in": {"x": 4}})["y"][0] == 2


@given(st.lists(st.integers(1, 10**9), min_size=1, max_size=20))
def test_nanosecond_stamps_keep_their_precision(tmp_path_factory, steps):
    folder, stamps = tmp_path_factory.mktemp("stamps"), START + np.cumsum([0, *steps])
    dates = pd.to_datetime(stamps)
    decimals = [f"{stamp // 10**9}.{stamp % 10**9:09}" for stamp in stamps]
    for name, times in {"ns": stamps, "dates": dates, "s": decimals}.items():
        pd.DataFrame({"time": times, "x": 1.0}).to_csv(folder / name, index=False)
    np.savez(folder / "a.npz", time=stamps, x=np.ones(len(stamps)))
    for path in folder.iterdir():
        assert_array_equal(np.round(tracks(path)["x"].times * 1e9), stamps - stamps[0])


@pytest.mark.parametrize("kind", ["linear", "previous"])
@pytest.mark.parametrize("seed", range(8))
def test_sparse_columns_each_keep_their_own_samples(shop, seed, kind):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.normal(size=(40, 4)), columns=list("abcd"))
    frame = frame.mask(rng.random(frame.shape) < rng.uniform(0, 0.8, 4))
    frame.index = pd.Index(np.sort(rng.uniform(0, 1, 40)), name="t")
    frame.to_csv(shop.folder / "a.csv")
    result = play(shop, "a.csv", 1.2, 50, interpolation=kind)
    for i, name in enumerate(frame):
        own = frame[name].dropna()
        ends = {"bounds_error": False, "fill_value": (own.iloc[0], own.iloc[-1])}
        curve = interp1d(own.index, own, kind, **ends)
        assert_allclose(result["y"][:, i], curve(result["t"]), atol=1e-12)
        slope = (curve(result["t"] + 1e-7) - curve(result["t"])) / 1e-7
        assert_allclose(result["velocity"][:, i], slope, atol=1e-5)
        assert (f"{40 - len(own)} of 40 rows have no {name}" in result.said) == (len(own) < 40)


def test_gaps_are_counted_or_refused(shop):
    text = "__time,/a/x,/b/x\n0.0,0,\n0.1,,5\n0.2,2,\n0.3,,6\n,1,1\n"
    result = play(shop, text, 0.11, 100, columns="/a/x")
    assert result["y"][-1] == 1
    assert "1 of 5 rows have no time, and were dropped, first at line 6" in result.said
    assert "bridged: 1, over at most 0.2 s; held at the ends: 1" in result.said
    with pytest.raises(tickwire.InputError, match="csv:3: column '/a/x' is empty"):
        play(shop, text, gaps="refuse")
    assert play(shop, text, 0.1, 10, columns="/b/x", start="first_sample")["velocity"][
        0
    ] == pytest.approx(5)


def test_two_rows_at_one_time_make_a_jump(shop):
    result = play(shop, "t,x\n0,0\n1,1\n1,5\n2,7\n", 2)
    assert result["y"].tolist() == [0, 0.5, 5, 6] and "time of the sample before: 1" in result.said
    with pytest.raises(tickwire.InputError, match=r"csv:4: time must rise, but 0\.5 follows 1"):
        play(shop, table("t,x", 0, 1, 0.5))


def test_units_are_converted_only_on_request(shop):
    text = "time,angle,force,speed (km/h)\nsec,deg,N,\n0,1,2,0\n1,3,4,36\n"
    result = play(shop, text)
    assert result["y"][-1].tolist() == [3, 4, 36] and "angle are in deg" in result.said
    assert not play(shop, text, units="as_written").said
    assert_allclose(play(shop, text, units="si")["y"][-1], [np.radians(3), 4, 10])
    assert shop.load(graph_of("table.csv", sample_rate=1)).tap("y").type.labels[0] == "angle"
    assert "that unit is unknown" in play(shop, "t,a (g)\n0,1\n", units="si").said


def test_a_graph_that_chose_columns_by_their_units_still_plays(shop):
    text = "time,angle,force\nsec,deg,N\n0,1,2\n1,3,4\n"
    assert play(shop, text, time="sec", columns="deg")["y"].tolist() == [1, 2, 3]


def test_a_log_of_release_1_replays_its_tables_as_that_release_misread_them():
    result = tickwire.replay(FIXTURES / "tables/misread_by_release_1.mcap")
    assert result.status == "done" and not result["epoch"].any()
    assert result["units"].shape == (10, 3) and result["ms"][5] == 0.001


def test_a_learnt_command_is_read_in_its_unit_of_time(shop):
    shop.write("command.csv", "t,correction\nms,m\n0,0\n1000,2\n")
    wires = {"reference": 0, "measured": 0}
    block = {"type": "iterative_learning", "command": "command.csv", "in": wires}
    assert shop.respond(block, 1.5, rate=2)["y"].tolist() == [0, 1, 2]


def test_times_of_day_may_pass_midnight(shop):
    result = play(shop, "time,x\n23:59:59.5,1\n00:00:00.0,2\n00:00:00.5,3\n")
    assert result["y"].tolist() == [1, 2, 3] and "pass midnight at line 3" in result.said
    for earlier, later in [("12:59:59", "01:00:00"), ("30:00:00", "00:00:00")]:
        with pytest.raises(tickwire.InputError, match="time must rise"):
            play(shop, f"time,x\n{earlier},1\n{later},2\n")


def test_a_table_that_is_over_within_one_tick_is_reported(shop):
    assert "over within one tick" in play(shop, "t,x\n0,1\n0.4,2\n").said
    assert not play(shop, "t,x\n0.2,1\n0.7,2\n").said
    assert not play(shop, "t,x\n0,1\n").said
    assert not play(shop, "t,x\n0,1\n0.4,2\n", **{"in": {"x": 0.2}}).said


@pytest.mark.parametrize(("name", "first"), [("delay (min)", 0), ("time_ms", 0), ("f", 1e9)])
def test_a_curve_is_looked_up_in_the_unit_in_which_it_is_written(shop, name, first):
    shop.write("curve.csv", f"{name},y\n{first},0\n{first + 100},4\n")
    block = {"type": "playback", "file": "curve.csv", "time": name, "in": {"x": first + 25}}
    assert shop.once(block)["it.y"] == 1
    assert shop.once(block | {"in": {"x": 25}})["it.y"] == (0 if first else 1)
