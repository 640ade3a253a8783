from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import tickwire
from support.paths import ROOT
from tickwire import InputError
from tickwire.runtime.errors import Problems
from tickwire.runtime.files.yaml_reader import read_yaml
from tickwire.runtime.language.mappings import graph_source

WAVE = {"type": "sine"}


def with_law(**law):
    return {"rate": 10, "blocks": {"wave": WAVE, "law": {"type": "gain", "gain": 2, **law}}}


def test_a_mapping_is_the_graph_of_its_file_and_its_paths_start_at_the_working_directory(
    monkeypatch, tmp_path
):
    mapping = yaml.safe_load((ROOT / "graphs/arm_reach.yaml").read_text())
    mapping["robots"]["arm"] = {"urdf": Path("robots/arm.urdf"), "armature": np.float64(0.02)}
    mapping["rate"] = np.int32(500)
    monkeypatch.chdir(ROOT / "graphs")
    ours = tickwire.run(tickwire.load(mapping, {"stiffness": 60}), 0.2, log=tmp_path / "run.mcap")
    monkeypatch.chdir(tmp_path)
    theirs = tickwire.run(tickwire.load("arm_reach", {"stiffness": 60}), 0.2)
    assert_array_equal(ours["tau"], theirs["tau"])
    assert tickwire.replay("run.mcap").status == "done"
    assert tickwire.replay("run.mcap", {"stiffness": 61}).status == "differs"


def test_a_mapping_may_extend_a_graph_and_hold_arrays():
    gain = np.arange(6, dtype=np.float32).reshape(2, 3).T
    blocks = {"table": {"type": "constant", "value": gain}}
    graph = tickwire.load({"extends": "arm_reach", "blocks": blocks}, target="external")
    with tickwire.Stepper(graph) as stepper:
        stepper.step(dict.fromkeys(("q", "qd", "tau"), (0, 0, 0)))
    assert_array_equal(graph["table.y"], gain)


KEYS = st.text(max_size=5).filter(lambda key: key != "<<" and ")" not in key)
SCALARS = st.none() | st.booleans() | st.integers(-(10**17), 10**17) | st.floats(allow_nan=False)
VALUES = st.recursive(
    SCALARS | st.text() | st.sampled_from(["1e3", "null", "on", "a: b", "#", "*x", "\x85\u2028"]),
    lambda inner: st.lists(inner) | st.dictionaries(KEYS, inner),
    max_leaves=12,
)


@given(VALUES)
def test_any_value_is_read_as_it_was_given(value):
    source = graph_source({"doc": value})
    assert read_yaml(source, None, Problems()).plain()["doc"] == value


def holding_itself():
    mapping = {}
    mapping["blocks"] = mapping
    return mapping


@pytest.mark.parametrize(
    ("mapping", "start"),
    [
        (with_law(**{"in": {"x": "wav.y"}}), "blocks.law.in.x: unknown block 'wav'"),
        (with_law(**{"in": {"x": ["wave.y", "wave.z"]}}), "blocks.law.in.x[1]: unknown output"),
        (with_law(**{"in": {"x": 1}}, gian=1), "blocks.law.gian: unknown key"),
        (with_law(), "blocks.law: block 'law': input 'x' is not wired"),
        (with_law(**{"in": {"x": 1}}, gain=np.nan), "blocks.law.gain: "),
        (with_law(gain=[1, {2}]), "blocks.law.gain[1]: a graph holds numbers"),
        (with_law(gain=np.ones(2, complex)), "blocks.law.gain: a graph holds numbers"),
        (with_law(gain=np.zeros(2_000_000)), "blocks.law.gain: this is past the limit"),
        (with_law(gain={None: 1}), "blocks.law.gain: a key must be text"),
        ({"rate": -1, "blocks": {"wave": WAVE}}, "rate: 'rate' must be"),
        ({"rate": 1, "blocks": {"wave": WAVE}, "outpts": {}}, "outpts: unknown key"),
        ({"rate": 1, "blocks": {"a": {"type": Path("no.yaml")}}}, "blocks.a.type: no such file"),
        ({"blocks": {"wave": WAVE}}, "<mapping>: a graph needs 'rate'"),
        (holding_itself(), "blocks.blocks."),
        ([WAVE], "a graph is a path, a name or a mapping, not a list"),
    ],
)
def test_an_error_names_the_path_of_its_key(mapping, start):
    with pytest.raises(InputError) as caught:
        tickwire.load(mapping)
    assert str(caught.value).startswith(start)
    assert str(caught.value.errors[0]).startswith(start)


def test_several_errors_and_faults_name_their_keys():
    with pytest.raises(InputError, match=r"^blocks\.law\.in\.x: .*\noutputs\.y: "):
        tickwire.load(with_law(**{"in": {"x": "no.y"}}) | {"outputs": {"y": "wave.z"}})
    checks = {"early": {"always": "t < 0", "stop": True}}
    with pytest.raises(tickwire.Fault, match=r"\(checks\.early\)$"):
        tickwire.load({"rate": 1, "blocks": {"wave": WAVE}, "checks": checks}).step()
