#!/usr/bin/env python3
"""The speed and memory of each kind of input, beside those of plain numbers. Prints Markdown tables.

Usage: tests/benchmarks/records.py

It needs 500 MB of temporary space, and about five minutes.
"""

import tempfile
from pathlib import Path

from measure import PROGRAM, machine, run, table
from speed import generated, passing

INPUTS = [
    ("30 million plain 32-bit numbers", "chacha8", 3 * 10**7),
    ("a million UUIDs", "uuid(chacha8)", 10**6),
    ("ten million UUIDs", "uuid(chacha8)", 10**7),
    ("ten million tokens of 24 characters", "token(chacha8)", 10**7),
    ("a million deals of 52 cards", "deal(chacha8)", 10**6),
]


def kinds_table(folder: Path) -> str:
    rows = []
    plain: list[float] = []
    for name, generator, count in INPUTS:
        path = generated(folder / "input.txt", generator, count)
        reading = passing(3, path, "--test", "moments", "--threads", "1")
        whole = passing(3, path, "--threads", "1")
        speeds = [Path(path).stat().st_size / each.seconds / 1e6 for each in (reading, whole)]
        plain = plain or speeds
        cells = [f"{speed:.0f} MB/s, {speed / base:.2f}" for speed, base in zip(speeds, plain, strict=True)]
        rows.append([name, *cells, f"{whole.seconds:.1f} s", f"{whole.peak_mib:.0f} MiB"])
    small = passing(1, generated(folder / "input.txt", "uuid(chacha8)", 10**7), "--memory", "128MiB")
    rows.append(["ten million UUIDs, `--memory 128MiB`", "", "", f"{small.seconds:.1f} s", f"{small.peak_mib:.0f} MiB"])
    return table(["input", "reading, and its ratio", "the default battery, and its ratio", "time", "memory"], rows)


def parallel_table(folder: Path) -> str:
    size = 40_000
    with Path(generated(folder / "words.bin", "chacha8", 250 * size, "--format", "u32")).open("rb") as words:
        for number in range(1000):
            (folder / f"{number}.bin").write_bytes(words.read(size))
    rows = []
    for count in [250, 500, 1000]:
        result = run([PROGRAM, "test", *(str(folder / f"{number}.bin") for number in range(count)), "--parallel"])
        if result.status != 0:
            raise SystemExit(result.output)
        rows.append([f"{count:,}", f"{result.seconds:.1f} s", f"{result.peak_mib:.0f} MiB"])
    return table(["files of 40 kB, with `--parallel`", "time", "memory"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        print(f"Measured on {machine()}.\n\n{kinds_table(Path(name))}\n{parallel_table(Path(name))}")


if __name__ == "__main__":
    main()
