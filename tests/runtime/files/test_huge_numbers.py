"""A whole number that no double can hold is refused, wherever it is given."""

import math

import numpy as np
import pytest

import tickwire

GRAPH = (
    "params: {k: 1}\nblocks: {it: {type: saturation, upper: $k, in: {x: 2}}}\noutputs: {y: it.y}"
)


@pytest.mark.parametrize(
    "value",
    [10**400, -(10**5000), [1, 10**400], np.array([10**5000])],
    ids=["400 digits", "5000 digits", "list", "array"],
)
def test_as_a_parameter(shop, value):
    with pytest.raises(tickwire.InputError, match="parameter 'k' holds a whole number beyond"):
        tickwire.load(shop.graph(GRAPH), params={"k": value})


def test_in_a_file(shop):
    assert "a whole number beyond" in shop.error(GRAPH.replace("k: 1", f"k: {10**400}"))


@pytest.mark.parametrize("value", [10**308, math.inf], ids=["large", "infinite"])
def test_what_a_double_holds_is_taken(shop, value):
    graph = tickwire.load(shop.graph(GRAPH), params={"k": value})
    assert tickwire.run(graph, 0.01)["y"].tolist() == [2]
