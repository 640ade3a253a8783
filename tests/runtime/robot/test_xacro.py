"""Robots from xacro files: expansion, arguments, errors, limits, and what a log keeps."""

import json
import os
import shutil
import subprocess
import sys
from xml.dom import minidom

import numpy as np
import pytest
import trimesh
import yaml
from numpy.testing import assert_allclose

import tickwire
from support.editing import edit, record
from support.paths import FIXTURES
from support.robots import Reference, joint, link, urdf
from tickwire.runtime import limits
from tickwire.runtime.files.sources import find_graph
from tickwire.runtime.graph.editor import Editor
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.language.recipe import Recipe
from tickwire.runtime.log.reader import Log
from tickwire.runtime.replay.recording import Recording
from tickwire.runtime.robot.xacro_expander import Expander
from tickwire.tools.calibration.model import Model
from tickwire.tools.calibration.setup_file import read_setup
from tickwire.tools.calibration.urdf_writer import corrected_urdf
from tickwire.tools.viewer.file_feed import FileFeed
from tickwire.tools.viewer.scene.shapes import surfaces

MESH = '<collision><geometry><mesh filename="{}"/></geometry></collision>'
CHAIN = f"""\
<xacro:property name="sizes" value="${{xacro.load_yaml(sizes_file)}}"/>
<xacro:macro name="chain" params="n parent *extra">
  {link("link${n}", "${mass / n}", "${sizes.length / 2} 0 0", '<xacro:insert_block name="extra"/>')}
  {joint("joint${n}", "${parent}", "link${n}", xyz="${sizes.length} 0 ${sin(sizes.tilt)}")}
  <xacro:if value="${{n &lt; $(arg links)}}">
    <xacro:chain n="${{n + 1}}" parent="link${{n}}"><xacro:insert_block name="extra"/></xacro:chain>
  </xacro:if>
</xacro:macro>"""
ARM = """\
<xacro:arg name="links" default="2"/><xacro:arg name="mass" default="2"/>
<xacro:arg name="sizes" default="{package}/config/sizes.yaml"/>
<xacro:property name="mass" value="$(arg mass)"/>
<xacro:property name="sizes_file" value="$(arg sizes)"/>
<xacro:include filename="{package}/urdf/parts/*.xacro"/>
<xacro:include filename="absent.xacro" optional="true"/>
<link name="base"/>
<xacro:chain n="1" parent="base">{mesh}</xacro:chain>
<gazebo><plugin>$${{left_alone}}</plugin></gazebo>"""
GRAPH = """
    duration: 0.05
    params: {mass: 2, links: 2, gain: 1}
    robots:
      arm: {urdf: ws/src/Vendor_Arm/urdf/arm.xacro, xacro_args: {mass: $mass, links: $links}}
    blocks:
      weight: {type: bias_forces, robot: arm, in: {q: 0, qd: 0}}
      out: {type: gain, gain: $gain, in: {x: "weight.y[0]"}}
    outputs: {y: out.y}
"""
TORQUE = -9.81 * (2 * 0.2 + 1 * 0.6)  # that holds the arm of the defaults level


def xacro(body):
    """The body starts on line 2."""
    return f'<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">\n{body}\n</robot>\n'


def vendor(shop, package="$(find arm_description)"):
    """A clone that is not named after its package, as most are."""
    top = "ws/src/Vendor_Arm"
    shop.write(f"{top}/package.xml", "<package><name>arm_description</name></package>")
    shop.write(f"{top}/config/sizes.yaml", "length: !millimeters 400\ntilt: !degrees 10\n")
    shop.write(f"{top}/urdf/parts/chain.xacro", xacro(CHAIN))
    trimesh.creation.box([0.1, 0.1, 0.1]).export(shop.folder / top / "link.stl")
    mesh = MESH.format(f"file://{package}/link.stl")
    return shop.write(f"{top}/urdf/arm.xacro", xacro(ARM.format(package=package, mesh=mesh)))


@pytest.fixture
def graph(shop):
    vendor(shop)
    return shop.graph(GRAPH)


def forbid_expanding(monkeypatch):
    monkeypatch.setattr(Expander, "expand", lambda _: pytest.fail("it was expanded"))


def first_output(graph):
    graph.step()
    return graph["y"]


