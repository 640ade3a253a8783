"""The arrays of numbers in an NPZ file, as columns."""

from __future__ import annotations

import io
import math
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.table_file import ArrayTable, too_large
from tickwire.runtime.signal_type import SignalType


class NpzFile(ArrayTable):
    def __init__(self, source: Source, at: Location | None) -> None:
        self.source = source
        self.left_out: dict[str, str] = {}
        self._labels: dict[str, tuple[str, ...]] = {}
        try:
            arrays = dict(self._arrays(source.read(at)))
        except (ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise InputError(
                f"this is not an NPZ file of numbers: {error}", Location(source)
            ) from None
        if not arrays:
            raise InputError("this holds no array of numbers", Location(source))
        length = len(arrays["t"]) if "t" in arrays else max(map(len, arrays.values()))
        columns = {
            element: values
            for name, array in arrays.items()
            if len(array) == length
            for element, values in zip(
                SignalType(array.shape[1:], labels=self._labels.get(name, ())).element_names(name),
                array.reshape(length, -1).T,
                strict=True,
            )
        }
        super().__init__(source, columns)
        for name, array in arrays.items():
            if len(array) != length:
                self.left_out[name] = f"has {len(array)} rows, where the table has {length}"

    def _arrays(self, data: bytes) -> Iterator[tuple[str, NDArray[Any]]]:
        """Headers are read first, since NumPy would allocate whatever size one claims."""
        total = 0
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name in (name for name in archive.namelist() if name.endswith(".npy")):
                with archive.open(name) as file:
                    is_old = np.lib.format.read_magic(file) == (1, 0)
                    read = np.lib.format.read_array_header_1_0
                    shape, _, kind = (read if is_old else np.lib.format.read_array_header_2_0)(file)
                    if kind.kind not in "biuf" or not 1 <= len(shape) <= 3 or not math.prod(shape):
                        self.left_out[name.removesuffix(".npy")] = "is no array of numbers"
                        continue
                    total += math.prod(shape)
                    if total > limits.TABLE_NUMBERS or math.prod(shape[1:]) > limits.TABLE_COLUMNS:
                        raise too_large(self.source)
                    file.seek(0)
                    labels = archive.getinfo(name).comment.decode(errors="replace").splitlines()
                    if (len(labels),) == shape[1:]:
                        self._labels[name.removesuffix(".npy")] = tuple(labels)
                    yield name.removesuffix(".npy"), np.lib.format.read_array(file)
