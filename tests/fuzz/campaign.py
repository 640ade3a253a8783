"""Feeding a parser damaged inputs, under caps on time and memory.

From tests/: python -m fuzz.campaign SECONDS FOLDER [PARSER...]. It keeps each finding in FOLDER.
"""

import itertools
import random
import resource
import signal
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

from fuzz.parsers import PARSERS

import tickwire

MOST_SECONDS, MOST_GROWTH = 10, 1 << 20  # of processor time for one input; KiB
_POOL = 300


class Hang(BaseException):
    pass


def _raise_hang(*_):
    raise Hang


def campaign(name, folder, seed, keep_going):
    """Gives the count of inputs, the count that were accepted, and each distinct finding."""
    parser, rng, findings, accepted = PARSERS[name], random.Random(seed), {}, 0
    seeds = parser.seeds()
    pool, previous = list(seeds), signal.signal(signal.SIGPROF, _raise_hang)
    for count in itertools.takewhile(keep_going, itertools.count()):
        data = seeds[count] if count < len(seeds) else rng.choice(rng.choice([seeds, pool]))
        for _ in range(rng.choice([1, 1, 1, 2, 4]) * (count >= len(seeds))):
            data = parser.damage(rng, data, seeds)[: 1 << 20]
        (folder / f"{name}.last").write_bytes(data)  # for a crash that ends the process
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
        try:
            with warnings.catch_warnings(action="ignore"):
                parser.feed(folder, data)
            assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - peak < MOST_GROWTH
            accepted += 1
            if len(data) < 2 * max(map(len, seeds)):  # it may lead deeper
                pool = [*pool[-_POOL:], data]
        except (Exception, Hang) as error:
            is_refusal = isinstance(error, tickwire.InputError) and "setup raised" not in str(error)
            if count < len(seeds) or not is_refusal:
                last = traceback.extract_tb(error.__traceback__)[-1]
                place = str(error)[-60:] if isinstance(error, tickwire.InputError) else last.lineno
                if (type(error), place) not in findings:
                    findings[type(error), place] = traceback.format_exc(-6)
                    (folder / f"finding_{len(findings)}").write_bytes(data)
                    (folder / f"finding_{len(findings)}.txt").write_text(traceback.format_exc(-6))
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    signal.signal(signal.SIGPROF, previous)
    return count + 1, accepted, list(findings.values())


def main(seconds, kept, *names):
    Path(kept).mkdir(parents=True, exist_ok=True)
    status, ends = 0, [0]
    signal.signal(signal.SIGTERM, lambda *_: ends.append(0))  # ends one parser's turn early
    for name in names or PARSERS:
        start, seed = time.process_time(), time.time_ns() % 10**6
        ends.append(start + float(seconds))
        folder = Path(tempfile.mkdtemp(prefix=f"{name}-{seed}-", dir=kept))
        count, accepted, findings = campaign(
            name, folder, seed, lambda _: time.process_time() < ends[-1]
        )
        taken = f"{count} inputs in {time.process_time() - start:.0f} s, {accepted} accepted"
        print(f"{folder}: {taken}, {len(findings)} findings", *findings, sep="\n", flush=True)
        status |= bool(findings)
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
