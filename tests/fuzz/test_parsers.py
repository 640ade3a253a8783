import pytest
from fuzz.campaign import campaign
from fuzz.parsers import PARSERS, Parser


@pytest.mark.parametrize("name", PARSERS)
def test_damaged_input_is_refused_or_read(name, tmp_path):
    _, accepted, findings = campaign(name, tmp_path, 0, lambda count: count < 400)
    assert not findings, findings[0]
    assert accepted


def test_the_campaign_finds_a_planted_fault(tmp_path, monkeypatch):
    monkeypatch.setitem(PARSERS, "planted", Parser(lambda: [b"a 1"], lambda _, data: int(data[2:])))
    assert "ValueError" in campaign("planted", tmp_path, 0, lambda count: count < 50)[2][0]
