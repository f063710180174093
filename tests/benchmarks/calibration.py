#!/usr/bin/env python3
"""Runs the full calibration, and prints reports/calibration.md. It takes about 75 minutes on one core.

Usage: tests/benchmarks/calibration.py [--cache FOLDER] [--only smallest|usual|small] > reports/calibration.md

A run whose result is in the cache folder is not made again.
"""

import argparse
import hashlib
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from measure import PROGRAM, machine, table

Record = dict[str, Any]

SOURCES = {
    "32 bits": "chacha8",
    "64 bits": "draw(chacha8,lo=0,hi=2^64-1)",
    "doubles": "real(chacha8)",
    "1..1000003": "draw(chacha8,lo=1,hi=1000003)",
    "a die": "draw(chacha8,lo=1,hi=6)",
    "normal": "polar(chacha8)",
}
SECONDS_A_TEST = 3
# The default battery on what people bring: each of these sources at each of these sizes.
SMALL_SOURCES = {
    "a coin": "draw(chacha8,lo=0,hi=1)",
    "a die": "draw(chacha8,lo=1,hi=6)",
    "0..99": "draw(chacha8,lo=0,hi=99)",
    "normal": "polar(chacha8)",
    "exponential": "inversion(chacha8,exponential)",
    "Poisson, mean 2": "inversion(chacha8,poisson(mean=2))",
    "an event with a chance of 5%": "inversion(chacha8,binomial(n=1,p=0.05))",
}
SMALL_SIZES = [20, 50, 200, 1000, 5000]
SECONDS_A_SIZE = 20
# The battery, its size if not its own, and the seconds for each source.
USUAL: list[tuple[str, list[str], int]] = [
    ("classic", ["--values", "1000"], 10),
    ("classic", [], 10),
    ("quick", ["--values", "2^16"], 35),
    ("quick", ["--values", "2^18"], 35),
    ("quick", [], 60),
    ("streams", [], 15),
    ("nist", ["--sequences", "10"], 20),
    ("simulation", ["--values", "2^22"], 15),
    ("standard", ["--values", "2^27"], 25),
]
LAWS = ["uniform", "conservative", "approximate", "wrong"]
INTRODUCTION = """\
# Calibration

`tests/benchmarks/calibration.py` makes this report with [`rngauge calibrate`](../docs/verdicts.md#calibration), on
ChaCha8 as several kinds of source. Measured on one thread of a machine with {machine}.

{summary}

| law | meaning |
| --- | --- |
| uniform | no count of p-values at or below 0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-5 or 1e-7 is noticeably off |
| conservative | too few are small |
| approximate | too many are at most some t, but no more than a share of t^0.8. Allowed for a textbook p-value only |
| wrong | beyond that; or, for a bound, too many at any level |
"""


class Calibrator:
    def __init__(self, program: str, cache: Path | None) -> None:
        self.program = program
        self.cache = cache

    def json(self, *arguments: str) -> Record:
        name = hashlib.sha256(" ".join(arguments).encode()).hexdigest()[:16]
        path = self.cache / f"{name}.json" if self.cache else None
        if path and path.exists():
            return dict(json.loads(path.read_text()))
        print(*arguments, file=sys.stderr, flush=True)
        done = subprocess.run([self.program, *arguments, "--json"], stdout=subprocess.PIPE, check=False, text=True)
        record = dict(json.loads(done.stdout))
        if path:
            path.write_text(done.stdout)
        return record

    def calibrate(self, source: str, *arguments: str) -> Record:
        return dict(self.json("calibrate", source, "--threads", "1", *arguments)["calibrations"][0])

    def at_smallest(self, source: str, test: str) -> Record:
        """A hundredth of the runs are made however long they take, so a large size asks for fewer."""

        def record(runs: str, seconds: float) -> Record:
            options = ["--test", test, "--smallest", "--runs", runs, "--max-time", f"{seconds}s"]
            return dict(self.calibrate(source, *options)["tests"][0])

        return record("2e3" if record("2", 0.1)["values"] > 2**18 else "1e5", SECONDS_A_TEST)

    def smallest(self) -> dict[str, list[Record]]:
        listing = subprocess.run([self.program, "list", "tests", "--json"], stdout=subprocess.PIPE, check=True).stdout
        return {
            test["name"]: [self.at_smallest(each, test["name"]) for each in SOURCES.values()]
            for test in json.loads(listing)["tests"]
        }

    def whole_runs(self, source: str, seconds: int, *arguments: str) -> Record:
        return self.calibrate(source, *arguments, "--alpha", "0.05", "--runs", "1e5", "--max-time", f"{seconds}s")

    def small(self) -> list[tuple[str, Record]]:
        return [
            (name, self.whole_runs(source, SECONDS_A_SIZE, "--values", str(size)))
            for name, source in SMALL_SOURCES.items()
            for size in SMALL_SIZES
        ]

    def usual(self) -> list[tuple[str, list[Record]]]:
        return [
            (
                battery,
                [self.whole_runs(each, seconds, "--battery", battery, *size) for each in SOURCES.values()],
            )
            for battery, size, seconds in USUAL
        ]


