#!/usr/bin/env python3
"""The steady state of certify, beside PractRand and on two threads. Prints reports/certify-benchmark.md.

Usage: tests/benchmarks/certify.py [--cache FILE] [--only speed|threads] > reports/certify-benchmark.md

It needs RNG_test on PATH, and takes about half an hour. Rows that are in the cache file are not measured again.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from gauntlet import stream_of
from measure import PROGRAM, machine, run, table

GIB = 2**30
METHOD = """## Method

- Both programs read the same words through a pipe, on one thread. PractRand runs with its default options.
- The steady state is the stretch from 2^31 to 2^32 values for rngauge, and from 2 to 4 GiB for PractRand, each with its
  closing checkpoint. CPU time is the tester's own, user and system, without the program that feeds it. Each figure is
  the median of three runs, taken in turn with those beside it.
- The first 2^30 values of `certify` are `standard`, so the [gauntlet](gauntlet.md) and the
  [collection](collection.md) give its time to a failing verdict.
"""
THREADS_METHOD = """\
This uses the built-in generator, because a feeding program would take one of the two cores. The figures are medians of
three rounds. "Two processes" is the gain from two separate one-thread runs at once: what the second core gives when
nothing is shared.
"""


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def stretch(command: list[str], feeder: list[str] | None, start: str, end: str) -> tuple[float, float]:
    """The wall and CPU seconds between the lines of output that hold `start` and `end`."""
    source = subprocess.Popen(feeder, stdout=subprocess.PIPE) if feeder else None
    child = subprocess.Popen(
        command, stdin=source.stdout if source else None, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    marks = []
    for line in child.stdout or []:
        if start in line or end in line:
            marks.append((time.perf_counter(), cpu_seconds(child.pid)))
        if end in line:
            break
    child.kill()
    child.wait()
    if source:
        source.kill()
        source.wait()
    return marks[1][0] - marks[0][0], marks[1][1] - marks[0][1]


def own_stretch(source: str, threads: int, feeder: list[str] | None = None) -> tuple[float, float]:
    return stretch(
        [PROGRAM, "test", source, "--battery", "certify", "--threads", str(threads)], feeder, " 2G values", " 4G values"
    )


def rounds(count: int, *measures: Callable[[], float]) -> list[list[float]]:
    return [[measure() for measure in measures] for _ in range(count)]


def medians(measured: list[list[float]]) -> list[float]:
    print(measured, file=sys.stderr, flush=True)
    return [statistics.median(column) for column in zip(*measured, strict=True)]


def speed_row(generator: str) -> list[str]:
    feeder, words = stream_of(generator)
    command = ["stdbuf", "-oL", "RNG_test", words]
    measured = rounds(
        3,
        lambda: own_stretch(words, 1, feeder)[1],
        lambda: stretch(command, feeder, "length= 2 gibi", "length= 4 gibi")[1],
    )
    own_seconds, peer_seconds = medians(measured)
    own, peer = 2**31 * int(words[-2:]) / 8 / own_seconds / 1e6, 2 * GIB / peer_seconds / 1e6
    return [f"`{generator}`, {words[-2:]} bits", f"{own:.0f}", f"{peer:.0f}", f"{own / peer:.1f}"]


def threads_row(generator: str) -> list[str]:
    size = 2**31 * int(stream_of(generator)[1][-2:]) / 8

    def both_cores() -> float:
        with ThreadPoolExecutor() as pool:
            return statistics.mean(pool.map(lambda _: own_stretch(generator, 1)[0], range(2))) / 2

    measured = rounds(3, lambda: own_stretch(generator, 1)[0], lambda: own_stretch(generator, 2)[0], both_cores)
    one, two, apart = (size / each / 1e6 for each in medians(measured))
    gains = [each[0] / each[1] for each in measured]
    spread = f"{min(gains):.2f} to {max(gains):.2f}"
    return [f"`{generator}`", f"{one:.0f}", f"{two:.0f}", f"{two / one:.2f}", spread, f"{apart / one:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path)
    parser.add_argument("--only", choices=["speed", "threads"], help="fill the cache with one part")
    arguments = parser.parse_args()
    cache = json.loads(arguments.cache.read_text()) if arguments.cache and arguments.cache.exists() else {}

    def rows(part: str, names: list[str], measure: Callable[[str], list[str]]) -> list[list[str]]:
        for name in names if arguments.only in (None, part) else []:
            if f"{part} {name}" in cache:
                continue
            cache[f"{part} {name}"] = measure(name)
            print(part, name, cache[f"{part} {name}"], file=sys.stderr, flush=True)
            if arguments.cache:
                arguments.cache.write_text(json.dumps(cache, indent=1))
        return [row for name in names if (row := cache.get(f"{part} {name}"))]

    speed = table(["stream", "`certify`", "PractRand", "ratio"], rows("speed", ["sfc64", "chacha8"], speed_row))
    head = ["generator", "one thread", "two threads", "ratio", "in single rounds", "two processes"]
    measured = rows("threads", ["sfc64"], threads_row)
    threads = f"## Threads, in MB/s of wall time\n\n{table(head, measured)}\n{THREADS_METHOD}\n" if measured else ""
    print(
        f"# `certify` beside PractRand\n\n`tests/benchmarks/certify.py` makes this page. "
        f"Measured with {run([PROGRAM, '--version']).output.strip()} on {machine()}.\n\n"
        f"## Steady state, in MB for each CPU second\n\n{speed}\n{threads}{METHOD}",
        end="",
    )


if __name__ == "__main__":
    main()
