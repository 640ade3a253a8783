"""Telling what a file is, so that an error about the wrong file can name it and the cure."""

import re
from typing import NamedTuple


class Format(NamedTuple):
    """A file is of this format if its first bytes match `start`, or it has one of `suffixes`."""

    name: str
    cure: str
    start: bytes = b""
    suffixes: tuple[str, ...] = ()

    def refusal(self, wanted: str) -> str:
        return f"this is {self.name}, not {wanted}; {self.cure}"


def _xml(tag: bytes) -> bytes:
    """An XML file with this root element."""
    return rb"(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+<" + tag + rb"(?=[\s>/])"


_EXPORT_URDF = "export the robot as URDF or MJCF"
_A_ROBOT = "a graph lists it under 'robots', and `tickwire robot FILE` shows it"
_A_MOTION = "a graph such as track_mocap takes it as `--set motion=FILE`"
_A_TABLE = "the block 'playback' takes it as its 'file'"
_MESH = "it has no joints or masses, so give the URDF or MJCF file that refers to it"

# What a download gives in place of the file. No reader can use these.
LFS_POINTER = Format(
    "a Git LFS pointer",
    "install Git LFS, and run `git lfs pull` in its repository",
    rb"version https://git-lfs\.github\.com/spec/",
)
WEB_PAGE = Format(
    "a saved web page",
    "download the file itself, which on GitHub is behind the button 'Raw'",
    rb"(?i:(?>\s+|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE html|html)[\s>])",
)
URDF = Format("a URDF or xacro file", _A_ROBOT, _xml(b"robot"), (".urdf", ".xacro"))
MJCF = Format("an MJCF file", _A_ROBOT, _xml(b"mujoco"))
MAT = Format(
    "a MATLAB .mat file",
    "it can be a parameter file (--params), or a table for the block 'playback'",
    rb"MATLAB \d\.\d MAT-file",
    (".mat",),
)
TABLE = Format("a table", _A_TABLE, suffixes=(".csv", ".tsv", ".xlsx", ".npz"))
# The first that fits is taken, so SRDF, whose root is <robot> too, precedes URDF.
_FORMATS = (
    LFS_POINTER,
    WEB_PAGE,
    Format(
        "a Simulink model",
        "Tickwire cannot import it; docs/from-simulink.md shows how to write it as a graph",
        suffixes=(".slx", ".mdl"),
    ),
    MAT,
    Format(
        "a MATLAB script",
        "run it in MATLAB, `save` its variables as a .mat file, and give that to --params",
        suffixes=(".m", ".mlx"),
    ),
    Format(
        "a C3D file of markers",
        "fit a skeleton to them in your capture software, and export the motion as BVH, "
        "or export them as CSV for a table",
        rb"[\x01-\x09]\x50.{0,20}\0",
        (".c3d",),
    ),
    Format(
        "an FBX file",
        "export a motion from it as BVH, as Blender can",
        rb"Kaydara FBX|; FBX ",
        (".fbx",),
    ),
    Format("an Xsens MVN recording", "export it from MVN as MVNX or BVH", suffixes=(".mvn",)),
    Format("a Motive take", "export it from Motive as BVH or CSV", suffixes=(".tak",)),
    Format(
        "a USD scene",
        f"give the file that it was imported from, or {_EXPORT_URDF}",
        rb"#usda |PXR-USDC",
        (".usd", ".usda", ".usdc", ".usdz"),
    ),
    Format(
        "a STEP model from CAD",
        f"it has no joints, so {_EXPORT_URDF} from your CAD program",
        rb"\s*ISO-10303-21",
        (".step", ".stp"),
    ),
    Format(
        "a CAD file",
        f"{_EXPORT_URDF} from your CAD program",
        suffixes=(".sldasm", ".sldprt", ".f3d", ".iam", ".ipt", ".iges", ".igs", ".fcstd"),
    ),
    Format(
        "a mesh",
        _MESH,
        rb"solid\b[^\n]*\s+facet normal|glTF|ply\r?\nformat |" + _xml(b"COLLADA"),
        (".stl", ".obj", ".dae", ".ply", ".glb", ".gltf"),
    ),
    Format(
        "an SDF file, for Gazebo",
        f"give the URDF or xacro file that it was made from, or {_EXPORT_URDF}",
        _xml(b"sdf"),
        (".sdf", ".world"),
    ),
    Format(
        "an SRDF file, which holds MoveIt's groups and no bodies",
        "give the URDF or xacro file of the same robot",
        _xml(b"robot") + rb"(?!.*<inertial).*<(?:group|disable_collisions|virtual_joint)\s",
        (".srdf", ".srdf.xacro"),
    ),
    Format(
        "a ROS launch file",
        "give the URDF or xacro file that it loads",
        _xml(b"launch"),
        (".launch", ".launch.py"),
    ),
    Format("a ROS package's manifest", "look in its folder 'urdf'", _xml(b"package")),
    URDF,
    MJCF,
    Format("a BVH motion", _A_MOTION, rb"\s*HIERARCHY\s", (".bvh",)),
    Format("an MVNX motion", _A_MOTION, _xml(b"mvnx"), (".mvnx",)),
    Format(
        "an MCAP file",
        "`tickwire replay` and `tickwire view` open a log, and the block 'playback' plays a table",
        rb"\x89MCAP",
    ),
    Format("a ROS 1 bag", "convert it to a ROS 2 bag in MCAP", rb"#ROSBAG V"),
    TABLE,
    Format("code", "a graph lists a file of blocks under 'modules'", suffixes=(".py", ".pyx")),
    Format(
        "a word processor's document",
        "save it as plain text",
        rb"\{\\rtf|%PDF-",
        (".docx", ".odt"),
    ),
    Format("a zip archive", "unpack it, and give the file inside", rb"PK\x03\x04"),
    Format(
        "a compressed archive",
        "unpack it, and give the file inside",
        rb"\x1f\x8b\x08|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar",
    ),
)
_LOOKED_AT = 1 << 16
_ZIP = b"PK\x03\x04"


def starts_as(known: Format, data: bytes) -> bool:
    head = data[:_LOOKED_AT].removeprefix(b"\xef\xbb\xbf")
    return bool(known.start and re.match(known.start, head, re.DOTALL))


def identify(name: str, data: bytes) -> Format | None:
    """A guess, for a file that was refused. Content counts first, but many formats are zips."""
    by_content = next((one for one in _FORMATS if starts_as(one, data)), None)
    by_name = next((one for one in _FORMATS if name.lower().endswith(one.suffixes)), None)
    return by_name or by_content if data.startswith(_ZIP) else by_content or by_name
