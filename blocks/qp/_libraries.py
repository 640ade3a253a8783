"""The C functions that the solvers' Python wheels export."""

import ctypes
import functools
import importlib.metadata
import importlib.util
import os
import sysconfig

from tickwire.runtime.errors import InputError

# We rely on the layout of their structures, so only these exact versions will do.
VERSIONS = {"daqp": "0.11.0", "osqp": "1.1.3"}


def address(package: str, function: str) -> int:
    return ctypes.cast(_library(package)[function], ctypes.c_void_p).value or 0


@functools.cache
def _library(package: str) -> ctypes.CDLL:
    needed, found = VERSIONS[package], importlib.metadata.version(package)
    if found != needed:
        raise InputError(
            f"tickwire was built for {package} {needed}, but {found} is installed; "
            f"run: pip install {package}=={needed}"
        )
    spec = importlib.util.find_spec(package)
    assert spec and spec.origin
    if package == "daqp":
        return ctypes.CDLL(spec.origin)
    extension = "ext_builtin" + sysconfig.get_config_var("EXT_SUFFIX")
    return ctypes.CDLL(os.path.join(os.path.dirname(spec.origin), extension))
