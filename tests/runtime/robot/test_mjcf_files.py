"""An MJCF model's files: includes, meshes that are there or are not, and loose XML."""

import os
from dataclasses import replace

import mujoco
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tickwire
from support.mjcf import arm, mjcf, robot_of
from tickwire.runtime.files.sources import PinnedStore, Source
from tickwire.runtime.robot.mjcf import open_mjcf, placement_at
from tickwire.tools.viewer.scene.shapes import surfaces

CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]])
WEDGE = "".join(f"v {x} {y} {z}\n" for x, y, z in CORNERS) + "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"
MESH = '<asset><mesh name="m" file="m.obj" %s/></asset>'
WEIGHTY = mjcf(arm("a", inside='<geom type="mesh" mesh="m"/>'), MESH % "")


def opened(path):
    return open_mjcf(Source.on_disk(path), None)


def swing(model):
    data = mujoco.MjData(model)
    mujoco.mj_step(model, data, 200)
    return data.qpos


def test_missing_looks_change_no_dynamics_and_make_one_notice(shop):
    cover = '<geom type="mesh" mesh="m" material="p" mass="0" contype="0" conaffinity="0"/>'
    looks = '<texture type="2d" file="t.png"/><material name="p" texture="t"/><skin file="s.skn"/>'
    path = shop.write("r.xml", mjcf(arm("a", inside=cover), MESH % "" + f"<asset>{looks}</asset>"))
    spec, (notice,) = opened(path)
    assert notice.endswith("m.obj' and 2 more, which only the looks need")
    assert tickwire.describe_robot(path)["mass"] == 1
    shop.write("m.obj", WEDGE)
    plain = shop.write(
        "plain.xml", mjcf(arm("a", inside=cover.replace('material="p"', "")), MESH % "")
    )
    assert_array_equal(swing(spec.compile()), swing(mujoco.MjModel.from_xml_path(str(plain))))


def test_a_missing_collision_shape_is_loud(shop):
    ground = '<geom name="g" type="hfield" hfield="h"/>'
    claw = '<geom name="c" type="mesh" mesh="m" density="0" contype="0" conaffinity="0"/>'
    rest = '<asset><hfield file="h.png" size="1 1 1 1"/></asset>'
    rest += '<contact><pair geom1="g" geom2="c"/></contact>'
    _, (notice,) = opened(
        shop.write("r.xml", mjcf(ground + arm("a", inside=claw), MESH % "" + rest))
    )
    assert "COLLISION SHAPES ARE MISSING, so things can pass through 'world', 'a'" in notice


def test_a_missing_mesh_that_gives_mass_is_an_error(shop):
    with pytest.raises(tickwire.InputError, match=r"m\.obj', from which body 'a' takes its mass"):
        robot_of(shop, WEIGHTY)
    inertial = '<inertial pos="0 0 0" mass="3" diaginertia="1 1 1"/><joint'
    assert robot_of(shop, WEIGHTY.replace("<joint", inertial)).mass == 3


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("</mujoco>", "</mujoco></mujoco>"),
        ("<mujoco>", '<mujoco model="R&D <1>\x01">'),
        ("<mujoco>", '<!DOCTYPE mujoco [<!ENTITY a "b">]><!-- <robot> -- --><mujoco>'),
        (' mass="1"', 'mass="1"'),
    ],
)
def test_loose_xml_that_mujoco_accepts_loads(shop, old, new):
    text = mjcf(arm("a")).replace(old, new)
    assert robot_of(shop, text).mass == mujoco.MjModel.from_xml_string(text).body_mass.sum()