def refusal(shop, body, **arguments):
    with pytest.raises(tickwire.InputError) as caught:
        tickwire.describe_robot(shop.write("r.xacro", xacro(body)), arguments)
    return str(caught.value).replace(f"{shop.folder}/", "")


@pytest.mark.parametrize("name", ["r.xacro", "r.urdf", "r.xml"])
def test_a_macro_is_expanded_whatever_the_file_is_called(shop, name):
    tool = link("tool") + joint("wrist", "arm", "tool")
    body = f'<xacro:macro name="tool">{tool}</xacro:macro><link name="base"/>{link("arm")}'
    path = shop.write(name, urdf(body, joint("shoulder", "base", "arm"), "<xacro:tool/>"))
    report = tickwire.describe_robot(path)
    assert (report["mass"], len(report["joints"]), report["warnings"]) == (2, 2, [])


def test_it_agrees_with_pinocchio_on_what_the_xacro_command_makes(shop):
    path, made = vendor(shop, str(shop.folder / "ws/src/Vendor_Arm")), shop.folder / "made.urdf"
    command = [sys.executable, "-c", "import xacro; xacro.main()", path, "links:=3", "mass:=1.5"]
    subprocess.run([*command, "-o", made], check=True)
    robot, q = {"urdf": str(vendor(shop)), "xacro_args": {"links": 3, "mass": 1.5}}, [0.3, -1, 2]
    graph = shop.once({"type": "mass_matrix", "robot": "it", "in": {"q": q}}, robots={"it": robot})
    assert_allclose(graph["it.y"], Reference(made).mass_matrix(np.array(q)), atol=1e-14)


def test_one_file_with_two_sets_of_arguments_is_two_robots(shop):
    path = str(vendor(shop))
    before = minidom.Element.writexml, dict(yaml.SafeLoader.yaml_constructors)
    given = {"long": {"links": 3}, "plain": {"links": None}, "own": {"sizes": "./mine.yaml"}}
    shop.write("mine.yaml", "length: 1\ntilt: 0\n")
    robots = {name: {"urdf": path, "xacro_args": one} for name, one in given.items()}
    graph = shop.load({"robots": robots, "blocks": {"a": {"type": "sine"}}})
    models = graph.structure.root.robots.values()
    found = [(len(one.joints), one.tree.joints["joint1"].placement[0, 3]) for one in models]
    assert found == [(3, 0.4), (2, 0.4), (2, 1)]
    assert before == (minidom.Element.writexml, yaml.SafeLoader.yaml_constructors)


def test_the_command_takes_arguments_and_what_xacro_says_is_a_warning(shop):
    body = """<xacro:arg name="side" default="left"/><xacro:arg name="mass" default="1"/>
        ${xacro.message('hello', 2)}
        <xacro:property name="pi" value="3"/>"""
    path = shop.write("r.xacro", xacro(body + link("$(arg side)", "$(arg mass)")))
    status, out, err = shop.cli("robot", path, "--arg", "mass:=3", "--json")
    report = json.loads(out)
    assert (status, report["mass"], report["xacro_args"]) == (0, 3, {"mass": "3", "side": "left"})
    said = [f"{path}:3: xacro: hello 2", f"{path}:4: xacro: redefining global symbol: pi"]
    assert report["warnings"] == said
    assert err == "".join(f"warning: {one}\n" for one in said)
    assert "Arguments of xacro: side='a', mass='1'." in shop.cli("robot", path, "--arg=side=a").out
    assert "--arg takes NAME=VALUE" in shop.cli("robot", path, "--arg", "side").err


def test_flags_and_lists_are_written_as_xacro_reads_them(shop):
    body = f'<xacro:if value="$(arg on)">{link("a", center="$(arg at)")}</xacro:if>'
    report = tickwire.describe_robot(
        shop.write("r.xacro", xacro(body)), {"on": True, "at": [1] * 3}
    )
    assert report["xacro_args"] == {"on": "true", "at": "1 1 1"}


BASE = '<link name="base"/>'
MACRO = '<xacro:macro name="part" params="n">\n<link name="${n}"/>\n</xacro:macro>\n'


