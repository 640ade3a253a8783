"""Telling a table's format by its first bytes, and opening it."""

from __future__ import annotations

import os
import zipfile
from contextlib import suppress
from dataclasses import replace

from tickwire.runtime.errors import InputError, Location, listing
from tickwire.runtime.files.formats import MAT, TABLE
from tickwire.runtime.files.sources import NotingStore, Source
from tickwire.runtime.files.tables.bag_file import TO_MCAP, read_bag
from tickwire.runtime.files.tables.csv_file import CsvFile, read_csv
from tickwire.runtime.files.tables.mat_tables import read_mat
from tickwire.runtime.files.tables.npz_file import NpzFile
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import Contents
from tickwire.runtime.files.tables.xlsx_file import read_xlsx

LOGGED_WHOLE = ("CSV", "NPZ")
_ZIP = b"PK\x03\x04"
_REFUSED = {
    b"#ROSBAG": f"this is a ROS 1 bag; {TO_MCAP}, or print a topic with `rostopic echo -p`",
    b"SQLite format": f"this is an SQLite database, as a .db3 bag is; {TO_MCAP}",
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Excel file; save it as .xlsx or CSV",
    b"\x89HDF": "this is an HDF5 file that MATLAB did not save; write it as CSV or NPZ",
    b"PAR1": "this is a Parquet file; write it as CSV or NPZ",
    b"\x93NUMPY": "this is one array with no name; write it with numpy.savez",
}


def format_of(source: Source, at: Location | None) -> str:
    """Looks at a file on disk without keeping it for the log."""
    path = source.path
    if path is None or source.key in source.store or not os.path.exists(path):
        return "NPZ" if source.read(at).startswith(_ZIP) else "CSV"
    if path.is_dir():
        return "bag"
    head = b""
    with suppress(OSError):  # reading it as CSV then gives the error
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(128)
    for mark, cause in _REFUSED.items():
        if head.startswith(mark):
            raise InputError(cause, Location(source))
    if head.startswith(b"\x89MCAP"):
        return "bag"
    is_binary_mat = head[126:] in (b"IM", b"MI") and b"\0" in head
    # Version 4 has no mark, and `save -ascii` writes text under the same suffix.
    is_named_mat = path.suffix.lower() == ".mat" and (b"\0\0" in head or b"Octave" in head)
    if is_binary_mat or is_named_mat:
        return "MAT"
    if not head.startswith(_ZIP):
        return "CSV"
    with suppress(Exception), zipfile.ZipFile(path) as archive:  # NPZ's reader names the damage
        if "xl/workbook.xml" in archive.namelist():
            return "XLSX"
    if path.suffix.lower() in (".xlsx", ".xlsb", ".ods", ".numbers"):
        cause = "this is not a sound XLSX file; save it again as .xlsx or CSV"
        raise InputError(cause, Location(source))
    return "NPZ"


def is_log(source: Source) -> bool:
    """A log and a bag are both MCAP files. The reader of logs explains a damaged one."""
    from mcap.reader import SeekingReader

    if source.path is None or source.path.suffix.lower() != ".mcap" or source.path.is_dir():
        return False
    with suppress(Exception), source.path.open("rb") as file:
        return SeekingReader(file).get_header().profile == "tickwire"
    return True


def unlogged(source: Source) -> Source:
    """The same file, whose bytes no log will keep. A viewer still watches it."""
    if isinstance(source.store, NotingStore) and source.path:
        source.store.paths.add(source.path)
    return replace(source, store={})


def read_contents(
    source: Source, at: Location | None, reading: Reading, most_messages: int | None = None
) -> Contents:
    kind = format_of(source, at)
    if reading.sheet and kind != "XLSX":
        raise InputError(f"'sheet' is for an XLSX file, but '{source.name}' is not one", at)
    if kind == "CSV" and reading.as_release_1:
        contents = Contents([CsvFile(source, at, reading.decimal)])
    elif kind == "CSV":
        with source.taken_for("a table", TABLE, MAT):
            contents = read_csv(source, at, reading.decimal)
    elif kind == "NPZ":
        table = NpzFile(source, at)
        contents = Contents([table], table.left_out)
    elif kind == "XLSX":
        contents = read_xlsx(unlogged(source), at, reading.sheet, reading.decimal)
    elif kind == "MAT":
        contents = read_mat(unlogged(source), at)
    else:
        wanted = [*reading.columns, *filter(None, [reading.time])] if reading.columns else []
        contents = read_bag(unlogged(source), wanted, most_messages)
    if not contents.tables:
        causes = listing((f"'{name}' {cause}" for name, cause in contents.left_out.items()), 3)
        raise InputError(
            f"this holds no table of numbers{causes and ': '}{causes}", Location(source)
        )
    return contents
