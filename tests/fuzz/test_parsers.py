import re

import pytest
from fuzz.campaign import campaign
from fuzz.parsers import PARSERS, Parser

import tickwire

NUMBER = re.compile(rb"(?<![\w.])\d[\d.]*(e-?\d+)?(?!\w)")


@pytest.mark.parametrize("name", PARSERS)
def test_damaged_input_is_refused_or_read(name, tmp_path):
    _, accepted, findings = campaign(name, tmp_path, 0, lambda count: count < 400)
    assert not findings, findings[0]
    assert accepted


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("extreme", [b"1e308", b"5e-324"])
def test_an_extreme_number_in_any_block_is_taken_or_clearly_refused(extreme, tmp_path):
    examples = [seed for seed in PARSERS["graph"].seeds() if b"base_twist: 0}" in seed]
    refusals = []
    for text in examples:
        for number in NUMBER.finditer(text, text.index(b"base_twist: 0}")):
            changed = text[: number.start()] + extreme + text[number.end() :]
            try:
                PARSERS["graph"].feed(tmp_path, changed)
            except tickwire.InputError as error:
                refusals.append(str(error))
    assert refusals
    assert [one for one in refusals if "setup raised" in one] == []


def test_the_campaign_finds_a_planted_fault(tmp_path, monkeypatch):
    monkeypatch.setitem(PARSERS, "planted", Parser(lambda: [b"a 1"], lambda _, data: int(data[2:])))
    assert "ValueError" in campaign("planted", tmp_path, 0, lambda count: count < 50)[2][0]


def test_a_table_that_is_cut_in_its_first_row_is_refused(tmp_path):
    with pytest.raises(tickwire.InputError, match="table:2: this has no whole row"):
        PARSERS["table"].feed(tmp_path, b"t,a,b\n1e3,")


@pytest.mark.parametrize("form", ["v[{}]", "{{{}}}", "({})(1)"])
@pytest.mark.parametrize(
    ("part", "cause"),
    [("v" + "[0](1)" * 400, "limit of 64"), ("0x" + "f" * 5000, "is not valid")],
    ids=["deep", "long"],
)
def test_a_part_of_an_expression_that_cannot_be_quoted_is_refused(form, part, cause, tmp_path):
    with pytest.raises(tickwire.InputError, match=f"graph.yaml:3: .*{cause}"):
        PARSERS["expression"].feed(tmp_path, form.format(part).encode())
