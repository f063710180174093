"""Generators in other programs: --exec, plugins and the examples."""

import os
import select
import signal
import subprocess
import sys

from support import BUILD, PROGRAM, ROOT, Case

EXAMPLES = ROOT / "docs" / "examples"
PLUGIN = BUILD / "examples" / "plugin.so"
SOME_WORDS = f"{PROGRAM} generate chacha8 --format u32 --values 5000"


class Exec(Case):
    def test_the_seed_is_passed_on_and_the_results_are_the_generators_own(self):
        command = f"{PROGRAM} generate sfc64 --seed {{seed}} --format u64"
        report = self.json("test", "--exec", command, "--format", "u64", "--seed", 7, "--values", 20000)
        self.assertEqual(report["source"]["seed"], "7")
        self.assertEqual(report["results"], self.json("test", "sfc64", "--seed", 7, "--values", 20000)["results"])

    def test_a_child_that_ends_well_is_a_finite_input(self):
        self.assertEqual(self.json("test", "--exec", SOME_WORDS)["values_tested"], 5000)
        self.json("test", "--exec", SOME_WORDS, "--battery", "quick", status=3)

    def test_a_child_that_dies_is_never_a_pass(self):
        for ending, message in [
            ("exit 7", "status 7"),
            ("kill -SEGV $$", "signal 11"),
            ("sleep 100 & exit 3", "status 3"),
        ]:
            for size in [[], ["--values", 5000], ["--values", 100]]:
                self.assertIn(message, self.refusal("test", "--exec", f"{SOME_WORDS}; {ending}", *size))
        self.assertIn("command not found", self.refusal("test", "--exec", "no-such-generator"))

    def test_a_silent_child_times_out(self):
        self.assertIn("timed out", self.refusal("test", "--exec", f"{SOME_WORDS}; sleep 100", "--timeout", "1s"))

    def test_a_slow_child_is_not_waited_on_for_more_than_is_tested(self):
        command = f"{PROGRAM} generate 'draw(sfc64)' --values 600; sleep 100"
        self.assertEqual(self.json("test", "--exec", command, "--values", 600)["values_tested"], 600)

    def test_no_child_is_left_running(self):
        # Every process of the command holds standard error, which ends when the last one has.
        for stop, tail in [(None, "exec cat /dev/zero"), (signal.SIGINT, "wait"), (signal.SIGKILL, "wait")]:
            command = f"trap '' PIPE TERM; sleep 100 & echo >&2; {tail}"
            arguments = [PROGRAM, "test", "--exec", command]
            with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, bufsize=0) as process:
                self.assertEqual(process.stderr.read(1), b"\n")
                if stop:
                    process.send_signal(stop)
                self.assertTrue(select.select([process.stderr], [], [], 30)[0])
                self.assertEqual(os.read(process.stderr.fileno(), 1), b"")

    def test_streams_starts_the_program_for_each_seed(self):
        battery = self.folder / "seeds.toml"
        battery.write_text('[[streams]]\narrangements = ["across(streams=64)"]\ntests = ["moments"]\n')
        for generator, status in [("java-random", 1), ("chacha8", 0)]:
            command = f"{PROGRAM} generate {generator} --seed {{seed}} --format u32 --values 1"
            self.json("test", "--exec", command, "--format", "u32", "--battery", battery, status=status)
        self.assertIn("{seed}", self.refusal("test", "--exec", SOME_WORDS, "--battery", "streams"))


class Examples(Case):
    def test_plugin(self):
        self.assertIn("linear recurrence of degree 64", self.json("test", PLUGIN, status=1)["reason"])
        self.assertIn("first value", self.json("test", PLUGIN, "--battery", "streams", status=1)["reason"])
        self.assertIn("refuses seed 0", self.refusal("test", PLUGIN, "--seed", 0))

    def test_plugins_that_break_the_interface_are_refused(self):
        source = (EXAMPLES / "plugin.c").read_text()
        for old, new, message in [
            ("= RNGAUGE_PLUGIN_VERSION", "= 99", "interface version 99"),
            ("* rngauge_plugin(void)", "* other(void)", "rngauge_plugin()"),
            ("= UINT64_MAX", "= 1000", "outside the declared range"),
            ("return count;", "return count + 1;", "fill() returned"),
        ]:
            build = ["cc", "-shared", "-fPIC", "-I", ROOT / "include", "-x", "c", "-", "-o", self.folder / "bad.so"]
            subprocess.run(build, input=source.replace(old, new).encode(), check=True)
            self.assertIn(message, self.refusal("test", "bad.so"))
        (self.folder / "text.so").write_text("no library")
        self.assertIn("cannot load", self.refusal("test", "text.so"))

    def test_engine(self):
        done = subprocess.run([BUILD / "examples" / "example_engine"], capture_output=True, check=True)
        self.assertEqual(done.stdout.count(b"PASS"), 2)

    def test_custom_test(self):
        done = subprocess.run([BUILD / "examples" / "example_custom_test"], capture_output=True, check=True, text=True)
        self.assertRegex(done.stdout, r"^FAIL  remainders  the counts are spread more evenly")

    def test_python(self):
        command = f"{sys.executable} {EXAMPLES / 'generator.py'} {{seed}}"
        self.assertIn("degree 19937", self.json("test", "--exec", command, "--format", "u32", status=1)["reason"])

    def test_node(self):
        report = self.json("test", "--exec", f"node {EXAMPLES / 'generator.js'} {{seed}}", status=1)
        self.assertIn("repeat too often", report["reason"])
        self.assertIn("32 random bits", report["source"]["assumptions"][0])
