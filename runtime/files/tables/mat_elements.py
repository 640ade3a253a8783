"""The limits on a MAT file of versions 5 to 7, checked before SciPy reads it.

SciPy allocates whatever size an array claims, and can crash on an element of the wrong type. A file
is 128 bytes of header and then elements, each a type, a length and its bytes. An array is an
element that holds others: flags, dimensions, a name, and then numbers or more arrays.
"""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterator

from tickwire.runtime import limits
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.table_file import too_large, too_large_unpacked

_ARRAY, _COMPRESSED = 14, 15
_PLAIN_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18)
_CELL, _STRUCT, _OBJECT, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 5, 16, 17
# By an array's class, how many plain elements it starts with. The others have 4, and no arrays.
_LEADS = {_CELL: 3, _STRUCT: 5, _OBJECT: 6, _SPARSE: 6, _FUNCTION: 3, _OPAQUE: 4}
_COMPLEX_FLAG = 0x800


def check_elements(source: Source, data: bytes) -> None:
    """Raises ValueError for a damaged file."""
    order, room = "<" if data[126:128] == b"IM" else ">", limits.UNPACKED_BYTES
    numbers = 0
    for kind, body in _elements(memoryview(data)[128:], order):
        if kind == _COMPRESSED:
            unpacker = zlib.decompressobj()
            unpacked = unpacker.decompress(body, room + 1)
            if (room := room - len(unpacked)) < 0:
                raise too_large_unpacked(source, limits.UNPACKED_BYTES)
            kind, body = next(_elements(memoryview(unpacked), order), (0, body))
        if kind != _ARRAY:
            raise ValueError("it holds something other than a variable")
        numbers += _checked_size(source, body, order, 0)
        _require_room(source, numbers)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    place = 0
    while place + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, place)
        if kind >> 16:  # up to four bytes share the eight with their type and length
            yield kind & 0xFFFF, data[place + 4 : place + 4 + min(kind >> 16, 4)]
            place += 8
            continue
        if place + 8 + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[place + 8 : place + 8 + size]
        place += 8 + size + (-size % 8 if kind != _COMPRESSED else 0)


def _require_room(source: Source, numbers: int) -> None:
    if numbers > limits.TABLE_NUMBERS:
        raise too_large(source, "; save only the variables that you need")


def _checked_size(source: Source, body: memoryview, order: str, depth: int) -> int:
    """How many entries SciPy would allocate for an array, and for those within it."""
    if not body:
        return 0
    parts = list(zip(range(limits.MAT_VALUES), _elements(body, order), strict=False))
    if depth > limits.NESTING or len(parts) == limits.MAT_VALUES:
        raise too_large(source, f", or has over {limits.MAT_VALUES:,} fields and cells")
    kinds, bodies = zip(*(part for _, part in parts), strict=True)
    flags, _ = struct.unpack(f"{order}II", bodies[0])
    category = flags & 0xFF
    holds_arrays = category in _LEADS and category != _SPARSE
    lead = _LEADS.get(category, 4) + bool(flags & _COMPLEX_FLAG and not holds_arrays)
    size = 1
    if category != _OPAQUE:
        size = math.prod(struct.unpack(f"{order}{len(bodies[1]) // 4}I", bodies[1]))
    is_loaded = category != _SPARSE and (depth or len(bodies[2]) or category == _OPAQUE)
    _require_room(source, size if is_loaded else 0)
    # SciPy reads on without heeding an inner array's length, so that must be exact.
    if (category != _OPAQUE and len(bodies[1]) < 8) or (depth and len(body) % 8):
        raise ValueError("an array has a wrong size")
    arrays = size if category == _CELL else int(holds_arrays)
    if category in (_STRUCT, _OBJECT) and len(kinds) >= lead:
        (name_length,) = struct.unpack(f"{order}I", bodies[lead - 2])
        arrays = size * (len(bodies[lead - 1]) // name_length)
    is_sound = len(kinds) == lead + arrays and all(kind in _PLAIN_TYPES for kind in kinds[:lead])
    if not is_sound or any(kind != _ARRAY for kind in kinds[lead:]):
        raise ValueError("an array lacks some of its parts")
    inner = sum(_checked_size(source, one, order, depth + 1) for one in bodies[lead:])
    return inner + (size if is_loaded else 0)
