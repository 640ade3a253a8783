"""The G1's driver against Cyclone DDS 0.10.2, the version in Unitree's SDK."""

import subprocess

import pytest
from cyclonedds.idl._typesupport.DDS.XTypes import TypeInformation

import tickwire
from support.live import UNPRIVILEGED
from support.unitree import outside_g1, peer_program
from tickwire.hardware.unitree._frames import LOW_COMMAND, LOW_STATE, MOTORS
from tickwire.hardware.unitree._types import dds_type

# Minimal and complete, from the headers of unitree_sdk2.
SDK_TYPE_IDS = {
    "LowCmd_": ("6569fc15f0d47aa8600b9e91fbbc", "42b0283aa7e1bb592ec898a0dbed"),
    "LowState_": ("2f38296b52aa0230b92d378b1e39", "2be9706c9587e8d8afd8bfc6de7b"),
}


def ids_of(information):
    kinds = (information.minimal, information.complete)
    return tuple(kind.typeid_with_size.type_id.value.hex() for kind in kinds)


def our_ids(kind):
    described = dds_type(kind).__idl__
    described.populate()
    described.fill_type_data()
    return ids_of(described.get_type_info())


def test_our_type_ids_are_the_sdks():
    assert {"LowCmd_": our_ids(LOW_COMMAND), "LowState_": our_ids(LOW_STATE)} == SDK_TYPE_IDS


def test_the_peers_type_ids_are_the_sdks():
    words = subprocess.check_output([peer_program(), "--types"], text=True).split()
    found = {
        name.removeprefix("unitree_hg::msg::dds_::"): ids_of(
            TypeInformation.deserialize(bytes.fromhex(data), has_header=False, use_version_2=True)
        )
        for name, data in zip(words[::2], words[1::2], strict=True)
    }
    assert found == SDK_TYPE_IDS


def stepping_graph(robot):
    graph = tickwire.load("g1_step", {"domain": robot.domain, "timeout": 2}, target="unitree")
    model = graph.structure.root.robots["humanoid"]
    slots = [MOTORS.index(joint) for joint in model.joints]
    robot.set(q=dict(zip(slots, model.per_joint["home"], strict=True)))
    return graph, slots


@pytest.mark.parametrize("arm", [False, True])
def test_the_stepping_graph_runs_against_the_peer_which_lives(arm):
    with outside_g1(mode_machine=11) as robot:
        graph, slots = stepping_graph(robot)
        result = tickwire.run(graph, 0.3, arm=arm, timing=UNPRIVILEGED)
        commands = robot.finish()
    assert result.status == "done", result
    assert bool(len(commands)) == arm
    if arm:
        assert commands["is_crc_right"].all()
        assert {*commands["mode_pr"]} == {0}
        assert {*commands["mode_machine"]} == {11}
        assert (commands["motors"]["mode"] == [1] * 29 + [0] * 6).all()
        assert commands["motors"]["tau"][:, slots].any()
        assert commands[-1]["motors"]["kp"][MOTORS.index("left_knee_joint")] == 300
