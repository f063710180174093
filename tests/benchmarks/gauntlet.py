#!/usr/bin/env python3
"""Time to the failing verdict, beside the peers on PATH. Writes reports/gauntlet.md.

Usage: tests/benchmarks/gauntlet.py [--resume] [--limit SECONDS] [GENERATOR...]

All of it takes about 50 minutes. Rows are kept in build/gauntlet.json as they are measured, --resume
goes on from those, and the report is written once every generator has one.

Peers: smokerand, RNG_test (PractRand), and smallcrush, which is any program that runs TestU01's
SmallCrush on the top 32 bits of the words on its standard input, given stdin32 or stdin64.
"""

import argparse
import json
import re
import statistics
from collections.abc import Callable
from dataclasses import dataclass

from measure import PROGRAM, ROOT, Run, machine, median_run, peer, run, table

FLAWED = """minstd as183 randu lcg69069 drand48 lcg64 lcg128 lcg64prime ranecu mwc1616 mwc64 lfib55 lfib607
lfib19937 lfib110503 r250 swb swbw xorshift128 xorshift128p xoshiro256p xorwow mt19937 well1024a kiss93 splitmix32
mulberry32 splitmix-gamma1 sfc8 ranrot32 flea32 ara32""".split()
ROWS = ROOT / "build" / "gauntlet.json"

METHOD = """## Method

- Every program reads the same words from `rngauge generate` through a pipe, on one thread, with seed 1. A
  generator of fewer than 32 bits goes through `pad`, so that no suite fails it for its missing bits.
- A time is wall time from starting the program to its exit. Times under two seconds are medians of five runs.
- rngauge runs `standard`. The `quick` column is its verdict on the same stream.
- A peer rejects when it prints FAIL, or for SmallCrush a p-value within 1e-10 of 0 or 1. PractRand runs to
  4 GiB with its defaults and with `-tlmin 1KB`, which is sooner for gross flaws only, and the faster counts.
- Peers run in the order of the columns. Each is stopped (`>`) once it is slower than one that has rejected the
  generator, or at the time limit that the cell shows. A generator that no peer rejects by then is left out of
  the mean. All the times in a row are measured together.
- `tests/benchmarks/gauntlet.py` remakes this page.
"""


@dataclass
class Peer:
    title: str
    command: Callable[[str], list[str]]
    rejects: Callable[[str], bool]
    variant: tuple[str, ...] = ()  # options that may make it faster


def says_fail(output: str) -> bool:
    return re.search(r"\bFAIL\b", output) is not None


def crush_rejects(output: str) -> bool:
    summary = output.partition("gave p-values outside")[2].partition("-----")[2]
    return "eps" in summary or any(int(exponent) > 10 for exponent in re.findall(r"\de-\s*(\d+)", summary))


def find_peers() -> list[Peer]:
    smokerand, practrand, crush = peer("smokerand"), peer("RNG_test"), peer("smallcrush")
    peers = []
    if smokerand:
        peers.append(Peer("SmokeRand express", lambda words: ["smokerand", "express", words], says_fail))
    if crush:
        peers.append(Peer("SmallCrush", lambda words: ["smallcrush", words], crush_rejects))
    if practrand:
        peers.append(
            Peer("PractRand", lambda words: ["RNG_test", words, "-tlmax", "4GB"], says_fail, ("-tlmin", "1KB"))
        )
    if smokerand:
        peers.append(Peer("SmokeRand brief", lambda words: ["smokerand", "brief", words], says_fail))
    return peers


def stream_of(generator: str) -> tuple[list[str], str]:
    """The command that writes the generator's words, and their name as stdin32 or stdin64."""
    probe = run([PROGRAM, "test", generator, "--values", "1", "--test", "moments", "--json"])
    bits = int(json.loads(probe.output)["source"]["range"]["max"]).bit_length()
    width = 64 if bits == 64 else 32
    spec = f"pad({generator})" if bits < 32 else generator
    return [PROGRAM, "generate", spec, "--seed", "1", "--format", f"u{width}"], f"stdin{width}"


