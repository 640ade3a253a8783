"""Each command: from its options to the Python API, and from the result to text and a status."""

import dataclasses
import importlib.metadata
import json
import math
import os
import sys
import threading
import webbrowser
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import tickwire
from tickwire.runtime.atomic import atomic_write
from tickwire.runtime.errors import InputError
from tickwire.runtime.graph import Graph
from tickwire.runtime.language import timing
from tickwire.runtime.language.recipe import YamlText
from tickwire.runtime.runner import Progress, Result

_BLOCKS_SHOWN = 50


def version(_: Namespace) -> int:
    print(f"tickwire {importlib.metadata.version('tickwire')}")
    return 0


def check(options: Namespace) -> int:
    graph = _load(options.graph, options)
    _warn(graph.warnings())
    slow = graph.not_real_time()
    kind = f"not real-time, because of the Python in {', '.join(slow)}" if slow else "real-time"
    print(f"{options.graph}: ok, {len(graph.structure.leaves)} blocks at {graph.rate:g} Hz, {kind}")
    return 0


def run(options: Namespace) -> int:
    # A user's block may print, and standard output is for the result.
    with redirect_stdout(sys.stderr):
        graph = _load(options.graph, options)
        with _progress_bar() as progress:
            result = tickwire.run(
                graph,
                options.duration,
                realtime=options.realtime,
                arm=options.arm,
                timing=_timing(options),
                socket=options.socket,
                log=options.log,
                out=options.out,
                keep=False,
                progress=progress,
                warn=lambda warning: _warn([warning]),
            )
    for verdict in result.checks:
        if not verdict.passed:
            print(verdict.message, file=sys.stderr)
    lines = [f"{result.status}: {result.ticks} ticks; tick {_times(result.tick_us)}"]
    if result.lateness_us and result.block_us is not None:
        lines.append(f"lateness {_times(result.lateness_us)}, {result.overruns} overruns")
        blocks = list(result.block_us.items())
        lines += [f"  {name}: {_times(times)}" for name, times in blocks[:_BLOCKS_SHOWN]]
        lines += ["  (--json lists the quicker blocks too)"] * (len(blocks) > _BLOCKS_SHOWN)
    return _report(result, options, "\n".join(lines))


def ctl(options: Namespace) -> int:
    from tickwire.tools.ctl import as_text, request_for

    request = request_for(options.verb, options.words)
    answer = tickwire.Control(options.socket).ask(options.verb, **request)
    print(_json(answer) if options.json else as_text(answer))
    return 0


def doctor(options: Namespace) -> int:
    report = tickwire.doctor(options.rate, options.duration, timing=_timing(options))
    print(_json(report) if options.json else report)
    return 0 if report.holds else 1


def serve_sim(options: Namespace) -> int:
    result = tickwire.serve_sim(
        options.graph,
        options.target,
        _settings(options),
        param_files=options.params,
        plant=options.plant,
        rate=options.rate,
        duration=options.duration,
        out=options.out,
        say=lambda text: print(text, file=sys.stderr, flush=True),
    )
    print(result.fault or f"{result.status}: {result.ticks} ticks, {result.overruns} overruns")
    return 0 if result.ok else 1


def replay(options: Namespace) -> int:
    with redirect_stdout(sys.stderr), _progress_bar() as progress:
        result = tickwire.replay(
            options.log,
            _settings(options),
            param_files=options.params,
            graph=options.graph,
            out=options.out,
            keep=False,
            signals=options.signal,
            progress=progress,
            **_part_of_log(options),
        )
    _warn(result.warnings)
    if options.set or options.params or options.graph:
        _warn(["this replay is open loop: the recorded inputs do not respond to the change"])
    if result.difference and options.json:
        print(result.difference, file=sys.stderr)
    agreement = f"the replay agrees with the log, bit for bit, over {result.ticks} ticks"
    return _report(result, options, str(result.difference or agreement))


def export(options: Namespace) -> int:
    _warn(tickwire.export(options.log, options.out, options.signal, **_part_of_log(options)))
    return 0


def view(options: Namespace) -> int:
    from tickwire.tools.viewer.server import is_log

    source, is_live = options.source, options.live or options.socket
    if bool(source) == bool(is_live) or (is_live and options.out):
        raise InputError("view takes a graph, a log or --live; and --live takes no --out")
    shown = {"expand": options.expand, "meshes": options.meshes, "trust_code": options.trust_code}
    if not options.out:
        return _serve(options, shown)
    if not is_log(source):
        source = _load(source, options)
    elif options.set or options.params:
        from tickwire.runtime.player import load_for_replay

        log = tickwire.Log(source)
        recipe = log.recipe(trust_code=options.trust_code)
        source = load_for_replay(log, recipe.changed(_settings(options), options.params))
    tickwire.view(source, options.out, **shown)
    return 0


