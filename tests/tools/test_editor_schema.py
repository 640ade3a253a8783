import json

import jsonschema
import pytest
import yaml

from tickwire.runtime.registry import Registry
from tickwire.runtime.sources import shipped_folder
from tickwire.tools.conformance import example_of


@pytest.fixture
def validator(shop):
    schema = json.loads(shop.cli("schema").out)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def test_shipped_graphs_and_every_example_are_valid(validator):
    folder = shipped_folder()
    graphs = [
        yaml.safe_load(p.read_text()) for p in [*folder.glob("*.yaml"), *folder.glob("parts/*")]
    ]
    graphs = [graph for graph in graphs if "objective" not in graph]  # the rest are studies
    examples = [yaml.safe_load(example_of(kind)) for kind in Registry().all().values()]
    graphs += [{"tickwire": 1, "blocks": blocks} for blocks in examples]
    assert [error.message for graph in graphs for error in validator.iter_errors(graph)] == []


@pytest.mark.parametrize(
    "sections",
    [
        {"block": {}},
        {"blocks": {"a": {"type": "sine", "frequncy": 1}}},
        {"blocks": {"a": {"type": "gain", "in": {"u": "b.y"}}}},
        {"blocks": {"a": {"type": "qp", "solver": "other"}}},
        {"blocks": {"a": {"type": "whole_body_qp", "tasks": {"t": {"knd": "com"}}}}},
        {"robots": {"r": {"urdf": "a.urdf", "floating": 3}}},
        {"checks": {"c": {"allways": "x"}}},
    ],
)
def test_a_mistake_is_invalid(validator, sections):
    assert not validator.is_valid({"tickwire": 1, **sections})
