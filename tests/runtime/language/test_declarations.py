"""The bounds, unit and note of parameters, wherever a value comes from."""

import json
import math
import operator
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tickwire
from support.live import running
from tickwire.runtime.graph.editor import Editor
from tickwire.runtime.graph.edits import Edit
from tickwire.runtime.language.inline import inline_source
from tickwire.runtime.language.recipe import Recipe

GRAPH = """
    params: {kp: 2, turn: 10 deg, gains: {hip: 1, knee: 2}, twice: 2 * $kp}
    declare:
      kp: {above: 0, unit: 1/s^2, doc: The stiffness.}
      turn: {least: -45 deg, below: pi / 2, unit: rad}
      gains: {least: 0, most: 10}
      twice: {most: 100}
    blocks:
      it: {type: formula, in: {g: $gains}, y: "[$kp, $turn, $twice, g]"}
    outputs: {y: it.y}
"""
PART = """
    params: {time: 1, half: $time / 2}
    declare:
      time: {above: 0, unit: s}
      half: {most: 5}
    blocks: {it: {type: formula, y: $half + 1 / $time}}
    outputs: {y: it.y}
"""


def said(error, shop):
    return str(error).replace(f"{shop.folder}/", "")


def refusal(shop, graph, params=None):
    with pytest.raises(tickwire.InputError) as caught:
        tickwire.load(graph, params)
    return said(caught.value, shop)


def test_an_error_names_the_parameter_bound_unit_value_and_declaration(shop):
    graph, values = shop.graph(GRAPH), shop.write("values.yaml", "turn: 0\nkp: -5\n")
    cause = "parameter 'kp' must be above 0 (1/s^2), not -5; it is declared at graph.yaml:5\n"
    for flags, place in (
        (("--set", "kp=-5"), "--set kp"),
        (("--params", values), "values.yaml:2"),
    ):
        for command in ("check", "run", "params"):
            finished = shop.cli(command, graph, *flags)
            assert (finished.status, said(finished.err, shop)) == (2, f"{place}: {cause}")


@pytest.mark.parametrize(
    ("name", "legal", "illegal", "words"),
    [
        ("kp", 1e-300, 0, "'kp' must be above 0 (1/s^2), not 0"),
        ("kp", [1, 2], [1, -2], "'kp[1]' must be above 0"),
        ("kp", "2 * ones(2)", "[1, 1] - [0, 3]", "not -2 from '[1, 1] - [0, 3]'"),
        ("kp", True, False, "not 0"),
        ("kp", 1, math.nan, "not nan"),
        ("kp", 50, 50.001, "'twice' must be at most 100, not 100.002"),
        ("turn", "-45 deg", "-46 deg", "at least -0.785"),
        ("turn", "89 deg", "90 deg", "below 1.57"),
        ("gains", 10, 10.000000001, "at most 10, not 10.000000001"),
        ("gains", {"toe": 0}, {"toe": -1}, "'gains.toe' must be at least 0"),
        ("gains", [[1, 2]], [[1, math.inf]], "'gains[0][1]' must be at most 10, not inf"),
        ("gains.knee", "5 * $kp", "6 * $kp", "'gains.knee' must be at most 10, not 12"),
    ],
)
def test_every_number_of_any_form_of_value_is_bounded(shop, name, legal, illegal, words):
    shop.load(GRAPH, {name: legal})
    assert words in shop.error(GRAPH, {name: illegal})


@given(
    lower=st.sampled_from([("least", operator.ge), ("above", operator.gt)]),
    upper=st.sampled_from([("most", operator.le), ("below", operator.lt)]),
    values=st.lists(st.sampled_from([-1.5, 2.5]) | st.floats(-2, 3), min_size=1, max_size=3),
    form=st.sampled_from([list, str, lambda xs: {f"j{i}": f"{x!r} * 1" for i, x in enumerate(xs)}]),
)
def test_a_value_loads_just_if_all_its_numbers_are_in_bounds(lower, upper, values, form):
    document = {
        "rate": 1,
        "params": {"p": 0},
        "declare": {"p": {lower[0]: -1.5, upper[0]: 2.5}},
        "blocks": {"it": {"type": "constant", "value": "$p"}},
    }
    recipe = Recipe(inline_source("graph", document)).changed({"p": form(values)})
    if all(lower[1](x, -1.5) and upper[1](x, 2.5) for x in values):
        graph = tickwire.Graph(recipe)
        graph.step()
        assert graph["it.y"].ravel().tolist() == values
    else:
        with pytest.raises(tickwire.InputError, match="must be"):
            tickwire.Graph(recipe)


@pytest.mark.parametrize("value", [None, math.inf, "wave.y", ["wave.y"]])
def test_null_infinity_and_wires_pass_a_lower_bound(shop, value):
    body = """
        params: {top: 1}
        declare: {top: {above: 0}}
        blocks:
          wave: {type: sine}
          it: {type: saturation, in: {x: -3, upper: $top}}
        outputs: {y: it.y}
    """
    assert shop.run(body, params={"top": value})["y"][-1] == -3


