#!/usr/bin/env python3
"""Every generator of SmokeRand's collection beside its published verdicts. Writes reports/collection.md.

Usage: tests/benchmarks/collection.py [--only BATTERY] [--group flawed|other] [--jobs N] SMOKERAND

SMOKERAND is a built copy of SmokeRand. All of it takes about two CPU hours. Runs are kept in
build/collection.json as they are made and are not made again, so delete that file after a change.
"""

import argparse
import json
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

from measure import PROGRAM, ROOT, machine, run, size_text, table

ADAPTER = ROOT / "build" / "tests" / "libcollection_adapter.so"
RUNS = ROOT / "build" / "collection.json"
BATTERIES = ["quick", "standard", "certify"]
CERTIFY_SECONDS = 120
METHOD = f"""## Method

- The generators are the 32-bit and 64-bit ones in SmokeRand's `docs/results.md` whose name there is that of one of its
  plugins, and the variants of `lfib_par`. The published verdicts are from that page, by Alexey L. Voskov. A generator
  counts as flawed where it lists a failure in any SmokeRand battery, in TestU01 or in PractRand.
- rngauge loads each plugin through `tests/benchmarks/collection_adapter.cpp` and runs on one thread with seed 1.
  Times are CPU seconds on a shared machine with two runs at once, and include the generator's own.
- The batteries are tried in the order `quick`, `standard`, `certify`, and the table shows the first that fails the
  generator, or else the last that was run. A battery contains the one before it, so a failure counts for later ones.
- `certify` is run only on the flawed generators that `standard` passes, for {CERTIFY_SECONDS} seconds each.
- An unflawed generator that fails is run again with seed 2, and the last column says whether it failed again.
- `tests/benchmarks/collection.py` remakes this page.
"""


class Outcome(TypedDict):
    verdict: str
    bytes: float
    seconds: float
    tests: list[str]
    reason: str


@dataclass
class Generator:
    name: str
    plugin: Path
    parameter: str
    bits: int
    smokerand: str  # the first battery that fails it
    testu01: str
    practrand: str

    @property
    def is_flawed(self) -> bool:
        return bool(self.smokerand or self.testu01 or self.practrand[:1].isdigit())


def first_crush_failed(passed: str) -> str:
    """The page names the largest battery of TestU01 that was passed."""
    following = {"-": "SmallCrush", "S_": "Crush", "sIL": "Crush", "Small": "Crush", "Crush": "BigCrush"}
    return next((failed for start, failed in following.items() if passed.startswith(start)), "")


def published(folder: Path) -> list[Generator]:
    generators = []
    for line in (folder / "docs" / "results.md").read_text().splitlines():
        cells = [cell.strip() for cell in line.split("|")]
        if len(cells) != 11 or cells[1] not in ("u32", "u64"):
            continue
        variant = re.fullmatch(r"(lfib_par)\[(.*)\]", cells[0])
        name, parameter = variant.groups() if variant else (cells[0], "")
        plugin = folder / "bin" / "generators" / f"{name}.so"
        results = zip(["express", "brief", "default", "full"], cells[2:6], strict=True)
        failed = next((battery for battery, result in results if result not in ("+", "")), "")
        if plugin.exists():
            bits = int(cells[1][1:])
            generators.append(
                Generator(cells[0], plugin, parameter, bits, failed, first_crush_failed(cells[9]), cells[10])
            )
    return generators


def examine(generator: Generator, battery: str, seed: int) -> Outcome:
    command = [PROGRAM, "test", str(ADAPTER), "--battery", battery, "--seed", str(seed), "--threads", "1"]
    if battery == "certify":
        command += ["--max-time", str(CERTIFY_SECONDS)]
    settings = [f"COLLECTION_PLUGIN={generator.plugin}", f"COLLECTION_PARAMETER={generator.parameter}"]
    finished = run(["env", *settings, *command, "--json"])
    report, _ = json.JSONDecoder().raw_decode(finished.output, finished.output.index("{\n"))
    return {
        "verdict": report["verdict"],
        "bytes": report["values_tested"] * generator.bits / 8,
        "seconds": finished.cpu_seconds,
        "tests": sorted({each["test"] for each in report["results"] if each["verdict"] == "fail"}),
        "reason": report["reason"],
    }


