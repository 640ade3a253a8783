"""Tables of numbers from users."""

from tickwire.runtime.errors import Location
from tickwire.runtime.sources import Source
from tickwire.runtime.tables.csv_file import CsvFile
from tickwire.runtime.tables.npz_file import NpzFile
from tickwire.runtime.tables.table_file import TableFile


def read_table(source: Source, at: Location | None, decimal: str | None = None) -> TableFile:
    if source.read(at).startswith(b"PK\x03\x04"):
        return NpzFile(source, at)
    return CsvFile(source, at, decimal)
