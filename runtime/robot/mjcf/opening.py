"""An MJCF file as a spec that MuJoCo can compile."""

import re
import warnings
from typing import Any, NamedTuple

import mujoco

from tickwire.runtime.errors import InputError, Location
from tickwire.runtime.files.sources import Source
from tickwire.runtime.robot.mjcf.assets import drop_missing_assets, pin_assets
from tickwire.runtime.robot.mjcf.compiled import body_name, joint_name
from tickwire.runtime.robot.mjcf.files import ModelFiles


class Opened(NamedTuple):
    spec: Any
    model: Any
    notices: list[str]
    lacks_files: bool


def mujoco_error(error: Exception, at: Location, *, keep_line: bool = False) -> InputError:
    """MuJoCo's complaint about the file `at`, moved to the line that it names."""
    text = " ".join(str(error).split())
    line = re.search(r"[Ll]ine(?: number=| )(\d+)", text)
    at = at if keep_line else at._replace(line=int(line[1]) if line else 1)
    return InputError(f"MuJoCo cannot load this: {text}", at)


def keep_mujoco_from_logging() -> None:
    """Without a handler, MuJoCo writes its warnings to a file in the working directory."""
    if mujoco.get_mju_user_warning() is None:
        mujoco.set_mju_user_warning(lambda _: None)


def open_mjcf(source: Source, at: Location) -> tuple[Any, list[str]]:
    """A fresh `MjSpec` that compiles, and notices of the assets that it goes without.

    Its bodies and joints all have names, which are those of the controller's model. The paths of
    its assets are absolute.
    """
    spec, model, notices, _ = compile_mjcf(source, at, keep_assets=True)
    for body in spec.bodies:
        body.name = body.name or body_name(model, body.id)
    for joint in spec.joints:
        joint.name = joint.name or joint_name(model, joint.id)
    return spec, notices


def compile_mjcf(source: Source, at: Location, *, keep_assets: bool = False) -> Opened:
    files = ModelFiles(source, at)
    keep_mujoco_from_logging()
    try:
        spec = mujoco.MjSpec.from_string(files.main, include=files.others)
        if source.path:
            spec.modelfiledir = str(source.path.parent.absolute())
        absent = pin_assets(spec, files.assets, keep=keep_assets)
        notices = drop_missing_assets(spec, absent, Location(source, 1))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            model = spec.compile()
    except (ValueError, mujoco.FatalError) as error:
        complaint = ValueError(files.with_real_names(str(error)))
        raise mujoco_error(complaint, files.locate(str(error)), keep_line=True) from None
    said = dict.fromkeys(" ".join(str(warning.message).split()) for warning in caught)
    remarks = [f"{Location(source, 1)}: MuJoCo warns: {text}" for text in said]
    return Opened(spec, model, notices + remarks, lacks_files=bool(notices))
