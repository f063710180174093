"""The commands, their exit statuses and their reports."""

import json
import os
import pty
import re
import subprocess

from support import PROGRAM, ROOT, Case


class Test(Case):
    def test_the_report_opens_with_the_verdict_and_fits_one_screen(self):
        for arguments, status, start in [
            (["randu"], 1, "FAIL  lattice  9·x[n] − 6·x[n+1] + x[n+2] ≡ 0"),
            (["middle-square", "--keep-going", "--values", "1e5"], 1, "FAIL  period"),
            (["minstd", "--battery", "classic", "--values", "1000"], 0, "PASS  13 tests found no flaw in 1,000"),
            (["sfc64", "--bytes", "1MiB"], 0, "PASS"),
            (["-"], 3, "INCOMPLETE The input holds no values"),
        ]:
            lines = self.text("test", *arguments, status=status).splitlines()
            self.assertTrue(lines[0].startswith(start), lines[0])
            self.assertLessEqual(len(lines), 24)
            self.assertLessEqual(max(len(line) for line in lines if "repeat:" not in line), 100)

    def test_json_has_the_textbook_figures(self):
        report = self.json("test", "minstd", "--seed", "123457", "--values", "1e3", "--test", "frequency(bins=10)")
        self.assertEqual((report["source"]["seed"], report["values_tested"], report["alpha"]), ("123457", 1000, 1e-6))
        (result,) = report["results"]
        self.assertEqual((result["test"], result["parameters"]), ("frequency", {"bins": 10}))
        self.assertAlmostEqual(result["p_value"], 0.15462917, 7)

    def test_a_generator_a_file_and_a_pipe_give_the_same_results(self):
        expected = self.json("test", "chacha8", "--values", 100000)["results"]
        words = self.generated("words.bin", "chacha8", 100000, "--format", "u32")
        text = self.generated("words.txt", "chacha8", 100000)
        self.assertEqual(self.json("test", words)["results"], expected)
        self.assertEqual(self.json("test", text, "--threads", 1)["results"], expected)
        self.assertEqual(self.json("test", "stdin32", stdin=words.read_bytes())["results"], expected)

    def test_several_sources_share_one_budget_and_one_verdict(self):
        good = self.generated("good.bin", "chacha8", 5000, "--format", "u32")
        bad = self.generated("bad.txt", "lcg69069", 5000)
        empty = self.folder / "empty"
        empty.touch()
        both = self.json("test", good, bad, status=1)
        self.assertEqual([(r["verdict"], r["alpha"]) for r in both["reports"]], [("pass", 5e-7), ("fail", 5e-7)])
        self.assertIn("1 of 2 sources failed", self.text("test", good, bad, status=1))
        self.assertEqual(self.json("test", good, empty, status=3)["verdict"], "incomplete")

    def test_max_time_ends_a_run_normally_even_on_a_silent_pipe(self):
        self.assertIn("--max-time", self.json("test", "sfc64", "--max-time", "300ms")["remarks"][0])
        command = f"{PROGRAM} generate sfc64 --format u64 --values 5000; sleep 100"
        self.assertEqual(
            self.json("test", "--exec", command, "--format", "u64", "--max-time", "2s")["values_tested"], 5000
        )

    def test_mistakes_name_the_cause_and_the_way_out(self):
        for arguments, message in [
            (["tset"], "did you mean 'test'"),
            (["test"], "needs a source"),
            (["test", "minsdt"], "did you mean 'minstd'"),
            (["test", "minstd", "--batery", "quick"], "did you mean '--battery'"),
            (["test", "minstd", "--seed", "0"], "stays 0"),
            (["test", "minstd", "--values", "-5"], "--values"),
            (["test", "minstd", "--range", "1..6"], "declares its own range"),
            (["test", "missing.txt"], "no such file"),
            (["test", "."], "directory"),
            (["test", "-", "--format", "u33"], "did you mean 'u32'"),
            (["test", "-", "--range", "6..1"], "lower end first"),
            (["test", "-", "--seed", "1"], "--seed is for"),
            (["test", "-", "-"], "only once"),
            (["test", "reuse(middle-square,lo=0.5,hi=1)", "--seed", "0"], "none of the first"),
            (["period", "minstd", "randu"], "one source"),
            (["list", "generator"], "did you mean 'generators'"),
        ]:
            self.assertIn(message, self.refusal(*arguments))
        self.assertIn(
            "this is text", self.refusal("test", "stdin32", stdin=self.output("generate", "sfc64", "--values", 99))
        )

    def test_progress_and_colour_appear_only_on_a_terminal(self):
        def on_terminal(**environment):
            reader, writer = pty.openpty()
            arguments = [PROGRAM, "test", "sfc64", "--values", "2^24"]
            with subprocess.Popen(arguments, stdout=writer, stderr=writer, env={"TERM": "xterm", **environment}):
                os.close(writer)
                shown = b""
                with open(reader, "rb", buffering=0) as screen:
                    while b"skipped" not in shown:
                        shown += screen.read(4096)
            return shown.decode()

        self.assertRegex(on_terminal(), r"(?s)\[#* *\] +\d+%.*\x1b\[32mPASS")
        self.assertNotIn("\x1b[32m", on_terminal(NO_COLOR="1"))


