import pytest

import tickwire

SINE = {"blocks": {"a": {"type": "sine"}}, "outputs": {"y": "a.y"}}


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_suffix_chooses_the_format(shop, suffix, magic):
    log, out = shop.folder / "run.mcap", shop.folder / f"out.{suffix}"
    shop.run(SINE, log=log)
    assert tickwire.plot(log, out) == []
    assert out.read_bytes().startswith(magic)


@pytest.mark.parametrize(("body", "duration"), [({"blocks": SINE["blocks"]}, 1), (SINE, 0)])
def test_a_log_with_no_outputs_or_no_ticks_is_refused(shop, body, duration):
    log = shop.folder / "run.mcap"
    shop.run(body, duration, log=log)
    with pytest.raises(tickwire.InputError, match="nothing to plot"):
        tickwire.plot(log, shop.folder / "out.png")
