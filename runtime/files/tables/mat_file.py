"""The variables of a MATLAB file. SciPy reads versions 4 to 7, and h5py reads version 7.3."""

from __future__ import annotations

import io
import math
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tickwire.runtime import limits
from tickwire.runtime.errors import InputError, LimitError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.files.tables.mat_elements import check_elements
from tickwire.runtime.files.tables.table_file import reading_with_library, too_large


class Unreadable(NamedTuple):
    """`cause` goes after the value's name, and gives the cure."""

    cause: str


# A struct is a mapping. A cell array or an array of structs is a list.
Value = NDArray[Any] | str | Unreadable | list["Value"] | dict[str, "Value"]

_CURES = {
    "timeseries": "save its Time and Data as arrays, or set a To File block's format to Array",
    "table": "save table2struct(T, 'ToScalar', true), or use writetable",
    "timetable": "use writetimetable to write a CSV file",
    "datetime": "save posixtime(x)",
    "duration": "save seconds(x)",
    "string": "save char(x)",
    "Simulink.Parameter": "save its Value",
}
_COMPLEX = Unreadable("is complex; save real(x) and imag(x)")
_SPARSE = Unreadable("is a sparse matrix; save full(x)")
_NUMERIC = ("double", "single", "logical", "int", "uint")


def read_variables(source: Source, at: Location | None) -> dict[str, Value]:
    data = source.read(at)
    with reading_with_library(source, "MAT file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if data.startswith((b"# Created by Octave", b"\x1f\x8b", b"Octave-1")):
            cause = "this is in Octave's own format; save it with save('-v7', ...)"
            raise InputError(cause, Location(source))
        reader = _Hdf5Reader if data[512:516] == b"\x89HDF" else _ScipyReader
        return reader(source).variables(data)


def _object(kind: str) -> Unreadable:
    cure = _CURES.get(kind, "save its numbers as arrays or structs")
    if kind.startswith("Simulink.Simulation"):
        cure = "log in the format Structure With Time, and save that variable"
    return Unreadable(f"is a MATLAB object ({kind}), which only MATLAB can read; {cure}")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self._values, self._numbers = source, 0, 0

    def count(self, depth: int, numbers: int = 0) -> None:
        self._values, self._numbers = self._values + 1, self._numbers + numbers
        if self._numbers > limits.TABLE_NUMBERS:
            raise too_large(self.source, "; save only the variables that you need")
        if self._values > limits.MAT_VALUES or depth > limits.NESTING:
            most = f"{limits.MAT_VALUES:,} fields and cells, or {limits.NESTING} levels"
            raise LimitError(f"this is over the limit of {most}", Location(self.source))


class _ScipyReader(_Reader):
    def variables(self, data: bytes) -> dict[str, Value]:
        from scipy.io import matlab

        whole: Any = io.BytesIO(data)
        if matlab.matfile_version(whole)[0] == 0:
            found = matlab.loadmat(whole)
            return {name: self._value(one, 0) for name, one in found.items()}
        check_elements(self.source, data)
        variables: dict[str, Value] = {}
        # One at a time, because SciPy gives every object the same name.
        for name, file in matlab.varmats_from_mat(whole):
            if name:
                value = self._load(file)[name]
                if isinstance(value, matlab.MatlabOpaque):
                    name = value[0][0].decode()
                variables[name] = self._value(value, 0)
        return variables

    @staticmethod
    def _load(file: Any) -> Any:
        """Only `mat_dtype` tells a logical from a number, but it drops imaginary parts."""
        from scipy.io import loadmat

        try:
            with warnings.catch_warnings(action="error", category=np.exceptions.ComplexWarning):
                return loadmat(file, mat_dtype=True)
        except np.exceptions.ComplexWarning:
            return loadmat(file)

    def _value(self, value: Any, depth: int) -> Value:
        from scipy.io import matlab

        self.count(depth, value.size if isinstance(value, np.ndarray) else 0)
        if isinstance(value, matlab.MatlabOpaque):
            return _object(value[0][2].decode())
        if isinstance(value, matlab.MatlabFunction | matlab.MatlabObject):
            return _object(getattr(value, "classname", "function_handle"))
        if value is None:
            return {}
        if isinstance(value, str):
            raise ValueError(value)  # SciPy's account of a variable that it could not read
        if not isinstance(value, np.ndarray):
            return _SPARSE
        if value.dtype.kind == "U":
            return _one_or_all([str(line) for line in value.ravel()] or [""])
        if value.dtype.names:
            return _one_or_all(
                [
                    {name: self._value(one[name], depth + 1) for name in value.dtype.names}
                    for one in value.ravel("F")
                ]
            )
        if value.dtype.kind == "O":
            return [self._value(one, depth + 1) for one in value.ravel("F")]
        return _COMPLEX if value.dtype.kind == "c" else value


class _Hdf5Reader(_Reader):
    """MATLAB's class is an attribute, axes are reversed, and cells are references."""

    def variables(self, data: bytes) -> dict[str, Value]:
        try:
            import h5py
        except ImportError:
            cause = "a MAT file of version 7.3 needs Tickwire's extra 'mat': pip install h5py"
            raise InputError(f"{cause}; or save it with -v7", Location(self.source)) from None
        with h5py.File(io.BytesIO(data)) as self._file:
            names = [name for name in self._file if not name.startswith("#")]
            return {name: self._value(self._member(self._file, name), 0) for name in names}

    def _member(self, group: Any, name: str) -> Any:
        import h5py

        if not isinstance(group.get(name, getlink=True), h5py.HardLink):
            raise ValueError(f"'{name}' is a link, which MATLAB does not write")
        return group[name]

    def _array(self, node: Any, depth: int) -> NDArray[Any]:
        if node.external or node.is_virtual:
            raise ValueError(f"'{node.name}' is stored in another file")
        largest = max(node.size, math.prod(node.chunks or ()))
        self.count(depth, largest * max(node.dtype.itemsize // 16, 1))
        return np.asarray(node[()]).T

    def _value(self, node: Any, depth: int) -> Value:
        self.count(depth)
        kind = node.attrs.get("MATLAB_class", b"")
        kind = kind.decode() if isinstance(kind, bytes) else str(kind)
        if "MATLAB_sparse" in node.attrs:
            return _SPARSE
        if node.attrs.get("MATLAB_empty"):
            return {"char": "", "cell": [], "struct": {}}.get(kind, np.zeros((0, 0)))  # type: ignore[return-value]
        if kind == "struct":
            return self._struct(node, depth)
        if "MATLAB_object_decode" in node.attrs or not kind.startswith((*_NUMERIC, "cell", "char")):
            return _object(kind)
        values = self._array(node, depth)
        if kind == "cell":
            return [self._value(self._file[one], depth + 1) for one in values.ravel("F")]
        if kind == "char":
            lines = values.reshape(len(values), -1).astype("<u2")
            return _one_or_all([line.tobytes().decode("utf-16-le", "replace") for line in lines])
        if values.dtype.kind not in "biuf":
            return _COMPLEX
        return values.astype(bool) if kind == "logical" else values

    def _struct(self, group: Any, depth: int) -> Value:
        listed = group.attrs.get("MATLAB_fields", ())
        if not isinstance(listed, tuple | np.ndarray):  # a long list is stored by reference
            listed = self._array(self._file[listed], depth).ravel()
        order = [b"".join(name).decode() for name in listed]
        fields = {name: self._member(group, name) for name in order or group}
        if not fields or any("MATLAB_class" in one.attrs for one in fields.values()):
            return {name: self._value(one, depth + 1) for name, one in fields.items()}
        # In an array of structs, each field holds a reference for each element.
        elements = zip(
            *(self._array(one, depth).ravel("F") for one in fields.values()), strict=True
        )
        return _one_or_all(
            [
                {
                    name: self._value(self._file[reference], depth + 1)
                    for name, reference in zip(fields, element, strict=True)
                }
                for element in elements
            ]
        )


def _one_or_all(values: list[Value]) -> Value:
    return values[0] if len(values) == 1 else values