@pytest.mark.parametrize(
    ("body", "arguments", "message"),
    [
        (f"{BASE}\n<xacro:absent/>", {}, "r.xacro:3: unknown macro name: xacro:absent"),
        (f"{MACRO}<xacro:part/>", {}, "r.xacro:5: Undefined parameters [n]"),
        (f'{MACRO}<xacro:part n="a"/><xacro:part n="a"/>', {}, "r.xacro:3: duplicate link 'a'"),
        (MACRO, {}, "r.xacro: this only defines macros, such as part"),
        (f'{MACRO}{BASE}<part n="a"/>', {}, "r.xacro:5: xacro would skip <part>"),
        (f'{BASE}<include filename="a.xacro"/>', {}, "write <xacro:include>"),
        ('<link name="$(arg side)"/>', {}, "r.xacro:2: this needs the argument 'side'"),
        ('<link name="$(arg side)"/>', {"sied": 1}, "is 'sied' meant as 'side'?"),
        (f'<xacro:arg name="side" default=""/>{BASE}', {"sied": 1}, "did you mean 'side'?"),
        (BASE, {"side": 1}, "unknown argument 'side' of 'r.xacro'"),
        ('<link name="${$(arg n)}"/>', {"n": "len('a')"}, "cannot hold '('"),
        (BASE, {"n": {"a": 1}}, "must be text, a number, a flag or a list of those"),
        ('\n<xacro:include filename="inc/non.xacro"/>', {}, "r.xacro:3: no such file 'inc/non"),
        ('<xacro:include filename="$(find gone)/a"/>', {}, "Get the package 'gone'"),
        ('<xacro:include filename="inc/open.xacro"/>', {}, "inc/open.xacro:3: not valid XML"),
        ("${xacro.load_yaml('inc/bad.yaml')}", {}, "inc/bad.yaml:2: not valid YAML"),
        ("\n${xacro.fatal('no such model')}", {}, "r.xacro:3: no such model"),
        (
            '<xacro:include filename="inc/zero.xacro"/>\n<xacro:m/>',
            {},
            "inc/zero.xacro:3: division by zero when evaluating expression '1 / 0'; "
            "it is in a macro called at r.xacro:3",
        ),
    ],
)
def test_an_error_names_the_file_the_line_and_the_cause(shop, body, arguments, message):
    shop.write("inc/open.xacro", xacro("<link>"))
    shop.write("inc/bad.yaml", "a: 1\n- b\n")
    shop.write("inc/zero.xacro", xacro('<xacro:macro name="m">\n<a b="${1 / 0}"/></xacro:macro>'))
    assert message in refusal(shop, body, **arguments)


DOUBLING = '<xacro:macro name="m0"><a/></xacro:macro>' + "".join(
    f'<xacro:macro name="m{n + 1}"><xacro:m{n}/><xacro:m{n}/></xacro:macro>' for n in range(40)
)


@pytest.mark.parametrize(
    ("body", "lowered", "message"),
    [
        ('<xacro:macro name="m"><xacro:m/></xacro:macro><xacro:m/>', {}, "limit of 300; does one"),
        ('<xacro:include filename="r.xacro"/>', {}, "deeper than the limit of 300"),
        (f"{DOUBLING}<xacro:m40/>", {"XACRO_ELEMENTS": 5000}, "limit of 5,000 elements"),
        ("${9 ** 9 ** 9}", {"XACRO_SECONDS": 1}, "r.xacro:2: expanding this takes more than"),
        ("${'a' * 10 ** 10}", {}, "r.xacro:2: expanding this needs more than the limit of 1024"),
        ("<a>${'a' * 10 ** 7}</a>", {"FILE_BYTES": 1 << 20}, "more than the limit of 1 MiB"),
    ],
    ids=["macro", "include", "elements", "time", "memory", "size"],
)
def test_an_expansion_without_end_is_refused(shop, monkeypatch, body, lowered, message):
    for name, value in lowered.items():
        monkeypatch.setattr(limits, name, value)
    assert message in refusal(shop, body)


def test_a_urdf_with_leftovers_of_xacro_still_loads(shop):
    leftover = '<gazebo><xacro:include filename="$(find gone)/a.xacro"/></gazebo>'
    report = tickwire.describe_robot(shop.write("r.urdf", urdf(link("a"), leftover)))
    assert report["mass"] == 1
    assert "r.urdf:4: cannot find 'package://gone/a.xacro'" in report["warnings"][0]


