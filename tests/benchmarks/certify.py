#!/usr/bin/env python3
"""certify beside PractRand on the same streams. Prints reports/certify-benchmark.md, in about an hour.

Usage: tests/benchmarks/certify.py [--cache FILE] [--only speed|gauntlet|subtle] PLUGINS > reports/certify-benchmark.md

It needs RNG_test and smokerand on PATH. PLUGINS is the folder of SmokeRand's generators, as .so files. Rows that are
in the cache file are not measured again.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from gauntlet import says_fail, stream_of, timed
from measure import PROGRAM, machine, run, size_text, table

GIB = 2**30
# Those of the gauntlet that PractRand fails within 4 GiB.
CAUGHT = """minstd randu lcg69069 drand48 lcg64 mwc1616 lfib55 r250 swb swbw xorshift128 xorshift128p xoshiro256p xorwow
well1024a kiss93 splitmix32 mulberry32 sfc8 ranrot32""".split()
# SmokeRand's docs/results.md has PractRand 0.94 failing these, or their like, at 1 to 16 GiB. A number is the word size
# of SmokeRand's implementation; the others are built in.
SUBTLE = {
    "ara64": 64,
    "mwc4691": 32,
    "alfib_lux": 32,
    "combo": 32,
    "tinymt32": 32,
    "ultra": 32,
    "xorshift128rp": 64,
    "ranrot_bi": 64,
    "ranrot16tiny": 32,
    "prvhash12c": 32,
    "mwc40xxa8": 32,
    "sqxor32": 32,
    "wanghash64": 64,
    "biski16_mul": 32,
    "splitmix_g1": 64,
    "lfib(r=24,s=55,op=subtract)": None,
    "lfib(r=37,s=100)": None,
    "lfib(r=97,s=127)": None,
    "lcg(a=18000690696906969069,c=1,m=2^76,bits=32)": None,
    "lcg(a=18000690696906969069,c=1,m=2^112)": None,
}
METHOD = """## Method

- Both programs read the same words through a pipe, on one thread. PractRand runs with its default options. Where that
  takes under ten seconds it also runs with `-tlmin 1KB`, and the faster of the two counts.
- The steady state is the stretch from 2^31 to 2^32 values for rngauge, and from 2 to 4 GiB for PractRand, each with its
  closing checkpoint. CPU time is the tester's own, user and system, without the program that feeds it. Each figure is
  the median of three runs, taken in turn with those beside it.
- The rows on threads use the built-in generator, because a feeding program would take one of the two cores. They are
  medians of five rounds. "Two processes" is the gain from two separate one-thread runs at once: what the
  second core gives when nothing is shared.
- A time to fail is wall time from start to exit. Those of `certify` under two seconds are medians of five runs.
  PractRand stops at 4 GiB on the gauntlet and at 8 GiB on the subtler generators, and only those that it fails by
  then are listed.
- The subtler generators without parameters are SmokeRand's implementations, with `--seed=1`.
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

    measured = rounds(5, lambda: own_stretch(generator, 1)[0], lambda: own_stretch(generator, 2)[0], both_cores)
    one, two, apart = (size / each / 1e6 for each in medians(measured))
    gains = [each[0] / each[1] for each in measured]
    spread = f"{min(gains):.2f} to {max(gains):.2f}"
    return [f"`{generator}`", f"{one:.0f}", f"{two:.0f}", f"{two / one:.2f}", spread, f"{apart / one:.2f}"]


def race(name: str, feeder: list[str], words: str, most: str) -> list[str]:
    """Empty if PractRand does not fail it."""
    peer = run(["RNG_test", words, "-tlmax", most], feeder)
    if not says_fail(peer.output):
        return []
    if peer.seconds < 10:
        early = run(["RNG_test", words, "-tlmin", "1KB", "-tlmax", most], feeder, peer.seconds)
        peer = early if early.status >= 0 and says_fail(early.output) else peer
    peer_bytes = 2 ** float(re.findall(r"\(2\^([\d.]+) bytes\)", peer.output)[-1])
    own = timed(
        [
            PROGRAM,
            "test",
            words,
            "--battery",
            "certify",
            "--threads",
            "1",
            "--max-time",
            f"{2 * peer.seconds + 5}",
            "--json",
        ],
        feeder,
    )
    report = json.loads(own.output[own.output.index("{") :])
    size = size_text(report["values_tested"] * int(words[-2:]) / 8)
    cells = [f"`{name}`", size_text(peer_bytes), f"{peer.seconds:.2f}"]
    if report["verdict"] != "fail":
        return [*cells, f"miss in {size}", f"> {own.seconds:.0f}", "", ""]
    failed = ", ".join(sorted({each["test"] for each in report["results"] if each["verdict"] == "fail"})[:2])
    return [*cells, size, f"{own.seconds:.3f}", f"{peer.seconds / own.seconds:.1f}", failed]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugins", type=Path)
    parser.add_argument("--cache", type=Path)
    parser.add_argument("--only", choices=["speed", "gauntlet", "subtle"], help="fill the cache with one part")
    arguments = parser.parse_args()
    cache = json.loads(arguments.cache.read_text()) if arguments.cache and arguments.cache.exists() else {}

    def rows(part: str, names: list[str], measure: Callable[[str], list[str]]) -> list[list[str]]:
        for name in names if (arguments.only or part).startswith(part[:5]) else []:
            if f"{part} {name}" in cache:
                continue
            cache[f"{part} {name}"] = measure(name)
            print(part, name, cache[f"{part} {name}"], file=sys.stderr, flush=True)
            if arguments.cache:
                arguments.cache.write_text(json.dumps(cache, indent=1))
        return [row for name in names if (row := cache.get(f"{part} {name}"))]

    def subtle(name: str) -> list[str]:
        if SUBTLE[name] is None:
            return race(name, *stream_of(name), "8GB")
        return race(
            name,
            ["smokerand", "stdout", str(arguments.plugins / f"{name}.so"), "--seed=1"],
            f"stdin{SUBTLE[name]}",
            "8GB",
        )

    speed = table(["stream", "`certify`", "PractRand", "ratio"], rows("speed", ["sfc64", "chacha8"], speed_row))
    threads = table(
        ["generator", "one thread", "two threads", "ratio", "in single rounds", "two processes"],
        rows("speed, threads", ["sfc64", "chacha8"], threads_row),
    )
    head = ["generator", "PractRand: data", "seconds", "`certify`: data", "seconds", "times sooner", "failed tests"]
    gauntlet = table(head, rows("gauntlet", CAUGHT, lambda name: race(name, *stream_of(name), "4GB")))
    print(
        f"# `certify` beside PractRand\n\n`tests/benchmarks/certify.py` makes this page. "
        f"Measured with {run([PROGRAM, '--version']).output.strip()} on {machine()}.\n\n"
        f"## Steady state, in MB for each CPU second\n\n{speed}\n## Threads, in MB/s of wall time\n\n{threads}\n"
        f"## Time to fail: the gauntlet\n\n{gauntlet}\n"
        f"## Time to fail: subtler generators\n\n{table(head, rows('subtle', list(SUBTLE), subtle))}\n{METHOD}",
        end="",
    )


if __name__ == "__main__":
    main()