def test_a_mapping_with_the_words_of_a_declaration_is_still_a_value(shop):
    graph = shop.once({"type": "constant", "value": "$p"}, params={"p": {"least": 3, "most": 1}})
    assert graph["it.y"].tolist() == [3, 1]


@pytest.mark.parametrize(
    ("declaration", "words"),
    [
        ("{kq: {least: 0}}", "unknown parameter 'kq'"),
        ("{kp: {min: 0}}", "unknown key 'min' of the declaration of 'kp'"),
        ("{kp: {least: 3, most: 1}}", "cross: no number is at least 3"),
        ("{kp: {least: 2, below: 2}}", "cross"),
        ("{kp: {least: 0, above: 0}}", "takes 'least' or 'above', not both"),
        ("{kp: {least: [0, 1]}}", "must be one number"),
        ("{kp: {least: .nan}}", "not a number"),
        ("{kp: {most: $kp}}", "cannot use a parameter"),
        ("{kp: {unit: 3}}", "must be text"),
        ("{kp: 0}", "must be a mapping"),
        ("[kp]", "must be a mapping"),
        ("{kp: {least: 3}}", "graph.yaml:3: parameter 'kp' must be at least 3, not 2"),
    ],
)
def test_a_bad_declaration_or_default_is_an_error_whatever_is_set(shop, declaration, words):
    body = "params: {kp: 2}\ndeclare: DECLARATION\nblocks: {it: {type: constant, value: $kp}}"
    shop.load(body.replace("DECLARATION", "{kp: {least: 2, most: 2}}"))
    error = shop.error(body.replace("DECLARATION", declaration), {"kp": 4})
    assert words in error
    assert "graph.yaml:4" in error


def test_a_variant_inherits_declarations_and_changes_them_key_by_key(shop):
    shop.graph(GRAPH, "base.yaml")

    def variant(text):
        return shop.part("variant.yaml", f"extends: base.yaml\n{text}")

    assert re.match(r"variant.yaml:4: .* base.yaml:5$", refusal(shop, variant("params: {kp: 0}")))
    narrower = variant("declare: {kp: {most: 3}}")
    assert "(1/s^2), not 4; it is declared at variant.yaml:4" in refusal(shop, narrower, {"kp": 4})
    assert "above 0" in refusal(shop, narrower, {"kp": 0})
    assert "above 0 (base.yaml:5)" in refusal(shop, variant("declare: {kp: {most: -1}}"))
    for wider in ("{least: -1}", "{above: null}", "null"):
        tickwire.load(variant(f"declare: {{kp: {wider}}}"), {"kp": -1})


def test_each_use_of_a_subsystem_meets_its_bounds(shop):
    shop.part("part.yaml", PART)
    body = """
        params: {slow: 2}
        blocks:
          a: {type: part.yaml}
          b: {type: part.yaml, time: $slow}
          c: {type: part.yaml, time: TIME}
    """
    legal = body.replace("TIME", "10")
    shop.load(legal)
    cause = "parameter 'time' must be above 0 (s), not 0; it is declared at part.yaml:5"
    assert said(shop.error(body.replace("TIME", "0")), shop) == f"graph.yaml:7: {cause}"
    assert said(shop.error(legal, {"slow": 0}), shop) == f"set slow: {cause}"
    assert "'half' must be at most 5, not 5.5" in shop.error(legal, {"slow": 11})


def test_a_live_edit_out_of_bounds_is_refused_and_changes_nothing(shop):
    with running(shop.load(GRAPH)) as live:
        socket = "--socket", live.control.path
        for setting in ("kp=-5", "gains.hip=11"):
            finished = shop.cli("ctl", "set", setting, *socket)
            assert finished.status == 2
            assert "it is declared at" in finished.err
        assert live.control.status()["changes"] == {}
        assert shop.cli("ctl", "set", "kp=5", *socket).status == 0
        live.pass_ticks(2)
        assert set(live.stop()["y"][:, 0]) == {2, 5}


def test_the_command_line_lists_parameters_even_of_a_subsystem(shop):
    listed = shop.cli("params", shop.graph(GRAPH), "--set", "kp=3").out.splitlines()
    assert re.split(r"  +", listed[1]) == ["kp", "3", "1/s^2", "above 0", "The stiffness."]
    assert json.loads(shop.cli("params", shop.part("part.yaml", PART), "--json").out) == {
        "time": {"value": 1, "above": 0, "unit": "s"},
        "half": {"value": "$time / 2", "most": 5},
    }


@pytest.mark.parametrize("edit", [("amp", "null"), ("wave.amp", "null"), ("wave", "{amp: null}")])
def test_a_live_edit_cannot_escape_a_bound_by_null(shop, edit):
    graph = shop.load("""
        params: {amp: 0.1, wave: {amp: 0.1}, free: 0.1}
        declare: {amp: {most: 0.2}, wave: {most: 0.2}, free: {unit: m}}
        blocks:
          a: {type: sine, amplitude: $amp}
          b: {type: sine, amplitude: $wave.amp}
          c: {type: sine, amplitude: $free}
    """)
    Editor(graph).apply(Edit("set", "free", "null"))
    with pytest.raises(tickwire.InputError, match=r"at most 0\.2, so a live edit cannot"):
        Editor(graph).apply(Edit("set", *edit))