def test_a_log_is_never_expanded_again(shop, graph, monkeypatch):
    log = record(tickwire.load(graph), shop.folder / "run.mcap", 6, [(3, "mass", 4)])
    stored = Log(log).recipe(trust_code=False).source.store
    assert not any(os.fsencode(shop.folder) in key.encode() + stored[key] for key in stored)
    assert any(b'"package://arm_description/link.stl"' in data for data in stored.values())
    forbid_expanding(monkeypatch)
    monkeypatch.chdir(shop.folder)  # where the files could still be found
    replayed = tickwire.replay(log)
    assert replayed.status == "done"
    assert_allclose(replayed["y"], [TORQUE] * 3 + [2 * TORQUE] * 3)
    assert_allclose(tickwire.replay(log, {"gain": 2})["y"][0], 2 * TORQUE)
    for trust in ([], ["--trust-code"]):
        status, _, err = shop.cli("replay", log, "--set", "mass=5", *trust)
        assert status == 2 and "a log is never expanded again" in err
    tickwire.view(log, shop.folder / "run.html")
    assert_allclose(Recording(log).signals(["weight.y"], 0.04)["weight.y"][:, 0], 2 * TORQUE)


def test_a_replay_expands_the_users_own_files_but_none_that_an_edit_brings(shop, graph):
    tickwire.run(loaded := tickwire.load(graph), log=(log := shop.folder / "run.mcap"))
    assert_allclose(tickwire.replay(log, {"mass": 1}, graph=graph)["y"], TORQUE / 2)
    for key in [key for key in loaded.recipe.source.store if key.endswith(".xacro")]:
        with pytest.raises(tickwire.InputError, match="never expanded"):
            Editor(loaded).apply(Edit("set", "mass", "3", files={key: xacro("${1}").encode()}))


def test_a_log_of_the_release_replays_on_the_part_that_it_read(monkeypatch):
    """Its run also had an empty parameter file, and a Python block that assigned `self.y`."""
    forbid_expanding(monkeypatch)
    replayed = tickwire.replay(FIXTURES / "misread_format_2/run.mcap", trust_code=True)
    assert (replayed.status, replayed["mass"].shape[1:]) == ("done", (1, 1))
    assert replayed.warnings == ["r.xacro:6: the logged run left out this file's xacro"]


def test_damaged_notes_in_a_log_are_an_error(shop, graph):
    store = (loaded := tickwire.load(graph)).recipe.source.store
    store.update({key: b'{"places": 1}' for key in store if key.endswith("(notes)")})
    tickwire.run(loaded, log=(log := shop.folder / "run.mcap"))
    with pytest.raises(tickwire.InputError, match="notes on this file are damaged"):
        tickwire.replay(log)


def test_a_live_edit_uses_the_files_as_they_were_loaded(shop, graph, monkeypatch):
    running = tickwire.load(graph)
    shop.write("ws/src/Vendor_Arm/config/sizes.yaml", "length: 9\ntilt: 0\n")
    edit(running, mass=4)
    forbid_expanding(monkeypatch)
    edit(running, gain=3)
    assert_allclose(first_output(running), 6 * TORQUE)


def test_the_viewer_follows_an_included_file(shop, graph):
    feed = FileFeed(Recipe(find_graph(graph)))
    shop.write("ws/src/Vendor_Arm/config/sizes.yaml", "length: 0.8\ntilt: 0\n")
    assert feed.status()["errors"] == []
    assert_allclose(first_output(feed.graph), 2 * TORQUE)
    shop.write("ws/src/Vendor_Arm/urdf/parts/new.xacro", xacro("<xacro:oops/>"))
    (error,) = feed.status()["errors"]
    assert error["text"].startswith("arm_description/urdf/parts/new.xacro:2: unknown macro")


@pytest.mark.parametrize("package", ["$(find arm_description)", "$(dirname)/.."])
def test_meshes_are_found_for_the_viewer_and_the_simulator(shop, package):
    sim = {"type": "simulator", "robot": "it", "collisions": True, "in": {"tau": 0}}
    graph = shop.once(sim, robots={"it": str(vendor(shop, package))})
    assert not [one for one in graph.warnings() if "mesh" in one or "link.stl" in one]
    robot = graph.structure.root.robots["it"]
    (shape,) = robot.links["link1"][0].shapes()
    assert shape.mesh_path().samefile(shop.folder / "ws/src/Vendor_Arm/link.stl")
    assert str(shop.folder) not in shape.mesh
    assert np.isclose(abs(surfaces(robot, 10_000)[1].vertices), 0.05).all(axis=1).sum() >= 8


