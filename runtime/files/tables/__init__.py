"""Tables of numbers from users. docs/tables.md says what is read.

`formats` opens a file as tables of named columns. `tracks` chooses columns, and gives each its
times. `extract` keeps what was chosen for the log.
"""

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.formats import read_contents
from tickwire.runtime.files.tables.reading import Reading
from tickwire.runtime.files.tables.table_file import TableFile


def read_table(source: Source, at: Location | None, decimal: str | None = None) -> TableFile:
    """The one table of a file."""
    table, *others = read_contents(source, at, Reading(decimal=decimal)).tables
    if others:
        raise InputError("this holds several tables, with rows of their own", Location(source))
    return table
