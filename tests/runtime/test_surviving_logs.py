"""A log under a kill, a full disk, a slow disk and a power cut."""

import json
import os
import resource
import threading

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tickwire
from support.live import COMMAND, has_rows, process, running, until

# Wide, so that the ring holds only half a second; with state, which a gap must not lose.
BODY = {
    "params": {"gain": 1},
    "blocks": {
        "noise": {"type": "noise", "size": 2000},
        "loud": {"type": "gain", "gain": "$gain", "in": {"x": "noise.y"}},
        "sum": {"type": "integrator", "in": {"x": "loud.y"}},
    },
    "outputs": {"sum": "sum.y"},
}


def test_a_writer_that_hangs_leaves_a_gap_and_never_stalls_the_loop(shop, monkeypatch):
    graph, may_write, write = shop.load(BODY, rate=1000), threading.Event(), os.pwrite
    with running(graph, log=shop.folder / "run.mcap") as live:
        monkeypatch.setattr(os, "pwrite", lambda *what: may_write.wait(30) and write(*what))
        live.pass_ticks(800)
        live.control.set("gain", 3)
        live.pass_ticks(50)
        may_write.set()
        live.pass_ticks(400)
        result = live.stop()
    assert "the recording lacks" in result.warnings[-1]
    replayed = tickwire.replay(result.log)
    assert (replayed.status, "in a gap at t = " in replayed.warnings[0]) == ("done", True)
    assert replayed["t"][-1] > 0.85 and replayed.ticks < result.ticks
    assert_array_equal(replayed["t"], result["t"])
    assert_array_equal(replayed["sum"], result["sum"])
    assert tickwire.export(result.log, shop.folder / "run.npz") == replayed.warnings
    assert_array_equal(np.load(shop.folder / "run.npz")["t"], result["t"])


@pytest.mark.parametrize("is_freed", [True, False])
def test_a_full_disk_never_ends_the_run(shop, is_freed):
    """The limit on a file's size fails a write halfway, as a full disk does."""
    log, socket = shop.folder / "run.mcap", shop.folder / "s"
    flags = ["--realtime", "--log", log, "--socket", socket, "--json"]
    with process(*COMMAND, "run", shop.graph(BODY), *flags) as run:
        until(lambda: has_rows(log))
        control = tickwire.Control(socket)
        resource.prlimit(run.pid, resource.RLIMIT_FSIZE, (log.stat().st_size + 100, -1))
        until(lambda: control.status()["warnings"])
        edited = control.set("gain", 2)
        until(lambda: control.status()["tick"] > edited + 60)
        if is_freed:
            before = has_rows(log)
            resource.prlimit(run.pid, resource.RLIMIT_FSIZE, (-1, -1))
            until(lambda: has_rows(log) > before)
        control.stop()
        out, err = run.communicate()
    assert (run.returncode, "recording failed: File too large" in err) == (0, True)
    replayed = tickwire.replay(log)
    assert replayed.status == "done"
    assert ("lacks" if is_freed else "cut short") in replayed.warnings[0]
    assert (round(replayed["t"][-1] * 100) == json.loads(out)["ticks"] - 1) == is_freed


def test_after_a_kill_all_but_the_last_second_replays(shop):
    log, socket = shop.folder / "run.mcap", shop.folder / "s"
    with process(
        *COMMAND, "run", "icub_step", "--realtime", "--log", log, "--socket", socket
    ) as run:
        until(lambda: has_rows(log) > 130)
        reached = tickwire.Control(socket).status()["tick"]
        run.kill()
    status, out, err = shop.cli("replay", log, "--json")
    assert (status, "cut short" in err) == (0, True)
    assert json.loads(out)["ticks"] >= reached - 100


def test_a_last_chunk_that_a_power_cut_spoilt_is_a_cut(shop):
    log = shop.folder / "run.mcap"
    shop.run(BODY, 0.5, log=log)
    data = log.read_bytes()
    log.write_bytes(data[: len(data) // 2].ljust(len(data) * 3 // 4, b"\0"))
    replayed = tickwire.replay(log)
    assert 0 < replayed.ticks < 50 and "cut short" in replayed.warnings[0]
