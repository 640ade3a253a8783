"""Tables as pandas and NumPy save them."""

import numpy as np
import pandas as pd
import pytest

import tickwire
from support.paths import FIXTURES
from support.tables import play, values_of

T = np.array([0, 0.5, 1])
XY = [[1, 10], [2, 20], [3, 30]]
FRAME = pd.DataFrame(np.c_[T, XY], columns=["time", "x", "y"])
SUFFIXES = pytest.mark.parametrize("suffix", ["csv", "xlsx"])


def saved(shop, frame, suffix="csv", **options):
    path = shop.folder / f"frame.{suffix}"
    (frame.to_csv if suffix == "csv" else frame.to_excel)(path, **options)
    return path


@pytest.mark.parametrize("mark", ["# ", "#", "% ", "## ", "// ", ""])
@pytest.mark.parametrize("header", ["t x y", "t (s) x [m] y", "A long title here\nt x y\ns m m"])
def test_a_commented_header_names_its_own_columns(shop, mark, header):
    np.savetxt(path := shop.folder / "a.csv", FRAME, header=header, comments=mark)
    result = play(shop, path, columns=["x", "y"])
    assert result["y"].tolist() == XY and not result.said


@pytest.mark.parametrize(
    ("header", "delimiter"), [("t,x,y", " "), ("t, x, y", " "), ("\tt\tx\ty", "\t")]
)
def test_a_commented_header_may_be_split_otherwise(shop, header, delimiter):
    np.savetxt(path := shop.folder / "a.csv", FRAME, header=header, delimiter=delimiter)
    assert play(shop, path, columns=["x", "y"])["y"].tolist() == XY


def test_the_first_column_under_a_hash_keeps_its_released_name(shop):
    assert play(shop, "# t x\n0 1\n1 3\n", time="column_1")["y"].tolist() == [1, 2, 3]


def test_a_hash_may_head_a_column_and_spare_names_are_reported(shop):
    assert play(shop, "# t x\n7 0 1\n8 1 3\n", columns="x")["y"].tolist() == [1, 2, 3]
    assert "4 names for 3 columns" in play(shop, "t left x y\n0 1 5\n1 3 5\n", columns="x").said


@SUFFIXES
@pytest.mark.parametrize("index", [[0, 1, 2], [4, 7, 8]])
def test_row_numbers_play_only_by_name(shop, suffix, index):
    path = saved(shop, FRAME.set_axis(index), suffix)
    result = play(shop, path)
    assert result["y"].tolist() == XY and "'column_1', was left out" in result.said
    result = play(shop, path, columns="column_1")
    assert result["y"].tolist() == index and not result.said


def test_an_index_that_was_read_back_is_still_one(shop):
    assert play(shop, saved(shop, pd.read_csv(saved(shop, FRAME)), index=False))["y"].tolist() == XY


def test_another_unnamed_index_plays_with_a_warning(shop):
    result = play(shop, saved(shop, FRAME.set_axis([0.5, 2, 1])))
    assert result["y"][0].tolist() == [0.5, 1, 10] and "may be an index" in result.said


@SUFFIXES
def test_an_unnamed_index_of_dates_is_the_time(shop, suffix):
    frame = pd.DataFrame(XY, pd.date_range("2024-05-31", periods=3, freq="500ms"), ["x", "y"])
    assert play(shop, saved(shop, frame, suffix))["y"].tolist() == XY


@pytest.mark.parametrize(("suffix", "index"), [("csv", False), ("csv", True), ("xlsx", True)])
def test_numbered_columns_are_a_header(shop, suffix, index):
    path = saved(shop, pd.DataFrame(XY, dtype=float), suffix, index=index)
    result = play(shop, path, sample_rate=2)
    assert result["y"].tolist() == XY
    assert index or "line 1 was taken for the header that pandas gives" in result.said


@pytest.mark.parametrize(
    ("text", "first", "warns"),
    [
        ("0,1\n1,10\n2,20\n", [0, 1], True),
        ("0,1\n0.5,2\n1.0,3\n", [0, 1], True),
        ("0\n0.5\n1.0\n", 0, True),
        ("0\n0.5\n1\n", 0, False),
        ("0.0,1.0\n0.5,2.0\n", [0, 1], False),
    ],
)
def test_a_row_that_may_be_numbers_is_played(shop, text, first, warns):
    result = play(shop, text, sample_rate=2)
    assert result["y"][0].tolist() == first
    assert ("line 1 is read as numbers, but may be" in result.said) == warns


@SUFFIXES
@pytest.mark.parametrize("levels", [None, ["part", "axis"]])
@pytest.mark.parametrize("lowest", ["xx", "xy"])
def test_a_header_of_two_rows_has_the_index_name_below_it(shop, suffix, levels, lowest):
    columns = pd.MultiIndex.from_arrays([["a", "b"], list(lowest)], names=levels)
    path = saved(shop, pd.DataFrame(XY, pd.Index(T, name="time"), columns), suffix)
    result = play(shop, path)
    assert result["y"].tolist() == XY and not result.said
    assert lowest == "xy" or list(values_of(path)) == ["time", "a.x", "b.x"]


@pytest.mark.parametrize("start", [0, -0.5, 86_399.5])
@pytest.mark.parametrize("spell", [lambda times: times, lambda times: times.to_pytimedelta()])
def test_durations_play_as_written(shop, start, spell):
    times = [str(time) for time in spell(pd.to_timedelta(T + start, unit="s"))]
    path = saved(shop, FRAME.assign(time=times), index=False)
    assert play(shop, path, **{"in": {"x": start + 0.75}})["y"][0].tolist() == [2.5, 25]


def test_durations_in_a_workbook_are_days(shop):
    path = saved(shop, FRAME.assign(time=pd.to_timedelta(T, unit="h")), "xlsx", index=False)
    assert "set 'time_unit' to days or s" in play(shop, path, 0.1, rate=100).said
    result = play(shop, path, 5400, rate=1 / 1800, time_unit="days")
    np.testing.assert_allclose(result["y"], XY)
    assert not result.said


def test_a_log_of_release_1_replays_them_as_that_release_misread_them():
    result = tickwire.replay(FIXTURES / "tables/pandas_by_release_1.mcap")
    assert result.status == "done" and not result.difference
    assert result["shifted"].tolist() == [10, 10, 10]
    assert result["numbered"].tolist() == [[0, 1], [0, 1], [0.5, 2]]
    assert result["indexed"].tolist() == [[0, 1], [1, 2], [2, 3]]
    assert result["hinted"].tolist() == [0.5, 1.3, 1.3]
