"""What holds when a run goes wrong, or its input is hostile or secret."""

import json
import os
import subprocess

from support import BUILD, PROGRAM, Case, noise

FORMATS = ["json", "html", "xml", "md", "csv", "txt"]
REPORTS = [word for kind in FORMATS for word in ("--report", f"report.{kind}")]


class Guarded(Case):
    def written(self, kind):
        return (self.folder / f"report.{kind}").read_text()

    def rolls(self, name, count=600, tail=""):
        rolls = [byte % 6 + 1 for byte in noise(2 * count) if byte < 252][:count]
        (self.folder / name).write_text("".join(f"{roll}\n" for roll in rolls) + tail)
        return name


class Errors(Guarded):
    def test_no_green_report_outlives_an_error(self):
        good = self.rolls("good.txt")
        late = self.rolls("late.txt", 200_000, "oops\n")
        for words in (["missing.txt"], [late], [good, "--alpha", "7"], [good, "--colour"], [good, late]):
            with self.subTest(words):
                self.output("test", good, *REPORTS)
                self.run_program("test", *words, *REPORTS, status=2)
                report = json.loads(self.written("json"))
                self.assertEqual(report["verdict"], "incomplete")
                self.assertIn("<error", self.written("xml"))
                for kind in FORMATS:
                    self.assertIn("could not go on", " ".join(self.written(kind).split()))
                self.assertEqual("oops" in report["error"], late in words)

    def test_the_results_before_an_error_are_kept(self):
        self.run_program("test", self.rolls("late.txt", 200_000, "oops\n"), *REPORTS, status=2)
        report = json.loads(self.written("json"))
        self.assertGreaterEqual(report["values_tested"], 2**17)
        self.assertGreater(sum(each["verdict"] == "pass" for each in report["results"]), 30)

    def test_an_error_overwrites_no_input(self):
        before = (self.folder / self.rolls("rolls.txt")).read_text()
        self.refusal("test", "--report", "rolls.txt")
        self.refusal("test", "rolls.txt", "--alpha", "7", "--report", "rolls.txt")
        self.assertEqual((self.folder / "rolls.txt").read_text(), before)

    def test_a_shard_that_could_not_start_is_missing(self):
        self.output("test", "sfc64", "--values", 2000, "--shard", "1/2", "--report", "1.json")
        self.refusal("test", "gone.txt", "--shard", "2/2", "--report", "2.json")
        self.assertIn("--shard 2/2", self.text("merge", "1.json", "2.json", status=3))

    def test_reports_outlive_a_closed_or_full_output(self):
        for redirection in (">&-", ">/dev/full"):
            command = f'"$0" test sfc64 --values 2000 --report report.json {redirection}'
            done = subprocess.run(["sh", "-c", command, PROGRAM], cwd=self.folder, capture_output=True, check=False)
            self.assertEqual(done.returncode, 2)
            self.assertEqual(json.loads(self.written("json"))["verdict"], "pass")
            (self.folder / "report.json").unlink()


class Secrets(Guarded):
    def everything(self, *words, status):
        done = self.run_program(*words, "--redact", *REPORTS, status=status)
        return (done.stdout + done.stderr).decode() + "".join(self.written(kind) for kind in FORMATS)

    def test_no_command_value_or_fingerprint_is_left(self):
        numbers = [int.from_bytes(noise(8000)[at : at + 4], "little") for at in range(0, 8000, 4)]
        for status, tail in [(0, ""), (1, "3141592653\n" * 50), (2, "3141592653x\n")]:
            (self.folder / "key.txt").write_text("".join(f"{number}\n" for number in numbers) + tail)
            words = ["test", "--exec", "TOKEN=hunter2 cat key.txt"]
            text = self.everything(*words, status=status)
            secrets = ["hunter2", "3141592653", "3,141,592,653", str(numbers[0]), "data:image/png"]
            if status < 2:
                secrets.append(self.json(*words, status=status)["fingerprint"])
            self.assertEqual([secret for secret in secrets if secret in text], [])

    def test_a_redacted_failure_keeps_its_test_and_kind_but_not_its_seed(self):
        text = self.everything("test", "randu", "--seed", 987654321, status=1)
        self.assertIn("a flaw of the kind lattice", text)
        self.assertNotIn("987654321", text)
        self.assertIn("redacted", self.refusal("test", "randu", "--baseline", "report.json"))
        self.assertNotIn(
            "987654321", self.everything("compare", "randu", "sfc64", "--seed", 987654321, "--values", 2000, status=0)
        )


class HostileText(Guarded):
    def test_the_repeat_line_is_safe_in_any_shell(self):
        for name in ["a\t'; touch injected; '.txt", "b\n$(touch injected)\n", "c\u202e`touch injected`%s\\"]:
            command = self.json("test", self.rolls(name))["command"]
            self.assertTrue(command.isprintable(), command)
            for shell in ("dash", "bash"):
                path = {"PATH": f"{BUILD}:{os.environ['PATH']}"}
                done = subprocess.run(
                    [shell, "-c", command], cwd=self.folder, env=path, capture_output=True, check=False
                )
                self.assertEqual(done.returncode, 0, command)
        self.assertFalse((self.folder / "injected").exists())

    def test_a_merged_report_steers_no_terminal(self):
        def poisoned(item, key=""):
            if isinstance(item, dict):
                return {name: poisoned(value, name) for name, value in item.items()}
            if isinstance(item, list):
                return [poisoned(each, key) for each in item]
            is_free = isinstance(item, str) and key not in ("verdict", "ending", "min", "max", "kind")
            return item + "\x1b[2J\u202e\x9b" if is_free else item

        shard = self.json("test", self.rolls("rolls.txt", 600, "6\n" * 99), "--shard", "1/1", status=1)
        (self.folder / "shard.json").write_text(json.dumps(poisoned(shard)))
        shown = [self.text("merge", "shard.json", *words, *REPORTS, status=1) for words in ([], ["--all"], ["--json"])]
        for text in shown + [self.written(kind) for kind in FORMATS]:
            self.assertNotRegex(text, "[\x1b\u202e\x9b]")

    def test_stored_files_past_their_limits_are_refused(self):
        for name, text, option, says in [
            ("deep.toml", "a." * 100_000 + "a = 1\n", "--battery", "250 dots"),
            ("nested.toml", "a = " + "[" * 100_000, "--battery", "nested"),
            (
                "long.toml",
                "tests = [" + "".join(f'"gap(lo=1/{n})",' for n in range(3, 20_000)) + "]",
                "--battery",
                "10,000",
            ),
            ("deep.json", "[" * 100_000, "--baseline", "32 levels"),
            ("wide.json", json.dumps(dict.fromkeys(range(100_000))), "--baseline", "1,000 keys"),
        ]:
            (self.folder / name).write_text(text)
            self.assertIn(says, self.refusal("test", "sfc64", option, name))