def test_includes_and_submodels_find_their_meshes_wherever_they_are_attached(shop):
    (shop.folder / "parts/shapes").mkdir(parents=True)
    shop.write("parts/shapes/m.obj", WEDGE)
    shop.write("parts/tool.xml", WEIGHTY.replace("<compiler", '<compiler meshdir="shapes"'))
    unnamed = '<body><joint/><geom type="mesh" mesh="m"/></body>'
    part = mjcf(unnamed, (MESH % 'scale="2 2 2"').replace("m.obj", "shapes/m.obj"))
    included = shop.write("parts/arm.xml", part)
    rest = '<include file="parts/arm.xml"/><asset><model name="t" file="parts/tool.xml"/></asset>'
    path = shop.write("r.xml", mjcf('<attach model="t" body="a" prefix="t/"/>', rest))
    theirs = mujoco.MjModel.from_xml_path(str(path))
    included.write_text(part, encoding="utf-16")
    (spec, notices), world = opened(path), mujoco.MjSpec()
    world.attach(spec, frame=world.worldbody.add_frame(), prefix="x/")
    ours = world.compile()
    assert notices == []
    assert_array_equal(ours.body_mass, theirs.body_mass)
    joints = {f"x/{joint['name']}" for joint in tickwire.describe_robot(path)["joints"]}
    assert {ours.joint(i).name for i in range(2)} == joints


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (mjcf("\n\n<hinge/>"), r"part\.xml:4: MuJoCo cannot load this"),
        ("<mujoco>\n<worldbody a=></mujoco>", r"part\.xml:2: MuJoCo cannot load this"),
        ('<mujoco>\n<include file="r.xml"/></mujoco>', r"part\.xml:2: .*r\.xml' includes itself"),
        ('<mujoco>\n<include file="gone.xml"/></mujoco>', r"part\.xml:2: no such file"),
    ],
)
def test_a_flaw_in_an_included_file_names_that_file(shop, part, message):
    shop.write("part.xml", part)
    with pytest.raises(tickwire.InputError, match=message):
        robot_of(shop, '<mujoco><include file="part.xml"/></mujoco>')


@pytest.mark.parametrize("has_disk", [True, False])
def test_a_pinned_model_is_the_one_that_was_first_read(shop, has_disk):
    shop.write("m.obj", WEDGE)
    shop.write("part.xml", WEIGHTY)
    source = Source.on_disk(shop.write("r.xml", '<mujoco><include file="part.xml"/></mujoco>'))
    first = open_mjcf(source, None)[0].compile()
    taller = shop.write("m.obj", WEDGE.replace("v 0 0 3", "v 0 0 30"))
    os.utime(taller, (1, 1))  # MuJoCo's cache of meshes goes by the second
    shop.write("part.xml", WEIGHTY.replace('mass="1"', 'mass="5"'))
    pinned = replace(
        source, store=PinnedStore(source.store), path=source.path if has_disk else None
    )
    (spec, notices), world = open_mjcf(pinned, None), mujoco.MjSpec()
    world.attach(spec, frame=world.worldbody.add_frame(), prefix="x/")
    assert notices == []
    assert_array_equal(world.compile().body_mass, first.body_mass)
    assert opened(source.path)[0].compile().body_mass[1] > 5 * first.body_mass[1]


@pytest.mark.parametrize(
    "keys",
    ["", 'scale="1 -2 3" refpos=".1 .2 .3"', 'scale="1 2 3" refquat="1 1 0 0" refpos="1 0 2"'],
)
def test_a_mesh_is_where_mujoco_has_it(shop, keys):
    shop.write("m.obj", WEDGE)
    body = '<body name="a"><joint/><geom type="mesh" mesh="m" pos="1 2 3" euler="1 2 3"/></body>'
    robot = robot_of(shop, mjcf(body, MESH % keys))
    model = mujoco.MjModel.from_xml_path(str(shop.folder / "r.xml"))
    pose = placement_at(model.geom_pos[0], model.geom_quat[0])
    theirs = np.sort(model.mesh_vert @ pose[:3, :3].T + pose[:3, 3], axis=0)
    (shape,) = robot.links["a"][0].shapes()
    ours = CORNERS * shape.size @ shape.placement[:3, :3].T + shape.placement[:3, 3]
    assert shape.mesh_path() == shop.folder / "m.obj"
    assert_allclose(np.sort(ours, axis=0), theirs, atol=1e-5)
    assert_allclose(np.sort(surfaces(robot, 999)[1].vertices, axis=0), theirs, atol=1e-5)


def test_an_ellipsoid_is_drawn_as_one(shop):
    body = '<body name="a"><joint/><geom type="ellipsoid" size="1 2 3"/></body>'
    vertices = surfaces(robot_of(shop, mjcf(body)), 9999)[1].vertices
    assert_allclose(np.linalg.norm(vertices / [1, 2, 3], axis=1), 1)


def test_a_log_goes_without_the_plants_meshes(shop):
    shop.write("m.obj", WEDGE)
    shop.write("scene.xml", mjcf('<geom type="mesh" mesh="m" pos="9 0 0"/>', MESH % ""))
    plant = {"type": "simulator", "robot": "it", "scene": "scene.xml", "in": {"tau": 0}}
    log, robots = shop.folder / "run.mcap", {"it": "tickwire://robots/arm.urdf"}
    shop.run({"robots": robots, "blocks": {"sim": plant}, "outputs": {"q": "sim.q"}}, log=log)
    assert [key for key in tickwire.Log(log).files if "m.obj" in key] == []
    assert tickwire.replay(log).status == "done"
