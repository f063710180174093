"""Records, serial lines, pipes and parallel streams, through the program."""

import json
import os
import pty
import re
import resource
import shlex
import signal
import subprocess
import termios
import time
import xml.etree.ElementTree as ET

from support import PROGRAM, Case, noise


class Records(Case):
    def test_a_file_of_records_is_the_stream_of_its_generator(self):
        for generator, options in [
            ("deal(chacha8)", []),
            ("lottery(chacha8)", ["--range", "1..80"]),
            ("token(chacha8)", []),
            ("uuid(chacha8)", []),
        ]:
            with self.subTest(generator):
                read = self.json("test", self.generated("records.txt", generator, 400), *options)
                made = self.json("test", generator, "--values", 400)
                self.assertEqual((read["fingerprint"], read["values_tested"]), (made["fingerprint"], 400))

    def test_what_a_file_says_stays_text_in_every_report(self):
        symbols = ["<b>x</b>", "=1+1", "\x1b[31m`y`", "]]>&z;"]
        rows = "".join(f"{n}\t{symbols[byte % 4 if byte < 128 else 0]}\n" for n, byte in enumerate(noise(600)))
        (self.folder / "odd.txt").write_text("n\t<i>name</i>\n" + rows)
        reports = [word for kind in ("html", "xml", "md", "csv") for word in ("--report", f"report.{kind}")]
        text = self.text("test", "odd.txt", "--kind", "symbols", *reports, status=1)
        self.assertIn("<b>x</b> came up", text)
        self.assertIn("read from column '<i>name</i>' as", text)
        ET.parse(self.folder / "report.xml")
        for name in ("report.html", "report.md"):
            self.assertNotRegex((self.folder / name).read_text(), r"(?<!\\)<[bi]>(x|name)|\x1b")
        self.assertNotIn("\x1b", text + (self.folder / "report.csv").read_text())

    def test_kinds_stand_side_by_side_in_a_comparison(self):
        (self.folder / "flips.txt").write_text("".join("HT"[byte % 2] for byte in noise(500)))
        sources = ["flips.txt", "deal(chacha8,method=sattolo)", "uuid(chacha8)"]
        text = self.text("compare", *sources, "--values", 500, "--report", "all.html", "--report", "all.md")
        self.assertRegex(text, r"start-order +skip +FAIL \d+ +skip")
        self.assertRegex(text, r"verdict +pass +FAIL \d+ +pass")

    def test_each_command_of_a_refusal_runs(self):
        (self.folder / "my tally.csv").write_text("face,count\n1,980\n2,1010\n3,995\n4,1020\n5,990\n6,1400\n")
        commands = re.findall(r"^ +rngauge (.*)", self.refusal("test", "my tally.csv", "--alpha", "1e-4"), re.M)
        self.assertEqual(commands[0], "test 'my tally.csv' --alpha 1e-4 --kind tally")
        self.assertIn("6 came up 1,400 times", self.text(*shlex.split(commands[0]), status=1))
        columns = re.findall(r"^ +rngauge (.*)", self.refusal(*shlex.split(commands[1])), re.M)
        self.assertEqual(self.json(*shlex.split(columns[1]))["first_values"], [980, 1010, 995, 1020, 990, 1400])


class Lines(Case):
    def test_a_pipe_that_ends_inside_a_word(self):
        record = self.json("test", "stdin64", stdin=noise(8003))
        self.assertEqual(record["values_tested"], 1000)
        self.assertIn("last 3 bytes were not tested", record["remarks"][0])

    def listen(self, *options):
        """Starts the program on a pseudo-terminal, and waits until it has made that raw."""
        master, line = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, line)
        before = termios.tcgetattr(line)
        child = subprocess.Popen([PROGRAM, "test", os.ttyname(line), "--json", *options], stdout=subprocess.PIPE)
        self.addCleanup(child.kill)
        while termios.tcgetattr(line) == before and child.poll() is None:
            time.sleep(0.01)
        return child, master, lambda: self.assertEqual(termios.tcgetattr(line), before)

    def test_a_serial_line_is_read_raw_and_restored(self):
        options = ("--format", "u8", "--values", "20000")
        child, master, assert_restored = self.listen(*options)
        with open(master, "wb", closefd=False) as device:
            device.write(noise(20000))
        record = json.loads(child.communicate(timeout=60)[0])
        self.assertEqual(record["fingerprint"], self.json("test", "-", *options, stdin=noise(20000))["fingerprint"])
        assert_restored()

    def test_an_interrupt_restores_it_too(self):
        child, _, assert_restored = self.listen()
        child.send_signal(signal.SIGINT)
        child.communicate(timeout=60)
        self.assertEqual(child.returncode, 3)
        assert_restored()


class Parallel(Case):
    def test_more_files_than_can_be_open(self):
        names = [f"{number}.bin" for number in range(300)]
        for name in names:
            (self.folder / name).write_bytes(noise(512, name.encode()))
        (self.folder / "299.bin").write_bytes(noise(512, b"41.bin")[128:] + noise(128))
        done = subprocess.run(
            [PROGRAM, "test", *names, "--parallel", "--json"],
            cwd=self.folder,
            capture_output=True,
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32)),
        )
        self.assertIn("299.bin and 41.bin overlap at an offset of 32 values", json.loads(done.stdout)["reason"])

    def test_columns(self):
        data = noise(3000)
        rows = [f"{n},{data[n]},{data[n + 1000]},{data[n] ^ data[n + 2000] % 8}\n" for n in range(1000)]
        (self.folder / "three.csv").write_text("n,a,b,c\n" + "".join(rows))
        record = self.json("test", "three.csv", "--parallel", "--report", "three.html", status=1)
        self.assertIn("column a and column c agree", record["reason"])
        record = self.json("test", "three.csv", "--parallel", "--column", "b,c")
        self.assertEqual(record["parallel_streams"], ["column b", "column c"])

    def test_programs(self):
        def worker(seed):
            return "--exec", f"{shlex.quote(PROGRAM)} generate chacha8 --seed {seed} --values 2000"

        self.json("test", *worker(1), *worker(2), "--parallel")
        self.assertIn("with no offset", self.json("test", *worker(1), *worker(1), "--parallel", status=1)["reason"])
        self.assertIn("--battery streams", self.refusal("test", "sfc64", "--parallel"))
