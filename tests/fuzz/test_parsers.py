import pytest
from fuzz.campaign import campaign
from fuzz.parsers import PARSERS, Parser

import tickwire


@pytest.mark.parametrize("name", PARSERS)
def test_damaged_input_is_refused_or_read(name, tmp_path):
    _, accepted, findings = campaign(name, tmp_path, 0, lambda count: count < 400)
    assert not findings, findings[0]
    assert accepted


def test_the_campaign_finds_a_planted_fault(tmp_path, monkeypatch):
    monkeypatch.setitem(PARSERS, "planted", Parser(lambda: [b"a 1"], lambda _, data: int(data[2:])))
    assert "ValueError" in campaign("planted", tmp_path, 0, lambda count: count < 50)[2][0]


def test_a_table_that_is_cut_in_its_first_row_is_refused(tmp_path):
    with pytest.raises(tickwire.InputError, match="table:2: this has no whole row"):
        PARSERS["table"].feed(tmp_path, b"t,a,b\n1e3,")
