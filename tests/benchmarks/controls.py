#!/usr/bin/env python3
"""Runs the sound controls of each battery, on many seeds. Exits 1 on any FAIL.

Usage: tests/benchmarks/controls.py [BATTERY...]      (about 20 minutes on two cores)
"""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

from measure import PROGRAM, run

CONTROLS = """chacha8 sfc64 pcg64dxsm pcg32 xoshiro256pp philox4x32 msws mrg32k3a draw(chacha8,lo=0,hi=2^31-1)
draw(chacha8,lo=0,hi=1000002) draw(chacha8,lo=1,hi=6) real(chacha8,bits=24) real(chacha8,bits=53)""".split()
SEEDS = {"quick": 20, "streams": 3, "standard": 3, "simulation": 1, "nist": 1}


def passes(battery: str, generator: str, seed: int) -> bool:
    result = run([PROGRAM, "test", generator, "--battery", battery, "--seed", str(seed), "--threads", "1"])
    if result.status != 0:
        print(result.output, flush=True)
    return result.status == 0


def main() -> None:
    failures = 0
    for battery in sys.argv[1:] or SEEDS:
        # Far apart, so that no two runs of streams share a seed.
        seeds = [1 + 1_000_000 * index for index in range(SEEDS[battery])]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            runs = [pool.submit(passes, battery, generator, seed) for generator in CONTROLS for seed in seeds]
        passed = sum(each.result() for each in runs)
        print(f"{battery}: {passed} of {len(runs)} runs passed", flush=True)
        failures += len(runs) - passed
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