def timed(command: list[str], feeder: list[str], limit: float = 3600) -> Run:
    first = run(command, feeder, limit)
    return median_run(5, command, feeder) if first.seconds < 2 and first.status >= 0 else first


def rngauge(words: str, battery: str) -> list[str]:
    return [PROGRAM, "test", words, "--battery", battery, "--threads", "1", "--json"]


def race(generator: str, peers: list[Peer], limit: float) -> list[str]:
    """The generator's row, which ends with how many times sooner rngauge rejects it than the fastest peer."""
    feeder, words = stream_of(generator)
    own = timed(rngauge(words, "standard"), feeder)
    quick = json.loads(run(rngauge(words, "quick"), feeder).output)["verdict"]
    cells = [f"`{generator}`", f"{own.seconds:.3f}" if own.status == 1 else "miss", quick]
    best = limit
    for each in peers:
        result = timed(each.command(words), feeder, best)
        if each.variant:
            other = timed([*each.command(words), *each.variant], feeder, result.seconds)
            result = other if other.status >= 0 and each.rejects(other.output) else result
        if result.status < 0:
            cells.append(f"> {best:.3g}")
        elif each.rejects(result.output):
            cells.append(f"{result.seconds:.3g}")
            best = min(best, result.seconds)
        else:
            cells.append("miss")
    ratio = best / own.seconds if best < limit and own.status == 1 else None
    return [*cells, f"{ratio:.1f}" if ratio else ""]


def sound_rows(peers: list[Peer]) -> list[list[str]]:
    rows = []
    for generator in ["sfc64"]:
        feeder, words = stream_of(generator)
        for battery, title in [("quick", "SmallCrush"), ("standard", "SmokeRand brief")]:
            own = median_run(3 if battery == "quick" else 1, rngauge(words, battery), feeder)
            row = [f"`{generator}`", f"`{battery}`", f"{own.seconds:.2f}", f"{own.peak_mib:.0f}"]
            others = [run(each.command(words), feeder).seconds for each in peers if each.title == title]
            rows.append(row + ([f"{title}, {others[0]:.1f}", f"{own.seconds / others[0]:.2f}"] if others else ["", ""]))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resume", action="store_true")
    parser.add_argument("--limit", type=float, default=240)
    parser.add_argument("generators", nargs="*", default=FLAWED)
    options = parser.parse_args()
    peers = find_peers()
    measured: dict[str, list[str]] = json.loads(ROWS.read_text()) if options.resume else {}
    for generator in options.generators:
        if generator not in measured:
            measured[generator] = race(generator, peers, options.limit)
            print(*measured[generator], sep="\t", flush=True)
            ROWS.write_text(json.dumps(measured))
    ratios = {name: float(row[-1]) for name, row in measured.items() if name in FLAWED and row[-1]}
    if not measured.keys() >= set(FLAWED) or not ratios:
        return
    rows = [measured[name] for name in FLAWED]
    closest = min(ratios, key=lambda name: ratios[name])
    losses = ", ".join(f"`{name}`" for name, ratio in ratios.items() if ratio < 1) or "none"
    unranked = ", ".join(row[0] for row in rows if not row[-1]) or "none"
    (ROOT / "reports" / "gauntlet.md").write_text(f"""# The gauntlet

Of {len(rows)} flawed generators, `standard` fails {sum(row[1] != "miss" for row in rows)} and `quick` fails \
{sum(row[2] == "fail" for row in rows)}. Against the fastest peer that rejects
each one, the verdict comes **{statistics.geometric_mean(ratios.values()):.0f} times sooner** as a geometric mean over \
{len(ratios)} generators.

- Closest: `{closest}`, {ratios[closest]:.1f} times sooner.
- Slower than a peer on: {losses}.
- Left out of the mean: {unranked}.
- Machine: {machine()}.

## Seconds to the failing verdict

{table(["generator", "rngauge", "`quick`", *(each.title for each in peers), "times sooner"], rows)}
## Seconds to pass a sound generator

{table(["generator", "battery", "seconds", "peak MiB", "peer, seconds", "share of its time"], sound_rows(peers))}
{METHOD}""")


if __name__ == "__main__":
    main()
