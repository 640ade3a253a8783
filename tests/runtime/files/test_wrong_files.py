"""A file that is not what it should be is named for what it is, with the cure."""

import gzip
import io
import struct
import sys
import sysconfig
import zipfile

import pytest
import scipy.io
import trimesh

import tickwire
from support.robots import link, urdf
from tickwire.blocks.mocap.motion import read_clip
from tickwire.runtime.files.sources import Source

GRAPH = """\
tickwire: 1
rate: 100
params: {level: 2, shape: sine}
blocks:
  wave:
    type: $shape
    amplitude: $level
  out: {type: gain, gain: -3, in: {x: "wave.y"}}
"""


def zipped(name):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(name, "<a/>")
    return data.getvalue()


def matlab():
    scipy.io.savemat(data := io.BytesIO(), {"level": 2.0})
    return data.getvalue()


SRDF = b'<?xml version="1.0"?>\n<!-- note: x -->\n<robot name="r"><group name="arm"/></robot>'
LFS = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"
PAGE = b'\n\n<!DOCTYPE html>\n<html lang="en"><style>a {color: red}</style></html>'
BOX = trimesh.creation.box()
# Those that can be told by content are also tried under a name that says nothing.
BY_CONTENT = {
    "a.c3d": (struct.pack("<BB5H", 2, 0x50, 40, 0, 1, 100, 10).ljust(512, b"\0"), "C3D.*as BVH"),
    "a.srdf": (SRDF, "SRDF.*give the URDF"),
    "a.sdf": (b'<sdf version="1.9"><model name="m"/></sdf>', "SDF.*give the URDF"),
    "a.usda": (b'#usda 1.0\ndef Xform "robot" {}\n', "USD.*as URDF"),
    "a.usd": (b"PXR-USDC\0\x08\0\0", "USD.*as URDF"),
    "a.step": (b"ISO-10303-21;\nHEADER;\nENDSEC;\n", "STEP.*as URDF"),
    "text.stl": (BOX.export(file_type="stl_ascii").encode(), "a mesh.*give the URDF"),
    "a.dae": (BOX.export(file_type="dae"), "a mesh"),
    "a.fbx": (b"Kaydara FBX Binary  \0\x1a\0", "FBX.*as BVH"),
    "a.launch": (b'<launch><param name="x" command="$(find xacro)"/></launch>', "launch file"),
    "a.zip": (zipped("arm.urdf"), "zip archive.*unpack"),
    "a.gz": (gzip.compress(b"a"), "compressed archive.*unpack"),
    "lfs.urdf": (LFS, "Git LFS pointer.*git lfs pull"),
    "page.urdf": (PAGE, "saved web page.*'Raw'"),
}
FILES = BY_CONTENT | {
    "a.slx": (zipped("simulink/blockdiagram.xml"), "Simulink.*from-simulink.md"),
    "a.usdz": (zipped("a.usdc"), "USD"),
    "a.STL": (BOX.export(file_type="stl"), "a mesh"),
    "a.obj": (BOX.export(file_type="obj").encode(), "a mesh"),
    "a.m": (b"level = 2;\n", "MATLAB script.*save"),
}
ROLES = {
    "robot": lambda _, path: tickwire.describe_robot(path),
    "graph": lambda _, path: tickwire.load(path),
    "motion": lambda graph, path: read_clip(Source.on_disk(path), None, None),
    "parameters": lambda graph, path: tickwire.load(graph, param_files=[path]),
}


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("name", FILES)
def test_a_file_of_another_program(shop, name, role):
    data, message = FILES[name]
    for path in [shop.folder / one for one in (name, *["download"] * (name in BY_CONTENT))]:
        path.write_bytes(data)
        with pytest.raises(tickwire.InputError, match=f"{path.name}:1: this is .*{message}"):
            ROLES[role](shop.write("g.yaml", GRAPH), path)


@pytest.mark.parametrize("role", ["robot", "graph", "motion"])
def test_a_matlab_file_is_told_where_it_belongs(shop, role):
    (path := shop.folder / "a.mat").write_bytes(matlab())
    with pytest.raises(tickwire.InputError, match=r"MATLAB \.mat file, not .*--params"):
        ROLES[role](None, path)