def worst(tests: list[Record], kind: str) -> str:
    return max((str(test[kind]["law"]) for test in tests if test["runs"]), key=LAWS.index, default="–")


def shares(tests: list[Record], kind: str) -> list[str]:
    """The p-values at or below 0.1, 0.001 and 1e-5, as multiples of what is expected."""
    count = sum(test[kind]["count"] for test in tests)
    return [
        f"{sum(test[kind]['at_most'][i] for test in tests) / count / level:.2f}" if count * level >= 2 else ""
        for i, level in [(1, 0.1), (3, 1e-3), (5, 1e-5)]
    ]


def smallest_section(smallest: dict[str, list[Record]]) -> str:
    rows = [
        [
            f"`{name}`",
            *(f"{test['runs']:,} × {test['values']:,}" if test["runs"] else "–" for test in tests),
            *shares(tests, "p_values"),
            worst(tests, "p_values"),
            worst(tests, "bounds"),
        ]
        for name, tests in smallest.items()
        if any(test["runs"] for test in tests)
    ]
    return f"""
## Each test at its smallest size

A cell gives runs × values. Each test has its default parameters, and gets 100,000 runs or what {SECONDS_A_TEST} s
give, but at least 1,000. Where a run has more than 2^18 values, those limits are 2,000 and 20. A dash means that the
test does not apply to the range, or needs more than 2^25 values there. The ≤ columns give the textbook p-values at or
below a level, over all the sources, as a multiple of the expected number. The last two give the worst law on any
source. The tests of records are [further down](#records).

{table(["test", *SOURCES, "≤0.1", "≤1e-3", "≤1e-5", "textbook p", "bound"], rows)}"""


RUN_COLUMNS = ["runs", "FAIL at 0.05", "at 0.01", "at 0.001", "at 1e-5", "worst textbook p", "worst bound"]


def run_cells(sources: list[Record]) -> list[str]:
    runs = sum(source["runs"]["count"] for source in sources)
    failures = [sum(source["false_alarms"] for source in sources)]
    failures += [sum(source["runs"]["at_most"][i] for source in sources) for i in (2, 3, 5)]
    tests = [test for source in sources for test in source["tests"]]
    return [
        f"{runs:,}",
        *(f"{count:,} ({count / runs:.2%})" for count in failures[:2]),
        *(f"{count:,}" for count in failures[2:]),
        worst(tests, "p_values"),
        worst(tests, "bounds"),
    ]


def small_section(small: list[tuple[str, Record]]) -> str:
    rows = [[name, f"{source['values']:,}", *run_cells([source])] for name, source in small]
    return f"""
## Small inputs

These are whole runs of the default battery, {SECONDS_A_SIZE} s for each row. The FAIL columns count the runs that
fail at each `--alpha`, which promises no more than that share of them.

{table(["source", "values", *RUN_COLUMNS], rows)}"""


def usual_section(usual: list[tuple[str, list[Record]]]) -> str:
    rows = [[f"`{battery}`", f"{sources[0]['values']:,}", *run_cells(sources)] for battery, sources in usual]
    return f"""
## Whole runs of each battery

Each row's time is shared evenly among the sources of the first table.

{table(["battery", "32-bit values", *RUN_COLUMNS], rows)}"""


def records_section(calibrator: Calibrator) -> str:
    rows = [
        [f"`{source}`", f"{size:,}", *run_cells([calibrator.whole_runs(source, 6, "--values", str(size))])]
        for source in ["deal(chacha8)", "lottery(chacha8)", "token(chacha8)"]
        for size in [50, 2000]
    ]
    return f"""
## Records

These are whole runs of the default battery, with the tests of records, for 6 s in each row.

{table(["source", "records", *RUN_COLUMNS], rows)}"""


