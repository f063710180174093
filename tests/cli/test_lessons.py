"""explain and analyze."""

import re

from support import Case


class Explain(Case):
    def lesson(self, *arguments):
        return " ".join(self.text("explain", *arguments).split())

    def assert_says(self, text, *phrases):
        for phrase in phrases:
            self.assertIn(phrase, text)

    def assert_fits(self, text):
        self.assertEqual([line for line in text.splitlines() if len(line) > 80], [])

    def test_middle_square(self):
        self.assert_says(
            self.lesson("middle-square"),
            "3567² = 12[7234]89 → 7234",
            "a tail of 47",
            "4100 → 8100 → 6100 → 2100",
            "6,291 4 2100 → 4100 → 8100 → 6100 1,968 1 0000 1,360 4",
            "is 111, from seed 6239",
            "msws, under the quick battery. PASS",
        )
        self.assert_says(
            self.lesson("middle-square(digits=2)", "--seed", 24), "24² = 0[57]6", "tail of 0", "all 100 seeds"
        )

    def test_the_repair_changes_one_thing_at_a_time(self):
        text = self.lesson("middle-square")
        self.assert_says(text, "4 without 4, after 47 steps FAIL", "10 with at least 10,000,000,000 PASS")
        self.assertRegex(text, r"4 with 10,000, after [\d,]+ steps FAIL")
        self.assertRegex(text, r"10 without [\d,]+, after [\d,]+ steps FAIL")

    def test_lessons_fit_a_terminal(self):
        for topic in (
            *(f"middle-square(digits={digits})" for digits in (2, 4, 6, 8, 10)),
            "lcg",
            "lcg(a=16807,m=2^31-1)",
            "lcg(a=6364136223846793005,c=1442695040888963407,m=2^64)",
            "additive",
            "additive(n=500,m=2^63)",
            "as183",
            "reuse",
            "logistic",
            "p-values(runs=50)",
            "monte-carlo(values=2^22)",
        ):
            with self.subTest(topic):
                self.assert_fits(self.text("explain", topic))

    def test_the_classic_generators(self):
        self.assert_says(self.lesson("lcg"), "1 8 11 10 5 12", "only 15 values")
        self.assertRegex(self.lesson("lcg(a=23,c=0,m=100)", "--seed", 31), r"23 0 none 0 20 31 13 99 77 71")
        self.assert_says(self.lesson("additive"), "So they pass", "does so 0 times", "x[n] = x[n−1] + x[n−5]")
        self.assert_says(
            self.lesson("as183"), "6,953,607,871,644, is 1/4", "They pass", "16555425264690", "FAIL at 16,384"
        )
        self.assert_says(self.lesson("logistic"), "in a cycle", "quick battery. FAIL")

    def test_each_claim_on_reuse_is_judged(self):
        for topic in ("reuse", "reuse(a=21,c=3,m=100)"):
            verdicts = re.findall(r"It (holds|does not hold) here", self.lesson(topic))
            self.assertEqual([verdict == "holds" for verdict in verdicts], [True, False, True, True, False, False])

    def test_shuffling(self):
        page = self.text("explain", "shuffling")
        self.assert_fits(page)
        # Of the 27 ways to swap each of three cards with any, four or five lead to each order.
        phrases = "ABC 1 4 0 ACB 1 5 0 BAC 1 5 0 BCA 1 5 1 CAB 1 4 1 CBA 1 4 0", "Yates. PASS", "any place. FAIL"
        self.assert_says(" ".join(page.split()), *phrases, "no card ever stays", "1 2.00 FAIL", "226 bits")

    def test_p_values(self):
        text = self.lesson("p-values(runs=200)")
        one, any_test, any_look, own = map(int, re.findall(r"(\d+) [\d.]+%", text)[:4])
        self.assertTrue(2 <= one <= 22 < any_test < any_look and own <= 10, text)
        self.assertIn("FAIL at", text)

    def test_monte_carlo(self):
        self.assert_says(
            self.lesson("monte-carlo(additive(n=2),values=2^23)"), "5.26379", "FAIL inventory", "bootstrap"
        )

    def test_worked_examples_agree_with_arithmetic(self):
        for test, *phrases in (
            # Counts of 5, 2, 2 and 3 against 3 each: (4 + 1 + 1 + 0) / 3.
            ("frequency", "00–24 5 25.0% 3.00 1.33", "chi-square, is 2.00", "averages 3,"),
            # The numbers add up to 60 and the squares to 74; (81 - 1) / 12 is 6.67.
            ("moments", "average 5.00, and the squares 6.17", "4 and 6.67"),
            # No miss has a chance of 0.3, one 0.7 * 0.3, and three or more 0.7^3.
            ("gap", "0 1 30.0%", "1 2 21.0%", "3 or more 1 34.3%"),
            # Nine ones or more: 220 + 66 + 12 + 1 sequences.
            ("nist-frequency", "the sum is 6.", "all 4,096", "in 299 of them"),
            # Ten or eleven changes: 2 * (11 + 1) sequences.
            ("nist-runs", "runs is 11.", "averages 6.5,", "in 24 of them"),
            # 7 * 6 * 4 of the 512 squares have full rank.
            ("matrix-rank", "101 011 110 2", "3 2 32.8%"),
            # 57 - 66 + 9, and nine more results that must agree with it: 64^9.
            ("lattice", "57 − 6·11 + 9·1 0 0", "10 of the 10", f"{64**9:,}"),
            ("linear-complexity", "final length is 3."),
        ):
            with self.subTest(test):
                self.assert_says(self.lesson(test), *phrases)

    def test_every_test_is_taught_and_catches_its_example(self):
        for test in self.json("list", "tests")["tests"]:
            page = self.text("explain", test["name"])
            self.assert_fits(page)
            text = " ".join(page.split())
            parts = re.search(r"The idea -+ (.*) A worked example -+ (.*) The test at full size", text)
            self.assertIsNotNone(parts, test["name"])
            idea, example = parts.groups()
            self.assertIn(len(re.findall(r"\.(?: |$)", idea)), (2, 3, 4), idea)
            self.assertIn("sound generator", example)
            self.assertGreaterEqual(len(re.findall(r"\d+", example)), 12, example)
            self.assertNotRegex(example, r"\b(nan|inf)\b")
            self.assertRegex(text, f"A generator that it catches.*by the test {test['name']}:")
            self.assertNotIn("FAIL", text.partition("A sound one")[2])

    def test_mistakes(self):
        self.assertIn("middle-square", self.text("explain"))
        self.assertIn("did you mean 'logistic'", self.refusal("explain", "logistik"))
        self.assertIn("even number", self.refusal("explain", "middle-square(digits=3)"))
        self.assertIn("full period", self.refusal("explain", "reuse(a=3)"))
        self.assertIn(".html", self.refusal("explain", "lcg", "--report", "lesson.json"))


class Analyze(Case):
    def test_randu(self):
        record = self.json("analyze", "randu")
        self.assertEqual((record["period"], record["schrage"]["applies"]), (2**29, False))
        self.assertEqual([each["met"] for each in record["hull_dobell"]], [False, True, False])
        self.assertEqual([each["nu_squared"] for each in record["spectral"]][:5], [536936458, 118, 116, 116, 116])
        self.assertEqual(record["spectral"][1]["vector"], [9, -6, 1])

    def test_large_numbers_are_strings_and_period_says_which_way(self):
        self.assertEqual(self.json("analyze", "lcg(a=5,c=1,m=2^64)")["period"], str(2**64))
        self.assertEqual(self.json("analyze", "lfib19937")["period"], None)
        self.assertIn("divides a number of 6,021 digits", self.text("analyze", "lfib19937"))
        for spec in ("additive", "ranecu"):
            period = self.json("period", spec)
            self.assertEqual((period["period"], period["method"]), (self.json("analyze", spec)["period"], "theory"))
        self.assertIn("rngauge period", self.refusal("analyze", "sfc64"))
