"""Each of these would take hours or all memory if it were expanded before it was refused."""

import pytest

import tickwire
from support.robots import urdf

SINE = "blocks: {a: {type: sine}}\n"


def multiplying(first, again):
    return f"params:\n  p0: {first}\n" + "".join(f"  p{i + 1}: {again(i)}\n" for i in range(30))


@pytest.mark.parametrize(
    ("body", "limit"),
    [
        (multiplying("&a0 [1, 1]", lambda i: f"&a{i + 1} [{f'*a{i}, ' * 9}]") + SINE, "1,000,000"),
        (
            multiplying("[1, 1]", lambda i: f"[{f'$p{i}, ' * 9}]")
            + "blocks: {a: {type: constant, value: $p30}}",
            "1,000,000 values",
        ),
        (
            multiplying("1", lambda i: f"$p{i} + $p{i}") + "blocks: {a: {type: sine, phase: $p30}}",
            "10,000 characters",
        ),
        ("doc: " + "[" * 100_000 + "]" * 100_000, "64 levels"),
        ("doc: " + "{a: " * 100_000, "64 levels"),
        ("blocks: {a: {type: constant, value: 'zeros(1e6, 1e6)'}}", "1,000,000"),
        ("blocks: {a: {type: noise, size: 1e12}}", "1e+06"),
        ("blocks: {a: {type: delay, ticks: 1e7, in: {x: zeros(1000)}}}", "50,000,000"),
        ("doc: " + "x" * (9 << 20), "8 MiB"),
    ],
    ids=lambda value: value[:24],
)
def test_a_graph_beyond_a_limit_is_refused(shop, body, limit):
    error = shop.error(body)
    assert "graph.yaml" in error
    assert limit in error
    assert "limit" in error


def test_wires_that_double_through_subsystems_are_refused(shop):
    shop.part("double.yaml", "inputs: {x: any}\noutputs: {y: [x, x]}")
    chain = "".join(f"  b{i + 1}: {{type: double.yaml, in: {{x: b{i}.y}}}}\n" for i in range(40))
    assert "over the limit of 1,000,000" in shop.error("blocks:\n  b0: {type: sine}\n" + chain)


def test_subsystems_that_multiply_nest_too_deep_or_include_themselves_are_refused(shop):
    def nest(levels, copies):
        shop.part(f"level{levels}.yaml", SINE)
        for i in range(levels):
            blocks = {f"b{j}": {"type": f"level{i + 1}.yaml"} for j in range(copies)}
            shop.part(f"level{i}.yaml", {"blocks": blocks})
        return "blocks: {top: {type: level0.yaml}}"

    assert len(shop.load(nest(15, 1)).signals) == 1
    assert "limit of 16" in shop.error(nest(16, 1))
    assert "limit of 200,000 blocks" in shop.error(nest(12, 10))
    shop.part("level2.yaml", "blocks: {back: {type: ./level1.yaml}}")
    (error,) = shop.error("blocks: {top: {type: level1.yaml}}").splitlines()
    assert "level2.yaml:3: these files include each other in a cycle" in error


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE r [<!ENTITY a "aaaa">]>' + urdf(), "entities"),
        ("<robot>" + "<a>" * 100_000, "limit of 256"),
    ],
    ids=["entity", "nesting"],
)
def test_a_robot_file_that_expands_is_refused(shop, text, cause):
    with pytest.raises(tickwire.InputError, match=f"bad.urdf:1: .*{cause}"):
        tickwire.describe_robot(shop.write("bad.urdf", text))


def test_a_file_with_no_end_is_refused(shop):
    assert "not a regular file" in shop.error("robots: {r: {urdf: /dev/zero}}\n" + SINE)