class Reports(Case):
    def test_files_hold_what_is_printed_and_nothing_is_left_beside_them(self):
        printed = self.json("test", "randu", "--report", "r.json", "--report", "r.md", "--report", "r.txt", status=1)
        self.assertEqual(json.loads((self.folder / "r.json").read_text()), printed)
        self.assertTrue((self.folder / "r.md").read_text().startswith("# FAIL: randu"))
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["r.json", "r.md", "r.txt"])

    def test_a_bad_path_is_refused_before_the_run(self):
        self.assertIn("cannot write", self.refusal("test", "sfc64", "--values", "2^50", "--report", "no/r.json"))
        self.assertIn("must end in", self.refusal("test", "sfc64", "--report", "r.pdf"))
        data = self.generated("data.txt", "sfc64", 100)
        self.assertIn("overwrite the input", self.refusal("test", data, "--report", "data.txt"))
        self.assertEqual(len(data.read_text().split()), 100)

    def test_a_name_stays_text(self):
        path = self.generated("<b>|*a*\x1b[31m$(x).txt", "sfc64", 100)
        self.assertNotIn("\x1b", self.text("test", path.name, "--report", "r.md"))
        self.assertIn(r"&lt;b&gt;\|\*a\*", (self.folder / "r.md").read_text())
        self.assertEqual(self.json("test", path.name)["source"]["name"], path.name)


class OtherCommands(Case):
    def test_compare_sets_the_classics_beside_a_control(self):
        grid = self.text("compare", "--report", "c.json")
        self.assertRegex(grid, r"verdict +(FAIL \d+K +){5}pass")
        reports = json.loads((self.folder / "c.json").read_text())["reports"]
        periods = [2147483646, 6953607871644, 99991**2 - 1, 1073741823, 4, None]
        self.assertEqual([report["period"]["period"] for report in reports], periods)
        self.assertIn(grid.split("\n\n")[0], (ROOT / "README.md").read_text())

    def test_compare_takes_any_sources_and_a_battery(self):
        path = self.generated("dice.txt", "draw(sfc64)", 3000)
        comparison = self.json("compare", "randu", path, "--battery", "classic", "--values", 3000, "--report", "c.md")
        self.assertEqual([len(report["results"]) for report in comparison["reports"]], [13, 13])
        self.assertIn("| anderson-darling | pass | skipped |", (self.folder / "c.md").read_text())

    def test_period(self):
        self.assertRegex(self.text("period", "middle-square", "--seed", 3567), r"tail +47\nperiod +4\n")
        path = self.generated("squares.txt", "middle-square", 1000)
        from_file = self.json("period", path)
        self.assertEqual((from_file["tail"], from_file["period"]), (46, 4))
        piped = self.json("period", "-", stdin=path.read_bytes())
        self.assertEqual((piped["tail"], piped["period"]), (None, 4))
        self.assertGreaterEqual(piped["tail_at_most"], 46)
        self.assertGreater(self.json("period", "sfc64", "--values", "2^20")["bound"], 2**18)
        for lap in [b"36\n5\n21\n", b"-1.5\n2.25\n0.5\n"]:
            self.assertEqual(self.json("period", "-", stdin=lap * 500)["period"], 3)
        self.assertEqual(self.json("period", "lcg128")["period"], str(2**128))

    def test_generate(self):
        self.assertEqual(self.text("generate", "middle-square", "--values", 3), "7234\n3307\n9362\n")
        normals = self.generated("normal.txt", "polar(sfc64,mean=5)", 20000)
        self.json("test", normals, "--distribution", "normal(mean=5,sd=1)")
        self.json("test", normals, "--distribution", "normal(mean=5,sd=1.1)", status=1)
        self.assertIn("--distribution", self.refusal("test", normals))

    def test_generate_ends_quietly_on_a_closed_pipe(self):
        with subprocess.Popen(
            [PROGRAM, "generate", "sfc64"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process:
            process.stdout.read(10)
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"", 0))

    def test_the_manual_names_all_that_list_does(self):
        for what, *others in [("generators",), ("tests", "nist", "simulation"), ("batteries",)]:
            pages = "".join((ROOT / "docs" / f"{page}.md").read_text() for page in [what, *others])
            named = set(re.findall(r"`([\w-]+)[`(]", pages))
            self.assertEqual({entry["name"] for entry in self.json("list", what)[what]} - named, set())

    def test_every_link_in_the_manual_leads_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("reports/*.md")]:
            for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
                target = page.parent / (path or page.name)
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                    self.assertIn(
                        anchor, [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings], page.name
                    )
