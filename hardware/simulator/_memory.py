"""Addresses in MuJoCo's memory. The tick uses no header, so it suits any release of MuJoCo."""

from __future__ import annotations

import ctypes
import functools
from pathlib import Path
from typing import Any, NamedTuple

import mujoco
import numpy as np

_MARK = 0x1F2E3D4C
_WORDS_SEARCHED = 256  # from mjData's warnings, which its sizes follow closely


class ContactList(NamedTuple):
    """The addresses of the number of contacts and of the first contact's fields."""

    length: int
    stride: int
    distance: int
    position: int
    frame: int
    geoms: int
    constraint: int


def address(array: Any, index: Any = 0) -> int:
    return int(array.ctypes.data + array.itemsize * int(index))


@functools.cache
def function_address(name: str) -> int:
    """MuJoCo's library is already loaded by its Python package, so nothing needs linking."""
    library = ctypes.CDLL(str(next(Path(mujoco.__file__).parent.glob("libmujoco*"))))
    return ctypes.cast(library[name], ctypes.c_void_p).value or 0


def contact_list(data: Any) -> ContactList:
    """Python gets the count by value, so its address is found by marking it."""
    start = address(data.warning.number)
    words = np.ctypeslib.as_array((ctypes.c_int * _WORDS_SEARCHED).from_address(start))
    count, data.ncon = data.ncon, _MARK
    (place,) = np.flatnonzero(words == _MARK)
    data.ncon = 2
    contact = data.contact
    fields = contact.dist, contact.pos, contact.frame, contact.geom, contact.efc_address
    found = ContactList(address(words, place), contact.pos.strides[0], *map(address, fields))
    data.ncon = count
    return found
