"""Each expansion starts a process, so this run is shorter than those of the parsers."""

from fuzz.campaign import campaign
from fuzz.parsers import PARSERS, Parser, written

import tickwire
from support.robots import joint, link, urdf

PART = link("${name}", "${2 * mass}") + joint("to_${name}", "base", "${name}")
SEED = urdf(
    '<xacro:arg name="mass" default="1"/>\n<xacro:property name="mass" value="$(arg mass)"/>',
    f'<xacro:macro name="part" params="name:=a">{PART}</xacro:macro>\n<link name="base"/>',
    '<xacro:part/>\n<xacro:if value="${mass > 0}"><xacro:part name="b"/></xacro:if>',
).encode()


def feed_xacro(folder, data):
    tickwire.describe_robot(written(folder, "it.xacro", data))


def test_damaged_xacro_is_refused_or_read(tmp_path, monkeypatch):
    monkeypatch.setitem(PARSERS, "xacro", Parser(lambda: [SEED], feed_xacro))
    _, accepted, findings = campaign("xacro", tmp_path, 0, lambda count: count < 40)
    assert not findings, findings[0]
    assert accepted