def test_a_robot_is_no_graph_and_a_broken_robot_keeps_its_own_error(shop):
    with pytest.raises(tickwire.InputError, match=r"URDF or xacro file, not .*under 'robots'"):
        tickwire.load(shop.write("r.urdf", "<!-- note: x -->" + urdf(link("a"))))
    with pytest.raises(tickwire.InputError, match=r"r\.urdf:4: duplicate link"):
        tickwire.describe_robot(shop.write("r.urdf", urdf(link("a"), link("a"))))
    with pytest.raises(tickwire.InputError, match=r"r\.urdf:1: this file is empty"):
        tickwire.describe_robot(shop.write("r.urdf", ""))
    assert tickwire.describe_robot(shop.write("r.sdf", urdf(link("a"))))["mass"] == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    type", "\ttype", ":6: .*has a tab, so indent with spaces"),
        ("    amplitude", "  \tamplitude", ":7: .*has a tab"),
        ("    amplitude", "\t\tamplitude", ":7: .*has a tab"),
        ("    type", "\xa0\xa0\xa0\xa0type", r":6: .*no-break space \(U\+00A0\).*plain space"),
        ("    amplitude", "  \xa0\xa0amplitude", ":7: .*no-break space"),
        ("  out", "\u3000out", ":8: .*typographic space"),
        ("rate: 100", "rate:\xa0100", ":[23]: .*no-break space"),
        ("type: $", "type:\xa0$", ":[67]: .*no-break space"),
        ("amplitude: ", "amplitude:\xa0", "no-break space"),
        ("gain: -3", "gain:\xa0-3", ":8: .*no-break space"),
        ("level: 2, ", "level: 2,\xa0", ":3: .*no-break space"),
        ('"wave.y"', "\u201cwave.y\u201d", ":8: .*smart quote.*straight quotes"),
        ("sine", "\u2018sine\u2019", ":3: .*smart quote"),
        ("-3", "\u22123", ":8: .*typographic dash"),
        ("rate:", "rate\uff1a", "full-width"),
        ("rate:", "ra\u200bte:", ":2: .*invisible character"),
        (GRAPH, f"```yaml\n{GRAPH}```\n", ":1: '```yaml' is a Markdown fence.*between the two"),
        (GRAPH, f"Here it is:\n\n~~~\n{GRAPH}~~~\n", ":3: '~~~' is a Markdown fence"),
        (GRAPH, f"{GRAPH}```", ":9: '```' is a Markdown fence"),
    ],
    ids=ascii,
)
def test_yaml_pasted_from_a_page(shop, old, new, message):
    (path := shop.folder / "g.yaml").write_text(GRAPH.replace(old, new), "utf-8")
    with pytest.raises(tickwire.InputError, match=message):
        tickwire.load(path)


def test_such_characters_are_legal_in_notes_and_named_in_a_flag(shop):
    note = "doc: |\n  \xa0Note\xa0: \u201cfast\u201d \u2014\n  ```\n  \tx\n  ```\n# \u201cx\u201d\n"
    path = shop.write("g.yaml", GRAPH + note)
    assert shop.cli("check", path).status == 0
    assert "smart quote" in shop.cli("check", path, "--set", "shape=\u201csine\u201d").err


@pytest.mark.parametrize("text", ["", " \n\n", "\ufeff"])
def test_an_empty_parameter_file_is_refused(shop, text):
    (path := shop.folder / "p.yaml").write_text(text, "utf-8")
    status, _, err = shop.cli("check", shop.write("g.yaml", GRAPH), "--params", path)
    assert status == 2
    assert "p.yaml:1: this parameter file is empty; save it again, or write {}" in err


@pytest.mark.parametrize("text", ["{}", "# level: 3\n"])
def test_a_parameter_file_may_say_that_it_sets_nothing(shop, text):
    graph = tickwire.load(shop.write("g.yaml", GRAPH), param_files=[shop.write("p.yaml", text)])
    assert graph.structure.params["level"].value == 2


def test_a_shipped_graph_without_its_package_gives_the_command(shop, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(shop.folder))
    monkeypatch.setattr(sysconfig, "get_path", lambda _: str(shop.folder))
    status, _, err = shop.cli("check", "g1_step")
    assert status == 2
    assert err.endswith("is not installed; run: pip install example-robot-data\n")
    assert err.count("\n") == 1


def test_a_missing_file_of_a_package_that_is_there(shop):
    with pytest.raises(tickwire.InputError, match="has no 'ur_descripton'; did you mean 'ur_desc"):
        tickwire.describe_robot("package://example-robot-data/robots/ur_descripton/ur5.urdf")
