#!/usr/bin/env python3
"""Reading speed, start-up time and memory, each beside its yardstick. Prints a Markdown table.

Usage: tests/benchmarks/speed.py [ASSESS]

It needs ent and c++ on PATH, and 3 GiB of temporary space. ASSESS is NIST's program, in the folder where it was built.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import PROGRAM, ROOT, Run, machine, median_run, peer, run, table

GIB = 2**30
Rows = list[list[str]]


def generated(path: Path, generator: str, count: int, *options: str) -> str:
    with path.open("wb") as file:
        subprocess.run([PROGRAM, "generate", generator, "--values", str(count), *options], stdout=file, check=True)
    return str(path)


def passing(repeats: int, *arguments: str, feeder: list[str] | None = None) -> Run:
    result = median_run(repeats, [PROGRAM, "test", *arguments], feeder)
    if result.status != 0:
        raise SystemExit(result.output)
    return result


def classic_rows(folder: Path) -> Rows:
    path = generated(folder / "words.bin", "chacha8", GIB // 4, "--format", "u32")
    ent = peer("ent")
    ent_seconds = median_run(3, [ent, path]).seconds if ent else None
    rows = [["`ent`, 1 GiB file", f"{GIB / ent_seconds / 1e6:.0f} MB/s"]] if ent_seconds else []
    for threads in "12":
        result = passing(3, path, "--format", "u32", "--battery", "classic", "--threads", threads)
        ratio = f", {ent_seconds / result.seconds:.1f} × `ent`" if ent_seconds else ""
        figure = f"{GIB / result.seconds / 1e6:.0f} MB/s{ratio}, {result.peak_mib:.0f} MiB"
        rows.append([f"`classic`, 1 GiB file of 32-bit words, `--threads {threads}`", figure])
    feeder = [PROGRAM, "generate", "chacha8", "--format", "u32", "--values", str(10 * GIB // 4)]
    longer = passing(1, "stdin32", "--battery", "classic", feeder=feeder)
    return [*rows, ["`classic`, 10 GiB through a pipe", f"{longer.peak_mib:.0f} MiB"]]


def start_rows(folder: Path) -> Rows:
    empty = str(folder / "empty")
    source = "#include <iostream>\nint main() {}"
    subprocess.run(["c++", "-O2", "-x", "c++", "-", "-o", empty], input=source, text=True, check=True)
    pairs = [(run([empty]).seconds, run([PROGRAM, "test", "randu"]).seconds) for _ in range(301)]
    nothing, randu = (statistics.median(column) for column in zip(*pairs, strict=True))
    rows = [["`test randu`", f"{randu * 1000:.1f} ms, {randu / nothing:.1f} × an empty program with `<iostream>`"]]
    for battery in ["classic", "quick"]:
        seconds = passing(41, "sfc64", "--values", "1000", "--battery", battery).seconds
        rows.append([f"start to verdict on 1,000 values, `{battery}`", f"{seconds * 1000:.0f} ms"])
    return rows


def pipe_rows(folder: Path) -> Rows:
    rows = []
    for generator, form in [("chacha8", "u32"), ("sfc64", "u64")]:
        path = generated(folder / "words.bin", generator, 2**25, "--format", form)
        options = ["--battery", "quick", "--threads", "1"]
        built_in = passing(7, generator, *options).seconds
        piped = passing(7, "-", "--format", form, *options, feeder=["cat", path]).seconds
        rows.append(
            [f"`quick`, `{form}` through a pipe", f"{piped / built_in:.2f} × the time on built-in `{generator}`"]
        )
    return rows


def python_rows() -> Rows:
    script = """import numpy, rngauge, statistics
def seconds(source): return rngauge.test(source, battery="quick", threads=1).seconds
print(statistics.median(seconds(numpy.random.PCG64(1)) / seconds("pcg64dxsm") for _ in range(5)))"""
    ratio = float(run(["env", f"PYTHONPATH={ROOT}/build/python", "/usr/bin/python3", "-c", script]).output)
    return [["`quick` on NumPy's `PCG64`", f"{ratio:.2f} × the time on built-in `pcg64dxsm`"]]


def text_rows(folder: Path) -> Rows:
    rows = []
    for name, generator in [("32-bit integers", "chacha8"), ("doubles", "real(sfc64)"), ("dice", "draw(sfc64)")]:
        path = generated(folder / "values.txt", generator, 10**8 if name == "dice" else 3 * 10**7)
        seconds = passing(3, path, "--test", "moments", "--threads", "1").seconds
        rows.append([f"parsing text, {name}", f"{Path(path).stat().st_size / seconds / 1e6:.0f} MB/s"])
    peaks = []
    for lines in [10**7, 10**8]:
        path = generated(folder / "values.txt", "chacha8", lines)
        peaks.append(f"{run([PROGRAM, 'test', path]).peak_mib:.0f} MiB")
    return [*rows, ["default battery, 10^7 and 10^8 lines of text", " and ".join(peaks)]]


def nist_rows(folder: Path, assess: Path) -> Rows:
    """assess asks for its settings, and needs its templates and its folders of results where it runs."""
    path = generated(folder / "bits.bin", "chacha8", 20 * 10**6 // 32, "--format", "u32")
    own = passing(3, path, "--battery", "nist", "--sequences", "20", "--threads", "1").seconds
    start = time.perf_counter()
    answers = f"0\n{path}\n1\n0\n20\n1\n"
    subprocess.run(
        [assess.resolve(), "1000000"], cwd=assess.parent, input=answers, text=True, capture_output=True, check=False
    )
    seconds = time.perf_counter() - start
    return [
        [
            "`nist`, 20 sequences, one thread",
            f"{own:.1f} s; `assess` takes {seconds:.0f} s, {seconds / own:.0f} times as long",
        ]
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = classic_rows(folder) + start_rows(folder) + pipe_rows(folder) + python_rows() + text_rows(folder)
        if len(sys.argv) > 1:
            rows += nist_rows(folder, Path(sys.argv[1]))
    print(f"Measured on {machine()}.\n\n{table(['what', 'measured'], rows)}")


if __name__ == "__main__":
    main()