def first_failure(runs: dict[str, Outcome]) -> str | None:
    return next((battery for battery in BATTERIES if battery in runs and runs[battery]["verdict"] == "fail"), None)


def row(generator: Generator, runs: dict[str, Outcome]) -> list[str]:
    battery = first_failure(runs) or next(each for each in reversed(BATTERIES) if each in runs)
    shown = runs[battery]
    cells = [
        f"`{generator.name}`",
        generator.smokerand,
        generator.testu01,
        generator.practrand,
        f"{'fails' if shown['verdict'] == 'fail' else 'passes'} `{battery}`",
        size_text(shown["bytes"]),
        f"{shown['seconds']:.3g}",
        ", ".join(shown["tests"][:2]),
    ]
    return cells if generator.is_flawed else [*cells, runs["again"]["verdict"] if "again" in runs else ""]


def write_report(generators: list[Generator], runs: dict[str, dict[str, Outcome]]) -> None:
    groups = [[each for each in generators if each.is_flawed == is_flawed] for is_flawed in (True, False)]

    def failed(group: list[Generator], battery: str) -> str:
        earlier = BATTERIES[: BATTERIES.index(battery) + 1]
        passed = [each for each in group if first_failure(runs[each.name]) not in earlier]
        not_run = sum(battery not in runs[each.name] for each in passed)
        return str(len(group) - len(passed)) + (f" ({not_run} not run)" if not_run else "")

    head = ["generator", "SmokeRand fails it in", "TestU01", "PractRand", "rngauge", "data", "seconds", "failed tests"]
    counts = table(
        ["battery", f"fails, of {len(groups[0])} flawed", f"fails, of the other {len(groups[1])}"],
        [[f"`{battery}`", *(failed(group, battery) for group in groups)] for battery in BATTERIES],
    )
    flawed, others = ([row(each, runs[each.name]) for each in group] for group in groups)
    (ROOT / "reports" / "collection.md").write_text(
        f"# SmokeRand's collection\n\nMeasured on {machine()}. [Batteries](../docs/batteries.md#what-they-miss) "
        f"discusses the misses and the new flaws.\n\n{counts}\n{METHOD}\n"
        f"## Generators that some suite is known to fail\n\n{table(head, flawed)}\n"
        f"## The others\n\n{table([*head, 'seed 2'], others)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("smokerand", type=Path)
    parser.add_argument("--only", choices=BATTERIES)
    parser.add_argument("--group", choices=["flawed", "other"])
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    generators = published(options.smokerand.resolve())
    runs: dict[str, dict[str, Outcome]] = {each.name: {} for each in generators}
    runs |= json.loads(RUNS.read_text()) if RUNS.exists() else {}

    def measure(generator: Generator) -> dict[str, Outcome]:
        own = dict(runs[generator.name])
        for battery in BATTERIES if generator.is_flawed else BATTERIES[:2]:
            if battery not in own and options.only in (None, battery) and not first_failure(own):
                own[battery] = examine(generator, battery, 1)
                print(generator.name, battery, *own[battery].values(), flush=True)
        if (failed := first_failure(own)) and not generator.is_flawed and "again" not in own:
            own["again"] = examine(generator, failed, 2)
        return own

    chosen = [each for each in generators if options.group in (None, "flawed" if each.is_flawed else "other")]
    with ThreadPoolExecutor(options.jobs) as pool:
        for generator, own in zip(chosen, pool.map(measure, chosen), strict=True):
            runs[generator.name] = own
            RUNS.write_text(json.dumps(runs))
    if all(runs.values()):
        write_report(generators, runs)


if __name__ == "__main__":
    main()
