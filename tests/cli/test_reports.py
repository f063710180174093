"""Report formats, baselines, and the files of format 1 that every release must read."""

import csv
import hashlib
import json
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

from support import BUILD, PROGRAM, ROOT, Case

FIXTURES = ROOT / "tests" / "fixtures" / "format-1"
AWKWARD = '=cmd|\' "x" <b>&;+1,`$(touch pwned)`\\\n\x01é].txt'
SMALL = ("--battery", "classic", "--values", 5000)


class Formats(Case):
    def reports(self, *arguments, status=0):
        names = [f"r.{extension}" for extension in ("json", "xml", "md", "csv", "txt", "html")]
        self.output(*arguments, *(word for name in names for word in ("--report", name)), status=status)
        return {name[2:]: (self.folder / name).read_bytes().decode() for name in names}

    def repeat(self, command):
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
        done = subprocess.run(
            ["bash", "-c", command + " --json"], cwd=self.folder, env=environment, capture_output=True, check=False
        )
        return json.loads(done.stdout)

    def test_each_records_what_repeats_the_run(self):
        reports = self.reports("test", "sfc64", *SMALL, "--threads", 1)
        version = self.text("--version").split()[1]
        for name, text in reports.items():
            self.assertIn("rngauge test sfc64 --seed 1 --battery classic --values 5000", text, name)
            self.assertIn(version, text, name)
            self.assertIn(json.loads(reports["json"])["fingerprint"], text, name)

    def test_the_command_repeats_the_run(self):
        self.generated(AWKWARD, "chacha8", 3000)
        self.generated("-n", "draw(chacha8,lo=0,hi=9)", 3000)
        runs = [
            [AWKWARD, "--test", "frequency(bins=7)", "--test", "runs"],
            ["./-n", "--range=-0..9", "--strict"],
            ["--exec", f"'{PROGRAM}' generate sfc64 --seed {{seed}} --format u64", "--format", "u64", *SMALL],
            ["sfc64", "--test", "runs", "--max-time", "50ms"],
        ]
        for arguments in runs:
            first = self.json("test", *arguments)
            again = self.repeat(first["command"])
            self.assertEqual((again["results"], again["fingerprint"]), (first["results"], first["fingerprint"]))
        for command in ("test", "compare"):
            for each in self.json(command, "sfc64", AWKWARD, "--test", "runs", "--values", 2000)["reports"]:
                self.assertEqual(self.repeat(each["command"])["results"], each["results"])
        self.assertFalse((self.folder / "pwned").exists())

    def test_junit_counts_its_cases_and_agrees_with_the_exit_status(self):
        short = self.generated("short.txt", "chacha8", 100)
        for source, status, failed, errors in [
            ("sfc64", 0, False, 0),
            ("middle-square", 1, True, 0),
            (short, 3, False, 1),
        ]:
            suite = ElementTree.fromstring(self.reports("test", source, *SMALL, status=status)["xml"])[0]
            self.assertEqual(
                [child.tag for child in suite], ["properties", *["testcase"] * 14, "system-out", "system-err"]
            )
            for attribute, tag in [("failures", "failure"), ("errors", "error"), ("skipped", "skipped")]:
                self.assertEqual(int(suite.get(attribute)), len(suite.findall(f"testcase/{tag}")))
            self.assertEqual(
                (suite.get("tests"), suite.get("failures") != "0", int(suite.get("errors"))), ("14", failed, errors)
            )

    def test_a_name_stays_text(self):
        self.generated(AWKWARD, "chacha8", 5000)
        shown = AWKWARD.replace("\n", "\\x0a").replace("\x01", "\\x01")
        for command in ("test", "compare"):
            reports = self.reports(command, AWKWARD, *SMALL)
            self.assertEqual(ElementTree.fromstring(reports["xml"])[0].get("name"), "rngauge." + shown)
            rows = list(csv.DictReader(reports["csv"].splitlines()))
            self.assertEqual(len(rows), 13)
            self.assertEqual(rows[0]["source"], "'" + shown.replace(";+", ";'+"))
            self.assertLess(float(rows[0]["log10_p"]), 0)
            self.assertNotIn("<b>", re.sub("```text.*?\n```", "", reports["md"], flags=re.DOTALL))
            self.assertNotIn("<b>&;", reports["html"])

    def test_an_unwritable_path_is_refused_before_the_run(self):
        self.assertIn("cannot write", self.refusal("test", "--exec", "touch ran", "--report", "none/r.xml"))
        self.assertFalse((self.folder / "ran").exists())

    def test_the_nist_table(self):
        text = self.text("test", "sfc64", "--battery", "nist", "--sequences", 10)
        self.assertIn(" C1  C2  C3  C4  C5  C6  C7  C8  C9 C10  P-VALUE  PROPORTION  STATISTICAL TEST", text)
        rows = re.findall(r"^((?: *\d+){10}) +(0\.\d{6}|----) +\*? *(\d+)/(\d+) +\*? *(\w+)", text, re.MULTILINE)
        self.assertEqual(len(rows), 188)
        self.assertEqual([row[4] for row in rows[:3]], ["Frequency", "BlockFrequency", "CumulativeSums"])
        for counts, _, _, total, _ in rows:
            self.assertEqual(sum(map(int, counts.split())), int(total))


