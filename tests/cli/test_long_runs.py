"""Signals, reports at checkpoints, a full disk, and shards."""

import json
import os
import resource
import signal
import subprocess
import time

from support import BUILD, PROGRAM, ROOT, Case

ENDLESS = ("test", "sfc64", "--battery", "classic", "--values", "2^50", "--threads", "1")


class Stopping(Case):
    def start(self, *arguments, **options):
        child = subprocess.Popen(
            [PROGRAM, *arguments], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
        )
        self.addCleanup(child.communicate)
        self.addCleanup(child.kill)
        return child

    def saved(self):
        """Waits for the report, which must be whole whenever it is read."""
        path = self.folder / "r.json"
        deadline = time.monotonic() + 60
        while not path.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        return json.loads(path.read_text())

    def test_a_signal_gives_the_results_so_far(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            child = self.start(*ENDLESS, "--report", "r.json")
            before = self.saved()
            child.send_signal(number)
            self.assertEqual(child.wait(60), 3)
            self.assertIn(b"INCOMPLETE The run was interrupted", child.stdout.read())
            self.assertGreaterEqual(self.saved()["values_tested"], before["values_tested"])
            self.assertIn("interrupted", self.saved()["reason"])
            (self.folder / "r.json").unlink()

    def test_a_signal_ends_the_wait_for_a_pipe_and_a_flaw_still_fails(self):
        child = self.start("test", "stdin32", "--keep-going", stdin=subprocess.PIPE)
        child.stdin.write(bytes(3_000_001))  # more than the pipe holds, so it has been read from
        child.stdin.flush()
        child.send_signal(signal.SIGTERM)
        self.assertEqual(child.wait(60), 1)

    def test_the_last_report_outlives_a_kill(self):
        child = self.start(*ENDLESS, "--report", "r.json")
        self.saved()
        child.kill()
        child.wait()
        self.assertEqual(self.saved()["verdict"], "incomplete")
        self.assertGreater(self.saved()["results"][0]["values_used"], 0)

    def test_a_write_that_fails_keeps_the_last_report_and_the_run_goes_on(self):
        child = self.start(*ENDLESS, "--report", "r.json")
        self.saved()
        resource.prlimit(child.pid, resource.RLIMIT_FSIZE, (1000, 1000))
        self.assertIn(b"cannot write", next(line for line in child.stderr if b"no flaw" not in line))
        child.terminate()
        self.assertEqual(child.wait(60), 2)
        self.assertIn(b"INCOMPLETE", child.stdout.read())
        self.assertEqual([path.name for path in self.folder.iterdir()], ["r.json"])
        self.assertIn("had not finished", self.saved()["reason"])

    def test_a_long_run_logs_each_checkpoint(self):
        child = self.start(
            "test", "stdin32", "--test", "runs", "--values", "2^18", "--max-time", "5m", stdin=subprocess.PIPE
        )
        data = self.output("generate", "chacha8", "--format", "u32", "--values", 2**18)
        child.stdin.write(data[:480000])
        child.stdin.flush()
        time.sleep(2)
        child.stdin.write(data[480000:])
        child.stdin.flush()
        self.assertEqual(child.wait(60), 0)
        self.assertRegex(
            child.stderr.read().decode(), r"^rngauge: stdin: no flaw in \d+ s: 128K values, 512 KiB, .*/s, .* left\n$"
        )


class Shards(Case):
    def test_the_example_for_gnu_parallel(self):
        for generator, status in [("sfc64", 0), ("mt19937", 1)]:
            run = [generator, "--battery", "quick", "--values", "2^17", "--replicas", "2"]
            done = subprocess.run(
                ["bash", ROOT / "docs" / "examples" / "certify-parallel.sh", "3", *run],
                cwd=self.folder,
                env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": str(self.folder)},
                capture_output=True,
                check=False,
            )
            self.assertEqual(done.returncode, status, done.stderr)
            merged = json.loads((self.folder / "certificate.json").read_text())
            whole = self.json("test", *run, "--keep-going", status=status)
            for key in ("verdict", "reason", "values_tested", "fingerprint", "results"):
                self.assertEqual(merged[key], whole[key])

    def test_the_slurm_example_saves_a_shard_at_its_time_limit_and_goes_on(self):
        stand_ins = {
            "scontrol": 'echo "$@" >>requeued',
            # The first turn of each job ends at its time limit.
            "sbatch": """case "$*" in *--wrap*) sh -c "${*: -1}" >&2; exit;; esac
                while [ "$1" != /dev/stdin ]; do shift; done; shift; cat >job
                for id in 1 2; do
                  export SLURM_ARRAY_TASK_ID=$id SLURM_JOB_ID=7$id
                  AT_FIRST=200000 sh job "$@" >&2 & until [ -e "$REPORTS/.$id.state.rngauge-lock" ]; do sleep 0.02; done
                  sleep 0.3; kill -USR1 $!; wait $!; sh job "$@" >&2
                done; echo 7""",
        }
        for name, script in stand_ins.items():
            (self.folder / name).write_text(f"#!/bin/bash\n{script}\n")
            (self.folder / name).chmod(0o755)
        stalling = f"{PROGRAM} generate sfc64 --seed {{seed}} --format u64 --values ${{AT_FIRST:-2^30}} && sleep 60"
        run = ["--exec", stalling, "--format", "u64", "--battery", "classic", "--values", "2^19", "--replicas", "2"]
        done = subprocess.run(
            ["bash", ROOT / "docs" / "examples" / "certify-slurm.sh", "2", *run],
            cwd=self.folder,
            env={**os.environ, "PATH": f"{self.folder}:{BUILD}:{os.environ['PATH']}"},
            capture_output=True,
            timeout=100,
            check=False,
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual((self.folder / "requeued").read_text(), "requeue 71\nrequeue 72\n")
        merged = json.loads((self.folder / "certificate.json").read_text())
        self.assertEqual(merged["results"], self.json("test", *run, "--keep-going")["results"])

    def test_mistakes(self):
        for shard in ("0/2", "3/2"):
            self.assertIn("counts I from 1", self.refusal("test", "sfc64", "--shard", shard))
        self.assertIn("I/N", self.refusal("test", "sfc64", "--shard", "2"))
        self.output("test", "sfc64", "--values", 2000, "--shard", "1/2", "--report", "1.json")
        self.output("test", "sfc64", "--values", 2000, "--shard", "2/2", "--seed", 2, "--report", "2.json")
        self.assertIn("seed 1, not 2", self.refusal("merge", "1.json", "2.json"))
        self.assertIn("--shard 2/2", self.text("merge", "1.json", "1.json", status=3))


class SavedRuns(Case):
    RUN = ("test", "sfc64", "--battery", "classic", "--values", "2^25", "--keep-going", "--threads", "1")

    def start(self, *words):
        process = subprocess.Popen([PROGRAM, *self.RUN, *words], cwd=self.folder, stdout=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def test_a_run_that_is_killed_again_and_again_ends_as_one_that_was_not(self):
        whole = self.json(*self.RUN)
        for seconds, how in (
            (0.4, signal.SIGKILL),
            (0.3, signal.SIGTERM),
            (0.05, signal.SIGKILL),
            (0.5, signal.SIGKILL),
        ):
            process = self.start("--state", "run.state")
            time.sleep(seconds)
            process.send_signal(how)
            process.wait()
        resumed = self.json(*self.RUN, "--state", "run.state")
        self.assertEqual(resumed | {"seconds": 0}, whole | {"seconds": 0})
        self.assertEqual([path.name for path in self.folder.iterdir()], ["run.state"])

    def test_a_full_disk_costs_neither_the_result_nor_the_earlier_state(self):
        words = ["test", "sfc64", "--test", "ks", "--state", "run.state", "--values"]
        self.output(*words, "2^17")
        before = (self.folder / "run.state").read_bytes()
        done = subprocess.run(
            ["sh", "-c", 'ulimit -f 100; exec "$@"', "sh", PROGRAM, *words, "2^18"],
            cwd=self.folder,
            capture_output=True,
            check=False,
        )
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"PASS", done.stdout)
        self.assertIn(b"cannot save the state in run.state", done.stderr)
        self.assertEqual((self.folder / "run.state").read_bytes(), before)

    def test_a_file_that_is_no_state_stays(self):
        data = self.generated("data.txt", "sfc64", 100)
        self.assertIn("no state of rngauge", self.refusal("test", "data.txt", "--state", "data.txt"))
        self.assertEqual(len(data.read_text().split()), 100)
        self.assertIn("cannot write", self.refusal("test", "sfc64", "--state", "no/run.state"))


class MemoryLimit(Case):
    def test_the_peak_stays_within_it(self):
        for words in (["--battery", "certify", "--values", "2^22"], ["--replicas", "8", "--values", "2^18"]):
            process = subprocess.Popen(
                [PROGRAM, "test", "sfc64", "--memory", "64MiB", *words], stdout=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = status
            self.assertEqual(status, 0)
            self.assertLess(usage.ru_maxrss * 1024, 2**26, words)
