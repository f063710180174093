"""What the benchmarks share: timing a command, and describing the machine."""

import os
import platform
import shutil
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = str(ROOT / "build" / "rngauge")


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    peak_mib: float
    status: int
    output: str


def run(command: list[str], feeder: list[str] | None = None, limit: float = 3600) -> Run:
    """Times `command`, which reads from `feeder`. The feeder has started before the clock does."""
    source = subprocess.Popen(feeder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) if feeder else None
    if source:
        time.sleep(0.2)
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        stdin = source.stdout if source else subprocess.DEVNULL
        child = subprocess.Popen(command, stdin=stdin, stdout=output, stderr=output)
        timer = threading.Timer(limit, os.kill, (child.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        if source:
            source.kill()
            source.communicate()
        output.seek(0)
        printed = output.read().decode(errors="replace")
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, child.returncode, printed)


def median_run(repeats: int, command: list[str], feeder: list[str] | None = None) -> Run:
    runs = [run(command, feeder) for _ in range(repeats)]
    middle = statistics.median_low(each.seconds for each in runs)
    return next(each for each in runs if each.seconds == middle)


def peer(name: str) -> str | None:
    path = shutil.which(name)
    if path is None:
        print(f"{name} is not on PATH, so it is left out", flush=True)
    return path


def machine() -> str:
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    models = [line.split(":")[1].strip() for line in info.splitlines() if line.startswith("model name")]
    vectors = "AVX-512" if "avx512f" in info else "AVX2" if "avx2" in info else "no AVX2"
    return f"{os.cpu_count()} cores of {models[0] if models else platform.machine()} ({vectors})"


def table(head: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [head, ["---"] * len(head), *rows])


def size_text(size: float) -> str:
    power = min(3, (int(size).bit_length() - 1) // 10)
    return f"{size / 1024**power:.4g} {['B', 'KiB', 'MiB', 'GiB'][power]}"
