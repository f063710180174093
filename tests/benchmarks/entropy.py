#!/usr/bin/env python3
"""rngauge entropy beside NIST's programs, on the same files. Prints a Markdown table.

Usage: tests/benchmarks/entropy.py

It needs ea_non_iid and ea_iid on PATH, and about six minutes.
"""

import re
import resource
import tempfile
from pathlib import Path

from measure import PROGRAM, machine, run, table
from speed import generated

BYTES = "draw(chacha8,lo=0,hi=255)"


def cost(command: list[str]) -> tuple[float, float, str]:
    """CPU seconds, peak MiB and output."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    done = run(command)
    if done.status != 0:
        raise SystemExit(done.output)
    return spent() - before, done.peak_mib, done.output


def assessed(output: str) -> float:
    return float(re.findall(r'(?:Assessed min entropy|\n  "min_entropy"): ([\d.]+)', output)[0])


def beside(path: str, program: str, *options: str) -> tuple[float, list[str]]:
    """rngauge's CPU seconds, and the cells of a row."""
    seconds, peak, output = cost([PROGRAM, "entropy", path, "--json", "--threads", "1", *options])
    peer_seconds, peer_peak, peer_output = cost([program, "-vv", path])
    difference = abs(assessed(output) - assessed(peer_output))
    figures = [f"{seconds:.2f} s, {peak:.0f} MiB", f"{peer_seconds:.1f} s, {peer_peak:.0f} MiB"]
    return seconds, [*figures, f"{peer_seconds / seconds:.1f}", f"{difference:.0e}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:

        def noise(count: int, seed: int) -> str:
            return generated(Path(folder) / "noise.bin", BYTES, count, "--format", "u8", "--seed", str(seed))

        million, cells = sorted(beside(noise(10**6, seed), "ea_non_iid") for seed in range(1, 4))[1]
        rows = [["non-IID, a million bytes; the median of three files", *cells]]
        seconds, peak, _ = cost([PROGRAM, "entropy", noise(10**7, 1), "--threads", "1"])
        growth = f"{seconds:.1f} s, {peak:.0f} MiB; {seconds / million:.1f} times a million"
        rows.append(["non-IID, ten million bytes", growth, "", "", ""])
        # The number of shuffles that a verdict takes differs greatly from file to file.
        for seed in range(1, 6):
            rows.append([f"IID, a million bytes; file {seed}", *beside(noise(10**6, seed), "ea_iid", "--iid")[1]])
    head = ["track", "rngauge", "NIST's program", "times less CPU", "difference in bits"]
    print(f"Measured on {machine()}.\n\n{table(head, rows)}")


if __name__ == "__main__":
    main()
