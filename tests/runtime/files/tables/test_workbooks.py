"""XLSX files, against what openpyxl wrote and pandas reads."""

import datetime
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tickwire
from support.tables import graph_of, play, write_xlsx
from tickwire.runtime import limits
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables import read_table

RAMP = [["t", "x"], [0, 0], [1, 2]]


def edited(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in data for data in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(old, new))


@given(
    st.lists(
        st.tuples(*[st.none() | st.floats(-1e300, 1e300) | st.integers(-9, 9)] * 3), min_size=1
    )
)
def test_a_sheet_agrees_with_pandas(tmp_path_factory, rows):
    rows = [["t", "a", "b", "c"], *([i, *row] for i, row in enumerate(rows))]
    path = write_xlsx(tmp_path_factory.mktemp("book") / "a.xlsx", one=[["Trial"], [], *rows])
    table, frame = (
        read_table(Source.on_disk(path), None),
        pd.read_excel(path, header=2, engine="openpyxl"),
    )
    for name in frame:
        np.testing.assert_array_equal(table.column_with_gaps(name), frame[name].astype(float))


def test_a_sheet_is_chosen_by_name_where_several_hold_numbers(shop):
    path = write_xlsx(shop.folder / "a.xlsx", notes=[["Read me"]], left=RAMP)
    assert play(shop, path)["y"].tolist() == [0, 1, 2]
    write_xlsx(path, left=RAMP, right=[["t", "x"], [0, 7]])
    assert "set 'sheet' to one of left, right" in shop.error(graph_of(path))
    assert "did you mean 'right'" in shop.error(graph_of(path, sheet="rigt"))
    assert play(shop, path, sheet="right")["y"][0] == 7


@pytest.mark.parametrize(
    "time",
    [
        lambda k: datetime.datetime(2024, 5, 31, 23, 59, 59) + datetime.timedelta(seconds=k),
        lambda k: datetime.time(14, 30, int(k), int(k % 1 * 1e6)),
        lambda k: datetime.timedelta(days=2, seconds=k),
    ],
)
def test_dates_times_and_durations_are_times(shop, time):
    rows = [["Time", "x"], *([time(k / 2), k] for k in range(3))]
    assert play(shop, write_xlsx(shop.folder / "a.xlsx", one=rows))["y"].tolist() == [0, 1, 2]


def test_a_formula_needs_its_saved_value(shop):
    path = write_xlsx(shop.folder / "a.xlsx", one=[["t", "x", "z"], [0, 0, 1], [1, "=1+1", 1]])
    cause = "a.xlsx:3: column 'x' holds a formula whose value was not saved"
    assert cause in shop.error(graph_of(path, gaps="skip"))
    assert play(shop, path, columns="z")["y"][0] == 1
    edited(path, b"</f><v />", b"</f><v>0</v>")  # as a program that cannot calculate leaves it
    assert cause in shop.error(graph_of(path))
    edited(path, b"</f><v>0</v>", b"</f><v>2</v>")
    assert play(shop, path, columns="x")["y"].tolist() == [0, 1, 2]


def test_a_formula_may_be_zero_among_calculated_ones(shop):
    path = write_xlsx(shop.folder / "a.xlsx", one=[["t", "x"], [0, "=A2*2"], [1, "=A3*2"]])
    edited(path, b"A2*2</f><v />", b"A2*2</f><v>0</v>")
    edited(path, b"A3*2</f><v />", b"A3*2</f><v>2</v>")
    result = play(shop, path)
    assert result["y"].tolist() == [0, 1, 2] and "value of 0 may be false: B2" in result.said
    edited(path, b'fullCalcOnLoad="1"', b"")
    assert not play(shop, path).said


def test_a_typeset_minus_sign_in_a_text_cell_is_a_minus(shop):
    path = write_xlsx(shop.folder / "a.xlsx", one=[["t", "x"], [0, "\u22121.5"], [1, "\u22122.5"]])
    assert play(shop, path)["y"].tolist() == [-1.5, -2, -2.5]


def test_a_damaged_or_oversized_workbook_is_refused(shop, monkeypatch):
    path = write_xlsx(shop.folder / "a.xlsx", one=RAMP)
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SHEET_BYTES", 1000)
        assert "unpacks to more than the limit" in shop.error(graph_of(path))
    edited(path, b"</row>", b"")
    with pytest.raises(tickwire.InputError, match="not a sound XLSX file"):
        play(shop, path)
