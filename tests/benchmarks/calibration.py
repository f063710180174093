#!/usr/bin/env python3
"""Runs the full calibration, and prints reports/calibration.md. It takes about an hour on one core.

Usage: tests/benchmarks/calibration.py [--cache FOLDER] [--only smallest|usual] > reports/calibration.md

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
}
SECONDS_A_TEST = 5
# The battery, its size if not its own, and the seconds for each source: half an hour in all.
USUAL: list[tuple[str, list[str], int]] = [
    ("classic", ["--values", "1000"], 20),
    ("classic", [], 25),
    ("quick", ["--values", "2^16"], 50),
    ("quick", [], 110),
    ("streams", [], 30),
    ("nist", ["--sequences", "10"], 45),
    ("simulation", ["--values", "2^22"], 30),
    ("standard", ["--values", "2^27"], 50),
]
LAWS = ["uniform", "conservative", "approximate", "wrong"]
INTRODUCTION = """\
# Calibration

`tests/benchmarks/calibration.py` makes this report with [`rngauge calibrate`](../docs/verdicts.md#calibration), on
ChaCha8 as five kinds of source. Measured on one thread of a machine with {machine}.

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

    def smallest(self) -> dict[str, list[Record]]:
        listing = subprocess.run([self.program, "list", "tests", "--json"], stdout=subprocess.PIPE, check=True).stdout
        options = ["--smallest", "--runs", "1e5", "--max-time", f"{SECONDS_A_TEST}s"]
        return {
            test["name"]: [
                self.calibrate(each, "--test", test["name"], *options)["tests"][0] for each in SOURCES.values()
            ]
            for test in json.loads(listing)["tests"]
        }

    def usual(self) -> list[tuple[str, list[Record]]]:
        return [
            (
                battery,
                [
                    self.calibrate(each, "--battery", battery, *size, "--runs", "1e5", "--max-time", f"{seconds}s")
                    for each in SOURCES.values()
                ],
            )
            for battery, size, seconds in USUAL
        ]


def worst(tests: list[Record], kind: str) -> str:
    return max((str(test[kind]["law"]) for test in tests if test["runs"]), key=LAWS.index)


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
    ]
    return f"""
## Each test at its smallest size

A cell gives runs × values. Each test has its default parameters, and gets 100,000 runs or what {SECONDS_A_TEST} s
give, but at least 1,000. A dash means that it does not apply to the range, or needs more than 2^25 values there. The ≤
columns give the textbook p-values at or below a level, over all five sources, as a multiple of the expected number.
The last two give the worst law on any source.

{table(["test", *SOURCES, "≤0.1", "≤1e-3", "≤1e-5", "textbook p", "bound"], rows)}"""


def usual_section(usual: list[tuple[str, list[Record]]]) -> str:
    rows = []
    for battery, sources in usual:
        tests = [test for source in sources for test in source["tests"]]
        rows.append(
            [
                f"`{battery}`",
                f"{sources[0]['values']:,}",
                f"{sum(source['runs']['count'] for source in sources):,}",
                str(sum(source["false_alarms"] for source in sources)),
                *(f"{sum(source['runs']['at_most'][i] for source in sources):,}" for i in (2, 1, 0)),
                f"{sum(test['p_values']['count'] for test in tests):,}",
                worst(tests, "p_values"),
                worst(tests, "bounds"),
            ]
        )
    head = ["battery", "32-bit values", "runs", "FAIL at 1e-6", "at 0.01", "at 0.1", "at 0.5", "p-values"]
    return f"""
## Whole runs

Half an hour, shared evenly among the five sources. The FAIL columns count the runs that fail at each `--alpha`, which
promises no more than that share of them.

{table([*head, "worst textbook p", "worst bound"], rows)}"""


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
    parser.add_argument("--only", choices=["smallest", "usual"], help="fill the cache with one part")
    arguments = parser.parse_args()
    calibrator = Calibrator(arguments.program, arguments.cache)
    smallest = calibrator.smallest() if arguments.only != "usual" else {}
    usual = calibrator.usual() if arguments.only != "smallest" else []
    if arguments.only:
        return
    sources = [source for _, each in usual for source in each]
    tests = [test for each in [*smallest.values(), *(source["tests"] for source in sources)] for test in each]
    wrong = sorted({test["label"] for test in tests if "wrong" in (test["p_values"]["law"], test["bounds"]["law"])})
    summary = (
        f"{sum(test['p_values']['count'] for test in tests):,} p-values of {len(smallest)} tests show "
        f"{'a wrong law in ' + ', '.join(wrong) if wrong else 'no wrong law'}. "
        f"Of {sum(source['runs']['count'] for source in sources):,} whole runs, "
        f"{sum(source['false_alarms'] for source in sources)} failed at the default `--alpha`."
    )
    sections = [smallest_section(smallest), usual_section(usual), tails_section(smallest), control_section(calibrator)]
    print(INTRODUCTION.format(machine=machine(), summary=summary) + "".join(sections), end="")


if __name__ == "__main__":
    main()
