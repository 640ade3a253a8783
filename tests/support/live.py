"""Runs in real time: on a thread of this process, or as commands in processes of their own."""

import itertools
import os
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import tickwire

COMMAND = [sys.executable, "-c", "import sys, tickwire.tools.cli as c; sys.exit(c.main())"]
UNPRIVILEGED = {"priority": 0, "lock_memory": False}
_domains = itertools.count(os.getpid())


def until(condition, seconds=30):
    """Waits for as long as a busy machine may need, and gives the condition's value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.005)
    return value


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def free_domain():
    return 20 + next(_domains) % 80


def data_file(name):
    if "TICKWIRE_TEST_DATA" not in os.environ:
        pytest.skip("TICKWIRE_TEST_DATA does not point to the public test data")
    return Path(os.environ["TICKWIRE_TEST_DATA"], name)


class Live:
    def __init__(self, graph, future, path):
        self.graph, self.future, self.control = graph, future, tickwire.Control(path)

    def pass_ticks(self, count):
        goal = self.graph.tick + count
        until(lambda: self.graph.tick >= goal or self.future.done())
        assert self.graph.tick >= goal, self.future.result()

    def result(self):
        """Of a run that ends by itself."""
        return self.future.result(30)

    def stop(self):
        self.control.stop()
        return self.result()


@contextmanager
def running(graph, duration=None, **options):
    with ThreadPoolExecutor(1) as thread, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.sock")
        options = {"realtime": True, "timing": UNPRIVILEGED, "socket": path, **options}
        graph.reset()
        live = Live(graph, thread.submit(tickwire.run, graph, duration, **options), path)
        try:
            live.pass_ticks(1)
            yield live
        finally:
            graph.plan.loop.stop()


@contextmanager
def process(*arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(list(map(str, arguments)), **pipes) as started:
        try:
            yield started
        finally:
            started.terminate()


def addresses():
    return {"name": f"tickwire-served-{os.getpid()}", "port": free_port(), "domain": free_domain()}


def settings(params):
    return [word for name, value in params.items() for word in ("--set", f"{name}={value}")]


@contextmanager
def serving(graph, target, params, *flags):
    arguments = ["serve-sim", graph, "--target", target, *settings(params), *flags]
    with process(*COMMAND, *arguments) as server:
        heard = []
        while not heard or not heard[-1].startswith("serving at"):
            heard.append(server.stderr.readline())
            assert heard[-1], "".join(heard)
        yield server


def has_rows(log):
    try:
        return len(tickwire.Log(log).outputs()["t"])
    except tickwire.InputError:
        return 0