class Baselines(Case):
    def test_mersenne_twister_can_be_gated(self):
        run = ("test", "mt19937", "--values", 2**17)
        self.output(*run, "--keep-going", "--report", "known.json", status=1)
        report = self.json(*run, "--baseline", "known.json", "--same-stream", "--report", "r.xml")
        self.assertIn("known", [result.get("change") for result in report["results"]])
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").getroot()[0].get("failures"), "0")
        self.assertIn(
            "new since",
            self.text("test", "lcg69069", "--seed", 5489, "--values", 2**17, "--baseline", "known.json", status=1),
        )
        self.assertIn("seed 5489, not 2", self.refusal(*run, "--seed", 2, "--baseline", "known.json"))
        self.assertIn("overwrite", self.refusal(*run, "--baseline", "known.json", "--report", "known.json"))

    def test_known_failures_are_counted_as_such(self):
        run = ("test", "mt19937", "--values", 2**17)
        failures = [result["verdict"] for result in self.json(*run, "--keep-going", status=1)["results"]].count("fail")
        self.output(*run, "--keep-going", "--report", "known.json", status=1)
        self.assertIn(f"{failures} failed ({failures} as in the baseline)", self.text(*run, "--baseline", "known.json"))

    def test_a_broken_generator_gets_no_advice_to_read_it_otherwise(self):
        words = hashlib.shake_128(b"words").digest(2**14)
        (self.folder / "words.bin").write_bytes(words)
        run = ("test", "words.bin", "--format", "u32")
        self.output(*run, "--keep-going", "--report", "known.json")
        (self.folder / "words.bin").write_bytes(bytes(byte & 127 for byte in words))
        self.assertIn("--bits 0..6", self.text(*run, status=1))
        self.assertNotIn("--bits", self.text(*run, "--baseline", "known.json", status=1))

    def test_the_fingerprint_is_the_same_for_a_generator_and_its_file(self):
        expected = self.json("test", "minstd", *SMALL)["fingerprint"]
        for name, options in [("a.txt", ()), ("a.bin", ("--format", "u32"))]:
            path = self.generated(name, "minstd", 6000, *options)
            self.assertEqual(self.json("test", path, *SMALL, "--range", "1..2^31-2")["fingerprint"], expected)

    def test_a_file_that_is_no_report_is_refused(self):
        self.output("compare", "sfc64", *SMALL, "--report", "several.json")
        (self.folder / "half.json").write_text((FIXTURES / "baseline.json").read_text()[:900])
        for name, words in [("several.json", "several sources"), ("half.json", "line"), ("none.json", "cannot open")]:
            self.assertRegex(self.refusal("test", "sfc64", "--baseline", name), f"{name}: .*{words}")
        self.assertIn("--baseline", self.refusal("test", "sfc64", "--same-stream"))


class FormatOne(Case):
    """These files are never regenerated."""

    def setUp(self):
        super().setUp()
        shutil.copytree(FIXTURES, self.folder, dirs_exist_ok=True)

    def test_the_battery_and_the_baseline(self):
        report = self.json(
            "test", "mt19937", "--battery", "battery.toml", "--baseline", "baseline.json", "--same-stream"
        )
        stored = json.loads((FIXTURES / "baseline.json").read_text())
        self.assertEqual(report["fingerprint"], stored["fingerprint"])
        for key in ("spec", "verdict", "values_used"):
            self.assertEqual([each[key] for each in report["results"]], [each[key] for each in stored["results"]])

    def test_the_report_is_read_whole(self):
        stored = json.loads((FIXTURES / "report.json").read_text())
        merged = self.json("merge", "report.json", status=1)
        for key in ("verdict", "reason", "source", "values_tested", "passes", "fingerprint"):
            self.assertEqual(merged[key], stored[key])
        for now, then in zip(merged["results"], stored["results"], strict=True):
            then.pop("p_value")  # It is worked out from log10_p.
            self.assertLessEqual(then.keys(), now.keys())
            self.assertEqual({key: now[key] for key in then}, then)


class Help(Case):
    def test_bash_completes_commands_options_and_names(self):
        script = self.text("completion", "bash")

        def offered(*words):
            call = 'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _rngauge; printf "%s\\n" "${COMPREPLY[@]}"'
            command = ["bash", "-c", script + call, "bash", "rngauge", *words]
            return subprocess.run(
                command, cwd=self.folder, capture_output=True, check=True, text=True
            ).stdout.splitlines()

        (self.folder / "my data.txt").touch()
        self.assertEqual(offered("cal"), ["calibrate"])
        self.assertEqual(offered("test", "--same"), ["--same-stream"])
        self.assertEqual(offered("test", "randu", "--battery", "n"), ["nist"])
        self.assertEqual(offered("test", "randu"), ["randu"])
        self.assertEqual(offered("test", "my"), ["my data.txt"])

    def test_the_man_page_has_every_option(self):
        page = self.text("manpage").replace("\\-", "-")
        for option in set(re.findall(r"--[a-z-]+", self.text("test", "--help"))) - {"--help"}:
            self.assertIn(option, page)


class Calibrate(Case):
    def test_it_passes_the_tests_and_catches_a_wrong_law(self):
        run = ("calibrate", "real(chacha8)", "--test", "runs", "--values", 500, "--runs", 10000)
        record = self.json(*run, "--report", "c.md")
        self.assertEqual(record["calibrations"][0]["tests"][0]["p_values"]["count"], 10000)
        self.assertIn("| runs | bounded |", (self.folder / "c.md").read_text())
        self.assertIn("The law of wrong-law is wrong", self.text(*run, "--wrong-law", status=1))
