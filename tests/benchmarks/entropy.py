#!/usr/bin/env python3
"""rngauge entropy beside NIST's programs, on the same files. Prints a Markdown table.

Usage: tests/benchmarks/entropy.py

It needs ea_non_iid and ea_iid on PATH, and about three minutes.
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


def main() -> None:
    rows = []
    own_seconds = []
    with tempfile.TemporaryDirectory() as folder:
        path = generated(Path(folder) / "noise.bin", BYTES, 10**6, "--format", "u8")
        own = [PROGRAM, "entropy", path, "--json", "--threads", "1"]
        for track, program in [("non-IID", "ea_non_iid"), ("IID", "ea_iid")]:
            options = ["--iid"] if track == "IID" else []
            seconds, peak, output = min(cost([*own, *options]) for _ in range(1 if options else 3))
            peer_seconds, peer_peak, peer_output = cost([program, "-vv", path])
            difference = abs(assessed(output) - assessed(peer_output))
            figures = [f"{seconds:.2f} s, {peak:.0f} MiB", f"{peer_seconds:.1f} s, {peer_peak:.0f} MiB"]
            rows.append([f"{track}, a million bytes", *figures, f"{peer_seconds / seconds:.1f}", f"{difference:.0e}"])
            own_seconds.append(seconds)
        generated(Path(path), BYTES, 10**7, "--format", "u8")
        seconds, peak, _ = cost(own)
        growth = f"{seconds:.1f} s, {peak:.0f} MiB; {seconds / own_seconds[0]:.1f} times a million"
        rows.append(["non-IID, ten million bytes", growth, "", "", ""])
    head = ["track", "rngauge", "NIST's program", "times less CPU", "difference in bits"]
    print(f"Measured on {machine()}.\n\n{table(head, rows)}")


if __name__ == "__main__":
    main()