def _serve(options: Namespace, shown: dict[str, Any]) -> int:
    given = {"param_files": options.params, "target": options.target, "socket": options.socket}
    with tickwire.Viewer(
        options.source, _settings(options), port=options.port, **given, **shown
    ) as viewer:
        print(viewer.url, flush=True)
        print("Ctrl-C closes the viewer, and leaves any run as it is.", file=sys.stderr)
        if not options.no_browser and {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
            webbrowser.open(viewer.url)
        with suppress(KeyboardInterrupt):
            threading.Event().wait()
    return 0


def plot(options: Namespace) -> int:
    _warn(tickwire.plot(options.log, options.out, options.signals, **_part_of_log(options)))
    return 0


def render(options: Namespace) -> int:
    look = {"speed": options.speed, "meshes": options.meshes}
    _warn(tickwire.render(options.log, options.out, **look, **_part_of_log(options)))
    return 0


def diff(options: Namespace) -> int:
    with redirect_stdout(sys.stderr):
        found = tickwire.diff(options.first, options.second, trust_code=options.trust_code)
    _warn(found.warnings)
    print(_json(found) if options.json else found)
    return 0 if found.is_same else 1


def blocks(options: Namespace) -> int:
    from tickwire.tools import reference

    print(reference.markdown() if options.markdown else tickwire.describe_blocks(options.type))
    return 0


def schema(options: Namespace) -> int:
    text = json.dumps(tickwire.schema(), indent=1)
    if options.out:
        with atomic_write(Path(options.out)) as file:
            file.write(text.encode())
    else:
        print(text)
    return 0


def robot(options: Namespace) -> int:
    from tickwire.tools.robot_report import as_text

    report = tickwire.describe_robot(options.file)
    print(_json(report) if options.json else as_text(report))
    _warn(report["warnings"])
    return 0


def new(options: Namespace) -> int:
    written = tickwire.new(options.file)
    print(f"wrote {' and '.join(map(str, written))}; try: tickwire run {written[-1]}")
    return 0


def test(options: Namespace) -> int:
    outcomes = tickwire.conformance(options.file)
    for outcome in outcomes:
        print(outcome)
    return 1 if any(outcome.passed is False for outcome in outcomes) else 0


def bench(options: Namespace) -> int:
    from tickwire.tools.benchmarks.suite import as_text

    figures = tickwire.bench(options.names, peers=options.peers)
    print(_json(figures) if options.json else as_text(figures))
    return 0


def _settings(options: Namespace) -> dict[str, YamlText]:
    settings = {}
    for setting in options.set:
        name, equals, text = setting.partition("=")
        if not (equals and name.strip() and text.strip()):
            raise InputError(f"--set takes NAME=VALUE, not '{setting}'")
        settings[name.strip()] = YamlText(text)
    return settings


def _part_of_log(options: Namespace) -> dict[str, Any]:
    return {"start": options.start, "end": options.end, "trust_code": options.trust_code}


def _timing(options: Namespace) -> dict[str, Any]:
    return {key: value for key in timing.KEYS if (value := vars(options).get(key)) is not None}


def _times(microseconds: dict[str, float]) -> str:
    return ", ".join(f"{key} {value:.4g} us" for key, value in microseconds.items())


def _load(graph: str, options: Namespace) -> Graph:
    settings = _settings(options)
    return tickwire.load(graph, settings, param_files=options.params, target=options.target)


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _report(result: Result, options: Namespace, summary: str) -> int:
    if result.fault:
        print(result.fault, file=sys.stderr)
    for written, asked in ((result.log, options.log), (result.out, options.out)):
        if written and written.resolve() != Path(asked).resolve():
            _warn([f"this run did not finish, so '{asked}' is untouched; see '{written}'"])
    fields = {key: value for key, value in vars(result).items() if key != "arrays"}
    print(_json(fields) if options.json else summary)
    return 0 if result.ok else 1


def _json(value: Any) -> str:
    def plain(value: Any) -> Any:
        if dataclasses.is_dataclass(value):
            value = vars(value)
        if isinstance(value, dict):
            return {key: plain(child) for key, child in value.items()}
        if isinstance(value, list | tuple):
            return [plain(child) for child in value]
        if isinstance(value, float) and not math.isfinite(value):
            return None  # JSON has no word for it
        return str(value) if isinstance(value, Path) else value

    return json.dumps(plain(value))


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    from tqdm import tqdm

    interval = 0.1 if sys.stderr.isatty() else 5
    with tqdm(unit=" ticks", delay=0.3, mininterval=interval, maxinterval=interval) as bar:

        def show(done: int, total: int | None) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show