def test_packages_are_found_in_a_workspace_and_on_the_ros_path(shop, monkeypatch):
    arm = vendor(shop)
    body = xacro('<xacro:include filename="$(find arm_description)/urdf/arm.xacro"/>')
    shop.write("ws/src/cell/cell_description/package.xml", "<name>cell_description</name>")
    assert tickwire.describe_robot(shop.write("ws/src/cell/cell_description/a", body))["mass"] == 3
    apart = shop.write("apart.xacro", body)
    with pytest.raises(tickwire.InputError, match="ROS_PACKAGE_PATH"):
        tickwire.describe_robot(apart)
    monkeypatch.setenv("ROS_PACKAGE_PATH", str(shop.folder / "ws"))
    assert tickwire.describe_robot(apart)["mass"] == 3
    shutil.copy(arm, shop.folder / "ws/src/COLCON_IGNORE")
    with pytest.raises(tickwire.InputError, match="cannot find"):
        tickwire.describe_robot(apart)


def test_workers_expand_each_point_of_a_sweep(shop, graph):
    study = "graph: graph.yaml\nmeasures: {held: {max: y}}\nobjective: held\ntrain: {episodes: 1}"
    path, grid = (
        shop.write("study.yaml", f"tickwire: 1\n{study}"),
        {"mass": [1, 2], "links": [1, 2]},
    )
    swept = tickwire.sweep(path, grid, workers=2, out=shop.folder / "out")
    held = [point["objective"] for point in swept.points]
    assert_allclose(held, -9.81 * np.array([0.2, 0.5, 0.4, 1]))


def test_inverse_kinematics_takes_xacro(shop):
    robot = {"urdf": vendor(shop), "xacro_args": {"links": 3}}
    solver = tickwire.InverseKinematics(robot, {"tip": "link3"})
    assert solver.joints == ("joint1", "joint2", "joint3")


def test_retargeting_takes_xacro(shop):
    included = '<xacro:include filename="$(find iCub)/robots/iCubGazeboV2_5/model.urdf"/>'
    shop.write("icub.xacro", xacro(included))
    robot = '{extends: "tickwire://robots/icub.yaml", urdf: icub.xacro}'
    graph = shop.part("g.yaml", f"extends: track_mocap\nrobots: {{humanoid: {robot}}}")
    ours, plain = (tickwire.retarget("lean", graph=one)["q"] for one in (graph, "track_mocap"))
    assert np.array_equal(ours, plain)


def test_calibration_writes_the_expanded_urdf(shop):
    robot = {"urdf": str(vendor(shop)), "xacro_args": {"links": 3}}
    setup = read_setup(shop.write("setup.yaml", json.dumps({"tickwire": 1, "robot": robot})))
    (written := shop.folder / "robot.urdf").write_bytes(corrected_urdf(Model.first_guess(setup)))
    assert Reference(written).joints == ["joint1", "joint2", "joint3"]
    assert "xacro" not in written.read_text()
    tickwire.exciting_motion(shop.folder / "setup.yaml", shop.folder / "sweep.npz", 1)
    assert np.load(shop.folder / "sweep.npz")["q"].shape == (20, 3)


@pytest.mark.parametrize("files", [["arm"], ["parts/chain"], ["arm", "parts/chain"]])
def test_the_namespace_may_have_another_prefix(shop, graph, files):
    for name in files:
        path = shop.folder / f"ws/src/Vendor_Arm/urdf/{name}.xacro"
        path.write_text(path.read_text().replace("xacro:", "x:").replace("xmlns:xacro", "xmlns:x"))
    assert_allclose(first_output(tickwire.load(graph)), TORQUE)


def test_another_prefix_alone_marks_a_file_as_xacro(shop):
    tool = link("tool", 1) + joint("wrist", "base", "tool")
    text = xacro(f'<link name="base"/><x:macro name="tool">{tool}</x:macro><x:tool/>')
    path = shop.write("r.urdf", text.replace("xmlns:xacro", "xmlns:x"))
    assert [one["name"] for one in tickwire.describe_robot(path)["joints"]] == ["wrist"]