def pool_section(calibrator: Calibrator) -> str:
    runs, rows = 100, []
    for source in ["chacha8", "draw(chacha8,lo=1,hi=6)"]:
        options = ["--battery", "classic", "--values", "500", "--replicas", "40", "--alpha", "0.4", "--keep-going"]
        reports = [calibrator.json("test", source, "--seed", str(1 + 40 * i), *options) for i in range(runs)]
        pooled = [[each for each in report["results"] if each.get("streams") == "pooled"] for report in reports]
        failed = sum(any(each["verdict"] == "fail" for each in results) for results in pooled)
        bounds = [10 ** each["log10_bound"] for results in pooled for each in results]
        rows.append([f"`{source}`", str(runs), str(failed), f"{sum(p <= 0.01 for p in bounds) / len(bounds):.2%}"])
    return f"""
## Replicas together

Each run is `classic` on 40 replicas of 500 values, at an `--alpha` of 0.4, of which the pool has 0.1.

{table(["source", "runs", "the pool fails", "pooled bounds at or below 0.01"], rows)}"""


def tails_section(smallest: dict[str, list[Record]]) -> str:
    groups = defaultdict(list)
    for name, tests in smallest.items():
        groups[tests[0]["tail"]["basis"], tests[0]["tail"]["reason"]].append(f"`{name}`")
    order = ["exact", "bounded", "confirmed on fresh data", "approximate"]
    rows = [[*key, ", ".join(groups[key])] for key in sorted(groups, key=lambda key: order.index(key[0]))]
    return f"""
## Beyond the reach of simulation

A verdict rests on bounds near 1e-11, and these runs reach about 1e-5. The approximate rows are no theorems:
[Verdicts](../docs/verdicts.md#two-p-values) says how they are checked further out.

{table(["basis", "reason", "tests"], rows)}"""


KNOWN_FAULTS = """
## Where a law is called wrong

- The textbook p-value of `runs` is a normal approximation to a count. On 50 values or fewer about 60% of them are at
  most 0.5. The verdict rests on the exact law there, and its bound is conservative.
- Under a discrete distribution, the ranks come partly from the auxiliary stream, which is the same in every run. A
  test's law holds on average over such streams, and not for the one that is used. Where one number nearly always comes,
  a test of the ranks gives nearly the same p-value each time. Elsewhere, a coincidence in that stream can show in a
  few runs in a thousand, as it does for `duplicates` on 1,000 Poisson counts. The textbook p-value of
  `autocorrelation-scan`, from Student's t, is also too small on such data. Whole runs still fail less often than
  `--alpha` allows.
"""


def control_section(calibrator: Calibrator) -> str:
    record = calibrator.json("calibrate", "--test", "runs", "--values", "1000", "--runs", "1e4", "--wrong-law")
    return f"""
## A wrong law is caught

`--wrong-law` adds a test that takes overlapping pairs of bits to be independent.

```text
$ {record["command"].replace(" --json", "")}
{record["verdict"].upper()}  {record["reason"]}
```
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path)
    parser.add_argument("--program", default=PROGRAM)
    parser.add_argument("--only", choices=["smallest", "usual", "small"], help="fill the cache with one part")
    arguments = parser.parse_args()
    calibrator = Calibrator(arguments.program, arguments.cache)
    if arguments.only:
        getattr(calibrator, arguments.only)()
        return
    smallest, usual, small = calibrator.smallest(), calibrator.usual(), calibrator.small()
    sources = [source for _, each in usual for source in each] + [source for _, source in small]
    tests = [test for each in [*smallest.values(), *(source["tests"] for source in sources)] for test in each]
    wrong = {test["test"] for test in tests if "wrong" in (test["p_values"]["law"], test["bounds"]["law"])}
    summary = (
        f"It rests on {sum(test['p_values']['count'] for test in tests):,} p-values. For {len(wrong)} tests a law is "
        "[called wrong](#where-a-law-is-called-wrong) on some source. "
        f"Of {sum(source['runs']['count'] for source in sources):,} whole runs, "
        f"{sum(source['false_alarms'] for source in sources):,} fail at an `--alpha` of 0.05, "
        f"{sum(source['runs']['at_most'][2] for source in sources):,} at 0.01, and "
        f"{sum(source['runs']['at_most'][5] for source in sources):,} at 1e-5. "
        "That is too few runs to measure the default of 1e-6, which rests on the laws in the last table."
    )
    sections = [
        smallest_section(smallest),
        small_section(small),
        KNOWN_FAULTS,
        usual_section(usual),
        records_section(calibrator),
        pool_section(calibrator),
        tails_section(smallest),
        control_section(calibrator),
    ]
    print(INTRODUCTION.format(machine=machine(), summary=summary) + "".join(sections), end="")


if __name__ == "__main__":
    main()
