#!/usr/bin/env python3
"""What pooling and threads give replicas. Prints a Markdown table, in about two minutes.

Usage: tests/benchmarks/replicas.py
"""

import json
import tempfile

from measure import PROGRAM, machine, median_run, run, table

SHARDS = 4
REPLICAS = 16


def verdict(*arguments: str) -> str:
    return str(json.loads(run([PROGRAM, *arguments, "--json"]).output)["verdict"])


def depth_rows(generator: str, test: str) -> list[list[str]]:
    """The least power of two at which one stream fails, and the same values in all as replicas on shards."""
    command = ["test", generator, "--test", test]
    power = next(each for each in range(14, 40) if verdict(*command, "--values", f"2^{each}") == "fail")
    rows = [[f"`{test}` on `{generator}`, one stream", f"first fails at 2^{power} values"]]
    for each in (power - 4, power - 3):
        with tempfile.TemporaryDirectory() as folder:
            paths = [f"{folder}/{number}.json" for number in range(1, SHARDS + 1)]
            split = [*command, "--values", f"2^{each}", "--replicas", str(REPLICAS)]
            alone = [verdict(*split, "--shard", f"{i}/{SHARDS}", "--report", path) for i, path in enumerate(paths, 1)]
            outcome = f"{alone.count('fail')} shards fail alone; merged: {verdict('merge', *paths)}"
        rows.append([f"the same, {REPLICAS} replicas of 2^{each} values on {SHARDS} shards", outcome])
    return rows


def thread_row() -> list[str]:
    command = [PROGRAM, "test", "sfc64", "--battery", "quick", "--replicas", "8", "--threads"]
    one, two = (median_run(3, [*command, threads]).seconds for threads in "12")
    return ["`quick` on 8 replicas of `sfc64`", f"two threads are {one / two:.2f} times as fast as one"]


def main() -> None:
    rows = [*depth_rows("ara32", "residues"), *depth_rows("modulo(chacha8,n=2*10^7)", "frequency"), thread_row()]
    print(f"Measured on {machine()}.\n\n{table(['run', 'result'], rows)}")


if __name__ == "__main__":
    main()
